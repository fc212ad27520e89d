//! The items of a list, page after page.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_core::Stream;
use futures_util::{StreamExt, TryStreamExt, stream};
use http::header::LINK;
use http::{Request, Uri};

use super::location::{pairs, resolved, with_query};
use super::sending::{lead_to, make_get};
use super::{Call, CallError, Client, ClientError, Received, ReplyReader, Transport};
use crate::http::form::header_items;
use crate::http::form::multipart::Header;
use crate::http::form::write::escaped;
use crate::http::form::write::outgoing::Outgoing;
use crate::http::form::write::piece::{Piece, Shape};
use crate::http::operation::table::Endpoint;
use crate::json::read;
use crate::{Decode, Errors, Fault, HookError, Limits};

/// An operation whose reply is one page of a list. `--client` implements it where the spec says how
/// pages follow one another.
#[diagnostic::on_unimplemented(
    message = "the spec does not say how the pages of `{Self}` follow one another",
    note = "give the operation the setting `pages`"
)]
pub trait Paged: Call {
    /// One entry of the list.
    type Item: Decode + Send + 'static;

    #[doc(hidden)]
    const PAGES: Pages;
}

/// The keys that lead to a value.
type Keys = &'static [&'static str];

#[allow(missing_docs)]
pub struct Pages {
    items: Keys,
    next: Next,
    /// A boolean that is false on the last page.
    more: Option<Keys>,
    /// Whether a later page is had by a `GET` with no body, whatever the first request is.
    is_by_get: bool,
}

/// How the next page is asked for.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Next {
    Link(Keys),
    Header,
    /// A value of the reply, as a parameter.
    Token(Keys, &'static str),
    /// A value of the last item, as a parameter.
    Last(Keys, &'static str),
    /// A parameter that counts pages, and its value if it is left out.
    Number(&'static str, u64),
    Offset(&'static str),
}

#[allow(missing_docs)]
impl Pages {
    pub const fn new(items: Keys, next: Next) -> Self {
        Self { items, next, more: None, is_by_get: false }
    }

    #[must_use]
    pub const fn more(self, more: Keys) -> Self {
        Self { more: Some(more), ..self }
    }

    #[must_use]
    pub const fn by_get(self) -> Self {
        Self { is_by_get: true, ..self }
    }

    /// The items of a page that was asked for at `url`, and the URL of the next.
    fn read<T: Decode>(
        &self,
        url: &Uri,
        reply: &ReplyReader,
        limits: Limits,
    ) -> Result<(Vec<T>, Option<Uri>), Errors> {
        let page = reply.received();
        let body = Piece(read::as_text(&page.body, limits)?);
        let list = at(body, self.items)?;
        let items: Vec<T> = list
            .map_or(Ok(Vec::new()), |own| limits.decode(own.0.as_bytes()))
            .map_err(|errors| {
                errors
                    .into_iter()
                    .map(|own| self.items.iter().rev().fold(own, Fault::at))
                    .collect::<Errors>()
            })?;
        if let Some(more) = self.more
            && text_at(body, more)?.is_none_or(|own| own != "true")
        {
            return Ok((items, None));
        }
        let unfit = |error: HookError| {
            Fault::invalid(format!("The next page cannot be asked for: {error}."))
        };
        let count = |name: &str, first: u64, step: usize| {
            let own = form_urlencoded::parse(url.query().unwrap_or_default().as_bytes())
                .find(|own| own.0 == name);
            let own = own
                .map_or(Ok(first), |own| own.1.parse())
                .map_err(|error| unfit(Box::new(error)))?;
            Ok::<_, Fault>((!items.is_empty()).then(|| own.saturating_add(step as u64).to_string()))
        };
        let (parameter, value) = match self.next {
            Next::Link(keys) => (None, text_at(body, keys)?),
            Next::Header => (None, next_link(page)),
            Next::Token(keys, name) => (Some(name), text_at(body, keys)?),
            Next::Last(keys, name) => {
                match list.map(Piece::shape).transpose().map_err(Fault::invalid)? {
                    Some(Shape::List(all)) if !all.is_empty() => {
                        let missing =
                            || unfit(format!("the last item has no `{}`", keys.join(".")).into());
                        (Some(name), Some(text_at(all[all.len() - 1], keys)?.ok_or_else(missing)?))
                    }
                    _ => (None, None),
                }
            }
            Next::Number(name, first) => (Some(name), count(name, first, 1)?),
            Next::Offset(name) => (Some(name), count(name, 0, items.len())?),
        };
        let next = value.map(|value| match parameter {
            None => resolved(&reply.url, &value),
            Some(name) => {
                let pair = format!("{}={}", escaped(name), escaped(&value));
                with_query(
                    url,
                    pairs(url).filter(|own| own.0 != name).map(|own| own.1).chain([&*pair]),
                )
            }
        });
        Ok((items, next.transpose().map_err(unfit)?))
    }
}

/// `None` for what is absent or null.
fn at<'a>(mut value: Piece<'a>, keys: Keys) -> Result<Option<Piece<'a>>, Fault> {
    for key in keys {
        let Shape::Object(members) = value.shape().map_err(Fault::invalid)? else {
            return Ok(None);
        };
        let Some((_, own)) = members.into_iter().find(|own| own.0 == *key) else { return Ok(None) };
        value = own;
    }
    Ok(Some(value).filter(|own| own.0.trim() != "null"))
}

/// An empty text is as good as none.
fn text_at(value: Piece<'_>, keys: Keys) -> Result<Option<String>, Fault> {
    Ok(at(value, keys)?
        .map(Piece::text)
        .transpose()
        .map_err(Fault::invalid)?
        .filter(|own| !own.is_empty()))
}

/// By RFC 8288.
fn next_link(page: &Received) -> Option<String> {
    let lines = page
        .headers
        .get_all(LINK)
        .into_iter()
        .filter_map(|own| str::from_utf8(own.as_bytes()).ok());
    lines.flat_map(header_items).find_map(|link| {
        let (url, parameters) = link.strip_prefix('<')?.split_once('>')?;
        let mut relations = Header(parameters).parameter("rel")?.split_whitespace();
        relations.any(|own| own.eq_ignore_ascii_case("next")).then(|| url.to_owned())
    })
}

type Outcome<O> = Result<<O as Paged>::Item, CallError<<O as crate::operation::Operation>::Reply>>;

/// The items of all pages of a list. It is a `Stream`, and ends after an error.
pub struct PagedItems<O: Paged>(Pin<Box<dyn Stream<Item = Outcome<O>> + Send>>);

impl<O: Paged> PagedItems<O> {
    /// The next item, or `None` after the last. A page is fetched when its first item is asked for.
    pub async fn next(&mut self) -> Option<Outcome<O>> {
        self.0.next().await
    }

    /// Waits for all of them.
    ///
    /// # Errors
    ///
    /// A page cannot be had.
    pub async fn into_vec(self) -> Result<Vec<O::Item>, CallError<O::Reply>> {
        self.0.try_collect().await
    }
}

impl<O: Paged> Stream for PagedItems<O> {
    type Item = Outcome<O>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Outcome<O>>> {
        self.0.as_mut().poll_next(cx)
    }
}

struct Walk<O, Http> {
    client: Client<Http>,
    request: O,
    /// `None` for the first page.
    url: Option<Uri>,
    /// The hashes of the URLs so far.
    seen: HashSet<u64>,
    hasher: RandomState,
}

impl<Http: Transport> Client<Http> {
    /// The items of a list, from the page that the request asks for to the last. A link to another
    /// origin is followed without the credentials, and one to an earlier page is an error.
    pub fn items<O: Paged>(&self, request: O) -> PagedItems<O> {
        let (seen, hasher) = Default::default();
        let first = Walk { client: self.clone(), request, url: None, seen, hasher };
        let pages = stream::try_unfold(Some(Ok(first)), |walk| async move {
            let Some(walk) = walk.transpose()? else { return Ok(None) };
            Walk::page(walk).await.map(Some)
        });
        PagedItems(Box::pin(pages.map_ok(|items| stream::iter(items).map(Ok)).try_flatten()))
    }
}

/// The way on, or why there is none. It is told after the items of the page at hand.
type Onward<O, Http> = Option<Result<Walk<O, Http>, ClientError>>;

impl<O: Paged, Http: Transport> Walk<O, Http> {
    async fn page(self) -> Result<(Vec<O::Item>, Onward<O, Http>), CallError<O::Reply>> {
        let Self { client, request, url, mut seen, hasher } = self;
        let sent = std::sync::OnceLock::new();
        let steer = |request: &mut Request<Outgoing>, endpoint: &Endpoint| {
            url.clone().map_or(Ok(()), |url| lead_to(request, endpoint, url))?;
            if url.is_some() && O::PAGES.is_by_get {
                make_get(request);
            }
            sent.get_or_init(|| request.uri().clone());
            Ok(())
        };
        let (request, (reader, keyring)) = client.fetch(request, steer).await?;
        let failed = |error| CallError::failed(error, &keyring);
        if !reader.status().is_success() {
            let (reply, received) = reader.read::<O>().map_err(failed)?;
            return Err(CallError::refused(reply, received, &keyring));
        }
        if reader.status() == http::StatusCode::NO_CONTENT {
            return Ok((Vec::new(), None));
        }
        let sent = sent.into_inner().unwrap_or_default();
        let urls = [Some(&sent), url.as_ref(), Some(&reader.url)];
        seen.extend(urls.into_iter().flatten().map(|own| hasher.hash_one(own)));
        let (items, next) = match O::PAGES.read(&sent, &reader, client.limits) {
            Ok(page) => page,
            Err(errors) => {
                return Err(failed(ClientError::Invalid(reader.into_received().into(), errors)));
            }
        };
        // Only its schema tells an empty page that leaves its list out from what is no page at all.
        let received = match items.is_empty() {
            true => reader.read::<O>().map_err(failed)?.1,
            false => reader.into_received(),
        };
        let onward = next.map(|next| match seen.contains(&hasher.hash_one(&next)) {
            true => {
                let fault = Fault::invalid("The next page is one that has been read.");
                Err(ClientError::Invalid(received.into(), fault.into()))
            }
            false => Ok(Self { client, request, url: Some(next), seen, hasher }),
        });
        Ok((items, onward))
    }
}

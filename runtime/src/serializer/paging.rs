//! Pages of a list: which one a client asks for, and the links to its neighbours.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{Code, Decode, Encode, EncodeError, Errors, Fault, InputError};

/// How a list is cut into pages. Each `by_` method takes the URL of the request, and the links are
/// as absolute as that is. They keep the rest of its query.
///
/// ```
/// use specwire_runtime::Paging;
///
/// let page = Paging::new(20).by_offset("/books?genre=poetry&offset=20")?;
/// assert_eq!((page.limit(), page.offset()), (20, 20));
/// assert_eq!(page.next::<String>(45).unwrap(), "/books?genre=poetry&offset=40");
/// assert_eq!(page.previous::<String>().unwrap(), "/books?genre=poetry");
/// # Ok::<(), specwire_runtime::Errors>(())
/// ```
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct Paging {
    size: u32,
    max_size: u32,
    names: Option<(&'static str, &'static str)>,
}

/// The type of a link in a reply: `String`, or `Uri` for `format: uri`.
///
/// ```
/// let page = specwire_runtime::Paging::new(10).by_offset("/books")?;
/// let next: Option<String> = page.next(25);
/// assert!(next.is_some_and(|link| link.contains("offset=10")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait PageLink {
    #[doc(hidden)]
    fn from_link(link: String) -> Self;
}

impl PageLink for String {
    fn from_link(link: String) -> Self {
        link
    }
}

#[cfg(feature = "uri")]
impl PageLink for crate::Uri {
    fn from_link(link: String) -> Self {
        Self(link)
    }
}

/// A page by its offset or its number.
///
/// ```
/// let page = specwire_runtime::Paging::new(10).by_number("/books?page=3")?;
/// assert_eq!((page.limit(), page.offset()), (10, 20));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Page {
    url: Url,
    limit: u32,
    offset: u32,
    is_numbered: bool,
}

/// A page that starts at a row, whose key is a `K`. Rows that come or go do not shift it.
///
/// ```
/// let page = specwire_runtime::Paging::new(10).by_cursor::<i64>("/books")?;
/// // Ask the database for `page.limit()` rows at `page.position()`, and pass them to `finish`.
/// assert!(page.limit() >= 10);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct CursorPage<K> {
    url: Url,
    size: u32,
    position: Position<K>,
}

/// Where the rows of a [`CursorPage`] are.
///
/// ```
/// use specwire_runtime::{Paging, Position};
///
/// let page = Paging::new(10).by_cursor::<i64>("/books")?;
/// let sql = match page.position() {
///     Position::Start => "ORDER BY id",
///     Position::After(_) => "WHERE id > ? ORDER BY id",
///     Position::Before(_) => "WHERE id < ? ORDER BY id DESC",
/// };
/// assert_eq!(sql, "ORDER BY id");
/// # Ok::<(), specwire_runtime::Errors>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Position<K> {
    /// At the start of the list, in its order.
    Start,
    /// After this key, in the list's order.
    After(K),
    /// Before this key, nearest first, and so against the list's order.
    Before(K),
}

impl Paging {
    /// Pages of this size, unless a client asks for another. It may ask for up to 100.
    pub const fn new(size: u32) -> Self {
        let size = if size == 0 { 1 } else { size };
        Self { size, max_size: if size > 100 { size } else { 100 }, names: None }
    }

    /// The largest size that a client may ask for.
    pub const fn max_size(self, max_size: u32) -> Self {
        Self { max_size, ..self }
    }

    /// Other names for the parameter that says where a page starts, and for that of its size.
    pub const fn parameters(self, position: &'static str, size: &'static str) -> Self {
        Self { names: Some((position, size)), ..self }
    }

    /// Reads `offset` and `limit`.
    ///
    /// # Errors
    ///
    /// A parameter is no whole number, is out of range, or is given twice.
    pub fn by_offset(self, url: &str) -> Result<Page, Errors> {
        let (url, limit, offset) =
            self.read(url, ("offset", "limit"), |text| number(text, 0, u32::MAX))?;
        Ok(Page { url, limit, offset: offset.unwrap_or(0), is_numbered: false })
    }

    /// Reads `page`, which starts at 1, and `page_size`.
    ///
    /// # Errors
    ///
    /// As for [`by_offset`](Self::by_offset).
    pub fn by_number(self, url: &str) -> Result<Page, Errors> {
        let last = self.last_number();
        let (url, limit, page) =
            self.read(url, ("page", "page_size"), |text| number(text, 1, last))?;
        Ok(Page {
            url,
            limit,
            offset: page.map_or(0, |page| (page - 1) * limit),
            is_numbered: true,
        })
    }

    /// Like [`by_offset`](Self::by_offset), from the values that an operation's query has already.
    /// The URL is only for the links.
    ///
    /// # Errors
    ///
    /// A value is out of range. In a handler, `?` makes that a refusal.
    pub fn at_offset<N: Into<i128>>(
        self,
        url: impl ToString,
        offset: Option<N>,
        limit: Option<N>,
    ) -> Result<Page, InputError> {
        let (url, limit, offset) =
            self.take(url, ("offset", "limit"), offset, limit, 0..=u32::MAX)?;
        Ok(Page { url, limit, offset, is_numbered: false })
    }

    /// Like [`at_offset`](Self::at_offset), for `page` and `page_size`.
    ///
    /// # Errors
    ///
    /// As for `at_offset`.
    pub fn at_number<N: Into<i128>>(
        self,
        url: impl ToString,
        page: Option<N>,
        size: Option<N>,
    ) -> Result<Page, InputError> {
        let numbers = 1..=self.last_number();
        let (url, limit, page) = self.take(url, ("page", "page_size"), page, size, numbers)?;
        Ok(Page { url, limit, offset: (page - 1) * limit, is_numbered: true })
    }

    fn last_number(self) -> u32 {
        u32::MAX / self.max_size.max(self.size)
    }

    fn take<N: Into<i128>>(
        self,
        url: impl ToString,
        names: (&'static str, &'static str),
        position: Option<N>,
        size: Option<N>,
        positions: RangeInclusive<u32>,
    ) -> Result<(Url, u32, u32), Errors> {
        let (url, names) = (url.to_string(), self.names.unwrap_or(names));
        let (path, query) = url.split_once('?').unwrap_or((&url, ""));
        let (first, last) = positions.into_inner();
        let position = position.map_or(Ok(first), |own| within(own.into(), first, last));
        let size = size.map_or(Ok(self.size), |own| within(own.into(), 1, self.max_size));
        match (position.map_err(|own| own.at(names.0)), size.map_err(|own| own.at(names.1))) {
            (Ok(position), Ok(size)) => Ok((Url::new(path, query, names.0), size, position)),
            (position, size) => Err(position.err().into_iter().chain(size.err()).collect()),
        }
    }

    /// Reads `cursor` and `limit`. The key must be unique, and the list be in its order: an id, or
    /// a tuple of a date and an id.
    ///
    /// # Errors
    ///
    /// As for [`by_offset`](Self::by_offset), or the cursor is none that a link has.
    pub fn by_cursor<K: Decode>(self, url: &str) -> Result<CursorPage<K>, Errors> {
        let position = |text: &str| {
            let position = match text.split_once('-') {
                Some(("after", key)) => crate::from_str(key).ok().map(Position::After),
                Some(("before", key)) => crate::from_str(key).ok().map(Position::Before),
                _ => None,
            };
            position.ok_or_else(|| Fault::invalid("This is no cursor of this list."))
        };
        let (url, size, position) = self.read(url, ("cursor", "limit"), position)?;
        Ok(CursorPage { url, size, position: position.unwrap_or(Position::Start) })
    }

    fn read<T>(
        self,
        url: &str,
        names: (&'static str, &'static str),
        position: impl FnOnce(&str) -> Result<T, Fault>,
    ) -> Result<(Url, u32, Option<T>), Errors> {
        let names = self.names.unwrap_or(names);
        let (path, query) = url.split_once('?').unwrap_or((url, ""));
        let size = parameter(query, names.1, |text| number(text, 1, self.max_size));
        match (parameter(query, names.0, position), size) {
            (Ok(position), Ok(size)) => {
                Ok((Url::new(path, query, names.0), size.unwrap_or(self.size), position))
            }
            (position, size) => Err(position.err().into_iter().chain(size.err()).collect()),
        }
    }
}

/// An empty value is as good as none.
fn parameter<T>(
    query: &str,
    name: &str,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<Option<T>, Fault> {
    let mut values = form_urlencoded::parse(query.as_bytes())
        .filter(|(key, own)| key == name && !own.is_empty());
    let outcome = match (values.next(), values.next()) {
        (first, None) => first.map(|(_, text)| parse(&text)).transpose(),
        (_, Some(_)) => Err(Fault::new(Code::DuplicateKey, "This key appears more than once.")),
    };
    outcome.map_err(|fault| fault.at(name))
}

fn number(text: &str, min: u32, max: u32) -> Result<u32, Fault> {
    within(text.parse().map_err(|_| Fault::invalid("Expected an integer."))?, min, max)
}

fn within(number: i128, min: u32, max: u32) -> Result<u32, Fault> {
    match u32::try_from(number) {
        Ok(number) if (min..=max).contains(&number) => Ok(number),
        _ if number < min.into() => {
            Err(Fault::new(Code::MinValue, format!("Must be at least {min}.")).with_limit(min))
        }
        _ => Err(Fault::new(Code::MaxValue, format!("Must be at most {max}.")).with_limit(max)),
    }
}

/// A request's URL without its position.
#[derive(Debug, Clone)]
struct Url {
    rest: String,
    /// The name of the position's parameter.
    name: &'static str,
}

/// What clients send bare in a query, and a URI cannot have there.
const UNFIT: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');

impl Url {
    fn new(path: &str, query: &str, name: &'static str) -> Self {
        let is_other =
            |pair: &&str| form_urlencoded::parse(pair.as_bytes()).any(|(key, _)| key != name);
        let others = query.split('&').filter(is_other);
        let others: Vec<Cow<'_, str>> =
            others.map(|pair| utf8_percent_encode(pair, UNFIT).into()).collect();
        let separator = if others.is_empty() { "" } else { "?" };
        Self { rest: format!("{path}{separator}{}", others.join("&")), name }
    }

    /// With no position, it leads to the first page.
    fn link<L: PageLink>(&self, position: Option<String>) -> L {
        let separator = if self.rest.contains('?') { '&' } else { '?' };
        L::from_link(position.map_or_else(
            || self.rest.clone(),
            |position| {
                let [name, value] =
                    [self.name, &position].map(|own| utf8_percent_encode(own, RESERVED));
                format!("{}{separator}{name}={value}", self.rest)
            },
        ))
    }
}

impl Page {
    /// How many rows it has at most.
    pub fn limit(&self) -> u32 {
        self.limit
    }

    /// How many rows come before it.
    pub fn offset(&self) -> u32 {
        self.offset
    }

    /// The link to the next page, if a list of `total` rows has one.
    pub fn next<L: PageLink>(&self, total: impl Into<i128>) -> Option<L> {
        let offset = self.offset.checked_add(self.limit)?;
        (i128::from(offset) < total.into()).then(|| self.link(offset))
    }

    /// The link to the previous page, unless this is the first.
    pub fn previous<L: PageLink>(&self) -> Option<L> {
        (self.offset > 0).then(|| self.link(self.offset.saturating_sub(self.limit)))
    }

    /// Whether it starts after the last of `total` rows. The first page never does.
    pub fn is_past_end(&self, total: impl Into<i128>) -> bool {
        self.offset > 0 && i128::from(self.offset) >= total.into()
    }

    /// Like [`previous`](Self::previous), but from past the end it leads to the last page that
    /// has rows.
    pub fn previous_within<L: PageLink>(&self, total: impl Into<i128>) -> Option<L> {
        let last = (total.into() - 1).max(0) / i128::from(self.limit) * i128::from(self.limit);
        let offset = self.offset.saturating_sub(self.limit);
        (self.offset > 0)
            .then(|| self.link(u32::try_from(last).map_or(offset, |own| own.min(offset))))
    }

    fn link<L: PageLink>(&self, offset: u32) -> L {
        let position =
            if self.is_numbered { u64::from(offset / self.limit) + 1 } else { offset.into() };
        self.url.link((offset > 0).then(|| position.to_string()))
    }
}

impl<K> CursorPage<K> {
    /// Where to load the rows from.
    pub fn position(&self) -> &Position<K> {
        &self.position
    }

    /// How many rows to load: one more than the page has, to tell whether the list goes on.
    pub fn limit(&self) -> u32 {
        self.size.saturating_add(1)
    }

    /// Makes a page of the rows that were loaded, in the list's order, and returns the links to the
    /// next page and to the previous one.
    ///
    /// # Errors
    ///
    /// A key cannot be written as JSON.
    pub fn finish<T, L: PageLink>(
        &self,
        rows: &mut Vec<T>,
        key: impl Fn(&T) -> K,
    ) -> Result<(Option<L>, Option<L>), EncodeError>
    where
        K: Encode,
    {
        let size = usize::try_from(self.size).unwrap_or(usize::MAX);
        let has_more = rows.len() > size;
        rows.truncate(size);
        let (has_next, has_previous) = match self.position {
            Position::Start => (has_more, false),
            Position::After(_) => (has_more, true),
            Position::Before(_) => {
                rows.reverse();
                (true, has_more)
            }
        };
        // If the rows are gone, the way back leads to the first page.
        let link = |side: &str, row: Option<&T>| {
            let key = row.map(|row| crate::to_string(&key(row))).transpose();
            key.map(|key| self.url.link(key.map(|key| format!("{side}-{key}"))))
        };
        let next = has_next.then(|| link("after", rows.last())).transpose()?;
        Ok((next, has_previous.then(|| link("before", rows.first())).transpose()?))
    }
}

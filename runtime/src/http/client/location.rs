//! URLs that a service gives: in a redirect, or as the link to a page.

use fluent_uri::{Uri as Absolute, UriRef};
use http::{HeaderMap, Uri};
use percent_encoding::utf8_percent_encode;

use crate::HookError;
use crate::http::form::template::NOT_IN_A_PATH;

/// What a base that is only a path is put behind, to resolve a reference against it.
const NO_ORIGIN: &str = "none://none";

/// The URL that a reference leads to from another, by RFC 3986.
pub(super) fn resolved(base: &Uri, reference: &str) -> Result<Uri, HookError> {
    // Services leave these bare, as in `?page[size]=2`, and browsers accept that.
    let fit = |text: &str| {
        let text = text.split('#').next().unwrap_or_default();
        let host = text.split_once("//").filter(|(before, _)| !before.contains(['/', '?']));
        let path = host.map_or(0, |(before, rest)| {
            before.len() + 2 + rest.find(['/', '?']).unwrap_or(rest.len())
        });
        let pieces =
            text[path..].split('?').map(|own| utf8_percent_encode(own, NOT_IN_A_PATH).to_string());
        format!("{}{}", &text[..path], pieces.collect::<Vec<_>>().join("?"))
    };
    let origin = if base.scheme().is_some() { "" } else { NO_ORIGIN };
    let unfit = || HookError::from("the service has given a URL that cannot be read");
    let base = Absolute::parse(fit(&format!("{origin}{base}"))).map_err(|_| unfit())?;
    let reference = UriRef::parse(fit(reference.trim())).map_err(|_| unfit())?;
    let url = reference.resolve_against(&base).map_err(|_| unfit())?.into_string();
    let uri: Uri = url.strip_prefix(NO_ORIGIN).unwrap_or(&url).parse().map_err(|_| unfit())?;
    matches!(uri.scheme_str(), None | Some("http" | "https")).then_some(uri).ok_or_else(unfit)
}

pub(super) fn is_same_origin(one: &Uri, other: &Uri) -> bool {
    let origin = |uri: &Uri| {
        let usual = if uri.scheme_str() == Some("https") { 443 } else { 80 };
        (
            uri.scheme().cloned(),
            uri.host().map(str::to_ascii_lowercase),
            uri.port_u16().unwrap_or(usual),
        )
    };
    origin(one) == origin(other)
}

/// Leaves only the headers that another origin may see. Any other could hold a credential.
pub(super) fn keep_harmless(headers: &mut HeaderMap) {
    const HARMLESS: &str = "accept accept-encoding accept-language content-language content-length \
        content-type if-match if-modified-since if-none-match if-range if-unmodified-since \
        last-event-id range user-agent";
    let kept = headers.iter().filter(|(name, _)| HARMLESS.split(' ').any(|own| *name == own));
    *headers = kept.map(|(name, value)| (name.clone(), value.clone())).collect();
}

/// The pairs of a query, as they are spelt, with their decoded keys.
pub(super) fn pairs(uri: &Uri) -> impl Iterator<Item = (String, &str)> {
    let all = uri.query().unwrap_or_default().split('&');
    all.filter_map(|pair| {
        Some((form_urlencoded::parse(pair.as_bytes()).next()?.0.into_owned(), pair))
    })
}

/// The same URL with another query.
pub(super) fn with_query<'a>(
    uri: &Uri,
    pairs: impl Iterator<Item = &'a str>,
) -> Result<Uri, HookError> {
    let (query, mut parts) = (Vec::from_iter(pairs).join("&"), uri.clone().into_parts());
    let mark = if query.is_empty() { "" } else { "?" };
    parts.path_and_query = Some(format!("{}{mark}{query}", uri.path()).parse()?);
    Ok(Uri::from_parts(parts)?)
}

//! Finds a request's credentials, and has the application judge them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use http::header::{AUTHORIZATION, WWW_AUTHENTICATE};
use http::{HeaderName, StatusCode};

use super::{Denial, Pending, Refusal};
use crate::HookError;
use crate::http::operation::headers::cookies;
use crate::http::operation::table::{Credentials, Requirement, Scheme, Secrets};
use crate::http::operation::{Basic, Head};

/// The application's hook.
pub(super) type Authenticate<S, C, Caller> =
    for<'a> fn(&'a S, C, &'a [&'a str], &'a Head) -> Pending<'a, Result<Caller, Denial>>;

enum Found {
    Nothing,
    /// It is empty, damaged, or there twice.
    Unusable,
    One(Basic),
}

fn find(scheme: Scheme, head: &Head) -> Found {
    let headers = |name: &str| head.headers.get_all(name).into_iter().map(|own| own.as_bytes());
    let after = |word: &str| -> Vec<Vec<u8>> {
        let credentials = |value: &[u8]| {
            let (own, rest) =
                value.split_at(value.iter().position(|byte| *byte == b' ').unwrap_or(value.len()));
            own.eq_ignore_ascii_case(word.as_bytes()).then(|| rest.trim_ascii().to_vec())
        };
        headers(AUTHORIZATION.as_str()).filter_map(credentials).collect()
    };
    let mut values = match scheme {
        Scheme::Basic => after("Basic"),
        Scheme::Authorization(word) => after(word),
        Scheme::Header(name) => headers(name).map(Vec::from).collect(),
        // A logout empties a cookie, and a browser may hold one for two paths.
        Scheme::Cookie(name) => {
            let first = cookies(&head.headers).find(|own| own.0 == name && !own.1.is_empty());
            Vec::from_iter(first.map(|own| own.1.to_vec()))
        }
        Scheme::Query(name) => {
            form_urlencoded::parse(head.uri.query().unwrap_or_default().as_bytes())
                .filter(|own| own.0 == name)
                .map(|own| own.1.into_owned().into_bytes())
                .collect()
        }
    };
    let Some(value) = values.pop() else { return Found::Nothing };
    let read = || match scheme {
        Scheme::Basic => {
            let pair = String::from_utf8(STANDARD.decode(&value).ok()?).ok()?;
            pair.split_once(':').map(|(user, password)| Basic::new(user, password))
        }
        _ => Some(Basic::new("", str::from_utf8(&value).ok()?)),
    };
    read().filter(|_| values.is_empty() && !value.is_empty()).map_or(Found::Unusable, Found::One)
}

/// Why the credentials of one requirement were not accepted, in the words of RFC 6750.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flaw {
    InvalidToken,
    InsufficientScope,
}

/// The headers of a 401. A 403 has them only for bearer tokens.
pub(super) fn challenges(
    security: &[Requirement],
    flaw: Option<Flaw>,
) -> Vec<(HeaderName, String)> {
    let mut all: Vec<(HeaderName, String)> = Vec::new();
    for (requirement, scheme) in
        security.iter().flat_map(|own| own.schemes.iter().map(move |scheme| (own, scheme)))
    {
        let is_fit =
            |own: &&&str| own.bytes().all(|own| own.is_ascii_graphic() && !br#""\"#.contains(&own));
        let scopes = Vec::from_iter(requirement.scopes.iter().filter(is_fit).copied()).join(" ");
        let scope = if scopes.is_empty() { scopes } else { format!(r#", scope="{scopes}""#) };
        let challenge = match (scheme, flaw) {
            (Scheme::Authorization("Bearer"), Some(Flaw::InsufficientScope)) => {
                format!(r#"Bearer realm="api", error="insufficient_scope"{scope}"#)
            }
            (_, Some(Flaw::InsufficientScope)) => continue,
            (Scheme::Authorization("Bearer"), Some(Flaw::InvalidToken)) => {
                r#"Bearer realm="api", error="invalid_token""#.to_owned()
            }
            (Scheme::Authorization("Bearer"), None) => r#"Bearer realm="api""#.to_owned(),
            (Scheme::Basic, _) => r#"Basic realm="api", charset="UTF-8""#.to_owned(),
            (Scheme::Authorization(word), _) => (*word).to_owned(),
            // RFC 9110 wants a challenge in every 401, and has none for API keys.
            (Scheme::Header(_) | Scheme::Query(_) | Scheme::Cookie(_), _) => "APIKey".to_owned(),
        };
        if all.iter().all(|(_, own)| *own != challenge) {
            all.push((WWW_AUTHENTICATE, challenge));
        }
    }
    all
}

pub(super) enum Access<Caller> {
    /// The request has no credentials that the operation asks for.
    Anonymous,
    Granted(Caller),
    Refused(Refusal),
}

/// The first alternative that the hook accepts decides. Credentials that it does not accept are
/// refused even where none are needed, so that a client learns that its token has expired.
pub(super) async fn judge<S, C: Credentials, Caller>(
    service: &S,
    authenticate: Authenticate<S, C, Caller>,
    security: &[Requirement],
    head: &Head,
) -> Result<Access<Caller>, HookError> {
    let (mut has_tried, mut is_forbidden) = (false, false);
    for requirement in security {
        let (mut secrets, mut is_complete) = (Secrets::default(), true);
        for &scheme in requirement.schemes {
            let found = find(scheme, head);
            has_tried |= !matches!(found, Found::Nothing);
            match found {
                Found::One(secret) => secrets = secrets.with_basic(secret),
                Found::Nothing | Found::Unusable => is_complete = false,
            }
        }
        let Some(verdict) = C::from_secrets(requirement.name, &mut secrets)
            .filter(|_| is_complete)
            .map(|credentials| authenticate(service, credentials, requirement.scopes, head))
        else {
            continue;
        };
        match verdict.await {
            Ok(caller) => return Ok(Access::Granted(caller)),
            Err(Denial::Unauthorized) => {}
            Err(Denial::Forbidden) => is_forbidden = true,
            Err(Denial::Failed(error)) => return Err(error),
        }
    }
    let (status, flaw) = match (is_forbidden, has_tried) {
        (true, _) => (StatusCode::FORBIDDEN, Flaw::InsufficientScope),
        (false, true) => (StatusCode::UNAUTHORIZED, Flaw::InvalidToken),
        (false, false) => return Ok(Access::Anonymous),
    };
    let has_token = !matches!(find(Scheme::Authorization("Bearer"), head), Found::Nothing);
    let mut refusal = Refusal::new(status);
    if has_token || !is_forbidden {
        refusal.headers = challenges(security, has_token.then_some(flaw));
    }
    Ok(Access::Refused(refusal))
}

//! Finds a request's credentials, and has the application judge them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use http::StatusCode;
use http::header::{AUTHORIZATION, WWW_AUTHENTICATE};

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
        Scheme::Cookie(name) => {
            cookies(&head.headers).filter(|own| own.0 == name).map(|own| own.1.to_vec()).collect()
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

pub(super) fn unauthorized(security: &[Requirement]) -> Refusal {
    let mut refusal = Refusal::new(StatusCode::UNAUTHORIZED);
    for scheme in security.iter().flat_map(|own| own.schemes) {
        // RFC 9110 wants a challenge in every 401, and has none for API keys.
        let challenge = match scheme {
            Scheme::Basic => r#"Basic realm="api", charset="UTF-8""#,
            Scheme::Authorization(word) => word,
            Scheme::Header(_) | Scheme::Query(_) | Scheme::Cookie(_) => "APIKey",
        };
        if refusal.headers.iter().all(|(_, own)| own != challenge) {
            refusal.headers.push((WWW_AUTHENTICATE, challenge.to_owned()));
        }
    }
    refusal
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
    Ok(match (is_forbidden, has_tried) {
        (true, _) => Access::Refused(Refusal::new(StatusCode::FORBIDDEN)),
        (false, true) => Access::Refused(unauthorized(security)),
        (false, false) => Access::Anonymous,
    })
}

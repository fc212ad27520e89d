//! The names of the variants for the keys of `responses`.

use crate::contract::Status;

/// Generated names are permanent, so this table does not follow the registry when that changes.
const NAMES: &str = "100 Continue 101 SwitchingProtocols \
    200 Ok 201 Created 202 Accepted 203 NonAuthoritativeInformation 204 NoContent 205 ResetContent \
    206 PartialContent 207 MultiStatus 208 AlreadyReported \
    300 MultipleChoices 301 MovedPermanently 302 Found 303 SeeOther 304 NotModified \
    307 TemporaryRedirect 308 PermanentRedirect \
    400 BadRequest 401 Unauthorized 402 PaymentRequired 403 Forbidden 404 NotFound 405 MethodNotAllowed \
    406 NotAcceptable 407 ProxyAuthenticationRequired 408 RequestTimeout 409 Conflict 410 Gone \
    411 LengthRequired 412 PreconditionFailed 413 ContentTooLarge 414 UriTooLong 415 UnsupportedMediaType \
    416 RangeNotSatisfiable 417 ExpectationFailed 421 MisdirectedRequest 422 UnprocessableContent 423 Locked \
    424 FailedDependency 425 TooEarly 426 UpgradeRequired 428 PreconditionRequired 429 TooManyRequests \
    431 RequestHeaderFieldsTooLarge 451 UnavailableForLegalReasons \
    500 InternalServerError 501 NotImplemented 502 BadGateway 503 ServiceUnavailable 504 GatewayTimeout \
    505 HttpVersionNotSupported 507 InsufficientStorage 511 NetworkAuthenticationRequired";

pub(super) fn name(status: Status) -> String {
    match status {
        Status::Code(code) => {
            let name = NAMES.split(' ').skip_while(|word| word.parse() != Ok(code)).nth(1);
            name.map_or_else(|| format!("Status{code}"), str::to_owned)
        }
        Status::Class(class) => {
            ["Informational", "Success", "Redirection", "ClientError", "ServerError"]
                [usize::from(class) - 1]
                .to_owned()
        }
        Status::Default => "Default".to_owned(),
    }
}

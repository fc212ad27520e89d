//! The keys of `responses`, and the names of their variants.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Status {
    Code(u16),
    /// 4 for `4XX`.
    Class(u16),
    Default,
}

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

impl Status {
    pub(super) fn parse(key: &str) -> Option<Self> {
        match key.to_ascii_uppercase().as_bytes() {
            b"DEFAULT" => Some(Self::Default),
            [class @ b'1'..=b'5', b'X', b'X'] => Some(Self::Class(u16::from(class - b'0'))),
            [b'1'..=b'9', _, _] => key.parse().ok().map(Self::Code),
            _ => None,
        }
    }

    pub(super) fn name(self) -> String {
        match self {
            Self::Code(code) => {
                let name = NAMES.split(' ').skip_while(|word| word.parse() != Ok(code)).nth(1);
                name.map_or_else(|| format!("Status{code}"), str::to_owned)
            }
            Self::Class(class) => {
                ["Informational", "Success", "Redirection", "ClientError", "ServerError"]
                    [usize::from(class) - 1]
                    .to_owned()
            }
            Self::Default => "Default".to_owned(),
        }
    }

    pub(super) fn is_success(self) -> bool {
        matches!(self, Self::Code(200..300) | Self::Class(2))
    }

    /// By RFC 9110.
    pub(super) fn can_have_body(self) -> bool {
        !matches!(self, Self::Code(100..200 | 204 | 205 | 304) | Self::Class(1))
    }

    /// Whether its variant holds the status.
    pub(crate) fn is_range(self) -> bool {
        !matches!(self, Self::Code(_))
    }
}

//! The keys of `responses`.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Status {
    Code(u16),
    /// 4 for `4XX`.
    Class(u16),
    Default,
}

impl Status {
    pub(crate) fn parse(key: &str) -> Option<Self> {
        match key.to_ascii_uppercase().as_bytes() {
            b"DEFAULT" => Some(Self::Default),
            [class @ b'1'..=b'5', b'X', b'X'] => Some(Self::Class(u16::from(class - b'0'))),
            [b'1'..=b'9', _, _] => key.parse().ok().map(Self::Code),
            _ => None,
        }
    }

    pub(crate) fn is_success(self) -> bool {
        matches!(self, Self::Code(200..300) | Self::Class(2))
    }

    pub(crate) fn is_default(self) -> bool {
        self == Self::Default
    }

    /// By RFC 9110.
    pub(super) fn can_have_body(self) -> bool {
        !matches!(self, Self::Code(100..200 | 204 | 205 | 304) | Self::Class(1))
    }

    /// Whether it stands for more than one status.
    pub(crate) fn is_range(self) -> bool {
        !matches!(self, Self::Code(_))
    }

    pub(crate) fn covers(self, code: u16) -> bool {
        [Self::Code(code), Self::Class(code / 100), Self::Default].contains(&self)
    }
}

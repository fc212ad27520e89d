//! Which operation a request is for.

use std::fmt;

use super::table::Endpoint;

/// The operation that a request is for. The router puts it into the extensions of the request, for
/// the layers of `Operations` and for handlers, and into those of the response, for all layers.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// use specwire_runtime::operation::OperationInfo;
///
/// let info = OperationInfo::of::<api::GetBook>();
/// assert_eq!((info.id(), info.method(), info.template()), (Some("getBook"), "GET", "/books/{id}"));
/// ```
#[derive(Clone, Copy)]
pub struct OperationInfo(pub(crate) &'static Endpoint);

impl OperationInfo {
    /// That of a generated request.
    pub fn of<O: super::Operation>() -> Self {
        Self(O::ENDPOINT)
    }

    /// Its `operationId`.
    pub fn id(self) -> Option<&'static str> {
        Some(self.0.id).filter(|own| !own.is_empty())
    }

    /// Its method, in upper case.
    pub fn method(self) -> &'static str {
        self.0.method
    }

    /// Its path as the spec has it, such as `/books/{id}`.
    pub fn template(self) -> &'static str {
        self.0.path_and_query().0
    }

    /// Its tags.
    pub fn tags(self) -> &'static [&'static str] {
        self.0.tags
    }
}

impl PartialEq for OperationInfo {
    fn eq(&self, other: &Self) -> bool {
        let identity = |own: &Self| (own.0.id, own.0.method, own.0.path);
        identity(self) == identity(other)
    }
}

impl Eq for OperationInfo {}

/// The method and the template.
impl fmt::Display for OperationInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.method(), self.template())
    }
}

impl fmt::Debug for OperationInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

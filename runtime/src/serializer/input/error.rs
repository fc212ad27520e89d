//! Why a request was refused.

use std::fmt;

use crate::{EncodeError, Errors, HookError};

/// Why a request was not turned into a validated input.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::InputError;
///
/// match BookSerializer::new().read_create(b"{}").unwrap_err() {
///     InputError::Invalid(errors) => assert_eq!(errors[0].pointer(), "/title"),
///     InputError::Hook(error) => panic!("a hook failed: {error}"),
/// }
/// ```
#[derive(Debug)]
pub enum InputError {
    /// The request has faults. They are for the client.
    Invalid(Errors),
    /// A hook failed. That is for the application, and says nothing about the request.
    Hook(HookError),
}

impl From<Errors> for InputError {
    fn from(errors: Errors) -> Self {
        Self::Invalid(errors)
    }
}

/// A value that was built by hand holds what JSON cannot.
impl From<EncodeError> for InputError {
    fn from(error: EncodeError) -> Self {
        Self::Invalid(error.into_fault().into())
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(errors) => errors.fmt(f),
            Self::Hook(error) => write!(f, "a hook failed: {error}"),
        }
    }
}

impl std::error::Error for InputError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Invalid(_) => None,
            Self::Hook(error) => Some(&**error),
        }
    }
}

//! Why the application gives no reply.

use crate::{EncodeError, Errors, HookError, InputError};

/// The error of a handler. Any error converts to it, by `?`.
///
/// The faults that a serializer found in the request are refused with 422. Any other error is the
/// application's own: it goes to the hook `report`, and the client gets 500 and no details. That
/// goes for a bare [`Errors`] too, which may be about stored data. If it is about the request, as
/// that of [`Paging`](crate::Paging) is, say so with [`Failure::invalid`].
///
/// ```
/// use specwire_runtime::{Fault, server::Failure};
///
/// fn quantity(stored: &str) -> Result<u32, Failure> {
///     // This error is the service's, and gives status 500.
///     let quantity = stored.parse()?;
///     // This one is the client's, and gives 422.
///     if quantity == 0 { Err(Failure::invalid(Fault::invalid("Sold out."))) } else { Ok(quantity) }
/// }
/// assert!(quantity("0").is_err());
/// ```
#[derive(Debug)]
pub struct Failure(pub(super) InputError);

impl Failure {
    /// Refuses the request for these faults, or for one [`Fault`](crate::Fault).
    pub fn invalid(errors: impl Into<Errors>) -> Self {
        Self(InputError::Invalid(errors.into()))
    }
}

impl<E: Into<HookError>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error: HookError = error.into();
        match error.downcast_ref().and_then(EncodeError::client_fault) {
            Some(fault) => Self::invalid(fault.clone()),
            None => Self(error.downcast().map_or_else(InputError::Hook, |own| *own)),
        }
    }
}

/// Why `authenticate` does not accept some credentials. Any error converts to it, by `?`.
///
/// ```
/// use specwire_runtime::{operation::Secret, server::Denial};
///
/// fn caller(token: Secret) -> Result<&'static str, Denial> {
///     if token.is("key") { Ok("staff") } else { Err(Denial::Unauthorized) }
/// }
/// assert!(caller("guess".into()).is_err());
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum Denial {
    /// They are not valid: status 401.
    Unauthorized,
    /// They are valid, and lack a scope or a right: status 403.
    Forbidden,
    /// They could not be checked: status 500.
    Failed(HookError),
}

impl<E: Into<HookError>> From<E> for Denial {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

/// What the hook `report` does by default. Unlike `eprintln!`, it cannot panic.
pub fn print_failure(operation: &str, error: &HookError) {
    use std::io::Write;
    _ = writeln!(std::io::stderr(), "{operation} failed: {error}");
}

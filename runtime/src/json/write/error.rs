//! Why a value could not be written.

use std::{error, fmt, io};

use crate::Fault;

pub(crate) type Cause = Box<dyn error::Error + Send + Sync>;

/// A value could not be written: JSON cannot hold it, or a hook or the destination failed.
///
/// ```
/// let error = specwire_runtime::to_vec(&[1.0, f64::NAN]).unwrap_err();
/// assert_eq!(error.pointer(), "/1");
/// ```
#[derive(Debug)]
pub struct EncodeError {
    pointer: String,
    cause: Cause,
}

impl EncodeError {
    pub(crate) fn new(pointer: String, cause: Cause) -> Self {
        Self { pointer, cause }
    }

    /// For a parameter, a header or a property of a form.
    pub(crate) fn at_key(key: &str, reason: String) -> Self {
        let mut pointer = String::new();
        crate::json::errors::push_token(&mut pointer, key);
        Self::new(pointer, reason.into())
    }

    /// The JSON Pointer of the value that failed.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// The error itself, to be downcast to a hook's own type or to [`io::Error`].
    pub fn into_cause(self) -> Box<dyn error::Error + Send + Sync> {
        self.cause
    }

    /// The fault of the request that stopped the output: an `expand` that is past
    /// [`Limits::max_expanded_bytes`](crate::Limits::max_expanded_bytes).
    pub fn client_fault(&self) -> Option<&Fault> {
        let fault: &Fault = self.cause.downcast_ref()?;
        (fault.code() == crate::Code::InvalidSelection).then_some(fault)
    }

    pub(crate) fn at(self, index: usize) -> Self {
        Self { pointer: format!("/{index}{}", self.pointer), ..self }
    }

    pub(crate) fn into_fault(self) -> Fault {
        Fault {
            pointer: self.pointer,
            ..Fault::invalid(format!("Cannot be written: {}.", self.cause))
        }
    }
}

/// The failure of a `prepare` hook.
impl From<Cause> for EncodeError {
    fn from(cause: Cause) -> Self {
        Self::new(String::new(), cause)
    }
}

impl From<io::Error> for EncodeError {
    fn from(error: io::Error) -> Self {
        Self::new(String::new(), error.into())
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = if self.pointer.is_empty() { "the document" } else { &self.pointer };
        write!(f, "cannot write {place}: {}", self.cause)
    }
}

impl error::Error for EncodeError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        Some(&*self.cause)
    }
}

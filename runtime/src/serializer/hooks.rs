//! What the application's side of a serializer is written with.

use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};

use crate::Fault;

/// The failure of a hook: of storage, say. It is the application's, and never the client's fault.
///
/// ```
/// fn load_rate(text: &str) -> Result<i64, specwire_runtime::HookError> {
///     Ok(text.parse()?)
/// }
/// assert!(load_rate("high").is_err());
/// ```
pub type HookError = Box<dyn std::error::Error + Send + Sync>;

/// Converts between a value of a model and what JSON has for it, in both directions.
///
/// ```
/// use specwire_runtime::{Codec, Fault, HookError};
///
/// struct Percent;
///
/// impl Codec for Percent {
///     type Model = u8;
///     type Wire = String;
///
///     fn to_wire(share: &u8) -> Result<String, HookError> {
///         Ok(format!("{share}%"))
///     }
///
///     fn from_wire(text: String) -> Result<u8, Fault> {
///         text.trim_end_matches('%').parse().map_err(|_| Fault::invalid("Not a percentage."))
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is named as a codec in the spec, but is none",
    note = "implement `specwire_runtime::Codec` for it"
)]
pub trait Codec {
    /// What the model holds. For a `source` of several columns, a tuple of them.
    type Model;
    /// The type that is generated for the schema.
    type Wire;

    /// For output. The codec of a write-only property can leave it out, and for any other that is
    /// an error when the program is built.
    ///
    /// # Errors
    ///
    /// The model holds what cannot be written. That stops the output.
    fn to_wire(model: &Self::Model) -> Result<Self::Wire, HookError> {
        // It is only evaluated for the codecs whose `to_wire` is called.
        const {
            assert!(
                size_of::<Self::Model>() == usize::MAX,
                "this codec needs `to_wire`: a reply has its property"
            )
        };
        let _ = model;
        Err("this codec is only for input".into())
    }

    /// For input, once the value has passed the schema's constraints.
    ///
    /// # Errors
    ///
    /// The fault is reported at the value.
    fn from_wire(wire: Self::Wire) -> Result<Self::Model, Fault>;
}

/// The output half of a [`Codec`], for `codec: {output: ...}` on a read-only property.
///
/// ```
/// use specwire_runtime::{HookError, OutputCodec};
///
/// struct Stars;
///
/// impl OutputCodec for Stars {
///     type Model = u8;
///     type Wire = String;
///
///     fn to_wire(rating: &u8) -> Result<String, HookError> {
///         Ok("*".repeat(usize::from(*rating)))
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is named as a codec in the spec, but is none",
    note = "implement `specwire_runtime::Codec` for it, or `OutputCodec` if it is only for output"
)]
pub trait OutputCodec {
    /// What the model holds.
    type Model;
    /// The type that is generated for the schema.
    type Wire;

    /// As [`Codec::to_wire`].
    ///
    /// # Errors
    ///
    /// The model holds what cannot be written. That stops the output.
    fn to_wire(model: &Self::Model) -> Result<Self::Wire, HookError>;
}

#[diagnostic::do_not_recommend]
impl<C: Codec> OutputCodec for C {
    type Model = C::Model;
    type Wire = C::Wire;

    #[inline]
    fn to_wire(model: &C::Model) -> Result<C::Wire, HookError> {
        <C as Codec>::to_wire(model)
    }
}

/// Runs a serializer's `async` method to its end on this thread, for a program with no executor.
///
/// ```
/// assert_eq!(specwire_runtime::block_on(async { 1 + 1 }), 2);
/// ```
pub fn block_on<F: Future>(future: F) -> F::Output {
    struct Unpark(std::thread::Thread);

    impl Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }

    let waker = Waker::from(Arc::new(Unpark(std::thread::current())));
    let mut future = pin!(future);
    loop {
        match future.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(output) => return output,
            Poll::Pending => std::thread::park(),
        }
    }
}

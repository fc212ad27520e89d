//! How much work one document may ask for.

use crate::json::read;
use crate::{Decode, Errors};

/// Bounds on what a decoder takes on. Past one, it stops at once with an error that names it.
///
/// ```
/// use specwire_runtime::{Code, Limits, Value};
///
/// let errors = Limits::new().max_depth(2).decode::<Value>(b"[[[1]]]").unwrap_err();
/// assert_eq!(errors[0].code(), Code::LimitExceeded);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    pub(crate) bytes: usize,
    pub(crate) depth: usize,
    pub(crate) expanded_bytes: usize,
    pub(crate) faults: usize,
    pub(crate) regex_steps: usize,
    pub(crate) stack_bytes: usize,
    pub(crate) stall_millis: u32,
    /// Whether even a lenient type is read exactly.
    pub(crate) is_exact: bool,
}

impl Limits {
    /// The defaults, which each method states.
    #[inline]
    pub const fn new() -> Self {
        Self {
            bytes: 256 << 20,
            depth: 128,
            expanded_bytes: 8 << 20,
            faults: 100,
            regex_steps: 1_000_000,
            stack_bytes: 768 << 10,
            stall_millis: 30_000,
            is_exact: false,
        }
    }

    /// The size of a document, a query or a form, as it was sent: 256 MiB.
    #[must_use]
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.bytes = bytes;
        self
    }

    /// How many arrays and objects may enclose a value: 128.
    #[must_use]
    pub const fn max_depth(mut self, depth: usize) -> Self {
        self.depth = depth;
        self
    }

    /// How many bytes of a serializer's reply may be there because a client's `expand` asked for
    /// them: 8 MiB. What a view or `depth` nests does not count.
    #[must_use]
    pub const fn max_expanded_bytes(mut self, bytes: usize) -> Self {
        self.expanded_bytes = bytes;
        self
    }

    /// How many faults are collected: 100, and at least one.
    #[must_use]
    pub const fn max_faults(mut self, faults: usize) -> Self {
        self.faults = if faults == 0 { 1 } else { faults };
        self
    }

    /// How often a pattern with look-around may backtrack on one string: a million times.
    /// Other patterns match in linear time.
    #[must_use]
    pub const fn max_regex_steps(mut self, steps: usize) -> Self {
        self.regex_steps = steps;
        self
    }

    /// How much stack the decoder may use: 768 KiB, which fits the 1 MiB that a main thread has on
    /// Windows. Depth alone is no bound, since a level of a large struct in a debug build takes many kilobytes.
    #[must_use]
    pub const fn max_stack_bytes(mut self, bytes: usize) -> Self {
        self.stack_bytes = bytes;
        self
    }

    /// How long a server waits for the next bytes of a request's body: 30 seconds.
    #[must_use]
    pub const fn max_stall(mut self, time: std::time::Duration) -> Self {
        let millis = time.as_millis();
        self.stall_millis = if millis > u32::MAX as u128 { u32::MAX } else { millis as u32 };
        self
    }

    /// Like [`from_slice`](crate::from_slice), within these limits.
    ///
    /// # Errors
    ///
    /// As for [`from_slice`](crate::from_slice).
    pub fn decode<T: Decode>(self, json: &[u8]) -> Result<T, Errors> {
        read::document(read::as_text(json, self)?, self, T::decode)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// Tells when recursion has used its share of the stack.
#[derive(Clone, Copy)]
pub(crate) struct StackGuard {
    base: usize,
    bytes: usize,
}

impl StackGuard {
    #[inline]
    pub(crate) fn new(bytes: usize) -> Self {
        Self { base: Self::here(), bytes }
    }

    #[inline(always)]
    pub(crate) fn is_spent(self) -> bool {
        self.base.abs_diff(Self::here()) > self.bytes
    }

    /// The address of a local would not do under AddressSanitizer, which keeps locals on the heap.
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
    #[inline(always)]
    fn here() -> usize {
        let pointer;
        // SAFETY: this only copies a register.
        unsafe {
            std::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        }
        pointer
    }

    #[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64", not(miri))))]
    #[inline(always)]
    fn here() -> usize {
        let marker = 0_u8;
        std::ptr::from_ref(&marker).addr()
    }
}

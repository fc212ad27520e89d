//! The system's allocator, which counts only while it is asked to: the races are not slowed by it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub allocations: usize,
    pub peak_bytes: isize,
    bytes: isize,
}

thread_local!(static USAGE: Cell<Option<Usage>> = const { Cell::new(None) });

/// What a piece of work allocates.
pub fn of<T>(work: impl FnOnce() -> T) -> Usage {
    USAGE.set(Some(Usage::default()));
    let _result = std::hint::black_box(work());
    USAGE.take().unwrap_or_default()
}

#[inline]
fn note(freed: usize, taken: usize) {
    if let Some(mut usage) = USAGE.get() {
        usage.allocations += usize::from(taken > 0);
        usage.bytes += taken.cast_signed() - freed.cast_signed();
        usage.peak_bytes = usage.peak_bytes.max(usage.bytes);
        USAGE.set(Some(usage));
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        note(layout.size(), 0);
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note(layout.size(), size);
        // SAFETY: the caller's promises are the same.
        unsafe { System.realloc(pointer, layout, size) }
    }
}

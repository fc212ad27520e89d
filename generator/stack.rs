//! A stack that is deep enough for any spec.

use std::path::Path;

use crate::Error;

/// The stages recurse as deeply as a spec is nested, within limits that they enforce. This holds
/// those limits in a debug build, whatever stack the caller has.
pub(crate) const STACK_BYTES: usize = 256 << 20;

pub(crate) fn with_large_stack<T: Send>(
    input: &Path,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        thread
            .map_err(Error::io(input))?
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

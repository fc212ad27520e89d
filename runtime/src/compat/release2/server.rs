//! What the routers of edition 2's release call, and newer ones do not.

use crate::Decode;
use crate::http::operation::Payload;
use crate::http::server::RequestReader;

impl RequestReader {
    /// For a body with keywords that its serializer does not see, such as the `maxItems` of a list.
    pub fn checked<T: Decode>(
        &mut self,
        read: fn(&mut Self) -> Option<Payload<T>>,
    ) -> Option<Payload<T>> {
        let payload = read(self)?;
        self.noted(self.limits().max_bytes(usize::MAX).decode::<T>(&payload)).and(Some(payload))
    }
}

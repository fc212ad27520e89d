//! The JSON of an envelope around the models of a reply.

use super::Models;
use crate::json::write;
use crate::{EncodeError, Writer};

/// It is written first, since going through the models consumes them.
#[derive(Default)]
pub struct Frame {
    json: String,
    /// The offset at which the models belong.
    hole: usize,
}

impl Frame {
    /// It is empty for models with no envelope.
    ///
    /// # Errors
    ///
    /// Another property of the envelope cannot be written.
    #[inline]
    pub fn of<M, How, S: Models<M, How>>(models: &S) -> Result<Self, EncodeError> {
        let mut frame = Self::default();
        if S::IS_ENVELOPED {
            frame.json = write::text(|w| models.write_around(w, &mut frame.hole))?;
        }
        Ok(frame)
    }

    #[inline(always)]
    pub(super) fn around(&self, w: &mut Writer, write: impl FnOnce(&mut Writer)) {
        let (before, after) = self.json.split_at(self.hole);
        write(w.key(before));
        w.key(after);
    }
}

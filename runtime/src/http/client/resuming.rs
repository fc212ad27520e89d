//! An event stream that goes on over a new connection when the old one breaks.

use std::time::Duration;

use bytes::Bytes;
use futures_timer::Delay;
use http::{Request, StatusCode};

use super::sending::{Sender, copy_of};
use super::{ClientError, RequestBody, retries};
use crate::HookError;
use crate::http::operation::events::Fields;
use crate::http::operation::lines::{self, Step};
use crate::http::operation::{ByteStream, ItemStream};
use crate::json::read;

struct Resuming {
    sender: Sender,
    request: Request<RequestBody>,
    blocks: ItemStream<Block>,
    /// The last id and the last `retry` of a whole block.
    last: Fields,
    /// The retries that are left. An event with a new id gives them all back.
    waits: Box<dyn Iterator<Item = Duration> + Send>,
}

/// The lines up to an empty one. Only whole blocks are passed on, so a break cuts no event in two.
struct Block {
    text: Vec<u8>,
    fields: Fields,
}

fn blocks(chunks: ByteStream, limits: crate::Limits) -> ItemStream<Block> {
    let empty = || Block { text: Vec::new(), fields: Fields::new(None) };
    let mut block = empty();
    lines::parsed(chunks, limits, b'\n', move |line| {
        let Some(line) = line else {
            let data = block.fields.data.as_deref().filter(|own| *own != "[DONE]");
            return data
                .map_or(Step::End, |_| Step::Item(Err("the stream ended inside an event".into())));
        };
        block.text.extend(line.iter().chain(b"\n"));
        block.fields.add(read::unmarked(&String::from_utf8_lossy(line)));
        match read::check_size(block.text.len(), limits) {
            Ok(()) if !line.is_empty() => Step::Nothing,
            outcome => Step::Item(
                outcome.map(|()| std::mem::replace(&mut block, empty())).map_err(Into::into),
            ),
        }
    })
}

pub(super) fn resumed(
    chunks: ByteStream,
    sender: Sender,
    request: Request<RequestBody>,
) -> ByteStream {
    let (blocks, waits) = (blocks(chunks, sender.limits), Box::new(sender.retries.waits()));
    let state = Resuming { sender, request, blocks, last: Fields::new(None), waits };
    ByteStream::new(futures_util::stream::try_unfold(state, |mut own| async move {
        Ok::<_, HookError>(own.next().await?.map(|text| (text, own)))
    }))
}

impl Resuming {
    async fn next(&mut self) -> Result<Option<Bytes>, HookError> {
        loop {
            let error = match self.blocks.next().await {
                None => return Ok(None),
                Some(Err(error)) => error,
                Some(Ok(Block { text, fields })) => {
                    if fields.id.is_some() && fields.id != self.last.id {
                        (self.last.id, self.waits) =
                            (fields.id, Box::new(self.sender.retries.waits()));
                    }
                    self.last.retry = fields.retry.or(self.last.retry);
                    return Ok(Some(text.into()));
                }
            };
            if !self.reconnect(error).await? {
                return Ok(None);
            }
        }
    }

    /// Whether there is more. With no id, the service would start over, so the break stands.
    async fn reconnect(&mut self, mut error: HookError) -> Result<bool, HookError> {
        let id =
            self.last.id.as_deref().filter(|own| !own.is_empty() && !error.is::<crate::Errors>());
        let Some(id) = id else { return Err(error) };
        self.request.headers_mut().insert("last-event-id", id.try_into()?);
        for wait in self.waits.by_ref() {
            Delay::new(self.last.retry.unwrap_or(wait).min(self.sender.retries.max_wait)).await;
            match self.sender.attempt(copy_of(&self.request)).await {
                // By this the service says that the stream is over.
                Ok(reader) if reader.status() == StatusCode::NO_CONTENT => return Ok(false),
                Ok(mut reader) if reader.has_events() => {
                    self.blocks = blocks(reader.bytes(), self.sender.limits);
                    return Ok(true);
                }
                Ok(reader) if retries::is_passing(reader.status()) => {}
                Ok(reader) => {
                    return Err(format!(
                        "the stream broke off, and resuming it gave the status {}",
                        reader.status()
                    )
                    .into());
                }
                Err(ClientError::Transport(own)) => error = own,
                Err(other) => return Err(other.into()),
            }
        }
        Err(error)
    }
}

//! A body that the handler takes as it arrives.

use std::fmt;

use axum::body::Body;
use bytes::Bytes;

use super::request::decode_file;
use super::{Failure, RequestReader};
use crate::http::axum::arrival::{Arrival, too_large};
use crate::http::axum::body::Sent;
use crate::http::form::multipart::arriving::{Piece, Splitter};
use crate::http::operation::table::Endpoint;
use crate::json::formats::upload::{Passed, is_image};
use crate::{Decode, EncodeError, Errors, Fault, FromForm};

/// The size of an image is written within its first bytes, after any metadata.
const IMAGE_HEAD: usize = 256 << 10;

/// The body of an operation with `stream: true`: a file, or a multipart form `T` with files.
///
/// The handler takes each file chunk by chunk, so memory does not grow with it. The limit on their
/// size stops the reading. All else is validated when the body has arrived, before
/// [`next_file`](Self::next_file) gives `None`. So keep nothing for good until then.
///
/// ```
/// use specwire_runtime::File;
/// use specwire_runtime::server::{Failure, Upload};
///
/// async fn size(mut upload: Upload<File>) -> Result<usize, Failure> {
///     let mut size = 0;
///     while let Some(mut file) = upload.next_file().await? {
///         while let Some(chunk) = file.chunk().await? {
///             size += chunk.len();
///         }
///     }
///     Ok(size)
/// }
/// ```
pub struct Upload<T>(State<T>);

enum State<T> {
    Arriving(Box<Arriving>, Kind<T>),
    Arrived(T),
    /// A client is to send it.
    Unsent(T),
}

/// How the body is taken apart, and how it is decoded at the end.
struct Kind<T> {
    split: Split,
    decode: fn(&Arriving) -> Result<T, Errors>,
}

type Split = fn(&mut Splitter) -> Result<Piece, Fault>;

/// One file of an [`Upload`].
#[non_exhaustive]
pub struct UploadedFile<'a> {
    /// The name of its part. It is empty if the file is the whole body.
    pub field: String,
    /// As the client gave it. Never use it as a path.
    pub name: Option<String>,
    /// As the client gave it.
    pub media_type: Option<String>,
    arriving: &'a mut Arriving,
    split: Split,
}

pub(super) struct Arriving {
    arrival: Arrival,
    /// With no bytes.
    sent: Sent,
    /// `None` if the body is one file.
    splitter: Option<Splitter>,
    /// The limits of all files together, and of all else.
    max_passed: u64,
    max_kept: u64,
    passed: Vec<Passed>,
    passed_bytes: u64,
    /// The first bytes of the file at hand, if there is one.
    head: Option<Vec<u8>>,
    /// It is given again, so that no handler can read on past it.
    fault: Option<Fault>,
}

impl Arriving {
    pub(super) fn new(
        body: Body,
        limit: u64,
        max_kept: u64,
        endpoint: &Endpoint,
        sent: &Sent,
    ) -> Result<Self, Fault> {
        let is_form =
            endpoint.bodies.concat().iter().any(|own| own.starts_with("multipart/form-data"));
        let limit = if is_form { limit } else { limit.min(endpoint.file_bytes) };
        Ok(Self {
            arrival: Arrival::new(body, limit, sent.limits)?,
            splitter: is_form.then(|| Splitter::new(&sent.content_type)).transpose()?,
            sent: Sent { content_type: sent.content_type.clone(), bytes: Bytes::new(), ..*sent },
            max_passed: endpoint.file_bytes,
            max_kept,
            passed: Vec::new(),
            passed_bytes: 0,
            head: None,
            fault: None,
        })
    }

    async fn next(&mut self, split: Split) -> Result<Piece, Failure> {
        let piece = match self.fault.take() {
            Some(fault) => Err(fault),
            None => self.piece(split).await.and_then(|own| self.count(own)),
        };
        piece.map_err(|fault| Failure::invalid(self.fault.insert(fault).clone()))
    }

    async fn piece(&mut self, split: Split) -> Result<Piece, Fault> {
        let Some(splitter) = &mut self.splitter else {
            let media_type = || Some(self.sent.content_type.clone()).filter(|own| !own.is_empty());
            return Ok(match (&self.passed[..], &self.head) {
                ([], _) => {
                    Piece::FileStart { field: String::new(), name: None, media_type: media_type() }
                }
                (_, Some(_)) => self.arrival.chunk().await?.map_or(Piece::FileEnd, Piece::Content),
                (_, None) => Piece::End,
            });
        };
        loop {
            match split(splitter)? {
                _ if splitter.kept() as u64 > self.max_kept => {
                    return Err(too_large("What the form has beside its files", self.max_kept));
                }
                Piece::NeedsMore => splitter.push(self.arrival.chunk().await?),
                piece => return Ok(piece),
            }
        }
    }

    fn count(&mut self, piece: Piece) -> Result<Piece, Fault> {
        let index = self.passed.len();
        match (&piece, self.passed.last_mut(), &mut self.head) {
            (Piece::FileStart { .. }, ..) => {
                self.passed.push(Passed { index, size: 0, is_image: false });
                self.head = Some(Vec::new());
            }
            (Piece::Content(chunk), Some(file), Some(head)) => {
                head.extend_from_slice(&chunk[..chunk.len().min(IMAGE_HEAD - head.len())]);
                file.size = file.size.saturating_add(chunk.len());
                self.passed_bytes += chunk.len() as u64;
                if self.passed_bytes > self.max_passed {
                    return Err(too_large("The files", self.max_passed));
                }
            }
            (Piece::FileEnd, Some(file), head) => {
                file.is_image = head.take().is_some_and(|own| is_image(&own))
            }
            _ => {}
        }
        Ok(piece)
    }
}

impl<T> Upload<T> {
    /// The next file, or `None` once the whole body has arrived and is valid. What is left of the
    /// previous file is passed over.
    ///
    /// # Errors
    ///
    /// The body is too large, stalls or has faults. With `?`, the client is told so.
    pub async fn next_file(&mut self) -> Result<Option<UploadedFile<'_>>, Failure> {
        let mut start = None;
        while let (State::Arriving(arriving, kind), None) = (&mut self.0, &start) {
            match arriving.next(kind.split).await? {
                Piece::FileStart { field, name, media_type } => {
                    start = Some((field, name, media_type))
                }
                Piece::End => {
                    self.0 = State::Arrived((kind.decode)(arriving).map_err(Failure::invalid)?)
                }
                _ => {}
            }
        }
        match (&mut self.0, start) {
            (State::Arriving(arriving, kind), Some((field, name, media_type))) => {
                Ok(Some(UploadedFile { field, name, media_type, arriving, split: kind.split }))
            }
            (State::Unsent(_), _) => Err("this upload has not come through a router".into()),
            _ => Ok(None),
        }
    }

    /// The valid value. Its files have their names and media types, and no bytes.
    ///
    /// # Errors
    ///
    /// As for [`next_file`](Self::next_file), or a file has not been taken.
    pub async fn finish(mut self) -> Result<T, Failure> {
        self.next_file().await?;
        match self.0 {
            State::Arrived(value) | State::Unsent(value) => Ok(value),
            State::Arriving(..) => Err("the handler has not taken a file of the upload".into()),
        }
    }

    #[doc(hidden)]
    pub fn unsent(&self) -> Result<&T, EncodeError> {
        match &self.0 {
            State::Unsent(value) => Ok(value),
            _ => Err(EncodeError::new(
                String::new(),
                "an upload that has come in cannot be sent on".into(),
            )),
        }
    }
}

/// For a client to send.
impl<T> From<T> for Upload<T> {
    fn from(value: T) -> Self {
        Self(State::Unsent(value))
    }
}

impl<T> fmt::Debug for Upload<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Upload").finish_non_exhaustive()
    }
}

impl UploadedFile<'_> {
    /// The next bytes, or `None` at the end of the file.
    ///
    /// # Errors
    ///
    /// As for [`Upload::next_file`].
    pub async fn chunk(&mut self) -> Result<Option<Bytes>, Failure> {
        if self.arriving.head.is_none() {
            return Ok(None);
        }
        Ok(if let Piece::Content(chunk) = self.arriving.next(self.split).await? {
            Some(chunk)
        } else {
            None
        })
    }
}

#[allow(missing_docs)]
impl RequestReader {
    pub fn streamed_file<T: Decode>(&mut self) -> Option<Upload<T>> {
        let decode = |own: &Arriving| decode_file(&own.sent, own.passed.first().copied());
        let kind = Kind { split: |_| Ok(Piece::End), decode };
        Some(Upload(State::Arriving(self.arriving.take()?.into(), kind)))
    }

    pub fn streamed_form<T: FromForm>(&mut self) -> Option<Upload<T>> {
        let decode = |own: &Arriving| match &own.splitter {
            Some(splitter) => splitter.decode(&own.sent.content_type, &own.passed, own.sent.limits),
            None => Err(Fault::invalid("Expected a multipart form.").into()),
        };
        let kind = Kind { split: Splitter::next::<T>, decode };
        Some(Upload(State::Arriving(self.arriving.take()?.into(), kind)))
    }
}

//! JSON that a serializer is yet to read, or has written, typed by its schema.

use std::fmt;
use std::marker::PhantomData;

use bytes::Bytes;

use crate::{Decode, Encode, EncodeError, Errors, Limits, RawJson, Writer};

/// A request's body as JSON, not yet decoded, for a serializer's `read_` methods. `T` is the input
/// or patch type whose fields it should have. It derefs to the bytes.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let body = specwire_runtime::operation::Payload::new(&BookInput::new("Tides".into()))?;
/// let book = BookSerializer::new().read_create(&body)?.create(BookServerFields { id: 1 });
/// assert_eq!(book.title, "Tides");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Payload<T> {
    json: Bytes,
    layout: PhantomData<fn() -> T>,
}

impl<T> Payload<T> {
    pub(crate) fn from_json(json: Bytes) -> Self {
        Self { json, layout: PhantomData }
    }

    /// The body for a client to send.
    ///
    /// # Errors
    ///
    /// As for [`to_vec`](crate::to_vec).
    pub fn new(value: &T) -> Result<Self, EncodeError>
    where
        T: Encode,
    {
        crate::to_vec(value).map(|json| Self::from_json(json.into()))
    }
}

impl<T> std::ops::Deref for Payload<T> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.json
    }
}

impl<T> Clone for Payload<T> {
    fn clone(&self) -> Self {
        Self::from_json(self.json.clone())
    }
}

/// It may have a password, so only its size is shown.
impl<T> fmt::Debug for Payload<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Payload({} bytes)", self.json.len())
    }
}

/// What a serializer has written for the schema `T`, in a view. An operation's `write` makes it, so
/// a handler cannot reply with another schema, or forget the view.
///
/// `View` is a type of the generated module `view`, or `()` for the default view.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let book = Book::new(1, "Tides".into());
/// let written = GetBook::new(1).write(&book)?;
/// assert_eq!(written.as_str(), r#"{"id":1,"title":"Tides"}"#);
/// let reply = GetBookReply::Ok(written);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Written<T, View = ()> {
    json: String,
    schema: PhantomData<fn() -> (T, View)>,
}

/// A view that the client's `fields`, `omit` and `expand` have been applied to.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::operation::{Selected, Written};
///
/// let mut request = GetBook::new(1);
/// request.selection = BookSerializer::select("fields=id")?;
/// let written: Written<Book, Selected> = request.write(&Book::new(1, "Tides".into()))?;
/// assert_eq!(written.as_str(), r#"{"id":1}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Selected<View = ()>(PhantomData<View>);

impl<T, View> Written<T, View> {
    #[doc(hidden)]
    pub fn by_serializer(json: String) -> Self {
        Self { json, schema: PhantomData }
    }

    /// The JSON.
    pub fn as_str(&self) -> &str {
        &self.json
    }

    /// The JSON.
    pub fn into_string(self) -> String {
        self.json
    }

    /// The plain type. A view or a selection may lack what that requires; a client that is generated
    /// from the export has a type for each.
    ///
    /// # Errors
    ///
    /// As for [`from_slice`](crate::from_slice).
    pub fn decode(&self) -> Result<T, Errors>
    where
        T: Decode,
    {
        crate::from_str(&self.json)
    }
}

impl<T, View> Clone for Written<T, View> {
    fn clone(&self) -> Self {
        Self::by_serializer(self.json.clone())
    }
}

/// It may have a token, so only its size is shown.
impl<T, View> fmt::Debug for Written<T, View> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Written({} bytes)", self.json.len())
    }
}

impl<T, View> Encode for Written<T, View> {
    fn encode(&self, w: &mut Writer) {
        w.raw(&self.json);
    }
}

/// What a client can read from a reply. `Written` has no `Decode`, which would make one of any JSON.
#[doc(hidden)]
pub trait FromReply: Sized {
    const IS_WRITTEN: bool = false;

    fn from_reply(json: &[u8], limits: Limits) -> Result<Self, Errors>;
}

impl<T: Decode> FromReply for T {
    fn from_reply(json: &[u8], limits: Limits) -> Result<Self, Errors> {
        limits.decode(json)
    }
}

impl<T, View> FromReply for Written<T, View> {
    const IS_WRITTEN: bool = true;

    fn from_reply(json: &[u8], limits: Limits) -> Result<Self, Errors> {
        limits.decode(json).map(|json: RawJson| Self::by_serializer(json.to_string()))
    }
}

/// For a reply that has nothing to protect, and whose variant takes the plain type.
#[doc(hidden)]
pub fn as_plain_type<T: Decode>(json: String) -> Result<T, EncodeError> {
    let plain = Limits::new().max_bytes(usize::MAX).decode(json.as_bytes());
    plain.map_err(|errors| EncodeError::new(String::new(), errors.into()))
}

//! The third layer: forms, media types, streams, the server and the client. It uses `json` and
//! `serializer`.

#[cfg(feature = "axum")]
pub mod axum;
#[cfg(feature = "client")]
pub mod client;
pub(crate) mod form;
#[cfg(any(feature = "axum", feature = "client"))]
pub mod operation;
#[cfg(feature = "server")]
pub mod server;
pub(crate) mod stream;

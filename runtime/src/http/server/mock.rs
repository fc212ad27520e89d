//! What the generated `Mock` calls.
#![allow(missing_docs)]

use http::StatusCode;

use super::{Failure, Refusal, Upload, keywords};
use crate::http::form::write::piece::Piece;
use crate::http::operation::table::Status;
use crate::http::operation::{
    ByteStream, Event, FromReply, Head, ItemStream, Operation, Payload, media,
};
use crate::{Decode, Fault, Limits};

/// Judges a body that a serializer would read, as far as that needs no hook and no stored model.
pub fn check<T: Decode>(head: &Head, body: &Payload<T>, ignored: &[&str]) -> Result<(), Failure> {
    let text = str::from_utf8(body).ok().filter(|_| !ignored.is_empty());
    let rest = text.and_then(|text| keywords::without(Piece(text), ignored, true));
    let json = rest.as_ref().map_or(&**body, String::as_bytes);
    head.body_limits().decode::<T>(json).map(drop).map_err(Failure::invalid)
}

/// Reads an upload to its end, which judges it.
pub async fn drain<T>(upload: Option<Upload<T>>) -> Result<(), Failure> {
    let Some(mut upload) = upload else { return Ok(()) };
    while upload.next_file().await?.is_some() {}
    Ok(())
}

/// The index of the reply to send, and its status.
pub fn choose<O: Operation>(head: &Head) -> Result<(usize, StatusCode), Failure> {
    let endpoint = O::ENDPOINT;
    let preferences =
        head.headers.get_all("prefer").into_iter().filter_map(|own| own.to_str().ok());
    let mut pairs =
        preferences.flat_map(|own| own.split([',', ';'])).filter_map(|own| own.split_once('='));
    let code = pairs
        .find(|(name, _)| name.trim().eq_ignore_ascii_case("code"))
        .map(|(_, code)| code.trim().trim_matches('"'));
    let unlisted =
        || Failure::invalid(Fault::invalid("`Prefer` asks for a status that is not listed."));
    let status = match code {
        Some(code) => code.parse().map_err(|_| unlisted())?,
        None => {
            let first_of = |status| match status {
                Status::Code(code) => code,
                Status::Class(class) => class * 100,
                Status::Default => 200,
            };
            let all = endpoint.replies.iter().map(|own| first_of(own.status));
            StatusCode::from_u16(all.min_by_key(|&code| (code < 200, code)).unwrap_or(200))?
        }
    };
    let listed = endpoint.status_for(status);
    let variants =
        || endpoint.replies.iter().enumerate().filter(|(_, own)| Some(own.status) == listed);
    let all: Vec<&str> = variants().flat_map(|(_, own)| own.media_types).copied().collect();
    let preferred = media::preferred(&head.headers, &all);
    let accepted =
        variants().find(|(_, own)| preferred.is_some_and(|name| own.media_types.contains(&name)));
    match accepted.or(variants().next()) {
        Some((index, _)) => Ok((index, status)),
        None if endpoint.may_refuse_with(status) => Err(Refusal::new(status).into()),
        None => Err(unlisted()),
    }
}

pub fn value<T: FromReply>(json: &str) -> Result<T, Failure> {
    Ok(T::from_reply(json.as_bytes(), Limits::new())?)
}

pub fn items<T: FromReply + Send + 'static>(json: &str) -> Result<ItemStream<T>, Failure> {
    Ok([value(json)?].into_iter().collect())
}

pub fn events<T: FromReply + Send + 'static>(json: &str) -> Result<ItemStream<Event<T>>, Failure> {
    Ok([Event::new(value(json)?)].into_iter().collect())
}

pub fn bytes(media_type: &str) -> ByteStream {
    ByteStream::from(b"sample".to_vec())
        .with_media_type(media_type.replace("*/*", "application/*").replace('*', "octet-stream"))
}

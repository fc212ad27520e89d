//! The keywords of a request's body that what reads it does not see.

use crate::http::form::write::piece::{Piece, Shape};
use crate::json::check::Check;
use crate::json::read;
use crate::{Code, Errors, Fault, Limits};

pub(super) enum Keywords {
    /// With the members that the serializer ignores.
    Around(Check, &'static [&'static str]),
    /// The least and the most bytes.
    Size(usize, Option<usize>),
    Whole(fn(&[u8], Limits) -> Result<(), Errors>),
}

impl Keywords {
    pub(super) fn check(self, body: &[u8], limits: Limits) -> Result<(), Errors> {
        let size = |code, words: &str, limit: usize| {
            let message = format!("The body must have {words} {limit} bytes.");
            Err(Fault::new(code, message).with_limit(limit).into())
        };
        match self {
            Self::Around(check, ignored) => {
                let text = read::as_text(body, limits)?;
                // What cannot be taken apart is no JSON, as the reader then says.
                let rest =
                    (!ignored.is_empty()).then(|| without(Piece(text), ignored, true)).flatten();
                read::document(rest.as_deref().unwrap_or(text), limits, |r| {
                    let start = r.start();
                    r.skip().map(|()| r.run_check(start..r.at, check))
                })
            }
            Self::Size(min, _) if body.len() < min => size(Code::MinLength, "at least", min),
            Self::Size(_, Some(max)) if body.len() > max => size(Code::MaxLength, "at most", max),
            Self::Size(..) => Ok(()),
            Self::Whole(check) => check(body, limits),
        }
    }
}

/// An object, or a list of objects, without some members.
pub(super) fn without(value: Piece<'_>, ignored: &[&str], is_whole: bool) -> Option<String> {
    Some(match value.shape().ok()? {
        Shape::List(items) if is_whole => {
            let items = items.into_iter().map(|item| without(item, ignored, false));
            format!("[{}]", items.collect::<Option<Vec<_>>>()?.join(","))
        }
        Shape::Object(members) => {
            let kept = members.iter().filter(|(key, _)| !ignored.contains(&key.as_str()));
            let kept =
                kept.map(|(key, own)| Some(format!("{}:{}", crate::to_string(key).ok()?, own.0)));
            format!("{{{}}}", kept.collect::<Option<Vec<_>>>()?.join(","))
        }
        _ => value.0.to_owned(),
    })
}

//! The application. Most of its handlers reply with what they got.

use std::sync::{Arc, Mutex};

use serde_json::json;
use specwire_runtime::operation::{ByteStream, Event, Head, ItemStream, StatusCode};
use specwire_runtime::server::{Denial, Failure, Refusal, Response};
use specwire_runtime::{Encode, HookError, Value};

use crate::api::{self, *};

#[derive(Default, Clone)]
pub struct Service {
    pub failures: Arc<Mutex<Vec<String>>>,
    pub has_own_errors: bool,
}

pub const COOKIES: [&str; 2] = ["a=1; Expires=Wed, 21 Oct 2026 07:28:00 GMT", "b=2"];

pub struct Note {
    pub id: i64,
    pub text: String,
}

pub fn json_of(value: &impl Encode) -> Value {
    specwire_runtime::to_string(value).unwrap().parse().unwrap()
}

impl ServerHooks for Service {
    type Caller = String;

    async fn authenticate(
        &self,
        credentials: Credentials,
        scopes: &[&str],
        _: &Head,
    ) -> Result<String, Denial> {
        match credentials {
            Credentials::Token(token) if token.is("good") => Ok("token".into()),
            Credentials::Oauth(token) if token.is("reader") => Err(Denial::Forbidden),
            Credentials::Oauth(token) if token.is("writer") => Ok(scopes.join("+")),
            Credentials::Oauth(token) if token.is("outage") => Err("the directory is down".into()),
            Credentials::Login(login) if login.password.is("open sesame") => Ok(login.user),
            Credentials::KeyAndSession(key, session) => {
                Ok(format!("{} {}", key.expose(), session.expose()))
            }
            Credentials::Signed(signature) => Ok(signature.expose().into()),
            _ => Err(Denial::Unauthorized),
        }
    }

    fn refuse(&self, refusal: Refusal) -> Response {
        if !self.has_own_errors {
            return refusal.problem_details();
        }
        refusal.with_body(Pair::new(refusal.errors().to_string(), refusal.status().as_u16().into()))
    }

    fn report(&self, operation: &str, error: HookError) {
        self.failures.lock().unwrap().push(format!("{operation}: {error}"));
    }
}

impl EchoApi for Service {
    async fn echo_path(&self, request: EchoPath) -> Result<EchoPathReply, Failure> {
        Ok(EchoPathReply::Ok(json_of(&request.path)))
    }

    async fn echo_query(&self, request: EchoQuery) -> Result<EchoQueryReply, Failure> {
        Ok(EchoQueryReply::Ok(json_of(&request.query)))
    }

    async fn echo_headers(&self, request: EchoHeaders) -> Result<EchoHeadersReply, Failure> {
        let both = json!([json_of(&request.headers), json_of(&request.cookies)]);
        let set_cookie = Some(Words(COOKIES.map(str::to_owned).into()));
        let EchoHeadersHeaders { x_text, x_list, .. } = request.headers;
        Ok(EchoHeadersReply::Ok(both, EchoHeadersResponseHeaders { x_text, x_list, set_cookie }))
    }

    async fn echo_form(&self, request: EchoForm) -> Result<EchoFormReply, Failure> {
        Ok(EchoFormReply::Ok(json_of(&request.body)))
    }

    async fn echo_multipart(&self, request: EchoMultipart) -> Result<EchoMultipartReply, Failure> {
        Ok(EchoMultipartReply::Ok(json_of(&request.body)))
    }

    async fn echo_body(&self, request: EchoBody) -> Result<EchoBodyReply, Failure> {
        Ok(match request.body {
            None => EchoBodyReply::NoContent,
            Some(EchoBodyBody::Json(nest)) => EchoBodyReply::Ok(nest),
            Some(EchoBodyBody::Lines(pairs)) => EchoBodyReply::OkLines(pairs.into_iter().collect()),
            Some(EchoBodyBody::Text(text)) => EchoBodyReply::OkText(text.0),
            Some(EchoBodyBody::Image(image)) => EchoBodyReply::OkImage(ByteStream::from(image.0)),
        })
    }

    async fn echo_events(&self, request: EchoEvents) -> Result<EchoEventsReply, Failure> {
        let words = request.body.0.into_iter().zip(0..);
        Ok(match request.query.r#as {
            EchoEventsQueryAs::Json => {
                let event = |(word, size): (String, i64)| match word.as_str() {
                    "fail" => Err("the feed is down"),
                    _ => Ok(Event {
                        id: Some(size.to_string()),
                        ..Event::new(Pair::new(word, size))
                    }),
                };
                EchoEventsReply::Ok(ItemStream::new(futures_util::stream::iter(words.map(event))))
            }
            EchoEventsQueryAs::Text => {
                EchoEventsReply::Created(words.map(|(word, _)| Event::new(word)).collect())
            }
            EchoEventsQueryAs::Whole => {
                let item = |(data, retry)| EchoEventsResponse202Item {
                    data,
                    event: Some("word".into()),
                    retry: Some(retry),
                };
                EchoEventsReply::Accepted(words.map(item).collect())
            }
        })
    }
}

impl FilesApi for Service {
    async fn latest_file(&self, request: LatestFile) -> Result<LatestFileReply, Failure> {
        Ok(LatestFileReply::Ok(json!(["latest", request.head.uri.to_string()])))
    }

    async fn file_as_json(&self, request: FileAsJson) -> Result<FileAsJsonReply, Failure> {
        Ok(FileAsJsonReply::Ok(json!(["json", request.path.id])))
    }

    async fn get_file(&self, request: GetFile) -> Result<GetFileReply, Failure> {
        if request.path.name == "damaged" {
            specwire_runtime::from_str::<Pair>(r#"{"word": "stored"}"#)?;
        }
        Ok(GetFileReply::Ok(json!(["file", request.path.name])))
    }

    async fn delete_file(&self, request: DeleteFile) -> Result<DeleteFileReply, Failure> {
        Ok(match request.path.name.parse::<StatusCode>() {
            Ok(status) => DeleteFileReply::ClientError(status, Pair::new("no".into(), 0)),
            Err(_) => DeleteFileReply::NoContent,
        })
    }

    async fn compare_files(&self, request: CompareFiles) -> Result<CompareFilesReply, Failure> {
        Ok(CompareFilesReply::Ok(json!([request.path.base, request.path.head])))
    }
}

impl Api for Service {
    async fn peek(&self, _: Peek, caller: Option<String>) -> Result<PeekReply, Failure> {
        Ok(PeekReply::Ok(json!(caller)))
    }

    async fn deposit(&self, _: Deposit, caller: String) -> Result<DepositReply, Failure> {
        Ok(DepositReply::Ok(json!(caller)))
    }
}

impl api::NoteHooks for Service {
    fn length(&self, note: &Note) -> i64 {
        note.text.len() as i64
    }
}

impl NotesApi for Service {
    async fn list_notes(&self, request: ListNotes) -> Result<ListNotesReply, Failure> {
        let notes = [Note { id: 1, text: "one".into() }, Note { id: 2, text: "three".into() }];
        if request.head.headers["accept"] == "application/x-ndjson" {
            let lines = notes.iter().map(|note| request.write_ok_lines(self, note));
            return Ok(ListNotesReply::OkLines(lines.collect::<Result<_, _>>()?));
        }
        Ok(ListNotesReply::Ok(
            request.write(self, ListNotesResponseOf { notes: &notes, count: 2 })?,
        ))
    }

    async fn add_note(&self, request: AddNote) -> Result<AddNoteReply, Failure> {
        let note = request.read()?.create(NoteServerFields { id: 3 });
        Ok(AddNoteReply::Created(request.write(self, &note)?))
    }

    async fn change_note(&self, request: ChangeNote) -> Result<ChangeNoteReply, Failure> {
        let mut note = Note { id: 1, text: "one".into() };
        if let Some(update) = request.read(&note)? {
            update.apply(&mut note);
        }
        Ok(ChangeNoteReply::Ok(request.write(self, &note)?))
    }

    async fn add_notes(&self, request: AddNotes) -> Result<AddNotesReply, Failure> {
        let notes = request
            .read()?
            .into_iter()
            .zip(3..)
            .map(|(new, id)| new.create(NoteServerFields { id }));
        Ok(AddNotesReply::Created(request.write(self, notes)?))
    }
}

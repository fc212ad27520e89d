//! A request's `read` and `write` follow the view, the selection and the envelope of the spec.

use specwire_runtime::operation::Payload;

use crate::api::*;
use crate::{JSON, start};

fn input(text: &str) -> NoteInput {
    NoteInput { text: Some(text.to_owned()) }
}

#[tokio::test]
async fn a_reply_is_in_the_view_and_the_selection_of_its_operation() {
    let running = start().await;
    let whole = running.ask("GET /notes", &[], "").await.body;
    assert_eq!(whole, r#"{"notes":[{"id":1,"length":3},{"id":2,"length":5}],"count":2}"#);
    assert_eq!(
        running.ask("GET /notes?fields=colour", &[], "").await.refusal(),
        "400 /fields:invalid_selection"
    );

    let mut request =
        ListNotes { selection: NoteSerializer::select("omit=id").unwrap(), ..ListNotes::new() };
    request.head.headers.insert("accept", "application/x-ndjson".parse().unwrap());
    let ListNotesReply::OkLines(mut notes) = running.client.send(request).await.unwrap() else {
        panic!()
    };
    assert_eq!(notes.next().await.unwrap().unwrap().as_str(), r#"{"length":3}"#);
}

#[tokio::test]
async fn a_body_is_read_as_its_method_and_its_envelope_say() {
    let running = start().await;
    let body = Payload::new(&OneNoteInput::new(input("four"))).unwrap();
    let AddNoteReply::Created(note) = running.client.send(AddNote::new(body)).await.unwrap();
    assert_eq!(note.decode().unwrap().note, Note::new(3, "four".into(), 4));
    let refused = running.ask("POST /notes", &[JSON], r#"{"note":{"text":""}}"#).await;
    assert_eq!(refused.refusal(), "422 /note/text:min_length");

    let body = Some(Payload::new(&input("a&b")).unwrap());
    for (body, text) in [(body, "a&b"), (None, "one")] {
        let ChangeNoteReply::Ok(note) =
            running.client.send(ChangeNote { body, ..ChangeNote::new() }).await.unwrap();
        assert_eq!(note.decode().unwrap().text, text);
    }
}

#[tokio::test]
async fn the_keywords_of_a_list_hold_beside_its_serializer() {
    let (running, note) = (start().await, r#"{"text":"a"}"#);
    let added = running.ask("POST /notes/batch", &[JSON], &format!("[{note}]")).await;
    assert_eq!((added.status, &*added.body), (201, r#"[{"id":3,"text":"a","length":1}]"#));
    let refused =
        running.ask("POST /notes/batch", &[JSON], &format!("[{note},{note},{note}]")).await;
    assert_eq!(refused.refusal(), "422 :max_length");
}

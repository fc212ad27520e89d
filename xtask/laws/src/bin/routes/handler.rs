//! The service that a user would write for a case.

use anyhow::Context;
use serde_json::json;

use crate::case::{Case, Media, Position, Protection, Way};

/// What stands in `code` between two texts.
fn between<'c>(code: &'c str, start: &str, end: &str) -> anyhow::Result<&'c str> {
    let after = code.split_once(start).with_context(|| format!("the code has no {start}"))?.1;
    Ok(after.split_once(end).map_or(after, |(inside, _)| inside))
}

/// `code` is what was generated for the case.
pub fn module(case: Case, code: &str) -> anyhow::Result<String> {
    let (hooks, context) = match case.protection {
        Protection::View => ("", ""),
        Protection::Guard => (
            "impl UserHooks for Caller { fn may_see(&self, _: &Row) -> bool { self.0 } }
            impl UserInputHooks for Caller { fn may_set(&self, _: Option<&Row>) -> bool { self.0 } }",
            "&Caller(false),",
        ),
    };
    let body =
        if case.is_reply() { reply(case, code, context)? } else { request(case, code, context)? };
    Ok(format!(
        "use driver::{{Row, row}};
        use specwire_runtime::{{BulkOptions, Map, operation::Event, server::Failure}};
        pub struct Caller(bool);
        {hooks}
        impl ServerHooks for Caller {{}}
        impl Api for Caller {{
            async fn run(&self, request: Run) -> Result<RunReply, Failure> {{ {body} }}
        }}
        pub fn app() -> axum::Router {{ router(Caller(false)) }}"
    ))
}

fn request(case: Case, code: &str, context: &str) -> anyhow::Result<String> {
    let (serializer, method) =
        between(code, "Validates the body, as [`", "`")?.split_once("::").context("no method")?;
    let stored = json!({ "id": 1, "name": "stored", "age": 1 });
    let stored = if case.is_many() && case.position == Position::List {
        stored
    } else {
        case.around(&stored)
    };
    let staff = if context.is_empty() { "" } else { "&Caller(true)" };
    let load = |json: serde_json::Value| {
        format!(
            "let mut model = {serializer}::new({staff}).read_create({:?}.as_bytes())?.create(());",
            json.to_string()
        )
    };
    let is_enveloped = code.contains(".in_envelope::<");
    let load = load(if is_enveloped { stored["user"].clone() } else { stored });
    let save = match method {
        "read_create" => format!("request.read({context})?.create(());"),
        "read_many" => format!("request.read({context})?.into_iter().for_each(|new| drop(new.create(())));"),
        "read_bulk" => format!(
            "{load} let mut models = vec![model]; request.keys()?;
            request.read({context} &models, BulkOptions::new())?.apply(&mut models, |new| new.create(()));"
        ),
        _ => format!("{load} request.read({context} &model)?.apply(&mut model);"),
    };
    Ok(format!("{save} Ok(RunReply::NoContent)"))
}

fn reply(case: Case, code: &str, context: &str) -> anyhow::Result<String> {
    let serializer = between(code, "Has [`", "Serializer`]")?;
    let model = |fields: &str| format!("{serializer}Model{fields}");
    // The made-up name of the one inner type that a position has.
    let inner = || {
        let names =
            code.split("pub struct ").skip(1).filter_map(|own| own.split(['(', ' ']).next());
        let mut others = names.filter(|own| own.ends_with("Model") && *own != model(""));
        others.next().context("the code has no inner model")
    };
    let value = match case.position {
        Position::Top
        | Position::Envelope
        | Position::Extension
        | Position::WithKeyword
        | Position::EventData => "row()".to_owned(),
        Position::List => "[row()]".to_owned(),
        Position::TwoProperties => model(" { lead: row(), members: vec![row()] }"),
        Position::Map => r#"Map::from_iter([("ann".to_owned(), row())])"#.to_owned(),
        Position::ListOfLists => "vec![vec![row()]]".to_owned(),
        Position::Pair => format!("{}(1, row())", inner()?),
        Position::Variant => model("::User(row())"),
        Position::Edges => model(&format!(" {{ edges: vec![{} {{ node: row() }}] }}", inner()?)),
    };
    let (variant, method) =
        if case.way == Way::Reply { ("Ok", "write") } else { ("Conflict", "write_conflict") };
    let written = format!("request.{method}({context} {value})?");
    let body = match case.media {
        Media::Events if case.position != Position::EventData => {
            format!("[Event::new({written})].into_iter().collect()")
        }
        Media::Events | Media::Lines => format!("[{written}].into_iter().collect()"),
        _ => written,
    };
    Ok(format!("Ok(RunReply::{variant}({body}))"))
}

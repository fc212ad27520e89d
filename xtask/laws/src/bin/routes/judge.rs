//! Sends a case its requests. It looks for marks, and has the `jsonschema` crate judge each request
//! and each reply by the export.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, ensure};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::case::{Case, Media, NAME, Position, Protection, SECRET};

#[derive(Debug, Deserialize)]
struct Answer {
    status: u16,
    media_type: Option<String>,
    body: String,
    /// The `Debug` text of each model that there has been.
    models: String,
}

pub struct Judge<'a> {
    pub case: Case,
    pub program: &'a Path,
    pub name: &'a str,
    pub export: Value,
}

impl Judge<'_> {
    fn ask(&self, body: &str) -> anyhow::Result<Answer> {
        let arguments = [self.name, self.case.method(), self.case.media_type(), body];
        let output = Command::new(self.program).args(arguments).output()?;
        ensure!(output.status.success(), "law 1: {}", String::from_utf8_lossy(&output.stderr));
        let answer: Answer = serde_json::from_slice(&output.stdout)?;
        ensure!(!answer.body.contains(SECRET), "law 2: {answer:?}");
        self.check_reply(&answer)
            .with_context(|| format!("law 9: the export does not describe {answer:?}"))?;
        Ok(answer)
    }

    fn operation(&self) -> &Value {
        &self.export["paths"]["/"][self.case.method().to_lowercase()]
    }

    fn admits(&self, schema: &Value, value: &Value) -> anyhow::Result<bool> {
        ensure!(!schema.is_null(), "there is no schema");
        let whole = json!({ "allOf": [schema], "components": self.export["components"] });
        Ok(jsonschema::draft202012::new(&whole)?.is_valid(value))
    }

    fn check_reply(&self, answer: &Answer) -> anyhow::Result<()> {
        let response = self.operation()["responses"]
            .get(answer.status.to_string())
            .context("no such status")?;
        let Some(media_type) = &answer.media_type else { return Ok(()) };
        let (media, text) = (&response["content"][media_type], answer.body.trim());
        let mut value: Value = serde_json::from_str(text.strip_prefix("data: ").unwrap_or(text))?;
        if self.case.position == Position::EventData {
            value = json!({ "data": value });
        }
        ensure!(
            self.admits(media.get("itemSchema").unwrap_or(&media["schema"]), &value)?,
            "it is not valid"
        );
        Ok(())
    }

    fn send(&self, value: &Value) -> anyhow::Result<Answer> {
        let field = |(key, value): (&String, &Value)| {
            format!("{key}={}", value.to_string().trim_matches('"'))
        };
        self.ask(&match (self.case.media, value.as_object()) {
            (Media::Form, Some(members)) => members.iter().map(field).collect::<Vec<_>>().join("&"),
            _ => value.to_string(),
        })
    }

    pub fn run(&self) -> anyhow::Result<()> {
        let case = self.case;
        if case.is_reply() {
            let answer = self.ask("")?;
            ensure!(answer.body.contains(NAME), "law 1: {answer:?}");
            return Ok(());
        }
        let valid = json!({ "id": 1, "name": NAME, "age": 2 });
        let answer = self.send(&case.around(&valid))?;
        ensure!(answer.status == 204 && answer.models.contains(NAME), "law 1: {answer:?}");

        let with_secret = json!({ "id": 1, "name": NAME, "age": 2, "secret": SECRET });
        let answer = self.send(&case.around(&with_secret))?;
        ensure!(!answer.models.contains(SECRET), "law 3: {answer:?}");

        let mut users = vec![
            valid,
            json!({ "id": 1, "name": "much too long", "age": 2 }),
            json!({ "id": 1, "name": NAME, "age": "old" }),
            json!({ "id": 1, "name": NAME, "age": 201 }),
            json!({ "age": 2 }),
        ];
        // A hook refuses these where there is a guard, and a view ignores them.
        if case.protection == Protection::View {
            users.extend([with_secret, json!({ "id": 1, "name": NAME, "age": 2, "secret": 7 })]);
        }
        let mut bodies: Vec<Value> = users.iter().map(|user| case.around(user)).collect();
        if case.media != Media::Form {
            let three = [1, 2, 3].map(|id| json!({ "id": id, "name": NAME, "age": 2 }));
            bodies.extend([
                json!({}),
                json!([]),
                json!(7),
                json!(three),
                json!([three]),
                json!({ "user": null }),
            ]);
        }
        let schema = &self.operation()["requestBody"]["content"][case.media_type()][case.keyword()];
        for body in bodies {
            let (answer, is_admitted) = (self.send(&body)?, self.admits(schema, &body)?);
            ensure!(
                (answer.status == 204) == is_admitted,
                "law 9: the export says {is_admitted} of {body}: {answer:?}"
            );
        }
        Ok(())
    }
}

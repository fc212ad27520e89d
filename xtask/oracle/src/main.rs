//! Prints values for each component of an OpenAPI 3.0 document, one to a line, with the verdict of
//! the `jsonschema` crate: the document's examples, seeded random values, and near misses of them.
//! With `--unlabelled` it gives no verdicts, and has values for the bodies of requests too.

mod random;

use anyhow::Context;
use serde_json::{Map, Value, json};

const RANDOM_VALUES: usize = 6;

fn main() -> anyhow::Result<()> {
    let path = std::env::args().nth(1).context("usage: oracle SPEC [--unlabelled]")?;
    let is_labelled = std::env::args().nth(2).as_deref() != Some("--unlabelled");
    let text = std::fs::read_to_string(&path)?;
    let spec: Value = if path.ends_with(".json") {
        serde_json::from_str(&text)?
    } else {
        serde_norway::from_str(&with_large_integers_as_floats(&text))?
    };
    let mut schemas = spec["components"]["schemas"].as_object().cloned().unwrap_or_default();
    if !is_labelled {
        schemas.extend(request_bodies(&spec));
    }
    schemas.values_mut().for_each(to_json_schema);

    // One validator for all: the value goes under the name of its component.
    let by_name: Map<String, Value> = schemas
        .keys()
        .map(|name| (name.clone(), json!({ "$ref": format!("#/components/schemas/{name}") })))
        .collect();
    let whole = json!({ "properties": by_name, "components": { "schemas": schemas } });
    let options = jsonschema::draft202012::options().should_validate_formats(false);
    let validator = is_labelled.then(|| options.build(&whole)).transpose();
    let validator = validator.map_err(|error| anyhow::anyhow!("{error}"))?;

    let mut examples = Vec::new();
    find_examples(&spec, &spec, &mut examples);
    let mut random = random::Values::new(&schemas);
    for (name, schema) in &schemas {
        let mut values: Vec<(&str, Value)> = examples
            .iter()
            .filter(|(own, _)| own == name)
            .map(|(_, value)| ("example", Value::clone(value)))
            .collect();
        values.extend(schema.get("example").map(|example| ("example", example.clone())));
        for _ in 0..RANDOM_VALUES {
            let value = random.of(schema, 0);
            values.push(("near miss", random.near(&value)));
            values.push(("random", value));
        }
        for (origin, value) in values {
            let valid = validator.as_ref().map(|own| own.is_valid(&json!({ name: value })));
            println!(
                "{}",
                json!({ "schema": name, "origin": origin, "value": value, "valid": valid })
            );
        }
    }
    Ok(())
}

/// serde_json's `Value` refuses an integer of more than 64 bits from a YAML parser.
fn with_large_integers_as_floats(yaml: &str) -> String {
    let line = |line: &str| {
        let integer = line.rsplit_once(": ").and_then(|(_, value)| value.parse::<i128>().ok());
        let is_large =
            integer.is_some_and(|n| i64::try_from(n).is_err() && u64::try_from(n).is_err());
        format!("{line}{}\n", if is_large { ".0" } else { "" })
    };
    yaml.lines().map(line).collect()
}

/// The schema of each operation's body of JSON, by the operation's id and `Request`.
fn request_bodies(spec: &Value) -> impl Iterator<Item = (String, Value)> {
    fn members(object: &Value) -> impl Iterator<Item = &Value> {
        object.as_object().into_iter().flat_map(Map::values)
    }
    members(&spec["paths"]).flat_map(members).filter_map(|operation| {
        let schema = operation["requestBody"]["content"]["application/json"].get("schema")?;
        Some((format!("{}Request", operation["operationId"].as_str()?), schema.clone()))
    })
}

/// Says in JSON Schema what OpenAPI 3.0 means beyond it, as the manual lists it.
fn to_json_schema(schema: &mut Value) {
    let Some(keywords) = schema.as_object_mut() else { return };
    for (keyword, value) in keywords.iter_mut() {
        match (keyword.as_str(), value) {
            ("properties", Value::Object(all)) => all.values_mut().for_each(to_json_schema),
            ("allOf" | "anyOf" | "oneOf", Value::Array(all)) => {
                all.iter_mut().for_each(to_json_schema)
            }
            ("items" | "additionalProperties" | "not", inner) => to_json_schema(inner),
            _ => {}
        }
    }
    if keywords.contains_key("properties") {
        keywords.entry("type").or_insert(json!("object"));
    }
    if keywords.remove("nullable") == Some(Value::Bool(true)) {
        *schema = json!({ "if": { "type": "null" }, "else": schema.take() });
    }
}

/// The examples of the media types whose schema is a component, or a list of one.
fn find_examples<'a>(spec: &'a Value, node: &'a Value, found: &mut Vec<(String, &'a Value)>) {
    let component = |schema: &Value| {
        Some(schema["$ref"].as_str()?.strip_prefix("#/components/schemas/")?.to_owned())
    };
    let resolved = |example: &'a Value| {
        example["$ref"].as_str().and_then(|target| spec.pointer(&target[1..])).unwrap_or(example)
    };
    let listed = node["examples"]
        .as_object()
        .into_iter()
        .flat_map(Map::values)
        .filter_map(|example| resolved(example).get("value"));
    for value in listed.chain(node.get("example")) {
        let items = value
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|item| Some((component(&node["schema"]["items"])?, item)));
        for example in component(&node["schema"]).map(|name| (name, value)).into_iter().chain(items)
        {
            if !found
                .iter()
                .any(|(name, earlier)| *name == example.0 && std::ptr::eq(*earlier, example.1))
            {
                found.push(example);
            }
        }
    }
    for child in node.as_object().into_iter().flat_map(Map::values) {
        find_examples(spec, child, found);
    }
}

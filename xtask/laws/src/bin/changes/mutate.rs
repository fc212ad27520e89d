//! Changes one subschema in one way.

use fastrand::Rng;
use serde_json::{Value as Json, json};

/// The JSON Pointers of a schema and of all that are inside it.
fn places(schema: &Json, here: &str, all: &mut Vec<String>) {
    let Some(keywords) = schema.as_object() else { return };
    all.push(here.to_owned());
    for (keyword, own) in keywords {
        let here = format!("{here}/{keyword}");
        match (&**keyword, own) {
            (
                "properties" | "patternProperties" | "dependentSchemas" | "$defs" | "definitions",
                Json::Object(named),
            ) => {
                let escaped = |name: &str| name.replace('~', "~0").replace('/', "~1");
                named
                    .iter()
                    .for_each(|(name, own)| places(own, &format!("{here}/{}", escaped(name)), all));
            }
            ("allOf" | "anyOf" | "oneOf" | "prefixItems" | "items", Json::Array(listed)) => {
                listed
                    .iter()
                    .enumerate()
                    .for_each(|(at, own)| places(own, &format!("{here}/{at}"), all));
            }
            ("items" | "contains" | "additionalProperties" | "not" | "if" | "then" | "else", _) => {
                places(own, &here, all)
            }
            _ => {}
        }
    }
}

/// The mutant, and what was done.
pub fn once(schema: &Json, random: &mut Rng) -> (Json, String) {
    let (mut mutant, mut all) = (schema.clone(), Vec::new());
    places(schema, "", &mut all);
    let place = random.choice(all).unwrap_or_default();
    let Some(Json::Object(keywords)) = mutant.pointer_mut(&place) else {
        return (json!({}), "no schema".to_owned());
    };
    let is_rule = |name: &&String| {
        !name.starts_with('$') && !["definitions", "description", "title"].contains(&name.as_str())
    };
    let name =
        random.choice(Vec::from_iter(keywords.keys().filter(is_rule).cloned())).unwrap_or_default();
    let what = match (random.u8(..4), keywords.get_mut(&name)) {
        (0, Some(_)) => {
            keywords.remove(&name);
            format!("no `{name}`")
        }
        (1, Some(Json::Array(items))) if items.len() > 1 => {
            let at = random.usize(..items.len());
            items.remove(at);
            format!("no item {at} of `{name}`")
        }
        (1, Some(Json::Number(bound))) => {
            *bound = (bound.as_i64().unwrap_or(0).saturating_add(1)).into();
            format!("a larger `{name}`")
        }
        (2, Some(own)) if name != "allOf" => {
            let moved = json!([{ &name: own.take() }]);
            keywords.remove(&name);
            keywords.insert("allOf".to_owned(), moved);
            format!("`{name}` in an `allOf`")
        }
        _ => {
            let (name, own) = crate::invent::keyword(random, 1);
            let what = format!("`{name}: {own}`");
            keywords.insert(name.to_owned(), own);
            what
        }
    };
    (mutant, format!("{what} at `{place}`"))
}

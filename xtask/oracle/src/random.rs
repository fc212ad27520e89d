//! Values that follow a schema closely enough to be valid most of the time.

use fastrand::Rng;
use serde_json::{Map, Value, json};

pub struct Values<'a> {
    components: &'a Map<String, Value>,
    rng: Rng,
}

impl<'a> Values<'a> {
    pub fn new(components: &'a Map<String, Value>) -> Self {
        Self { components, rng: Rng::with_seed(1) }
    }

    fn choose<'v>(&mut self, list: &'v Value) -> Option<&'v Value> {
        self.rng.choice(list.as_array()?)
    }

    pub fn of(&mut self, schema: &Value, depth: usize) -> Value {
        if let Some(target) = schema["$ref"]
            .as_str()
            .and_then(|target| self.components.get(target.rsplit('/').next()?))
        {
            return self.of(target, depth);
        }
        // How `nullable` has been rewritten.
        if let Some(otherwise) = schema.get("else") {
            return if self.rng.usize(..8) < depth.max(1) {
                Value::Null
            } else {
                self.of(otherwise, depth)
            };
        }
        if let Some(listed) = self.choose(&schema["enum"]) {
            return listed.clone();
        }
        let branch = self.choose(&schema["oneOf"]).or_else(|| self.choose(&schema["anyOf"]));
        let mut value = self.of_type(schema, depth);
        for part in schema["allOf"].as_array().into_iter().flatten().chain(branch) {
            match (&mut value, self.of(part, depth)) {
                (Value::Object(members), Value::Object(more)) => members.extend(more),
                (_, other) => value = other,
            }
        }
        value
    }

    fn of_type(&mut self, schema: &Value, depth: usize) -> Value {
        let bound = |keyword: &str| schema[keyword].as_u64();
        let is_shallow = depth < 4;
        match schema["type"].as_str().or(schema.get("properties").map(|_| "object")) {
            _ if depth > 12 => Value::Null,
            Some("boolean") => self.rng.bool().into(),
            Some("integer") => (bound("minimum").unwrap_or(0) + self.rng.u64(..3)).into(),
            Some("number") => (self.rng.f64() * 10.0).into(),
            Some("string") => {
                "é".repeat(bound("minLength").unwrap_or(self.rng.u64(..4)) as usize).into()
            }
            Some("array") => {
                (0..bound("minItems").unwrap_or(if is_shallow { self.rng.u64(..3) } else { 0 }))
                    .map(|_| self.of(&schema["items"], depth + 1))
                    .collect()
            }
            Some("object") => {
                let mut members = Map::new();
                for (name, property) in schema["properties"].as_object().into_iter().flatten() {
                    let is_required = schema["required"]
                        .as_array()
                        .is_some_and(|required| required.contains(&json!(name)));
                    if is_required || (is_shallow && self.rng.bool()) {
                        members.insert(name.clone(), self.of(property, depth + 1));
                    }
                }
                if schema["additionalProperties"].is_object() && is_shallow {
                    members.insert(
                        "another".into(),
                        self.of(&schema["additionalProperties"], depth + 1),
                    );
                }
                members.into()
            }
            _ => "anything".into(),
        }
    }

    /// The value with one change, somewhere.
    pub fn near(&mut self, value: &Value) -> Value {
        let mut changed = value.clone();
        let goes_deeper = self.rng.usize(..5) > 0;
        match &mut changed {
            Value::Object(members) if !members.is_empty() => {
                let key = members
                    .keys()
                    .nth(self.rng.usize(..members.len()))
                    .cloned()
                    .unwrap_or_default();
                match (goes_deeper, self.rng.bool()) {
                    (true, _) => members[&key] = self.near(&members[&key]),
                    (false, true) => _ = members.remove(&key),
                    (false, false) => _ = members.insert("unheard_of".into(), 1.into()),
                }
            }
            Value::Array(items) if goes_deeper && !items.is_empty() => {
                items[0] = self.near(&items[0])
            }
            other => {
                *other = self
                    .choose(&json!([null, true, -1, 1.5, "", "x".repeat(5001), [], {}, [1]]))
                    .cloned()
                    .unwrap_or_default()
            }
        }
        changed
    }
}

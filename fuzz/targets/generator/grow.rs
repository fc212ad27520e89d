//! Grows an OpenAPI document from bytes, each of which makes one choice.

use serde_json::{Value, json};

const SCHEMAS: [&str; 5] = ["A", "B", "Option", "a", "AInput"];
const KEYS: [&str; 9] = ["a", "b", "A", "type", "self", "r", "2", "", "a-b"];
const TYPES: [&str; 7] = ["object", "string", "integer", "array", "number", "boolean", "null"];
const FORMATS: [&str; 9] =
    ["date", "uuid", "binary", "decimal", "int32", "uint8", "float", "email", "password"];
const PATTERNS: [&str; 5] = ["^a", r"^\d{2}-[a-z]+$", "(?=a)b", r"(a)\1", ""];
const VALUES: &str =
    r#"[null, true, 0, 1, -1, 2, 1.5, 1e30, "a", "b", "A", "", [], [1], {}, {"a": 1}]"#;
const SETTINGS: &str = r#"[
    {"input": true}, {"open": true}, {"name": "B"}, {"field": "b"}, {"trim": true}, {"key": "a"},
    {"separator": ","}, {"deferred": true}, {"computed": true}, {"visible": "can_see"},
    {"writable": "can_set"}, {"unique": true}, {"validate": "tidy"}, {"default": "fill"},
    {"views": {"short": {"omit": ["a"]}}}, {"rules": ["agree"]}, {"depth": 1}, {"case": "lower"},
    {"relation": {"to": "A", "by": "a", "expandable": true}}, {"blank-as-null": true},
    {"model": "crate::Model", "create": {}}, {"source": "self"}, {"order-by": "a"}
]"#;

struct Choices<'a>(std::slice::Iter<'a, u8>);

pub fn spec(bytes: &[u8]) -> Value {
    let mut choices = Choices(bytes.iter());
    let version = choices.pick(&["3.1.0", "3.0.3"]);
    let schemas: Value = SCHEMAS.iter().map(|name| (*name, choices.schema(4))).collect();
    let content = |schema| json!({"application/json": {"schema": schema}});
    let operation = json!({
        "parameters": [{
            "name": choices.pick(&KEYS),
            "in": choices.pick(&["query", "header", "path", "cookie"]),
            "schema": choices.schema(2),
        }],
        "requestBody": {"content": content(choices.schema(2))},
        "responses": {"200": {"content": content(choices.schema(2))}},
    });
    let paths = json!({"/a": {choices.pick(&["post", "patch"]): operation}});
    json!({"openapi": version, "paths": paths, "components": {"schemas": schemas}})
}

impl Choices<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % count)
    }

    fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())].clone()
    }

    fn item_of(&mut self, list: &str) -> Value {
        self.pick(&serde_json::from_str::<Vec<Value>>(list).unwrap())
    }

    fn several<T, All: FromIterator<T>>(&mut self, mut one: impl FnMut(&mut Self) -> T) -> All {
        (0..=self.below(3)).map(|_| one(self)).collect()
    }

    fn schema(&mut self, depth: usize) -> Value {
        match self.below(16) {
            _ if depth == 0 => json!({"type": self.pick(&TYPES)}),
            15 => self.pick(&[true, false]).into(),
            count => (0..count % 5).map(|_| self.keyword(depth - 1)).collect(),
        }
    }

    #[rustfmt::skip]
    fn keyword(&mut self, depth: usize) -> (&'static str, Value) {
        let name = self.pick(&[
            "type", "type", "type", "properties", "properties", "properties", "required", "$ref",
            "$ref", "allOf", "oneOf", "anyOf", "prefixItems", "items", "additionalProperties",
            "not", "if", "then", "else", "contains", "propertyNames", "unevaluatedProperties",
            "unevaluatedItems", "patternProperties", "dependentSchemas", "enum", "const",
            "default", "format", "pattern", "title", "discriminator", "minimum",
            "exclusiveMaximum", "multipleOf", "minItems", "maxItems", "maxLength",
            "minProperties", "nullable", "readOnly", "writeOnly", "deprecated", "uniqueItems",
            "x-serializer",
        ]);
        let value = match name {
            "type" if self.below(4) == 3 => self.several(|c| c.pick(&TYPES)),
            "type" => self.pick(&TYPES).into(),
            "properties" | "dependentSchemas" => self.several(|c| (c.pick(&KEYS), c.schema(depth))),
            "patternProperties" => self.several(|c| (c.pick(&PATTERNS), c.schema(depth))),
            "required" => self.several(|c| c.pick(&KEYS)),
            "$ref" => format!("#/components/schemas/{}", self.pick(&SCHEMAS)).into(),
            "allOf" | "oneOf" | "anyOf" | "prefixItems" => self.several(|c| c.schema(depth)),
            "enum" => self.several(|c| c.item_of(VALUES)),
            "const" | "default" => self.item_of(VALUES),
            "format" => self.pick(&FORMATS).into(),
            "pattern" => self.pick(&PATTERNS).into(),
            "title" => self.pick(&KEYS).into(),
            "discriminator" => json!({"propertyName": self.pick(&KEYS)}),
            "minimum" | "exclusiveMaximum" | "multipleOf" => self.item_of("[1, 0.5, 300, 1e30]"),
            "minItems" | "maxItems" | "maxLength" | "minProperties" => self.below(4).into(),
            "nullable" | "readOnly" | "writeOnly" | "deprecated" | "uniqueItems" => true.into(),
            "x-serializer" => self.item_of(SETTINGS),
            _ => self.schema(depth),
        };
        (name, value)
    }
}

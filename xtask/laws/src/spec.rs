//! The spec of a case.
//!
//! A model "of the user's own" is a plain type too, generated from a second spec that has the
//! shape of the storage and no setting. So the checks can load and dump any model as JSON, without
//! the serializer under test.

use serde_json::{Map, Value, json};

use crate::case::{Case, Model};
use crate::key::name as key;
use crate::position::Position;
use crate::setting::{Owner, Setting};

pub const MAX_LENGTH: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Wire,
    Storage,
}

pub struct Spec {
    pub document: Value,
    /// The name of the schema that requests are for.
    pub root: String,
}

/// Merges objects at every depth.
pub fn merge(into: &mut Value, other: Value) {
    match (into, other) {
        (Value::Object(into), Value::Object(other)) => {
            other
                .into_iter()
                .for_each(|(key, value)| merge(into.entry(key).or_insert(Value::Null), value));
        }
        (into, other) => *into = other,
    }
}

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/components/schemas/{name}") })
}

/// A named object.
#[derive(Clone)]
struct Object {
    name: String,
    key: String,
}

struct Builder<'a> {
    case: &'a Case,
    side: Side,
    /// The path of the case's module.
    module: &'a str,
    schemas: Map<String, Value>,
    /// The outermost so far.
    object: Object,
}

pub fn build(case: &Case, side: Side, module: &str) -> Spec {
    let object = Object { name: "Leaf".into(), key: key(0) };
    let mut builder = Builder { case, side, module, schemas: Map::new(), object };
    let mut schema = builder.leaf();
    for (level, position) in (1..).zip(&case.positions) {
        schema = builder.wrap(*position, level, schema);
    }
    let Object { name: root, key } = builder.object.clone();
    builder.set(&root, json!({"input": true, "key": key}));
    if case.has_changeset() {
        builder.set(&root, json!({"changeset": format!("{module}::Columns")}));
    }
    if case.model == Model::Accessors && side == Side::Wire {
        builder.give_accessors();
    }
    if !case.takes_input() {
        builder.set(&root, json!({"depth": 3}));
    }
    let content = json!({"application/json": {"schema": reference(&root)}});
    let reply = json!({"responses": {"200": {"description": "The model.", "content": content}}});
    let mut change = json!({"requestBody": {"content": content}});
    merge(&mut change, reply.clone());
    let mut paths = json!({"/": {"get": reply, "post": change, "put": change, "patch": change}});
    if case.has(Setting::NestedView) && case.positions.is_empty() && side == Side::Wire {
        for method in ["get", "post", "put", "patch"] {
            paths["/"][method]["x-serializer"] = json!({"view": "public"});
        }
    }
    let info = json!({"title": "Laws", "version": "1"});
    if case.has(Setting::Envelope) && side == Side::Wire {
        let list = json!({"type": "array", "items": reference(&root)});
        for (name, held) in [("One", reference(&root)), ("Many", list)] {
            builder.named(
                name,
                json!({"type": "object", "required": ["v"], "properties": {"v": held}}),
            );
        }
    }
    let components = json!({"schemas": builder.schemas});
    let mut document =
        json!({"openapi": "3.1.0", "info": info, "paths": paths, "components": components});
    if case.has(Setting::Connection) && side == Side::Wire {
        document["x-serializer"] = json!({"connection": "String", "shared-hooks": ["taken_x"]});
    }
    Spec { document, root }
}

impl Builder<'_> {
    /// Adds settings to a schema. The storage has none.
    fn with(&self, mut schema: Value, settings: Value) -> Value {
        if self.side == Side::Wire {
            merge(&mut schema, json!({ "x-serializer": settings }));
        }
        schema
    }

    fn set(&mut self, name: &str, settings: Value) {
        let schema = self.schemas[name].take();
        self.schemas[name] = self.with(schema, settings);
    }

    fn key_schema(&self) -> Value {
        self.case.key.schema(self.side, self.module)
    }

    /// Has each object's model made by the `new` of its storage type, which takes what is required.
    fn give_accessors(&mut self) {
        let is_never_empty = self.case.has(Setting::NeverEmpty);
        for (name, schema) in self.schemas.iter_mut().filter(|(_, own)| own["type"] == "object") {
            let required = schema["required"].as_array().into_iter().flatten();
            let mut fields: Vec<&str> = required.filter_map(Value::as_str).collect();
            fields.extend((is_never_empty && name == "Leaf").then_some("note"));
            fields.retain(|field| *field != "kind");
            fields.sort_unstable();
            let constructor = format!("new({})", fields.join(", "));
            merge(schema, json!({"x-serializer": {"accessors": true, "constructor": constructor}}));
        }
    }

    fn named(&mut self, name: &str, schema: Value) -> Value {
        self.schemas.insert(name.to_owned(), schema);
        reference(name)
    }

    /// A named schema that has a model.
    fn modelled(&mut self, name: &str, schema: Value) -> Value {
        let is_object = schema["type"] == "object";
        let reference = self.named(name, schema);
        if self.case.model.is_own() {
            self.set(name, json!({"model": format!("{}::storage::{name}", self.module)}));
        }
        if is_object {
            self.set(name, json!({"create": {}}));
        }
        reference
    }

    /// A new outermost object, with its key and these other keywords.
    fn object(&mut self, level: usize, required: &[&str], keywords: Value) -> Value {
        let name = if level == 0 { "Leaf".into() } else { format!("Holder{level}") };
        let key = key(level);
        let required = [&[&*key], required].concat();
        let mut schema = json!({"type": "object", "required": required, "properties": {&key: self.key_schema()}});
        merge(&mut schema, keywords);
        self.object = Object { name: name.clone(), key };
        self.modelled(&name, schema)
    }

    /// Adds the keywords that the case's settings have for a schema.
    fn with_settings(&self, mut schema: Value, owner: Owner) -> Value {
        let all = self.case.settings.iter().map(|setting| setting.keywords());
        for (_, keywords) in all.filter(|(of, _)| *of == owner && self.side == Side::Wire) {
            merge(&mut schema, keywords);
        }
        schema
    }

    fn leaf(&mut self) -> Value {
        let is_converted = self.case.has(Setting::Converted);
        let field = if is_converted { format!("{}::Name", self.module) } else { "String".into() };
        let text = match self.side {
            Side::Storage if is_converted => {
                json!({"type": "string", "x-serializer": {"type": field}})
            }
            Side::Wire => json!({"type": "string", "maxLength": MAX_LENGTH}),
            Side::Storage => json!({"type": "string"}),
        };
        let mut x = self.with_settings(text, Owner::Value);
        if self.case.any_setting(Setting::is_about_a_list) {
            x = json!({"type": "array", "items": x});
        }
        x = match self.case.around_value {
            Some(Position::RefWithSiblings) if self.side == Side::Wire => {
                let text = self.named("Text", x);
                self.with(text, json!({"validate": "accept"}))
            }
            Some(Position::RefWithSiblings) | None => x,
            Some(position) => self.wrap(position, 0, x),
        };
        let x = self.with_settings(x, Owner::Property);
        let properties =
            json!({"properties": {"name": {"type": "string"}, "note": {"type": "string"}, "x": x}});
        let is_never_empty = self.side == Side::Storage && self.case.has(Setting::NeverEmpty);
        let required: &[&str] = if is_never_empty { &["name", "note"] } else { &["name"] };
        let leaf = self.object(0, required, self.with_settings(properties, Owner::Object));
        if self.case.model.is_own() && self.case.is_x_the_servers() {
            let is_list = self.case.any_setting(Setting::is_about_a_list);
            let field = if is_list { format!("Vec<{field}>") } else { field };
            self.set("Leaf", json!({"create": {"x": format!("Option<{field}>")}}));
        }
        leaf
    }

    fn wrap(&mut self, position: Position, level: usize, mut inner: Value) -> Value {
        let held = self.object.clone();
        let names_view = self.case.level_with_view() == Some(level);
        if names_view {
            inner = self.with(inner, json!({"view": "public"}));
        }
        let holding = |inner: Value| json!({"properties": {"v": inner}});
        match position {
            Position::Property => self.object(level, &["v"], holding(inner)),
            Position::OptionalProperty => self.object(level, &[], holding(inner)),
            Position::Item => json!({"type": "array", "items": inner}),
            Position::KeyedItem => {
                self.set(&held.name, json!({"key": held.key}));
                json!({"type": "array", "items": inner})
            }
            Position::FixedItem => {
                json!({"type": "array", "items": inner, "minItems": 2, "maxItems": 2})
            }
            Position::TupleSlot => {
                let slots = json!([inner, {"type": "integer"}]);
                let tuple =
                    json!({"type": "array", "prefixItems": slots, "items": false, "minItems": 2});
                self.modelled(&format!("Tuple{level}"), tuple)
            }
            Position::MapValue => json!({"type": "object", "additionalProperties": inner}),
            Position::AdditionalProperty => {
                self.object(level, &[], json!({"additionalProperties": inner}))
            }
            Position::PatternProperty => {
                self.object(level, &[], json!({"patternProperties": {"^k": inner}}))
            }
            Position::Variant => {
                let name = format!("Union{level}");
                let union = self.modelled(&name, json!({"oneOf": [inner, {"type": "boolean"}]}));
                // A union that admits null is an `Option` of its enum, and the enum is the model.
                if self.case.model.is_own()
                    && self.case.positions[..level.saturating_sub(1)]
                        .ends_with(&[Position::Nullable])
                {
                    self.set(
                        &name,
                        json!({"model": format!("{}::storage::{name}Value", self.module)}),
                    );
                }
                union
            }
            Position::TaggedVariant => {
                let mut full =
                    json!({"type": "object", "required": ["v"], "properties": {"v": inner}});
                let mut bare = json!({"type": "object", "properties": {"n": {"type": "integer"}}, "additionalProperties": false});
                // The variant of an enum stands for its tag.
                if self.side == Side::Wire {
                    merge(
                        &mut full,
                        json!({"required": ["kind", "v"], "properties": {"kind": {"const": "full"}}}),
                    );
                    merge(
                        &mut bare,
                        json!({"required": ["kind"], "properties": {"kind": {"const": "bare"}}}),
                    );
                }
                let variants = [
                    self.modelled(&format!("Full{level}"), full),
                    self.modelled(&format!("Bare{level}"), bare),
                ];
                self.modelled(&format!("Union{level}"), json!({"oneOf": variants}))
            }
            Position::Nullable => json!({"anyOf": [inner, {"type": "null"}]}),
            Position::AllOfParent => {
                let child = self.with(
                    json!({"allOf": [inner]}),
                    json!({"rules": [format!("accept_object_{level}")]}),
                );
                let child = self.object(level, &[], child);
                // It inherits the server's fields.
                let settings = self.schemas[&self.object.name].get_mut("x-serializer");
                settings.and_then(Value::as_object_mut).map(|settings| settings.remove("create"));
                child
            }
            Position::RefWithSiblings => {
                if self.side == Side::Wire {
                    merge(&mut inner, json!({"maxProperties": 100}));
                }
                inner
            }
            Position::Then => self.object(
                level,
                &[],
                json!({"if": {"required": [key(level)]}, "then": holding(inner)}),
            ),
            Position::Else => self.object(
                level,
                &[],
                json!({"if": {"required": ["absent"]}, "else": holding(inner)}),
            ),
            Position::DependentSchema => {
                self.object(level, &[], json!({"dependentSchemas": {key(level): holding(inner)}}))
            }
            Position::Group if self.side == Side::Storage => {
                // The group and its parent have one model.
                let model = &mut self.schemas[&held.name];
                model["properties"][key(level)] = self.case.key.schema(self.side, self.module);
                model["required"]
                    .as_array_mut()
                    .into_iter()
                    .for_each(|required| required.push(key(level).into()));
                self.object.key = key(level);
                inner
            }
            Position::Group => {
                // Only the parent can be created. A group that is a child inherits `create`.
                let mut take_create = |name: &str| {
                    self.schemas[name]["x-serializer"].as_object_mut()?.remove("create")
                };
                let create = take_create(&held.name).or_else(|| take_create("Leaf"));
                let model = &self.schemas[&held.name]["x-serializer"]["model"];
                let settings = json!({"model": model, "create": create});
                let parent = self.object(
                    level,
                    &["v"],
                    holding(self.with(inner, json!({"source": "self"}))),
                );
                self.set(&format!("Holder{level}"), settings);
                parent
            }
            Position::ExpandedRelation => {
                if self.side == Side::Wire {
                    let relation =
                        json!({"relation": {"to": held.name, "by": held.key, "expandable": true}});
                    inner = self.with(self.key_schema(), relation);
                    inner["readOnly"] = true.into();
                    if names_view {
                        inner = self.with(inner, json!({"view": "public"}));
                    }
                }
                let parent = self.object(level, &[], holding(inner));
                let model = &self.schemas[&held.name]["x-serializer"]["model"];
                let field = format!("Option<{}>", model.as_str().unwrap_or_default());
                self.set(&format!("Holder{level}"), json!({"create": {"v": field}}));
                parent
            }
            Position::LinkedObject => {
                self.set(&held.name, json!({"key": held.key}));
                self.object(
                    level,
                    &["v"],
                    holding(self.with(inner, json!({"link-existing": true}))),
                )
            }
            Position::JsonColumn => {
                let held = if self.side == Side::Wire { inner } else { json!({}) };
                let (parent, name) =
                    (self.object(level, &["v"], holding(held)), format!("Holder{level}"));
                self.set(&name, json!({"model": format!("{}::storage::{name}", self.module)}));
                parent
            }
            Position::ParentWithoutModel => {
                let parent = self.object(level, &["v"], holding(inner));
                let settings = self.schemas[&self.object.name].get_mut("x-serializer");
                settings.and_then(Value::as_object_mut).map(|settings| settings.remove("model"));
                parent
            }
            Position::Recursion => {
                self.schemas[&held.name]["properties"]["next"] = inner;
                reference(&held.name)
            }
        }
    }
}

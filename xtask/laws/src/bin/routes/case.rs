//! One operation whose body holds a protected user somewhere.

use serde_json::{Value, json};

/// The value of the protected property.
pub const SECRET: &str = "MARK-secret";
/// The value of a property that anyone may see and set.
pub const NAME: &str = "MARK-name";

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Case {
    pub way: Way,
    pub media: Media,
    pub position: Position,
    pub is_named: bool,
    pub protection: Protection,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Way {
    Post,
    Put,
    Patch,
    Reply,
    Conflict,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Media {
    Json,
    MergePatch,
    Form,
    Lines,
    Events,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Position {
    Top,
    List,
    Envelope,
    TwoProperties,
    Map,
    ListOfLists,
    Pair,
    Variant,
    Edges,
    Extension,
    WithKeyword,
    EventData,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Protection {
    Guard,
    View,
}

pub fn all() -> Vec<Case> {
    use {Media::*, Position::*, Way::*};
    let positions = [
        Top,
        List,
        Envelope,
        TwoProperties,
        Map,
        ListOfLists,
        Pair,
        Variant,
        Edges,
        Extension,
        WithKeyword,
        EventData,
    ];
    let mut all = Vec::new();
    for way in [Post, Put, Patch, Reply, Conflict] {
        for media in [Json, MergePatch, Form, Lines, Events] {
            for (position, is_named) in
                positions.into_iter().flat_map(|own| [(own, false), (own, true)])
            {
                let case = |protection| Case { way, media, position, is_named, protection };
                all.extend([Protection::Guard, Protection::View].map(case));
            }
        }
    }
    all.retain(|case| case.makes_sense());
    all
}

impl Case {
    pub fn is_reply(self) -> bool {
        matches!(self.way, Way::Reply | Way::Conflict)
    }

    /// Whether the body is a list of objects, to the handler.
    pub fn is_many(self) -> bool {
        self.position == Position::List || (self.media == Media::Lines && !self.is_reply())
    }

    fn makes_sense(self) -> bool {
        let is_user =
            matches!(self.position, Position::Top | Position::Extension | Position::WithKeyword);
        let fits_media = match self.media {
            Media::Json => true,
            Media::MergePatch => self.way == Way::Put,
            Media::Form => !self.is_reply() && is_user,
            // Only users have keys, by which a list could change them.
            Media::Lines => self.is_reply() || self.way == Way::Post || is_user,
            Media::Events => self.is_reply(),
        };
        fits_media && (self.position != Position::EventData || self.media == Media::Events)
    }

    pub fn method(self) -> &'static str {
        match self.way {
            Way::Put => "PUT",
            Way::Patch => "PATCH",
            Way::Post | Way::Reply | Way::Conflict => "POST",
        }
    }

    pub fn media_type(self) -> &'static str {
        match self.media {
            Media::Json => "application/json",
            Media::MergePatch => "application/merge-patch+json",
            Media::Form => "application/x-www-form-urlencoded",
            Media::Lines => "application/jsonl",
            Media::Events => "text/event-stream",
        }
    }

    /// The key of the body's schema.
    pub fn keyword(self) -> &'static str {
        if matches!(self.media, Media::Lines | Media::Events) { "itemSchema" } else { "schema" }
    }

    fn schema(self) -> Value {
        let user = json!({ "$ref": "#/components/schemas/User" });
        let list = |item: &Value| json!({ "type": "array", "items": item, "maxItems": 2 });
        let object = |properties: Value| {
            let required: Vec<&String> =
                properties.as_object().into_iter().flatten().map(|own| own.0).collect();
            json!({ "type": "object", "required": required, "properties": properties })
        };
        match self.position {
            Position::Top => user,
            Position::List => list(&user),
            Position::Envelope => object(json!({ "user": user })),
            Position::TwoProperties => object(json!({ "lead": user, "members": list(&user) })),
            Position::Map => json!({ "type": "object", "additionalProperties": user }),
            Position::ListOfLists => list(&list(&user)),
            Position::Pair => {
                json!({ "type": "array", "prefixItems": [{ "type": "integer" }, user], "minItems": 2, "items": false })
            }
            Position::Variant => json!({ "oneOf": [user, { "type": "string" }] }),
            Position::Edges => {
                let mut edge = object(json!({ "node": user }));
                edge["title"] = "Edge".into();
                object(json!({ "edges": list(&edge) }))
            }
            Position::Extension => {
                json!({ "allOf": [user, { "properties": { "age": { "maximum": 200 } } }] })
            }
            Position::WithKeyword => json!({ "$ref": user["$ref"], "maxProperties": 3 }),
            Position::EventData => object(json!({ "data": user })),
        }
    }

    /// A value of the body with this user in it.
    pub fn around(self, user: &Value) -> Value {
        match self.position {
            Position::Top | Position::Extension | Position::WithKeyword | Position::Variant => {
                user.clone()
            }
            Position::List => json!([user]),
            Position::Envelope => json!({ "user": user }),
            Position::TwoProperties => json!({ "lead": user, "members": [user] }),
            Position::Map => json!({ "ann": user }),
            Position::ListOfLists => json!([[user]]),
            Position::Pair => json!([1, user]),
            Position::Edges => json!({ "edges": [{ "node": user }] }),
            Position::EventData => json!({ "data": user }),
        }
    }

    pub fn spec(self) -> Value {
        let mut user = json!({
            "type": "object",
            "required": ["name"],
            "x-serializer": { "model": "driver::Row", "create": {} },
            "properties": {
                "id": { "type": "integer", "default": 1 },
                "name": { "type": "string", "maxLength": 10 },
                "age": { "type": "integer" },
                "secret": { "type": "string" },
            },
        });
        if self.is_many() && self.way != Way::Post {
            user["x-serializer"]["key"] = "id".into();
        }
        let mut operation =
            json!({ "operationId": "run", "responses": { "204": { "description": "Done." } } });
        match self.protection {
            Protection::Guard => {
                user["properties"]["secret"]["x-serializer"] =
                    json!({ "visible": "may_see", "writable": "may_set" });
            }
            Protection::View => {
                user["x-serializer"]["views"] =
                    json!({ "public": { "omit": ["secret"], "writable": true } });
                operation["x-serializer"] = json!({ "view": "public" });
            }
        }
        let (mut schemas, mut schema) = (json!({ "User": user }), self.schema());
        if self.is_named {
            schemas["Body"] =
                std::mem::replace(&mut schema, json!({ "$ref": "#/components/schemas/Body" }));
        }
        let content = json!({ self.media_type(): { self.keyword(): schema } });
        match self.way {
            Way::Reply => {
                operation["responses"] =
                    json!({ "200": { "description": "It.", "content": content } })
            }
            Way::Conflict => {
                operation["responses"]["409"] = json!({ "description": "It.", "content": content })
            }
            _ => operation["requestBody"] = json!({ "required": true, "content": content }),
        }
        json!({
            "openapi": "3.2.0",
            "info": { "title": "Routes", "version": "1" },
            "paths": { "/": { self.method().to_lowercase(): operation } },
            "components": { "schemas": schemas },
        })
    }
}

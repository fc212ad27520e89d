//! Why a setting has no effect where it stands.

use std::collections::HashMap;

use super::Builder;
use crate::ir::{Body, Field, Module, Position, TypeId};
use crate::schema::settings::{Belongs, Effect, Key};
use crate::schema::{Graph, SchemaId};

/// What each schema describes.
pub(super) struct Owners<'a> {
    types: HashMap<SchemaId, Vec<TypeId>>,
    properties: HashMap<SchemaId, Vec<Property<'a>>>,
}

#[derive(Clone, Copy)]
struct Property<'a> {
    object: TypeId,
    field: &'a Field,
    /// The schema is that of a value inside it, such as a list's items.
    is_inside: bool,
}

impl<'a> Owners<'a> {
    pub(super) fn of(module: &'a Module, graph: &Graph) -> Self {
        let mut owners = Self { types: HashMap::new(), properties: HashMap::new() };
        for object in module.ids().filter(|&id| module[id].origin.variant_of.is_none()) {
            for schema in graph.closure(&module[object].origin.schemas) {
                owners.types.entry(schema).or_default().push(object);
            }
            for field in module.declared_properties(object) {
                for (index, (_, position)) in
                    Position::of(field).all(module, graph).iter().enumerate()
                {
                    let property = Property { object, field, is_inside: index > 0 };
                    for schema in position.own_parts(graph) {
                        owners.properties.entry(schema).or_default().push(property);
                    }
                }
            }
        }
        owners
    }
}

impl Builder<'_> {
    /// The cause, and advice if there is better than where the setting belongs.
    pub(super) fn why_unused(
        &self,
        owners: &Owners<'_>,
        schema: SchemaId,
        key: Key,
    ) -> (String, Option<&'static str>) {
        let (module, kind) = (self.module, key.kind());
        let is_served = |id: TypeId| module[id].origin.is_served;
        let properties = owners.properties.get(&schema).map_or(&[][..], Vec::as_slice);
        let property = properties.iter().find(|own| is_served(own.object)).or(properties.first());
        let types = owners.types.get(&schema).map_or(&[][..], Vec::as_slice);
        let owner = match kind.belongs {
            Belongs::Object => types.iter().find(|&&id| is_served(id)).or(types.first()).copied(),
            _ => property.map(|own| own.object),
        };
        let Some(owner) =
            owner.filter(|&id| !matches!(module[id].body, Body::Alias(_) | Body::Newtype(_)))
        else {
            let cause = match kind.belongs {
                Belongs::Object => "no struct or enum is generated for this schema",
                _ => "no generated property has this schema",
            };
            return (cause.to_owned(), None);
        };
        let (origin, name) = (&module[owner].origin, module[owner].origin.place.describe());
        let mut serializers = self.all.ids().filter(|&id| self.all[id].wire == owner).peekable();
        if serializers.peek().is_none() {
            let help = match origin.place.owner.is_request {
                true => "move the schema out of the request, and give it a name under `components`",
                false => {
                    "give a `model` to it or to a schema that holds it, with no codec between them"
                }
            };
            return (format!("no serializer reaches `{name}`"), Some(help));
        }
        if kind.effect.is_on_requests() && serializers.all(|id| self.all[id].input.is_none()) {
            let help =
                "give it or a schema that holds it `input: true`, with no `readOnly` between them";
            return (format!("no serializer reads `{name}` from a request"), Some(help));
        }
        let Some(Property { field, is_inside, .. }) =
            property.filter(|_| kind.belongs != Belongs::Object)
        else {
            return (format!("nothing in `{name}` uses it"), None);
        };
        let access = field.rules.access;
        let cause = match kind.effect {
            _ if *is_inside && matches!(kind.belongs, Belongs::Field | Belongs::Property) => {
                "has this schema inside its value"
            }
            Effect::Requests | Effect::InputTypes if !access.is_in_input() => "is read-only",
            Effect::Replies if !access.is_in_output() => "is in no reply",
            _ => "is another kind of property",
        };
        (format!("`{}` of `{name}` {cause}", field.key), None)
    }
}

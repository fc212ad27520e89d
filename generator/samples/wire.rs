//! Values that the solver cannot make as they are on the wire: files, and lists with a `separator`.

use serde_json::Value as Json;

use crate::schema::settings::is_on;
use crate::schema::{Graph, Kinds, Limit, Schema, SchemaId};
use crate::solver::{Found, Miss};

/// Images of one pixel, by their media types.
const IMAGES: [(&str, &str); 3] = [
    (
        "image/png",
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==",
    ),
    ("image/gif", "R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs="),
    ("image/webp", "UklGRhoAAABXRUJQVlA4TA0AAAAvAAAAEAcQERGIiP4HAA=="),
];

/// A file of a media type that its schema allows. Its content is an image, whatever it says.
pub(super) fn file(schema: &Schema) -> Option<Json> {
    let listed = schema.media_types.iter().find(|own| !own.starts_with("*/") && *own != "image/*");
    let (usual, content) =
        IMAGES.iter().find(|own| listed.is_some_and(|name| name == own.0)).unwrap_or(&IMAGES[0]);
    let media_type = listed.map_or(usual.to_string(), |own| own.replace('*', "plain"));
    let is_too_short = |limit: &Limit| matches!(*limit, Limit::MinLength(min) if min > 30);
    let text = match schema.format.as_deref() {
        Some("byte") => (*content).to_owned(),
        _ => format!("data:{media_type};base64,{content}"),
    };
    (!schema.limits.iter().any(is_too_short)).then(|| text.into())
}

/// The values for a schema with the setting `image`.
pub(super) fn image(schema: &Schema) -> Option<Vec<Json>> {
    is_on(&schema.settings.as_ref()?.image).then(|| Vec::from_iter(file(schema)))
}

/// Makes a string of each list in a value that has the setting `separator`.
pub(super) fn with_lists_joined(graph: &Graph, schemas: &[SchemaId], value: Json) -> Found<Json> {
    if !value.is_array() && !value.is_object() {
        return Ok(value);
    }
    let mut parts = Vec::from_iter(graph.alternatives(schemas).into_iter().map(|own| &graph[own]));
    parts.retain(|own| own.kinds.overlaps(Kinds::of(&value)));
    let separator = parts.iter().find_map(|own| own.settings.as_ref()?.separator.as_ref());
    match (value, separator.map(|own| own.value)) {
        (Json::Array(items), Some(separator)) => {
            let text = |item: &Json| item.as_str().map_or_else(|| item.to_string(), str::to_owned);
            let texts = Vec::from_iter(items.iter().map(text));
            if texts.iter().any(|own| own.is_empty() || own.contains(separator)) {
                return Err(Miss::Unknown(
                    "the items that were found have the `separator` in them",
                ));
            }
            Ok(texts.join(&separator.to_string()).into())
        }
        (Json::Array(items), None) => {
            let item = |(index, item)| {
                let own = parts
                    .iter()
                    .filter_map(|own| own.prefix_items.get(index).copied().or(own.items));
                with_lists_joined(graph, &Vec::from_iter(own), item)
            };
            items.into_iter().enumerate().map(item).collect()
        }
        (Json::Object(members), _) => {
            let member = |(key, value): (String, Json)| {
                let own =
                    Vec::from_iter(parts.iter().flat_map(|own| own.schemas_of_property(&key)));
                Ok((key, with_lists_joined(graph, &own, value)?))
            };
            members.into_iter().map(member).collect()
        }
        (other, _) => Ok(other),
    }
}

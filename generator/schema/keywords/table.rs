//! Every keyword: what it is for, and which dialects have it.

use crate::Dialect::{self, Draft4, Draft6, Draft7, Draft2019, Draft2020};
use crate::load::Node;
use crate::schema::registry::Rules;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Vocabulary {
    Reference,
    Applicator,
    Validation,
    Annotation,
    /// It says nothing about values or types, or is read elsewhere.
    Inert,
}

use Vocabulary::{Annotation, Applicator, Inert, Reference, Validation};

/// The first and the last dialect of JSON Schema. OpenAPI has every keyword.
type Dialects = Option<(Dialect, Dialect)>;

const ALL: Dialects = Some((Draft4, Draft2020));
const OPENAPI: Dialects = None;

const fn since(first: Dialect) -> Dialects {
    Some((first, Draft2020))
}

#[rustfmt::skip]
const KEYWORDS: &[(Vocabulary, Dialects, &[&str])] = &[
    (Reference, ALL, &["$ref"]),
    (Reference, Some((Draft2019, Draft2019)), &["$recursiveRef"]),
    (Reference, since(Draft2020), &["$dynamicRef"]),
    (Validation, ALL, &[
        "type", "enum", "format", "required", "minLength", "maxLength", "pattern", "minimum",
        "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "minItems", "maxItems",
        "uniqueItems", "minProperties", "maxProperties",
    ]),
    (Validation, since(Draft6), &["const"]),
    (Validation, since(Draft2019), &["dependentRequired", "minContains", "maxContains"]),
    (Applicator, ALL, &[
        "properties", "items", "additionalProperties", "patternProperties", "allOf", "anyOf",
        "oneOf", "not",
    ]),
    (Applicator, Some((Draft4, Draft7)), &["dependencies"]),
    (Applicator, Some((Draft4, Draft2019)), &["additionalItems"]),
    (Applicator, since(Draft6), &["contains", "propertyNames"]),
    (Applicator, since(Draft7), &["if", "then", "else"]),
    (Applicator, since(Draft2019), &["dependentSchemas", "unevaluatedItems", "unevaluatedProperties"]),
    (Applicator, since(Draft2020), &["prefixItems"]),
    (Applicator, OPENAPI, &["discriminator"]),
    (Annotation, ALL, &[
        "description", "title", "default", "deprecated", "readOnly", "writeOnly", "x-serializer",
        "contentEncoding", "contentMediaType",
    ]),
    (Annotation, OPENAPI, &["nullable", "x-nullable"]),
    (Inert, ALL, &[
        "example", "examples", "$schema", "$id", "id", "$anchor", "$dynamicAnchor",
        "$recursiveAnchor", "$vocabulary", "$comment", "$defs", "definitions",
        "contentSchema", "externalDocs", "xml",
    ]),
];

fn row(keyword: &str) -> Option<(Vocabulary, Dialects)> {
    KEYWORDS
        .iter()
        .find(|(.., names)| names.contains(&keyword))
        .map(|&(vocabulary, dialects, _)| (vocabulary, dialects))
}

pub(super) fn vocabulary(keyword: &str, rules: Rules) -> Option<Vocabulary> {
    let (vocabulary, dialects) = row(keyword)?;
    let in_dialect = dialects.is_some_and(|(first, last)| (first..=last).contains(&rules.dialect));
    (in_dialect || rules.is_lenient()).then_some(vocabulary)
}

/// Whether any dialect has it.
pub(in crate::schema) fn is_known(keyword: &str) -> bool {
    row(keyword).is_some()
}

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    KEYWORDS.iter().flat_map(|(.., names)| names.iter().copied())
}

/// How a keyword holds subschemas.
pub(crate) enum Nesting {
    One,
    /// In a list or a mapping.
    Many,
}

pub(crate) fn nesting(keyword: &str, value: &Node) -> Option<Nesting> {
    match keyword {
        "properties" | "patternProperties" | "dependencies" | "dependentSchemas" | "$defs"
        | "definitions" => Some(Nesting::Many),
        "discriminator" => None,
        _ if !matches!(row(keyword), Some((Applicator, _))) => None,
        _ if value.as_list().is_some() => Some(Nesting::Many),
        _ => Some(Nesting::One),
    }
}

/// Whether a keyword's value is no schema, and real specs put a `$ref` in its place all the same.
pub(crate) fn takes_reference(keyword: &str, value: &Node) -> bool {
    value.text("$ref").is_some()
        && matches!(
            keyword,
            "enum" | "required" | "properties" | "patternProperties" | "allOf" | "anyOf" | "oneOf"
        )
}

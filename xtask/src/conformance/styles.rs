//! The style table of the OpenAPI specification, for the two documents that use every style.

use std::path::Path;

use super::harness::{Case, Expected, Group, Spec};

const ALL: &str = r#"{"primitive":"a","array":["b","c"],"object":{"name":"d","description":"e"}}"#;
const NO_PRIMITIVE: &str = r#"{"array":["b","c"],"object":{"name":"d","description":"e"}}"#;
const OBJECT: &str = r#"{"object":{"name":"d","description":"e"}}"#;
const BODY: &str = r#"{"array":["b","c"],"object":{"foo":"d","bar":"e"}}"#;

/// Types, how the table spells their values, and what that means.
#[rustfmt::skip]
const TABLE: &[(&str, &str, &str)] = &[
    (
        "QueryStandardQuery QueryFormExplodedQuery CookiesStandardCookies CookiesFormExplodedCookies",
        "primitive=a&array=b&array=c&name=d&description=e", ALL,
    ),
    (
        "QueryFormNonExplodedQuery CookiesFormNonExplodedCookies HeadersStandardHeaders \
         HeadersSimpleNonExplodedHeaders PathsStandardPath PathsSimpleNonExplodedPath",
        "primitive=a&array=b,c&object=name,d,description,e", ALL,
    ),
    (
        "HeadersSimpleExplodedHeaders PathsSimpleExplodedPath",
        "primitive=a&array=b,c&object=name=d,description=e", ALL,
    ),
    ("PathsLabelNonExplodedPath", "primitive=.a&array=.b,c&object=.name,d,description,e", ALL),
    ("PathsLabelExplodedPath", "primitive=.a&array=.b.c&object=.name=d.description=e", ALL),
    (
        "PathsMatrixNonExplodedPath",
        "primitive=;primitive=a&array=;array=b,c&object=;object=name,d,description,e", ALL,
    ),
    (
        "PathsMatrixExplodedPath",
        "primitive=;primitive=a&array=;array=b;array=c&object=;name=d;description=e", ALL,
    ),
    ("QuerySpaceDelimitedNonExplodedQuery", "array=b%20c&object=name%20d%20description%20e", NO_PRIMITIVE),
    ("QueryPipeDelimitedNonExplodedQuery", "array=b%7Cc&object=name%7Cd%7Cdescription%7Ce", NO_PRIMITIVE),
    ("QueryDeepObjectNonExplodedQuery", "object%5Bname%5D=d&object%5Bdescription%5D=e", OBJECT),
    ("FormDataFormNonExplodedRequest", "array=b,c&object=foo,d,bar,e", BODY),
    ("FormDataFormExplodedRequest", "array=b&array=c&foo=d&bar=e", BODY),
    ("FormDataSpaceDelimitedNonExplodedRequest", "array=b%20c&object=foo%20d%20bar%20e", BODY),
    ("FormDataPipeDelimitedNonExplodedRequest", "array=b%7Cc&object=foo%7Cd%7Cbar%7Ce", BODY),
    ("FormDataDeepObjectExplodedRequest", "array[0]=b&array[1]=c&object[foo]=d&object[bar]=e", BODY),
];

pub fn groups(dialects: &Path) -> Vec<Group> {
    let cases = |&(types, pairs, json): &'static (&str, &str, &str)| {
        types.split(' ').map(move |name| Case {
            name: name.to_owned(),
            type_name: name.to_owned(),
            json: pairs.into(),
            expected: Expected::Form(json),
        })
    };
    let group = |name: &str| Group {
        name: name.to_owned(),
        spec: Spec::File(dialects.join(name)),
        configure: Box::new(|config| config.operations(true)),
        cases: TABLE.iter().flat_map(cases).collect(),
    };
    ["3.0-parameters-style.yaml", "3.1-parameters-style.yaml"].map(group).into()
}

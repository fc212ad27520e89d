//! The templates for what stands inside items: types, decoders, checks and literals.

use askama::Template;

use super::docs;
use super::prelude::Shadowed;
use crate::config::Dates;
use crate::ir::{
    Body, Check, CheckId, CleanedAt, Cleaning, CleaningStep, Docs, Format, Inside, Literal,
    Messages, Module, Step, Type, TypeId,
};
use crate::load::Number;
use crate::schema::{Engine, Kinds, Limit, Pattern, Piece, Run};
use crate::serializers::{Serializer, Serializers};

/// What every template needs. Its methods are the templates that one can nest.
#[derive(Clone, Copy)]
pub(super) struct Cx<'a> {
    pub(super) module: &'a Module,
    pub(super) all: &'a Serializers,
    pub(super) shadowed: &'a Shadowed,
    /// The serializer whose items are being written.
    pub(super) owner: Option<&'a Serializer>,
}

macro_rules! nested_templates {
    ($($(#[$doc:meta])* $method:ident($field:ident: $type:ty) => $name:ident in $path:tt;)*) => {$(
        #[derive(Template)]
        #[template(path = $path, escape = "none")]
        pub(super) struct $name<'a> {
            #[allow(dead_code, reason = "some templates nest no other")]
            cx: Cx<'a>,
            $field: &'a $type,
        }

        impl<'a> Cx<'a> {
            $(#[$doc])*
            pub(super) fn $method(&self, $field: &'a $type) -> $name<'a> {
                $name { cx: *self, $field }
            }
        }
    )*};
}
pub(super) use nested_templates;

nested_templates! {
    ty(ty: Type) => TypeTemplate in "expressions/type.rs.j2";
    /// An expression that reads the type from the reader `r`.
    read(ty: Type) => ReadTemplate in "expressions/read.rs.j2";
    check(check: Check) => CheckTemplate in "expressions/check.rs.j2";
    /// The name of a check function, or else a closure over `json`.
    closure(steps: [Step]) => ClosureTemplate in "expressions/closure.rs.j2";
    statements(steps: [Step]) => StatementsTemplate in "expressions/statements.rs.j2";
    step(step: Step) => StepTemplate in "expressions/step.rs.j2";
    /// A reference to a pattern.
    pattern(pattern: Pattern) => PatternTemplate in "expressions/pattern.rs.j2";
    plain_pattern(pattern: Pattern) => PlainPatternTemplate in "expressions/plain_pattern.rs.j2";
    /// What a table has for a type that is not plain.
    rule(ty: Type) => RuleTemplate in "expressions/rule.rs.j2";
    literal(literal: Literal) => LiteralTemplate in "expressions/literal.rs.j2";
    /// The method of the reader that cleans a value, and its first argument.
    cleaned(cleaning: Cleaning) => CleanedTemplate in "expressions/cleaned.rs.j2";
    cleaned_places(places: [CleanedAt]) => CleanedPlacesTemplate in "expressions/cleaned_places.rs.j2";
    cleaning(steps: [CleaningStep]) => CleaningTemplate in "expressions/cleaning.rs.j2";
    docs(docs: Docs) => DocsTemplate in "expressions/docs.rs.j2";
}

impl Cx<'_> {
    pub(super) fn name(&self, id: &TypeId) -> String {
        self.shadowed.used(&self.module[*id].name)
    }

    fn function(&self, CheckId(index): &CheckId) -> &str {
        &self.module.checks[*index].name
    }

    /// The static that holds a pattern, if one does.
    pub(super) fn pattern_name(&self, pattern: &Pattern) -> Option<&str> {
        self.module.named_checks.patterns.get(pattern.source()).map(|own| own.name.as_str())
    }

    /// What stands between the quotes of a key in JSON, as a literal.
    pub(super) fn key(&self, key: &str) -> String {
        let json = serde_json::Value::from(key).to_string();
        self.quoted(&json[1..json.len() - 1])
    }

    fn constant(&self, id: &TypeId, index: &usize) -> &str {
        match &self.module[self.module.resolve(*id)].body {
            Body::Enum(body) => &body.constants[*index].name,
            _ => "",
        }
    }

    /// `,"key":` as a literal.
    pub(super) fn member(&self, key: &str) -> String {
        self.quoted(self.member_with(key, ""))
    }

    pub(super) fn member_with(&self, key: &str, json: &str) -> String {
        format!(",{}:{json}", serde_json::Value::from(key))
    }

    pub(super) fn messages(&self, messages: &Messages) -> String {
        let pairs: Vec<String> = messages
            .iter()
            .map(|(code, message)| format!("({}, {})", self.quoted(code), self.quoted(message)))
            .collect();
        format!("&[{}]", pairs.join(", "))
    }

    pub(super) fn kinds(&self, kinds: &Kinds) -> String {
        kinds
            .each()
            .map(|(name, _)| format!("rt::Kinds::{}", name.to_uppercase()))
            .collect::<Vec<_>>()
            .join(" | ")
    }

    /// A literal of a type that holds the number.
    fn number(&self, number: &Number) -> String {
        match *number {
            Number::Float(float) => self.float(&float),
            Number::Integer(integer) if i32::try_from(integer).is_ok() => format!("{integer}"),
            Number::Integer(integer) if i64::try_from(integer).is_ok() => format!("{integer}_i64"),
            Number::Integer(integer) => format!("{integer}_i128"),
        }
    }

    /// A slice of ranges.
    fn byte_class(&self, run: &Run) -> String {
        let byte = |byte: &u8| {
            format!(
                "b'{}'",
                if *byte == b'"' { "\"".to_owned() } else { byte.escape_ascii().to_string() }
            )
        };
        let range = |range: &std::ops::RangeInclusive<u8>| {
            format!("{}..={}", byte(range.start()), byte(range.end()))
        };
        format!("&[{}]", run.class.iter().map(range).collect::<Vec<_>>().join(", "))
    }

    /// The description, or else a title that says more than a name would.
    pub(super) fn doc_lines(&self, docs: &Docs) -> Vec<String> {
        let title = docs.title.as_ref().filter(|title| title.contains(' '));
        docs.description.as_ref().or(title).map(|prose| docs::lines(prose)).unwrap_or_default()
    }
}

impl ClosureTemplate<'_> {
    /// The step, if there is just one and it is short.
    fn only_call(&self) -> Option<&Step> {
        match self.steps {
            [Step::Limit(Limit::Pattern(_))] => None,
            [
                only @ (Step::Never
                | Step::Unknown
                | Step::Kinds(_)
                | Step::Limit(_)
                | Step::Format(_)),
            ] => Some(only),
            _ => None,
        }
    }
}

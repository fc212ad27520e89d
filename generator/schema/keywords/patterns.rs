//! `pattern`, and the keys of `patternProperties`.

use super::Reading;
use crate::load::{Node, Span, Syntax, Value};
use crate::schema::pattern::LongRun;
use crate::schema::{Limit, Pattern};

impl Reading<'_, '_> {
    pub(super) fn pattern_keyword(&mut self, node: &Node) {
        const OUTCOME: &str = "strings are not checked against it";
        // In YAML, digits without quotes are as good as text.
        let is_digits = matches!(node.value, Value::Number(_)) && self.rules.syntax == Syntax::Yaml;
        let spelling = self.builder.registry.sources.spelling(node.span).filter(|_| is_digits);
        let Some(source) = node.as_str().or(spelling).map(str::to_owned) else {
            let fault = format!("`pattern` must be a string, not {}", node.describe());
            self.sloppy(node.span, fault, OUTCOME);
            return self.remove("pattern");
        };
        let run = LongRun::of(&source, self.rules.is_lenient());
        let simpler = run.as_ref().map_or(&source, |run| &run.pattern);
        let Some(pattern) = self.pattern(simpler, node.span, OUTCOME) else {
            return self.remove("pattern");
        };
        let respelt = pattern.in_ecma_262().filter(|_| run.is_none());
        if let Some(text) = respelt.or(is_digits.then_some(source)) {
            self.set("pattern", text);
        }
        self.add_limit("pattern", node, Limit::Pattern(pattern));
        self.schema.limits.extend(run.into_iter().flat_map(|run| run.lengths));
    }

    /// `outcome` says what goes unchecked in OpenAPI if the pattern cannot be read.
    pub(super) fn pattern(&mut self, source: &str, span: Span, outcome: &str) -> Option<Pattern> {
        let lenient = self.rules.is_lenient();
        let known = self.builder.patterns.entry((source.into(), lenient));
        match known.or_insert_with(|| Pattern::new(source, lenient)).clone() {
            Ok(pattern) => {
                if let Some(foreign) = pattern.foreign_syntax() {
                    let message = format!(
                        "{foreign} is not ECMA-262; it is read as other dialects of regular \
                         expressions mean it"
                    );
                    self.diagnostics().warn(span, message);
                }
                Some(pattern)
            }
            Err(cause) => {
                self.sloppy(span, format!("invalid pattern: {cause}"), outcome);
                None
            }
        }
    }

    /// If a key of `patternProperties` cannot be read, which keys are additional is not known.
    pub(super) fn leave_unmatched_keys_unchecked(&mut self) {
        let written =
            self.site.node.get("patternProperties").map_or(0, |all| all.entries().count());
        let is_read = self.rules.applicators && self.rules.is_lenient();
        if !is_read || written <= self.schema.pattern_properties.len() {
            return;
        }
        for keyword in ["additionalProperties", "unevaluatedProperties"] {
            if let Some(node) = self.site.node.get(keyword) {
                let message =
                    format!("`{keyword}` is not checked, since a pattern beside it is invalid");
                self.diagnostics().warn(node.span, message);
                self.remove(keyword);
            }
        }
        (self.schema.additional_properties, self.schema.unevaluated_properties) = (None, None);
    }
}

//! A pattern as one that an automaton can follow.

use fancy_regex::Expr;

use super::Pattern;
use super::translate::{Counting, translate};

impl Pattern {
    /// In the syntax of the crate `regex`, and with whether it is exact. If it has look-around or
    /// back-references, this matches more than it does.
    pub(crate) fn without_backtracking(&self) -> Option<(String, bool)> {
        let translation = translate(self.source(), self.0.is_lenient, Counting::Unrolled).ok()?;
        if !translation.backtracks {
            return Some((translation.linear(), true));
        }
        Some((relaxed(&Expr::parse_tree(&translation.portable()).ok()?.expr), false))
    }
}

fn relaxed(pattern: &Expr) -> String {
    use fancy_regex::Assertion::{EndText, StartText};
    let each =
        |parts: &[Expr], between| parts.iter().map(relaxed).collect::<Vec<_>>().join(between);
    match pattern {
        Expr::Concat(parts) => each(parts, ""),
        Expr::Alt(parts) => format!("(?:{})", each(parts, "|")),
        Expr::Group(inner) => format!("(?:{})", relaxed(inner)),
        Expr::AtomicGroup(inner) => format!("(?:{})", relaxed(inner)),
        Expr::Repeat { child, lo, hi: usize::MAX, .. } => {
            format!("(?:{}){{{lo},}}", relaxed(child))
        }
        Expr::Repeat { child, lo, hi, .. } => format!("(?:{}){{{lo},{hi}}}", relaxed(child)),
        Expr::Assertion(StartText) => "^".to_owned(),
        Expr::Assertion(EndText) => "$".to_owned(),
        Expr::Empty | Expr::Assertion(_) | Expr::LookAround(..) => String::new(),
        Expr::Literal { .. } | Expr::Delegate { .. } | Expr::Any { .. } => {
            let mut text = String::new();
            pattern.to_str(&mut text, 3);
            text
        }
        _ => "(?s:.*)".to_owned(),
    }
}

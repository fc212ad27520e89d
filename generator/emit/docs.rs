//! A spec's prose as a doc comment that runs no doctest and puts no HTML into the page.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

/// Each line has the space that follows `///`.
pub(super) fn lines(prose: &str) -> Vec<String> {
    // rustc refuses a carriage return in a comment, and what turns the direction of text.
    let is_refused = |character: char| {
        character.is_control()
            || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
    };
    let clean =
        |line: &str| line.replace('\t', "    ").replace(is_refused, " ").trim_end().to_owned();
    let text = prose.lines().map(clean).collect::<Vec<_>>().join("\n").trim().to_owned();
    let text = match text.contains('<') {
        true => super::html::as_markdown(&text, parser(&text).into_offset_iter()),
        false => text,
    };
    let text = if is_harmless(&text) { text } else { defused(&text) };
    text.lines()
        .map(|line| if line.is_empty() { String::new() } else { format!(" {line}") })
        .collect()
}

/// With the extensions that rustdoc has.
fn parser(text: &str) -> Parser<'_> {
    Parser::new_ext(
        text,
        Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS,
    )
}

fn is_harmless(text: &str) -> bool {
    let is_harmful = |event: Event<'_>| match event {
        Event::Start(Tag::CodeBlock(kind)) => {
            !matches!(kind, CodeBlockKind::Fenced(language) if &*language == "text")
        }
        Event::Html(_) | Event::InlineHtml(_) => true,
        _ => false,
    };
    // Code can be indented by less than four after a list's or a quote's mark, but not by none.
    !["```", "~~~", "   ", "<"].iter().any(|sign| text.contains(sign))
        || !parser(text).any(is_harmful)
}

/// Changes as little as will do.
fn defused(text: &str) -> String {
    let unindented = || text.lines().map(str::trim_start).collect::<Vec<_>>().join("\n");
    let attempts = std::iter::once_with(|| escaped(text))
        .chain(std::iter::once_with(|| escaped(&escaped(&unindented()))));
    attempts.into_iter().find(|attempt| is_harmless(attempt)).unwrap_or_else(|| {
        let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        format!("{fence}text\n{text}\n{fence}")
    })
}

/// Marks fenced code as text, and escapes HTML.
fn escaped(text: &str) -> String {
    let (mut out, mut done) = (String::new(), 0);
    for (event, range) in parser(text).into_offset_iter() {
        let source = &text[range.clone()];
        let (length, replacement) = match event {
            _ if range.start < done => continue,
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => {
                let opening = source.lines().next().unwrap_or_default();
                let language = opening.trim_start_matches(' ').trim_start_matches(['`', '~']);
                (opening.len(), format!("{}text", &opening[..opening.len() - language.len()]))
            }
            Event::Html(_) | Event::InlineHtml(_) => (source.len(), source.replace('<', r"\<")),
            _ => continue,
        };
        out.push_str(&text[done..range.start]);
        out.push_str(&replacement);
        done = range.start + length;
    }
    out + &text[done..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_in_a_description_is_never_rust() {
        assert_eq!(
            lines("Run:\n```rust\npanic!()\n```"),
            [" Run:", " ```text", " panic!()", " ```"]
        );
        assert_eq!(lines("Run:\n\n\tpanic!()"), [" Run:", "", " panic!()"]);
        assert_eq!(lines(">     panic!()"), [" ```text", " >     panic!()", " ```"]);
    }

    #[test]
    fn ordinary_html_becomes_markdown() {
        let html = r#"<p>By <code>a&lt;b</code>, <a href="https://example.com">sorted</a>:</p> <ul> <li> <p><b>Up</b></p></li></ul>"#;
        assert_eq!(lines(html), [" By `a<b`, [sorted](https://example.com):", "", " - **Up**"]);
    }

    #[test]
    fn other_html_is_escaped_outside_code() {
        assert_eq!(
            lines("A <script>list</script> of `Vec<u8>`"),
            [r" A \<script>list\</script> of `Vec<u8>`"]
        );
    }
}

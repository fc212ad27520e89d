//! The ordinary HTML of a description, as Markdown.
//!
//! CommonMark allows HTML, and many specs use it. No tag of a spec may reach a page of rustdoc, so
//! those that only shape text are translated, and any other is left to be escaped.

use std::ops::Range;

use pulldown_cmark::Event;

/// `events` are those of `text`.
pub(super) fn as_markdown<'t>(
    text: &'t str,
    events: impl Iterator<Item = (Event<'t>, Range<usize>)>,
) -> String {
    let (mut out, mut done) = (Markdown::default(), 0);
    for (event, range) in events {
        if matches!(event, Event::Html(_) | Event::InlineHtml(_)) && range.start >= done {
            out.text(&text[done..range.start]);
            out.html(&text[range.clone()]);
            done = range.end;
        }
    }
    out.text(&text[done..]);
    out.text.trim().to_owned()
}

#[derive(Default)]
struct Markdown {
    text: String,
    /// Where the link that is open leads.
    link: Option<String>,
    is_in_code: bool,
}

impl Markdown {
    fn text(&mut self, text: &str) {
        const ENTITIES: [(&str, &str); 4] =
            [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
        let plain = |own: String, (entity, sign): &(&str, &str)| own.replace(entity, sign);
        match self.is_in_code {
            true => self.text += &ENTITIES.iter().fold(text.to_owned(), plain),
            false => self.text += text,
        }
    }

    fn html(&mut self, mut html: &str) {
        while let Some((before, rest)) = html.split_once('<')
            && let Some((tag, after)) = rest.split_once('>')
        {
            self.between_tags(before);
            if self.tag(tag).is_none() {
                self.text.extend(["<", tag, ">"]);
            }
            html = after;
        }
        self.between_tags(html);
    }

    /// White space at the start of a line means nothing in HTML, and is code in Markdown.
    fn between_tags(&mut self, text: &str) {
        let is_line_start = self.text.ends_with('\n') || self.text.ends_with("- ");
        self.text(if is_line_start { text.trim_start() } else { text });
    }

    /// Starts a line after at least so many line ends.
    fn new_line(&mut self, count: usize) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        let present = self.text.len() - self.text.trim_end_matches('\n').len();
        self.text += &"\n".repeat(count.saturating_sub(present));
    }

    /// `None` if it is not one of those that are translated.
    fn tag(&mut self, tag: &str) -> Option<()> {
        let (is_end, name) =
            (tag.starts_with('/'), tag.trim_matches('/').split_whitespace().next()?);
        match &*name.to_ascii_lowercase() {
            "p" if self.text.ends_with("- ") => {}
            "p" | "div" | "ul" | "ol" | "dl" | "table" | "pre" | "blockquote" | "hr" | "note"
            | "important" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => self.new_line(2),
            "br" | "tr" | "dt" | "dd" => self.new_line(1),
            "li" if is_end => {}
            "li" => {
                self.new_line(1);
                self.text += "- ";
            }
            "td" | "th" => self.text += " ",
            "code" | "tt" | "kbd" => {
                self.is_in_code = !is_end;
                self.text += "`";
            }
            "b" | "strong" | "i" | "em" if self.is_in_code => {}
            "b" | "strong" => self.text += "**",
            "i" | "em" => self.text += "*",
            "a" if is_end => self.text.extend(self.link.take().map(|url| format!("]({url})"))),
            "a" => {
                let url = tag
                    .split(['"', '\''])
                    .find(|own| own.starts_with("https://") || own.starts_with("http://"));
                self.link =
                    url.filter(|own| !own.contains([' ', '(', ')', '<'])).map(str::to_owned);
                self.text.extend(self.link.is_some().then_some('['));
            }
            "span" | "u" | "sup" | "sub" | "thead" | "tbody" => {}
            _ => return None,
        }
        Some(())
    }
}

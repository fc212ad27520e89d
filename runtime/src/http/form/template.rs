//! Path templates, such as `/files/{name}.{extension}`.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

/// What a path cannot have bare. A `%` in a template is an escape already.
pub(crate) const NOT_IN_A_PATH: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// What stands between two slashes.
pub(crate) struct Segment<'t> {
    /// Each parameter's name, with the text before it.
    pub(crate) parameters: Vec<(String, &'t str)>,
    /// The text after the last parameter.
    pub(crate) end: String,
}

/// The first is the empty one before the first slash. The text is as a URL has it.
pub(crate) fn segments(template: &str) -> impl Iterator<Item = Segment<'_>> {
    let escaped = |text: &str| utf8_percent_encode(text, NOT_IN_A_PATH).to_string();
    template.split('/').map(move |mut rest| {
        let mut parameters = Vec::new();
        while let Some((before, (name, after))) =
            rest.split_once('{').and_then(|(before, own)| Some((before, own.split_once('}')?)))
        {
            parameters.push((escaped(before), name));
            rest = after;
        }
        Segment { parameters, end: escaped(rest) }
    })
}

/// Whether a segment is `.` or `..`, in any spelling.
pub(crate) fn is_dots(segment: &str) -> bool {
    let decoded = || percent_encoding::percent_decode_str(segment);
    decoded().eq(*b".") || decoded().eq(*b"..")
}

//! From the regular expressions of ECMA-262 to those of the `regex` and `fancy-regex` crates.
//!
//! The two look alike and differ in meaning: `\d`, `\w` and `\b` are ASCII in ECMA-262, `.` stops
//! at more line ends, and `[`, `&&` and `{` can be plain characters.

const WORD: &str = "0-9A-Z_a-z";
const SPACE: &str =
    r"\t-\r \x{a0}\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff}";
const NOTHING: &str = r"[^\x00-\x{10ffff}]";
/// Stand-ins for `\b` and `\B`, which each engine spells in its own way. A literal control
/// character is always written as an escape, so these cannot be mistaken.
const BOUNDARY: [&str; 2] = ["\u{1}", "\u{2}"];

#[derive(Default)]
pub(super) struct Translation {
    text: String,
    pub(super) backtracks: bool,
    pub(super) foreign_syntax: Option<&'static str>,
}

impl Translation {
    pub(super) fn linear(&self) -> String {
        self.text.replace(BOUNDARY[0], r"(?-u:\b)").replace(BOUNDARY[1], r"(?-u:\B)")
    }

    /// For `fancy-regex`.
    pub(super) fn portable(&self) -> String {
        let boundary = format!("(?:(?<=[{WORD}])(?![{WORD}])|(?<![{WORD}])(?=[{WORD}]))");
        self.text.replace(BOUNDARY[0], &boundary).replace(BOUNDARY[1], &format!("(?!{boundary})"))
    }
}

/// What an escape or a character stands for.
enum Atom {
    /// A code point, which may be a surrogate.
    Character(u32),
    /// A class, in a form that can stand inside another.
    Class(String),
}

struct Translator<'a> {
    rest: &'a str,
    lenient: bool,
    counting: Counting,
    /// Where in the output the last atom starts, and where each open group does.
    atom: usize,
    groups: Vec<usize>,
    out: Translation,
}

/// How `a{1,9000}` is matched.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Counting {
    /// With a copy of `a` for each repetition, in linear time.
    Unrolled,
    /// By the backtracking engine, which has a counter.
    InALoop,
}

pub(super) fn translate(
    source: &str,
    lenient: bool,
    counting: Counting,
) -> Result<Translation, String> {
    let (atom, groups, out) = Default::default();
    let mut translator = Translator { rest: source, lenient, counting, atom, groups, out };
    translator.strip_slashes();
    while let Some(character) = translator.next() {
        translator.term(character)?;
    }
    Ok(translator.out)
}

fn literal(code: u32) -> String {
    match char::from_u32(code) {
        Some(plain) if plain.is_ascii_alphanumeric() || " !\"%',/:;<=>@_`".contains(plain) => {
            plain.to_string()
        }
        Some(symbol) if symbol.is_ascii_punctuation() => format!("\\{symbol}"),
        Some(_) => format!("\\x{{{code:x}}}"),
        None => NOTHING.to_owned(),
    }
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Takes all up to `end`, and that too.
    fn until(&mut self, end: &str) -> Result<String, String> {
        let (taken, rest) =
            self.rest.split_once(end).ok_or_else(|| format!("`{end}` is missing"))?;
        self.rest = rest;
        Ok(taken.to_owned())
    }

    fn push(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    /// Notes syntax of another dialect, and tells whether it is to be understood.
    fn foreign(&mut self, what: &'static str) -> bool {
        if self.lenient {
            self.out.foreign_syntax.get_or_insert(what);
        }
        self.lenient
    }

    /// `/^a$/i`, as JavaScript and PHP write it. Without an anchor it could be a path.
    fn strip_slashes(&mut self) {
        let Some((body, flags)) =
            self.rest.strip_prefix('/').and_then(|rest| rest.rsplit_once('/'))
        else {
            return;
        };
        if (body.starts_with('^') || body.ends_with('$'))
            && flags.chars().all(|flag| "gimsu".contains(flag))
            && self.foreign("a pattern between slashes")
        {
            self.rest = body;
            flags
                .chars()
                .filter(|flag| "im".contains(*flag))
                .for_each(|flag| self.push(&format!("(?{flag})")));
        }
    }

    fn term(&mut self, character: char) -> Result<(), String> {
        let (start, previous) = (self.out.text.len(), self.atom);
        self.atom = if character == ')' { self.groups.pop().unwrap_or(start) } else { start };
        match character {
            '(' if self.rest.starts_with("?#") && self.foreign("a comment") => {
                _ = self.until(")")?
            }
            '(' if self.rest.starts_with("?P=") && self.foreign("`(?P=`") && self.eat("?P=") => {
                let name = group_name(&self.until(")")?);
                self.out.backtracks = true;
                self.push(&format!(r"\k<{name}>"));
            }
            '{' if self.is_count_without_minimum() => {
                let max = self.until("}")?;
                self.quantifier(&format!("{{0{max}}}"))?;
            }
            '.' if self.out.text.contains("(?s") => self.push("."),
            '.' => self.push(r"[^\n\r\x{2028}\x{2029}]"),
            '^' | '$' | '|' | ')' => self.out.text.push(character),
            '*' | '+' | '?' => self.quantifier(&character.to_string())?,
            '{' => match self.rest.split_once('}').filter(|(counts, _)| is_counts(counts)) {
                Some((counts, rest)) => {
                    self.rest = rest;
                    if self.counting == Counting::InALoop && previous < start {
                        // With a look-ahead in it, even an empty one, it is not unrolled.
                        self.out.text.insert_str(previous, "(?:");
                        self.push("(?=))");
                        self.out.backtracks = true;
                    }
                    self.quantifier(&format!("{{{counts}}}"))?;
                }
                None => self.push(r"\{"),
            },
            '(' => self.group()?,
            '[' => self.class()?,
            '\\' => self.escape_outside_class()?,
            other => self.push(&literal(other.into())),
        }
        Ok(())
    }

    /// `{,3}`, as Python has it.
    fn is_count_without_minimum(&mut self) -> bool {
        let max = self.rest.strip_prefix(',').and_then(|rest| rest.split_once('}'));
        max.is_some_and(|(max, _)| max.parse::<u32>().is_ok())
            && self.foreign("a count such as `{,3}`")
    }

    fn quantifier(&mut self, text: &str) -> Result<(), String> {
        self.push(text);
        if self.eat("?") {
            self.push("?");
        } else if self.eat("+") {
            if !self.foreign("a possessive quantifier") {
                return Err("`+` has nothing to repeat".to_owned());
            }
            self.out.backtracks = true;
            self.push("+");
        }
        Ok(())
    }

    fn group(&mut self) -> Result<(), String> {
        self.groups.push(self.out.text.len());
        self.push("(");
        if let Some(look) = ["?=", "?!", "?<=", "?<!"].into_iter().find(|look| self.eat(look)) {
            self.out.backtracks = true;
            self.push(look);
        } else if self.eat("?<")
            || (self.rest.starts_with("?P<") && self.foreign("`(?P<`") && self.eat("?P<"))
        {
            let name = self.until(">")?;
            self.push(&format!("?P<{}>", group_name(&name)));
        } else if self.rest.starts_with("?>") && self.foreign("an atomic group") && self.eat("?>") {
            self.out.backtracks = true;
            self.push("?>");
        } else if self.eat("?") {
            let length = self.rest.find(|flag| !"ims-".contains(flag)).unwrap_or(0);
            let (flags, rest) = self.rest.split_at(length);
            if !(rest.starts_with(':')
                || (rest.starts_with(')') && self.foreign("a flag such as `(?i)`")))
            {
                return Err("`(?` starts no kind of group that ECMA-262 has".to_owned());
            }
            self.push(&format!("?{flags}{}", &rest[..1]));
            self.groups.pop_if(|_| rest.starts_with(')'));
            self.rest = &rest[1..];
        }
        Ok(())
    }

    fn escape_outside_class(&mut self) -> Result<(), String> {
        let digits =
            self.rest.find(|digit: char| !digit.is_ascii_digit()).unwrap_or(self.rest.len());
        let text = if self.eat("b") {
            BOUNDARY[0].to_owned()
        } else if self.eat("B") {
            BOUNDARY[1].to_owned()
        } else if digits > 0 && !self.rest.starts_with('0') && digits < 3 {
            let (group, rest) = self.rest.split_at(digits);
            (self.rest, self.out.backtracks) = (rest, true);
            format!(r"(?:\{group})")
        } else if self.eat("k<") {
            self.out.backtracks = true;
            format!(r"\k<{}>", group_name(&self.until(">")?))
        } else if self.rest.starts_with(['A', 'z', 'Z']) && self.foreign(r"an anchor such as `\A`")
        {
            if self.next() == Some('A') { r"\A" } else { r"\z" }.to_owned()
        } else if self.rest.starts_with('Q') && self.foreign(r"`\Q`") {
            self.until(r"\E")?.chars().skip(1).map(|character| literal(character.into())).collect()
        } else {
            match self.escape()? {
                Atom::Character(code) => literal(code),
                Atom::Class(class) => class,
            }
        };
        self.push(&text);
        Ok(())
    }

    /// After the backslash.
    fn escape(&mut self) -> Result<Atom, String> {
        let letter = self.next().ok_or("it ends with a backslash")?;
        let class = |members: &str| {
            Atom::Class(format!("[{}{members}]", if letter.is_uppercase() { "^" } else { "" }))
        };
        Ok(match letter {
            'd' | 'D' => class("0-9"),
            'w' | 'W' => class(WORD),
            's' | 'S' => class(SPACE),
            'p' | 'P' if self.eat("{") => class(&self.property()?),
            'p' | 'P'
                if self.rest.starts_with(['L', 'M', 'N', 'P', 'S', 'Z', 'C'])
                    && self.foreign(r"`\p` without braces") =>
            {
                class(&format!(r"\p{}", self.next().unwrap_or('L')))
            }
            'h' | 'H' if self.foreign(r"`\h`") => class(r"\t\p{Zs}"),
            'a' if self.foreign(r"`\a`") => Atom::Character(0x07),
            'e' if self.foreign(r"`\e`") => Atom::Character(0x1b),
            '0'..='7' => Atom::Character(self.octal(letter)),
            'c' if self.rest.starts_with(|letter: char| letter.is_ascii_alphabetic()) => {
                Atom::Character(self.next().map_or(0, u32::from) % 32)
            }
            'x' if self.rest.starts_with('{') && self.foreign(r"`\x{`") => {
                Atom::Character(self.braced_hex()?)
            }
            'x' => Atom::Character(self.hex(2).unwrap_or('x'.into())),
            'u' if self.rest.starts_with('{') => Atom::Character(self.braced_hex()?),
            'u' => Atom::Character(self.code_unit().unwrap_or('u'.into())),
            other => Atom::Character(
                "b\u{8}t\tn\nv\u{b}f\u{c}r\r"
                    .as_bytes()
                    .chunks(2)
                    .find(|pair| char::from(pair[0]) == other)
                    .map_or(other.into(), |pair| pair[1].into()),
            ),
        })
    }

    /// `\037`, which ECMA-262 has only without its Unicode flag.
    fn octal(&mut self, first: char) -> u32 {
        let mut code = first.to_digit(8).unwrap_or(0);
        for _ in 0..if code < 4 { 2 } else { 1 } {
            let Some(digit) = self.rest.chars().next().and_then(|own| own.to_digit(8)) else {
                break;
            };
            self.foreign("an octal escape");
            (code, self.rest) = (code * 8 + digit, &self.rest[1..]);
        }
        code
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        let (number, rest) = self
            .rest
            .split_at_checked(digits)
            .filter(|(number, _)| number.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        self.rest = rest;
        u32::from_str_radix(number, 16).ok()
    }

    fn braced_hex(&mut self) -> Result<u32, String> {
        let digits = self.until("}")?;
        u32::from_str_radix(&digits[1..], 16)
            .ok()
            .filter(|&code| code <= 0x10_ffff)
            .ok_or_else(|| format!("`{digits}}}` is no code point"))
    }

    /// Joins a surrogate pair.
    fn code_unit(&mut self) -> Option<u32> {
        let high = self.hex(4)?;
        let before = self.rest;
        if (0xd800..0xdc00).contains(&high)
            && self.eat(r"\u")
            && let Some(low @ 0xdc00..0xe000) = self.hex(4)
        {
            return Some(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00));
        }
        self.rest = before;
        Some(high)
    }

    fn property(&mut self) -> Result<String, String> {
        const JAVA: [&str; 12] = [
            "Alnum", "Alpha", "Blank", "Cntrl", "Digit", "Graph", "Lower", "Print", "Punct",
            "Space", "Upper", "XDigit",
        ];
        let name = self.until("}")?;
        if !name
            .chars()
            .all(|character| character.is_ascii_alphanumeric() || "_= -".contains(character))
        {
            return Err(format!("`{name}` is no Unicode property"));
        }
        Ok(match name.as_str() {
            java if JAVA.contains(&java) && self.foreign(r"a class such as `\p{Alnum}`") => {
                format!("[:{}:]", java.to_lowercase())
            }
            "all" | "All" if self.foreign(r"`\p{all}`") => r"\p{Any}".to_owned(),
            "LD" if self.foreign(r"`\p{LD}`") => r"\p{L}\p{Nd}".to_owned(),
            "InBasicLatin" | "IsBasicLatin" if self.foreign("a Unicode block") => {
                r"\x00-\x7f".to_owned()
            }
            "Cs" | "Surrogate" => NOTHING.to_owned(),
            name => format!(r"\p{{{name}}}"),
        })
    }

    fn class_atom(&mut self) -> Result<Atom, String> {
        let is_posix = |rest: &str| {
            rest.strip_prefix(':')
                .and_then(|rest| rest.split_once(":]"))
                .is_some_and(|(name, _)| name.bytes().all(|letter| letter.is_ascii_lowercase()))
        };
        match self.next().ok_or("`]` is missing")? {
            '\\' => self.escape(),
            '[' if is_posix(self.rest) && self.foreign("a class such as `[:alpha:]`") => {
                Ok(Atom::Class(format!("[{}]", self.until("]")?)))
            }
            character => Ok(Atom::Character(character.into())),
        }
    }

    fn class(&mut self) -> Result<(), String> {
        let negated = self.eat("^");
        let mut members = String::new();
        while !self.eat("]") {
            if self.rest.starts_with("&&[") && self.foreign("`&&` in a class") && self.eat("&&[") {
                let before = std::mem::take(&mut self.out.text);
                self.class()?;
                members += &format!("&&{}", std::mem::replace(&mut self.out.text, before));
                continue;
            }
            let first = self.class_atom()?;
            let is_range = matches!(first, Atom::Character(_))
                && !self.rest.starts_with("-]")
                && self.eat("-");
            members += &match (first, is_range.then(|| self.class_atom()).transpose()?) {
                (Atom::Class(class), _) => class,
                (Atom::Character(code), None) => range(code, code),
                (Atom::Character(code), Some(Atom::Class(class))) => {
                    format!(r"{}\-{class}", range(code, code))
                }
                (Atom::Character(low), Some(Atom::Character(high))) if low <= high => {
                    range(low, high)
                }
                _ => return Err("a range in a class runs backwards".to_owned()),
            };
        }
        match (members.is_empty(), negated) {
            (true, true) => self.push(r"[\x00-\x{10ffff}]"),
            (true, false) => self.push(NOTHING),
            (false, _) => self.push(&format!("[{}{members}]", if negated { "^" } else { "" })),
        }
        Ok(())
    }
}

/// Without the surrogates, which no string of valid UTF-8 has.
fn range(low: u32, high: u32) -> String {
    let is_surrogate = |code| (0xd800..0xe000).contains(&code);
    let (low, high) = (
        if is_surrogate(low) { 0xe000 } else { low },
        if is_surrogate(high) { 0xd7ff } else { high },
    );
    match low.cmp(&high) {
        std::cmp::Ordering::Less => format!("{}-{}", literal(low), literal(high)),
        std::cmp::Ordering::Equal => literal(low),
        std::cmp::Ordering::Greater => String::new(),
    }
}

fn is_counts(text: &str) -> bool {
    let (min, max) = text.split_once(',').unwrap_or((text, ""));
    !min.is_empty() && min.bytes().chain(max.bytes()).all(|digit| digit.is_ascii_digit())
}

fn group_name(name: &str) -> String {
    format!("g{}", crate::spelling::fingerprint(name, 8))
}

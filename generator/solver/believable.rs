//! Values that look like data, by a property's name or its format. The domains and the addresses are
//! those that are set aside for examples.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

const WORDS: [&str; 12] = [
    "amber", "birch", "cedar", "delta", "ember", "fjord", "grove", "harbor", "island", "juniper",
    "kelp", "lagoon",
];

fn word(random: &mut Rng) -> &'static str {
    WORDS[random.usize(..WORDS.len())]
}

pub(super) fn number(key: &str, random: &mut Rng) -> i128 {
    let key = key.to_lowercase();
    match () {
        () if key.contains("year") => random.i128(1990..2030),
        () if key.ends_with("_at") || key.contains("timestamp") || key == "created" => {
            random.i128(1_600_000_000..1_800_000_000)
        }
        () if key.ends_with("id") => random.i128(1..1000),
        () => random.i128(1..50),
    }
}

/// The format that a name suggests.
fn format_of(key: &str) -> &'static str {
    const SIGNS: [(&str, &str); 14] = [
        ("mail", "email"),
        ("url", "uri"),
        ("uri", "uri"),
        ("link", "uri"),
        ("uuid", "uuid"),
        ("_at", "date-time"),
        ("date", "date"),
        ("phone", "phone"),
        ("host", "hostname"),
        ("country", "country"),
        ("currency", "currency"),
        ("name", "title"),
        ("title", "title"),
        ("description", "sentence"),
    ];
    let key = key.to_lowercase();
    SIGNS.iter().find(|(sign, _)| key.ends_with(sign)).map_or("", |(_, format)| format)
}

pub(super) fn text(key: &str, format: Option<&str>, random: &mut Rng) -> String {
    let (first, second) = (word(random), word(random));
    let date =
        format!("{}-{:02}-{:02}", random.u32(2020..2030), random.u8(1..=12), random.u8(1..=28));
    let time = format!("{:02}:{:02}:00Z", random.u8(..24), random.u8(..60));
    let capital = first[..1].to_uppercase() + &first[1..];
    match format.unwrap_or_else(|| format_of(key)) {
        "date" => date,
        "time" => time,
        "date-time" => format!("{date}T{time}"),
        "duration" => format!("PT{}M", random.u8(1..60)),
        "email" | "idn-email" => format!("{first}@example.com"),
        "hostname" | "idn-hostname" => format!("{first}.example.com"),
        "ipv4" | "ip" => format!("192.0.2.{}", random.u8(1..255)),
        "ipv6" => format!("2001:db8::{:x}", random.u16(1..)),
        "uri" | "iri" | "url" | "uri-reference" | "iri-reference" | "uri-template" => {
            format!("https://example.com/{first}")
        }
        "uuid" => {
            let (a, b, c, d, e) = (
                random.u32(..),
                random.u16(..),
                random.u16(..0x1000),
                random.u16(0x8000..0xc000),
                random.u64(..1 << 48),
            );
            format!("{a:08x}-{b:04x}-4{c:03x}-{d:04x}-{e:012x}")
        }
        "json-pointer" => format!("/{first}"),
        "relative-json-pointer" => format!("1/{first}"),
        "byte" => "c2FtcGxl".to_owned(),
        "decimal" => format!("{}.{:02}", random.u8(1..100), random.u8(..100)),
        "int8" | "int16" | "int32" | "int64" | "uint" | "uint8" | "uint16" | "uint32"
        | "uint64" => random.u8(1..100).to_string(),
        "phone" => format!("+1 555 01{:02}", random.u8(..100)),
        "country" => ["DE", "FR", "JP", "US"][random.usize(..4)].to_owned(),
        "currency" => ["EUR", "JPY", "USD"][random.usize(..3)].to_owned(),
        "title" => format!("{capital} {second}"),
        "sentence" => format!("{capital} by the {second}."),
        _ => first.to_owned(),
    }
}

/// Appends text that a pattern may well match. It takes letters and digits where it can.
pub(super) fn matching(pattern: &Hir, random: &mut Rng, text: &mut String) {
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => {}
        HirKind::Literal(literal) => *text += &String::from_utf8_lossy(&literal.0),
        HirKind::Class(Class::Unicode(class)) => {
            let has =
                |own: &char| class.iter().any(|range| (range.start()..=range.end()).contains(own));
            let is_any = random.u8(..8) == 0;
            let nice: Vec<char> =
                (' '..='~').filter(|own| is_any || own.is_alphanumeric()).filter(has).collect();
            text.extend(
                random
                    .choice(nice)
                    .or(('!'..='~').find(has))
                    .or(class.iter().next().map(|own| own.start())),
            );
        }
        HirKind::Repetition(own) => {
            let most =
                own.max.unwrap_or(u32::MAX).min(own.min.saturating_add(
                    if own.sub.properties().maximum_len() > Some(4) { 2 } else { 8 },
                ));
            for _ in 0..random.u32(own.min..=most) {
                if text.len() > 10_000 {
                    return;
                }
                matching(&own.sub, random, text);
            }
        }
        HirKind::Capture(own) => matching(&own.sub, random, text),
        HirKind::Concat(parts) => parts.iter().for_each(|own| matching(own, random, text)),
        HirKind::Alternation(all) => matching(&all[random.usize(..all.len())], random, text),
    }
}

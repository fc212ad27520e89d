//! Mixed lists, ordered lists and inheritance.

#[path = "../../generated/recipes/lists.rs"]
mod api;

use api::{
    AlbumHooks, AlbumSerializer, ContentSerializer, Verb, VerbSerializer, VerbView, WordHooks,
};

use crate::{faults, valid};

#[derive(Debug, Clone, PartialEq)]
pub enum Content {
    Video(Video),
    Text(Box<Text>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Video {
    seconds: i64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Text {
    body: String,
}

pub struct Album {
    tracks: Vec<Track>,
}

pub struct Track {
    title: &'static str,
    rating: f32,
}

pub struct Word {
    spelling: &'static str,
    past: &'static str,
}

impl Word {
    fn infinitive(&self) -> String {
        format!("to {}", self.spelling)
    }
}

struct Request;

impl AlbumHooks for Request {
    fn is_released(&self, _: &Album, track: &Track) -> bool {
        track.title != "demo"
    }
}

impl WordHooks for Request {
    fn is_polite(&self, word: &Word) -> bool {
        word.spelling != "curse"
    }

    fn length(&self, word: &Word) -> i64 {
        word.spelling.len() as i64
    }
}

const FEED: &str = r#"[{"kind":"video","seconds":9},{"kind":"text","body":"b"}]"#;

fn feed() -> Vec<Content> {
    vec![Content::Video(Video { seconds: 9 }), Content::Text(Text { body: "b".into() }.into())]
}

#[test]
fn r18_mixed_lists() {
    let serializer = ContentSerializer::new();
    assert_eq!(serializer.to_string(feed()).unwrap(), FEED);
    let read = valid(serializer.read_many(FEED.as_bytes()));
    assert_eq!(read.into_iter().map(|content| content.create(())).collect::<Vec<_>>(), feed());
}

#[test]
fn r18_faults_and_selections_reach_into_the_variants() {
    let serializer = ContentSerializer::new();
    assert_eq!(faults(serializer.read_create(br#"{"kind":"video"}"#)), ["/seconds required"]);
    assert_eq!(faults(serializer.read_create(br#"{"kind":"song"}"#)), ["/kind invalid_choice"]);
    let selection = ContentSerializer::select("fields=kind,body").unwrap();
    assert_eq!(
        serializer.selection(&selection).to_string(feed()).unwrap(),
        r#"[{"kind":"video"},{"kind":"text","body":"b"}]"#
    );
}

#[test]
fn r19_nested_lists_filtered_and_ordered() {
    let tracks = [("b", 1.0), ("demo", 9.0), ("c", 2.5), ("a", 1.0)]
        .map(|(title, rating)| Track { title, rating });
    let json = AlbumSerializer::new(&Request).to_string(Album { tracks: tracks.into() }).unwrap();
    assert_eq!(
        json,
        r#"{"tracks":[{"title":"c","rating":2.5},{"title":"a","rating":1.0},{"title":"b","rating":1.0}]}"#
    );
}

#[test]
fn r20_a_child_overrides_one_setting_and_keeps_the_rest() {
    let json = VerbSerializer::new(&Request).to_string(Word { spelling: "go", past: "went" });
    assert_eq!(json.unwrap(), r#"{"text":"to go","length":2,"past":"went"}"#);
}

#[test]
fn r20_it_keeps_the_guard_and_the_views() {
    let words = [Word { spelling: "go", past: "went" }, Word { spelling: "curse", past: "cursed" }];
    assert_eq!(
        VerbSerializer::new(&Request).view(VerbView::Bare).to_string(words).unwrap(),
        r#"[{"text":"to go"},{}]"#
    );
}

#[test]
fn r20_a_word_converts_to_a_verb() {
    let word = specwire_runtime::from_str(r#"{"text":"go","length":2}"#).unwrap();
    let verb = Verb::from_word(word, "went".into());
    assert_eq!(
        specwire_runtime::to_string(&verb).unwrap(),
        r#"{"text":"go","length":2,"past":"went"}"#
    );
}

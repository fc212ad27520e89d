//! Races generated code against its peers. Each row has our time, and how many times as fast as
//! each peer that is. Arguments choose the groups to run.

mod books;
mod documents;
mod forms;
mod memory;
mod order;
mod race;
mod scaling;
mod unions;
#[cfg(feature = "webhooks")]
mod webhooks;

/// Mounts our code for a schema, and the peers' types for it.
macro_rules! mount {
    ($ours:ident $(, $theirs:ident)?) => {
        #[allow(clippy::module_inception)]
        pub mod $ours {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($ours), ".rs"));
        }
        $(#[allow(dead_code)]
        mod $theirs {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($ours), ".serde.rs"));
        })?
    };
}
use mount;

fn corpus_file(path: &str) -> Vec<u8> {
    std::fs::read(std::path::Path::new(env!("SPECWIRE_CORPUS")).join(path))
        .expect("a file of the test data")
}

const GROUPS: &[(&str, fn())] = &[
    ("decode", documents::decoding),
    ("shuffled", documents::shuffled),
    ("encode", documents::encoding),
    ("order", order::run),
    ("unions", unions::run),
    #[cfg(feature = "webhooks")]
    ("webhooks", webhooks::run),
    ("books", books::run),
    ("forms", forms::run),
    ("scaling", scaling::payloads),
    ("streams", scaling::streams),
];

fn main() {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    for (_, run) in GROUPS
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|chosen| chosen == name))
    {
        run();
    }
}

//! Races generated code against its peers. Each row has our time, and how many times as fast as
//! each peer that is. Arguments choose the groups to run.
#![allow(dead_code, reason = "each set of features leaves some helpers unused")]

#[cfg(feature = "large")]
mod books;
#[cfg(feature = "large")]
mod documents;
#[cfg(feature = "service")]
mod forms;
mod memory;
mod order;
mod peer;
mod race;
#[cfg(feature = "real")]
mod real;
mod reordered;
#[cfg(feature = "router")]
mod router;
mod scaling;
#[cfg(feature = "serializer")]
mod serializer;
#[cfg(feature = "service")]
mod service;
#[cfg(feature = "large")]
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
    #[cfg(feature = "large")]
    ("decode", documents::decoding),
    #[cfg(feature = "large")]
    ("reordered", documents::reordered),
    #[cfg(feature = "large")]
    ("compact", documents::compact_strings),
    #[cfg(feature = "large")]
    ("encode", documents::encoding),
    #[cfg(feature = "large")]
    ("unions", unions::run),
    #[cfg(feature = "large")]
    ("books", books::run),
    ("order", order::run),
    #[cfg(feature = "serializer")]
    ("serializer", serializer::run),
    #[cfg(feature = "service")]
    ("service", service::run),
    #[cfg(feature = "router")]
    ("router", router::run),
    #[cfg(feature = "service")]
    ("forms", forms::run),
    #[cfg(feature = "real")]
    ("real", real::run),
    #[cfg(feature = "webhooks")]
    ("webhooks", webhooks::run),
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

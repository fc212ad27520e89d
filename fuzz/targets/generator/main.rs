//! The generator: any spec gives code or diagnostics, and soon.
//!
//! Text exercises the loader. Other bytes steer the growth of a well-formed spec, which gets
//! further. With `SPECWIRE_FUZZ_KEEP=DIR`, each spec that gives code is kept there, so that
//! `cargo xtask conformance` can compile the code.
#![no_main]

mod grow;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

use specwire::{Config, Error, UnknownFields};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (options, spec) = match bytes {
        [options @ 0x80..=0xff, choices @ ..] => {
            (*options, grow::spec(choices).to_string().into_bytes())
        }
        text => (0, text.to_vec()),
    };
    let directory = tempfile::tempdir().unwrap();
    let input = directory.path().join("api.yaml");
    std::fs::write(&input, &spec).unwrap();
    let is_on = |bit: u8| options >> bit & 1 == 1;
    let mut config = Config::new(input)
        .output(directory.path().join("api.rs"))
        .operations(true)
        .split(is_on(0))
        .open_enums(is_on(1))
        .unknown_fields(if is_on(2) { UnknownFields::Keep } else { UnknownFields::Ignore });
    if is_on(3) {
        config = config.export(directory.path().join("api.json"));
    }
    match config.check() {
        Ok(report) => {
            report.warnings().for_each(|warning| _ = warning.to_string());
            if let Some(kept) = std::env::var_os("SPECWIRE_FUZZ_KEEP") {
                let name = BuildHasherDefault::<DefaultHasher>::new().hash_one(&spec);
                std::fs::write(Path::new(&kept).join(format!("{name:x}.yaml")), spec).unwrap();
            }
        }
        Err(error @ Error::Invalid(_)) => {
            assert!(!error.to_string().contains("bug in specwire"), "{error}")
        }
        Err(error) => panic!("{error}"),
    }
});

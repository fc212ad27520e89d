//! Byte scans, 16 at a time. None reads past the end of its slice.

mod member;
mod plain;
#[cfg(target_feature = "sse2")]
mod sse2;
mod vector;

pub(crate) use member::{Member, container_end, find_member};
pub(crate) use plain::{is_special, special_bytes};
pub(crate) use vector::{has_prefix, positions, space_end, text_end};

/// How many bytes [`has_prefix`] and [`positions`] look at.
pub(crate) const WINDOW: usize = 32;

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn bytes(length: impl Into<prop::collection::SizeRange>) -> impl Strategy<Value = Vec<u8>> {
        let telling = prop::sample::select(b" \t\r\n\"\\\x00\x1f\x7f\x80\xa2\xdc\xff!".to_vec());
        let run = (prop_oneof![telling, any::<u8>()], 1..20_usize);
        (prop::collection::vec(run, 100), prop::collection::vec(Just(()), length)).prop_map(
            |(runs, size)| {
                let all =
                    runs.into_iter().flat_map(|(byte, count)| std::iter::repeat_n(byte, count));
                all.take(size.len()).collect()
            },
        )
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_scans_agree_with_a_simple_loop(bytes in bytes(0..100)) {
            for from in 0..=bytes.len() {
                let first = |found: fn(u8) -> bool| {
                    (from..bytes.len()).find(|&at| found(bytes[at])).unwrap_or(bytes.len())
                };
                let text = first(|byte| byte == b'"' || byte == b'\\' || byte < 0x20);
                prop_assert_eq!((text_end(&bytes, from), plain::text_end(&bytes, from)), (text, text));
                let space = first(|byte| !b" \t\r\n".contains(&byte));
                prop_assert_eq!((space_end(&bytes, from), plain::space_end(&bytes, from)), (space, space));
            }
        }

        #[test]
        fn positions_have_a_bit_for_each_equal_byte(bytes in bytes(WINDOW), at in 0..WINDOW) {
            let window: [u8; WINDOW] = bytes.try_into().unwrap();
            let expected = window.iter().rev().fold(0, |bits, &own| bits << 1 | u32::from(own == window[at]));
            prop_assert_eq!(positions(&window, window[at]), expected);
        }

        #[test]
        fn prefixes_are_compared_up_to_their_length(bytes in bytes(WINDOW), flip in 0..WINDOW) {
            let window: [u8; WINDOW] = bytes.try_into().unwrap();
            let mut other = window;
            other[flip] ^= 1;
            for length in 1..=WINDOW {
                let mask = u32::MAX >> (WINDOW - length);
                prop_assert_eq!(has_prefix(&window, &other, mask), length <= flip);
            }
        }
    }
}

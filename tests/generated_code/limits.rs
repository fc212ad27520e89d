//! Hostile documents. Those that would take exponential or quadratic time show it by not ending.

use specwire_runtime::{Code, Limits, Value, from_slice, from_str, to_vec};

use crate::composition::api::{Nest, NotNest};
use crate::keywords::api::{Counts, Explosive, Extremes, Lottery, Order, Price, Set, Tree};
use crate::verdicts::{errors, faults, refused};

fn nest(depth: usize, innermost: &str) -> String {
    format!("{}{innermost}{}", r#"{"inner":"#.repeat(depth), r#","c":1}"#.repeat(depth))
}

#[test]
fn unions_that_share_a_recursive_property_end_whether_valid_or_not() {
    assert!(from_str::<Nest>(&nest(60, r#"{"b":1}"#)).is_ok());
    let expected = format!("{}/b invalid", "/inner".repeat(60));
    refused::<Nest>(&nest(60, r#"{"b":"x"}"#), &[&expected]);
}

#[test]
fn so_do_checks_of_such_unions() {
    refused::<NotNest>(&nest(60, r#"{"b":1}"#), &["invalid"]);
    assert!(from_str::<NotNest>(&nest(60, r#"{"b":"x"}"#)).is_ok());
}

#[test]
fn many_items_and_many_keys_are_no_trouble() {
    let numbers = || (0..100_000).map(|number| number.to_string());
    refused::<Set>(
        &format!("[{},7]", numbers().collect::<Vec<_>>().join(",")),
        &["/100000 unique"],
    );
    let members: Vec<String> = numbers().map(|number| format!(r#""{number}":1"#)).collect();
    assert_eq!(from_str::<Counts>(&format!("{{{}}}", members.join(","))).unwrap().len(), 100_000);
}

#[test]
fn huge_numbers_are_judged_exactly() {
    let digits = "7".repeat(1_000_000);
    refused::<Extremes>(&format!(r#"{{"wide":{digits}}}"#), &["/wide max_value"]);
    refused::<Extremes>(&format!(r#"{{"wide":1e-{digits}}}"#), &["/wide invalid"]);
    refused::<Price>(&format!("0.{digits}"), &["invalid"]);
    assert_eq!(from_str::<Extremes>(&format!(r#"{{"wide":0e{digits}}}"#)).unwrap().wide, Some(0));
}

#[test]
fn each_limit_is_named_when_it_is_passed() {
    let deep = r#"{"left":"#.repeat(100_000);
    assert!(errors::<Tree>(&deep)[0].message().contains("max_depth is 128"));
    let past_the_stack =
        Limits::new().max_depth(usize::MAX).decode::<Tree>(deep.as_bytes()).unwrap_err();
    assert!(past_the_stack[0].message().contains("max_stack_bytes"));
    let too_large = Limits::new().max_bytes(1).decode::<Tree>(b"{}").unwrap_err();
    assert_eq!((too_large[0].code(), too_large.status()), (Code::TooLarge, 413));
    let explosive = errors::<Explosive>(&format!(r#""{}bx c""#, "a".repeat(60)));
    assert!(explosive[0].message().contains("max_regex_steps"), "{explosive}");
}

#[test]
fn the_stack_guard_holds_on_a_thread_of_one_mebibyte() {
    let decode = || {
        let deep = r#"{"left":"#.repeat(100_000);
        let limits = Limits::new().max_depth(usize::MAX);
        [
            limits.decode::<Tree>(deep.as_bytes()).err(),
            limits.decode::<Value>(deep.as_bytes()).err(),
        ]
    };
    let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(decode).unwrap();
    for errors in thread.join().unwrap() {
        assert!(errors.unwrap()[0].message().contains("max_stack_bytes"));
    }
}

#[test]
fn faults_are_collected_up_to_the_cap() {
    let errors = errors::<Lottery>(&format!("[{}10]", "null,".repeat(500)));
    assert_eq!((errors.len(), errors.is_truncated()), (100, true));
}

#[test]
fn a_key_cannot_be_given_twice_to_a_field_a_map_or_a_check() {
    refused::<Tree>(r#"{"left":{},"l\u0065ft":{}}"#, &["/left duplicate_key"]);
    refused::<Counts>(r#"{"a":1,"a":1}"#, &["/a duplicate_key"]);
    refused::<NotNest>(r#"{"a":1,"a":"x"}"#, &["/a duplicate_key"]);
    assert_eq!(from_str::<Value>(r#"{"a":1,"a":2}"#).unwrap()["a"], 2);
}

#[test]
fn text_must_be_unicode_and_may_start_with_a_byte_order_mark() {
    assert_eq!(faults(&from_slice::<Order>(b"{\"x\":\"\xff\"}").unwrap_err()), ["parse_error"]);
    refused::<Tree>(r#"{"unknown":"\ud800"}"#, &["parse_error"]);
    assert_eq!(from_slice(b"\xef\xbb\xbf{}"), Ok(Tree::default()));
    assert_eq!(specwire_runtime::from_str("\u{feff}{}"), Ok(Tree::default()));
    assert!(from_slice::<Tree>("\u{feff}\u{feff}{}".as_bytes()).is_err());
}

#[test]
fn writing_a_value_that_is_too_deep_is_an_error() {
    let mut tree = (0..100_000)
        .fold(Tree::default(), |inner, _| Tree { left: Some(inner.into()), rest: None });
    assert!(to_vec(&tree).unwrap_err().to_string().ends_with("nested too deeply"));
    while let Some(inner) = tree.left.take() {
        tree = *inner;
    }
}

//! What rustc says when the application does not fit its spec. `TRYBUILD=overwrite` pins it anew.

#[test]
fn each_mistake_is_a_compile_error_that_leads_to_its_cause() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/compile_errors/programs/*.rs");
    // One service, against edits of its spec.
    cases.compile_fail("tests/compile_errors/drift/edited/*.rs");
    cases.pass("tests/compile_errors/drift/path_moved.rs");
}

//! What rustc says when the application does not fit its spec. `TRYBUILD=overwrite` pins it anew.

#[test]
fn each_mistake_is_a_compile_error_that_leads_to_its_cause() {
    trybuild::TestCases::new().compile_fail("tests/compile_errors/programs/*.rs");
}

//! Overlays.

use crate::workspace::{Workspace, assert_has, code_of, openapi};

const SPEC: &str = "A: {type: object, required: [a], properties: {a: {type: string}, b: {type: text}}}\nB: {type: string, enum: [x, y, z]}";

fn overlaid(version: &str, actions: &str) -> Workspace {
    let workspace = Workspace::with("api.yaml", openapi("3.1.0", SPEC));
    let repair = "  - {target: $.components.schemas.A.properties.b.type, update: integer}";
    workspace.write("o.yaml", format!("\u{feff}overlay: {version}\r\ninfo: {{title: t, version: '1'}}\r\nactions:\r\n{repair}\r\n{actions}"));
    workspace
}

#[test]
fn actions_update_and_remove_in_order() {
    let actions = "  - {target: $.components.schemas.A, update: {required: [b], x-serializer: {name: Apple}}}\n  - {target: \"$..enum[?@ != 'y']\", remove: true}\n  - {target: $..enum, update: w}";
    let expected = "A: {type: object, required: [a, b], x-serializer: {name: Apple}, properties: {a: {type: string}, b: {type: integer}}}\nB: {type: string, enum: [y, w]}";
    assert_eq!(
        overlaid("1.0.0", actions).generate("--overlay o.yaml").0,
        code_of(openapi("3.1.0", expected))
    );
}

#[test]
fn since_1_1_a_node_can_be_copied_and_lists_are_joined() {
    let actions = "  - {target: $..enum, update: [v, w]}\n  - {target: $.components.schemas.A.properties.a, copy: $.components.schemas.B}";
    assert_has(
        &overlaid("1.1.0", actions).generate("--overlay o.yaml").0,
        &["pub a: AA,", "X,\n        Y,\n        Z,\n        V,\n        W,"],
    );
}

#[test]
fn a_target_that_matches_nothing_is_a_warning() {
    let (_, warnings) =
        overlaid("1.0.0", "  - {target: $.nothing, remove: true}").generate("--overlay o.yaml");
    assert_has(&warnings, &["warning: this target matches nothing", "o.yaml:5:14"]);
}

#[test]
fn a_fault_that_an_overlay_brings_is_shown_in_the_overlay() {
    let actions = "  - {target: $.components.schemas.B, update: {x-serializer: {opne: true}}}\n  - {target: '$.a[', remove: true}";
    let run = overlaid("1.0.0", actions).run("generate api.yaml -o api.rs --overlay o.yaml");
    assert_has(
        &run.stderr,
        &["o.yaml:5:62", "did you mean `open`?", "invalid JSONPath", "o.yaml:6:14"],
    );
}

#[test]
fn settings_and_repairs_can_live_beside_a_spec() {
    let theirs = "Pet: {type: object, properties: {tag: {type: string}, legacy: {type: text}}}";
    let workspace = Workspace::with("api.yaml", openapi("3.0.3", theirs));
    workspace.write("o.yaml", include_str!("overlay.yaml"));
    let (code, _) = workspace.generate("--overlay o.yaml --deny-warnings");
    assert_has(&code, &["pub struct PetSerializer", "pub tag: rt::Maybe<String>"]);
}

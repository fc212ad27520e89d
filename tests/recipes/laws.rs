//! Settings that meet give the results that `docs/laws.md` promises. `cargo xtask conformance laws`
//! tries each setting at each position; these tests pin the values in one service of edition 2.

#[path = "../../generated/tests/laws.rs"]
mod api;

use std::collections::BTreeMap;

use api::*;
use serde_json::{Value, json};
use specwire_runtime::{Code, DateTime, HookError, Limits, from_str};

use crate::{faults, valid};

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    id: i64,
    email: String,
    is_admin: bool,
    salary: Option<i64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Team {
    name: String,
    motto: String,
    members: Vec<Member>,
    notes: Vec<Note>,
    desks: BTreeMap<String, Desk>,
    roles: BTreeMap<String, Member>,
    meets_at: Option<DateTime>,
    founder: i64,
    editor: i64,
}

struct Caller {
    id: i64,
    is_staff: bool,
}

const GUEST: Caller = Caller { id: 1, is_staff: false };
const STAFF: Caller = Caller { id: 2, is_staff: true };
const NEW_ID: i64 = 99;

impl MemberHooks for Caller {
    fn is_staff(&self, _: &Member) -> bool {
        self.is_staff
    }
}

impl MemberInputHooks for Caller {
    fn may_pay(&self, _: Option<&Member>) -> bool {
        self.is_staff
    }
}

impl DeskHooks for Caller {
    fn knows_code(&self, _: &Desk) -> bool {
        self.is_staff
    }
}

impl DeskInputHooks for Caller {
    fn may_set_code(&self, _: Option<&Desk>) -> bool {
        self.is_staff
    }
}

impl TeamHooks for Caller {
    fn may_read(&self, _: &Team, note: &Note) -> bool {
        self.is_staff || note.is_private != Some(true)
    }
}

impl TeamInputHooks for Caller {
    async fn taken_meets_at(&self, _: &[DateTime]) -> Result<Vec<DateTime>, HookError> {
        Ok(vec![from_str(r#""2030-01-01T09:00:00Z""#)?])
    }

    fn founder(&self, _: &TeamChanges) -> i64 {
        self.id
    }

    fn editor(&self, _: &TeamChanges) -> i64 {
        self.id
    }

    fn new_roles(&self, _: &MemberChanges) -> MemberServerFields {
        MemberServerFields { id: NEW_ID }
    }

    fn new_members(&self, _: &MemberChanges) -> MemberServerFields {
        MemberServerFields { id: NEW_ID }
    }
}

/// It was stored before e-mail addresses were cleaned.
fn team() -> Team {
    let ann = Member { id: 1, email: "Ann@x.org".into(), is_admin: true, salary: Some(900) };
    Team {
        name: "Tides".into(),
        motto: "Ebb".into(),
        roles: [("chair".into(), ann.clone()), ("scribe".into(), ann.clone())].into(),
        members: vec![ann],
        notes: from_str(r#"[{"text":"private","isPrivate":true},{"text":"public"}]"#).unwrap(),
        desks: [
            ("a".into(), from_str(r#"{"room":"r","floor":1,"code":"1234"}"#).unwrap()),
            ("b".into(), from_str(r#"{"floor":2}"#).unwrap()),
        ]
        .into(),
        meets_at: Some(from_str(r#""2030-01-01T09:00:00Z""#).unwrap()),
        founder: 7,
        editor: GUEST.id,
    }
}

fn patched(caller: &Caller, patch: Value) -> Team {
    let mut team = team();
    valid(TeamSerializer::new(caller).read_update(&team, patch.to_string().as_bytes()))
        .apply(&mut team);
    team
}

fn refusal(caller: &Caller, patch: Value) -> Vec<String> {
    faults(TeamSerializer::new(caller).read_update(&team(), patch.to_string().as_bytes()))
}

#[test]
fn what_a_caller_gets_it_can_send_back() {
    for caller in [&GUEST, &STAFF] {
        let (serializer, mut after) = (TeamSerializer::new(caller), team());
        let shown = serializer.to_vec(&after).unwrap();
        valid(serializer.read_update(&after, &shown)).apply(&mut after);
        assert_eq!(after, team());
        valid(serializer.read_replace(&after, &shown)).apply(&mut after);
        assert_eq!(after, Team { editor: caller.id, ..team() });
    }
}

#[test]
fn a_guard_holds_in_a_list_and_in_a_map() {
    let shown = TeamSerializer::new(&GUEST).to_string(team()).unwrap();
    assert!(
        !shown.contains("900") && !shown.contains("1234") && !shown.contains("private"),
        "{shown}"
    );
    for guess in [900, 901] {
        let patch = json!({"members": [{"id": 1, "salary": guess}]});
        assert_eq!(refusal(&GUEST, patch), ["/members/0/salary permission_denied"]);
    }
}

#[test]
fn a_guarded_value_cannot_be_deleted_with_what_holds_it() {
    assert_eq!(refusal(&GUEST, json!({"desks": {"a": null}})), ["/desks permission_denied"]);
    assert_eq!(
        Vec::from_iter(patched(&GUEST, json!({"desks": {"b": null}})).desks.into_keys()),
        ["a"]
    );
    assert_eq!(
        Vec::from_iter(patched(&STAFF, json!({"desks": {"a": null}})).desks.into_keys()),
        ["b"]
    );
}

#[test]
fn items_that_a_filter_hides_stay() {
    assert_eq!(patched(&GUEST, json!({"notes": []})).notes, team().notes[..1]);
    assert_eq!(patched(&STAFF, json!({"notes": []})).notes, []);
}

#[test]
fn a_nested_writable_view_limits_new_objects_and_the_server_gives_their_keys() {
    let json = br#"{"name":"n","members":[{"email":" Bo@x.org","isAdmin":true}]}"#;
    let team = valid(TeamSerializer::new(&STAFF).view(TeamView::Open).read_create(json)).create(());
    let bo = Member { id: NEW_ID, email: "bo@x.org".into(), is_admin: false, salary: None };
    assert_eq!((team.members, &*team.motto, team.founder), (vec![bo], "Onward", STAFF.id));
}

#[test]
fn a_patch_changes_just_what_it_names() {
    let mut expected = team();
    expected.desks.get_mut("a").unwrap().floor = Some(3);
    expected.members[0].is_admin = false;
    let patch = json!({"desks": {"a": {"floor": 3}}, "members": [{"id": 1, "isAdmin": false}]});
    assert_eq!(patched(&GUEST, patch), expected);
}

#[test]
fn null_is_a_fault_for_a_field_that_cannot_be_empty() {
    assert_eq!(refusal(&STAFF, json!({"motto": null})), ["/motto null"]);
}

#[test]
fn a_keyword_about_the_whole_object_is_judged_on_the_result() {
    assert_eq!(
        refusal(&STAFF, json!({"desks": {"a": {"floor": null}}})),
        ["/desks/a/floor required"]
    );
    assert_eq!(
        refusal(&STAFF, json!({"desks": {"c": {"room": "r"}}})),
        ["/desks/c/floor required"]
    );
    assert_eq!(patched(&STAFF, json!({"desks": {"b": {"room": "r"}}})).desks["b"].floor, Some(2));
}

#[test]
fn an_instant_is_the_same_in_any_offset() {
    let json = br#"{"name":"n","members":[],"meetsAt":"2030-01-01T10:00:00+01:00"}"#;
    assert_eq!(faults(TeamSerializer::new(&STAFF).read_create(json)), ["/meetsAt unique"]);
    // A team does not clash with itself.
    let moved = patched(&STAFF, json!({"meetsAt": "2030-01-01T10:00:00+01:00"}));
    assert_eq!(moved.meets_at.unwrap().to_string(), "2030-01-01T10:00:00+01:00");
}

#[test]
fn the_server_gives_its_fields_to_whichever_variant_is_sent() {
    let serializer = BlockSerializer::new();
    let mut block =
        valid(serializer.read_create(br#"{"url":"u"}"#)).create(BlockServerFields { id: 4 });
    assert_eq!(serializer.to_string(&block).unwrap(), r#"{"id":4,"url":"u"}"#);
    valid(serializer.read_replace(&block, br#"{"text":"t"}"#)).apply(&mut block);
    assert_eq!(serializer.to_string(&block).unwrap(), r#"{"id":4,"text":"t"}"#);
}

pub struct Peer {
    id: i64,
}

impl Peer {
    fn peers(&self) -> &'static [Peer] {
        &[Peer { id: 1 }, Peer { id: 2 }, Peer { id: 3 }]
    }
}

#[test]
fn only_what_a_client_expands_is_limited() {
    let serializer = || PeerSerializer::new().limits(Limits::new().max_expanded_bytes(500));
    let selection = PeerSerializer::select("expand=peers.peers.peers").unwrap();
    let error = serializer().selection(&selection).to_vec(Peer { id: 1 }).unwrap_err();
    assert_eq!(error.client_fault().map(|fault| fault.code()), Some(Code::InvalidSelection));
    assert!(error.to_string().contains("max_expanded_bytes"), "{error}");
    assert!(serializer().depth(3).to_vec(Peer { id: 1 }).unwrap().len() > 500);
}

//! What a request leaves of a model. None of these models is `Clone`.

#[path = "../../generated/recipes/keeping.rs"]
mod api;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::num::{NonZeroI16, NonZeroU32};

use api::{
    BadgeSerializer, LoginSerializer, LoginServerFields, MemberSerializer, StockSerializer,
    TeamSerializer, TicketSerializer,
};
use specwire_runtime::{BulkOptions, Decimal, Fault, HookError, block_on, from_str};

use crate::{errors, faults, valid};

#[derive(Debug, PartialEq)]
pub struct Ticket {
    subject: String,
    tags: Vec<String>,
    priority: u8,
    queue: String,
    notes: String,
}

#[derive(Debug, PartialEq)]
pub struct Team {
    members: Vec<Member>,
    badges: Vec<Badge>,
    office: Option<Office>,
    desks: BTreeMap<String, Office>,
}

#[derive(Debug, PartialEq)]
pub struct Member {
    mail: String,
    password: Option<String>,
}

#[derive(Debug, PartialEq)]
pub struct Badge {
    code: Shouted,
    note: Option<String>,
}

/// Text that is always in upper case.
#[derive(Debug, PartialEq)]
pub struct Shouted(String);

impl From<String> for Shouted {
    fn from(text: String) -> Self {
        Self(text.to_uppercase())
    }
}

impl std::ops::Deref for Shouted {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

#[derive(Debug, PartialEq)]
pub struct Office {
    room: String,
    code: Option<String>,
}

#[derive(Default)]
struct Caller {
    is_staff: bool,
    validated: Cell<usize>,
}

impl api::TicketInputHooks for Caller {
    fn is_staff(&self, _: Option<&Ticket>) -> bool {
        self.is_staff
    }
}

impl api::BadgeInputHooks for Caller {
    fn counted(&self, note: String, _: Option<&Badge>) -> Result<String, Fault> {
        self.validated.set(self.validated.get() + 1);
        Ok(note)
    }
}

#[test]
fn r51_a_property_is_in_every_reply_and_optional_on_post() {
    let guest = Caller::default();
    let serializer = TicketSerializer::new(&guest);
    let ticket = valid(serializer.read_create(br#"{"subject":"s"}"#)).create(());
    assert_eq!(
        serializer.to_string(&ticket).unwrap(),
        r#"{"subject":"s","tags":["new"],"priority":3,"queue":"inbox","notes":"None"}"#
    );
    assert_eq!(faults(serializer.read_replace(&ticket, br#"{"subject":"s"}"#)), ["/tags required"]);
}

#[test]
fn r51_whoever_may_send_a_required_property_still_must() {
    let staff = Caller { is_staff: true, ..Caller::default() };
    let refused = TicketSerializer::new(&staff).read_create(br#"{"subject":"s"}"#);
    assert_eq!(faults(refused), ["/priority required"]);
}

fn member(mail: &str, password: &str) -> Member {
    Member { mail: mail.into(), password: Some(password.into()) }
}

fn office(room: &str, code: &str) -> Office {
    Office { room: room.into(), code: Some(code.into()) }
}

fn team() -> Team {
    Team {
        members: vec![member("Ann@x", "a"), member("bo@x", "b")],
        badges: vec![Badge { code: Shouted("GOLD".into()), note: Some("first".into()) }],
        office: Some(office("1", "one")),
        desks: [("left".into(), office("2", "two"))].into(),
    }
}

#[test]
fn a_reply_that_is_sent_back_changes_nothing_even_if_a_stored_key_is_untidy() {
    let (caller, mut stored) = (Caller::default(), team());
    let serializer = TeamSerializer::new(&caller);
    let reply = serializer.to_vec(&stored).unwrap();
    valid(serializer.read_replace(&stored, &reply)).apply(&mut stored);
    assert_eq!(stored, team());
}

#[test]
fn nested_models_are_changed_where_they_are() {
    let (caller, mut stored) = (Caller::default(), team());
    let patch = br#"{"members":[{"mail":"BO@x"},{"mail":"cy@x","password":"c"},{"mail":" ann@x"}],
        "office":{"room":"3"},"desks":{"left":{"room":"4"}}}"#;
    valid(TeamSerializer::new(&caller).read_update(&stored, patch)).apply(&mut stored);
    let expected = Team {
        members: vec![member("bo@x", "b"), member("cy@x", "c"), member("Ann@x", "a")],
        office: Some(office("3", "one")),
        desks: [("left".into(), office("4", "two"))].into(),
        ..team()
    };
    assert_eq!(stored, expected);
}

#[test]
fn keys_are_listed_as_they_are_matched() {
    assert_eq!(MemberSerializer::keys(br#"[{"mail":" ANN@x"},{"mail":"ann@x"}]"#), ["ann@x"]);
    assert_eq!(BadgeSerializer::keys(br#"[{"code":"gold"},{"code":"Gold"},{}]"#), ["GOLD"]);
    let (caller, json) = (Caller::default(), br#"[{"code":"gold"}]"#);
    let bulk = BadgeSerializer::new(&caller).read_bulk(&team().badges, json, BulkOptions::new());
    assert_eq!(valid(bulk).updates.len(), 1);
}

#[test]
fn two_spellings_of_one_key_are_refused_in_lists_of_any_length() {
    let caller = Caller::default();
    for count in [1, 15, 16, 17, 40] {
        let codes = (0..count).map(|number| format!("b{number}")).chain(["B0".into()]);
        let list = Vec::from_iter(codes.map(|code| format!(r#"{{"code":"{code}"}}"#))).join(",");
        let many = BadgeSerializer::new(&caller).read_many(format!("[{list}]").as_bytes());
        assert_eq!(faults(many), [format!("/{count}/code unique")]);
        let nested = format!(r#"{{"members":[],"badges":[{list}]}}"#);
        let created = TeamSerializer::new(&caller).read_create(nested.as_bytes());
        assert_eq!(faults(created), [format!("/badges/{count}/code unique")]);
    }
}

#[test]
fn a_list_past_its_limit_has_the_faults_of_the_plain_decoder() {
    let json = format!(r#"{{"members":[{}{{"mail":7}}]}}"#, r#"{"mail":"a"},"#.repeat(25));
    let refused = TeamSerializer::new(&Caller::default()).read_create(json.as_bytes());
    assert_eq!(errors(refused), specwire_runtime::from_str::<api::TeamInput>(&json).unwrap_err());
}

#[test]
fn no_hook_runs_twice_for_a_request_with_a_fault() {
    let caller = Caller::default();
    let json = br#"{"members":[7],"badges":[{"code":"a","note":"n"},{"note":"m"}]}"#;
    let refused = TeamSerializer::new(&caller).read_create(json);
    assert_eq!(faults(refused), ["/members/0 invalid", "/badges/1/code required"]);
    assert_eq!(caller.validated.get(), 2);
}

#[test]
fn a_long_list_of_empty_objects_is_refused_with_its_first_faults() {
    let json = format!("[{}{{}}]", "{},".repeat(100_000));
    let errors = errors(MemberSerializer::new().read_many(json.as_bytes()));
    assert!(errors.is_truncated() && errors.len() == 100);
    assert!(errors.iter().any(|fault| fault.pointer() == "/0/mail"));
}

pub struct Login {
    id: i64,
    name: Option<String>,
    password: String,
}

impl Login {
    fn new(id: i64) -> Self {
        Self { id, name: None, password: String::new() }
    }

    fn password(&self) -> &str {
        &self.password
    }

    fn set_password(&mut self, password: String) {
        self.password = format!("{} bytes, salted with {}", password.len(), self.id);
    }
}

#[derive(Default)]
pub struct LoginColumns {
    name: Option<Option<String>>,
    password: Option<String>,
}

#[test]
fn a_changeset_holds_what_the_setter_has_made() {
    let creation = || valid(LoginSerializer::new().read_create(br#"{"password":"secret"}"#));
    let insert: LoginColumns = creation().into_changeset();
    assert_eq!((insert.name, insert.password.unwrap()), (None, "6 bytes, salted with 0".into()));

    let (login, insert): (_, LoginColumns) =
        creation().create_with_changeset(LoginServerFields { id: 7 });
    assert_eq!(insert.password.as_deref(), Some("6 bytes, salted with 7"));
    assert_eq!(insert.password, Some(login.password));
}

#[test]
fn a_patch_needs_the_model_just_if_it_has_a_value_for_a_setter() {
    assert!(valid(LoginSerializer::new().read_patch(br#"{"password":"secret"}"#)).is_none());
    let patch = valid(LoginSerializer::new().read_patch(br#"{"name":"Ann"}"#)).unwrap();
    assert_eq!(patch.into_changeset::<LoginColumns>().name, Some(Some("Ann".into())));
}

pub struct Stock {
    count: NonZeroU32,
    shelf: NonZeroI16,
    price: Decimal,
}

// A program may ask for what the runtime does by itself.
specwire_runtime::converts!(NonZeroU32 as u32);
specwire_runtime::converts!(Decimal as str);

#[test]
fn a_model_may_have_integers_that_are_never_zero_and_a_decimal_for_text() {
    let (serializer, json) = (StockSerializer::new(), r#"{"count":3,"shelf":-2,"price":"1.50"}"#);
    let stock = valid(serializer.read_create(json.as_bytes())).create(());
    assert_eq!(serializer.to_string(stock).unwrap(), json);
    assert_eq!(
        faults(serializer.read_create(br#"{"count":0,"shelf":40000,"price":"much"}"#)),
        ["/count invalid", "/shelf max_value", "/price invalid"]
    );
}

pub struct Issue {
    label_ids: Vec<i64>,
    labels: Option<Vec<api::Label>>,
    first_label_id: i64,
    first_label: Option<api::Label>,
}

struct AnyLabel;

impl api::IssueInputHooks for AnyLabel {
    async fn find_labels(&self, keys: &[i64]) -> Result<Vec<api::Label>, HookError> {
        Ok(keys.iter().copied().map(api::Label::new).collect())
    }
}

fn new_issue() -> Issue {
    let serializer = api::IssueSerializer::new(&AnyLabel);
    let request = block_on(serializer.read_create(br#"{"labels":[1,3,2]}"#));
    request.unwrap().create(api::IssueServerFields { first_label_id: 1 })
}

#[test]
fn a_new_model_has_not_loaded_a_read_only_relation() {
    let issue = new_issue();
    assert_eq!((issue.first_label_id, issue.first_label), (1, None));
}

#[test]
fn the_keys_of_a_relation_are_ordered_like_its_objects_and_can_be_sent_back() {
    let (serializer, mut issue) = (api::IssueSerializer::new(&AnyLabel), new_issue());
    let json = serializer.to_string(&issue).unwrap();
    assert_eq!(json, r#"{"labels":[3,2,1],"first_label":1}"#);
    block_on(serializer.read_replace(&issue, json.as_bytes())).unwrap().apply(&mut issue);
    assert_eq!(issue.label_ids, [1, 3, 2]);
    assert_eq!(issue.labels.map(|labels| labels.len()), Some(3));
}

#[test]
fn debug_does_not_show_what_a_guard_protects() {
    let report = api::Report { cost: Some(777), ..api::Report::new("Q1".into(), String::new()) };
    assert!(!format!("{report:?}").contains("777"));
}

#[test]
fn a_view_for_replies_does_not_loosen_the_input_type() {
    let refused = from_str::<api::ReportInput>(r#"{"title":"Q1"}"#).unwrap_err();
    assert_eq!(refused.to_string(), "/body: This field is required. [required]");
    assert!(from_str::<api::ReportInput>(r#"{"title":"Q1","body":""}"#).is_ok());
}

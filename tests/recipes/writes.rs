//! Creating and updating.

#[path = "../../generated/recipes/writes.rs"]
mod api;

use api::{
    AccountInput, AccountSerializer, AccountServerFields, MemberSerializer, MemberView,
    PostChanges, PostInputHooks, PostSerializer, ProfilePatch, ProfileSerializer,
};
use proptest::prelude::*;
use serde_json::json;
use specwire_runtime::jiff::Timestamp;
use specwire_runtime::{Codec, DateTime, Fault, HookError, Map, Value, from_str};

use crate::{errors, faults, valid};

pub struct Account {
    id: i64,
    login: String,
    password: usize,
    address: Address,
}

#[derive(Default)]
pub struct Address {
    city: String,
}

fn server_fields() -> AccountServerFields {
    AccountServerFields { id: 1, address: Address::default() }
}

/// Stands for a password hash.
pub struct Hashed;

impl Codec for Hashed {
    type Model = usize;
    type Wire = String;

    fn to_wire(_: &usize) -> Result<String, HookError> {
        Err("a hash is never written".into())
    }

    fn from_wire(password: String) -> Result<usize, Fault> {
        Ok(password.len())
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Profile {
    name: String,
    bio: Option<String>,
    theme: String,
    home: Option<api::Place>,
    links: Vec<api::Place>,
    labels: Map<i64>,
    notes: Option<Value>,
}

#[derive(Debug, PartialEq)]
pub struct Member {
    email: String,
    handle: String,
    plan: String,
}

pub struct Post {
    title: String,
    status: String,
    slug: String,
    created: Timestamp,
    owner: i64,
}

struct Request {
    user: i64,
    now: Timestamp,
}

impl PostInputHooks for Request {
    fn slug_of_title(&self, post: &PostChanges) -> String {
        post.title.get().map(|title| title.to_lowercase()).unwrap_or_default()
    }

    fn now(&self, _: &PostChanges) -> DateTime {
        self.now.into()
    }

    fn current_user(&self, _: &PostChanges) -> i64 {
        self.user
    }
}

const ACCOUNT: &[u8] = br#"{"id":99,"name":"ann","password":"hunter22","city":"Oslo"}"#;

fn profile() -> Profile {
    let json = br#"{"name":"n","bio":"b","theme":"dark","home":{"city":"c","floor":1},"links":[{"city":"l"}],"labels":{"a":1,"b":2}}"#;
    valid(ProfileSerializer::new().read_create(json)).create(())
}

fn json_of(profile: &Profile) -> Value {
    ProfileSerializer::new().to_string(profile).unwrap().parse().unwrap()
}

#[test]
fn r23_read_only_and_write_only() {
    let account = valid(AccountSerializer::new().read_create(ACCOUNT)).create(server_fields());
    assert_eq!(
        AccountSerializer::new().to_string(account).unwrap(),
        r#"{"id":1,"name":"ann","city":"Oslo"}"#
    );
}

#[test]
fn r23_a_password_shows_in_no_debug_output_and_no_error() {
    let input: AccountInput = specwire_runtime::from_slice(ACCOUNT).unwrap();
    let refusal =
        errors(AccountSerializer::new().read_create(br#"{"name":"ann","password":"hunter2"}"#));
    let shown = format!(
        "{input:?} {:?} {refusal:?} {}",
        valid(AccountSerializer::new().read_create(ACCOUNT)),
        refusal.to_problem_details()
    );
    assert!(shown.contains("min_length") && !shown.contains("hunter"), "{shown}");
}

#[test]
fn r23_write_only_objects_are_validated_though_the_model_has_no_place_for_them() {
    let (serializer, secrets) = (api::SecretsSerializer::new(), api::Secrets::new());
    let patch = br#"{"claims":{"a":"x"},"device":{}}"#;
    assert_eq!(
        faults(serializer.read_update(&secrets, patch)),
        ["/claims/a invalid", "/device/city required"]
    );
    assert_eq!(serializer.to_string(secrets).unwrap(), "{}");
}

#[test]
fn r24_create_and_update() {
    let serializer = AccountSerializer::new();
    let mut account = valid(serializer.read_create(ACCOUNT)).create(server_fields());
    assert_eq!((account.id, account.login.as_str(), account.password), (1, "ann", 8));

    valid(serializer.read_replace(&account, br#"{"name":"bo","password":"123456789"}"#))
        .apply(&mut account);
    assert_eq!(
        (account.login.as_str(), account.password, account.address.city.as_str()),
        ("bo", 9, "Oslo")
    );
}

#[test]
fn r24_an_input_that_was_built_by_hand_is_checked_too() {
    let input = AccountInput::new("far too long a name".into(), "hunter22".into());
    assert_eq!(faults(AccountSerializer::new().validate_create(input)), ["/name max_length"]);
}

#[test]
fn r25_partial_update() {
    let mut profile = profile();
    let patch: ProfilePatch =
        from_str(r#"{"bio":null,"home":{"floor":2},"labels":{"a":null,"c":3}}"#).unwrap();
    valid(ProfileSerializer::new().validate_update(&profile, patch)).apply(&mut profile);
    let expected = json!({"name": "n", "theme": "dark", "home": {"city": "c", "floor": 2}, "links": [{"city": "l"}], "labels": {"b": 2, "c": 3}, "notes": null});
    assert_eq!(json_of(&profile), expected);
}

#[test]
fn r25_lists_new_objects_and_merged_maps_are_validated_in_full() {
    let (serializer, homeless) = (ProfileSerializer::new(), Profile { home: None, ..profile() });
    let patch = br#"{"name":null,"home":{"floor":2},"links":[{"floor":1}],"labels":{"c":3,"d":4}}"#;
    let expected =
        ["/name null", "/home/city required", "/links/0/city required", "/labels max_length"];
    assert_eq!(faults(serializer.read_update(&homeless, patch)), expected);
}

/// RFC 7396, section 2.
fn merged(target: &Value, patch: &Value) -> Value {
    let Value::Object(patch) = patch else { return patch.clone() };
    let mut members = target.as_object().cloned().unwrap_or_default();
    for (key, value) in patch {
        let old = members.remove(key).unwrap_or_default();
        members.extend((!value.is_null()).then(|| (key.clone(), merged(&old, value))));
    }
    members.into()
}

fn patch() -> impl Strategy<Value = Value> {
    fn object(members: Vec<(&'static str, BoxedStrategy<Value>)>) -> BoxedStrategy<Value> {
        let member = |(key, value)| prop_oneof![4 => Just(None), 1 => Just(Some((key, Value::Null))), 4 => Strategy::prop_map(value, move |value| Some((key, value)))];
        members
            .into_iter()
            .map(member)
            .collect::<Vec<_>>()
            .prop_map(|members| members.into_iter().flatten().collect())
            .boxed()
    }
    let (text, number) =
        (|| "[a-c]".prop_map(Value::from).boxed(), || (0..3).prop_map(Value::from).boxed());
    let place = || object(vec![("city", text()), ("floor", number())]);
    let labels = object(["a", "b", "c", "d"].map(|key| (key, number())).into());
    let notes = object(vec![("x", object(vec![("y", number()), ("z", text())])), ("w", text())]);
    let links = prop::collection::vec(place(), 0..2).prop_map(Value::from).boxed();
    object(vec![
        ("name", text()),
        ("bio", text()),
        ("home", place()),
        ("links", links),
        ("labels", labels),
        ("notes", notes),
    ])
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn r25_patches_agree_with_rfc_7396_and_what_is_read_is_written_back(patches in prop::collection::vec(patch(), 1..6)) {
        let (serializer, mut profile) = (ProfileSerializer::new(), profile());
        let stored = |profile: &Profile| merged(&json_of(profile), &if profile.notes.is_none() { json!({"notes": null}) } else { json!({}) });
        for patch in patches {
            let expected = merged(&stored(&profile), &patch);
            let as_new = serializer.read_create(expected.to_string().as_bytes());
            let update = serializer.read_update(&profile, patch.to_string().as_bytes());
            prop_assert_eq!(update.is_ok(), as_new.is_ok(), "{} gives {}", patch, expected);
            if let (Ok(update), Ok(as_new)) = (update, as_new) {
                update.apply(&mut profile);
                prop_assert_eq!(&stored(&profile), &expected);
                prop_assert_eq!(&stored(&as_new.create(())), &expected);
            }
        }
    }
}

#[test]
fn r26_rules_by_action() {
    let serializer = MemberSerializer::new();
    assert_eq!(
        faults(serializer.read_create(br#"{"plan":"p"}"#)),
        ["/email required", "/handle required"]
    );

    let mut member = Member { email: "e".into(), handle: "h".into(), plan: "p".into() };
    valid(serializer.read_replace(&member, br#"{"handle":"other","plan":"q"}"#)).apply(&mut member);
    assert_eq!(member, Member { email: "e".into(), handle: "h".into(), plan: "q".into() });
}

#[test]
fn r26_a_writable_view_limits_what_can_be_set() {
    let signup = MemberSerializer::new().view(MemberView::Signup);
    for json in [
        &br#"{"email":"e","handle":"h"}"#[..],
        br#"{"email":"e","handle":"h","plan":"gold"}"#,
        br#"{"email":"e","handle":"h","plan":1}"#,
    ] {
        assert_eq!(valid(signup.read_create(json)).create(()).plan, "free");
    }
}

#[test]
fn r27_defaults_and_hidden_fields() {
    let request = Request { user: 7, now: Timestamp::UNIX_EPOCH };
    let post =
        valid(PostSerializer::new(&request).read_create(br#"{"title":"Hi","owner":1}"#)).create(());
    assert_eq!(post.owner, 7);
    let json = PostSerializer::new(&request).to_string(post).unwrap();
    assert_eq!(
        json,
        r#"{"title":"Hi","status":"draft","slug":"hi","created":"1970-01-01T00:00:00Z"}"#
    );
}

#[test]
fn r27_a_patch_takes_no_default_and_a_replacement_keeps_what_is_set_on_creation() {
    let mut post = Post {
        title: "a".into(),
        status: "live".into(),
        slug: "a".into(),
        created: Timestamp::UNIX_EPOCH,
        owner: 1,
    };
    let later = Request { user: 2, now: Timestamp::MAX };
    valid(PostSerializer::new(&later).read_update(&post, br#"{"title":"B"}"#)).apply(&mut post);
    assert_eq!((post.status.as_str(), post.slug.as_str(), post.owner), ("live", "a", 1));
    valid(PostSerializer::new(&later).read_replace(&post, br#"{"title":"C"}"#)).apply(&mut post);
    assert_eq!(
        (post.status.as_str(), post.slug.as_str(), post.owner, post.created),
        ("draft", "c", 1, Timestamp::UNIX_EPOCH)
    );
}

//! From a valid request to a statement.

#[path = "../../generated/recipes/saving.rs"]
mod api;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use api::{
    ProfileSerializer, SharedInputHooks, SignupInputHooks, SignupSerializer, SignupServerFields,
};
use specwire_runtime::{Codec, Fault, HookError, InputError, block_on};

use crate::{faults, valid};

#[derive(Debug, Clone, PartialEq)]
pub struct User {
    id: i64,
    email: String,
    password: String,
    age: Option<u8>,
    bio: Option<String>,
    pin: Option<Digest>,
}

#[derive(Debug, Default, PartialEq)]
pub struct UserColumns {
    email: Option<String>,
    age: Option<Option<u8>>,
    bio: Option<Option<String>>,
    pin: Option<Option<Digest>>,
}

/// It cannot be turned back into text.
#[derive(Debug, Clone, PartialEq)]
pub struct Digest(usize);

pub struct Digested;

impl Codec for Digested {
    type Model = Digest;
    type Wire = String;

    fn from_wire(pin: String) -> Result<Digest, Fault> {
        Ok(Digest(pin.len()))
    }
}

#[derive(Default)]
pub struct Transaction {
    users: Vec<User>,
    queries: usize,
}

#[derive(Default)]
struct App {
    hashes: AtomicUsize,
}

impl App {
    fn hash(&self, password: &str) -> Result<String, HookError> {
        self.hashes.fetch_add(1, Relaxed);
        if password == "breaks it" {
            Err("no memory".into())
        } else {
            Ok(format!("#{}", password.len()))
        }
    }
}

impl SignupInputHooks for App {
    async fn hash_password(
        &self,
        _: &mut Transaction,
        password: String,
    ) -> Result<String, HookError> {
        self.hash(&password)
    }
}

impl SharedInputHooks for App {
    async fn taken_email(
        &self,
        transaction: &mut Transaction,
        emails: &[String],
    ) -> Result<Vec<String>, HookError> {
        transaction.queries += 1;
        let stored = transaction.users.iter().map(|user| user.email.clone());
        Ok(stored.filter(|email| emails.contains(email)).collect())
    }
}

const ANN: &[u8] = br#"{"email":"ann","password":"12345678"}"#;
const BO: &[u8] = br#"{"email":"bo","password":"123456789"}"#;

async fn sign_up(app: &App, transaction: &mut Transaction, json: &[u8]) -> Result<(), InputError> {
    let creation = SignupSerializer::new(app).read_create(transaction, json).await?;
    transaction.users.push(creation.create(server_fields()));
    Ok(())
}

fn server_fields() -> SignupServerFields {
    SignupServerFields { id: 1, age: None, bio: None, pin: None }
}

fn with_ann_and_bo() -> (App, Transaction) {
    let (app, mut transaction) = (App::default(), Transaction::default());
    valid(sign_up(&app, &mut transaction, ANN));
    valid(sign_up(&app, &mut transaction, BO));
    (app, transaction)
}

#[test]
fn r47_a_password_is_hashed_once_and_only_for_a_valid_request() {
    let (app, mut transaction) = with_ann_and_bo();
    assert_eq!((transaction.users[0].password.as_str(), app.hashes.load(Relaxed)), ("#8", 2));

    assert_eq!(faults(sign_up(&app, &mut transaction, ANN)), ["/email unique"]);
    let serializer = SignupSerializer::new(&app);
    let list = br#"[{"email":"c","password":"12345678"},{"email":"d","password":"short"}]"#;
    assert_eq!(faults(serializer.read_many(&mut transaction, list)), ["/1/password min_length"]);
    let mut ann = transaction.users[0].clone();
    valid(serializer.read_update(&mut transaction, &ann, br#"{"email":"an"}"#)).apply(&mut ann);
    assert_eq!((ann.password.as_str(), app.hashes.load(Relaxed)), ("#8", 2));

    let list = br#"[{"email":"c","password":"12345678"},{"email":"d","password":"1234567890"}]"#;
    let creations = valid(serializer.read_many(&mut transaction, list));
    let hashes = creations.into_iter().map(|own| own.create(server_fields()).password);
    assert_eq!(hashes.collect::<Vec<_>>(), ["#8", "#10"]);
}

#[test]
fn r47_a_failed_hash_is_no_fault_of_the_client() {
    let json = br#"{"email":"ann","password":"breaks it"}"#;
    let outcome = block_on(sign_up(&App::default(), &mut Transaction::default(), json));
    assert!(matches!(outcome, Err(InputError::Hook(error)) if error.to_string() == "no memory"));
}

#[test]
fn r47_the_codec_of_a_write_only_property_needs_no_way_back() {
    let (app, mut transaction) = with_ann_and_bo();
    let (serializer, mut ann) = (ProfileSerializer::new(&app), transaction.users[0].clone());
    valid(serializer.read_update(&mut transaction, &ann, br#"{"pin":"1234"}"#)).apply(&mut ann);
    assert_eq!(ann.pin, Some(Digest(4)));
    assert_eq!(serializer.to_string(&ann).unwrap(), r#"{"id":1,"email":"ann","bio":null}"#);
}

#[test]
fn r48_the_values_for_an_insert_and_an_update() {
    let (app, mut transaction) = with_ann_and_bo();
    let serializer = ProfileSerializer::new(&app);

    let creation = valid(serializer.read_create(&mut transaction, br#"{"email":"cy"}"#));
    let insert: UserColumns = creation.into_changeset();
    assert_eq!((insert.email.as_deref(), insert.age), (Some("cy"), Some(Some(18))));

    let patch = valid(serializer.read_patch(&mut transaction, br#"{"age":30,"bio":null}"#));
    let update: UserColumns = patch.unwrap().into_changeset();
    assert_eq!(
        update,
        UserColumns { email: None, age: Some(Some(30)), bio: Some(None), pin: None }
    );

    assert_eq!(
        faults(serializer.read_patch(&mut transaction, br#"{"age":256}"#)),
        ["/age max_value"]
    );
}

#[test]
fn r48_a_patch_that_needs_the_row_says_so() {
    let (app, mut transaction) = with_ann_and_bo();
    let (serializer, mut ann) = (ProfileSerializer::new(&app), transaction.users[0].clone());
    let json = br#"{"email":"an"}"#;
    assert!(valid(serializer.read_patch(&mut transaction, json)).is_none());

    let update = valid(serializer.read_update(&mut transaction, &ann, json));
    assert!(update.bio.is_absent());
    let columns: UserColumns = update.apply_with_changeset(&mut ann);
    assert_eq!(columns, UserColumns { email: Some("an".into()), ..UserColumns::default() });
    assert_eq!(ann.email, "an");
}

#[test]
fn r49_hooks_see_what_the_transaction_has_saved() {
    fn sendable<F: Send>(future: F) -> F {
        future
    }
    let (app, mut transaction) = with_ann_and_bo();
    assert_eq!(faults(sendable(sign_up(&app, &mut transaction, BO))), ["/email unique"]);
    assert_eq!((transaction.users.len(), transaction.queries), (2, 3));
}

#[test]
fn r50_one_hook_serves_two_schemas() {
    let (app, mut transaction) = with_ann_and_bo();
    let (serializer, ann) = (ProfileSerializer::new(&app), transaction.users[0].clone());
    assert_eq!(faults(sign_up(&app, &mut transaction, BO)), ["/email unique"]);
    assert_eq!(faults(serializer.read_update(&mut transaction, &ann, BO)), ["/email unique"]);
    assert!(block_on(serializer.read_update(&mut transaction, &ann, ANN)).is_ok());
}

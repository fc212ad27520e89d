//! What needs the storage: uniqueness, relations, nested and bulk changes.

#[path = "../../generated/recipes/storage.rs"]
mod api;

use std::sync::Mutex;

use api::{
    InvoiceInputHooks, InvoiceSerializer, LineChanges, LineInputHooks, LineSerializer,
    LineServerFields, OrderInputHooks, OrderSerializer, ProductInputHooks, ProductSerializer,
    ProductServerFields, Subject, SubjectSerializer,
};
use proptest::prelude::*;
use serde_json::json;
use specwire_runtime::{BulkOptions, HookError, InputError, Value, block_on};

use crate::{errors, faults, valid};

#[derive(Debug, Clone, PartialEq)]
pub struct Product {
    id: i64,
    name: String,
    aisle: i64,
    slot: i64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Tag {
    name: String,
    is_new: bool,
}

pub struct Order {
    product: Product,
    gift_id: Option<i64>,
    tags: Vec<Tag>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Invoice {
    lines: Vec<Line>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Line {
    id: i64,
    text: String,
    total: i64,
    owner: i64,
    discount: i64,
}

#[derive(Default)]
struct Store {
    products: Vec<Product>,
    is_manager: bool,
    is_down: bool,
    /// The number of keys in each look-up of products.
    queries: Mutex<Vec<usize>>,
}

impl ProductInputHooks for Store {
    async fn taken_name(&self, names: &[String]) -> Result<Vec<String>, HookError> {
        let stored = self.products.iter().map(|product| product.name.clone());
        Ok(stored
            .filter(|stored| names.iter().any(|name| name.eq_ignore_ascii_case(stored)))
            .collect())
    }

    async fn taken_aisle_and_slot(
        &self,
        places: &[(i64, i64)],
    ) -> Result<Vec<(i64, i64)>, HookError> {
        let stored = self.products.iter().map(|product| (product.aisle, product.slot));
        Ok(stored.filter(|place| places.contains(place)).collect())
    }
}

impl OrderInputHooks for Store {
    async fn find_product(&self, ids: &[i64]) -> Result<Vec<Product>, HookError> {
        self.products_by_id(ids)
    }

    async fn find_gift(&self, ids: &[i64]) -> Result<Vec<Product>, HookError> {
        self.products_by_id(ids)
    }

    async fn find_tags(&self, _: &[String]) -> Result<Vec<Tag>, HookError> {
        Ok(vec![Tag { name: "old".into(), is_new: false }])
    }

    fn new_tags(&self, name: &str) -> Tag {
        Tag { name: name.into(), is_new: true }
    }
}

impl InvoiceInputHooks for Store {
    async fn find_lines(&self, ids: &[i64]) -> Result<Vec<Line>, HookError> {
        Ok(ids.iter().filter(|&&id| id == 3).map(|&id| line(id, "stored")).collect())
    }

    fn new_lines(&self, _: &LineChanges) -> LineServerFields {
        LineServerFields { id: 0, total: 0 }
    }
}

impl LineInputHooks for Store {
    fn current_user(&self, _: &LineChanges) -> i64 {
        7
    }

    fn is_manager(&self, _: Option<&Line>) -> bool {
        self.is_manager
    }
}

impl Store {
    fn products_by_id(&self, ids: &[i64]) -> Result<Vec<Product>, HookError> {
        if self.is_down {
            return Err("the database is down".into());
        }
        self.queries.lock().unwrap().push(ids.len());
        Ok(self.products.iter().filter(|product| ids.contains(&product.id)).cloned().collect())
    }
}

fn product(id: i64, name: &str) -> Product {
    Product { id, name: name.into(), aisle: 1, slot: id }
}

fn store() -> Store {
    Store { products: vec![product(1, "car"), product(2, "bus")], ..Store::default() }
}

fn line(id: i64, text: &str) -> Line {
    Line { id, text: text.into(), total: 100, owner: 1, discount: 5 }
}

#[test]
fn r32_unique() {
    let store = store();
    let serializer = ProductSerializer::new(&store);
    assert_eq!(
        faults(serializer.read_create(br#"{"name":"cAr","aisle":1,"slot":2}"#)),
        ["/name unique", "unique"]
    );
    assert!(
        block_on(
            serializer.read_replace(&store.products[0], br#"{"name":"CAR","aisle":1,"slot":1}"#)
        )
        .is_ok()
    );
}

#[test]
fn r32_within_the_batch_and_with_the_part_that_a_patch_leaves() {
    let store = store();
    let serializer = ProductSerializer::new(&store);
    let batch = br#"[{"name":"van","aisle":2,"slot":1},{"name":"VAN","aisle":2,"slot":2}]"#;
    assert_eq!(faults(serializer.read_many(batch)), ["/1/name unique"]);
    let refusal = errors(serializer.read_update(&store.products[0], br#"{"slot":2}"#));
    assert_eq!(
        refusal.to_drf(),
        json!({"non_field_errors": ["The fields aisle, slot must make a unique set."]})
    );
    let swap = br#"[{"id":1,"name":"bus"},{"id":2,"name":"car"}]"#;
    assert_eq!(
        valid(serializer.read_bulk(&store.products, swap, BulkOptions::new())).updates.len(),
        2
    );
}

#[test]
fn r33_write_a_key_and_read_an_object() {
    let json = br#"{"product":1,"gift":"https://example.com/products/2","tags":["old","new"]}"#;
    let order = valid(OrderSerializer::new(&store()).read_create(json)).create(());
    assert_eq!((order.product, order.gift_id), (product(1, "car"), Some(2)));
    assert_eq!(order.tags.iter().map(|tag| tag.is_new).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn r33_a_thousand_items_make_one_look_up_and_a_miss_is_at_its_pointer() {
    let store = store();
    let orders: Value = (0..1000)
        .map(|index| json!({"product": if index == 500 { 9 } else { 1 + index % 2 }}))
        .collect();
    assert_eq!(
        faults(OrderSerializer::new(&store).read_many(orders.to_string().as_bytes())),
        ["/500/product does_not_exist"]
    );
    assert_eq!(*store.queries.lock().unwrap(), [3]);
    let json = br#"{"product":"1","gift":"/elsewhere/2"}"#;
    assert_eq!(
        faults(OrderSerializer::new(&store).read_create(json)),
        ["/product invalid", "/gift invalid"]
    );
}

#[test]
fn r33_a_storage_failure_is_no_fault_of_the_request_and_the_future_is_send() {
    fn sendable<F: Future + Send>(future: F) -> F {
        future
    }
    let down = Store { is_down: true, ..store() };
    let outcome =
        block_on(sendable(OrderSerializer::new(&down).read_create(br#"{"product":1,"tags":5}"#)));
    assert!(
        matches!(outcome, Err(InputError::Hook(error)) if error.to_string() == "the database is down")
    );
}

#[test]
fn r34_writable_nested() {
    let mut invoice = Invoice { lines: vec![line(1, "kept"), line(2, "dropped")] };
    let patch = br#"{"lines":[{"id":1,"text":"changed"},{"id":3},{"text":"new"}]}"#;
    valid(InvoiceSerializer::new(&store()).read_update(&invoice, patch)).apply(&mut invoice);
    let new = Line { id: 0, text: "new".into(), total: 0, owner: 7, discount: 0 };
    assert_eq!(invoice.lines, [line(1, "changed"), line(3, "stored"), new]);
}

#[test]
fn r34_an_unknown_or_repeated_key_is_a_fault() {
    let (store, invoice) = (store(), Invoice { lines: vec![line(1, "a")] });
    let patch = br#"{"lines":[{"id":8,"text":"a"},{"id":1},{"id":1},{}]}"#;
    let expected = ["/lines/0/id does_not_exist", "/lines/2/id unique", "/lines/3/text required"];
    assert_eq!(faults(InvoiceSerializer::new(&store).read_update(&invoice, patch)), expected);
}

#[test]
fn r35_bulk() {
    let (store, json) =
        (store(), br#"[{"id":2,"name":"coach"},{"name":"van","aisle":1,"slot":3}]"#);
    assert_eq!(ProductSerializer::keys(json), [2]);
    let mut products = store.products.clone();
    let bulk = valid(ProductSerializer::new(&store).read_bulk(
        &products,
        json,
        BulkOptions::new().delete_missing(),
    ));
    bulk.apply(&mut products, |new| new.create(ProductServerFields { id: 3 }));
    assert_eq!(products, [product(2, "coach"), product(3, "van")]);
}

#[test]
fn r35_faults_are_by_index_and_refuse_the_whole() {
    let store = store();
    let serializer = ProductSerializer::new(&store);
    let json = br#"[{"id":1,"slot":5},{"id":1},{"id":9},{"name":"van"},3]"#;
    let expected = [
        "/4 invalid",
        "/1/id unique",
        "/2/id does_not_exist",
        "/3/aisle required",
        "/3/slot required",
    ];
    assert_eq!(faults(serializer.read_bulk(&store.products, json, BulkOptions::new())), expected);
    let replacement = serializer.read_bulk(
        &store.products,
        br#"[{"id":1,"aisle":1,"slot":1}]"#,
        BulkOptions::new().replace(),
    );
    assert_eq!(faults(replacement), ["/0/name required"]);
}

#[test]
fn r36_write_by_role() {
    let json = br#"{"text":"t","discount":50}"#;
    assert_eq!(
        faults(LineSerializer::new(&store()).read_create(json)),
        ["/discount permission_denied"]
    );
    let manager = Store { is_manager: true, ..store() };
    let line = valid(LineSerializer::new(&manager).read_create(json))
        .create(LineServerFields { id: 1, total: 0 });
    assert_eq!(line.discount, 50);
}

fn forged_lines() -> impl Strategy<Value = Value> {
    let optional = |key: &'static str, values: Vec<Value>| {
        prop::option::weighted(
            0.4,
            prop::sample::select(values).prop_map(move |value| (key, value)),
        )
    };
    let forged = || vec![json!(666), json!(null), json!("666")];
    let members = vec![
        optional("id", vec![json!(1), json!(2), json!(3), json!(666), json!(null)]),
        optional("total", forged()),
        optional("owner", forged()),
        optional("discount", forged()),
    ];
    let line = members.prop_map(|members| {
        members.into_iter().flatten().chain([("text", json!("t"))]).collect::<Value>()
    });
    prop::collection::vec(line, 1..3).prop_map(Value::from)
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn r36_no_request_sets_a_read_only_hidden_or_guarded_field(lines in forged_lines()) {
        let store = store();
        let before = Invoice { lines: vec![line(1, "a"), line(2, "b")] };
        let (invoices, nested) = (InvoiceSerializer::new(&store), json!({"lines": lines}).to_string());
        let mut outcomes = Vec::from_iter(block_on(invoices.read_create(nested.as_bytes())).map(|new| new.create(()).lines));
        for update in [block_on(invoices.read_update(&before, nested.as_bytes())), block_on(invoices.read_replace(&before, nested.as_bytes()))].into_iter().flatten() {
            let mut invoice = before.clone();
            update.apply(&mut invoice);
            outcomes.push(invoice.lines);
        }
        for options in [BulkOptions::new(), BulkOptions::new().replace()] {
            if let Ok(bulk) = LineSerializer::new(&store).read_bulk(&before.lines, lines.to_string().as_bytes(), options) {
                let mut all = before.lines.clone();
                bulk.apply(&mut all, |new| new.create(LineServerFields { id: 0, total: 0 }));
                outcomes.push(all);
            }
        }
        for line in outcomes.concat() {
            let expected = if line.id == 0 { (0, 7, 0) } else { (100, 1, 5) };
            prop_assert!(line.id <= 3 && (line.total, line.owner, line.discount) == expected, "{line:?} from {lines}");
        }
    }
}

#[test]
fn r37_the_variant_follows_the_keys() {
    let serializer = SubjectSerializer::new();
    assert!(
        matches!(valid(serializer.read_create(br#"{"book":2}"#)).create(()), Subject::Book(about) if about.book == 2)
    );
    assert!(
        matches!(valid(serializer.read_create(br#"{"author":7}"#)).create(()), Subject::Author(about) if about.author == 7)
    );
    assert_eq!(faults(serializer.read_create(br#"{"book":2,"author":7}"#)), ["invalid"]);
}

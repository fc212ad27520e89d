//! Side by side with Django REST Framework, whose verdicts `xtask/scripts/drf_verdicts.py` prints.

#[path = "../../generated/tests/drf.rs"]
mod api;

use api::{
    Customer, Order, OrderChanges, OrderInputHooks, OrderLinesItem, OrderLinesItemInputHooks,
    OrderSerializer,
};
use specwire_runtime::{Code, Errors, Fault, HookError, InputError, Value, block_on};

use crate::verdicts::faults;

struct Shop;

impl OrderInputHooks for Shop {
    async fn find_customer(&self, _: &[i64]) -> Result<Vec<Customer>, HookError> {
        Ok(vec![Customer::new(1)])
    }

    async fn taken_reference(&self, _: &[String]) -> Result<Vec<String>, HookError> {
        Ok(vec!["TAKEN".to_owned()])
    }

    fn ships_after_placing(&self, order: &OrderChanges, _: Option<&Order>) -> Result<(), Errors> {
        match (order.placed.get(), order.shipped.get()) {
            (Some(Some(placed)), Some(Some(shipped))) if shipped < placed => {
                Err(Fault::invalid("Shipped before it was placed.").into())
            }
            _ => Ok(()),
        }
    }
}

impl OrderLinesItemInputHooks for Shop {
    fn is_sold(&self, sku: String, _: Option<&OrderLinesItem>) -> Result<String, Fault> {
        if sku == "gone" {
            Err(Fault::new(Code::Custom("discontinued"), "No longer sold."))
        } else {
            Ok(sku)
        }
    }
}

#[test]
fn orders_get_the_same_codes_at_the_same_places() {
    let cases: Vec<Value> =
        include_str!("drf_verdicts.jsonl").lines().map(|line| line.parse().unwrap()).collect();
    assert!(cases.len() >= 50);
    for case in cases {
        let mut ours = match block_on(
            OrderSerializer::new(&Shop).read_create(case["payload"].to_string().as_bytes()),
        ) {
            Ok(_) => Vec::new(),
            Err(InputError::Invalid(errors)) => faults(&errors),
            Err(InputError::Hook(error)) => panic!("{error}"),
        };
        ours.sort();
        assert_eq!(Value::from(ours), case["faults"], "for {}", case["payload"]);
    }
}

#[path = "../../../generated/tests/mistakes_2.rs"]
mod api;

pub struct Account(i64);

impl Account {
    fn limit(&self) -> i64 {
        self.0
    }

    fn set_limit(&mut self, limit: i64) {
        self.0 = limit;
    }
}

fn main() {
    let found = Some(Account(1));
    let _ = api::AccountSerializer::new().to_string(&found);
}

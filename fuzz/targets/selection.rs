//! The parser of selections: whatever it accepts gives JSON, and reveals nothing that is guarded.
#![no_main]

#[path = "../../generated/recipes/views.rs"]
mod api;

use api::{EmployeeHooks, EmployeeSerializer, EmployeeView};
use views::Employee;

/// The models that the spec names.
mod views {
    pub struct Book {
        pub id: i64,
        pub title: String,
        pub author: Author,
    }

    pub struct Author {
        pub id: i64,
        pub name: String,
        pub country: Country,
    }

    pub struct Country {
        pub id: i64,
        pub name: String,
    }

    pub struct Employee {
        pub id: i64,
        pub salary: i64,
        pub boss: Option<Box<Employee>>,
    }
}

struct Stranger;

impl EmployeeHooks for Stranger {
    fn is_own(&self, _: &Employee) -> bool {
        false
    }

    fn bonus(&self, _: &Employee) -> i64 {
        unreachable!("the bonus is guarded")
    }
}

libfuzzer_sys::fuzz_target!(|query: &str| {
    let _others = (api::BookSerializer::select(query), api::NoteSerializer::select(query));
    let selection = match EmployeeSerializer::select(query) {
        Ok(selection) => selection,
        Err(errors) => return assert_eq!(errors.status(), 400),
    };
    let staff = (0..8).fold(None, |boss, id| Some(Box::new(Employee { id, salary: 999, boss })));
    for view in [EmployeeView::Default, EmployeeView::Payroll, EmployeeView::Card] {
        let serializer = EmployeeSerializer::new(&Stranger).view(view).selection(&selection);
        let json = serializer.to_string(staff.as_deref().unwrap()).unwrap();
        serde_json::from_str::<serde_json::Value>(&json).unwrap();
        assert!(!json.contains("999") && !json.contains("password"), "{json}");
        assert!(serializer.relations().iter().all(|path| path.starts_with("boss")));
    }
});

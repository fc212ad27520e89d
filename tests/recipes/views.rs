//! Views, a client's selection, and guards.

#[path = "../../generated/recipes/views.rs"]
mod api;

use std::cell::Cell;

use api::{
    ArticleHooks, ArticleSerializer, ArticleView, BookHooks, BookSerializer, EmployeeHooks,
    EmployeeSerializer, EmployeeView, Note, NotePlace, NoteSerializer, NoteView,
};
use proptest::prelude::*;

use crate::verdicts::faults;

pub struct Book {
    id: i64,
    title: &'static str,
    author: Author,
}

pub struct Author {
    id: i64,
    name: &'static str,
    country: Country,
}

pub struct Country {
    id: i64,
    name: &'static str,
}

pub struct Employee {
    id: i64,
    salary: i64,
    #[expect(dead_code, reason = "no serializer reads it")]
    password: &'static str,
    boss: Option<Box<Employee>>,
}

#[derive(Default)]
struct Request {
    user: i64,
    ratings: Cell<usize>,
}

impl BookHooks for Request {
    fn rating(&self, _: &Book) -> i64 {
        self.ratings.set(self.ratings.get() + 1);
        4
    }
}

impl ArticleHooks for Request {
    fn view_for(&self, book: &Book, view: ArticleView) -> ArticleView {
        if book.id < 0 { ArticleView::Anonymous } else { view }
    }
}

impl EmployeeHooks for Request {
    fn is_own(&self, employee: &Employee) -> bool {
        employee.id == self.user
    }

    fn bonus(&self, employee: &Employee) -> i64 {
        employee.salary + 1
    }
}

fn book() -> Book {
    Book {
        id: 1,
        title: "T",
        author: Author { id: 2, name: "A", country: Country { id: 3, name: "C" } },
    }
}

fn staff() -> Employee {
    let boss = Employee { id: 2, salary: 900, password: "secret", boss: None };
    Employee { id: 1, salary: 500, password: "secret", boss: Some(boss.into()) }
}

fn selected(request: &Request, query: &str) -> String {
    let selection = BookSerializer::select(query).unwrap();
    BookSerializer::new(request).selection(&selection).to_string(book()).unwrap()
}

#[test]
fn r11_named_views() {
    let request = Request::default();
    let in_view = |view| ArticleSerializer::new(&request).view(view).to_string(book()).unwrap();
    assert_eq!(in_view(ArticleView::List), r#"{"id":1,"author":2}"#);
    assert_eq!(in_view(ArticleView::Detail), r#"{"id":1,"title":"T","author":{"name":"A"}}"#);
    assert_eq!(in_view(ArticleView::Anonymous), r#"{"id":1,"title":"T"}"#);
}

#[test]
fn r11_a_view_chosen_for_each_object() {
    let json = ArticleSerializer::new(&Request::default())
        .view(ArticleView::List)
        .to_string([book(), Book { id: -1, ..book() }]);
    assert_eq!(json.unwrap(), r#"[{"id":1,"author":2},{"id":-1,"title":"T"}]"#);
}

#[test]
fn r11_a_schema_with_no_model_has_views_and_selection() {
    let note = Note::new("n".into(), NotePlace { page: Some(1), line: Some(2) });
    assert_eq!(
        NoteSerializer::new().view(NoteView::Short).to_string(&note).unwrap(),
        r#"{"text":"n"}"#
    );
    let selection = NoteSerializer::select("fields=place.line").unwrap();
    assert_eq!(
        NoteSerializer::new().selection(&selection).to_string(&note).unwrap(),
        r#"{"place":{"line":2}}"#
    );
}

#[test]
fn r12_the_client_picks_fields() {
    let selection = BookSerializer::select("expand=author&fields=id,author.name").unwrap();
    let json = BookSerializer::new(&Request::default()).selection(&selection).to_string(book());
    assert_eq!(json.unwrap(), r#"{"id":1,"author":{"name":"A"}}"#);
}

#[test]
fn r12_the_selection_table() {
    let table = [
        ("", r#"{"id":1,"title":"T","author":2}"#),
        ("fields=id", r#"{"id":1}"#),
        ("omit=title", r#"{"id":1,"author":2}"#),
        ("expand=author", r#"{"id":1,"title":"T","author":{"id":2,"name":"A","country":3}}"#),
        (
            "expand=author.country",
            r#"{"id":1,"title":"T","author":{"id":2,"name":"A","country":{"id":3,"name":"C"}}}"#,
        ),
        ("expand=author&fields=id,author.name", r#"{"id":1,"author":{"name":"A"}}"#),
        (
            "expand=author&omit=author.id",
            r#"{"id":1,"title":"T","author":{"name":"A","country":3}}"#,
        ),
        ("expand=*", r#"{"id":1,"title":"T","author":{"id":2,"name":"A","country":3},"rating":4}"#),
        ("expand=author&fields=id", r#"{"id":1}"#),
        ("fields=id,author.name", r#"{"id":1,"author":2}"#),
        ("expand=rating", r#"{"id":1,"title":"T","author":2,"rating":4}"#),
        ("?page=2&fields=id%2Ctitle&fields[]=author", r#"{"id":1,"title":"T","author":2}"#),
    ];
    for (query, expected) in table {
        assert_eq!(selected(&Request::default(), query), expected, "{query}");
    }
}

#[test]
fn r12_a_bad_selection_is_an_error_value() {
    let errors = BookSerializer::select("fields=id,titel&omit=title.x&expand=title").unwrap_err();
    assert_eq!(
        faults(&errors),
        ["/fields invalid_selection", "/omit invalid_selection", "/expand invalid_selection"]
    );
    assert_eq!((errors.status(), errors[0].message()), (400, r#"There is no field "titel"."#));
    assert!(EmployeeSerializer::select(&format!("expand={}boss", "boss.".repeat(4))).is_ok());
    assert_eq!(
        EmployeeSerializer::select(&format!("expand={}boss", "boss.".repeat(5))).unwrap_err()[0]
            .limit()
            .unwrap(),
        5
    );
    assert_eq!(
        BookSerializer::select(&"fields=id&".repeat(5000)).unwrap_err()[0].limit().unwrap(),
        4096
    );
}

#[test]
fn r12_a_selection_never_widens_a_view() {
    let selection = ArticleSerializer::select("fields=id,title").unwrap();
    let json = ArticleSerializer::new(&Request::default())
        .view(ArticleView::List)
        .selection(&selection)
        .to_string(book());
    assert_eq!(json.unwrap(), r#"{"id":1}"#);
}

#[test]
fn r13_a_deferred_field_is_absent_unless_asked_for() {
    let request = Request::default();
    assert_eq!(selected(&request, "fields=*"), r#"{"id":1,"title":"T","author":2}"#);
    assert_eq!(request.ratings.get(), 0);
    assert_eq!(selected(&request, "fields=rating"), r#"{"rating":4}"#);
}

#[test]
fn r14_fields_by_role() {
    let seen_by = |user| {
        EmployeeSerializer::new(&Request { user, ..Request::default() }).to_string(staff()).unwrap()
    };
    assert_eq!(seen_by(1), r#"{"id":1,"salary":500,"boss":2}"#);
    assert_eq!(seen_by(2), r#"{"id":1,"boss":2}"#);
}

#[test]
fn r14_a_guarded_computed_field_in_a_relation_that_a_view_expands_under_a_selection() {
    let selection = EmployeeSerializer::select("fields=id,bonus,boss.bonus").unwrap();
    let seen_by = |user| {
        let request = Request { user, ..Request::default() };
        EmployeeSerializer::new(&request)
            .view(EmployeeView::Payroll)
            .selection(&selection)
            .to_string(staff())
            .unwrap()
    };
    assert_eq!(seen_by(1), r#"{"id":1,"bonus":501,"boss":{}}"#);
    assert_eq!(seen_by(2), r#"{"id":1,"boss":{"bonus":901}}"#);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn r14_nothing_that_a_client_sends_reveals_a_guarded_or_write_only_field(
        query in r"((fields|omit|expand)=((boss\.){0,2}(id|salary|bonus|boss|boss|\*|\*|password),?){1,3}&){0,3}",
        view in prop::sample::select(&[EmployeeView::Default, EmployeeView::Payroll, EmployeeView::Card][..]),
        depth in 0..3_u32,
    ) {
        let reply = match EmployeeSerializer::select(&query) {
            Ok(selection) => EmployeeSerializer::new(&Request::default()).view(view).depth(depth).selection(&selection).to_string(staff()).unwrap(),
            Err(errors) => errors.iter().map(|fault| fault.code().as_str()).collect(),
        };
        prop_assert!(!["salary", "bonus", "password", "secret", "50", "90"].iter().any(|secret| reply.contains(secret)), "{reply}");
    }
}

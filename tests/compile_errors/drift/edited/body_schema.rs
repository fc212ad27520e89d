#[path = "../../../../generated/tests/drift/body_schema.rs"]
mod api;

include!("../service.rs");

fn main() {
    let _ = api::router(Shop);
}

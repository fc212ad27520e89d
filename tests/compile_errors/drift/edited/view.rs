#[path = "../../../../generated/tests/drift/view.rs"]
mod api;

include!("../service.rs");

fn main() {
    let _ = api::router(Shop);
}

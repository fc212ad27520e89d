#[path = "../../../../generated/tests/drift/status_changed.rs"]
mod api;

include!("../service.rs");

fn main() {
    let _ = api::router(Shop);
}

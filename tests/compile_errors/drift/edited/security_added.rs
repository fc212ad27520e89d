#[path = "../../../../generated/tests/drift/security_added.rs"]
mod api;

include!("../service.rs");

fn main() {
    let _ = api::router(Shop);
}

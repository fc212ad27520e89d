#[path = "../../../../generated/tests/drift/parameter_removed.rs"]
mod api;

include!("../service.rs");

fn main() {
    let _ = api::router(Shop);
}

use specwire::{Config, Edition};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=SPECWIRE_CORPUS");
    let corpus =
        std::env::var("SPECWIRE_CORPUS").map_err(|_| "SPECWIRE_CORPUS must name the test data")?;
    Config::new(format!("{corpus}/realworld/openapi.yml"))
        .overlay("overlay.yaml")
        .edition(Edition::Second)
        .server(true)
        .export("openapi.json")
        .output("api.rs")
        .deny_warnings(true)
        .build()?;
    Ok(())
}

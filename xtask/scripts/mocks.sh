#!/usr/bin/env bash
# Usage: xtask/scripts/mocks.sh DIR
# Generates the mocks of Petstore, Conduit and Oxide from the test data at DIR, and runs each on
# 127.0.0.1 under schemathesis, which is installed into target/venv. It needs Python.
set -euo pipefail
corpus=$(realpath "$1")
cd "$(dirname "$0")/../.."

[ -d target/venv ] || python3 -m venv target/venv
PATH=$PWD/target/venv/bin:$PATH
pip install --quiet schemathesis==4.32.5

crate=target/scratch/mocks
mkdir -p $crate/src
cat > $crate/Cargo.toml <<'END'
[package]
name = "mocks"
edition = "2024"

[workspace]

[dependencies]
axum = { version = "0.8", default-features = false, features = ["http1", "tokio"] }
specwire-runtime = { path = "../../../runtime", features = ["full"] }
tokio = { version = "1", features = ["macros", "net", "rt"] }
END
cat > $crate/src/main.rs <<'END'
mod api;

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    println!("http://{}", listener.local_addr()?);
    axum::serve(listener, api::router(api::Mock)).await
}
END

checks=not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,response_headers_conformance
trap 'kill "${service_PID:-}" 2>/dev/null || true' EXIT
for spec in "$corpus"/specs/petstore.yaml "$corpus"/realworld/*.y*ml "$corpus"/specs/oxide.json; do
    cargo run --quiet -- generate "$spec" -o $crate/src/api.rs --export $crate/openapi.json \
        --edition 2 --server --samples
    cargo build --quiet --manifest-path $crate/Cargo.toml --target-dir target/scratch/target
    coproc service { exec target/scratch/target/debug/mocks; }
    read -r url <&"${service[0]}"
    (cd $crate && schemathesis run openapi.json --url "$url" --checks $checks --seed 1 \
        --phases examples,coverage,fuzzing --max-examples 20 --suppress-health-check all \
        --header "Authorization: Bearer any" --header "api_key: any")
    kill "$service_PID"
    wait || true
done

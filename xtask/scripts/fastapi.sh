#!/usr/bin/env bash
# Starts a FastAPI application on 127.0.0.1, generates a client from the spec that it serves, and
# calls it. FastAPI is installed into target/venv. It needs Python and curl.
set -euo pipefail
cd "$(dirname "$0")/../.."

[ -d target/venv ] || python3 -m venv target/venv
PATH=$PWD/target/venv/bin:$PATH
pip install --quiet fastapi uvicorn python-multipart

coproc service { exec python xtask/fastapi/app.py; }
trap 'kill "$service_PID"' EXIT
read -r FASTAPI_PORT <&"${service[0]}"
export FASTAPI_PORT

mkdir -p target/fastapi
curl --silent --fail "http://127.0.0.1:$FASTAPI_PORT/openapi.json" --output target/fastapi/openapi.json
cargo run --quiet -- generate target/fastapi/openapi.json -o target/fastapi/api.rs --edition 2 --client --deny-warnings
cargo test --quiet --manifest-path xtask/fastapi/Cargo.toml --target-dir target/fastapi

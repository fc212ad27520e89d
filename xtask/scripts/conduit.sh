#!/usr/bin/env bash
# Usage: xtask/scripts/conduit.sh DIR
# Runs benches/conduit on 127.0.0.1, with the spec in the test data at DIR. It must pass RealWorld's
# Postman collection under newman, and schemathesis. Both are installed into target/. It needs
# Python, curl and Node.
set -euo pipefail
SPECWIRE_CORPUS=$(realpath "$1")
export SPECWIRE_CORPUS
cd "$(dirname "$0")/../.."

[ -d target/venv ] || python3 -m venv target/venv
PATH=$PWD/target/venv/bin:$PWD/target/node/node_modules/.bin:$PATH
pip install --quiet schemathesis==4.32.5
npm install --silent --prefix target/node newman@6

cargo build --quiet --manifest-path benches/conduit/Cargo.toml --target-dir target/conduit
coproc service { PORT=0 exec target/conduit/debug/conduit; }
trap 'kill "$service_PID"' EXIT
read -r _ _ url <&"${service[0]}"

newman run "$SPECWIRE_CORPUS/realworld/Conduit.postman_collection.json" \
    --reporter-cli-no-success-assertions --global-var "APIURL=$url/api" \
    --global-var USERNAME=reader --global-var EMAIL=reader@example.com --global-var PASSWORD=password

token=$(curl --silent --fail "$url/api/users" --header 'Content-Type: application/json' \
    --data '{"user": {"username": "writer", "email": "writer@example.com", "password": "password"}}' |
    python -c 'import json, sys; print(json.load(sys.stdin)["user"]["token"])')
checks=not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance
cd target
schemathesis run "$url/openapi.json" --url "$url/api" --checks "$checks" --seed 1 \
    --max-examples 200 --header "Authorization: Token $token"

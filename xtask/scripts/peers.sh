#!/usr/bin/env bash
# Holds the project against tools from PyPI: Django REST Framework, requests,
# openapi-spec-validator and schemathesis. They are installed into target/venv. It also needs curl
# and Node. The services run on loopback only.
set -euo pipefail
cd "$(dirname "$0")/../.."

venv=target/venv
[ -d "$venv" ] || python3 -m venv "$venv"
PATH=$PWD/$venv/bin:$PATH
pip install --quiet djangorestframework==3.18.3 openapi-spec-validator==0.9.0 schemathesis==4.32.5

python xtask/scripts/drf_verdicts.py | diff - tests/generated_code/drf_verdicts.jsonl
python xtask/scripts/client_bodies.py | diff - tests/generated_code/client_bodies.jsonl
openapi-spec-validator generated/bookshop.json

cargo build --quiet --package bookshop
coproc service { PORT=0 STAFF_TOKEN=peers exec target/debug/bookshop; }
trap 'kill "$service_PID"' EXIT
read -r _ _ url <&"${service[0]}"

export SCHEMATHESIS_HOOKS=$PWD/xtask/scripts/ebooks.py PYTHONDONTWRITEBYTECODE=1
checks=not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance
for caller in "Authorization: Bearer peers" "User-Agent: guest"; do
    (cd target && schemathesis run "$url/docs/openapi.json" --url "$url" --checks "$checks" --seed 1 \
        --max-examples 200 --header "$caller")
done

"""Prints python-jsonschema's verdict on each line of a JSON Lines file, with formats ignored.

usage: verdicts.py SCHEMA PAYLOADS
"""

import json
import sys
from pathlib import Path

from jsonschema.validators import validator_for


def main(schema_path: Path, payloads_path: Path) -> None:
    schema = json.loads(schema_path.read_bytes())
    validator = validator_for(schema)(schema)
    for line in payloads_path.read_bytes().splitlines():
        print("valid" if validator.is_valid(json.loads(line)) else "invalid")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))

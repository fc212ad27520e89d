"""Prints what curl, Python's requests and Node send for some forms, with what each form means.

The output is tests/generated_code/client_bodies.jsonl. The server is on loopback only.
"""

import base64
import json
import re
import subprocess
import tempfile
import threading
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import requests

# It has a line that starts as a boundary does, and bytes that are not UTF-8.
PHOTO = b"\x89PNG\r\n--\r\n\x00\xff"
PHOTO_BASE64 = base64.b64encode(PHOTO).decode()
PLACE = {"city": "Zürich", "km": 1.5}
TEXTS = {"note": "1 + 1 = 2 & 100% é", "count": 7, "urgent": True, "cities": ["Paris, France"]}

Send = Callable[[str], object]


def curl(*arguments: str) -> Send:
    def send(url: str) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "photo.png").write_bytes(PHOTO)
            Path(folder, "note.txt").write_bytes("café".encode("latin-1"))
            Path(folder, "place.json").write_text(json.dumps(PLACE))
            command = ["curl", "--silent", "--noproxy", "*", *arguments, url]
            subprocess.run(command, cwd=folder, check=True)

    return send


def python(**arguments: object) -> Send:
    session = requests.Session()
    session.trust_env = False
    return lambda url: session.post(url, timeout=10, **arguments)


def node(kind: str, *entries: str) -> Send:
    appends = "".join(f"body.append({entry});" for entry in entries)
    script = f"const body = new {kind}(); {appends} fetch(process.argv[1], {{method: 'POST', body}})"
    return lambda url: subprocess.run(["node", "-e", script, url], check=True)


def photo(name: str) -> dict[str, str]:
    return {"photo": f"data:image/png;name={name};base64,{PHOTO_BASE64}"}


def each(flag: str, *values: str) -> list[str]:
    return [word for value in values for word in (flag, value)]


PAIRS = [f"note={TEXTS['note']}", "count=7", "urgent=on", "cities=Paris, France"]
ENTRIES = [", ".join(map(json.dumps, pair.split("=", 1))) for pair in PAIRS]
NODE_PHOTO = f"new Blob([Buffer.from('{PHOTO_BASE64}', 'base64')], {{type: 'image/png'}})"
NODE_PLACE = f"new Blob([JSON.stringify({json.dumps(PLACE)})], {{type: 'application/json'}})"

FORMS: dict[str, tuple[Send, dict[str, object]]] = {
    "curl: encoded text": (curl(*each("--data-urlencode", *PAIRS)), TEXTS),
    "curl: text parts": (curl(*each("--form-string", *PAIRS)), TEXTS),
    "curl: a file": (curl("-F", "photo=@photo.png"), photo("photo.png")),
    "curl: quotes in names": (
        curl("-F", 'say "hi"=hi', "-F", r'photo=@photo.png;filename="\"é\".png";type=image/png'),
        {'say "hi"': "hi", **photo("%22%C3%A9%22.png")},
    ),
    "curl: quotes with backslashes": (
        curl("--form-escape", "-F", 'say "hi"=hi'),
        {'say "hi"': "hi"},
    ),
    "curl: files that are values": (
        curl(*each("-F", "note=@note.txt;type=text/plain;charset=latin1", "stops=@place.json")),
        {"note": "café", "stops": [PLACE]},
    ),
    "curl: a file in Base64": (curl("-F", "photo=@photo.png;encoder=base64"), photo("photo.png")),
    "curl: two files under one name": (
        curl("-F", "papers=@photo.png,note.txt"),
        {"papers": [photo("photo.png")["photo"], "data:text/plain;name=note.txt;base64,Y2Fm6Q=="]},
    ),
    "requests: encoded text": (python(data=TEXTS), TEXTS),
    "requests: text and a file": (
        python(data=TEXTS, files={"photo": ('"é".png', PHOTO, "image/png")}),
        {**TEXTS, **photo("%22%C3%A9%22.png")},
    ),
    "requests: values as files": (
        python(files=[("note", "hello"), ("ids", "1"), ("ids", "2"), ("place", json.dumps(PLACE))]),
        {"note": "hello", "ids": [1, 2], "place": PLACE},
    ),
    "requests: a file with no name": (
        python(files={"papers": (None, b"\xff\x00")}),
        {"papers": ["data:;base64,/wA="]},
    ),
    "node: encoded text": (node("URLSearchParams", *ENTRIES), TEXTS),
    "node: text and a file": (
        node("FormData", *ENTRIES, f"'photo', {NODE_PHOTO}, '\"é\".png'"),
        {**TEXTS, **photo("%22%C3%A9%22.png")},
    ),
    "node: blobs of JSON": (
        node("FormData", f"'place', {NODE_PLACE}", f"'stops', {NODE_PLACE}"),
        {"place": PLACE, "stops": [PLACE]},
    ),
    "node: inputs that were left empty": (
        node("FormData", *(f"'{name}', ''" for name in ["note", "count", "day", "size"]),
             "'photo', new File([], '')"),
        {"note": ""},
    ),
}


class Recorder(BaseHTTPRequestHandler):
    last: tuple[str, bytes]

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers["Content-Length"]))
        Recorder.last = (self.headers["Content-Type"], body)
        self.send_response(204)
        self.end_headers()

    def log_message(self, *_: object) -> None:
        pass


def without_chance(content_type: str, body: bytes) -> tuple[str, bytes]:
    """Numbers the boundaries, which are random, so that each run prints the same."""
    boundaries = re.findall(rb"boundary=([\w-]+)", content_type.encode() + b"\n" + body)
    for number, boundary in enumerate(boundaries):
        steady = f"--boundary{number}"
        content_type = content_type.replace(boundary.decode(), steady)
        body = body.replace(boundary, steady.encode())
    return content_type, body


def main() -> None:
    server = HTTPServer(("127.0.0.1", 0), Recorder)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    for name, (send, meaning) in FORMS.items():
        send(f"http://127.0.0.1:{server.server_port}/")
        content_type, body = without_chance(*Recorder.last)
        # Latin-1 has a character for each byte.
        record = {"name": name, "content_type": content_type, "body": body.decode("latin-1")}
        print(json.dumps({**record, "meaning": meaning}))


if __name__ == "__main__":
    main()

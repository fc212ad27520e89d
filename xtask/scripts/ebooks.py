"""Tells schemathesis that an e-book is sent as plain bytes."""

import schemathesis

schemathesis.serializer.alias("application/epub+zip", "application/octet-stream")

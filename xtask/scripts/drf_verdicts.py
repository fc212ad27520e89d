"""Prints what Django REST Framework makes of good and bad orders, one JSON object to a line.

tests/generated_code/drf.rs holds the code that is generated from specs/tests/drf.yaml to these.
"""

import json
from collections.abc import Iterator
from typing import Any

import django
from django.conf import settings

settings.configure(DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}})
django.setup()

from django.db import connection, models  # noqa: E402
from rest_framework import serializers  # noqa: E402
from rest_framework.validators import UniqueValidator  # noqa: E402

ABSENT = object()


class Record(models.Model):
    reference = models.CharField(max_length=8)

    class Meta:
        app_label = "shop"


class Address(serializers.Serializer):
    city = serializers.CharField(allow_blank=True)


class Line(serializers.Serializer):
    sku = serializers.CharField(allow_blank=True)
    quantity = serializers.IntegerField(min_value=1, max_value=99)
    price = serializers.DecimalField(max_digits=5, decimal_places=2)

    def validate_sku(self, sku: str) -> str:
        if sku == "gone":
            raise serializers.ValidationError("No longer sold.", code="discontinued")
        return sku


class Order(serializers.Serializer):
    id = serializers.IntegerField(read_only=True)
    reference = serializers.RegexField(
        "^[A-Z0-9]+$", min_length=3, max_length=8, validators=[UniqueValidator(Record.objects.all())]
    )
    email = serializers.EmailField()
    customer = serializers.PrimaryKeyRelatedField(queryset=Record.objects.all())
    status = serializers.ChoiceField(["open", "paid"], default="open")
    gift = serializers.BooleanField(required=False)
    note = serializers.CharField(max_length=10, required=False, allow_null=True, allow_blank=True)
    token = serializers.UUIDField(required=False)
    placed = serializers.DateField(required=False)
    shipped = serializers.DateField(required=False)
    tags = serializers.ListField(child=serializers.CharField(max_length=3), max_length=2, required=False)
    address = Address()
    lines = Line(many=True, min_length=1)

    def validate(self, order: dict[str, Any]) -> dict[str, Any]:
        if "placed" in order and order.get("shipped", order["placed"]) < order["placed"]:
            raise serializers.ValidationError("Shipped before it was placed.")
        return order


def without_absent(members: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in members.items() if value is not ABSENT}


def line(**changes: Any) -> dict[str, Any]:
    return without_absent({"sku": "a", "quantity": 1, "price": "9.99"} | changes)


def order(**changes: Any) -> dict[str, Any]:
    valid = {"reference": "AB1", "email": "a@b.org", "customer": 1, "address": {"city": "c"}, "lines": [line()]}
    return without_absent(valid | changes)


def payloads() -> Iterator[Any]:
    alone: dict[str, list[Any]] = {
        "id": [5, "x"],
        "unknown": [1],
        "reference": [ABSENT, None, " AB12 ", "AB", "ABCDEFGHI", "abc", "ab", "TAKEN", [], True],
        "email": [ABSENT, None, "a", "a@", "a.b+c@d.example.org", {}],
        "customer": [ABSENT, None, 2],
        "status": ["paid", "lost", None, 1],
        "gift": [True, None, "perhaps", []],
        "note": [None, "", "0123456789", "0123456789a", " 0123456789 ", []],
        "token": ["0a8b1c2d-0000-4000-8000-00000000000f", "0a8b", None],
        "placed": ["2024-02-29", "2023-02-29", "29.02.2024", 20240229],
        "tags": [[], ["a", "b"], ["a", "b", "c"], ["long"], ["a", None], None],
        "address": [ABSENT, None, {}, {"city": None}, "c", []],
        "lines": [ABSENT, None, [], [1], [{}], [line(), line(sku="gone")]],
    }
    in_a_line: dict[str, list[Any]] = {
        "quantity": [ABSENT, None, 0, 99, 100, 1.5, 2.0, "many"],
        "price": ["999.99", "1000", "1.234", "1234.56", "-0.5", "free", None],
    }
    yield order()
    yield from (order(**{key: value}) for key, values in alone.items() for value in values)
    yield from (order(lines=[line(), line(**{key: value})]) for key, values in in_a_line.items() for value in values)
    yield order(placed="2024-02-02", shipped="2024-02-01")
    yield order(placed="2024-02-02", shipped="2024-02-01", email="a")
    yield order(reference="TAKEN", customer=2, lines=[line(sku="gone", quantity=0), line(price=ABSENT)])
    yield from ({}, [], "order")


def faults(errors: Any, pointer: str) -> Iterator[str]:
    """Each as its JSON Pointer and its code."""
    if isinstance(errors, str):
        yield f"{pointer} {errors.code}".strip()  # type: ignore[attr-defined]
    elif isinstance(errors, dict):
        for key, inner in errors.items():
            yield from faults(inner, pointer if key == "non_field_errors" else f"{pointer}/{key}")
    else:
        for index, inner in enumerate(errors):
            yield from faults(inner, pointer if isinstance(inner, str) else f"{pointer}/{index}")


def main() -> None:
    with connection.schema_editor() as editor:
        editor.create_model(Record)
    Record.objects.create(id=1, reference="TAKEN")
    for payload in payloads():
        serializer = Order(data=payload)
        serializer.is_valid()
        print(json.dumps({"faults": sorted(faults(serializer.errors, "")), "payload": payload}))


if __name__ == "__main__":
    main()

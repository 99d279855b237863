"""Strict scalars. Rules on a value's range are the domain's, so that they give a `UserError`."""

import re
from datetime import UTC, date, datetime
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from typing import Any

import strawberry
from graphql import FloatValueNode, ValueNode, value_from_ast_untyped
from strawberry.scalars import JSON

from app.domain.core.amounts import plain
from app.domain.core.errors import quoted

_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_INSTANT = re.compile(
    _DATE.pattern + r"[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d(:?\d\d)?)", re.ASCII
)
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity|nan)", re.ASCII | re.I)


def _parse_date(value: Any) -> date:
    if not isinstance(value, str) or not _DATE.fullmatch(value):
        raise ValueError("A date must be written as yyyy-MM-dd.")
    try:
        return date.fromisoformat(value)
    except ValueError as error:
        raise ValueError(f"{quoted(value)} is not a date: {error}.") from None


def _parse_instant(value: Any) -> datetime:
    if not isinstance(value, str) or not _INSTANT.fullmatch(value.upper()):
        raise ValueError("A time must be written with its offset, as in 2027-01-31T09:00:00Z.")
    try:
        return datetime.fromisoformat(value.upper())
    except ValueError as error:
        raise ValueError(f"{quoted(value)} is not a time: {error}.") from None


def _parse_decimal(value: Any) -> Decimal:
    if type(value) is float:
        # A JSON number has been through a float, which keeps 15 digits as they were typed.
        typed = Decimal(repr(value))
        if abs(value) < 1e15 and len(typed.normalize().as_tuple().digits) <= 15:
            return typed
        raise ValueError("An amount of more than 15 digits must be sent in a string.")
    if type(value) is int or (isinstance(value, str) and _NUMBER.fullmatch(value)):
        try:
            return Decimal(value)
        except InvalidOperation:
            raise ValueError("The amount is out of range.") from None
    raise ValueError('An amount must be a number, or a decimal in a string such as "1.5".')


def _parse_decimal_literal(node: ValueNode, variables: dict[str, Any] | None = None) -> Decimal:
    # In a document the digits are still as typed, so 1.5 is exact there.
    exact = node.value if isinstance(node, FloatValueNode) else value_from_ast_untyped(node)
    return _parse_decimal(exact)


SCALARS: dict[object, Any] = {
    date: strawberry.scalar(
        name="Date",
        description="A calendar day, as `yyyy-MM-dd`.",
        # A list repeats few days, and formatting one costs several times a look-up.
        serialize=lru_cache(10_000)(date.isoformat),
        parse_value=_parse_date,
    ),
    datetime: strawberry.scalar(
        name="DateTime",
        description="An instant in ISO 8601. It must have an offset, and is returned in UTC.",
        serialize=lambda instant: instant.astimezone(UTC).isoformat(),
        parse_value=_parse_instant,
    ),
    Decimal: strawberry.scalar(
        name="Decimal",
        description="An exact amount with up to 20 digits before the point and 9 after. "
        "Sent as a string or a number; returned as a string.",
        serialize=plain,
        parse_value=_parse_decimal,
        parse_literal=_parse_decimal_literal,
    ),
    JSON: strawberry.scalar(
        name="JSON",
        description="Any JSON value.",
        serialize=lambda value: value,
        parse_value=lambda value: value,
    ),
}

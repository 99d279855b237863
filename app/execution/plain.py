"""Shows all of a selection's plain fields in one pass, by a function that is written for it.

A plain field is a leaf, or a list of texts, that is read off its object. The function knows only
values that are valid as they stand. It raises on any other, and the executor then goes field by
field, which is where errors are made.
"""

from collections.abc import Callable, Sequence
from functools import cache
from types import NoneType
from typing import Any, NamedTuple

from app.execution.fields import Field

# Takes the objects and the dicts that show them. Returns how many list items it showed.
Fill = Callable[[list[Any], list[dict[str, Any]]], int]

is_pending: Callable[[type], bool] = cache(lambda kind: hasattr(kind, "__await__"))
is_special: Callable[[type], bool] = cache(
    lambda kind: is_pending(kind) or issubclass(kind, NoneType | Exception)
)


class OnePass(NamedTuple):
    fill: Fill
    # The fields that it leaves alone.
    rest: list[Field]


def _lines(field: Field, index: int) -> list[str] | None:
    """What checks `value` and makes it ready to show. None if the field is not plain."""
    shape = field.shape
    if field.read is None:
        return None
    if shape.item and shape.item.as_they_are == {str}:
        return [
            "if type(value) is not list: raise ValueError",
            "join(value)",
            "items += len(value)",
        ]
    if not shape.is_leaf:
        return None
    if kinds := shape.as_they_are - {NoneType}:
        return [f"if type(value) is not {next(iter(kinds)).__name__}: raise ValueError"]
    coerced = f"(value := coerce_{index}(value))"
    return [f"if is_special(type(value)) or {coerced} is None: raise ValueError"]


def one_pass(fields: Sequence[Field]) -> OnePass | None:
    # `join` raises unless every item is text.
    names: dict[str, Any] = {"is_special": is_special, "join": "".join}
    body, rest = [], []
    for index, field in enumerate(fields):
        if (lines := _lines(field, index)) is None:
            rest.append(field)
            continue
        names[f"read_{index}"] = field.read
        names[f"coerce_{index}"] = getattr(field.shape.named, "coerce_output_value", None)
        value = f"source.{field.attribute}" if field.attribute else f"read_{index}(source)"
        lines.append(f"target[{field.key!r}] = value")
        if field.shape.is_required:
            body += [f"value = {value}", *lines]
        else:
            body += [f"if (value := {value}) is not None:", *(f" {line}" for line in lines)]
    if not body:
        return None
    head = [
        "def fill(sources, shown):",
        " items = 0",
        " for source, target in zip(sources, shown):",
    ]
    # Of the request, only a response key gets in: a GraphQL name, and in quotes.
    exec("\n".join([*head, *(f"  {line}" for line in body), " return items"]), names)
    return OnePass(names["fill"], rest)

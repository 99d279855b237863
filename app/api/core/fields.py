"""Shorthands for described fields.

The Strawberry types here only declare the schema. The objects that they are resolved from are
the domain's own records, so nothing is copied on the way out.
"""

from collections.abc import Callable
from enum import Enum
from operator import attrgetter
from typing import Any

import strawberry
from strawberry.types.base import StrawberryList, StrawberryOptional
from strawberry.types.lazy_type import LazyType

from app.api.core.context import Info
from app.domain.core.callers import Role
from app.execution.loading import Batch, Load, Related

_COMMON_ARGUMENTS = {
    "input": "What to do.",
    "first": "How many to take from the start: 50 by default, 250 at most.",
    "after": "Only what follows this cursor.",
    "last": "How many to take from the end, instead of `first`.",
    "filter": "Conditions that must all hold.",
    "order_by": "The order. By default, the oldest comes first. A cursor fits only its own order.",
    "before": "Only what precedes this cursor.",
}

ORGANIZATION_ID = "The organization's GUID, or `external:<externalId>`."
ENTITLEMENT_ID = "The id of the `EntitlementInstance` or of the `RuntimeEntitlement`."
IDEMPOTENCY_KEY = "Makes a retry safe: the same key and input act once and return the same objects."
PRIVATE = "Null for a caller bound to an organization."


def doc(description: str, **options: Any) -> Any:
    """A field that is read straight off its object, or a field of an input."""
    return strawberry.field(description=description, **options)


def field(type_: Any, description: str, **arguments: str) -> Callable[[Any], Any]:
    """A field with a resolver. The keywords describe its arguments."""

    def declare(resolver: Any) -> Any:
        declared: Any = strawberry.field(resolver, graphql_type=type_, description=description)
        for argument in declared.arguments:
            argument.description = (_COMMON_ARGUMENTS | arguments)[argument.python_name]
            if argument.default is None:
                # Keeps "= null" out of the SDL; the resolver's own default still applies.
                argument.default = strawberry.UNSET
        return declared

    return declare


def mutation(payload: Any, role: Role, description: str, emits: str = "") -> Callable[[Any], Any]:
    events = f" Emits `{emits}`." if emits else ""
    needs = "" if role == Role.READ else f" Needs the {role} role."
    return field(payload, description + needs + events)


def derived(type_: Any, description: str, read: Callable[[Any], Any]) -> Any:
    """A field that is worked out from its object alone."""

    def resolve(root: Any) -> Any:
        return read(root)

    vars(resolve)["read"] = read
    return field(type_, description)(resolve)


def outcome_part(type_: Any, description: str, attribute: str) -> Any:
    """A payload's field that is one attribute of what the use case returned."""
    return derived(type_, description, lambda outcome: getattr(outcome.value, attribute, None))


def related(
    type_: Any, description: str, batch: Batch[Any], key: str = "id", part: str | None = None
) -> Any:
    """A field that a batch function loads by one attribute of its object, and is null if that
    is. With `part`, it is that attribute of what was loaded."""
    key_of, relation = attrgetter(key), (batch, ())

    def resolve(root: Any, info: Info) -> Any:
        value = key_of(root)
        return None if value is None else Load(info.context, relation, value, part)

    vars(resolve)["related"] = Related(relation, key_of, part)
    return field(type_, description)(resolve)


def later(module: str, name: str) -> Any:
    """A type from a module that imports this one."""
    return LazyType(name, f"app.api.{module}")


def optional(type_: Any) -> Any:
    return StrawberryOptional(type_)


def list_of(type_: Any) -> Any:
    return StrawberryList(type_)


def declare_enum(cls: type[Enum], name: str, description: str, **values: str) -> None:
    declared: Any = strawberry.enum(cls, name=name, description=description)
    for value in declared.__strawberry_definition__.values:
        value.description = values[value.name]

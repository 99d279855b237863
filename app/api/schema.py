"""The whole schema."""

from typing import Any

import strawberry
from graphql import print_schema
from strawberry.schema.config import StrawberryConfig

from app.api import enums  # noqa: F401  (declares the enums before any type uses them)

# isort: split
from app.api import (
    access,
    definitions,
    events,
    facets,
    grants,
    instances,
    keys,
    lifecycle,
    metering,
    node,
    organizations,
    plans,
    runtime,
    webhooks,
)
from app.api.scalars import SCALARS


def _merged(name: str, description: str, *modules: Any) -> Any:
    parts = tuple(getattr(module, name) for module in reversed(modules))
    return strawberry.type(type(name, parts, {}), description=description)


schema = strawberry.Schema(
    query=_merged(
        "Query",
        "Reads. Any role may use them unless one is named.",
        *(
            node,
            organizations,
            definitions,
            instances,
            runtime,
            access,
            grants,
            events,
            keys,
            webhooks,
        ),
    ),
    mutation=_merged(
        "Mutation",
        "Writes. Each is one transaction, and they run in the order given.",
        *(organizations, definitions, facets, plans, grants, lifecycle, metering, keys, webhooks),
    ),
    subscription=events.Subscription,
    config=StrawberryConfig(scalar_map=SCALARS),
)


def sdl() -> str:
    return print_schema(schema._schema) + "\n"

"""The whole schema."""

from typing import Any

import strawberry
from graphql import print_schema
from strawberry.schema.config import StrawberryConfig

from app.api.core import enums  # noqa: F401  (declares the enums before any type uses them)

# isort: split
from app.api import access, node, organizations
from app.api import identity as keys
from app.api.catalog import definitions, facets, plans
from app.api.core.scalars import SCALARS
from app.api.entitlements import grants, instances, lifecycle, runtime
from app.api.events import feed as events
from app.api.events import webhooks
from app.api.metering import writes as metering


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

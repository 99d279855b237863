"""The whole schema, with what people came for first."""

from typing import Any

import strawberry
from graphql import print_schema
from strawberry.schema.config import StrawberryConfig

from app.api.core import enums  # noqa: F401  (declares the enums before any type uses them)

# isort: split
from app.api import (
    access,
    attention,
    catalog_files,
    clients,
    erasure,
    identity,
    node,
    organizations,
    sandbox,
)
from app.api.catalog import definitions, facets, features, plans
from app.api.core.scalars import SCALARS
from app.api.entitlements import (
    changes,
    grants,
    instances,
    lifecycle,
    previews,
    runtime,
    subscribers,
)
from app.api.events import feed, webhooks
from app.api.metering import statements
from app.api.metering import writes as metering

_QUERIES = (
    *(organizations, instances, access, clients, runtime, grants, previews, attention),
    statements,
    *(
        features,
        definitions,
        plans,
        catalog_files,
        feed,
        node,
        identity,
        webhooks,
        erasure,
        sandbox,
    ),
)
_MUTATIONS = (
    *(grants, lifecycle, changes, subscribers, metering, organizations, erasure),
    *(features, definitions, facets, plans, catalog_files, identity, webhooks, sandbox),
)


def _merged(name: str, description: str, modules: tuple[Any, ...]) -> Any:
    parts = tuple(getattr(module, name) for module in modules)
    return strawberry.type(type(name, parts, {}), description=description)


schema = strawberry.Schema(
    query=_merged("Query", "Reads. Any role may use them unless one is named.", _QUERIES),
    mutation=_merged(
        "Mutation",
        "Writes, run in the order given. Each is whole or nothing, unless it says otherwise.",
        _MUTATIONS,
    ),
    subscription=feed.Subscription,
    config=StrawberryConfig(scalar_map=SCALARS),
)

# The SDL and GraphiQL list types in this map's order, where Mutation would come after all reads.
_types = schema._schema.type_map
for _name in [name for name in _types if name not in ("Query", "Mutation", "Subscription")]:
    _types[_name] = _types.pop(_name)


def sdl() -> str:
    return print_schema(schema._schema) + "\n"

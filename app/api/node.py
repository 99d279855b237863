"""Look-up by id alone."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import strawberry
from strawberry import ID

from app.api.core.context import Info
from app.api.core.fields import field, optional
from app.api.core.types import Node, RuntimeView
from app.domain.core.callers import Role
from app.domain.core.ids import EXTERNAL_PREFIX, RUNTIME_PREFIX, entitlement_guid, organization_ref
from app.execution.loading import Batch
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.entitlements.reads import records as entitlements
from app.services.events import reads as events
from app.services.events import webhooks
from app.services.identity import keys
from app.services.metering.reads import ledger, statements
from app.services.organizations import reads as organizations

_KINDS: list[Batch[Any]] = [
    entitlements.by_ids,
    organizations.by_ids,
    catalog.definitions,
    catalog.plans,
    catalog.features_by_ids,
    catalog.facet_definitions,
    entitlements.facets_by_ids,
    ledger.by_ids,
    ledger.reservations,
    statements.by_ids,
    events.by_ids,
]
_ADMINS_KINDS: list[Batch[Any]] = [keys.by_ids, webhooks.by_ids, webhooks.deliveries_by_ids]


async def _of_any_kind(session: Session, ids: Sequence[str]) -> list[Any]:
    found: dict[str, Any] = {}
    for batch in _KINDS + _ADMINS_KINDS * session.caller.has(Role.ADMIN):
        if missing := [each for each in ids if found.get(each) is None]:
            found.update(zip(missing, await batch(session, missing), strict=True))
    return [found[each] for each in ids]


async def _runtime_views(session: Session, ids: Sequence[str]) -> list[RuntimeView | None]:
    found = await entitlements.by_ids(session, ids)
    return [RuntimeView(*(getattr(e, f.name) for f in fields(e))) if e else None for e in found]


@strawberry.type
class Query:
    @field(
        optional(Node),
        "Any object by its id. Null if the id is malformed, unknown or out of the caller's reach.",
        id="The object's id.",
    )
    def node(self, info: Info, id: ID) -> Any:
        if id.startswith(EXTERNAL_PREFIX):
            return info.context.load(organizations.by_refs, organization_ref(id))
        batch: Batch[Any] = _runtime_views if id.startswith(RUNTIME_PREFIX) else _of_any_kind
        guid = entitlement_guid(id)
        return guid and info.context.load(batch, guid)

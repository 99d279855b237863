"""Events."""

from datetime import datetime

import strawberry
from strawberry import ID
from strawberry.scalars import JSON

from app.api.common import Node
from app.api.fields import PRIVATE, doc, later, optional, related
from app.api.paging import connection, edge_type
from app.services import entitlements, organizations


@strawberry.type(description="A record of one change.")
class Event(Node):
    type: str = doc("What happened, as `noun.verb`. New types may be added.")
    organization_id: ID | None = doc("The organization concerned, if any.")
    entitlement_id: ID | None = doc("The GUID of the entitlement concerned, if any.")
    actor: str | None = doc(f"The name of the key that caused it, or `clock`. {PRIVATE}")
    occurred_at: datetime = doc("When it happened; for a clock event, when it fell due.")
    data: JSON = doc("The details, which depend on the type.")
    organization = related(
        optional(later("organizations", "Organization")),
        "The organization, as it is now.",
        organizations.by_ids,
        "organization_id",
    )
    entitlement = related(
        optional(later("runtime", "RuntimeEntitlement")),
        "The entitlement, as it is now.",
        entitlements.by_ids,
        "entitlement_id",
    )


EventEdge = edge_type("Event", Event)
EventConnection = connection("Event", Event, counted=False, edge=EventEdge)

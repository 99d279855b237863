"""Statements."""

from datetime import datetime
from decimal import Decimal
from typing import Any

import strawberry
from strawberry import ID

from app.api.core.context import Info
from app.api.core.fields import ORGANIZATION_ID, doc, field, later, optional, related
from app.api.core.links import ORGANIZATION, feature_link
from app.api.core.paging import connection, page_request
from app.api.core.types import Node
from app.domain.core.inputs import check_name
from app.services.catalog import reads as catalog
from app.services.entitlements.reads import records as entitlements
from app.services.metering.reads import statements
from app.services.organizations import reads as organizations


@strawberry.type(
    description="The closed account of one window of a quota or a balance. It never changes: a "
    "later statement corrects it."
)
class Statement(Node):
    organization = related(ORGANIZATION, "Whose it is.", organizations.by_ids, "organization_id")
    entitlement = related(
        later("entitlements.runtime", "RuntimeEntitlement"),
        "The entitlement that gave the limit, as it is now.",
        entitlements.by_ids,
        "entitlement_id",
    )
    plan = related(
        optional(later("catalog.plans", "Plan")),
        "The plan version at the window's end.",
        catalog.plans,
        "plan_id",
    )
    limit_key: str = doc("The limit's key.")
    feature = feature_link("limit_key")
    window_id: ID = doc("The same for a statement and its corrections, even after a restore.")
    starts_at: datetime = doc("When the window opened.")
    ends_at: datetime = doc("The first instant after it.")
    granted: Decimal | None = doc(
        "As of its end, with rollover and adjustments. Null is unlimited."
    )
    used: Decimal = doc("What was charged to it, less refunds and what a rate paid for.")
    carried_over: Decimal = doc("What it left to the next window.")
    expired: Decimal = doc("What was left, and is lost.")
    overage: Decimal = doc(
        "How far it ended below zero, without reservations. Not all is billable."
    )
    new_overage: Decimal = doc(
        "What to bill: the part of `overage` that was charged as allowed overage, less what the "
        "window's earlier statements billed. It is negative after a refund."
    )
    corrects = related(
        optional(later("metering.statements", "Statement")),
        "The window's statement before this one. The other figures here replace that one's.",
        statements.by_ids,
        "corrects_id",
    )
    issued_at: datetime = doc("When it was issued.")


@strawberry.type
class Query:
    @field(
        connection("Statement", Statement, counted=False),
        "Statements in the order of issue, with a cursor that skips none. A browser's token needs "
        "`isAdmin`.",
        organization_id=f"Only this organization's. {ORGANIZATION_ID}",
        limit_key="Only those of this limit.",
    )
    @staticmethod
    def statements(
        info: Info,
        organization_id: ID | None = None,
        limit_key: str | None = None,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        key = None if limit_key is None else check_name(limit_key, "limitKey")
        wanted = page_request("statement", first, after, last, before)
        return info.context.load(statements.pages, wanted, statements.Wanted(organization_id, key))

"""Customers who need attention."""

from typing import Any

import strawberry

from app.api.core.context import Info
from app.api.core.fields import field
from app.api.core.paging import page_request
from app.api.organizations import OrganizationConnection, OrganizationOrder
from app.services.metering.reads import limits


@strawberry.type
class Query:
    @field(
        OrganizationConnection,
        "The organizations with a balance that is low: by default, 80% used.",
    )
    def organizations_near_limit(
        self,
        info: Info,
        order_by: OrganizationOrder | None = None,
        first: int | None = None,
        after: str | None = None,
    ) -> Any:
        return info.context.load(
            limits.pages_near_a_limit, page_request("organization", first, after, order_by=order_by)
        )

"""Customers who need attention."""

from typing import Any

import strawberry

from app.api.core.context import Info
from app.api.core.fields import field
from app.api.core.paging import page_request
from app.api.organizations import OrganizationConnection
from app.services.metering.reads import limits


@strawberry.type
class Query:
    @field(
        OrganizationConnection,
        "The organizations with a balance that is at least 80% used, oldest first.",
    )
    def organizations_near_limit(
        self, info: Info, first: int | None = None, after: str | None = None
    ) -> Any:
        return info.context.load(
            limits.pages_near_a_limit, page_request("organization", first, after)
        )

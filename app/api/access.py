"""The access check."""

from datetime import datetime
from decimal import Decimal
from typing import Any

import strawberry
from strawberry import ID

from app.api.core.context import Info
from app.api.core.fields import ORGANIZATION_ID, doc, field
from app.api.core.types import EntityReferenceInput, FacetValuesInput
from app.api.entitlements.runtime import RuntimeEntitlement
from app.domain.access import CheckRequest, Reason, prepare
from app.domain.core.errors import within
from app.services import access


@strawberry.input(description="A question of access. One instance must meet every condition given.")
class CheckAccessInput(CheckRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    entitlement_definition_name: str = doc("The definition's name, in any case.")
    at: datetime | None = doc("Asks about another instant. Cannot be combined with conditions.")
    facets: list[FacetValuesInput] | None = doc("Values that the instance must hold.")
    beneficiary: EntityReferenceInput | None = doc("Someone whom it must cover.")
    resource: EntityReferenceInput | None = doc("A resource that it must cover.")
    limit_key: str | None = doc(
        "A limit, pooled over the instances that meet the other conditions."
    )
    quantity: Decimal | None = doc("How much of it must be consumable. By default, any amount.")


@strawberry.type(description="A yes or no, and why.")
class AccessDecision:
    allowed: bool = doc("The answer.")
    reason: Reason = doc("Why, for a program.")
    message: str = doc("Why, for a person.")
    entitlement: RuntimeEntitlement | None = doc("The instance that allowed it, or came closest.")
    valid_until: datetime | None = doc(
        "The next instant at which the answer could change with no write. Null means never."
    )


@strawberry.type
class Query:
    @field(AccessDecision, "May they, right now, and why? Several checks in a request are batched.")
    def check_access(self, info: Info, input: CheckAccessInput) -> Any:
        with within("input"):
            return info.context.load(access.decide, prepare(input))

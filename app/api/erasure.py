"""Erasure."""

from datetime import datetime
from typing import Any

import strawberry
from strawberry import ID

from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import ORGANIZATION_ID, doc, field, mutation
from app.api.core.types import DeletePayload, EntityReferenceInput
from app.api.organizations import OrganizationIdInput
from app.domain.core.callers import Role
from app.domain.core.inputs import check_name
from app.services import erasure

_IN_PIECES = "It cannot be undone. It works in pieces, and finishes even if this call is cut off."


@strawberry.input(description="Names one beneficiary or resource of an organization.")
class EraseEntityInput(erasure.EntityRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    entity: EntityReferenceInput = doc("What to erase. A `displayName` given here is erased too.")


@strawberry.type
class Query:
    @field(
        datetime | None,
        "When an organization with this external id was last erased, so that a job which creates "
        "organizations can leave it alone. Only a hash of the id is kept. Not for bound callers.",
        external_id="The id that it had in your own system.",
    )
    @staticmethod
    def organization_erased_at(info: Info, external_id: str) -> Any:
        return info.context.load(erasure.erased_at, check_name(external_id, "externalId"))


@strawberry.type
class Mutation:
    @mutation(
        DeletePayload,
        Role.ADMIN,
        f"Deletes an archived organization and all that it owns. {_IN_PIECES}",
        "organization.erased",
    )
    async def erase_organization(self, info: Info, input: OrganizationIdInput) -> Outcome:
        session = info.context.session
        return await attempt(info, erasure.erase_organization(session, input.organization_id))

    @mutation(
        DeletePayload,
        Role.ADMIN,
        "Detaches a beneficiary and removes its id and names. Its usage stays, under the pseudonym "
        f"that `deletedId` gives. {_IN_PIECES}",
        "entity.erased",
    )
    async def erase_entity(self, info: Info, input: EraseEntityInput) -> Outcome:
        return await attempt(info, erasure.erase_entity(info.context.session, input))

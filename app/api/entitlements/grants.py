"""Granting, and previewing a grant."""

from datetime import date, datetime
from typing import Any

import strawberry
from strawberry import ID, Maybe
from strawberry.scalars import JSON

from app.api.catalog.plans import Plan
from app.api.core.context import Info, Outcome, attempt, outcome_of
from app.api.core.fields import (
    IDEMPOTENCY_KEY,
    ORGANIZATION_ID,
    derived,
    doc,
    field,
    mutation,
    optional,
)
from app.api.core.links import (
    definition_link,
)
from app.api.core.types import (
    EntityReferenceInput,
    FacetValues,
    FacetValuesInput,
    PayloadWithWarnings,
)
from app.api.entitlements.instances import EntitlementInstance
from app.api.entitlements.lifecycle import EntitlementPayload
from app.api.entitlements.runtime import RuntimeEntitlement
from app.domain.catalog import facets
from app.domain.core.callers import Role
from app.domain.entitlements.grants import Grant, Issue
from app.domain.entitlements.records import SourceType, State
from app.services.entitlements.writes import granting


@strawberry.input(description="One grant. Name the definition by id or by name.")
class GrantInput(Grant):
    entitlement_definition_id: ID | None = doc("The id of what to grant.")
    entitlement_definition_name: str | None = doc("The name of what to grant, in any case.")
    plan_id: ID | None = doc("The plan version to grant it on.")
    plan_name: str | None = doc(
        "The plan whose latest version to grant it on, instead of `planId`. One of the two is "
        "needed if the definition has an active plan, unless that is an add-on's only one."
    )
    start_date: date | None = doc(
        "The first day, in the organization's zone. By default it starts now."
    )
    end_date: Maybe[date | None] = doc(
        "The last day covered, or 9999-12-31 for no end. Left out, the plan's term applies, else "
        "the definition's `defaultTermDays`, else there is no end. Null is refused on a plan with "
        "a term, and otherwise means no end."
    )
    starts_at: datetime | None = doc("The first instant, instead of `startDate`.")
    ends_at: Maybe[datetime | None] = doc("The first instant not covered, instead of `endDate`.")
    notes: str | None = doc("The vendor's own notes. Hidden from bound callers.")
    facets: list[FacetValuesInput] | None = doc("Facet values. Each overrides the plan's default.")
    beneficiaries: list[EntityReferenceInput] | None = doc("Whom it covers.")
    covered_resources: list[EntityReferenceInput] | None = doc("What it covers.")
    issued_terms_text: str | None = doc("Terms to capture instead of the plan's.")
    source_type: SourceType | None = doc("Where the grant came from. API by default.")
    source_data: JSON | None = doc("Anything to keep with it, such as an order id; up to 16 KiB.")
    quantity: int | None = doc("How many of it, from 1 to 1,000,000. By default, 1.")
    parent_entitlement_id: ID | None = doc(
        "What an add-on goes onto. By default, the one unrevoked instance of its base."
    )


@strawberry.input(description="A grant to an organization. Name the definition by id or by name.")
class GrantEntitlementInput(GrantInput, granting.GrantRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    idempotency_key: str | None = doc(IDEMPOTENCY_KEY)


@strawberry.input(description="Several grants to one organization.")
class GrantEntitlementsInput(granting.BulkGrantRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    grants: list[GrantInput] = doc("From 1 to 1,000 grants.")
    idempotency_key: str | None = doc(IDEMPOTENCY_KEY)


@strawberry.type(description="The outcome of several grants.")
class EntitlementsPayload(PayloadWithWarnings):
    entitlement_instances = derived(
        list[EntitlementInstance], "In the order given. Empty if refused.", lambda o: o.value or []
    )
    runtime_entitlements = derived(
        list[RuntimeEntitlement], "The same, in full.", lambda o: o.value or []
    )


def _would_be(type_: Any, description: str, attribute: str) -> Any:
    return derived(type_, description, lambda issue: getattr(issue.entitlement, attribute))


@strawberry.type(description="What a grant would issue.")
class GrantPreview:
    plan: Plan | None = doc("The plan version, with its limits and renewal policy.")
    entitlement_definition = definition_link("What would be granted.", "offer.definition.id")
    start_date = _would_be(date, "The first day covered.", "start_date")
    end_date = _would_be(date | None, "The last day covered.", "end_date")
    starts_at = _would_be(datetime, "The first instant.", "starts_at")
    ends_at = _would_be(datetime | None, "The first instant not covered.", "ends_at")
    grace_ends_at = _would_be(datetime | None, "When its grace would be over.", "grace_ends_at")
    quantity = _would_be(int, "How many of it.", "quantity")
    facets = derived(
        list[FacetValues], "Its facet values.", lambda i: facets.named(i.facets, i.offer.facets)
    )
    issued_terms_text = derived(
        optional(str), "The terms that it would capture.", lambda i: i.provenance.terms_text
    )

    @field(State, "Where it would stand now.")
    @staticmethod
    def effective_state(root: Issue, info: Info) -> State:
        return root.entitlement.state(info.context.session.now)


@strawberry.type(description="What a grant would issue, or why it would be refused.")
class GrantPreviewPayload(PayloadWithWarnings):
    value: GrantPreview | None = doc("Null if it would be refused.", name="preview")


@strawberry.type
class Query:
    @field(GrantPreviewPayload, "Tries a grant and writes nothing. Needs the WRITE role.")
    async def preview_grant(self, info: Info, input: GrantEntitlementInput) -> Outcome:
        return await outcome_of(granting.preview(info.context.session, input))


@strawberry.type
class Mutation:
    @mutation(EntitlementPayload, Role.WRITE, "Issues an entitlement.", "entitlement.granted")
    async def grant_entitlement(self, info: Info, input: GrantEntitlementInput) -> Outcome:
        return await attempt(info, granting.grant(info.context.session, input))

    @mutation(
        EntitlementsPayload,
        Role.WRITE,
        "Issues several entitlements to one organization, all or none.",
        "entitlement.granted",
    )
    async def grant_entitlements(self, info: Info, input: GrantEntitlementsInput) -> Outcome:
        return await attempt(info, granting.grant_many(info.context.session, input))

"""Organizations."""

from datetime import datetime
from typing import Any

import strawberry
from strawberry import ID, Maybe

from app.api.access import AT, FeatureAccess
from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import ORGANIZATION_ID, doc, field, mutation, optional, related
from app.api.core.paging import connection, page_request
from app.api.core.types import EntityReferenceInput, Node, PayloadWithWarnings
from app.api.entitlements.instances import (
    BY_NAME,
    FILTER,
    EntitlementFilter,
    EntitlementInstance,
    EntitlementInstanceConnection,
    EntitlementOrder,
    outline_will_do,
)
from app.api.metering.reads import Balance
from app.api.metering.reports import UsageFields
from app.domain import organizations as rules
from app.domain.access.features import Question
from app.domain.core.calendar import check_instant
from app.domain.core.callers import Role
from app.domain.core.entities import entity_key
from app.domain.core.ids import OrganizationRef, organization_ref
from app.domain.core.inputs import MAX_NAME_LENGTH, check_name, check_text, lookup_key
from app.services import access
from app.services.core.paging import Direction
from app.services.entitlements.reads import lists as entitlement_lists
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes import onboarding
from app.services.metering.reads import limits
from app.services.organizations import reads as organizations
from app.services.organizations import writes as organization_writes

_NAME = "Its name, for people. It need not be unique."
_EXTERNAL_ID = "Its unique id in the vendor's system. Case matters."
_ZONE = "The IANA time zone that the dates of its new entitlements are read in."


@strawberry.type(description="A customer of the vendor.")
class Organization(Node, UsageFields):
    name: str = doc(_NAME)
    external_id: str | None = doc(_EXTERNAL_ID)
    time_zone: str = doc(_ZONE)
    created_at: datetime = doc("When it was created.")
    is_archived: bool = doc("Whether its checks are denied and its grants and consumes refused.")
    archived_at: datetime | None = doc("When it was archived.")

    @field(EntitlementInstanceConnection, "Its entitlements.", filter=FILTER)
    @staticmethod
    def entitlement_instances(
        root: rules.Organization,
        info: Info,
        filter: EntitlementFilter | None = None,
        order_by: EntitlementOrder | None = None,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        wanted = page_request("entitlement", first, after, last, before, order_by=order_by)
        matching = entitlement_lists.prepare(filter)
        return info.context.load(
            entitlement_lists.pages_of, root.id, wanted, matching, outline_will_do(info)
        )

    @field(
        optional(EntitlementInstance),
        BY_NAME,
        entitlement_definition_name="The definition's name, in any case.",
    )
    @staticmethod
    def entitlement_instance_by_name(
        root: rules.Organization, info: Info, entitlement_definition_name: str
    ) -> Any:
        wanted = lookup_key(entitlement_definition_name, "entitlementDefinitionName")
        key = OrganizationRef(root.id), wanted
        return info.context.load(entitlements.by_names, key)

    @field(
        list[FeatureAccess],
        "Every feature that an entitlement in force gives it, by key. Empty if it is archived.",
        beneficiary="Counts only what covers this beneficiary.",
        resource="Counts only what covers this resource.",
        at=AT,
    )
    @staticmethod
    def features(
        root: rules.Organization,
        info: Info,
        beneficiary: EntityReferenceInput | None = None,
        resource: EntityReferenceInput | None = None,
        at: datetime | None = None,
    ) -> Any:
        member, at = entity_key(beneficiary, "beneficiary"), at and check_instant(at, "at")
        question = Question(
            OrganizationRef(root.id), None, at, member, entity_key(resource, "resource")
        )
        return info.context.load(access.all_features, question)

    balances = related(
        list[Balance], "Every limit in force, pooled as by `balance`, by key.", limits.all_balances
    )

    @field(
        optional(Balance),
        "A limit, pooled as a consume would find it. Null if no entitlement in force has it.",
        limit_key="The limit's key.",
    )
    @staticmethod
    def balance(root: rules.Organization, info: Info, limit_key: str) -> Any:
        return info.context.load(limits.balances, root.id, check_name(limit_key, "limitKey"))


OrganizationConnection = connection("Organization", Organization)


@strawberry.input(description="An order of organizations. Of two that tie, the older is the lower.")
class OrganizationOrder:
    field: organizations.OrderField = doc("What to sort by.")
    direction: Direction = doc("Which way.", default=Direction.ASC)


@strawberry.input(description="A new organization.")
class CreateOrganizationInput(rules.NewOrganization):
    id: ID | None = doc("A GUID of your choosing. One is made if this is left out.")
    name: str = doc(_NAME)
    external_id: str | None = doc(_EXTERNAL_ID)
    time_zone: str | None = doc(f"{_ZONE} UTC by default.")


@strawberry.input(description="Changes to an organization. Fields left out stay as they are.")
class UpdateOrganizationInput(organization_writes.OrganizationEdit):
    organization_id: ID = doc(ORGANIZATION_ID)
    name: str | None = doc(_NAME)
    external_id: Maybe[str | None] = doc(f"{_EXTERNAL_ID} Null clears it.")
    time_zone: str | None = doc(f"{_ZONE} Issued entitlements keep theirs.")


@strawberry.input(description="Names an organization.")
class OrganizationIdInput:
    organization_id: ID = doc(ORGANIZATION_ID)


@strawberry.type(description="The outcome of a write to an organization.")
class OrganizationPayload(PayloadWithWarnings):
    value: Organization | None = doc("Null if refused.", name="organization")


@strawberry.type
class Query:
    @field(optional(Organization), "One organization, archived or not.", id=ORGANIZATION_ID)
    def organization(self, info: Info, id: ID) -> Any:
        return info.context.load(organizations.by_refs, organization_ref(id))

    @field(
        OrganizationConnection,
        "The organizations.",
        search="A part of the name, in any case, or of the external id. Or a whole id.",
        include_archived="Whether to list archived ones too.",
    )
    def organizations(
        self,
        info: Info,
        search: str | None = None,
        include_archived: bool = False,
        order_by: OrganizationOrder | None = None,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        search = check_text(search or "", "search", MAX_NAME_LENGTH).strip() or None
        wanted = page_request("organization", first, after, last, before, order_by=order_by)
        return info.context.load(organizations.pages, wanted, search, include_archived)


@strawberry.type
class Mutation:
    @mutation(
        OrganizationPayload,
        Role.WRITE,
        "Adds an organization, and grants it each definition with `grantOnOrganizationCreate`.",
        "organization.created",
    )
    async def create_organization(self, info: Info, input: CreateOrganizationInput) -> Outcome:
        return await attempt(info, onboarding.create_organization(info.context.session, input))

    @mutation(OrganizationPayload, Role.WRITE, "Edits an organization.", "organization.updated")
    async def update_organization(self, info: Info, input: UpdateOrganizationInput) -> Outcome:
        return await attempt(info, organization_writes.update(info.context.session, input))

    @mutation(
        OrganizationPayload,
        Role.WRITE,
        "Denies an organization's checks, refuses its grants and consumes, and shuts out callers "
        "bound to it. Nothing is deleted.",
        "organization.archived",
    )
    async def archive_organization(self, info: Info, input: OrganizationIdInput) -> Outcome:
        session, given = info.context.session, input.organization_id
        return await attempt(info, organization_writes.set_archived(session, given, True))

    @mutation(OrganizationPayload, Role.WRITE, "Undoes archiving.", "organization.unarchived")
    async def unarchive_organization(self, info: Info, input: OrganizationIdInput) -> Outcome:
        session, given = info.context.session, input.organization_id
        return await attempt(info, organization_writes.set_archived(session, given, False))

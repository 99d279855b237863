"""An entitlement seen by calendar dates, and the ways to find one."""

from datetime import date, datetime
from typing import Any

import strawberry
from strawberry import ID

from app.api.catalog.facets import FacetInstance
from app.api.catalog.plans import Plan
from app.api.core.context import Info
from app.api.core.fields import (
    ENTITLEMENT_ID,
    ORGANIZATION_ID,
    PRIVATE,
    derived,
    doc,
    field,
    later,
    optional,
    related,
)
from app.api.core.links import (
    ORGANIZATION,
    definition_link,
)
from app.api.core.paging import connection, page_request
from app.api.core.types import EntityReferenceInput, FacetValuesInput, Node
from app.domain.core.calendar import check_instant, local_date
from app.domain.core.ids import entitlement_guid, organization_ref
from app.domain.core.inputs import lookup_key
from app.domain.entitlements.records import Entitlement, State
from app.services.catalog import reads as catalog
from app.services.core.paging import Direction
from app.services.entitlements.reads import lists as entitlement_lists
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.reads import timelines
from app.services.organizations import reads as organizations

FILTER = "Conditions that must all hold. Revoked instances are left out unless `states` asks."
BY_NAME = (
    "The unrevoked instance of a definition, even if expired: of several, the oldest in force, "
    "else the oldest. Null if there is none. For a yes or no, use `checkAccess`."
)


def in_force_field() -> Any:
    @field(bool, "Whether it is ACTIVE or IN_GRACE now. `checkAccess` also heeds archiving.")
    def is_in_force(root: Entitlement, info: Info) -> bool:
        return root.is_in_force(info.context.session.now)

    return is_in_force


def state_field() -> Any:
    @field(State, "Where it stands.", at="An instant, past or future. By default, now.")
    def effective_state(root: Entitlement, info: Info, at: datetime | None = None) -> Any:
        if at is None:
            return root.state(info.context.session.now)
        return info.context.load(timelines.states_at, root.id, check_instant(at, "at"))

    return effective_state


@strawberry.type(description="An entitlement in short: calendar dates, notes and facets.")
class EntitlementInstance(Node):
    organization_id: ID = doc("The id of the organization that holds it.")
    definition_id: ID = doc("The id of what was granted.", name="entitlementDefinitionId")
    start_date: date = doc("The first day covered, in `timeZone`.")
    end_date: date | None = doc("The last day covered, in `timeZone`. Null means no end.")
    time_zone: str = doc("The organization's time zone when this was issued.")
    notes: str | None = doc(f"The vendor's own notes. {PRIVATE}")
    number: int = doc("A short unique number for people to quote.", name="entitlementNumber")
    quantity: int = doc("How many of it were granted. It multiplies seats and `perUnit` values.")
    organization = related(
        ORGANIZATION,
        "The organization that holds it.",
        organizations.by_ids,
        "organization_id",
    )
    entitlement_definition = definition_link("What was granted.")
    plan = related(optional(Plan), "The plan version that it is on.", catalog.plans, "plan_id")
    facet_instances = related(
        list[FacetInstance], "The facets that have values.", entitlements.facets_of
    )
    runtime = derived(
        later("entitlements.runtime", "RuntimeEntitlement"), "The same, in full.", lambda e: e
    )

    is_in_force = in_force_field()
    effective_state = state_field()

    @field(int | None, "`endDate` minus today: 0 on the last day, and negative after it.")
    @staticmethod
    def days_remaining(root: Entitlement, info: Info) -> int | None:
        today = local_date(info.context.session.now, root.time_zone)
        return (root.end_date - today).days if root.end_date else None


EntitlementInstanceConnection = connection("EntitlementInstance", EntitlementInstance)


@strawberry.input(description="Conditions on entitlements.")
class EntitlementFilter(entitlement_lists.FilterRequest):
    entitlement_definition_name: str | None = doc("Of this definition, named in any case.")
    states: list[State] | None = doc("In one of these states now. By default, all but REVOKED.")
    ends_on_or_after: date | None = doc("With an `endDate` on or after this day; so, with an end.")
    ends_on_or_before: date | None = doc("With an `endDate` on or before this day.")
    facet: FacetValuesInput | None = doc("Holding all of these values.")
    beneficiary: EntityReferenceInput | None = doc("With this beneficiary attached.")
    resource: EntityReferenceInput | None = doc("With this covered resource attached.")
    plan_id: ID | None = doc("On this very version of a plan.")
    plan_name: str | None = doc("On any version of a plan that now has this name, in any case.")
    renews_itself: bool | None = doc("With this value of `RuntimeEntitlement.renewsItself`.")
    external_id: str | None = doc("Following this subscription of a billing system, add-ons too.")
    feature_key: str | None = doc(
        "Whose plan, or override, gives this feature a value that is not off, 0 or empty. Add "
        "`states` to leave out those that are not in force."
    )


@strawberry.input(description="An order of entitlements. Ties go by `entitlementNumber`.")
class EntitlementOrder:
    field: entitlement_lists.OrderField = doc("What to sort by.")
    direction: Direction = doc("Which way.", default=Direction.ASC)


def outline_will_do(info: Info) -> bool:
    """Every field of `EntitlementInstance` but `runtime` must work on an `Outline`."""
    return "runtime" not in info.context.field_names


def load_entitlement(info: Info, given: str) -> Any:
    entitlement_id = entitlement_guid(given)
    return entitlement_id and info.context.load(entitlements.by_ids, entitlement_id)


@strawberry.type
class Query:
    @field(optional(EntitlementInstance), "One entitlement, even if revoked.", id=ENTITLEMENT_ID)
    def entitlement_instance(self, info: Info, id: ID) -> Any:
        return load_entitlement(info, id)

    @field(
        optional(EntitlementInstance),
        BY_NAME,
        organization_id=ORGANIZATION_ID,
        entitlement_definition_name="The definition's name, in any case.",
    )
    def entitlement_instance_by_name(
        self, info: Info, organization_id: ID, entitlement_definition_name: str
    ) -> Any:
        key = lookup_key(entitlement_definition_name, "entitlementDefinitionName")
        return info.context.load(entitlements.by_names, (organization_ref(organization_id), key))

    @field(
        EntitlementInstanceConnection,
        "Entitlements across organizations.",
        filter=FILTER,
    )
    def entitlement_instances(
        self,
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
        return info.context.load(entitlement_lists.pages, wanted, matching, outline_will_do(info))

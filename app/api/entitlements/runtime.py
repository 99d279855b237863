"""An entitlement in full."""

from datetime import datetime
from typing import Any

import strawberry
from strawberry import ID
from strawberry.scalars import JSON

from app.api.catalog.facets import FacetInstance
from app.api.catalog.features import FEATURE_KEY, FeatureValue
from app.api.catalog.plans import Plan
from app.api.catalog.terms import RenewalPolicy
from app.api.core.context import Info
from app.api.core.fields import (
    ENTITLEMENT_ID,
    PRIVATE,
    derived,
    doc,
    field,
    later,
    list_of,
    optional,
    related,
)
from app.api.core.links import (
    ORGANIZATION,
    definition_link,
    feature_link,
)
from app.api.core.paging import connection, paged
from app.api.core.types import EntityReference, Node
from app.api.entitlements.instances import (
    EntitlementInstance,
    in_force_field,
    load_entitlement,
    state_field,
)
from app.api.events.feed import EventConnection, EventFilter
from app.api.metering.reads import LedgerConnection, LedgerFilter, Limit
from app.domain.catalog.definitions import ModelType
from app.domain.catalog.plans import RenewalMode
from app.domain.core.errors import invalid
from app.domain.entitlements.actions import Action
from app.domain.entitlements.attachments import Kind, covers_everything
from app.domain.entitlements.overrides import OverrideMode
from app.domain.entitlements.records import Entitlement, SourceType, Status
from app.domain.entitlements.timeline import PeriodStatus
from app.services import access
from app.services.catalog import reads as catalog
from app.services.entitlements.reads import attachments, timelines
from app.services.entitlements.reads import records as entitlements
from app.services.events import reads as events
from app.services.metering.reads import ledger, limits
from app.services.organizations import reads as organizations


@strawberry.type(description="A span of time that was issued: `[startsAt, endsAt)`.")
class Period:
    number: int = doc("1 for the first period issued, and so on.", name="sequence")
    starts_at: datetime = doc("Its first instant.")
    ends_at: datetime | None = doc("The first instant after it. Null means no end.")
    status: PeriodStatus = doc("Where it stands now.")
    plan = related(
        optional(Plan), "The plan version that it was issued on.", catalog.plans, "plan_id"
    )


@strawberry.type(description="A span of time for which an entitlement was suspended.")
class Suspension:
    starts_at: datetime = doc("Its first instant.")
    ends_at: datetime | None = doc("When it was resumed. Null if it has not been.")


@strawberry.type(description="A beneficiary or covered resource of an entitlement.")
class Attachment:
    entity: EntityReference = doc("What is attached.")
    attached_at: datetime = doc("When it was attached.")


@strawberry.type(description="One entitlement's own value for a feature, whatever its plan says.")
class Override:
    key: str = doc(FEATURE_KEY)
    feature = feature_link()
    value: FeatureValue = doc("The value.")
    mode: OverrideMode = doc("How it meets the plan's value.")
    starts_at: datetime = doc("When it was set.")
    ends_at: datetime | None = doc("When it ends. Null means never.")
    covered: "Override | None" = doc("The longer override that counts again from then, if any.")
    reason: str | None = doc(f"Why it was set. {PRIVATE}")


@strawberry.type(description="A change that takes effect when the next period starts.")
class ScheduledChange:
    change_expected_at: datetime = doc(
        "The next period's start or, until that is issued, the present one's end.",
        name="effectiveAt",
    )
    plan = related(
        optional(Plan), "The plan version then. Null if that stays.", catalog.plans, "next_plan_id"
    )
    quantity = derived(int, "The quantity then.", lambda e: e.scheduled.quantity or e.quantity)


_Runtime = later("entitlements.runtime", "RuntimeEntitlement")
_Attachments = connection("Attachment", Attachment)


def _issued(type_: Any, description: str, attribute: str) -> Any:
    return related(type_, description, entitlements.provenance, "id", attribute)


@strawberry.type(description="An entitlement in full: its terms, its history and what may follow.")
class RuntimeEntitlement(Node):
    id: ID = derived(ID, "`runtime:` and the instance's GUID.", lambda e: e.runtime_id)
    number: int = doc("A short unique number for people to quote.", name="entitlementNumber")
    status: Status = doc("Whether it is suspended or revoked.")
    starts_at: datetime = doc("Its first instant.")
    ends_at: datetime | None = doc("The first instant after its last period. Null means no end.")
    grace_ends_at: datetime | None = doc(
        "When the grace after `endsAt` is over. Null if it has none."
    )
    cancelled_at: datetime | None = doc("When it was cancelled, unless a renewal has lifted that.")
    suspended_at: datetime | None = doc("When the present suspension began.")
    revoked_at: datetime | None = doc("When it was revoked.")
    revokes_at: datetime | None = doc(
        "For an add-on, when its parent's scheduled change will end it."
    )
    issued_at: datetime = doc("When it was granted.")
    max_beneficiaries: int | None = doc("How many seats its plan and quantity give it.")
    quantity: int = doc("How many of it were granted. It multiplies seats and `perUnit` values.")
    external_id: str | None = doc("The billing system's id for it, if it is synced.")
    external_ids = related(
        list[str],
        "Every subscription that it or its parent has followed, in order of their last message.",
        timelines.subscriptions,
    )
    parent = related(
        optional(_Runtime), "What an add-on was granted onto.", entitlements.by_ids, "parent_id"
    )
    add_ons = related(
        list_of(_Runtime), "Its unrevoked add-ons, oldest first.", entitlements.add_ons_of
    )
    overrides = related(list[Override], "Those running now.", timelines.running_overrides)
    scheduled_change = derived(
        optional(ScheduledChange), "What waits for its next period.", lambda e: e.scheduled and e
    )
    version_token: str = doc(
        "Changes with each change but for quantities. Send it as `expectedRowVersion`.",
        name="rowVersion",
    )
    instance = derived(EntitlementInstance, "The same, by calendar dates.", lambda e: e)
    organization = related(
        ORGANIZATION, "The organization that holds it.", organizations.by_ids, "organization_id"
    )
    entitlement_definition = definition_link("What was granted.")
    facet_instances = related(
        list[FacetInstance], "The facets that have values.", entitlements.facets_of
    )
    model_type = related(
        ModelType, "What kind of thing it is.", catalog.definitions, "definition_id", "model_type"
    )
    plan = related(optional(Plan), "The plan version that it is on.", catalog.plans, "plan_id")
    renewal_policy = related(
        optional(RenewalPolicy),
        "That version's policy.",
        catalog.plans,
        "plan_id",
        "renewal_policy",
    )
    owner = related(
        EntityReference, "Its organization.", organizations.by_ids, "organization_id", "reference"
    )
    issued_by = _issued(str | None, f"The name of the key that granted it. {PRIVATE}", "issued_by")
    source_type = _issued(SourceType, "Where the grant came from.", "source_type")
    source_data = _issued(optional(JSON), f"What its source attached. {PRIVATE}", "source_data")
    issued_terms_text = _issued(
        str | None, "The terms captured at issue or plan change.", "terms_text"
    )
    issued_terms_captured_at = _issued(datetime | None, "When that was.", "terms_captured_at")
    renewal_mode = derived(
        RenewalMode,
        "How its next period comes. That can differ from its plan's, as when it follows a biller.",
        lambda e: RenewalMode.NONE if e.revoked_at else e.mode,
    )
    renews_itself: bool = doc("Whether its next period will be issued with no call.")
    suspensions = related(list[Suspension], "Its last 50, oldest first.", timelines.suspensions)
    periods = paged(
        connection("Period", Period),
        "Its periods, oldest first.",
        "period",
        timelines.period_pages,
    )

    @field(list[Limit], "Its limits, in their present windows. One that is raised is the parent's.")
    @staticmethod
    def limits(root: Entitlement, info: Info) -> Any:
        return info.context.load(limits.of_entitlements, limits.place_of(root))

    is_in_force = in_force_field()

    @field(bool, "Whether it is in force, but its plan's condition keeps it from giving anything.")
    @staticmethod
    def is_dormant(root: Entitlement, info: Info) -> Any:
        return info.context.load(limits.are_dormant, limits.place_of(root))

    quantity_ledger = paged(
        LedgerConnection,
        "Its ledger, newest first.",
        "ledger",
        ledger.pages,
        filter_type=LedgerFilter,
        newest_first=True,
    )
    covered_resources = paged(
        _Attachments,
        "What it covers, oldest first. If it never had any, it covers every resource.",
        "attachment",
        attachments.pages,
        Kind.RESOURCE,
    )
    beneficiaries = paged(
        _Attachments,
        "Whom it covers, oldest first. If it never had any and has no seats, it covers everyone.",
        "attachment",
        attachments.pages,
        Kind.BENEFICIARY,
    )
    covers_everyone = derived(
        bool,
        "Whether it has no seats and never had a beneficiary. An add-on then follows its parent.",
        lambda e: covers_everything(e, Kind.BENEFICIARY),
    )
    covers_every_resource = derived(
        bool, "The same for resources.", lambda e: covers_everything(e, Kind.RESOURCE)
    )
    history = paged(
        EventConnection,
        "Its events, oldest first.",
        "history",
        events.histories,
        filter_type=EventFilter,
    )
    available_actions = related(
        list[Action], "What this caller can do with it now.", access.available_actions
    )

    effective_state = state_field()


@strawberry.type
class Query:
    @field(
        optional(RuntimeEntitlement),
        "One entitlement in full, by id or by number, even if revoked.",
        id=ENTITLEMENT_ID,
        number="Its `entitlementNumber`.",
    )
    def runtime_entitlement(
        self, info: Info, id: ID | None = None, number: int | None = None
    ) -> Any:
        if id is not None and number is None:
            return load_entitlement(info, id)
        if id is not None or number is None:
            raise invalid("number", "or id must be given, but not both.")
        return info.context.load(entitlements.by_numbers, number)

"""Mutations that many entitlements, or another system, are behind."""

from dataclasses import dataclass
from datetime import datetime

import strawberry
from strawberry import ID

from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import ORGANIZATION_ID, derived, doc, mutation, optional, outcome_part
from app.api.core.paging import PageInfo, page_request
from app.api.core.types import EntityReferenceInput, Payload
from app.api.entitlements.changes import WHEN
from app.api.entitlements.impacts import MigrationImpact, MigrationObstacle
from app.api.entitlements.lifecycle import EntitlementPayload
from app.domain.core.callers import Role
from app.domain.entitlements.billing import SyncStatus
from app.services.core.paging import Page
from app.services.core.session import Session
from app.services.entitlements.writes import billing, billing_requests, subscribers
from app.services.entitlements.writes.plan_changes import Timing
from app.services.entitlements.writes.subscribers import Moves, Subscriber
from app.services.previews import migrations
from app.services.previews.migrations import Trial

_WHAT = "What is subscribed to, named in any case."
_PLAN = "Its plan. By default, the one that it is on, or the only one."
_QUANTITY = "How many of it. By default, 1."
_ONLY_STOPS = "A message that is not ACTIVE may leave it out, and then only takes access away."


@strawberry.input(description="A move of one page of a plan version's subscribers.")
class MigratePlanInput(subscribers.MigrationRequest):
    from_plan_id: ID = doc("The version that they are on.")
    to_plan_id: ID = doc("The version to move them to, of the same definition.")
    when: Timing | None = doc(WHEN)
    first: int | None = doc("How many to try: 50 by default, 250 at most.")
    after: str | None = doc("The `endCursor` of the page before.")
    dry_run: bool | None = doc("Gives the same answer and its `impact`, and writes nothing.")


@strawberry.type(description="The outcome of moving one page of subscribers.")
class MigratePlanPayload(Payload):
    moved = derived(
        int, "How many were moved or scheduled.", lambda o: o.value.moves.moved if o.value else 0
    )
    skipped = derived(
        list[MigrationObstacle],
        "Those who were not.",
        lambda o: o.value.moves.skipped if o.value else [],
    )
    impact = outcome_part(
        optional(MigrationImpact), "Who would lose what. Null unless it is a dry run.", "trial"
    )
    page_info = outcome_part(optional(PageInfo), "Whether more are left. Null if refused.", "page")


@dataclass(slots=True)
class _Migrated:
    page: Page[Subscriber]
    moves: Moves
    trial: Trial | None = None


@strawberry.input(description="One item of a subscription.")
class SyncAddOnInput(billing_requests.Item):
    entitlement_definition_name: str = doc(_WHAT)
    plan_name: str | None = doc(_PLAN)
    quantity: int | None = doc(_QUANTITY)


@strawberry.input(description="A billing system's whole view of one subscription.")
class SyncEntitlementInput(billing_requests.SyncRequest):
    entitlement_definition_name: str | None = doc(f"{_WHAT} {_ONLY_STOPS}")
    plan_name: str | None = doc(_PLAN)
    quantity: int | None = doc(_QUANTITY)
    organization_id: ID = doc(ORGANIZATION_ID)
    external_id: str = doc("The subscription's id in that system.")
    as_of: datetime = doc(
        "When this was true there. An older message than the last is ignored, and an ACTIVE one "
        "from the future is refused."
    )
    status: SyncStatus = doc("Where it stands.")
    period_starts_at: datetime | None = doc(f"The start of its present period. {_ONLY_STOPS}")
    period_ends_at: datetime | None = doc("The first instant after that period. Null means no end.")
    add_ons: list[SyncAddOnInput] | None = doc("All its add-ons. Left out, it has none.")
    covered_resources: list[EntityReferenceInput] | None = doc(
        "All that it covers. As in a grant, an empty list covers every resource. Left out, they "
        "stay as they are."
    )


async def _migrate(session: Session, given: MigratePlanInput) -> _Migrated:
    route = await subscribers.route_of(session, given)
    wanted = page_request("subscriber", given.first, given.after)
    page = await subscribers.page_of(session, route.old_ids, wanted)
    done = await migrations.new_trial(session, route.new)
    move = migrations.try_moving if given.dry_run else subscribers.migrate
    await move(session, route, page.nodes, done)
    return _Migrated(page, done, done if given.dry_run else None)


@strawberry.type
class Mutation:
    @mutation(
        EntitlementPayload,
        Role.WRITE,
        "Makes an entitlement and its add-ons match a billing system's message. Messages may come "
        "in any order, any number of times. Each change emits its usual event.",
    )
    async def sync_entitlement(self, info: Info, input: SyncEntitlementInput) -> Outcome:
        return await attempt(info, billing.sync(info.context.session, input))

    @mutation(
        MigratePlanPayload,
        Role.WRITE,
        "Moves a page of subscribers to another plan version. Each is moved whole or skipped. "
        "Only what the plan gives changes.",
        "entitlement.plan_changed",
    )
    async def migrate_plan(self, info: Info, input: MigratePlanInput) -> Outcome:
        return await attempt(info, _migrate(info.context.session, input))

"""Moving the subscribers of one plan version to another, a page at a time."""

from dataclasses import dataclass, field
from typing import NamedTuple

from app.domain.catalog.plans import Plan
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found, quoted
from app.domain.core.ids import guid
from app.domain.entitlements import plan_changes, scheduling
from app.domain.entitlements.attachments import Kind, covers_everything, require_seats
from app.domain.entitlements.records import Entitlement
from app.services.catalog import reads as catalog
from app.services.core.paging import Page, PageRequest, page
from app.services.core.session import Session
from app.services.core.transactions import Undo, by_organization, writing
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.edits import Edits
from app.services.entitlements.writes.core.finishing import finish
from app.services.entitlements.writes.plan_changes import Timing, enter_plan, plan_move, schedule

_FIELD = "toPlanId"


@dataclass(kw_only=True)
class MigrationRequest:
    from_plan_id: str
    to_plan_id: str
    when: Timing | None = None
    dry_run: bool | None = None


class Obstacle(NamedTuple):
    entitlement: Entitlement
    message: str


@dataclass(slots=True)
class Migrated:
    page: Page[Entitlement]
    moved: int = 0
    skipped: list[Obstacle] = field(default_factory=list)


async def migrate(
    session: Session, request: MigrationRequest, page_request: PageRequest
) -> Migrated:
    """Each subscriber is a transaction of its own, so no organization is held for long."""
    session.caller.require(Role.WRITE)
    old, new = await _plans(session, request)
    rows = await session.fetch(
        "entitlements.subscribers", plan_id=old.id, **page_request.parameters()
    )
    done = Migrated(page(page_request, entitlements.from_rows(session, rows)))
    for e in done.page.nodes:
        try:
            async with writing(session, Role.WRITE, by_organization(e.organization_id)) as write:
                [work] = await (edits := Edits(write)).load([e.id])
                done.moved += await _move(edits, work, old, new, request.when)
                if request.dry_run:
                    raise Undo
        except Refusal as refusal:
            done.skipped.append(Obstacle(e, refusal.message))
    return done


async def _plans(session: Session, request: MigrationRequest) -> tuple[Plan, Plan]:
    found = []
    for name, given in (("fromPlanId", request.from_plan_id), (_FIELD, request.to_plan_id)):
        [plan] = await catalog.plans(session, [plan_id]) if (plan_id := guid(given)) else [None]
        if plan is None:
            raise not_found(name, "plan", given)
        found.append(plan)
    old, new = found
    if old.id == new.id or old.definition_id != new.definition_id:
        raise invalid(_FIELD, "must be another plan version of the same definition.")
    if not new.is_active:
        message = f"Plan {quoted(new.name)} is deactivated; activate it or choose another."
        raise Refusal(ErrorCode.INACTIVE, message, _FIELD)
    return old, new


async def _move(edits: Edits, work: Change, old: Plan, new: Plan, when: Timing | None) -> bool:
    """False if it has moved on since the page was read, or is scheduled to already."""
    e, now = work.entitlement, work.write.now
    # One that is only scheduled to enter the old version enters the new one instead.
    waits = when == Timing.PERIOD_END or e.plan_id != old.id
    is_done = old.id not in (e.plan_id, e.next_plan_id) or (waits and e.next_plan_id == new.id)
    if e.revoked_at or is_done:
        await edits.save()
        return False
    if waits and e.plan_id == old.id and e.next_plan_id:
        raise _obstacle("It has a change to another plan scheduled, which this would replace.")
    if new.max_beneficiaries and covers_everything(e, Kind.BENEFICIARY):
        raise _obstacle(
            "The new plan has seats, so it would cover nobody. Add beneficiaries first."
        )
    move, work.details["reason"] = await plan_move(work, new, False, _FIELD), "Migrated."
    if waits:
        usage = e.scheduled.usage if e.scheduled and e.next_plan_id else move.usage
        terms = None if e.plan_id == new.id else move.terms
        event = await schedule(work, _FIELD, terms=terms, usage=usage)
    else:
        plan_changes.keeping_period(work.timeline, move, now, now)
        if e.scheduled:
            terms = None if e.next_plan_id == new.id else e.next_terms
            scheduling.schedule(work.timeline, now, terms=terms)
        if e.max_beneficiaries is not None:
            require_seats(e, await work.beneficiaries(), _FIELD)
        event = await enter_plan(work, new)
    await edits.close(work, event)
    await finish(edits, _FIELD, [e.id], may_end=False)
    return True


def _obstacle(message: str) -> Refusal:
    return Refusal(ErrorCode.INVALID_STATE, message, _FIELD)

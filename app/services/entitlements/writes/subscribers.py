"""Moving the subscribers of some plan versions to another, a page at a time."""

import asyncio
from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import starmap
from operator import attrgetter
from typing import NamedTuple

from app.domain.catalog.plans import Plan
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found, quoted
from app.domain.core.ids import guid
from app.domain.entitlements import plan_changes, scheduling
from app.domain.entitlements.attachments import Kind, covers_everything, require_seats
from app.domain.entitlements.records import Entitlement
from app.services.catalog import reads as catalog
from app.services.core.paging import Page, PageRequest, grouped, page
from app.services.core.session import Session
from app.services.core.transactions import READING_CATALOG, transaction
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.edits import Edits
from app.services.entitlements.writes.core.finishing import Misfits, keep_fit
from app.services.entitlements.writes.plan_changes import Timing, enter_plan, plan_move, schedule
from app.services.organizations import reads as organizations

_FIELD = "toPlanId"
# So many organizations share a transaction, and so wait for each other's moves.
_AT_ONCE = 64


@dataclass(kw_only=True)
class MigrationRequest:
    from_plan_id: str
    to_plan_id: str
    when: Timing | None = None
    dry_run: bool | None = None


class Subscriber(NamedTuple):
    number: int
    id: str
    organization_id: str
    plan_id: str | None
    next_plan_id: str | None
    is_only_instance: bool


class Route(NamedTuple):
    """Which plan versions are left, for which, and when."""

    old_ids: Collection[str]
    new: Plan
    when: Timing | None = None

    def takes(self, subscriber: Subscriber) -> bool:
        return subscriber.plan_id in self.old_ids or subscriber.next_plan_id in self.old_ids


class Obstacle(NamedTuple):
    entitlement: Entitlement
    message: str


@dataclass(slots=True)
class Moves:
    moved: int = 0
    skipped: list[Obstacle] = field(default_factory=list)


async def route_of(session: Session, request: MigrationRequest) -> Route:
    session.caller.require(Role.WRITE)
    found = []
    for name, given in (("fromPlanId", request.from_plan_id), (_FIELD, request.to_plan_id)):
        [plan] = await catalog.plans(session, [plan_id]) if (plan_id := guid(given)) else [None]
        if plan is None:
            raise not_found(name, "plan", given)
        found.append(plan)
    old, new = found
    if old.id == new.id or old.definition_id != new.definition_id:
        raise invalid(_FIELD, "must be another plan version of the same definition.")
    require_active(new)
    return Route([old.id], new, request.when)


def require_active(plan: Plan) -> None:
    if not plan.is_active:
        message = f"Plan {quoted(plan.name)} is deactivated; activate it or choose another."
        raise Refusal(ErrorCode.INACTIVE, message, _FIELD)


async def page_of(
    session: Session, plan_ids: Collection[str], wanted: PageRequest
) -> Page[Subscriber]:
    rows = await session.fetch(
        "entitlements.subscribers", plan_ids=list(plan_ids), **wanted.parameters()
    )
    return page(wanted, list(starmap(Subscriber, rows)))


async def migrate(
    session: Session, route: Route, subscribers: Sequence[Subscriber], moves: Moves
) -> None:
    """Moves a few organizations in each transaction, so that none is held for long."""
    waiting = list(dict.fromkeys(each.organization_id for each in subscribers))
    while waiting:
        async with transaction(session, Role.WRITE, READING_CATALOG) as write:
            # Waiting for one organization while holding others would stall them too.
            rows = await write.fetch("locks.idle_organizations", ids=waiting[:_AT_ONCE])
            rows = rows or await write.fetch("locks.organizations", ids=waiting[:1])
            await write.read_clock()
            locked = {row[0] for row in rows}
            theirs = [each for each in subscribers if each.organization_id in locked]
            await decide(edits := Edits(write), route, theirs, moves)
            await edits.save()
        waiting = [each for each in waiting if each not in locked] if locked else waiting[1:]


async def decide(
    edits: Edits, route: Route, subscribers: Sequence[Subscriber], moves: Moves
) -> list[Change]:
    """Makes the moves in memory, and adds them to `moves`. Returns those that were made."""
    write, made = edits.write, []
    while subscribers:
        ids, again = list(dict.fromkeys(each.organization_id for each in subscribers)), []
        loaded = await edits.load([each.id for each in subscribers])
        portfolios = await entitlements.portfolios(write, ids)
        sample = replace(loaded[0].entitlement, plan_id=route.new.id)
        await entitlements.describe(write, list(portfolios.values()), [sample])
        groups = grouped(ids, subscribers, attrgetter("organization_id"))
        for owner, group in zip(await organizations.by_ids(write, ids), groups, strict=True):
            assert owner
            write.organization, portfolio, theirs = owner, portfolios[owner.id], []
            for each in group:
                work, before = edits.changes[each.id], Misfits.of(portfolio)
                was = copy(work.entitlement)
                try:
                    if await _move(edits, work, route):
                        await keep_fit(edits, portfolio, before, _FIELD, [each.id], may_end=False)
                        theirs.append(work)
                except Refusal as refusal:
                    # The refused move is half made, so the organization's others start again.
                    edits.discard(owner.id)
                    moves.skipped.append(Obstacle(was, refusal.message))
                    again += [other for other in group if other is not each]
                    break
            else:
                made += theirs
            await asyncio.sleep(0)
        subscribers = again
    moves.moved += len(made)
    return made


async def _move(edits: Edits, work: Change, route: Route) -> bool:
    """False if it has moved on since the page was read, or is scheduled to already."""
    (old_ids, new, when), e, now = route, work.entitlement, work.write.now
    is_on_it, will_be = e.plan_id in old_ids, e.next_plan_id in old_ids
    # One that is only scheduled to enter an old version enters the new one instead.
    waits = when == Timing.PERIOD_END or not is_on_it
    if e.revoked_at or not (is_on_it or will_be) or (waits and e.next_plan_id == new.id):
        return False
    if waits and e.next_plan_id and not will_be:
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
            terms = None if will_be or e.next_plan_id == new.id else e.next_terms
            scheduling.schedule(work.timeline, now, terms=terms)
        if e.max_beneficiaries is not None:
            require_seats(e, await work.beneficiaries(), _FIELD)
        event = await enter_plan(work, new)
    await edits.close(work, event)
    return True


def _obstacle(message: str) -> Refusal:
    return Refusal(ErrorCode.INVALID_STATE, message, _FIELD)

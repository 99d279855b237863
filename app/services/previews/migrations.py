"""What moving subscribers would do to them. The moves are decided in memory, and never stored."""

import asyncio
import time
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import starmap
from operator import attrgetter

from app.domain.access.impacts import Impact, Loss, losses_in
from app.domain.catalog.files.changes import Change
from app.domain.catalog.files.drafts import Draft
from app.domain.catalog.plans import Plan
from app.domain.core.callers import Role
from app.services.catalog import reads as catalog
from app.services.catalog.files import writes as catalog_files
from app.services.core.paging import MAX_PAGE_SIZE, Page, PageRequest, grouped
from app.services.core.session import Session
from app.services.core.transactions import (
    EDITING_CATALOG,
    READING_CATALOG,
    Undo,
    Write,
    transaction,
)
from app.services.entitlements.writes import subscribers
from app.services.entitlements.writes.core.edits import Edits
from app.services.entitlements.writes.subscribers import Moves, Route, Subscriber
from app.services.previews import readings
from app.services.previews.readings import Supposed

# Grants wait while a catalog is being tried, so it is applied afresh after this long.
_LONGEST_HOLD_SECONDS = 1


@dataclass(slots=True)
class Trial(Moves):
    """What moving the subscribers of one plan would do."""

    definition_name: str = ""
    plan_name: str = ""
    hurt: list[Impact] = field(default_factory=list)

    @property
    def losses(self) -> list[Loss]:
        return losses_in(self.hurt)


async def new_trial(session: Session, plan: Plan) -> Trial:
    [definition] = await catalog.definitions(session, [plan.definition_id])
    assert definition
    return Trial(definition_name=definition.name, plan_name=plan.name)


async def try_moving(
    session: Session, route: Route, page: Sequence[Subscriber], trial: Trial
) -> None:
    async with transaction(session, Role.WRITE, READING_CATALOG) as write:
        await _try(write, route, page, trial)
        raise Undo


async def _try(write: Write, route: Route, page: Sequence[Subscriber], trial: Trial) -> None:
    if not (page := await _whole_organizations(write, route, page)):
        return
    made = await subscribers.decide(edits := Edits(write), route, page, trial)
    write.events.clear()
    ids = list(dict.fromkeys(each.entitlement.organization_id for each in made))
    owner_of = attrgetter("entitlement.organization_id")
    found = await readings.read(write, ids, [route.new.id]) if ids else []
    edited = grouped(ids, (c for c in edits.changes.values() if owner_of(c) in ids), owner_of)
    for reading, moved, every in zip(found, grouped(ids, made, owner_of), edited, strict=True):
        changed = [(c.entitlement, c.entitlement.next_plan_id == route.new.id) for c in moved]
        moment = readings.moment_of(changed, write.now)
        supposed = {c.entitlement.id: Supposed(c.timeline, await c.facets()) for c in every}
        if (impact := reading.impact(moment, reading.inventory(moment, supposed))).losses:
            trial.hurt.append(impact)
        await asyncio.sleep(0)


async def _whole_organizations(
    session: Session, route: Route, page: Sequence[Subscriber]
) -> Sequence[Subscriber]:
    """An organization's instances are tried together, on the page that has its last one."""
    if not (ids := list({each.organization_id for each in page if not each.is_only_instance})):
        return page
    rows = await session.fetch(
        "entitlements.subscribers_of", organization_ids=ids, plan_ids=list(route.old_ids)
    )
    groups = grouped(ids, starmap(Subscriber, rows), attrgetter("organization_id"))
    whole = [each for group in groups if group and group[-1] in page for each in group]
    return sorted([*whole, *(each for each in page if each.is_only_instance)])


async def try_catalog(
    session: Session,
    draft: Draft,
    changes: Sequence[Change],
    wanted: PageRequest,
    trials: dict[str, Trial],
    progress: Callable[[int], None] = lambda count: None,
) -> Page[Subscriber]:
    """Tries moving the subscribers of each plan that a file revises to its new version.

    It fills `trials`, by the plans' lineage ids, and returns the last page that it tried.
    """
    left, wanted = wanted.size, wanted._replace(size=MAX_PAGE_SIZE)
    while left > 0:
        async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
            await catalog_files.make_match(write, deepcopy(draft))
            routes, until = await _routes(write, changes), time.monotonic() + _LONGEST_HOLD_SECONDS
            old_ids = [each for route in routes for each in route.old_ids]
            while left > 0 and time.monotonic() < until:
                page = await subscribers.page_of(write, old_ids, wanted)
                for route in routes:
                    if (trial := trials.get(route.new.lineage_id)) is None:
                        trial = trials[route.new.lineage_id] = await new_trial(write, route.new)
                    await _try(write, route, [e for e in page.nodes if route.takes(e)], trial)
                progress(len(page.nodes))
                left = left - len(page.nodes) if page.has_next_page else 0
                wanted = wanted.following(page.nodes[-1]) if left else wanted
            raise Undo
    return page


async def _routes(session: Session, changes: Sequence[Change]) -> list[Route]:
    revised = {(each.definition_name, each.name) for each in changes if each.new_version}
    return [
        Route({p.id for p in offer.plans if p.lineage_id == new.lineage_id} - {new.id}, new)
        for offer in await catalog.offers(session)
        for new in offer.on_sale
        if (offer.definition.name, new.name) in revised
    ]

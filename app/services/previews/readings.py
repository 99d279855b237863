"""An organization's stored rows, from which its inventory follows for any later instant."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from app.db.connection import Row
from app.domain.access import impacts, inventories
from app.domain.access.impacts import Impact
from app.domain.access.inventories import Inventory
from app.domain.catalog.facets import Held
from app.domain.core.calendar import FOREVER
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements import lifecycle, scheduling
from app.domain.entitlements.reaches import Reach
from app.domain.entitlements.records import Entitlement
from app.domain.entitlements.timeline import Timeline
from app.domain.metering import redrawing
from app.domain.metering.holdings import View
from app.services.catalog import reads as catalog
from app.services.catalog.kept import CatalogPart
from app.services.core.session import Session
from app.services.entitlements.reads import records as entitlements
from app.services.metering.reads import holding_rows, holdings
from app.services.metering.reads.holdings import HoldingsRequest

# An entitlement's values now, and once its scheduled change is made.
Facets = tuple[Held, Held]


class Supposed(NamedTuple):
    """An entitlement as a change that is not stored would leave it."""

    timeline: Timeline
    facets: Facets


class Moment(NamedTuple):
    """When a change takes effect, and the entitlements that must be renewed for that."""

    at: datetime
    renewed: frozenset[str] = frozenset()


def moment_of(changed: Sequence[tuple[Entitlement, bool]], now: datetime) -> Moment:
    """Each entitlement comes with whether its change waits for its next period."""
    waiting = [e for e, waits in changed if waits and e.scheduled]
    instants = [now, *(e.starts_at for e, _ in changed), *(e.change_expected_at for e in waiting)]
    renewed = (e.parent_id if e.parent_id and e.ends_at is None else e.id for e in waiting)
    return Moment(max(instants), frozenset(renewed))


@dataclass(slots=True)
class Reading:
    session: Session
    organization_id: str
    rows: list[Row]
    catalog: CatalogPart
    facets: Mapping[str, Facets]
    names: Mapping[str, str]

    def inventory(
        self, moment: Moment, supposed: Mapping[str, Supposed], ended: Collection[str] = ()
    ) -> Inventory:
        """`ended` are add-ons that will not outlast the moment."""
        now, then = self.session.now, Session(self.session.runtime, self.session.caller)
        then.now, reaches = moment.at, {}

        def suppose(timeline: Timeline) -> None:
            e = timeline.entitlement
            if e.id in supposed:
                timeline.take_from(supposed[e.id].timeline)
                reaches[e.parent_id or e.id] = Reach(e.parent_id or e.id, now, e.ends_at or FOREVER)
            if e.id in moment.renewed:
                _renew(timeline, now, moment.at)
                reaches.setdefault(e.id, Reach(e.id, now))
            elif e.parent_id in moment.renewed:
                scheduling.project(timeline)

        held = holding_rows.holdings(then, self.rows, self.catalog, suppose=suppose)
        if held.is_archived:
            return {}
        held.holdings = [each for each in held.holdings if each.entitlement.id not in ended]
        for pool in held.pools.values():
            pool.paying |= {key: held.pool(key) for key in pool.feature.pays_in}
            for series in (each for each in pool.series.values() if reaches and each.counters):
                reach = reaches.get(series.holding.base.entitlement.id)
                redrawing.redraw(series, now, reach, moment.at)
        facets = {}
        for e in (each.entitlement for each in held.holdings):
            present, later = supposed[e.id].facets if e.id in supposed else self.facets[e.id]
            facets[e.id] = present if e.scheduled else later
        pools = held.pools.values()
        return inventories.take(held.holdings, pools, View(moment.at), facets, self.names)

    def impact(self, moment: Moment, after: Inventory) -> Impact:
        """Compares an inventory with what the organization would have then if nothing changed."""
        differences = impacts.between(self.inventory(moment, {}), after)
        return Impact(self.organization_id, moment.at, differences)


def _renew(timeline: Timeline, now: datetime, at: datetime) -> None:
    """A scheduled change waits for a period that a person or a biller may have yet to issue."""
    e = timeline.entitlement
    if e.ends_at and e.ends_at <= at and not (e.renews_itself or e.revoked_at or e.cancelled_at):
        next_end = None if e.term or e.next_terms else (None, "")
        lifecycle.renew(timeline, next_end, now)


async def read(
    session: Session, organization_ids: Sequence[str], more_plan_ids: Collection[str] = ()
) -> list[Reading]:
    sinces = await session.fetch("holdings.history_from", ids=organization_ids, now=session.now)
    requests = [
        HoldingsRequest(OrganizationRef(each), None, since)
        for each, (since,) in zip(organization_ids, sinces, strict=True)
    ]
    groups, part = await holdings.fetch(session, requests, more_plan_ids=more_plan_ids)
    rows = [row for group in groups for row in group if row[0]]
    stored = await entitlements.belongings(session, [row[0] for row in rows])
    facets = {key: (now, now if then is None else then) for key, (now, then, _) in stored.items()}
    ids = list({row["definition_id"] for row in rows})
    names = {each.id: each.name for each in await catalog.definitions(session, ids) if each}
    for group in await catalog.facet_definitions_of(session, ids):
        names |= {each.id: each.name for each in group}
    return [
        Reading(session, each, theirs, part, facets, names)
        for each, theirs in zip(organization_ids, groups, strict=True)
    ]

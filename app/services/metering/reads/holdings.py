"""Reading what organizations hold of a feature, for any number of requests in one statement.

A read takes only what the present needs. Its rows then tell whether any rule could need more, and
from when. So no rule starts until all that it needs has been read.
"""

import asyncio
from collections.abc import Callable, Collection, Sequence
from datetime import datetime
from typing import NamedTuple

from app.db.connection import Row
from app.domain.core.attributes import Attributes
from app.domain.core.calendar import FOREVER
from app.domain.core.entities import EntityKey
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.attachments import Kind
from app.domain.metering.holdings import Holding, View
from app.services.catalog.kept import CatalogPart, KeptCatalog
from app.services.core.session import Session
from app.services.metering.reads import caps, holding_rows
from app.services.metering.reads.holding_rows import Holdings

# A large read must not keep other requests waiting.
_PER_PAUSE = 16

Attachable = tuple[Kind, str, str]


class HoldingsRequest(NamedTuple):
    """A request with neither a key nor a definition is for every key, and shares no batch with
    the others."""

    organization: OrganizationRef
    key: str | None = None
    # The timelines must answer from this instant on, if the present is not the only one.
    since: datetime | None = None
    entities: tuple[Attachable, ...] = ()
    # The instances of this definition are wanted too, with their facets, whatever they give.
    name_key: str | None = None
    # These entitlements are wanted even if they are long over. For every key, only they and their
    # add-ons are.
    named: tuple[str, ...] = ()
    # A request that asks what could be spent needs caps and rates.
    is_spending: bool = False
    # A write needs the windows of these instants too, each for a beneficiary or for nobody.
    dated: tuple[tuple[datetime, EntityKey | None], ...] = ()
    # Recorded usage also needs what caps had counted at those instants.
    is_recording: bool = False
    # The caps on any of these are wanted too.
    attributes: Attributes = ()
    # This turns what is held into what would be, before any rule looks.
    supposing: Callable[[list[Holding]], list[Holding]] | None = None

    def views(self, now: datetime) -> list[View]:
        """Lists the views whose windows may be needed, from that of everyone at present."""
        resource = next((e[1:] for e in self.entities if e[0] == Kind.RESOURCE), None)
        people = [e[1:] for e in self.entities if e[0] == Kind.BENEFICIARY]
        present = [View(now, None, by, resource, self.attributes) for by in (None, *people)]
        return present + [View(now, at, by, None, self.attributes) for at, by in self.dated]


def entities_in(view: View) -> tuple[Attachable, ...]:
    pairs = (Kind.BENEFICIARY, view.beneficiary), (Kind.RESOURCE, view.resource)
    return tuple((kind, *entity) for kind, entity in pairs if entity)


async def read(
    session: Session, requests: Sequence[HoldingsRequest], *, for_writing: bool = False
) -> list[Holdings]:
    """Reservations that have run out count as released, except in a read `for_writing`."""
    found: dict[int, Holdings] = {}
    pending = dict(enumerate(requests))
    while pending:
        batch, pending = pending, {}
        rows, catalog = await fetch(session, list(batch.values()), for_writing)
        for (index, request), theirs in zip(batch.items(), rows, strict=True):
            held = holding_rows.holdings(session, theirs, catalog, request.key, request.name_key)
            held.is_locked = for_writing
            if request.supposing:
                held.holdings = request.supposing(held.holdings)
            if held.may_lack_history:
                since = held.history_needed(request.views(session.now), request.named)
                if since < held.history_from:
                    pending[index] = request._replace(since=since)
            found[index] = held
            if index % _PER_PAUSE == _PER_PAUSE - 1:
                await asyncio.sleep(0)
    answers = [found[index] for index in range(len(requests))]
    await _add_caps_and_rates(session, requests, answers)
    for held in answers:
        if held.lapsed and not for_writing:
            held.release_lapsed(session.now)
    return answers


async def _add_caps_and_rates(
    session: Session, requests: Sequence[HoldingsRequest], answers: Sequence[Holdings]
) -> None:
    """Only keys that have them cost a statement. A write reads the keys that pay by itself."""
    capped, rated = [], []
    for request, held in zip(requests, answers, strict=True):
        if not (request.is_spending and (held.holdings or held.is_locked)):
            continue
        for kind in map(held.feature, [request.key] if request.key else held.pools):
            if kind.has_caps and held.organization_id:
                pool, views = held.pool(kind.key), request.views(session.now)
                # Caps only split recorded usage between limits, so with one they have no say.
                if not (request.is_recording and len(pool.series) > 1):
                    views = [view for view in views if view.at is None]
                capped.append((held.organization_id, pool, views))
            for key in kind.pays_in:
                if not request.key:
                    held.pool(kind.key).paying[key] = held.pool(key)
                elif not held.is_locked:
                    rated.append((request._replace(key=key, name_key=None), held, kind.key, key))
    if capped:
        await caps.load(session, capped)
    if rated:
        payers = await read(session, [request for request, *_ in rated])
        for (_, held, action, key), payer in zip(rated, payers, strict=True):
            held.pool(action).paying[key] = payer.pool(key)
            held.reservation_ends |= payer.reservation_ends


async def fetch(
    session: Session,
    requests: Sequence[HoldingsRequest],
    for_writing: bool = False,
    more_plan_ids: Collection[str] = (),
) -> tuple[list[list[Row]], CatalogPart]:
    refs, keys, sinces, entities, name_keys, named, *_ = zip(*requests, strict=True)
    ids, external_ids = zip(*refs, strict=True)
    now, every_key, is_present = session.now, not (keys[0] or name_keys[0]), not any(sinces)
    present = "holdings.of_every_key" if every_key else "holdings.of_one_key"
    while True:
        rows = await session.fetch(
            present if is_present else "holdings.since",
            now=now,
            ids=ids,
            external_ids=external_ids,
            keys=keys,
            every_key=every_key,
            sinces=None if is_present else [min(since or now, now) for since in sinces],
            entities=entities if any(entities) else None,
            seats_counted_by=now if is_present else FOREVER,
            name_keys=name_keys if any(name_keys) else None,
            named=named if any(named) else None,
            for_writing=for_writing,
        )
        plan_ids = holding_rows.plan_ids(rows).union(more_plan_ids)
        kept = session.runtime.shared(KeptCatalog)
        catalog = await kept.part(session, rows[0]["revision"], plan_ids)
        # A plan is missing if the second statement went to a node that lags, or it was deleted.
        if len(catalog.plans) == len(plan_ids):
            break
    rows_of: list[list[Row]] = [[] for _ in requests]
    for row in rows:
        rows_of[row["position"] - 1].append(row)
    return rows_of, catalog

"""Reading what organizations hold of a feature, for any number of requests in one statement.

A read takes only what the present needs. If a rule then reaches for something older it raises
HistoryNeeded, and that request is read again from further back.
"""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple, TypeVar

from app.db.connection import Row
from app.domain.core.calendar import FOREVER
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.timeline import HistoryNeeded
from app.domain.metering.holdings import Holding, View
from app.services.catalog.kept import CatalogPart, KeptCatalog
from app.services.core.session import Session
from app.services.metering.reads import caps, holding_rows
from app.services.metering.reads.holding_rows import Holdings

T = TypeVar("T")
Attachable = tuple[Kind, str, str]


class HoldingsRequest(NamedTuple):
    """With neither a key nor a definition, it is for every key. Such requests share no batch
    with the others."""

    organization: OrganizationRef
    key: str | None = None
    # The earliest instant that will be asked about, if the present is not the only one.
    since: datetime | None = None
    entities: tuple[Attachable, ...] = ()
    # A definition whose instances are wanted too, with their facets, whatever they give.
    name_key: str | None = None
    # Entitlements that are wanted even if they are long over. For every key, only those are, with
    # their add-ons.
    named: tuple[str, ...] = ()
    # Whether it asks what could be spent, on which caps and rates bear.
    is_spending: bool = False
    # Turns what is held into what would be, before any rule looks.
    supposing: Callable[[list[Holding]], list[Holding]] | None = None

    def reaching(self, needed: HistoryNeeded) -> "HoldingsRequest":
        return self._replace(since=min(needed.since, self.since or FOREVER))


def entities_in(view: View) -> tuple[Attachable, ...]:
    pairs = (Kind.BENEFICIARY, view.beneficiary), (Kind.RESOURCE, view.resource)
    return tuple((kind, *entity) for kind, entity in pairs if entity)


async def answer(
    session: Session,
    requests: Sequence[HoldingsRequest],
    rule: Callable[[int, Holdings], T],
    *,
    for_writing: bool = False,
) -> list[T]:
    """What the rule makes of each request's holdings. It is given the request's index too.

    Holds that have run out count as released, except `for_writing`, which gives what is stored.
    """
    answers: dict[int, T] = {}
    pending = dict(enumerate(requests))
    while pending:
        batch, pending = pending, {}
        rows, catalog = await _fetch(session, list(batch.values()), for_writing)
        found = {}
        for (index, request), theirs in zip(batch.items(), rows, strict=True):
            try:
                held = found[index] = holding_rows.holdings(
                    session, theirs, catalog, request.key, request.name_key
                )
                if request.supposing:
                    held.holdings = request.supposing(held.holdings)
            except HistoryNeeded as needed:
                pending[index] = request.reaching(needed)
        if spending := [(batch[i], held) for i, held in found.items() if batch[i].is_spending]:
            try:
                await _add_caps_and_rates(session, spending, for_writing)
            except HistoryNeeded as needed:
                pending |= {index: batch[index].reaching(needed) for index in found}
                continue
        for index, held in found.items():
            try:
                if not for_writing:
                    held.release_lapsed_holds(session.now)
                answers[index] = rule(index, held)
            except HistoryNeeded as needed:
                pending[index] = batch[index].reaching(needed)
    return [answers[index] for index in range(len(requests))]


async def _add_caps_and_rates(
    session: Session, found: Sequence[tuple[HoldingsRequest, Holdings]], for_writing: bool
) -> None:
    """Only for keys that have them. A write reads the keys that pay by itself, to share them."""
    capped, rated = [], []
    for request, held in found:
        keys = [request.key] if request.key else () if request.name_key else held.pools
        for kind in map(held.feature, keys if held.holdings or for_writing else ()):
            if not (kind.has_caps or kind.pays_in):
                continue
            pool = held.pool(kind.key)
            if pool.feature.has_caps and held.organization_id:
                members = [e[1:] for e in request.entities if e[0] == Kind.BENEFICIARY]
                capped.append((held.organization_id, pool, members))
            for key in () if for_writing else pool.feature.pays_in:
                if request.key:
                    rated.append((request._replace(key=key, name_key=None), held, pool))
                else:
                    pool.paying[key] = held.pool(key)
    if capped:
        await caps.load(session, capped)
    if rated:
        payers = await answer(session, [request for request, _, _ in rated], lambda _, held: held)
        for (request, held, pool), payer in zip(rated, payers, strict=True):
            pool.paying[request.key or ""] = payer.pool(request.key or "")
            held.hold_ends |= payer.hold_ends


async def _fetch(
    session: Session, requests: Sequence[HoldingsRequest], for_writing: bool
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
        plan_ids = holding_rows.plan_ids(rows)
        kept = session.runtime.shared(KeptCatalog)
        catalog = await kept.part(session, rows[0]["revision"], plan_ids)
        # Else the second statement went to a node that lacks a plan, or its customer was erased.
        if len(catalog.plans) == len(plan_ids):
            break
    rows_of: list[list[Row]] = [[] for _ in requests]
    for row in rows:
        rows_of[row["position"] - 1].append(row)
    return rows_of, catalog

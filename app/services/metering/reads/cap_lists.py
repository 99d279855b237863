"""Listing a balance's caps, as they stand."""

from collections.abc import Sequence
from dataclasses import replace

from app.domain.core.attributes import Attributes
from app.domain.core.errors import invalid
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.attachments import Kind
from app.domain.metering import capping
from app.domain.metering.balances import counted
from app.domain.metering.caps import Cap
from app.domain.metering.holdings import View
from app.domain.metering.pools import PoolName
from app.services.core import scope
from app.services.core.paging import MAX_PAGE_SIZE, Page, PageRequest, page
from app.services.core.session import Session
from app.services.metering.reads import caps, holdings
from app.services.metering.reads.holdings import Attachable, HoldingsRequest, entities_in


def _request(
    pool: PoolName, entities: tuple[Attachable, ...], pairs: Attributes
) -> HoldingsRequest:
    owner = OrganizationRef(pool[0])
    return HoldingsRequest(owner, pool[1], None, entities, is_spending=True, attributes=pairs)


def _subject(cap: Cap) -> tuple[str, ...]:
    return cap.terms.beneficiary or cap.terms.attribute or ()


async def bearing(
    session: Session, pools: Sequence[tuple[PoolName, View]], with_everyones: bool
) -> list[list[Cap]]:
    """Lists the caps that bear on each view. With `with_everyones`, a view that names nobody gets
    every beneficiary's custom caps too."""
    requests = [_request(pool, entities_in(view), view.attributes) for pool, view in pools]
    found = []
    for ((_, key), view), held in zip(pools, await holdings.read(session, requests), strict=True):
        limits = counted(held.pool(key).limits(view._replace(now=session.now)))
        every = {cap: None for limit in limits for cap in (*limit.caps, *limit.alerts)}
        found.append([cap for cap in every if scope.sees_cap(session.caller, cap.terms)])
    if chosen := [
        i for i, (_, view) in enumerate(pools) if with_everyones and not view.beneficiary
    ]:
        pages = await custom(session, [pools[i][0] for i in chosen], PageRequest("", MAX_PAGE_SIZE))
        for index, each in zip(chosen, pages, strict=True):
            if each.has_next_page:
                problem = f"would list over {MAX_PAGE_SIZE} caps. Pass false, and read customCaps."
                raise invalid("everyBeneficiary", problem)
            listed = {cap.terms for cap in found[index]}
            theirs = (cap for cap in each.nodes if cap.terms not in listed and _subject(cap))
            found[index] += sorted(theirs, key=_subject)
    return found


async def custom(
    session: Session, pools: Sequence[PoolName], wanted: PageRequest
) -> list[Page[Cap]]:
    ids, keys = zip(*pools, strict=True)
    rows = await session.fetch("caps.page_each", ids=ids, keys=keys, **wanted.parameters())
    listed = [{caps.stored_cap(columns): number for number, *columns in row[0]} for row in rows]
    requests = [
        _request(
            pool,
            tuple({(Kind.BENEFICIARY, *t.beneficiary) for t in terms if t.beneficiary}),
            tuple({t.attribute for t in terms if t.attribute}),
        )
        for pool, terms in zip(pools, listed, strict=True)
    ]
    pages = []
    for key, terms, held in zip(keys, listed, await holdings.read(session, requests), strict=True):
        pool, found = held.pool(key), []
        for each, number in terms.items():
            limits = pool.bare_limits(view := View(session.now, None, each.beneficiary))
            if cap := capping.cap_of(each, limits, pool.cap_records, view)[0]:
                found.append(replace(cap, number=number))
        pages.append(page(wanted, found))
    return pages

"""Reading limits and balances."""

from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from math import inf
from typing import TypeVar

from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.records import Entitlement
from app.domain.metering.balances import Balance, counted, pooled
from app.domain.metering.caps import Cap, CapTerms
from app.domain.metering.counters import Member
from app.domain.metering.holdings import Holding, View
from app.domain.metering.limits import Limit
from app.domain.organizations import Organization
from app.services.core.paging import MAX_PAGE_SIZE, Count, Page, PageRequest, page
from app.services.core.session import Session
from app.services.core.shared_reads import unshared
from app.services.metering.reads import holdings
from app.services.metering.reads.holding_rows import Holdings
from app.services.metering.reads.holdings import HoldingsRequest, entities_in

T = TypeVar("T")
# An entitlement's organization, and its own id.
Place = tuple[str, str]


def place_of(e: Entitlement) -> Place:
    return e.organization_id, e.id


async def _of_each(
    session: Session, places: Sequence[Place], rule: Callable[[Holding, Holdings], T]
) -> list[T | None]:
    wanted: dict[str, list[str]] = {}
    for owner, entitlement_id in places:
        wanted.setdefault(owner, []).append(entitlement_id)
    requests = [HoldingsRequest(OrganizationRef(o), named=tuple(ids)) for o, ids in wanted.items()]
    found: dict[str, T | None] = {entitlement_id: None for _, entitlement_id in places}

    def note(_: int, held: Holdings) -> None:
        for holding in held.holdings:
            if holding.entitlement.id in found:
                found[holding.entitlement.id] = rule(holding, held)

    await holdings.answer(session, requests, note)
    return [found[entitlement_id] for _, entitlement_id in places]


async def of_entitlements(session: Session, places: Sequence[Place]) -> list[list[Limit]]:
    """In their plans' order, then what add-ons and overrides bring."""

    def limits(holding: Holding, held: Holdings) -> list[Limit]:
        view, own = View(session.now), holding.limits.get(holding.entitlement.plan_id, ())
        keys = dict.fromkeys([*own, *held.pools])
        return list(filter(None, (held.pools[key].limit_of(holding, view) for key in keys)))

    return [each or [] for each in await _of_each(session, places, limits)]


async def are_dormant(session: Session, places: Sequence[Place]) -> list[bool]:
    view = View(session.now)
    return list(map(bool, await _of_each(session, places, lambda each, _: each.is_dormant(view))))


def _balance(held: Holdings, key: str, view: View) -> Balance | None:
    return pooled(counted(held.pool(key).limits(view)))


async def balances(
    session: Session, ids: Sequence[str], key: str, member: Member | None = None
) -> list[Balance | None]:
    view = View(session.now, None, member)
    requests = [HoldingsRequest(OrganizationRef(i), key, None, entities_in(view)) for i in ids]
    return await holdings.answer(session, requests, lambda _, held: _balance(held, key, view))


def seen_caps(session: Session, caps: Iterable[Cap]) -> list[Cap]:
    return [cap for cap in caps if session.caller.sees(cap.terms.member)]


async def caps_of(session: Session, pools: Sequence[tuple[str, str, View]]) -> list[list[Cap]]:
    """For each organization id, key and view. One that names nobody has all members' own caps."""
    ids, keys, views = zip(*pools, strict=True)
    rows = await session.fetch("caps.members", ids=ids, keys=keys)
    everyone = [
        [view, *(view._replace(beneficiary=m) for m in members if session.caller.sees(m))]
        if view.beneficiary is None
        else [view]
        for view, (members,) in zip(views, rows, strict=True)
    ]

    def caps(index: int, held: Holdings) -> list[Cap]:
        found: dict[CapTerms, Cap] = {}
        for view in everyone[index]:
            limits = held.pool(keys[index]).limits(view._replace(now=session.now))
            for cap in (cap for limit in counted(limits) for cap in limit.caps):
                if view is views[index] or cap.is_custom:
                    found.setdefault(cap.terms, cap)
        return seen_caps(session, found.values())

    requests = [
        HoldingsRequest(OrganizationRef(owner), key, None, entities, is_spending=True)
        for owner, key, seen in zip(ids, keys, everyone, strict=True)
        for entities in [tuple({each: None for view in seen for each in entities_in(view)})]
    ]
    return await holdings.answer(session, requests, caps)


async def all_balances(session: Session, ids: Sequence[str]) -> list[list[Balance]]:
    def of_every_key(_: int, held: Holdings) -> list[Balance]:
        found = (_balance(held, key, View(session.now)) for key in sorted(held.pools))
        return list(filter(None, found))

    requests = [HoldingsRequest(OrganizationRef(each)) for each in ids]
    return await holdings.answer(session, requests, of_every_key)


async def _near_a_limit(session: Session, wanted: PageRequest, most: float) -> list[Organization]:
    """What is noted of pools only suggests them. Their balances decide."""
    found: list[Organization] = []
    while len(found) <= most:
        rows = await session.fetch("counters.maybe_low", now=session.now, **wanted.parameters())
        candidates = [Organization(*row) for row in rows]
        pools = await all_balances(session, [each.id for each in candidates])
        found += compress(candidates, (any(b.percent_reached for b in each) for each in pools))
        if len(candidates) <= wanted.size:
            break
        wanted = wanted.following(candidates[-1])._replace(size=MAX_PAGE_SIZE)
    return found


@unshared
async def pages_near_a_limit(
    session: Session, page_requests: Sequence[PageRequest]
) -> list[Page[Organization]]:
    count: Count = _counts_near_a_limit, None, ()
    return [
        page(wanted, await _near_a_limit(session, wanted, wanted.size), count)
        for wanted in page_requests
    ]


@unshared
async def _counts_near_a_limit(session: Session, _: Sequence[None]) -> list[int]:
    return [len(await _near_a_limit(session, PageRequest("", MAX_PAGE_SIZE), inf))]

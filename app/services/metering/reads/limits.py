"""Reading limits and balances."""

from collections.abc import Sequence
from itertools import compress
from math import inf

from app.domain.core.entities import EntityKey
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.records import Entitlement
from app.domain.metering.balances import Balance, counted, pooled
from app.domain.metering.holdings import View
from app.domain.metering.limits import Limit
from app.domain.organizations import Organization
from app.services.core.paging import MAX_PAGE_SIZE, Count, Page, PageRequest, page
from app.services.core.session import Session
from app.services.core.shared_reads import unshared
from app.services.metering.reads import holdings
from app.services.metering.reads.holding_rows import Holdings
from app.services.metering.reads.holdings import HoldingsRequest, entities_in

# An entitlement's organization, and its own id.
Place = tuple[str, str]


def place_of(e: Entitlement) -> Place:
    return e.organization_id, e.id


async def _held(session: Session, places: Sequence[Place]) -> list[Holdings]:
    wanted: dict[str, list[str]] = {}
    for owner, entitlement_id in places:
        wanted.setdefault(owner, []).append(entitlement_id)
    requests = [HoldingsRequest(OrganizationRef(o), named=tuple(ids)) for o, ids in wanted.items()]
    return await holdings.read(session, requests)


async def of_entitlements(session: Session, places: Sequence[Place]) -> list[list[Limit]]:
    """Limits come in their plans' order, and then those that add-ons and overrides bring."""
    now, found = session.now, {each: list[Limit]() for _, each in places}
    for held in await _held(session, places):
        for holding in (each for each in held.holdings if each.entitlement.id in found):
            e = holding.entitlement
            keys = dict.fromkeys([*holding.limits.get(e.plan_id, ()), *held.pools])
            found[e.id] += filter(None, (held.pools[key].limit_of(e.id, now) for key in keys))
    return [found[each] for _, each in places]


async def are_dormant(session: Session, places: Sequence[Place]) -> list[bool]:
    every = (each for held in await _held(session, places) for each in held.holdings)
    dormant = {each.entitlement.id for each in every if each.is_dormant(View(session.now))}
    return [each in dormant for _, each in places]


def _balance(held: Holdings, key: str, view: View) -> Balance | None:
    return pooled(counted(held.pool(key).limits(view)))


async def balances(
    session: Session, ids: Sequence[str], key: str, beneficiary: EntityKey | None = None
) -> list[Balance | None]:
    view = View(session.now, None, beneficiary)
    requests = [HoldingsRequest(OrganizationRef(i), key, None, entities_in(view)) for i in ids]
    return [_balance(held, key, view) for held in await holdings.read(session, requests)]


async def all_balances(session: Session, ids: Sequence[str]) -> list[list[Balance]]:
    found = await holdings.read(session, [HoldingsRequest(OrganizationRef(each)) for each in ids])
    view = View(session.now)
    return [[b for key in sorted(h.pools) if (b := _balance(h, key, view))] for h in found]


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

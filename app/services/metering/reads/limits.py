"""Reading limits and balances."""

from collections.abc import Sequence
from itertools import compress
from math import inf

from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.records import Entitlement
from app.domain.metering.balances import Balance, counted, pooled
from app.domain.metering.holdings import View
from app.domain.metering.limits import Limit
from app.domain.organizations import Organization
from app.services.core.paging import Count, Page, PageRequest, page
from app.services.core.session import Session
from app.services.core.shared_reads import unshared
from app.services.metering.reads import holdings
from app.services.metering.reads.holdings import Holdings, HoldingsRequest

# An entitlement's organization, its base and itself.
Place = tuple[str, str, str]


def place_of(e: Entitlement) -> Place:
    return e.organization_id, e.parent_id or e.id, e.id


async def of_entitlements(session: Session, places: Sequence[Place]) -> list[list[Limit]]:
    """In their plans' order, then what add-ons and overrides bring."""
    needs = [HoldingsRequest(OrganizationRef(owner)) for owner in {place[0] for place in places}]
    bases, view = [place[1] for place in places], View(session.now)
    limits: dict[str, list[Limit]] = {place[2]: [] for place in places}
    for found in await holdings.read(session, needs, every_key=True, bases=bases):
        pools = {key: found.pool(key) for key in found.metered_keys()}
        for holding in found.holdings:
            if (e := holding.entitlement).id in limits:
                keys = dict.fromkeys([*holding.limits.get(e.plan_id, ()), *pools])
                limits[e.id] += filter(None, (pools[key].limit_of(holding, view) for key in keys))
    return [limits[place[2]] for place in places]


def _balance(found: Holdings, key: str, view: View) -> Balance | None:
    return pooled(counted(found.pool(key).limits(view)))


async def balances(session: Session, ids: Sequence[str], key: str) -> list[Balance | None]:
    needs = [HoldingsRequest(OrganizationRef(each), key) for each in ids]
    view = View(session.now)
    return [_balance(f, key, view) for f in await holdings.read(session, needs, unrevoked=True)]


async def all_balances(session: Session, ids: Sequence[str]) -> list[list[Balance]]:
    needs, view = [HoldingsRequest(OrganizationRef(each)) for each in ids], View(session.now)
    return [
        list(filter(None, (_balance(found, key, view) for key in sorted(found.metered_keys()))))
        for found in await holdings.read(session, needs, every_key=True)
    ]


async def _near_a_limit(session: Session, after: int, most: float) -> list[Organization]:
    """The counters only suggest them, since a window may have refilled or a pack been bought."""
    found: list[Organization] = []
    while len(found) < most and (
        rows := await session.fetch("counters.maybe_low", after=after, size=250)
    ):
        candidates = [Organization(*row) for row in rows]
        pools = await all_balances(session, [each.id for each in candidates])
        found += compress(candidates, (any(b.percent_reached for b in each) for each in pools))
        after = candidates[-1].number
    return found


@unshared
async def pages_near_a_limit(
    session: Session, page_requests: Sequence[PageRequest]
) -> list[Page[Organization]]:
    count: Count = _counts_near_a_limit, None, ()
    return [
        page(w, await _near_a_limit(session, w.after or 0, w.size + 1), count)
        for w in page_requests
    ]


@unshared
async def _counts_near_a_limit(session: Session, _: Sequence[None]) -> list[int]:
    return [len(await _near_a_limit(session, 0, inf))]

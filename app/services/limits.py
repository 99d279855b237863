"""Reading limits and balances."""

from collections.abc import Sequence
from typing import Any

from app.db.connection import Row
from app.domain import lifecycle
from app.domain.entitlements import Entitlement
from app.domain.limits import Balance, Counter, Limit, limit_at, pooled
from app.domain.timeline import Span, Timeline
from app.services import catalog, entitlements
from app.services.paging import grouped
from app.services.session import Session

# How many columns `limits.columns` has.
WIDTH = 18


def from_columns(session: Session, e: Entitlement, columns: Sequence[Any]) -> Limit:
    """`e` must be as stored: a renewal that is due but not recorded may begin a window."""
    terms = catalog.plan_limit(columns[:7])
    counted, (stored_period, lapsed, next_expiry) = columns[7:15], columns[15:]
    latest = Counter(e.organization_id, e.id, terms.key, *counted) if counted[0] else None
    period = Span(*stored_period) if stored_period else None
    if e.renews_itself:
        renewals = Timeline(e)
        lifecycle.catch_up(renewals, session.now)
        period = next((p for p in renewals.periods if p.covers(session.now)), period)
    limit = limit_at(e, terms, latest, period, session.now)
    if limit.counter is latest:
        limit.next_hold_expires_at = next_expiry
        if lapsed:
            limit.counter.reserved -= lapsed
            limit.has_lapsed_holds = True
    return limit


def _from_rows(session: Session, rows: list[Row]) -> list[Limit]:
    width = entitlements.WIDTH
    return [from_columns(session, Entitlement(*row[:width]), row[width:]) for row in rows]


async def of_entitlements(session: Session, ids: Sequence[str]) -> list[list[Limit]]:
    rows = await session.fetch("limits.of_entitlements", ids=ids, now=session.now)
    return grouped(ids, _from_rows(session, rows), lambda limit: limit.entitlement.id)


async def of_organizations(session: Session, ids: Sequence[str], key: str) -> list[list[Limit]]:
    """The limits with this key on unrevoked entitlements, in force or not."""
    rows = await session.fetch("limits.of_organizations", ids=ids, key=key, now=session.now)
    return grouped(ids, _from_rows(session, rows), lambda limit: limit.entitlement.organization_id)


def in_force(session: Session, limits: Sequence[Limit]) -> list[Limit]:
    return [limit for limit in limits if limit.entitlement.is_in_force(session.now)]


async def balances(session: Session, ids: Sequence[str], key: str) -> list[Balance | None]:
    return [pooled(in_force(session, each)) for each in await of_organizations(session, ids, key)]

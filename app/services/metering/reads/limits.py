"""Reading limits and balances."""

from collections.abc import Sequence
from typing import Any

from app.db.connection import Row
from app.domain.entitlements import lifecycle
from app.domain.entitlements.records import Entitlement
from app.domain.entitlements.timeline import Span, Timeline
from app.domain.metering.limits import Balance, Counter, Limit, counted, limit_at, pooled
from app.services.catalog import reads as catalog
from app.services.core.paging import grouped
from app.services.core.session import Session
from app.services.entitlements.reads import records as entitlements

# How many columns `limits.columns` has.
WIDTH = 18


def from_columns(session: Session, e: Entitlement, columns: Sequence[Any]) -> Limit:
    """`e` must be as stored: a renewal that is due but not recorded may begin a window."""
    terms = catalog.plan_limit(columns[:7])
    totals, (stored_period, lapsed, next_expiry) = columns[7:15], columns[15:]
    latest = Counter(e.organization_id, e.id, terms.key, *totals) if totals[0] else None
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


def _from_row(session: Session, row: Row) -> Limit:
    width = entitlements.WIDTH
    limit = from_columns(session, Entitlement(*row[:width]), row[width : width + WIDTH])
    limit.is_withdrawn = row[-1]
    return limit


async def of_entitlements(session: Session, ids: Sequence[str]) -> list[list[Limit]]:
    rows = await session.fetch("limits.of_entitlements", ids=ids, now=session.now)
    return grouped(ids, [_from_row(session, r) for r in rows], lambda limit: limit.entitlement.id)


async def of_organizations(session: Session, ids: Sequence[str], key: str) -> list[list[Limit]]:
    """The limits with this key on unrevoked entitlements, in force or not, and withdrawn ones."""
    rows = await session.fetch("limits.of_organizations", ids=ids, key=key, now=session.now)
    found = [_from_row(session, row) for row in rows]
    return grouped(ids, found, lambda limit: limit.entitlement.organization_id)


async def balances(session: Session, ids: Sequence[str], key: str) -> list[Balance | None]:
    pools = await of_organizations(session, ids, key)
    return [pooled(counted(pool, session.now)) for pool in pools]

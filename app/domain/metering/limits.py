"""A limit as it stands at one instant, and the pool that several of them form."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from app.domain.catalog.plans import LimitFamily, PlanLimit, RenewalMode
from app.domain.core import calendar
from app.domain.core.amounts import SMALLEST, ZERO, plain
from app.domain.core.calendar import FOREVER
from app.domain.core.errors import quoted
from app.domain.entitlements.records import Entitlement
from app.domain.entitlements.timeline import Span

ALERT_PERCENTS = (80, 100)


@dataclass(slots=True)
class Counter:
    """The running totals of one window's ledger rows."""

    organization_id: str
    entitlement_id: str
    limit_key: str
    window_number: int
    # The counter is current while this is not before the window's start. A change of plan
    # moves it forward, which is how usage carries over.
    counts_from: datetime
    allowance: Decimal | None
    adjusted: Decimal = ZERO
    used: Decimal = ZERO
    reserved: Decimal = ZERO
    alerted_percent: int = 0
    # Set while the plan lacks this quota: coming back to it before then resumes the window.
    parked_until: datetime | None = None

    @property
    def granted(self) -> Decimal | None:
        return None if self.allowance is None else self.allowance + self.adjusted

    @property
    def available(self) -> Decimal | None:
        granted = self.granted
        return None if granted is None else granted - self.used - self.reserved

    @property
    def percent_reached(self) -> int:
        granted = self.granted
        if granted is None or not self.used:
            return 0
        return max((p for p in ALERT_PERCENTS if self.used * 100 >= granted * p), default=0)

    def rearm(self) -> None:
        """A larger grant makes the thresholds news again."""
        self.alerted_percent = min(self.alerted_percent, self.percent_reached)


@dataclass(slots=True)
class Limit:
    entitlement: Entitlement
    terms: PlanLimit
    counter: Counter
    resets_at: datetime | None
    next_hold_expires_at: datetime | None = None
    # Holds that are over but not yet written off. `counter.reserved` already leaves them out.
    has_lapsed_holds: bool = False
    # Capacity that is still in use, though the entitlement no longer grants any.
    is_withdrawn: bool = False

    def is_in_force(self, now: datetime) -> bool:
        return not self.is_withdrawn and self.entitlement.is_in_force(now)

    @property
    def spending_order(self) -> tuple[datetime, int]:
        lost_at = min(self.resets_at or FOREVER, self.entitlement.access_ends_at or FOREVER)
        return lost_at, self.entitlement.number


def limit_at(
    e: Entitlement, terms: PlanLimit, latest: Counter | None, period: Span | None, now: datetime
) -> Limit:
    """`period` is the last one that has begun, or the first while none has."""
    start, resets_at = e.starts_at, None
    if terms.reset_every:
        start, resets_at = calendar.window(e.anchor_at, terms.reset_every, now, e.time_zone)
    elif terms.family == LimitFamily.QUOTA and period:
        # Grace stretches the last period, and refills nothing.
        start, resets_at = period.starts_at, period.ends_at if now < _end(period) else None
    if latest and latest.counts_from >= start:
        counter = latest
        if counter.allowance != terms.quantity:
            counter.allowance = terms.quantity
            counter.rearm()
    else:
        number = latest.window_number + 1 if latest else 1
        counter = Counter(e.organization_id, e.id, terms.key, number, start, terms.quantity)
    return Limit(e, terms, counter, resets_at)


def _end(span: Span) -> datetime:
    return span.ends_at or FOREVER


@dataclass(slots=True)
class Balance:
    limit_key: str
    granted: Decimal | None
    used: Decimal
    reserved: Decimal
    available: Decimal | None


def counted(limits: Sequence[Limit], now: datetime) -> list[Limit]:
    """The limits that make up a balance: none unless one is in force.

    Projects and devices outlive the entitlement that they were charged to, so capacity in use
    goes on counting, against what the others grant, until it is returned.
    """
    in_force, others = [], []
    for limit in limits:
        if limit.is_in_force(now):
            in_force.append(limit)
        elif limit.terms.family == LimitFamily.CAPACITY:
            terms = replace(limit.terms, allow_overage=False)
            counter = replace(limit.counter, allowance=ZERO, adjusted=ZERO)
            others.append(replace(limit, terms=terms, counter=counter, is_withdrawn=True))
    return in_force and in_force + others


def pooled(limits: Sequence[Limit]) -> Balance | None:
    if not limits:
        return None
    used = reserved = ZERO
    granted: Decimal | None = ZERO
    for limit in limits:
        counter = limit.counter
        used, reserved, own = used + counter.used, reserved + counter.reserved, counter.granted
        granted = None if granted is None or own is None else granted + own
    available = None if granted is None else granted - used - reserved
    return Balance(limits[0].terms.key, granted, used, reserved, available)


def shortfall(limits: Sequence[Limit], quantity: Decimal | None) -> str | None:
    """Why the pool cannot supply the quantity (with None, any at all), or None if it can."""
    balance = pooled(limits)
    assert balance
    if balance.available is None or balance.available >= (quantity or SMALLEST):
        return None
    if any(limit.terms.allow_overage for limit in limits):
        return None
    notes = f" ({plain(balance.reserved)} is reserved)" if balance.reserved else ""
    if left_over := sum((limit.counter.used for limit in limits if limit.is_withdrawn), ZERO):
        notes += f" ({plain(left_over)} is still in use from limits no longer in force)"
    return (
        f"Asked for {plain(quantity) if quantity else 'some'} of {quoted(balance.limit_key)}, but "
        f"{plain(balance.available)} is available{notes}. {_outlook(limits)}"
    )


def _outlook(limits: Sequence[Limit]) -> str:
    certain, if_renewed, any_quota = [], [], False
    for limit in limits:
        e, at = limit.entitlement, limit.resets_at
        # A quota that goes by periods needs another period; one with its own calendar, only access.
        end = e.access_ends_at if limit.terms.reset_every or e.renews_itself else e.ends_at
        if at and at < (end or FOREVER):
            certain.append(at)
        elif e.ends_at and e.renewal_mode != RenewalMode.NONE:
            if_renewed += [at] if at else []
            any_quota |= limit.terms.family == LimitFamily.QUOTA
    if certain:
        return f"It refills at {min(certain).isoformat()}."
    if if_renewed:
        return f"It refills at {min(if_renewed).isoformat()} if renewed."
    if any_quota:
        return "It refills when it is renewed."
    if limits[0].terms.family == LimitFamily.CAPACITY:
        return "It does not refill; return some, or grant more."
    return "It does not refill; grant or adjust to add more."


def draw(limits: Sequence[Limit], quantity: Decimal) -> list[tuple[Limit, Decimal]]:
    """Splits a quantity that the pool can supply: what would be lost soonest goes first."""
    ordered = sorted(limits, key=lambda limit: limit.spending_order)
    shares, left = [], quantity
    for limit in ordered:
        available = limit.counter.available
        shares.append(left if available is None else min(left, max(available, ZERO)))
        left -= shares[-1]
    if left:
        shares[next(i for i, limit in enumerate(ordered) if limit.terms.allow_overage)] += left
    return [(limit, share) for limit, share in zip(ordered, shares, strict=True) if share]


def give_back(
    limits: Sequence[Limit], quantity: Decimal, now: datetime
) -> list[tuple[Limit, Decimal]]:
    """Splits a return: limits not in force, then overdrawn ones, then the last to be spent."""
    ordered = sorted(
        limits,
        key=lambda limit: (
            not limit.is_in_force(now),
            (limit.counter.available or ZERO) < 0,
            limit.spending_order,
        ),
        reverse=True,
    )
    shares, left = [], quantity
    for limit in ordered:
        if share := min(left, limit.counter.used):
            shares.append((limit, share))
            left -= share
    return shares

"""What several limits with one key come to, and how a quantity is split among them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from app.domain.catalog.features import UNLIMITED
from app.domain.catalog.plans import LimitFamily, RenewalMode
from app.domain.core.amounts import SMALLEST, ZERO, plain
from app.domain.core.calendar import FOREVER
from app.domain.core.errors import quoted
from app.domain.metering.counters import ALERT_PERCENTS, Member, percent_reached
from app.domain.metering.limits import Limit

Shares = list[tuple[Limit, Decimal]]
_THRESHOLD = Decimal(ALERT_PERCENTS[0]) / 100


@dataclass(slots=True)
class Balance:
    limit_key: str
    granted: Decimal | None
    used: Decimal
    reserved: Decimal
    available: Decimal | None
    overage: Decimal
    limits: Sequence[Limit]

    @property
    def resets_at(self) -> datetime | None:
        return min(filter(None, (limit.resets_at for limit in self.limits)), default=None)

    @property
    def carried(self) -> Decimal:
        return sum((limit.carried for limit in self.limits), ZERO)

    @property
    def carried_lapses_at(self) -> datetime | None:
        return min(filter(None, (limit.carried_lapses_at for limit in self.limits)), default=None)

    @property
    def percent_reached(self) -> int:
        """Usage past one quota's or balance's own limit takes nothing from the others."""
        if self.granted is None or self.limits[0].terms.family == LimitFamily.CAPACITY:
            return percent_reached(self.used, self.granted)
        grants = [max(limit.counter.granted or ZERO, ZERO) for limit in self.limits]
        used = map(min, grants, (limit.counter.used for limit in self.limits))
        granted = sum(grants, ZERO)
        return percent_reached(sum(used, ZERO) if granted else self.used, granted)


def counted(limits: Sequence[Limit]) -> list[Limit]:
    """The limits that make up a balance: none unless one is in force.

    Projects and devices outlive the entitlement that they were charged to, so capacity in use
    goes on counting, against what the others grant, until it is returned.
    """
    if not any(limit.is_in_force for limit in limits):
        return []
    is_capacity = limits[0].terms.family == LimitFamily.CAPACITY
    return [limit for limit in limits if limit.is_in_force or is_capacity]


def _left(limit: Limit) -> Decimal:
    counter = limit.counter
    if not limit.is_in_force:
        return -counter.used - counter.reserved
    return UNLIMITED if (available := counter.available) is None else available


def pooled(limits: Sequence[Limit]) -> Balance | None:
    if not limits:
        return None
    used = reserved = spare = overage = ZERO
    for limit in limits:
        used, reserved = used + limit.counter.used, reserved + limit.counter.reserved
        if (left := _left(limit)) > 0:
            spare += left
        else:
            overage -= left
    key, net = limits[0].terms.key, spare - overage
    if limits[0].terms.family == LimitFamily.CAPACITY:
        spare, overage = net, max(-net, ZERO)
    if net == UNLIMITED:
        return Balance(key, None, used, reserved, None, overage, limits)
    return Balance(key, net + used + reserved, used, reserved, spare or -overage, overage, limits)


def low_until(limits: Sequence[Limit], now: datetime) -> datetime | None:
    """Until when the pool may be at a threshold, if nothing is spent and no terms change.

    It errs towards later, by counting on nothing to be carried into the windows to come.
    """
    used = [limit for limit in limits if limit.counter.used]
    later = (each.holding.counters.get(each.terms.key, ())[-1:] for each in limits)
    if any(counter.used and counter.counts_from > now for last in later for counter in last):
        return FOREVER  # Usage was dated ahead, into a window that has yet to open.
    if not (balance := pooled(limits)) or balance.granted is None or not used:
        return None
    if limits[0].terms.family == LimitFamily.CAPACITY:
        return FOREVER if balance.percent_reached else None
    # How far past the threshold the pool is, and by how much each refill moves that.
    margin, refills = ZERO, []
    for limit in limits:
        granted = max(limit.counter.granted or ZERO, ZERO)
        margin += (own := min(limit.counter.used, granted) - granted * _THRESHOLD)
        fresh = -(limit.counter.allowance or ZERO) * _THRESHOLD
        refills.append((limit.resets_at or FOREVER, fresh - own))
    until = None
    for at, change in sorted(refills):
        until, margin = at if margin >= 0 else until, margin + change
    return until and min(until, max(limit.resets_at or FOREVER for limit in used))


def may_overdraw(limits: Sequence[Limit]) -> bool:
    return any(limit.is_in_force and limit.terms.allow_overage for limit in limits)


def shortfall(
    limits: Sequence[Limit], quantity: Decimal | None, member: Member | None = None
) -> str | None:
    """Why the pool cannot supply the quantity (with None, any at all), or None if it can."""
    balance, wanted = pooled(limits), quantity or SMALLEST
    assert balance
    asked = f"Asked for {plain(quantity) if quantity else 'some'} of {quoted(balance.limit_key)}"
    if balance.available is not None and balance.available < wanted and not may_overdraw(limits):
        notes = f" ({plain(balance.reserved)} is reserved)" if balance.reserved else ""
        if left_over := sum((each.counter.used for each in limits if not each.is_in_force), ZERO):
            notes += f" ({plain(left_over)} is still in use from limits no longer in force)"
        return f"{asked}, but {plain(balance.available)} is available{notes}. {_outlook(limits)}"
    if member and (room := sum(share for _, share in draw(limits, wanted, member))) < wanted:
        who = quoted(":".join(member))
        return f"{asked}, but {who} has {plain(room or ZERO)} left of their cap. {_outlook(limits)}"
    return None


def spendable(limits: Sequence[Limit], member: Member | None) -> Decimal | None:
    """The largest quantity that has no shortfall. None if there is no bound."""
    most = ZERO
    for limit in (each for each in limits if each.is_in_force):
        room = UNLIMITED if limit.terms.allow_overage else max(_left(limit), ZERO)
        most += min(room, limit.cap_left(member))
    if (balance := pooled(limits)) and balance.available is not None and not may_overdraw(limits):
        most = min(most, max(balance.available, ZERO))
    return None if most == UNLIMITED else most


def has_room_at(
    limits: Sequence[Limit], quantity: Decimal, member: Member | None
) -> datetime | None:
    """The first of the limits' next refills after which the quantity fits, if nobody acts."""
    for at in sorted(set(filter(None, map(_certain_refill, limits)))):
        lasting = (each for each in limits if _gives_at(each, at))
        then = [e.refilled() if (_certain_refill(e) or FOREVER) <= at else e for e in lasting]
        if not shortfall(then, quantity, member):
            return at
    return None


def _certain_refill(limit: Limit) -> datetime | None:
    e, at = limit.entitlement, limit.resets_at
    base = e.parent or e
    # A quota that goes by periods needs another period; one with its own calendar, only access.
    end = e.access_ends_at if limit.terms.reset_every or base.renews_itself else base.ends_at
    return at if at and at < (end or FOREVER) and _gives_at(limit, at) else None


def _gives_at(limit: Limit, at: datetime) -> bool:
    """At a later instant, if nobody acts."""
    is_dormant = limit.holding.is_dormant(limit.view._replace(now=at))
    return at < (limit.entitlement.access_ends_at or FOREVER) and not is_dormant


def _outlook(limits: Sequence[Limit]) -> str:
    certain, if_renewed, any_quota = [], [], False
    for limit in limits:
        at, base = limit.resets_at, limit.entitlement.parent or limit.entitlement
        if at and _certain_refill(limit):
            certain.append(at)
        elif base.ends_at and base.mode != RenewalMode.NONE:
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


def draw(
    limits: Sequence[Limit], quantity: Decimal, member: Member | None = None, *, force: bool = False
) -> Shares:
    """Splits a quantity: what would be lost soonest goes first, then what allows overage.

    With `force`, the rest goes past the member's caps, and then past the first limit.
    """
    ordered = [limit for limit in limits if limit.is_in_force]
    if len(ordered) > 1:
        ordered.sort(key=lambda limit: limit.spending_order)
    shares = [ZERO] * len(ordered)
    for capped in (member, None) if force else (member,):
        for overdraws in (False, True):
            for index, limit in enumerate(ordered):
                room = UNLIMITED if overdraws and limit.terms.allow_overage else _left(limit)
                more = min(quantity, min(room, limit.cap_left(capped)) - shares[index])
                if more > 0:
                    shares[index], quantity = shares[index] + more, quantity - more
    if force:
        shares[0] += quantity
    return [(limit, share) for limit, share in zip(ordered, shares, strict=True) if share]


def returnable(limit: Limit, member: Member | None) -> Decimal:
    used = limit.counter.used
    return min(used, limit.counter.taken_by(member)) if member else used


def give_back(limits: Sequence[Limit], quantity: Decimal, member: Member | None) -> Shares:
    """Splits a return: limits not in force, then overdrawn ones, then the last to be spent."""
    ordered = sorted(
        limits,
        key=lambda limit: (
            not limit.is_in_force,
            (limit.counter.available or ZERO) < 0,
            limit.spending_order,
        ),
        reverse=True,
    )
    shares = []
    for limit in ordered:
        if share := min(quantity, returnable(limit, member)):
            shares.append((limit, share))
            quantity -= share
    return shares

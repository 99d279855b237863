"""What several limits with one key come to."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from app.domain.catalog.features import UNLIMITED
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import FOREVER
from app.domain.metering.counters import ALERT_PERCENTS, percent_reached
from app.domain.metering.limits import Limit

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
    def pool_name(self) -> tuple[str, str]:
        return self.limits[0].entitlement.organization_id, self.limit_key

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
        used, granted = self.used, self.granted
        if granted is not None and self.limits[1:] and not self.limits[0].feature.is_capacity:
            # Usage past one quota's or balance's own limit takes nothing from the others.
            limits = _watched(self.limits)
            grants = [max(limit.granted or ZERO, ZERO) for limit in limits]
            if granted := sum(grants, ZERO):
                used = sum(map(min, grants, (limit.counter.used for limit in limits)), ZERO)
        reached, low_at = percent_reached(used, granted), self.limits[0].feature.low_at
        if low_at is None or granted is None or reached == ALERT_PERCENTS[-1]:
            return reached
        return ALERT_PERCENTS[0] if self.used and granted - used <= low_at else 0


def _watched(limits: Sequence[Limit]) -> Sequence[Limit]:
    """A limit that is used up for good stops counting once a later grant has come. Otherwise each
    top-up would make the pool look emptier."""
    newest = max(limits, key=lambda limit: limit.entitlement.number)
    return [limit for limit in limits if limit is newest or not _is_spent_for_good(limit)]


def _is_spent_for_good(limit: Limit) -> bool:
    if limit.counter.used < (limit.granted or ZERO):
        return False
    is_billed = (limit.entitlement.parent or limit.entitlement).external_id is not None
    return limit.resets_at is None or not (is_billed or limit.refills_at)


def counted(limits: Sequence[Limit]) -> list[Limit]:
    """Picks the limits that make up a balance, which are none unless one is in force.

    Projects and devices outlive the entitlement that they were charged to, so capacity in use
    goes on counting, against what the others grant, until it is returned.
    """
    in_force = [limit for limit in limits if limit.is_in_force]
    return list(limits) if in_force and limits[0].feature.is_capacity else in_force


def pooled(limits: Sequence[Limit]) -> Balance | None:
    if not limits:
        return None
    used = reserved = spare = overage = ZERO
    for limit in limits:
        used, reserved = used + limit.counter.used, reserved + limit.counter.reserved
        if (left := limit.left) > 0:
            spare += left
        else:
            overage -= left
    key, net = limits[0].terms.key, spare - overage
    if limits[0].feature.is_capacity:
        spare, overage = net, max(-net, ZERO)
    if net == UNLIMITED:
        return Balance(key, None, used, reserved, None, overage, limits)
    return Balance(key, net + used + reserved, used, reserved, spare or -overage, overage, limits)


def low_until(limits: Sequence[Limit], now: datetime) -> datetime | None:
    """Finds until when the pool may be at a threshold, if nothing is spent and no terms change.

    It errs towards later, by counting on nothing to be carried into the windows to come.
    """
    used = [limit for limit in limits if limit.counter.used]
    later = (each.holding.counters.get(each.terms.key, ())[-1:] for each in limits)
    if any(counter.used and counter.opens_at > now for last in later for counter in last):
        return FOREVER  # Usage was dated ahead, into a window that has yet to open.
    if not used or any(each.allowance is None and each.is_in_force for each in limits):
        return None
    if limits[0].feature.is_capacity:
        return FOREVER if (balance := pooled(limits)) and balance.percent_reached else None
    # How far past the threshold the pool is, and by how much each refill moves that.
    low_at, refills = limits[0].feature.low_at, []
    margin, share = (ZERO, _THRESHOLD) if low_at is None else (low_at, 1)
    for limit in limits:
        granted = max(limit.granted or ZERO, ZERO)
        margin += (own := min(limit.counter.used, granted) - granted * share)
        fresh = -(limit.allowance or ZERO) * share
        refills.append((limit.resets_at or FOREVER, fresh - own))
    until = None
    for at, change in sorted(refills):
        until, margin = at if margin >= 0 else until, margin + change
    return until and min(until, max(limit.resets_at or FOREVER for limit in used))

"""Why a pool cannot supply a quantity, and when it will."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from app.domain.catalog.plans import LimitFamily, RenewalMode
from app.domain.core.amounts import SMALLEST, ZERO, plain
from app.domain.core.errors import quoted
from app.domain.metering.balances import pooled
from app.domain.metering.caps import Cap
from app.domain.metering.drawing import Draw, as_of, draw, paying, rated, spendable
from app.domain.metering.limits import Limit


class Shortfall(NamedTuple):
    message: str
    # The key whose pool or cap refused, which may be the one that pays.
    limit_key: str
    cap: Cap | None
    has_room_at: datetime | None


def shortfall(limits: Sequence[Limit], quantity: Decimal | None) -> Shortfall | None:
    """With no quantity, the question is whether the limits can supply any at all."""
    if not draw(limits, wanted := quantity or SMALLEST).rest:
        return None
    asked = f"Asked for {plain(quantity) if quantity else 'some'} of {quoted(limits[0].terms.key)}"
    room_at = has_room_at(limits, wanted)
    key, cap, cause, lacking = _cause(limits, wanted)
    if cap and cap.terms.window and room_at:
        outlook = f"There is room at {room_at.isoformat()}."
    elif cap and cap.terms.window:
        outlook = "Waiting makes no room for that much."
    else:
        outlook = _outlook(lacking) if lacking else "Grant some."
    return Shortfall(f"{asked}, but {cause}. {outlook}", key, cap, room_at)


def _cause(
    limits: Sequence[Limit], wanted: Decimal
) -> tuple[str, Cap | None, str, Sequence[Limit]]:
    """Gives the key and any cap that are to blame, the cause in words, and that key's limits."""
    key, found = limits[0].terms.key, draw(limits, wanted)
    caps = [cap for limit in limits for cap in limit.caps]

    def draw_without(*lifted: Cap) -> Draw:
        return draw([limit.without(*lifted) for limit in limits], wanted)

    without_caps = draw_without(*caps)
    if found.rest > without_caps.rest:
        # A cap can be full and hold nothing back, as a plan's does beside a pack.
        cap = min(found.full_caps() or caps, key=lambda c: (draw_without(c).rest, c.available))
        if not without_caps.rest or not spendable(limits):
            who = f"{quoted(':'.join(by))} has" if (by := cap.terms.beneficiary) else "there is"
            whose = "their" if by else "the"
            return key, cap, f"{who} {plain(cap.available)} left of {whose} {cap}", limits
    if payer := rated(limits):
        rate = payer[1]
        cost = rate.cost(wanted - sum(without_caps.taken.values(), ZERO))
        price = f"at {rate} that takes {plain(cost)}"
        if not (credits := paying(*payer)):
            return rate.limit_key, None, f"{price}, and none is granted", ()
        key, theirs, cause, _ = _cause(credits, cost)
        return key, theirs, f"{price}, and {cause}", credits
    balance = pooled(limits)
    assert balance
    notes = f" ({plain(balance.reserved)} is reserved)" if balance.reserved else ""
    if left_over := sum((each.counter.used for each in limits if not each.is_in_force), ZERO):
        notes += f" ({plain(left_over)} is still in use from limits no longer in force)"
    if any(each.is_in_force and each.terms.allow_overage for each in limits):
        most = wanted - without_caps.rest
        return key, None, f"{plain(most)} is available, with all the overage allowed{notes}", limits
    return key, None, f"{plain(balance.available or ZERO)} is available{notes}", limits


def _with_payers(limits: Sequence[Limit]) -> list[Limit]:
    return [*limits, *(paying(*payer) if (payer := rated(limits)) else ())]


def eases_at(limits: Sequence[Limit]) -> list[datetime | None]:
    """Lists when each window and cap next gives room, those of the key that pays included."""
    every = _with_payers(limits)
    return [*(e.resets_at for e in every), *(cap.resets_at for e in every for cap in e.caps)]


def has_room_at(limits: Sequence[Limit], quantity: Decimal) -> datetime | None:
    """Finds the first refill or easing of a cap after which the quantity fits, if nobody acts."""
    every = _with_payers(limits)
    caps = {cap for limit in every for cap in limit.caps}
    instants = {limit.certain_refill for limit in every} | {t for c in caps for t in c.eases_at()}
    for at in sorted(filter(None, instants)):
        if not draw(as_of(limits, at), quantity, at=at).rest:
            return at
    return None


def _outlook(limits: Sequence[Limit]) -> str:
    certain, if_renewed, any_quota = [], [], False
    for limit in limits:
        at, base = limit.resets_at, limit.entitlement.parent or limit.entitlement
        if at and limit.certain_refill:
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

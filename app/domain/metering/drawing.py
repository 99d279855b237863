"""How a quantity is split among a pool's limits, within its caps, and what the rest costs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple

from app.domain.catalog.features import UNLIMITED
from app.domain.catalog.spending import Rate
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import FOREVER
from app.domain.core.entities import EntityKey
from app.domain.metering.balances import counted
from app.domain.metering.caps import Cap
from app.domain.metering.counters import Counter
from app.domain.metering.limits import Limit

Shares = list[tuple[Limit, Decimal]]


class Payment(NamedTuple):
    """The part of a quantity that no limit includes."""

    # The limit whose rate applies, and on which the action is recorded.
    limit: Limit
    rate: Rate
    quantity: Decimal
    shares: Shares


@dataclass(slots=True)
class Draw:
    """Takes what it can of a quantity. `at` is a later instant, to which caps have eased."""

    limits: Sequence[Limit]
    rest: Decimal
    at: datetime | None = None
    taken: dict[Limit, Decimal] = field(default_factory=dict)
    payment: Payment | None = None
    _rooms: dict[Cap, Decimal] = field(default_factory=dict)

    @property
    def shares(self) -> Shares:
        return list(self.taken.items())

    def cap_room(self, limit: Limit) -> Decimal:
        for cap in limit.caps:
            if cap not in self._rooms:
                self._rooms[cap] = cap.room_at(self.at)
        return min((self._rooms[cap] for cap in limit.caps), default=UNLIMITED)

    def take(self, limit: Limit, up_to: Decimal, *, is_capped: bool = True) -> None:
        """Raises the limit's share towards `up_to`."""
        had = self.taken.get(limit, ZERO)
        more = min(self.rest, up_to - had)
        if limit.caps and is_capped and more > 0:
            more = min(more, self.cap_room(limit))
            for cap in limit.caps:
                self._rooms[cap] -= more
        if more > 0:
            self.taken[limit], self.rest = had + more, self.rest - more

    def full_caps(self) -> list[Cap]:
        return [cap for cap, room in self._rooms.items() if room <= 0]


# This is more than any pool with a bound can hold, so "all of it" needs no case of its own.
_EVERYTHING = Decimal(10) ** 45


def rated(limits: Iterable[Limit]) -> tuple[Limit, Rate] | None:
    """Finds the rate of the newest entitlement that has one, and the limit that it is for."""
    found = [
        (source.entitlement.number, limit, terms.rate)
        for limit in limits
        if limit.paying and limit.is_in_force
        for source, terms in limit.planned_terms()
        if terms.rate
    ]
    return max(found, key=itemgetter(0))[1:] if found else None


def paying(limit: Limit, rate: Rate, at: datetime | None = None) -> list[Limit]:
    limits = counted(limit.paying[rate.limit_key].limits(limit.view))
    return as_of(limits, at) if at else limits


def draw(
    limits: Sequence[Limit], quantity: Decimal, *, force: bool = False, at: datetime | None = None
) -> Draw:
    """What would be lost soonest goes first. The rest is paid for, or else is overage.

    With `force`, what is still left goes past the caps, and then past the first limit.
    """
    found, live = Draw(limits, quantity, at), [limit for limit in limits if limit.is_in_force]
    if len(live) == 1:
        lots = [(live[0], live[0].left)]
    else:
        timed = [(at, each, up_to) for each in live for at, up_to in each.lots()]
        timed.sort(key=lambda lot: (lot[0], lot[1].entitlement.number))
        lots = [(limit, up_to) for _, limit, up_to in timed]
    payer = rated(live)
    if payer and force and not paying(*payer):
        payer = None
    for is_capped in (True, False) if force else (True,):
        for limit, up_to in lots:
            found.take(limit, up_to, is_capped=is_capped)
        for limit, _ in lots:
            if found.rest and limit.terms.allow_overage and not payer:
                found.take(limit, limit.left + limit.max_overage, is_capped=is_capped)
    if payer and found.rest:
        _pay(found, *payer, force)
    elif force and found.rest:
        over = next((limit for limit, _ in lots if limit.terms.allow_overage), lots[0][0])
        found.take(over, UNLIMITED, is_capped=False)
    elif not force and live and live[0].feature.is_capacity:
        # Capacity in use anywhere counts against the whole pool.
        most = sum(
            (each.left + (each.max_overage if each.is_in_force else 0) for each in limits), ZERO
        )
        found.rest = max(found.rest, quantity - max(most, ZERO))
    if len(found.taken) > 1:
        found.taken = {limit: found.taken[limit] for limit, _ in lots if limit in found.taken}
    return found


def _pay(found: Draw, payer: Limit, rate: Rate, force: bool) -> None:
    credits = paying(payer, rate, found.at)
    amount = found.rest if force else min(found.rest, found.cap_room(payer))
    costs = draw(credits, cost := rate.cost(amount), force=force, at=found.at)
    if costs.rest:
        amount = rate.buys(cost - costs.rest)
    found.payment, found.rest = Payment(payer, rate, amount, costs.shares), found.rest - amount


def spendable(limits: Sequence[Limit]) -> Decimal | None:
    """Finds the largest quantity that a draw gets whole, or None if there is no bound."""
    return None if not (rest := draw(limits, _EVERYTHING).rest) else _EVERYTHING - rest


def as_of(limits: Sequence[Limit], at: datetime) -> list[Limit]:
    """Keeps the limits that still give at a later instant, and refills those that are due."""
    lasting = (each for each in limits if each.gives_at(at) or not each.is_in_force)
    return [e.refilled() if (e.certain_refill or FOREVER) <= at else e for e in lasting]


def returnable(counter: Counter, by: EntityKey | None) -> Decimal:
    return min(counter.used, counter.taken_by(by))


def give_back(limits: Sequence[Limit], quantity: Decimal, by: EntityKey | None) -> Shares:
    """Splits a return: limits not in force, then overdrawn ones, then the last to be spent."""
    ordered = sorted(
        limits,
        key=lambda limit: (
            not limit.is_in_force,
            (limit.available or ZERO) < 0,
            limit.entitlement.access_ends_at or FOREVER,
            limit.entitlement.number,
        ),
        reverse=True,
    )
    shares = []
    for limit in ordered:
        if share := min(quantity, returnable(limit.counter, by)):
            shares.append((limit, share))
            quantity -= share
    return shares

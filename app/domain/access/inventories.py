"""All that an organization has at one instant, as figures that can be compared."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from enum import StrEnum

from app.domain.access.features import Answers
from app.domain.catalog.facets import Held
from app.domain.catalog.features import UNLIMITED, Value
from app.domain.catalog.spending import Rate
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import Term
from app.domain.core.errors import quoted
from app.domain.entitlements.records import term_of
from app.domain.metering import capping
from app.domain.metering.balances import counted, pooled
from app.domain.metering.drawing import rated
from app.domain.metering.holdings import Holding, View
from app.domain.metering.limits import Limit
from app.domain.metering.pools import Pool


class Aspect(StrEnum):
    OVERDRAFT = "OVERDRAFT"
    FEATURE = "FEATURE"
    LIMIT = "LIMIT"
    RATE = "RATE"
    CAP = "CAP"
    REFILL = "REFILL"
    OVERAGE = "OVERAGE"
    ROLLOVER = "ROLLOVER"
    SEATS = "SEATS"
    FACET = "FACET"
    ADD_ON = "ADD_ON"


# An aspect, a key or a name, and what tells it from others with both the same.
Item = tuple[Aspect, str, str]
Figure = Value | Rate | Term
# What is off, or is not held, has no entry.
Inventory = dict[Item, Figure]

MOST_ROLLED = "most that"
_ANYONE = ("", "")


def take(
    holdings: Sequence[Holding],
    pools: Iterable[Pool],
    view: View,
    facets: Mapping[str, Held],
    names: Mapping[str, str],
) -> Inventory:
    """`facets` is by entitlement id. `names` has the definitions and facets that may be shown."""
    answers = Answers(holdings, view).unmetered()
    found: Inventory = {(Aspect.FEATURE, a.key, ""): a.value for a in answers if a.value}
    for pool in pools:
        if limits := counted(pool.limits(view)):
            found |= _of_pool(pool.key, limits, view)
    for holding in holdings:
        if (e := holding.entitlement).definition_id in names and holding.gives(view):
            name, seats = names[e.definition_id], e.max_beneficiaries
            _add(found, (Aspect.SEATS, name, ""), UNLIMITED if seats is None else Decimal(seats))
            if e.parent_id:
                _add(found, (Aspect.ADD_ON, name, ""), Decimal(e.quantity))
            for facet_id in facets[e.id].keys() & names.keys():
                item = Aspect.FACET, names[facet_id], f"of {quoted(name)}"
                known = found.get(item, ())
                assert isinstance(known, tuple)
                found[item] = tuple(sorted({*known, *facets[e.id][facet_id]}))
    return found


def _add(found: Inventory, item: Item, amount: Decimal) -> None:
    known = found.get(item, ZERO)
    assert isinstance(known, Decimal)
    found[item] = known + amount


def _of_pool(key: str, limits: Sequence[Limit], view: View) -> Inventory:
    balance, live = pooled(limits), [each for each in limits if each.is_in_force]
    assert balance
    found: Inventory = {(aspect, key, detail): figure for aspect, detail, figure in _terms(live)}
    granted = UNLIMITED if balance.granted is None else balance.granted
    # A limit of nothing still counts where more can be had.
    if granted or (Aspect.RATE, key, "") in found or (Aspect.OVERAGE, key, "") in found:
        found[Aspect.LIMIT, key, ""] = granted
    if (over := -(balance.available or ZERO) - balance.reserved) > 0:
        found[Aspect.OVERDRAFT, key, ""] = over
    for cap in capping.bearing(limits, None, view._replace(beneficiary=_ANYONE)):
        whose = " for each beneficiary" * bool(cap.beneficiary)
        _add(found, (Aspect.CAP, key, f"{cap.window or ''}{whose}".strip()), cap.quantity)
    return found


def _terms(limits: Sequence[Limit]) -> Iterator[tuple[Aspect, str, Figure]]:
    """Where several limits have the key, the best of their terms stands for all."""
    if payer := rated(limits):
        yield Aspect.RATE, "", payer[1]
    if overage := sum((each.max_overage for each in limits), ZERO):
        yield Aspect.OVERAGE, "", overage
    quotas = [each for each in limits if each.feature.is_quota and each.allowance]
    lengths = (each.terms.reset_every or term_of(each.holding.base.entitlement) for each in quotas)
    if shortest := min(filter(None, lengths), key=lambda term: term.length, default=None):
        yield Aspect.REFILL, "", shortest
    if rolling := [each.terms.rollover for each in quotas if each.terms.rollover]:
        yield Aspect.ROLLOVER, "windows for which", Decimal(max(each.windows for each in rolling))
        most = (UNLIMITED if each.max_quantity is None else each.max_quantity for each in rolling)
        yield Aspect.ROLLOVER, MOST_ROLLED, max(most)

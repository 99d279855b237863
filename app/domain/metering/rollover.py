"""What a window's unused quota leaves to the next. The oldest is spent, and lost, first."""

from collections.abc import Sequence
from decimal import Decimal

from app.domain.catalog.plans import Rollover
from app.domain.core.amounts import ZERO
from app.domain.metering.counters import Counter


def _less(lots: Sequence[Decimal], amount: Decimal) -> list[Decimal]:
    left = []
    for lot in lots:
        left.append(lot - min(lot, amount))
        amount -= lot - left[-1]
    return left


def _unspent(carried: Sequence[Decimal], allowance: Decimal, counter: Counter) -> list[Decimal]:
    own = allowance + counter.adjusted
    return _less([*carried, max(own, ZERO)], counter.used + counter.reserved - min(own, ZERO))


def _trimmed(lots: list[Decimal], most: Decimal | None) -> list[Decimal]:
    return lots if most is None else _less(lots, max(sum(lots, ZERO) - most, ZERO))


def after_window(
    carried: Sequence[Decimal], allowance: Decimal | None, counter: Counter, terms: Rollover
) -> list[Decimal]:
    """Gives one amount for each earlier window, spent ones too, since its place tells its age."""
    lots = [] if allowance is None else _unspent(carried, allowance, counter)
    return _trimmed(lots[-terms.windows :], terms.max_quantity)


def lots_left(
    counter: Counter, allowance: Decimal | None, terms: Rollover
) -> list[tuple[int, Decimal]]:
    """Lists what is left of each earlier window and of this one, oldest first, each with the number
    of further windows that it lasts."""
    lots = _unspent(counter.carried or (), allowance or ZERO, counter)
    lasts = [max(terms.windows - len(lots) + 1 + n, 0) for n in range(len(lots))]
    kept = [lot if further else ZERO for lot, further in zip(lots, lasts, strict=True)]
    kept = _trimmed(kept, terms.max_quantity)
    return [(0, sum(lots, ZERO) - sum(kept, ZERO)), *zip(lasts, kept, strict=True)]


def windows_left(counter: Counter, terms: Rollover | None) -> int | None:
    """Counts the further windows for which the oldest of what is left of the rollover lasts."""
    lots = _less(counter.carried or (), counter.used + counter.reserved)
    for index, lot in enumerate(lots):
        if lot:
            return max((terms.windows if terms else 0) - (len(lots) - index), 0)
    return None

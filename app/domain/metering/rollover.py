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


def after_window(
    carried: Sequence[Decimal], allowance: Decimal | None, counter: Counter, terms: Rollover
) -> list[Decimal]:
    """Gives one amount for each earlier window, spent ones too, since its place tells its age."""
    if allowance is None:
        return []
    own = allowance + counter.adjusted
    spent = counter.used + counter.reserved - min(own, ZERO)
    lots = _less([*carried, max(own, ZERO)], spent)[-terms.windows :]
    if terms.max_quantity is not None:
        lots = _less(lots, max(sum(lots, ZERO) - terms.max_quantity, ZERO))
    return lots


def lots_left(
    counter: Counter, allowance: Decimal | None, terms: Rollover
) -> list[tuple[int, Decimal]]:
    """Lists what is left of each earlier window and of this one, oldest first, each with the number
    of further windows that it lasts."""
    carried, own = counter.carried or [], (allowance or ZERO) + counter.adjusted
    lots = _less([*carried, max(own, ZERO)], counter.used + counter.reserved - min(own, ZERO))
    lasts = [max(terms.windows - len(carried) + n, 0) for n in range(len(lots))]
    kept = [lot if further else ZERO for lot, further in zip(lots, lasts, strict=True)]
    if terms.max_quantity is not None:
        kept = _less(kept, max(sum(kept, ZERO) - terms.max_quantity, ZERO))
    return [(0, sum(lots, ZERO) - sum(kept, ZERO)), *zip(lasts, kept, strict=True)]


def windows_left(counter: Counter, terms: Rollover | None) -> int | None:
    """Counts the further windows for which the oldest of what is left of the rollover lasts."""
    lots = _less(counter.carried or (), counter.used + counter.reserved)
    for index, lot in enumerate(lots):
        if lot:
            return max((terms.windows if terms else 0) - (len(lots) - index), 0)
    return None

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
    carried: Sequence[Decimal], allowance: Decimal | None, counter: Counter | None, terms: Rollover
) -> list[Decimal]:
    """One amount for each earlier window, spent ones too, so that its place tells its age."""
    if allowance is None:
        return []
    own = allowance + (counter.adjusted if counter else ZERO)
    spent = (counter.used + counter.reserved if counter else ZERO) - min(own, ZERO)
    lots = _less([*carried, max(own, ZERO)], spent)[-terms.windows :]
    if terms.max_quantity is not None:
        lots = _less(lots, max(sum(lots, ZERO) - terms.max_quantity, ZERO))
    return lots


def windows_left(counter: Counter, terms: Rollover | None) -> int | None:
    """For how many windows after this one the oldest of what is left of the carried lasts."""
    lots = _less(counter.carried or (), counter.used + counter.reserved)
    for index, lot in enumerate(lots):
        if lot:
            return max((terms.windows if terms else 0) - (len(lots) - index), 0)
    return None

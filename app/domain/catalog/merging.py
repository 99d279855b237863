"""The one rule by which several entitlements' values for a feature become the organization's."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from app.domain.catalog.features import Value
from app.domain.core.amounts import ZERO


class Share(NamedTuple):
    """What one entitlement gives, with its quantity and any override applied."""

    value: Value
    # The number of its base, which is its own unless it is an add-on; then its own number.
    base: int
    number: int
    # Whether a number goes on top, where the others only raise it.
    adds: bool = False


def merge(shares: Sequence[Share], *, pooled: bool = False) -> Value:
    """Each base with its add-ons first, then those together. `pooled` is for METERED."""
    if len(shares) == 1:
        return shares[0].value
    if type(shares[0].value) is bool:
        return any(share.value for share in shares)
    ordered = sorted(shares, key=lambda share: (share.base, share.number))
    if type(ordered[0].value) is not Decimal:
        return _any([share.value for share in ordered])
    highest: dict[int, Any] = {}
    added: dict[int, Any] = {}
    for value, base, _, adds in ordered:
        highest[base] = max(highest.get(base, ZERO), ZERO if adds else value)
        added[base] = added.get(base, ZERO) + (value if adds else ZERO)
    totals: Iterable[Decimal] = (highest[base] + added[base] for base in highest)
    return sum(totals, ZERO) if pooled else max(totals)


def at_least(value: Value, floor: Value) -> Value:
    """Text has no order, so its floor only fills in for none."""
    if isinstance(value, str):
        return value or floor
    return merge([Share(value, 0, 0), Share(floor, 0, 1)])


def _any(values: list[Any]) -> Value:
    """The union of lists. Of texts, the newest that is not empty."""
    if type(values[0]) is tuple:
        return tuple(dict.fromkeys(item for value in values for item in value))
    newest: Value = next((value for value in reversed(values) if value), values[-1])
    return newest

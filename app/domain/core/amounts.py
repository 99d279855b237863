"""Exact decimal amounts."""

import decimal
from decimal import Decimal

from app.domain.core.errors import invalid

MAX_WHOLE_DIGITS, MAX_PLACES = 20, 9
ZERO = Decimal(0)
SMALLEST = Decimal(1).scaleb(-MAX_PLACES)

# An amount has up to 29 digits, and Python rounds sums at 28 unless told otherwise.
decimal.DefaultContext.prec = decimal.getcontext().prec = 60


def check_amount(amount: Decimal, field: str) -> Decimal:
    if not amount.is_finite():
        raise invalid(field, f"must be a finite number, not {amount}.")
    if not amount:
        return ZERO
    if amount.adjusted() >= MAX_WHOLE_DIGITS:
        raise invalid(field, f"has more than {MAX_WHOLE_DIGITS} digits before the point.")
    if amount != amount.quantize(SMALLEST):
        raise invalid(field, f"has more than {MAX_PLACES} digits after the point.")
    return amount.normalize()


def check_positive(amount: Decimal, field: str) -> Decimal:
    amount = check_amount(amount, field)
    if amount <= 0:
        raise invalid(field, f"must be more than 0; it is {plain(amount)}.")
    return amount


def plain(amount: Decimal) -> str:
    """No exponent and no trailing zeros."""
    return f"{amount.normalize():f}" if amount else "0"

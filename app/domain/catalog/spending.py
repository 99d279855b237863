"""The terms of spending: a cap says how fast a limit may go, and a rate what it costs after."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from app.domain.core.amounts import SMALLEST, check_amount, check_positive, plain
from app.domain.core.calendar import Term, check_term
from app.domain.core.errors import invalid, quoted, within
from app.domain.core.inputs import check_name

MAX_CAPS = 10


@dataclass(kw_only=True)
class PlanCap:
    quantity: Decimal
    every: Term
    is_rolling: bool | None = False
    is_per_beneficiary: bool | None = False


@dataclass(kw_only=True)
class Rate:
    """`per` of the action cost `quantity` of the key that pays."""

    limit_key: str
    quantity: Decimal
    per: Decimal | None = Decimal(1)

    @property
    def _each(self) -> Fraction:
        return Fraction(self.quantity) / Fraction(self.per or 1)

    def cost(self, amount: Decimal) -> Decimal:
        """Rounded up, to the last place that an amount has."""
        return ceil(Fraction(amount / SMALLEST) * self._each) * SMALLEST

    def buys(self, budget: Decimal) -> Decimal:
        """The most whose cost is within the budget."""
        if not budget.is_finite():
            return budget
        return floor(Fraction(budget / SMALLEST) / self._each) * SMALLEST

    def __str__(self) -> str:
        each = "each" if self.per == 1 else f"per {plain(self.per or Decimal(1))}"
        return f"{plain(self.quantity)} of {quoted(self.limit_key)} {each}"


def check_cap_quantity(quantity: Decimal) -> Decimal:
    if (checked := check_amount(quantity, "quantity")) < 0:
        raise invalid("quantity", "must not be negative.")
    return checked


def check_caps(requests: Sequence[PlanCap]) -> list[PlanCap]:
    if len(requests) > MAX_CAPS:
        raise invalid("caps", f"has {len(requests):,} items; the most is {MAX_CAPS}.")
    caps: dict[object, PlanCap] = {}
    for index, request in enumerate(requests):
        with within("caps", index):
            with within("every"):
                every = check_term(request.every)
            cap = PlanCap(
                quantity=check_cap_quantity(request.quantity),
                every=every,
                is_rolling=bool(request.is_rolling),
                is_per_beneficiary=bool(request.is_per_beneficiary),
            )
            window = every.count, every.unit, cap.is_rolling, cap.is_per_beneficiary
            if caps.setdefault(window, cap) is not cap:
                raise invalid(
                    "every", "is the window of an earlier cap. Keep the lower of the two."
                )
    return list(caps.values())


def check_rate(request: Rate, own_key: str) -> Rate:
    with within("rate"):
        if (key := check_name(request.limit_key, "limitKey")) == own_key:
            raise invalid("limitKey", f"is {quoted(key)} itself. A rate is paid in another key.")
        per = Decimal(1) if request.per is None else check_positive(request.per, "per")
        return Rate(limit_key=key, quantity=check_positive(request.quantity, "quantity"), per=per)

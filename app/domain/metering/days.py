"""What new ledger rows add to the daily sums that reports read. `usage.of_rows` is its twin."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from app.domain.core.amounts import ZERO
from app.domain.core.calendar import local_date
from app.domain.metering.counters import Operation
from app.domain.metering.ledger import Charge, LedgerEntry, Posting

_USING = (Operation.CONSUME, Operation.COMMIT)


@dataclass(slots=True)
class UsageDay:
    organization_id: str
    limit_key: str
    day: date
    beneficiary_type: str | None
    beneficiary_id: str | None
    action_key: str | None
    attributes: dict[str, str] | None
    used: Decimal = ZERO
    returned: Decimal = ZERO


class UsageDays:
    def __init__(self) -> None:
        self._sums: dict[object, UsageDay] = {}

    def add(self, posting: Posting, rows: Sequence[LedgerEntry], zone: str) -> None:
        """A reversal counts against the day of the row that it gives back."""
        for (source, operation, quantity, *_), row in zip(posting.moves, rows, strict=True):
            if operation in _USING:
                self._of(posting, row, zone).used += quantity
            elif operation == Operation.RETURN:
                self._of(posting, row, zone).returned += quantity
            elif operation == Operation.REVERSE and isinstance(source, Charge):
                self._of(posting, source.entry, zone).used -= quantity

    def _of(self, posting: Posting, row: LedgerEntry, zone: str) -> UsageDay:
        pool_day = row.organization_id, row.limit_key, local_date(row.occurred_at, zone)
        action = row.price["limit_key"] if row.price else None
        if (found := self._sums.get(name := (pool_day, posting.spender, action))) is None:
            by = row.beneficiary_type, row.beneficiary_id
            found = self._sums[name] = UsageDay(*pool_day, *by, action, row.attributes)
        return found

    def rows(self) -> list[UsageDay]:
        return list(self._sums.values())

"""What each column of a file holds, read or not, for a person to decide by."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from app.domain.core.errors import quoted
from app.files.headings import STATUS

_FEW, _FEW_STATUSES = 10, 50
_MOST_COUNTED, _COMMONEST = 1_000, 4
# What these hold says who a row is, and when, which the outcome shows anyway.
_ONE_EACH = {
    *("organization", "external_id", "organization_id", "id", "billing_id", "parent_id"),
    *("start_date", "end_date", "starts_at", "ends_at", "notes"),
}


class Survey:
    """Of one column. It keeps the rows that have each value while the values are few."""

    __slots__ = ("_counts", "_filled", "_most", "_rows", "column", "label")

    def __init__(self, label: str, column: str | None) -> None:
        self.label, self.column = label, column
        self._most = _FEW_STATUSES if column == STATUS else _FEW
        self._counts: Counter[str] = Counter()
        self._rows: dict[str, array[int]] | None = defaultdict(lambda: array("I"))
        self._filled = array("I")

    @staticmethod
    def suits(column: str | None) -> bool:
        return column not in _ONE_EACH

    @property
    def is_filled(self) -> bool:
        return bool(self._filled)

    def see(self, row: int, value: str) -> None:
        self._filled.append(row)
        if value in self._counts or len(self._counts) < _MOST_COUNTED:
            self._counts[value] += 1
        if self._rows is not None:
            self._rows[value].append(row)
            self._rows = self._rows if len(self._rows) <= self._most else None

    def commonest(self) -> str:
        values = self._counts.most_common(_COMMONEST)
        shown = ", ".join(quoted(value) + f" ({n:,})" * (n > 1) for value, n in values)
        return (shown + ", ..." * (len(self._counts) > _COMMONEST)) or "always empty"

    def groups(self, every_row: set[int]) -> Iterator[tuple[str, Sequence[int]]]:
        """The rows of each value, or else only the filled ones, and then the empty ones."""
        if not self._filled:
            return
        empty = sorted(every_row.difference(self._filled))
        # In a short file, ids, dates and amounts are few too, and tell nothing.
        is_serial = len(self._counts) == len(self._filled) > 1 and all(
            any(c.isdigit() or c == "@" for c in value) for value in self._counts
        )
        if self._rows is not None and (self.column == STATUS or not is_serial):
            for value, rows in self._rows.items():
                is_plain = value.isprintable() and len(value) <= 80
                yield f"{self.label} = {value if is_plain else quoted(value)}", rows
        elif empty:
            yield f"{self.label} is filled", self._filled
        if empty:
            yield f"{self.label} is empty", empty

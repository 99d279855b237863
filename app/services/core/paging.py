"""Keyset paging, both ways, over any rows that have a number."""

from collections.abc import Awaitable, Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, StrEnum
from operator import gt, lt
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from app.domain.core.inputs import or_else
from app.services.core.session import Session
from app.services.core.shared_reads import unshared

DEFAULT_PAGE_SIZE = 50
MAX_PAGE_SIZE = 250
MAX_NUMBER = 2**63 - 1


class Numbered(Protocol):
    @property
    def number(self) -> int: ...


T = TypeVar("T")
N = TypeVar("N", bound=Numbered)
K = TypeVar("K", bound=Hashable)


class Direction(StrEnum):
    ASC = "ASC"
    DESC = "DESC"


class SortKey(Enum):
    """An attribute to sort by, as in the query `paging.sort_key`, and how to read one from text."""

    attribute: str
    parse: Callable[[str], Any]

    def __init__(self, attribute: str, parse: Callable[[str], Any]) -> None:
        self.attribute, self.parse = attribute, parse

    def of(self, row: object) -> Any:
        # Only an end can be missing, and no end comes after every day.
        return or_else(getattr(row, self.attribute), date.max)


class PageRequest(NamedTuple):
    """Which rows are wanted. `kind` names the list, so that its cursors fit no other.

    A row's place is its number or, in a sorted list, its key and then its number.
    """

    kind: str
    size: int = DEFAULT_PAGE_SIZE
    after: int | None = None
    before: int | None = None
    from_end: bool = False
    highest_first: bool = False
    sort_key: SortKey | None = None
    after_key: Any = None
    before_key: Any = None

    def parameters(self) -> dict[str, Any]:
        after, before = ("below", "above") if self.highest_first else ("above", "below")
        # One row more than was asked for tells whether there are more.
        found = {after: self.after, before: self.before, "size": self.size + 1}
        found["descending"] = self.from_end != self.highest_first
        if self.sort_key:
            found |= {"is_sorted": True, f"by_{self.sort_key.attribute}": True}
            found |= {f"{after}_key": self.after_key, f"{before}_key": self.before_key}
        return found

    def place(self, row: Numbered) -> tuple[Any, int]:
        return self.sort_key and self.sort_key.of(row), row.number

    def following(self, row: Numbered) -> "PageRequest":
        return self._replace(after=row.number, after_key=self.place(row)[0])

    def chosen(self, rows: Iterable[N]) -> list[N]:
        """What a query with `parameters` would take of the rows, and in its order."""
        precedes = gt if self.highest_first else lt
        inside = (
            row
            for row in rows
            if self.after is None or precedes((self.after_key, self.after), self.place(row))
            if self.before is None or precedes(self.place(row), (self.before_key, self.before))
        )
        return sorted(inside, key=self.place, reverse=self.from_end != self.highest_first)


# A filter as the parameters of its query, in a form that can be a loader's argument.
Conditions = tuple[tuple[str, Hashable], ...]


def conditions(**given: Any) -> Conditions:
    return tuple((name, tuple(v) if isinstance(v, list) else v) for name, v in given.items())


# A batch function that counts, with the key and the further arguments to call it with.
Count = tuple[Callable[..., Awaitable[Sequence[int]]], Hashable, tuple[Hashable, ...]]


@dataclass(slots=True)
class Page(Generic[T]):
    request: PageRequest
    nodes: list[T]
    has_next_page: bool
    has_previous_page: bool
    count: Count | None


def page(page_request: PageRequest, rows: list[N], count: Count | None = None) -> Page[N]:
    """Makes a page of rows that were fetched with `page_request.parameters()`."""
    more, nodes = len(rows) > page_request.size, rows[: page_request.size]
    if page_request.from_end:
        return Page(page_request, nodes[::-1], page_request.before is not None, more, count)
    return Page(page_request, nodes, more, page_request.after is not None, count)


async def table_pages(
    session: Session, noun: str, record: Callable[..., N], page_requests: Sequence[PageRequest]
) -> list[Page[N]]:
    """For a list with no filter, whose SQL file has the entries `page` and `count`."""
    found = []
    for page_request in page_requests:
        rows = await session.fetch(f"{noun}.page", **page_request.parameters())
        found.append(page(page_request, [record(*row) for row in rows], (_table_counts, noun, ())))
    return found


@unshared
async def _table_counts(session: Session, nouns: Sequence[str]) -> list[int]:
    return [(await session.fetch(f"{noun}.count"))[0][0] for noun in nouns]


def grouped(keys: Iterable[K], rows: Iterable[T], key: Callable[[T], Any]) -> list[list[T]]:
    """The rows of each key, in the keys' order. The keys must be distinct."""
    groups: dict[K, list[T]] = {each: [] for each in keys}
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())


def matched(keys: Iterable[K], rows: Iterable[T], key: Callable[[T], Any]) -> list[T | None]:
    """The one row of each key, or None, in the keys' order."""
    found = {key(row): row for row in rows}
    return [found.get(each) for each in keys]

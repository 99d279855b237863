"""Keyset paging, both ways, over any rows that have a number."""

from collections.abc import Awaitable, Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from app.services.core.session import Session
from app.services.core.shared_reads import unshared

DEFAULT_PAGE_SIZE = 50
MAX_PAGE_SIZE = 250


class Numbered(Protocol):
    @property
    def number(self) -> int: ...


T = TypeVar("T")
N = TypeVar("N", bound=Numbered)
K = TypeVar("K", bound=Hashable)


class PageRequest(NamedTuple):
    """Which rows are wanted. `kind` names the list, so that its cursors fit no other."""

    kind: str
    size: int = DEFAULT_PAGE_SIZE
    after: int | None = None
    before: int | None = None
    from_end: bool = False
    newest_first: bool = False

    def parameters(self) -> dict[str, Any]:
        above, below = (self.before, self.after) if self.newest_first else (self.after, self.before)
        # One row more than was asked for tells whether there are more.
        descending = self.from_end != self.newest_first
        return {"above": above, "below": below, "descending": descending, "size": self.size + 1}


# A batch function that counts, with the key and the further arguments to call it with.
Count = tuple[Callable[..., Awaitable[Sequence[int]]], Hashable, tuple[Hashable, ...]]


@dataclass(slots=True)
class Page(Generic[T]):
    kind: str
    nodes: list[T]
    has_next_page: bool
    has_previous_page: bool
    count: Count | None


def page(page_request: PageRequest, rows: list[N], count: Count | None = None) -> Page[N]:
    """Makes a page of rows that were fetched with `page_request.parameters()`."""
    more, nodes = len(rows) > page_request.size, rows[: page_request.size]
    if page_request.from_end:
        return Page(page_request.kind, nodes[::-1], page_request.before is not None, more, count)
    return Page(page_request.kind, nodes, more, page_request.after is not None, count)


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


def page_in_memory(page_request: PageRequest, rows: Sequence[N], count: Count) -> Page[N]:
    after, before = page_request.after, page_request.before
    inside = [
        row
        for row in rows
        if (after is None or row.number > after) and (before is None or row.number < before)
    ]
    return page(page_request, inside[::-1] if page_request.from_end else inside, count)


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

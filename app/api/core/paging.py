"""Relay connections, and their cursors."""

import base64
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import strawberry

from app.api.core.context import Info
from app.api.core.fields import derived, doc, field, list_of
from app.domain.core.errors import invalid
from app.domain.core.inputs import check_range, or_else
from app.execution.loading import Batch, Load
from app.services.core.paging import DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, Page, PageRequest

_MAX_NUMBER = 2**63 - 1


def encode_cursor(kind: str, number: int) -> str:
    # The checksum catches a mangled cursor. It is no secret: scope never rests on a cursor.
    text = f"{kind}:{number}"
    return base64.urlsafe_b64encode(f"{text}:{zlib.crc32(text.encode()):x}".encode()).decode()


def kind_of(cursor: str) -> str:
    """Unchecked."""
    with suppress(ValueError):
        return base64.urlsafe_b64decode(cursor).decode().partition(":")[0]
    return ""


def decode_cursor(kind: str, cursor: str | None, argument: str) -> int | None:
    if cursor is None:
        return None
    with suppress(ValueError, IndexError):
        number = int(base64.urlsafe_b64decode(cursor).split(b":")[1])
        if 0 <= number <= _MAX_NUMBER and encode_cursor(kind, number) == cursor:
            return number
    raise invalid(argument, "is not a cursor of this list; pass one exactly as it was returned.")


def page_request(
    kind: str,
    first: int | None,
    after: str | None,
    last: int | None = None,
    before: str | None = None,
    *,
    newest_first: bool = False,
) -> PageRequest:
    if first is not None and last is not None:
        raise invalid("last", "cannot be given together with first.")
    from_end = last is not None or (first is None and before is not None and after is None)
    size = or_else(or_else(first, last), DEFAULT_PAGE_SIZE)
    return PageRequest(
        kind,
        check_range(size, "last" if from_end else "first", 0, MAX_PAGE_SIZE),
        decode_cursor(kind, after, "after"),
        decode_cursor(kind, before, "before"),
        from_end,
        newest_first,
    )


class Edge(NamedTuple):
    kind: str
    node: Any


def _cursor_at(index: int) -> Callable[[Page[Any]], str | None]:
    return lambda page: encode_cursor(page.kind, page.nodes[index].number) if page.nodes else None


@strawberry.type(description="Where a page lies in its list.")
class PageInfo:
    has_next_page: bool = doc(
        "Whether more follows. When paging backward: whether `before` was given."
    )
    has_previous_page: bool = doc(
        "Whether more precedes. When paging forward: whether `after` was given."
    )
    start_cursor = derived(str | None, "The first item's cursor.", _cursor_at(0))
    end_cursor = derived(str | None, "The last item's cursor.", _cursor_at(-1))


def edge_type(name: str, node_type: Any) -> Any:
    @strawberry.type(name=f"{name}Edge", description=f"One {name} and its place in a list.")
    class EdgeType:
        node: Any = doc("The item.", graphql_type=node_type)
        cursor = derived(
            str,
            "Its place, for `after` or `before`.",
            lambda e: encode_cursor(e.kind, e.node.number),
        )

    return EdgeType


def connection(name: str, node_type: Any, *, counted: bool = True, edge: Any = None) -> Any:
    """The connection type for pages of a node type. Lists that only grow have no count."""

    @strawberry.type
    class Uncounted:
        nodes: Any = doc("The items.", graphql_type=list_of(node_type))
        edges = derived(
            list_of(edge or edge_type(name, node_type)),
            "The items with their cursors.",
            lambda page: [Edge(page.kind, node) for node in page.nodes],
        )
        page_info = derived(PageInfo, "Where this page lies in the list.", lambda page: page)

    @strawberry.type
    class Counted(Uncounted):
        @field(int, "How many the whole list has. Counted only when asked for.")
        @staticmethod
        def total_count(root: Page[Any], info: Info) -> Load[int]:
            assert root.count
            batch, key, arguments = root.count
            return info.context.load(batch, key, *arguments)

    cls = type(f"{name}Connection", (Counted if counted else Uncounted,), {})
    return strawberry.type(cls, description=f"A page of {name} items.")


def paged(
    type_: Any,
    description: str,
    kind: str,
    batch: Batch[Any],
    *more: Any,
    newest_first: bool = False,
) -> Any:
    """A connection that a batch function loads by its object's id."""

    def resolve(
        root: Any,
        info: Info,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        wanted = page_request(kind, first, after, last, before, newest_first=newest_first)
        return info.context.load(batch, root.id, wanted, *more)

    return field(type_, description)(resolve)


def listed(type_: Any, description: str, kind: str, batch: Batch[Any]) -> Any:
    """A root connection with no filter, which a batch function loads by its window."""

    def resolve(
        info: Info,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        return info.context.load(batch, page_request(kind, first, after, last, before))

    return field(type_, description)(resolve)

"""Relay connections, and their cursors."""

import base64
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

import strawberry

from app.api.core.context import Info
from app.api.core.fields import derived, doc, field, list_of
from app.domain.core.errors import invalid, within
from app.domain.core.inputs import check_range, is_storable, or_else
from app.execution.loading import Batch, Load
from app.services.core.paging import (
    DEFAULT_PAGE_SIZE,
    MAX_NUMBER,
    MAX_PAGE_SIZE,
    Conditions,
    Direction,
    Page,
    PageRequest,
    SortKey,
)

_NO_CURSOR = "is not a cursor of this list in this order; pass one exactly as it was returned."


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
        if 0 <= number <= MAX_NUMBER and encode_cursor(kind, number) == cursor:
            return number
    raise invalid(argument, _NO_CURSOR)


def _decode_place(
    kind: str, sort_key: SortKey | None, cursor: str | None, argument: str
) -> tuple[int | None, Any]:
    if sort_key is None or cursor is None:
        return decode_cursor(kind, cursor, argument), None
    text = unquote(kind_of(cursor).partition("=")[2])
    number = decode_cursor(f"{kind}={quote(text)}", cursor, argument)
    with suppress(ValueError):
        if is_storable(text):
            return number, sort_key.parse(text)
    raise invalid(argument, _NO_CURSOR)


def _cursor(wanted: PageRequest, node: Any) -> str:
    key = f"={quote(str(wanted.sort_key.of(node)))}" if wanted.sort_key else ""
    return encode_cursor(wanted.kind + key, node.number)


def page_request(
    kind: str,
    first: int | None,
    after: str | None,
    last: int | None = None,
    before: str | None = None,
    *,
    highest_first: bool = False,
    order_by: Any = None,
    sort_key: SortKey | None = None,
) -> PageRequest:
    if first is not None and last is not None:
        raise invalid("last", "cannot be given together with first.")
    from_end = last is not None or (first is None and before is not None and after is None)
    size = or_else(or_else(first, last), DEFAULT_PAGE_SIZE)
    check_range(size, "last" if from_end else "first", 0, MAX_PAGE_SIZE)
    if order_by:
        sort_key = order_by.field
        kind += f"/{order_by.field.name}/{order_by.direction}"
        highest_first = order_by.direction == Direction.DESC
    start, start_key = _decode_place(kind, sort_key, after, "after")
    end, end_key = _decode_place(kind, sort_key, before, "before")
    return PageRequest(
        kind, size, start, end, from_end, highest_first, sort_key, start_key, end_key
    )


class Edge(NamedTuple):
    request: PageRequest
    node: Any


def _cursor_at(index: int) -> Callable[[Page[Any]], str | None]:
    return lambda page: _cursor(page.request, page.nodes[index]) if page.nodes else None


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
        cursor = derived(str, "Its place, for `after` or `before`.", lambda edge: _cursor(*edge))

    return EdgeType


def connection(name: str, node_type: Any, *, counted: bool = True, edge: Any = None) -> Any:
    """The connection type for pages of a node type. Lists that only grow have no count."""

    @strawberry.type
    class Uncounted:
        nodes: Any = doc("The items.", graphql_type=list_of(node_type))
        edges = derived(
            list_of(edge or edge_type(name, node_type)),
            "The items with their cursors.",
            lambda page: [Edge(page.request, node) for node in page.nodes],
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
    filter_type: Any = Any,
) -> Any:
    """A connection that a batch function loads by its object's id, and by any filter."""

    def resolve(
        root: Any,
        info: Info,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        wanted = page_request(kind, first, after, last, before, highest_first=newest_first)
        return info.context.load(batch, root.id, wanted, *more)

    def resolve_filtered(
        root: Any,
        info: Info,
        filter: filter_type | None = None,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        wanted = page_request(kind, first, after, last, before, highest_first=newest_first)
        return info.context.load(batch, root.id, wanted, prepared(filter))

    return field(type_, description)(resolve_filtered if filter_type is not Any else resolve)


def prepared(given: Any) -> Conditions:
    with within("filter"):
        return given.prepared() if given else ()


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

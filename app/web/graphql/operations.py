"""A GraphQL request and its reply, whichever transport carries them."""

import asyncio
import hashlib
import json
import re
from collections.abc import Awaitable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NoReturn, TypeVar

import orjson
from cachetools import LRUCache
from starlette.types import Receive

from app import tracing
from app.api.core.context import Context
from app.api.core.errors import INTERNAL, UNAVAILABLE, field_errors
from app.db.replicas import PRIMARY_ONLY, Replicas
from app.execution.ceilings import Ceilings, check_input
from app.execution.documents import Operation
from app.execution.engine import Engine
from app.execution.errors import OverCeiling, RequestError
from app.services.core.session import Session

T = TypeVar("T")

MARKER_HEADER = "x-read-after"
BAD_REQUEST = "BAD_REQUEST"
PERSISTED_QUERY_NOT_FOUND = "PERSISTED_QUERY_NOT_FOUND"
_PERSISTED_CHARACTERS = 4_000_000


def bad_request(message: str) -> RequestError:
    return RequestError(BAD_REQUEST, [message])


async def read_body(receive: Receive, declared: int, most: int) -> bytearray:
    body = bytearray()
    while max(declared, len(body)) <= most:
        message = await receive()
        if message["type"] == "http.disconnect":
            raise bad_request("The client hung up before the body was complete.")
        body += message.get("body", b"")
        if not message.get("more_body") and len(body) <= most:
            return body
    raise OverCeiling("max_body_bytes", most, "The request body is too large")


def read_marker(given: object, name: str) -> int:
    if given is None:
        return 0
    if given == "primary":
        return PRIMARY_ONLY
    if not (isinstance(given, str) and re.fullmatch("[0-9]{1,60}", given)):
        raise bad_request(f"{name} is not a marker; pass one exactly as a write returned it.")
    return int(given)


def _not_a_number(name: str) -> NoReturn:
    raise ValueError(f"{name} is not allowed")


# Not orjson, which would round an integer amount of 20 digits to a float.
_DECODER = json.JSONDecoder(parse_constant=_not_a_number)


def decode(text: str | bytearray, ceilings: Ceilings, what: str) -> Any:
    try:
        return _DECODER.decode(text if isinstance(text, str) else text.decode().lstrip("\ufeff"))
    except RecursionError:
        raise ceilings.exceeded("max_json_depth", f"{what} is nested too deeply") from None
    except ValueError as error:
        raise bad_request(f"{what} is not valid JSON: {error}") from None


def encode(reply: Any) -> bytes:
    try:
        return orjson.dumps(reply)
    except orjson.JSONEncodeError:
        # An error message may quote half of a surrogate pair, which only escapes can carry.
        return json.dumps(reply).encode()


def with_completed(
    errors: Iterable[dict[str, Any]], completed: list[str]
) -> Iterator[dict[str, Any]]:
    """A later fault can take away the payload of a mutation whose write has been made."""
    return (e | {"extensions": e["extensions"] | {"completed": completed}} for e in errors)


@dataclass(slots=True)
class Call:
    operation: Operation
    variables: dict[str, Any]
    # The marker of a write that a query must see.
    read_after: int = 0


class Runner:
    def __init__(self, engine: Engine, timeout_seconds: float) -> None:
        self.engine = engine
        self.timeout_seconds = timeout_seconds
        self._persisted: LRUCache[str, str] = LRUCache(
            _PERSISTED_CHARACTERS, lambda q: len(q) + 200
        )

    def prepare(self, parameters: Any) -> Call:
        if not isinstance(parameters, dict):
            raise bad_request("The request must be one JSON object.")
        for name, kind, noun in (
            ("query", str, "a string"),
            ("operationName", str, "a string"),
            ("variables", dict, "an object"),
            ("extensions", dict, "an object"),
        ):
            if (value := parameters.get(name)) is not None and not isinstance(value, kind):
                raise bad_request(f"{name} must be {noun}.")
        query, extensions = parameters.get("query"), parameters.get("extensions")
        if extensions:
            check_input(extensions, self.engine.ceilings, "extensions")
            if (persisted := extensions.get("persistedQuery")) is not None:
                query = self._persisted_query(query, persisted)
        if query is None:
            raise bad_request("The request has no query.")
        operation = self.engine.operation(query, parameters.get("operationName") or None)
        call = Call(operation, parameters.get("variables") or {})
        if extensions:
            call.read_after = read_marker(extensions.get("readAfter"), "extensions.readAfter")
        return call

    def _persisted_query(self, query: str | None, persisted: Any) -> str:
        if not isinstance(persisted, dict) or persisted.get("version") != 1:
            raise bad_request("persistedQuery must have version 1.")
        digest = str(persisted.get("sha256Hash")).lower()
        if query is None:
            if digest not in self._persisted:
                raise RequestError(PERSISTED_QUERY_NOT_FOUND, ["PersistedQueryNotFound"])
            return self._persisted[digest]
        if hashlib.sha256(query.encode(errors="surrogatepass")).hexdigest() != digest:
            raise bad_request("persistedQuery.sha256Hash is not the hash of the query.")
        if len(query) < _PERSISTED_CHARACTERS // 4:
            self._persisted[digest] = query
        return query

    async def in_time(self, work: Awaitable[T]) -> T:
        try:
            async with asyncio.timeout(self.timeout_seconds):
                return await work
        except TimeoutError:
            what = "The request took too long"
            raise OverCeiling("request_timeout_seconds", self.timeout_seconds, what) from None

    def run(self, call: Call, session: Session, root: Any = None) -> Awaitable[dict[str, Any]]:
        replicas = session.runtime.replicas
        if replicas and call.operation.is_mutation:
            return self._run_and_mark(call, session, replicas)
        if replicas and not call.operation.is_subscription:
            session.allow_replica(call.read_after)
        return self._run(call, session, root)

    async def _run_and_mark(
        self, call: Call, session: Session, replicas: Replicas
    ) -> dict[str, Any]:
        reply = await self._run(call, session, None)
        return reply | {"extensions": {"readAfter": str(await replicas.marker())}}

    async def _run(self, call: Call, session: Session, root: Any) -> dict[str, Any]:
        context = Context(session, self.engine.ceilings)
        with tracing.operation(call.operation.kind, call.operation.name) as span:
            result = await self.engine.execute(call.operation, call.variables, context, root)
            errors = field_errors(result.errors) if result.errors else []
            if span and errors:
                tracing.fail(span, errors[0]["extensions"]["code"])
        if not errors:
            return {"data": result.data}
        if session.completed:
            errors = list(with_completed(errors, session.completed))
        # A null left by a fault of ours reads as "not entitled" to a client that skips the errors.
        faults = [e for e in errors if e["extensions"]["code"] in (UNAVAILABLE, INTERNAL)]
        if faults and not call.operation.is_mutation:
            return {"data": None, "errors": faults[:1]}
        return {"data": result.data, "errors": errors}

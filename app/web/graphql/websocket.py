"""GraphQL over WebSocket. Strawberry's handler speaks the protocol; this gives it our engine."""

import asyncio
import time
from collections.abc import AsyncGenerator, Awaitable, Hashable, Mapping
from contextlib import aclosing, suppress
from datetime import timedelta
from functools import partial
from typing import Any, TypeVar

from graphql import ExecutionResult, GraphQLError
from starlette.websockets import WebSocket, WebSocketDisconnect
from strawberry.exceptions import ConnectionRejectionError
from strawberry.http.exceptions import (
    NonJsonMessageReceived,
    NonTextMessageReceived,
    WebSocketDisconnected,
)
from strawberry.subscriptions import GRAPHQL_TRANSPORT_WS_PROTOCOL
from strawberry.subscriptions.protocols.graphql_transport_ws.handlers import (
    BaseGraphQLTransportWSHandler,
)
from strawberry.types import execution

from app.api.core.context import Context
from app.api.core.errors import UNAVAILABLE, field_errors, request_errors
from app.db.errors import Unavailable
from app.domain.core.callers import Caller, Forbidden, Unauthenticated
from app.execution.errors import OverCeiling, RequestError
from app.services.core.session import Session
from app.services.core.single_flight import SingleFlight
from app.services.events.broadcast import RETRY_SECONDS, Broadcast
from app.settings import Settings
from app.web.gate import REJECTIONS, Gate, bearer
from app.web.graphql.operations import Call, Runner, decode, encode
from app.web.process import metrics

T = TypeVar("T")

_INIT_TIMEOUT = timedelta(seconds=10)
# graphql-ws clients reconnect after these two, asking for a fresh token.
_FORBIDDEN, _TRY_AGAIN_LATER = 4403, 1013
_MAX_REASON_BYTES = 120
_MOST_TRIES = 3


class SocketEndpoint:
    def __init__(
        self, gate: Gate, runner: Runner, broadcast: Broadcast, settings: Settings
    ) -> None:
        self.gate, self.runner, self.broadcast, self.settings = gate, runner, broadcast, settings
        self.single_flight = SingleFlight()

    async def serve(self, socket: WebSocket) -> None:
        speaks = GRAPHQL_TRANSPORT_WS_PROTOCOL in socket.scope["subprotocols"]
        if not speaks or not self._admits_origin(socket):
            await socket.close()
            return
        await socket.accept(GRAPHQL_TRANSPORT_WS_PROTOCOL)
        with metrics.SOCKETS.track_inprogress():
            await _Connection(self, socket).run()

    def _admits_origin(self, socket: WebSocket) -> bool:
        origin = socket.headers.get("origin", "").lower()
        own = not origin or origin.partition("://")[2] == socket.headers.get("host", "").lower()
        return own or not {origin, "*"}.isdisjoint(self.settings.cors_origins)


def _shown(errors: list[dict[str, Any]]) -> list[GraphQLError]:
    return [
        GraphQLError(e["message"], path=e.get("path"), extensions=e["extensions"]) for e in errors
    ]


def _parameters(payload: dict[str, Any]) -> dict[str, Any]:
    """The protocol demands a `query`, so clients send an empty one beside a persisted hash."""
    is_by_hash = payload.get("query") == "" and payload.get("extensions")
    return payload | {"query": None} if is_by_hash else payload


class _Connection:
    """To Strawberry's handler this is the view, the socket, the schema and the context."""

    _caller: Caller

    def __init__(self, endpoint: SocketEndpoint, socket: WebSocket) -> None:
        self._endpoint, self._socket = endpoint, socket
        self._token: str | None = None
        self._watcher: asyncio.Task[None] | None = None
        self.connection_params: dict[str, Any] = {}

    async def run(self) -> None:
        this: Any = self
        handler: Any = BaseGraphQLTransportWSHandler(this, this, this, None, this, _INIT_TIMEOUT)
        self._operations = handler.operations
        try:
            await handler.handle()
        finally:
            if self._watcher:
                self._watcher.cancel()

    async def iter_json(self) -> AsyncGenerator[object, None]:
        ceilings = self._endpoint.runner.engine.ceilings
        while (received := await self._socket.receive())["type"] == "websocket.receive":
            if received.get("text") is None:
                raise NonTextMessageReceived
            try:
                message = decode(received["text"], ceilings, "The message")
            except RequestError:
                raise NonJsonMessageReceived from None
            if isinstance(message, dict) and message.get("payload") is None:
                message.pop("payload", None)
            is_sound = (
                isinstance(message, dict)
                and isinstance(message.get("id", ""), str)
                and isinstance(message.get("payload", {}), dict)
            )
            if is_sound and message.get("type") == "subscribe" and "payload" in message:
                # The handler drops `extensions`, but passes on whatever `query` holds.
                message["payload"] = {"query": _parameters(message["payload"])}
            # The handler closes the socket, with the right code, on a message that has no type.
            yield message if is_sound else {}

    async def send_json(self, message: Mapping[str, object]) -> None:
        # Waits while the peer is not reading, which holds its subscriptions back.
        with suppress(WebSocketDisconnect, RuntimeError):
            await self._socket.send_text(encode(message).decode())

    async def close(self, code: int, reason: str) -> None:
        short = reason.encode(errors="replace")[:_MAX_REASON_BYTES].decode(errors="ignore")
        with suppress(WebSocketDisconnect, RuntimeError):
            await self._socket.close(code, short)

    async def on_ws_connect(self, _: object) -> dict[str, object]:
        given = {name.lower(): value for name, value in self.connection_params.items()}
        header = given.get("authorization") or self._socket.headers.get("authorization")
        self._token = bearer(header) if isinstance(header, str) else None
        try:
            self._caller = (await self._endpoint.gate.enter(self._token)).caller
        except REJECTIONS as rejection:
            final = isinstance(rejection, Unauthenticated | Forbidden)
            await self.close(_FORBIDDEN if final else _TRY_AGAIN_LATER, str(rejection))
            raise ConnectionRejectionError from None
        self._watcher = asyncio.create_task(self._watch())
        return {}

    async def _session(self) -> Session:
        """A fresh clock for the caller, who must still be welcome."""
        authenticator = self._endpoint.gate.authenticator
        return Session(
            authenticator.runtime, await self._or_close(authenticator.caller(self._token))
        )

    async def _or_close(self, admission: Awaitable[T]) -> T:
        try:
            return await admission
        except (Unauthenticated, Forbidden) as rejection:
            await self.close(_FORBIDDEN, str(rejection))
            raise WebSocketDisconnected from None

    async def _watch(self) -> None:
        with suppress(WebSocketDisconnected):
            while True:
                # On the second, like every other socket, so that their checks are batched.
                await asyncio.sleep(1 - time.monotonic() % 1)
                with suppress(Unavailable):
                    await self._session()

    async def stream(self, parameters: dict[str, Any], **_: Any) -> AsyncGenerator[Any, None]:
        return self._results(parameters)

    async def _admit(self, parameters: dict[str, Any]) -> tuple[Call, Session]:
        gate, runner = self._endpoint.gate, self._endpoint.runner
        if len(self._operations) > (most := self._endpoint.settings.max_subscriptions):
            raise OverCeiling("max_subscriptions", most, "This socket has too many operations open")
        try:
            session = await self._or_close(gate.enter(self._token))
            self._caller = session.caller
        except Unavailable:
            if not (call := runner.prepare(parameters)).operation.is_subscription:
                raise
            # An error would end it for good. Its caller is checked again before each event.
            return call, Session(gate.authenticator.runtime, self._caller)
        return runner.prepare(parameters), session

    async def _results(self, parameters: dict[str, Any]) -> AsyncGenerator[Any, None]:
        endpoint, runner = self._endpoint, self._endpoint.runner
        try:
            call, session = await self._admit(parameters)
            if not call.operation.is_subscription:
                yield _result(await runner.in_time(runner.run(call, session)))
                return
            context = Context(session, runner.engine.ceilings, endpoint.broadcast)
            source = await runner.engine.source_events(call.operation, call.variables, context)
            if isinstance(source, ExecutionResult):
                yield execution.PreExecutionError(None, _shown(field_errors(source.errors or ())))
                return
            # The reply to an event depends on nothing else, so those alike in this share it.
            kind = (id(call.operation), encode(call.variables), session.caller.sight)
            async with aclosing(source):
                async for edge in source:
                    yield await self._show(call, edge, (kind, edge.node.id))
        except WebSocketDisconnected:
            return
        except Exception as error:
            # Left to the handler, a failure would look like a normal end.
            yield execution.PreExecutionError(None, _shown(request_errors(error)))

    async def _show(self, call: Call, edge: Any, key: Hashable) -> execution.ExecutionResult:
        """Waits out an outage, since the subscriber would otherwise miss this event."""
        endpoint, tries = self._endpoint, 0
        while True:
            try:
                work = partial(_execute, endpoint.runner, call, await self._session(), edge)
                return await endpoint.single_flight.once(key, work)
            except Unavailable as failure:
                await asyncio.sleep(RETRY_SECONDS)
                # If the database answers other things, the selection itself is too slow.
                with suppress(Unavailable):
                    await endpoint.gate.authenticator.runtime.db.fetch("migrations.ping")
                    if (tries := tries + 1) == _MOST_TRIES:
                        return _result({"data": None, "errors": request_errors(failure)})


async def _execute(
    runner: Runner, call: Call, session: Session, root: Any
) -> execution.ExecutionResult:
    try:
        reply = await runner.in_time(runner.run(call, session, root))
    except RequestError as error:
        reply = {"data": None, "errors": request_errors(error)}
    for shown in reply.get("errors", ()):
        if shown["extensions"]["code"] == UNAVAILABLE:
            raise Unavailable(shown["message"])
    return _result(reply)


def _result(reply: dict[str, Any]) -> execution.ExecutionResult:
    errors = _shown(reply.get("errors", []))
    return execution.ExecutionResult(reply["data"], errors, reply.get("extensions"))

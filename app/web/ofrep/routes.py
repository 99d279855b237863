"""The routes: one flag, all flags, and word that they have changed."""

import asyncio
import hashlib
from collections.abc import AsyncIterator, Awaitable, Callable, Hashable
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

from app.api.core.context import Context
from app.db.errors import Unavailable
from app.domain.access.features import Question
from app.domain.core.callers import Caller, Forbidden, Role, Unauthenticated
from app.domain.core.errors import quoted
from app.domain.core.ids import OrganizationRef
from app.domain.core.inputs import MAX_NAME_LENGTH, is_storable
from app.execution.ceilings import check_nesting
from app.execution.errors import RequestError
from app.execution.loading import Batch
from app.services import access
from app.services.changes.reads import NOTHING
from app.services.changes.waiting import Watcher
from app.services.core.session import Session
from app.services.identity.passes import Purpose
from app.web.gate import REJECTIONS, Gate, bearer, status_and_headers
from app.web.graphql.operations import MARKER_HEADER, Runner, decode, encode, read_body, read_marker
from app.web.ofrep.flags import Failure, Shape, flag, question, shape_of

_FLAGS, _EVENTS = "/ofrep/v1/evaluate/flags", "/ofrep/v1/events"
# A stream's pass lasts one to two of these, and is the same within one, so that the ETag is too.
_PASS_SECONDS = 12 * 3_600
_KEEP_ALIVE_SECONDS = 15
# A busy organization's browsers fetch again no more often than this.
_PAUSE_SECONDS = 1
# In a pass, this role marks one from an unbound key, which is told of internal features too.
_HEARS_ALL = Role.METER
_NO_STORE = {"cache-control": "no-store"}


def _json(body: Any, status: int = 200, **headers: str) -> Response:
    return Response(encode(body), status, headers | _NO_STORE, "application/json")


class Ofrep:
    def __init__(self, gate: Gate, runner: Runner, max_body_bytes: int) -> None:
        self._gate, self._runner = gate, runner
        self._max_body_bytes = max_body_bytes
        self.routes = [
            Route(_FLAGS, self._guarded(self._all), methods=["POST"], name="ofrep"),
            # Providers do not escape a slash in a key.
            Route(_FLAGS + "/{key:path}", self._guarded(self._one), methods=["POST"], name="ofrep"),
            Route(_EVENTS, self._guarded(self._events), name="ofrep_events"),
        ]

    def _guarded(self, answer: Callable[[Request], Awaitable[Response]]) -> Any:
        async def endpoint(request: Request) -> Response:
            headers: dict[str, str] = {}
            try:
                return await self._runner.in_time(answer(request))
            except Failure as failure:
                code, status, cause = failure.code, failure.status, str(failure)
            except (*REJECTIONS, RequestError) as rejection:
                (status, headers), cause = status_and_headers(rejection), str(rejection)
                code = "PARSE_ERROR" if status == 400 else "GENERAL"
            body = {**request.path_params, "errorCode": code, "errorDetails": cause}
            return _json(body, status, **headers)

        return endpoint

    async def _ask(self, request: Request) -> tuple[Session, Question, Shape]:
        headers = request.headers
        session = await self._gate.enter(
            bearer(headers.get("authorization")) or headers.get("x-api-key")
        )
        request.scope["noted"]["caller"] = session.caller.name
        marker = headers.get(MARKER_HEADER) or request.query_params.get("flagConfigEtag")
        session.allow_replica(read_marker(marker, "X-Read-After"))
        body = await read_body(
            request.receive, int(headers.get("content-length", 0)), self._max_body_bytes
        )
        given = decode(body or "{}", self._runner.engine.ceilings, "The body")
        check_nesting(given, self._runner.engine.ceilings, "The body")
        return session, question(given, session.caller), shape_of(given)

    async def _load(self, session: Session, batch: Batch[Any], key: Hashable) -> Any:
        context = Context(session, self._runner.engine.ceilings)
        return (await context.load_all((batch, ()), [key]))[key]

    async def _one(self, request: Request) -> Response:
        session, asked, shape = await self._ask(request)
        key = request.path_params["key"]
        if is_storable(key) and len(key) <= MAX_NAME_LENGTH:
            found = await self._load(session, access.check_features, asked._replace(key=key))
            if found.type:
                return _json(flag(found, shape))
        raise Failure("FLAG_NOT_FOUND", f"No feature has the key {quoted(key)}.", 404)

    async def _all(self, request: Request) -> Response:
        session, asked, shape = await self._ask(request)
        snapshot = await self._load(session, access.snapshots, asked)
        body: dict[str, Any] = {"flags": [flag(each, shape) for each in snapshot.features]}
        if snapshot.organization_id:
            given = await self._stream_pass(session, snapshot.organization_id)
            # A provider joins this to the origin alone.
            uri = f"{request.scope.get('root_path', '')}{_EVENTS}?pass={given}"
            body["eventStreams"] = [{"type": "sse", "endpoint": {"requestUri": uri}}]
        reply = _json(body)
        reply.headers["etag"] = etag = f'"{hashlib.sha256(reply.body).hexdigest()[:32]}"'
        if etag in request.headers.get("if-none-match", ""):
            return Response(None, 304, {"etag": etag} | _NO_STORE)
        return reply

    async def _stream_pass(self, session: Session, organization_id: str) -> str:
        """It tells only that something has changed, so it may outlive a short token."""
        ends = (session.runtime.real_clock().timestamp() // _PASS_SECONDS + 2) * _PASS_SECONDS
        listener = replace(
            session.caller,
            role=Role.READ if session.caller.is_bound else _HEARS_ALL,
            organization_id=organization_id,
            expires_at=datetime.fromtimestamp(ends, UTC),
        )
        return await self._gate.authenticator.pass_for(listener, Purpose.FLAG_EVENTS)

    async def _events(self, request: Request) -> Response:
        given = request.query_params.get("pass")
        session = await self._gate.enter(given, Purpose.FLAG_EVENTS)
        request.scope["is_endless"] = True
        headers = _NO_STORE | {"x-accel-buffering": "no"}
        return StreamingResponse(
            self._stream(given, session.caller), 200, headers, "text/event-stream"
        )

    async def _stream(self, given: str | None, caller: Caller) -> AsyncIterator[bytes]:
        """Begins with a call to fetch again, which covers whatever was missed before it."""
        authenticator, owner = self._gate.authenticator, caller.organization_id
        runtime, asked = authenticator.runtime, Question(OrganizationRef(owner))
        if caller.role == _HEARS_ALL:
            caller = replace(caller, role=Role.READ, organization_id=None)
        place, due = None, None
        while True:
            left = (due - runtime.clock()).total_seconds() if due else _KEEP_ALIVE_SECONDS
            seconds = min(max(left, 0), _KEEP_ALIVE_SECONDS)
            try:
                watcher = runtime.shared(Watcher)
                head, changed = await watcher.wait(Session(runtime, caller), place, owner, seconds)
                await authenticator.caller(given, Purpose.FLAG_EVENTS)
                is_news = changed != NOTHING or (due is not None and runtime.clock() >= due)
                if is_news:
                    snapshot = await self._load(Session(runtime, caller), access.snapshots, asked)
                    due = snapshot.valid_until
                place = head
            except Unavailable:
                is_news = False
            except (Unauthenticated, Forbidden):
                yield await self._refetch()
                return
            yield await self._refetch() if is_news else b":\n\n"
            await asyncio.sleep(_PAUSE_SECONDS)

    async def _refetch(self) -> bytes:
        """A provider sends `etag` back, which keeps it from a replica that lacks the change."""
        replicas = self._gate.authenticator.runtime.replicas
        marker = {"etag": str(await replicas.marker())} if replicas else {}
        return b"data: " + encode({"type": "refetchEvaluation", **marker}) + b"\n\n"

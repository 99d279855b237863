"""GraphQL over HTTP."""

import asyncio
import gzip
import re
from contextlib import suppress
from typing import Any

from starlette.datastructures import QueryParams
from starlette.types import Receive, Scope, Send

from app.api.core.errors import INTERNAL, UNAVAILABLE, request_errors
from app.db.errors import Unavailable
from app.execution.errors import OverCeiling, RequestError
from app.services.identity import origins
from app.settings import Settings
from app.web.gate import LIMIT_STATUS, REJECTIONS, Gate, bearer, status_and_headers
from app.web.graphql import graphiql
from app.web.graphql.operations import (
    BAD_REQUEST,
    MARKER_HEADER,
    PERSISTED_QUERY_NOT_FOUND,
    Runner,
    bad_request,
    decode,
    encode,
    read_body,
    read_marker,
    with_completed,
)
from app.web.process import metrics

_JSON = "application/json"
_GRAPHQL_JSON = "application/graphql-response+json"
COMPRESS_FROM_BYTES = 1_400
COMPRESSION_LEVEL = 3
_COMPRESS_ASIDE_FROM_BYTES = 1_000_000

_CONTENT_TYPES = {name: f"{name}; charset=utf-8".encode() for name in (_JSON, _GRAPHQL_JSON)}
_GZIP = re.compile(rb"\bgzip\b(?! *; *q=0(\.0*)? *(,|$))", re.IGNORECASE)
_MARKER = MARKER_HEADER.encode()
_NO_UPGRADE = (
    "This WebSocket request came without its Upgrade header. Have the proxy pass Upgrade and "
    "Connection on, over HTTP/1.1, as examples/nginx.conf does."
)


class _Refused(RequestError):
    def __init__(self, status: int, message: str, **headers: str) -> None:
        super().__init__(BAD_REQUEST, [message])
        self.status = status
        self.headers = headers


def _preferred_type(accept: str) -> str:
    if _GRAPHQL_JSON not in accept:
        return _JSON
    weights = {}
    for item in accept.replace(" ", "").split(","):
        media_type, _, weight = item.partition(";q=")
        weights[media_type.partition(";")[0]] = weight.rstrip("0.") or "0" if weight else "1"
    # Weights are decimals from 0 to 1, so they sort as text.
    wanted, plain = weights.get(_GRAPHQL_JSON, "0"), weights.get(_JSON, "0")
    return _GRAPHQL_JSON if wanted != "0" and wanted >= plain else _JSON


class GraphQLEndpoint:
    """Plain ASGI: Starlette's request and response objects cost a tenth of an access check."""

    def __init__(self, gate: Gate, runner: Runner, settings: Settings) -> None:
        self._gate = gate
        self._runner = runner
        self._settings = settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        given = dict(scope["headers"])
        accept = given.get(b"accept", b"").decode("latin-1").lower()
        url = None if scope["method"] == "POST" else QueryParams(scope["query_string"])
        is_visit = url is not None and "query" not in url and "extensions" not in url
        if is_visit and "text/html" in accept and self._settings.introspection:
            await (await graphiql.page(self._gate.authenticator.runtime))(scope, receive, send)
            return
        media_type, status = _preferred_type(accept), 200
        headers: dict[str, str] = {}
        completed: list[str] = []
        try:
            answering = self._answer(scope["noted"], given, url, receive, completed)
            reply = await self._runner.in_time(answering)
        except REJECTIONS as rejection:
            reply = {"errors": request_errors(rejection)}
            status, headers = status_and_headers(rejection)
            if status == 401:
                # A client with a mistyped key keeps its usage for this database.
                with suppress(Unavailable):
                    database = await origins.database_id(self._gate.authenticator.runtime)
                    reply["errors"][0]["extensions"]["databaseId"] = database
        except RequestError as error:
            reply, status = {"errors": request_errors(error)}, _status(error, media_type)
            headers = getattr(error, "headers", {})
            if completed:
                reply["errors"] = list(with_completed(reply["errors"], completed))
        if "errors" in reply:
            codes = scope["noted"]["errors"] = sorted(
                {e["extensions"]["code"] for e in reply["errors"]}
            )
            for code in codes:
                metrics.ERRORS.labels(code).inc()
            if UNAVAILABLE in codes and reply.get("data") is None:
                status, headers["retry-after"] = 503, "1"
            elif INTERNAL in codes and reply.get("data") is None:
                status = 500
        if "extensions" in reply:
            headers[MARKER_HEADER] = reply["extensions"]["readAfter"]
        body = encode(reply)
        if len(body) >= COMPRESS_FROM_BYTES and _GZIP.search(given.get(b"accept-encoding", b"")):
            body = await _compressed(body)
            headers |= {"content-encoding": "gzip", "vary": "Accept-Encoding"}
        raw_headers = [
            (b"content-type", _CONTENT_TYPES[media_type]),
            (b"content-length", b"%d" % len(body)),
            (b"cache-control", b"no-store"),
        ]
        for name, value in headers.items():
            raw_headers.append((name.encode(), value.encode()))
        await send({"type": "http.response.start", "status": status, "headers": raw_headers})
        await send({"type": "http.response.body", "body": body})

    async def _answer(
        self,
        noted: dict[str, Any],
        given: dict[bytes, bytes],
        url: QueryParams | None,
        receive: Receive,
        completed: list[str],
    ) -> dict[str, Any]:
        if b"sec-websocket-key" in given:
            raise _Refused(400, _NO_UPGRADE)
        session = await self._gate.enter(bearer(given.get(b"authorization", b"").decode("latin-1")))
        noted["caller"], session.completed = session.caller.name, completed
        parameters = await self._body(given, receive) if url is None else self._from_url(url)
        call = self._runner.prepare(parameters)
        if marker := given.get(_MARKER):
            call.read_after = read_marker(marker.decode("latin-1"), "X-Read-After")
        if name := call.operation.name:
            noted["operation"] = name[:100]
        if call.operation.is_mutation and url is not None:
            raise _Refused(405, "A mutation must be sent by POST.", allow="POST")
        if call.operation.is_subscription:
            raise bad_request("A subscription needs a WebSocket, with graphql-transport-ws.")
        reply = await self._runner.run(call, session)
        if session.has_waited:
            noted["route"] = "changes"
        return reply

    def _from_url(self, url: QueryParams) -> dict[str, Any]:
        parameters: dict[str, Any] = dict(url)
        for name in ("variables", "extensions"):
            text = parameters.get(name)
            parameters[name] = decode(text, self._runner.engine.ceilings, name) if text else None
        return parameters

    async def _body(self, given: dict[bytes, bytes], receive: Receive) -> Any:
        media_type, _, options = given.get(b"content-type", b"").lower().partition(b";")
        # Also what stops another site's form from posting here.
        is_utf8 = b"charset" not in options or b"utf-8" in options
        if media_type.strip() != b"application/json" or not is_utf8:
            raise _Refused(415, f"The body must be {_JSON}, in UTF-8.")
        body = await read_body(
            receive, int(given.get(b"content-length", 0)), self._settings.max_body_bytes
        )
        return decode(body, self._runner.engine.ceilings, "The body")


async def _compressed(body: bytes) -> bytes:
    if len(body) < _COMPRESS_ASIDE_FROM_BYTES:
        return gzip.compress(body, COMPRESSION_LEVEL)
    return await asyncio.to_thread(gzip.compress, body, COMPRESSION_LEVEL)


def _status(error: RequestError, media_type: str) -> int:
    if isinstance(error, _Refused):
        return error.status
    if isinstance(error, OverCeiling) and error.limit in LIMIT_STATUS:
        return LIMIT_STATUS[error.limit]
    if error.code == PERSISTED_QUERY_NOT_FOUND:
        return 200
    # Clients of plain JSON expect 200 for any request that was well-formed.
    return 400 if error.code == BAD_REQUEST or media_type == _GRAPHQL_JSON else 200

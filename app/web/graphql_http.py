"""GraphQL over HTTP."""

import asyncio
from typing import Any

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from app.api.errors import UNAVAILABLE, request_errors
from app.execution.errors import OverLimit, RequestError
from app.settings import Settings
from app.web import graphiql, metrics
from app.web.gate import REJECTIONS, Gate, bearer, status_and_headers
from app.web.operations import (
    BAD_REQUEST,
    PERSISTED_QUERY_NOT_FOUND,
    Runner,
    bad_request,
    decode,
    encode,
)

_JSON = "application/json"
_GRAPHQL_JSON = "application/graphql-response+json"
_LIMIT_STATUS = {"max_body_bytes": 413, "request_timeout_seconds": 503}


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
    def __init__(self, gate: Gate, runner: Runner, settings: Settings) -> None:
        self._gate = gate
        self._runner = runner
        self._settings = settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            response = await self._respond(Request(scope, receive))
        except ClientDisconnect:
            response = Response(status_code=400)
        await response(scope, receive, send)

    async def _respond(self, request: Request) -> Response:
        accept = request.headers.get("accept", "").lower()
        if (
            request.method != "POST"
            and "text/html" in accept
            and self._settings.introspection
            and not {"query", "extensions"} & request.query_params.keys()
        ):
            return graphiql.page()
        media_type = _preferred_type(accept)
        status, headers = 200, {"cache-control": "no-store"}
        try:
            reply = await self._answer(request)
        except REJECTIONS as rejection:
            reply = {"errors": request_errors(rejection)}
            status, more = status_and_headers(rejection)
            headers |= more
        except RequestError as error:
            reply, status = {"errors": request_errors(error)}, _status(error, media_type)
            headers |= getattr(error, "headers", {})
        if "errors" in reply:
            codes = {error["extensions"]["code"] for error in reply["errors"]}
            request.scope["noted"]["errors"] = sorted(codes)
            for code in codes:
                metrics.ERRORS.labels(code).inc()
            if UNAVAILABLE in codes and reply.get("data") is None:
                status, headers["retry-after"] = 503, "1"
        return Response(encode(reply), status, headers, f"{media_type}; charset=utf-8")

    async def _answer(self, request: Request) -> dict[str, Any]:
        noted = request.scope["noted"]
        session = await self._gate.enter(bearer(request.headers.get("authorization")))
        noted["caller"] = session.caller.name
        is_post = request.method == "POST"
        call = self._runner.prepare(await self._body(request) if is_post else self._url(request))
        if name := call.operation.name:
            noted["operation"] = name[:100]
        if call.operation.is_mutation and not is_post:
            raise _Refused(405, "A mutation must be sent by POST.", allow="POST")
        if call.operation.is_subscription:
            raise bad_request("A subscription needs a WebSocket, with graphql-transport-ws.")
        # A slow upload must not leave the request with an old idea of the time.
        session.now = session.runtime.clock()
        return await self._runner.run(call, session)

    def _url(self, request: Request) -> dict[str, Any]:
        parameters: dict[str, Any] = dict(request.query_params)
        for name in ("variables", "extensions"):
            text = parameters.get(name)
            parameters[name] = decode(text, self._runner.engine.limits, name) if text else None
        return parameters

    async def _body(self, request: Request) -> Any:
        media_type, _, options = request.headers.get("content-type", "").lower().partition(";")
        # Also what stops another site's form from posting here.
        if media_type.strip() != _JSON or ("charset" in options and "utf-8" not in options):
            raise _Refused(415, f"The body must be {_JSON}, in UTF-8.")
        most, seconds = self._settings.max_body_bytes, self._settings.request_timeout_seconds
        too_large = int(request.headers.get("content-length", 0)) > most
        body = bytearray()
        try:
            async with asyncio.timeout(seconds):
                if not too_large:
                    async for chunk in request.stream():
                        body += chunk
                        if too_large := len(body) > most:
                            break
        except TimeoutError:
            raise OverLimit(
                "request_timeout_seconds", seconds, "The body came too slowly"
            ) from None
        if too_large:
            raise OverLimit("max_body_bytes", most, "The request body is too large")
        return decode(bytes(body), self._runner.engine.limits, "The body")


def _status(error: RequestError, media_type: str) -> int:
    if isinstance(error, _Refused):
        return error.status
    if isinstance(error, OverLimit) and error.limit in _LIMIT_STATUS:
        return _LIMIT_STATUS[error.limit]
    if error.code == PERSISTED_QUERY_NOT_FOUND:
        return 200
    # Clients of plain JSON expect 200 for any request that was well-formed.
    return 400 if error.code == BAD_REQUEST or media_type == _GRAPHQL_JSON else 200

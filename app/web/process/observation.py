"""Gives each HTTP request an id, a log line and its metrics."""

import re
import time
from functools import cache
from typing import Any

import structlog
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app import tracing
from app.domain.core.ids import new_id
from app.web.process import logs, metrics

_ID_HEADER = b"x-request-id"
_SAFE_ID = re.compile(rb"[\w.-]{1,64}")
_PROBES = ("health", "readiness")

log = structlog.get_logger()


@cache
def _meters(route: str, status: int) -> tuple[Any, Any]:
    return metrics.REQUESTS.labels(route, status), metrics.DURATION.labels(route)


class Observation:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        began, status = time.perf_counter(), 500
        given = dict(scope["headers"]).get(_ID_HEADER)
        request_id = given.decode() if given and _SAFE_ID.fullmatch(given) else new_id()
        structlog.contextvars.bind_contextvars(request_id=request_id)
        # Endpoints add who called and for what.
        noted: dict[str, Any] = {}
        scope["noted"] = noted

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [
                    *message["headers"],
                    (_ID_HEADER, request_id.encode()),
                    (b"x-content-type-options", b"nosniff"),
                ]
            await send(message)

        with tracing.request(scope["headers"]) as span:
            try:
                await self.app(scope, receive, send_with_id)
            finally:
                seconds = time.perf_counter() - began
                # The route's name, never the URL, which can hold a token.
                route = noted.pop("route", None) or getattr(scope.get("route"), "name", "other")
                if span:
                    tracing.answered(
                        span, scope["method"], getattr(scope.get("route"), "path", None), status
                    )
                requests, duration = _meters(route, status)
                requests.inc()
                duration.observe(seconds)
                noted |= {"method": scope["method"], "route": route, "status": status}
                noted |= {"duration_ms": round(seconds * 1000, 2), "event": "request.answered"}
                if route in _PROBES:
                    log.debug(**noted)
                else:
                    logs.requests.add(structlog.contextvars.get_contextvars() | noted)

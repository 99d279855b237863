"""The small routes: probes, metrics and the API's descriptions."""

import math
from typing import Any

import structlog
from prometheus_client import CONTENT_TYPE_LATEST
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, RedirectResponse, Response

from app.api.schema import sdl
from app.db.errors import Unavailable
from app.db.replicas import Replica, Replicas
from app.files.catalog import layout
from app.services.core import scope
from app.services.core.session import Runtime
from app.services.identity import licenses
from app.web.gate import REJECTIONS, bearer
from app.web.process import metrics
from app.web.rest import routes as rest

log = structlog.get_logger()


async def home(request: Request) -> Response:
    return RedirectResponse(request.scope.get("root_path", "") + "/graphql")


async def health(request: Request) -> Response:
    """Stays up through a database outage, which restarting this process would not mend."""
    return JSONResponse({"status": "ok"})


async def readiness(request: Request) -> Response:
    """With no primary, it stays ready while a replica can answer checks."""
    runtime: Runtime = request.app.state.runtime
    replicas, body = runtime.replicas, dict[str, Any](status="ok")
    try:
        if replicas and not replicas.has_primary and any(map(replicas.is_fit, replicas.all)):
            raise Unavailable("The primary does not answer.")
        await request.app.state.runtime.db.require_writable()
    except Unavailable as error:
        body = {"status": "unavailable", "detail": str(error)}
    except Exception:
        log.exception("readiness.failed")
        detail = "The database cannot be used. The server's log has the details."
        body = {"status": "unavailable", "detail": detail}
    if replicas:
        body["replicas"] = [_replica(replicas, each) for each in replicas.all]
        if body["status"] != "ok" and any(map(replicas.is_fit, replicas.all)):
            body["status"] = "read-only"
    return JSONResponse(body, 503 if body["status"] == "unavailable" else 200)


def _replica(replicas: Replicas, replica: Replica) -> dict[str, Any]:
    lag = replicas.lag_seconds(replica)
    return {
        "role": replicas.role(replica),
        "lagSeconds": round(lag, 2) if math.isfinite(lag) else None,
        "isInUse": replicas.is_fit(replica),
    } | ({"cause": cause} if (cause := replicas.refusal(replica)) else {})


async def prometheus(request: Request) -> Response:
    try:
        session = await request.app.state.gate.enter(bearer(request.headers.get("authorization")))
        scope.require_unbound(session.caller)
    except REJECTIONS as rejection:
        return rest.problem(request, rejection)
    return Response(metrics.exposition(), media_type=CONTENT_TYPE_LATEST)


async def schema(request: Request) -> Response:
    if not request.app.state.settings.introspection:
        return PlainTextResponse("Introspection is turned off on this server.", 404)
    return PlainTextResponse(sdl())


async def catalog_schema(request: Request) -> Response:
    return Response(layout.json_schema(), media_type="application/schema+json")


async def openapi(request: Request) -> Response:
    prefix = request.scope.get("root_path")
    return JSONResponse(rest.openapi() | ({"servers": [{"url": prefix}]} if prefix else {}))


async def license_keys(request: Request) -> Response:
    try:
        keys = await licenses.key_set(request.app.state.runtime)
    except Unavailable as outage:
        return rest.problem(request, outage)
    return JSONResponse(keys, headers={"cache-control": "no-cache"})

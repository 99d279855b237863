"""The small routes: probes, metrics and the API's descriptions."""

import structlog
from prometheus_client import CONTENT_TYPE_LATEST
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, RedirectResponse, Response

from app.api.schema import sdl
from app.db.errors import Unavailable
from app.files.catalog import layout
from app.services.core import scope
from app.web import metrics, rest
from app.web.gate import REJECTIONS, bearer

log = structlog.get_logger()


async def home(request: Request) -> Response:
    return RedirectResponse("graphql")


async def health(request: Request) -> Response:
    """Stays up through a database outage, which restarting this process would not mend."""
    return JSONResponse({"status": "ok"})


async def readiness(request: Request) -> Response:
    try:
        await request.app.state.runtime.db.require_writable()
    except Unavailable as error:
        return JSONResponse({"status": "unavailable", "detail": str(error)}, 503)
    except Exception:
        log.exception("readiness.failed")
        detail = "The database cannot be used. The server's log has the details."
        return JSONResponse({"status": "unavailable", "detail": detail}, 503)
    return JSONResponse({"status": "ok"})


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
    return JSONResponse(rest.openapi())

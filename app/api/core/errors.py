"""How an exception is shown to a caller: with a code, and never with SQL or a traceback."""

from collections.abc import Iterable
from typing import Any

import structlog
from graphql import GraphQLError

from app.api.core.paging import encode_cursor
from app.db.errors import Unavailable
from app.domain.core.callers import Forbidden, Unauthenticated
from app.domain.core.errors import Refusal
from app.domain.events.cursors import CursorRefused
from app.execution.errors import RequestError

UNAVAILABLE = "UNAVAILABLE"
INTERNAL = "INTERNAL_SERVER_ERROR"

_CODES = {Unauthenticated: "UNAUTHENTICATED", Forbidden: "FORBIDDEN", Unavailable: UNAVAILABLE}

log = structlog.get_logger()


def describe(cause: BaseException) -> dict[str, Any]:
    """A GraphQL error's message and extensions. Anything unforeseen is logged and masked."""
    if isinstance(cause, RequestError):
        return dict(cause.errors[0].formatted)
    if isinstance(cause, Refusal):
        extensions = {"code": cause.code.value, "field": list(cause.field)}
        return {"message": cause.message, "extensions": extensions}
    if isinstance(cause, CursorRefused):
        cursor = encode_cursor(cause.resume_after.kind, cause.resume_after.position)
        return {
            "message": str(cause),
            "extensions": {"code": cause.code, "resumeAfter": cursor},
        }
    if code := _CODES.get(type(cause)):
        return {"message": str(cause), "extensions": {"code": code}}
    if isinstance(cause, GraphQLError):
        # graphql-core's own complaint about an argument, such as a null where none may be.
        return {"message": cause.message, "extensions": {"code": "INVALID_INPUT"}}
    log.error("request.failed", exc_info=cause)
    message = "Internal error. The server's log has the details."
    return {"message": message, "extensions": {"code": INTERNAL}}


def field_errors(errors: Iterable[GraphQLError]) -> list[dict[str, Any]]:
    described: dict[int, dict[str, Any]] = {}
    shown = []
    for error in errors:
        # One failed batch is the cause of many errors, and is logged once.
        cause = error.original_error or error
        if id(cause) not in described:
            described[id(cause)] = describe(cause)
        shown.append(error.formatted | described[id(cause)])
    return shown


def request_errors(cause: Exception) -> list[dict[str, Any]]:
    if isinstance(cause, RequestError):
        return [dict(error.formatted) for error in cause.errors]
    return [describe(cause)]

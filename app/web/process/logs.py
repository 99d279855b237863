"""Structured logs, on standard error."""

import logging
import sys
from datetime import UTC, datetime
from typing import Any

import orjson
import structlog
from structlog.typing import EventDict, Processor

from app.settings import Settings


class _Forwarder(logging.Handler):
    """Gives libraries' warnings the same shape as our own lines."""

    def emit(self, record: logging.LogRecord) -> None:
        details = {"exc_info": record.exc_info} if record.exc_info else {}
        structlog.get_logger().log(
            min(record.levelno, logging.ERROR),
            "library.reported",
            logger=record.name,
            message=record.getMessage(),
            **details,
        )


def _stamp(_: Any, level: str, line: EventDict) -> EventDict:
    # Left for the renderer to format, which orjson does far faster than isoformat.
    line["level"], line["timestamp"] = level, datetime.now(UTC)
    return line


def configure(settings: Settings) -> None:
    as_text = settings.log_format == "text" or (
        settings.log_format == "auto" and sys.stderr.isatty()
    )
    renderer: Processor = (
        # Tracebacks without local variables, which may hold secrets.
        structlog.dev.ConsoleRenderer(
            colors=sys.stderr.isatty(), exception_formatter=structlog.dev.plain_traceback
        )
        if as_text
        else structlog.processors.JSONRenderer(serializer=orjson.dumps)
    )
    structlog.configure(
        processors=[
            structlog.contextvars.merge_contextvars,
            _stamp,
            *([] if as_text else [structlog.processors.format_exc_info]),
            renderer,
        ],
        wrapper_class=structlog.make_filtering_bound_logger(settings.log_level),
        logger_factory=(
            structlog.WriteLoggerFactory(sys.stderr)
            if as_text
            else structlog.BytesLoggerFactory(sys.stderr.buffer)
        ),
        cache_logger_on_first_use=True,
    )
    # Below WARNING, uvicorn would log URLs with their query strings.
    logging.basicConfig(level=logging.WARNING, handlers=[_Forwarder()], force=True)

"""Structured logs, on standard error."""

import asyncio
import logging
import sys
from datetime import UTC, datetime
from typing import Any

import orjson
import structlog
from structlog.typing import EventDict, Processor

from app.settings import Settings

_LINES_PER_WRITE = 8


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


class _RequestLines:
    """One for each request, so in JSON they skip structlog, and share one write for each turn of
    the event loop."""

    def __init__(self) -> None:
        self.is_direct = False
        self._waiting: list[bytes] = []

    def add(self, line: EventDict) -> None:
        if not self.is_direct:
            structlog.get_logger().info(**line)
            return
        if not self._waiting:
            asyncio.get_running_loop().call_soon(self._write)
        self._waiting.append(
            orjson.dumps(_stamp(None, "info", line), option=orjson.OPT_APPEND_NEWLINE)
        )

    def _write(self) -> None:
        lines, self._waiting = self._waiting, []
        # Workers share one pipe, which keeps only a short write in one piece.
        for start in range(0, len(lines), _LINES_PER_WRITE):
            sys.stderr.buffer.write(b"".join(lines[start : start + _LINES_PER_WRITE]))
            sys.stderr.buffer.flush()


requests = _RequestLines()


def hide_variables() -> None:
    """For an app that is served some other way: structlog's default prints a fault's variables."""
    if not structlog.is_configured():
        structlog.dev.ConsoleRenderer.get_active().exception_formatter = (
            structlog.dev.plain_traceback
        )


def configure(settings: Settings) -> None:
    as_text = settings.log_format == "text" or (
        settings.log_format == "auto" and sys.stderr.isatty()
    )
    requests.is_direct = not as_text and settings.log_level in ("debug", "info")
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

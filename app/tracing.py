"""OpenTelemetry spans. Until `start` turns them on, each hook returns at once.

No span holds a URL, a header, a variable or an error's text, since any of them may be a secret.
"""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from importlib.metadata import entry_points, version
from typing import Any

import structlog

_METHODS = ("GET", "POST", "HEAD", "OPTIONS", "PUT", "PATCH", "DELETE")
_USUAL_BATCH_SIZE = 512
_OFF = nullcontext()
# The spans of the requests that a shared statement is run for.
_served: ContextVar[Sequence[Any]] = ContextVar("served", default=())
_provider: Any = None
_tracer: Any = None
_api: Any = None
_propagator: Any = None

log = structlog.get_logger()


def _setting(name: str) -> str:
    """For traces, else for all signals."""
    specific = name.replace("OTLP_", "OTLP_TRACES_")
    return (os.environ.get(specific) or os.environ.get(name, "")).strip().lower()


def start() -> None:
    """No setting of tracing may stop the service: a bad one is logged, and tracing does without."""
    named = _setting("OTEL_TRACES_EXPORTER")
    exporter = named or (_setting("OTEL_EXPORTER_OTLP_ENDPOINT") and "otlp")
    if exporter in ("", "none") or _setting("OTEL_SDK_DISABLED") == "true" or _tracer:
        return
    protocol = _setting("OTEL_EXPORTER_OTLP_PROTOCOL") or "http/protobuf"
    if exporter not in ("otlp", "console") or (exporter == "otlp" and protocol != "http/protobuf"):
        log.warning(
            "tracing.off", cause="Only otlp over http/protobuf, and console, are supported."
        )
        return
    try:
        _start(exporter)
    except ImportError:
        log.warning("tracing.off", cause="Install Grantbook with its extra, [otel].")
    except Exception as error:
        log.warning("tracing.off", cause=f"An OTEL_ setting is not usable: {error}")


def _start(exporter: str) -> None:
    global _provider, _tracer, _api, _propagator
    from opentelemetry import trace
    from opentelemetry.exporter.otlp.proto.http.trace_exporter import OTLPSpanExporter
    from opentelemetry.propagators.composite import CompositePropagator
    from opentelemetry.sdk.resources import OTELResourceDetector, Resource
    from opentelemetry.sdk.trace import TracerProvider, export

    ours = Resource.create({"service.name": "grantbook", "service.version": version("grantbook")})
    _provider = TracerProvider(resource=ours.merge(OTELResourceDetector().detect()))
    sink = OTLPSpanExporter() if exporter == "otlp" else export.ConsoleSpanExporter()
    _provider.add_span_processor(
        export.BatchSpanProcessor(sink, max_export_batch_size=_batch_size())
    )
    _propagator = CompositePropagator(list(_propagators()))
    _api, _tracer = trace, _provider.get_tracer("grantbook")


def _batch_size() -> int | None:
    """The library refuses a batch that is larger than the queue, even if that is its default."""
    queue, batch = _setting("OTEL_BSP_MAX_QUEUE_SIZE"), _setting("OTEL_BSP_MAX_EXPORT_BATCH_SIZE")
    if queue.isdecimal() and int(queue) < (int(batch) if batch.isdecimal() else _USUAL_BATCH_SIZE):
        log.warning(
            "tracing.setting_changed", cause=f"A batch is cut to the queue's {queue} spans."
        )
        return int(queue)
    return None


def _propagators() -> Iterator[Any]:
    """The library's own loader fails on a name that is not installed."""
    installed = entry_points(group="opentelemetry_propagator")
    for name in re.findall(r"[^\s,]+", _setting("OTEL_PROPAGATORS") or "tracecontext,baggage"):
        if name in installed.names:
            yield installed[name].load()()
        elif name != "none":
            log.warning("tracing.setting_ignored", cause=f"No propagator {name!r} is installed.")


def stop() -> None:
    """Sends what is still waiting."""
    global _tracer
    if _tracer:
        _tracer = None
        _provider.shutdown()


@contextmanager
def _span(name: str, kind: str, attributes: dict[str, Any], **more: Any) -> Iterator[Any]:
    quiet = {"record_exception": False, "set_status_on_exception": False}
    with _tracer.start_as_current_span(
        name, kind=_api.SpanKind[kind], attributes=attributes, **quiet, **more
    ) as span:
        try:
            yield span
        except Exception as error:
            fail(span, type(error).__name__)
            raise


def fail(span: Any, kind: str) -> None:
    span.set_status(_api.StatusCode.ERROR)
    span.set_attribute("error.type", kind)


def request(headers: Iterable[tuple[bytes, bytes]]) -> AbstractContextManager[Any]:
    return _request(headers) if _tracer else _OFF


@contextmanager
def _request(headers: Iterable[tuple[bytes, bytes]]) -> Iterator[Any]:
    carrier = {name.decode("latin-1"): value.decode("latin-1") for name, value in headers}
    with _span("HTTP", "SERVER", {}, context=_propagator.extract(carrier)) as span:
        trace_id = f"{span.get_span_context().trace_id:032x}"
        with structlog.contextvars.bound_contextvars(trace_id=trace_id):
            yield span


def answered(span: Any, method: str, route: str | None, status: int) -> None:
    """`route` is the pattern that the path matched."""
    is_known = method in _METHODS
    span.update_name(" ".join(filter(None, (method if is_known else "HTTP", route))))
    span.set_attribute("http.request.method", method if is_known else "_OTHER")
    span.set_attribute("http.response.status_code", status)
    if route:
        span.set_attribute("http.route", route)
    if status >= 500:
        fail(span, str(status))


def operation(kind: str, name: str | None) -> AbstractContextManager[Any]:
    if not _tracer:
        return _OFF
    named = {"graphql.operation.name": name[:100]} if name else {}
    attributes = {"graphql.operation.type": kind, **named}
    return _span(" ".join(attributes.values()), "INTERNAL", attributes)


def statement(name: str) -> AbstractContextManager[Any]:
    """A child of one request that it serves, and linked to all. A background job's has no span."""
    if not _tracer:
        return _OFF
    if not (spans := _served.get() or list(filter(None, [current()]))):
        return _OFF
    links = [_api.Link(span.get_span_context()) for span in spans] if spans[1:] else []
    attributes = {"db.system.name": "postgresql", "db.query.summary": name}
    return _span(
        name, "CLIENT", attributes, context=_api.set_span_in_context(spans[0]), links=links
    )


def current() -> Any:
    """The span of this request, if it is being recorded."""
    return span if _tracer and (span := _api.get_current_span()).is_recording() else None


def serving(spans: Iterable[Any]) -> None:
    """From here on, this task's statements are run for the requests with these spans."""
    if _tracer:
        _served.set(list(dict.fromkeys(filter(None, spans))))

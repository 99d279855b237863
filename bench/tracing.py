"""What tracing costs while it is off. That is far below the drift between two servers, so its
hooks are timed alone, against the worker's CPU time for the cheapest request."""

import timeit

from app import tracing
from bench import workloads
from bench.harness import MANY_CONNECTIONS, Options, alternate, grantbook, row, seeded, verdict, wrk


def _hooks() -> None:
    """Those of a request with two statements that it shares with nobody."""
    with tracing.request(()), tracing.operation("query", None):
        for _ in range(2):
            tracing.serving(span for span in [tracing.current()])
            with tracing.statement("name"):
                pass


def run(options: Options) -> None:
    lookups = map(workloads.reads()[-1].ours, workloads.varied(1_000))
    with grantbook(seeded(options.cluster_url, 1_000)) as server:
        request = alternate(options, off=wrk(server, list(lookups), MANY_CONNECTIONS))["off"]
    hooks_ms = timeit.timeit(_hooks, number=200_000) / 200
    share = hooks_ms / request.cpu_ms
    against = f"a look-up by name: {request.cpu_ms:.3f} ms of CPU"
    row(
        "Tracing, off", f"{hooks_ms:.4f} ms", against, f"{share:.1%}", f"2% {verdict(share < 0.02)}"
    )

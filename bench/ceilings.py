"""How fast hostile documents are refused, and how cost grows with the reply."""

import statistics
import time

from app.api.core.paging import encode_cursor
from bench import workloads
from bench.harness import Options, Server, grantbook, row, seeded, verdict


def _milliseconds(server: Server, queries: list[str], expected: str) -> float:
    times = []
    for query in queries:
        began = time.perf_counter()
        reply = server.post({"query": query})
        times.append((time.perf_counter() - began) * 1000)
        if expected not in reply.text:
            raise SystemExit(f"Unexpected reply: {reply.text[:300]}")
    return statistics.median(times)


def run(options: Options) -> None:
    chain = " ".join(f"fragment F{n} on Query {{ ...F{n + 1} ...F{n + 1} }}" for n in range(40))
    # Each differs, so that none is answered from the document cache.
    bombs = [
        f"query Q{n} {{ ...F0 }} {chain} fragment F40 on Query {{ __typename }}" for n in range(9)
    ]
    with grantbook(seeded(options.cluster_url, 2_000)) as server:
        took = _milliseconds(server, bombs, "max_fields")
        row(
            "Fragments that double 40 times",
            f"refused in {took:.0f} ms",
            "",
            "",
            f"200 ms {verdict(took < 200)}",
        )
        figures, base = {}, server.megabytes()
        selection = workloads.PAGE.partition("$after)")[2].rstrip()[:-1]
        for pages in (1, 7):
            cursors = [encode_cursor("organization", n * 250) for n in range(pages)]
            parts = (
                f'a{n}: organizations(first: 250, after: "{c}") {selection}'
                for n, c in enumerate(cursors)
            )
            took = _milliseconds(server, ["{ " + " ".join(parts) + " }"] * 9, "Customer 250")
            figures[pages] = took, server.peak_megabytes() - base
        (small_ms, small_mb), (large_ms, large_mb) = figures.values()
        row(
            "A reply of 91,000 objects, for each object",
            f"{large_ms:.0f} ms, {large_mb:.0f} MB more",
            f"13,000 objects: {small_ms:.0f} ms, {small_mb:.0f} MB more",
            f"{large_ms / small_ms / 7:.2f}",
            "about 1",
        )

"""How fast hostile documents are refused, and how cost grows with the reply."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor

from app.api.core.paging import encode_cursor
from bench import workloads
from bench.harness import Options, Server, grantbook, new_database, row, seeded, verdict


def _milliseconds(server: Server, queries: list[str], expected: str) -> float:
    times = []
    for query in queries:
        began = time.perf_counter()
        reply = server.post({"query": query})
        times.append((time.perf_counter() - began) * 1000)
        if expected not in reply.text:
            raise SystemExit(f"Unexpected reply: {reply.text[:300]}")
    return statistics.median(times)


def _squared(selection: str) -> str:
    inner = f"entitlementInstances(first: 150) {{ nodes {{ {selection} }} }}"
    return f"{{ entitlementInstances(first: 150) {{ nodes {{ organization {{ {inner} }} }} }} }}"


def _aliases(count: int, field: str) -> str:
    return " ".join(f"a{n}: {field}" for n in range(count))


def _multiplied(url: str, executor: str) -> None:
    """On one organization with 150 instances, each with 9,000 characters of notes."""
    with grantbook(url, GRANTBOOK_EXECUTOR=executor) as server:
        base = server.peak_megabytes()
        for label, selection, ceiling in (
            ("11 million values", _aliases(490, "startDate"), "max_values"),
            ("4 GB of text", _aliases(20, "notes"), "max_reply_bytes"),
        ):
            took = _milliseconds(server, [_squared(selection)] * 3, ceiling)
            result = f"refused in {took:.0f} ms, {server.peak_megabytes() - base:.0f} MB more"
            row(f"A reply of {label}, {executor}", result, "", "", f"1 s {verdict(took < 1000)}")
        if executor == "levels":
            with ThreadPoolExecutor() as pool:
                large = [_squared(_aliases(85, "startDate"))]
                making, waits = pool.submit(_milliseconds, server, large, '"a84"'), []
                while not making.done():
                    waits.append(_milliseconds(server, ["{ __typename }"], "Query"))
            result = f"{making.result():.0f} ms, {server.peak_megabytes() - base:.0f} MB more"
            others = f"others waited {statistics.median(waits):.0f} ms, at most {max(waits):.0f}"
            row("A reply of 1.9 million values", result, others, "", "")


def _crowded(cluster_url: str) -> str:
    url = new_database(cluster_url)
    with grantbook(url) as server:
        server.write("createOrganization", name="A", externalId="a")
        server.write("createEntitlementDefinition", name="Pro", allowMultipleInstances=True)
        grants = [{"entitlementDefinitionName": "Pro", "notes": "n" * 9_000}] * 150
        server.write("grantEntitlements", organizationId="external:a", grants=grants)
    return url


def run(options: Options) -> None:
    crowded = _crowded(options.cluster_url)
    for executor in ("levels", "reference"):
        _multiplied(crowded, executor)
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

"""Request rates against the peers and at scale, and memory under load."""

import random
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from functools import cache

from bench import pgbench, workloads
from bench.harness import (
    CONNECTIONS,
    FIRST_RELEASE,
    MANY_CONNECTIONS,
    Figure,
    Load,
    Options,
    Server,
    alternate,
    at_most,
    by_hand,
    compare,
    grantbook,
    guid,
    postgraphile,
    psql,
    row,
    seeded,
    verdict,
    wrk,
)
from bench.workloads import body, consume, varied

_SOAK_MINUTES = 5
_FEW = 4_000
_LEDGER_FILL = """
    INSERT INTO ledger (id, organization_id, entitlement_id, limit_key, window_number, operation,
                        quantity, source_type, occurred_at)
    SELECT gen_random_uuid(), '{0}', '{1}', 'credits', 1, 'CONSUME', 1, 'API', now()
    FROM generate_series(1, {2});
    UPDATE counters SET used = {2} WHERE entitlement_id = '{1}';"""

_database = cache(seeded)


def reads(options: Options) -> None:
    url = _database(options.cluster_url, options.organizations)
    numbers = varied(options.organizations)
    with (
        grantbook(url) as ours,
        grantbook(url, GRANTBOOK_EXECUTOR="reference") as stock,
        postgraphile(url) as peer,
        by_hand(url) as bare,
    ):
        cursor = peer.ask(body(workloads.PEER_CURSOR))["allOrganizations"]["pageInfo"]["endCursor"]
        for read in workloads.reads(cursor):
            for number in numbers[:10]:
                answer = ours.ask(read.ours(number))["it"]
                others = (
                    stock.ask(read.ours(number))["it"],
                    read.as_ours(peer.ask(read.peer(number))["it"]),
                )
                if not answer or others != (answer, answer):
                    raise SystemExit(f"{read.label}: the replies differ for organization {number}.")
            requests, theirs = list(map(read.ours, numbers)), list(map(read.peer, numbers))
            for connections, target in read.targets.items():
                loads = {
                    "ours": wrk(ours, requests, connections),
                    "peer": wrk(peer, theirs, connections),
                }
                if connections < CONNECTIONS:
                    slow = wrk(stock, requests, connections)
                    loads["stock"] = lambda seconds, slow=slow: slow(seconds * 3)
                    loads["bare"] = wrk(bare, requests, connections)
                    if bare.ask(requests[0]) != ours.ask(requests[0]):
                        raise SystemExit("The hand-written reply differs.")
                figures, label = (
                    alternate(options, **loads),
                    f"{read.label}, {connections} connections",
                )
                compare(label, figures["ours"], figures["peer"], "PostGraphile", target)
                if "stock" in figures:
                    compare(label, figures["ours"], figures["stock"], "stock executor", 8)
                    compare(label, figures["ours"], figures["bare"], "hand-written", 0.5)
        sizes = f"{ours.megabytes():.0f} MB", f"PostGraphile: {peer.megabytes():.0f} MB"
        row("Memory after these", *sizes, f"{ours.megabytes() / peer.megabytes():.2f}", "")


def latency(options: Options) -> None:
    """On one connection there is nothing to share, so this is what the sharing costs."""
    numbers = varied(options.organizations)
    old = _database(options.cluster_url, options.organizations, release=FIRST_RELEASE)
    with (
        grantbook(_database(options.cluster_url, options.organizations)) as ours,
        grantbook(old, release=FIRST_RELEASE) as release,
    ):
        for label, request in (
            *((r.label, r.ours) for r in workloads.reads()[1:]),
            ("Consume", consume),
        ):
            requests = list(map(request, numbers))
            figures = alternate(options, ours=wrk(ours, requests, 1), old=wrk(release, requests, 1))
            new_ms, old_ms = (1000 / figures[side].rate for side in ("ours", "old"))
            cells = f"{new_ms:.2f} ms ±{figures['ours'].spread:.0%}", f"0.1.0: {old_ms:.2f} ms"
            at_most(f"{label}, 1 connection", *cells, new_ms / old_ms, 1.1)


def _consumes(organizations: int) -> dict[str, list[int]]:
    return {"Consume, spread": varied(organizations), "Consume, one limit": [1]}


def writes(options: Options) -> None:
    url = _database(options.cluster_url, options.organizations)
    old = _database(options.cluster_url, options.organizations, release=FIRST_RELEASE)
    if psql(url, "-c", "SHOW fsync") != "on":
        raise SystemExit("fsync is off.")
    # The release's idle server publishes pgbench's events, as ours does its own.
    with grantbook(url) as server, grantbook(old, release=FIRST_RELEASE):
        for (label, numbers), target in zip(
            _consumes(options.organizations).items(), (0.85, 2.5), strict=True
        ):
            loads = {
                "ours": wrk(server, list(map(consume, numbers)), MANY_CONNECTIONS),
                "bare": pgbench.consumes(old, min(numbers), max(numbers)),
            }
            if len(numbers) > 1:
                loads["bulk"] = _bulk(server, numbers)
            figures = alternate(options, **loads)
            compare(label, figures["ours"], figures["bare"], "pgbench", target)
            row(f"{label}, the worker's CPU", f"{figures['ours'].cpu_ms:.2f} ms each", "", "", "")
            if "bulk" in figures:
                compare("recordUsage, records", figures["bulk"], figures["bare"], "pgbench", 1.5)


def _bulk(server: Server, numbers: list[int]) -> Load:
    """Two clients, each sending 1,000 records at a time. wrk would count only finished calls."""

    def send(until: float) -> int:
        sent = 0
        while time.monotonic() < until:
            at = datetime.now(UTC).isoformat()
            records = [
                consume(number)["variables"]["input"]
                | {"idempotencyKey": uuid.uuid4().hex, "occurredAt": at}
                for number in random.sample(numbers, 1_000)
            ]
            reply = server.write(
                "recordUsage", "results { userErrors { message } }", records=records
            )
            if any(result["userErrors"] for result in reply["results"]):
                raise SystemExit("Some records were refused.")
            sent += len(records)
        return sent

    def run(seconds: int) -> Figure:
        began = time.monotonic()
        with ThreadPoolExecutor() as pool:
            sent = sum(pool.map(send, [began + seconds] * 2))
        return Figure(sent / (time.monotonic() - began))

    return run


def scale(options: Options) -> None:
    few, many = _FEW, _FEW * 10
    with (
        grantbook(_database(options.cluster_url, few)) as small,
        grantbook(_database(options.cluster_url, many)) as large,
    ):
        cases = [(read.label, read.ours, varied(few), varied(many)) for read in workloads.reads()]
        cases += [
            (label, consume, some, _consumes(many)[label]) for label, some in _consumes(few).items()
        ]
        for index, (label, request, some, more) in enumerate(cases):
            connections = MANY_CONNECTIONS if index else 4
            figures = alternate(
                options,
                small=wrk(small, list(map(request, some)), connections),
                large=wrk(large, list(map(request, more)), connections),
            )
            compare(
                f"{label}, 10 times the data", figures["large"], figures["small"], "itself", 0.8
            )


def ledger(options: Options) -> None:
    """Consumes go round 40 short ledgers, so that none of them grows long meanwhile."""
    short, long = seeded(options.cluster_url, 100), seeded(options.cluster_url, 100)
    psql(
        long, "-c", _LEDGER_FILL.format(guid(1, 1), guid(5, 10), 1_000_000), "-c", "VACUUM ANALYZE"
    )
    for n in range(1, 41):
        psql(short, "-c", _LEDGER_FILL.format(guid(1, n), guid(5, n * 10), 1_000))
    psql(short, "-c", "VACUUM ANALYZE", "-c", "CHECKPOINT")
    with grantbook(short) as small, grantbook(long) as large:
        for label, request in (
            ("Balance", lambda n: body(workloads.BALANCE, id=guid(1, n))),
            ("Consume", consume),
        ):
            figures = alternate(
                options,
                small=wrk(small, [request(n) for n in range(1, 41)], connections=1),
                large=wrk(large, [request(1)], connections=1),
            )
            compare(
                f"{label}, 1,000,000 ledger rows",
                figures["large"],
                figures["small"],
                "1,000 rows",
                0.8,
            )


def memory(options: Options) -> None:
    url, numbers = (
        _database(options.cluster_url, options.organizations),
        varied(options.organizations),
    )
    kinds = [*(read.ours for read in workloads.reads()), consume]
    with grantbook(url) as server:
        load = wrk(
            server,
            [kinds[index % len(kinds)](n) for index, n in enumerate(numbers)],
            MANY_CONNECTIONS,
        )
        samples = []
        for _ in range(_SOAK_MINUTES):
            load(60)
            samples.append(server.megabytes())
    each_minute = ", ".join(f"{sample:.0f}" for sample in samples)
    growth = samples[-1] / samples[0]
    label = "Memory under mixed load, each minute"
    row(
        label,
        f"{each_minute} MB",
        "its first minute",
        f"{growth:.2f}",
        f"200 MB {verdict(max(samples) <= 200)}",
    )

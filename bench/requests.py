"""Request rates against the peers and at scale, and memory under load."""

from functools import cache

from bench import pgbench, workloads
from bench.harness import (
    CONNECTIONS,
    Options,
    alternate,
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
_LEDGER_FILL = """
    INSERT INTO ledger (id, organization_id, entitlement_id, limit_key, window_number, operation,
                        quantity, source_type, occurred_at)
    SELECT gen_random_uuid(), '{0}', '{1}', 'credits', 1, 'CONSUME', 1, 'API', now()
    FROM generate_series(1, {2});
    UPDATE counters SET used = {2} WHERE entitlement_id = '{1}';"""

_database = cache(seeded)


def reads(options: Options) -> None:
    url, numbers = (
        _database(options.cluster_url, options.organizations),
        varied(options.organizations),
    )
    with (
        grantbook(url) as ours,
        grantbook(url, GRANTBOOK_EXECUTOR="reference") as stock,
        postgraphile(url) as peer,
    ):
        cursor = peer.ask(body(workloads.PEER_CURSOR))["allOrganizations"]["pageInfo"]["endCursor"]
        for index, read in enumerate(workloads.reads(cursor)):
            for number in numbers[:10]:
                answer = ours.ask(read.ours(number))["it"]
                others = (
                    stock.ask(read.ours(number))["it"],
                    read.as_ours(peer.ask(read.peer(number))["it"]),
                )
                if not answer or others != (answer, answer):
                    raise SystemExit(f"{read.label}: the replies differ for organization {number}.")
            # A few connections saturate a server on the large reply, and leave few unfinished.
            connections = CONNECTIONS if index else 4
            requests = [read.ours(number) for number in numbers]
            loads = {
                "ours": wrk(ours, requests, connections),
                "peer": wrk(peer, list(map(read.peer, numbers)), connections),
            }
            if index == 0:
                slow = wrk(stock, requests, connections)
                loads["stock"] = lambda seconds, slow=slow: slow(seconds * 3)
            figures = alternate(options, **loads)
            compare(read.label, figures["ours"], figures["peer"], "PostGraphile", read.target)
            if index == 0:
                compare(read.label, figures["ours"], figures["stock"], "stock executor", 8)
        sizes = f"{ours.megabytes():.0f} MB", f"PostGraphile: {peer.megabytes():.0f} MB"
        row("Memory after these", *sizes, f"{ours.megabytes() / peer.megabytes():.2f}", "")


def _consumes(organizations: int) -> dict[str, list[int]]:
    return {"Consume, spread": varied(organizations), "Consume, one limit": [1]}


def writes(options: Options) -> None:
    url = _database(options.cluster_url, options.organizations)
    if psql(url, "-c", "SHOW fsync") != "on":
        raise SystemExit("fsync is off.")
    with grantbook(url) as server:
        for label, numbers in _consumes(options.organizations).items():
            figures = alternate(
                options,
                ours=wrk(server, list(map(consume, numbers))),
                bare=pgbench.consumes(url, min(numbers), max(numbers)),
            )
            compare(label, figures["ours"], figures["bare"], "pgbench", 0.5)
            row(f"{label}, the worker's CPU", f"{figures['ours'].cpu_ms:.2f} ms each", "", "", "")


def scale(options: Options) -> None:
    few, many = options.organizations, options.organizations * 10
    with (
        grantbook(_database(options.cluster_url, few)) as small,
        grantbook(_database(options.cluster_url, many)) as large,
    ):
        cases = [(read.label, read.ours, varied(few), varied(many)) for read in workloads.reads()]
        cases += [
            (label, consume, some, _consumes(many)[label]) for label, some in _consumes(few).items()
        ]
        for label, request, some, more in cases:
            figures = alternate(
                options,
                small=wrk(small, list(map(request, some))),
                large=wrk(large, list(map(request, more))),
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
        load = wrk(server, [kinds[index % len(kinds)](n) for index, n in enumerate(numbers)])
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

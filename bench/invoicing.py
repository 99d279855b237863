"""Reports, what attributes cost a consume, and a midnight at which many windows end."""

import random
import statistics
import time
from datetime import UTC, datetime, timedelta
from typing import Any

import psutil

from bench import pgbench, workloads
from bench.harness import (
    FIRST_RELEASE,
    THIRD_RELEASE,
    Options,
    Server,
    alternate,
    at_most,
    compare,
    grantbook,
    guid,
    migrate,
    psql,
    row,
    seeded,
    settle,
    verdict,
    wrk,
)
from bench.workloads import body, consume

_GROUPINGS = {
    "member": ("groupBy: BENEFICIARY", "beneficiary_id"),
    "project": ('groupByAttributes: "project"', "attributes ->> 'project'"),
    "both": (
        'groupBy: BENEFICIARY, groupByAttributes: "project"',
        "beneficiary_id, attributes ->> 'project'",
    ),
}
_REPORT = """query ($id: ID!, $from: Date!, $to: Date!) {{ organization(id: $id) {{
    usageReport(limitKey: "credits", startDate: $from, endDate: $to, first: 250, {})
        {{ nodes {{ used beneficiary {{ entityId }} attributes {{ value }} }} }} }} }}"""
# 20 members use 5 projects, on each of the last 30 days.
_MONTH = """INSERT INTO ledger (id, organization_id, entitlement_id, limit_key, window_number,
        operation, quantity, source_type, occurred_at, beneficiary_type, beneficiary_id, attributes)
    SELECT gen_random_uuid(), '{owner}', '{held}', 'credits', 1, 'CONSUME', 1, 'API',
           now() - interval '30 days' * n / {rows}, 'user', 'u' || n % 20,
           jsonb_build_object('project', 'p' || n / 20 % 5)
    FROM generate_series(1, {rows}) n;
    INSERT INTO unsummed_days VALUES ('{owner}', 'credits', 'infinity') ON CONFLICT DO NOTHING"""
_PLAIN = """SELECT {0}, sum(quantity) FROM ledger WHERE organization_id = '{1}'
    AND limit_key = 'credits' AND occurred_at > now() - interval '31 days' GROUP BY {0}"""
# Each has a daily quota, and went past it yesterday.
_YESTERDAY = """UPDATE plan_limits SET family = 'QUOTA', quantity = 100, allow_overage = true,
                       reset_count = 1, reset_unit = 'DAY';
    UPDATE features SET family = 'QUOTA';
    UPDATE entitlements SET (starts_at, anchor_at, issued_at, stated_until) = (SELECT at, at, at, at
        FROM (SELECT starts_at - interval '2 days') earlier (at)) WHERE plan_id IS NOT NULL;
    UPDATE periods SET starts_at = starts_at - interval '2 days' WHERE plan_id IS NOT NULL;
    UPDATE counters SET opens_at = date_trunc('day', now(), 'UTC') - interval '1 day',
        closes_at = date_trunc('day', now(), 'UTC'), allowance = 100, used = 120,
        max_overage = 'Infinity', charged_overage = 20, changed_at = now() - interval '1 day';
    TRUNCATE statements_due"""
_DUE = "INSERT INTO statements_due SELECT entitlement_id, organization_id, now() FROM counters"


def _wait_until_empty(url: str, rows: str) -> None:
    while psql(url, "-c", f"SELECT EXISTS (SELECT FROM {rows})") == "t":
        time.sleep(0.5)


def reports(options: Options) -> None:
    url, sizes = seeded(options.cluster_url, 100), {1: 10_000, 2: 1_000_000}
    for n, rows in sizes.items():
        psql(url, "-c", _MONTH.format(owner=guid(1, n), held=guid(5, n * 10), rows=rows))
    today = datetime.now(UTC).date()
    days = {"from": str(today - timedelta(days=30)), "to": str(today)}
    with grantbook(url) as server:
        _wait_until_empty(url, "unsummed_days")
        settle(url)
        for name, (grouping, columns) in _GROUPINGS.items():
            few, many = (body(_REPORT.format(grouping), id=guid(1, n), **days) for n in sizes)
            rows = server.ask(many)["organization"]["usageReport"]["nodes"]
            if sum(int(each["used"]) for each in rows) != sizes[2]:
                raise SystemExit("A report does not add up to the ledger.")
            rates = alternate(options, few=wrk(server, [few], 1), many=wrk(server, [many], 1))
            few_ms, many_ms = (1000 / each.rate for each in rates.values())
            label, took = f"A month's report by {name}, 1,000,000 rows", f"{many_ms:.1f} ms"
            at_most(label, took, f"10,000 rows: {few_ms:.1f} ms", many_ms / few_ms, 1.5)
            plain = _PLAIN.format(columns, guid(1, 2))
            plain_ms = statistics.median(_milliseconds(url, plain) for _ in range(3))
            ratio, against = plain_ms / many_ms, f"GROUP BY: {plain_ms:,.0f} ms"
            row(label, took, against, f"{ratio:.1f}", f"20 {verdict(ratio >= 20)}")


def _milliseconds(url: str, query: str) -> float:
    timed = psql(url, "-c", r"\timing on", "-c", query)
    return float(timed.rpartition("Time: ")[2].split()[0])


def _labelled(number: int) -> dict[str, Any]:
    request, values = consume(number), {"project": number % 5, "model": number % 3, "region": 0}
    listed = [{"key": key, "value": f"{key}-{value}"} for key, value in values.items()]
    request["variables"]["input"]["attributes"] = listed
    return request


def attributes(options: Options, release: str = THIRD_RELEASE) -> None:
    numbers = range(1, options.organizations // 10)
    url, old_url = (seeded(options.cluster_url, numbers.stop, release=r) for r in (None, release))
    with grantbook(url) as server, grantbook(old_url, release=release) as old:
        figures = alternate(
            options,
            old=wrk(old, list(map(consume, numbers))),
            none=wrk(server, list(map(consume, numbers))),
            three=wrk(server, list(map(_labelled, numbers))),
        )
    compare("Consume, no attributes", figures["none"], figures["old"], "0.3.0", 0.95)
    compare("Consume, three attributes", figures["three"], figures["old"], "0.3.0", 0.85)


def _checks_p99(server: Server, url: str, count: int, at_least_seconds: float) -> float:
    """Goes on until no statement is due."""
    waits, until = list[float](), time.perf_counter() + at_least_seconds
    due = "SELECT EXISTS (SELECT FROM statements_due WHERE due_at <= now())"
    while len(waits) % 200 or time.perf_counter() < until or psql(url, "-c", due) == "t":
        check = body(workloads.CHECK, id=guid(1, random.randint(1, count)), name="Feature 0")
        asked = time.perf_counter()
        server.ask(check)
        waits.append((time.perf_counter() - asked) * 1000)
        time.sleep(0.005)
    return statistics.quantiles(waits, n=100)[-1]


def midnight(options: Options) -> None:
    count = options.organizations * 10
    url = seeded(options.cluster_url, count, release=FIRST_RELEASE)
    with grantbook(url, release=FIRST_RELEASE):
        bare = alternate(options, bare=pgbench.consumes(url, 1, count))["bare"]
    migrate(url)
    psql(url, "-c", "TRUNCATE unsummed_days, statements_due")
    with grantbook(url):
        # The upgrade leaves the jobs work to do.
        while psutil.cpu_percent(2) > 10:
            pass
    psql(url, "-c", _YESTERDAY)
    settle(url)
    with grantbook(url) as server:
        idle = _checks_p99(server, url, count, 8)
        psql(url, "-c", _DUE)
        busy = _checks_p99(server, url, count, 1)
    span = "extract(epoch FROM max(issued_at) - min(issued_at))"
    found = psql(url, "-c", f"SELECT count(*), {span} FROM statements WHERE new_overage = 20")
    issued, seconds = map(float, found.split("|"))
    if issued != count:
        raise SystemExit(f"Only {issued:,.0f} windows were stated with their overage.")
    ratio = issued / seconds / bare.rate
    cells = f"Statements of {count:,} windows", f"{issued / seconds:,.0f}/s", f"pgbench: {bare}"
    row(*cells, f"{ratio:.2f}", f"1 {verdict(ratio >= 1)}")
    at_most("Checks beside them, p99", f"{busy:.1f} ms", f"idle: {idle:.1f} ms", busy / idle, 2)

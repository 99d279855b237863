"""Feature checks on a price list of a real size, and moving its subscribers."""

import random
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from bench import workloads
from bench.harness import (
    GRANTBOOK,
    SECOND_RELEASE,
    Options,
    Server,
    alternate,
    compare,
    grantbook,
    guid,
    new_database,
    psql,
    row,
    seeded,
    settle,
    wrk,
)
from bench.workloads import body

_CUSTOMERS = 500
_MONTH = {"count": 1, "unit": "MONTH"}
_CHECK = """query ($id: ID!, $key: String!)
    { checkFeature(input: {organizationId: $id, key: $key}) { allowed validUntil } }"""
_ALL = """query ($id: ID!)
    { organization(id: $id) { features { key allowed value { number } } } }"""


def _values(numbers: range) -> list[dict[str, Any]]:
    """Nine in ten are booleans, as on most price lists."""
    return [
        {"key": f"f{n}", "value": {"enabled": True} if n % 10 else {"number": n}} for n in numbers
    ]


def _price_list(server: Server) -> None:
    for n in range(100):
        server.write("createFeature", key=f"f{n}", type="BOOLEAN" if n % 10 else "NUMBER")
    renewal = {"term": _MONTH, "renewalPolicy": {"key": "monthly", "mode": "AUTOMATIC"}}
    base, _ = server.define("Base", features=_values(range(100)), **renewal)
    for n in range(3):
        terms = {"baseDefinitionId": base}
        server.define(f"Extra {n}", addOn=terms, features=_values(range(n * 5, n * 5 + 5)))
    names = ["Base", "Extra 0", "Extra 1", "Extra 2"]
    for n in range(_CUSTOMERS):
        server.write("createOrganization", id=guid(1, n), name=f"Customer {n}")
        grants = [{"entitlementDefinitionName": name, "planName": name} for name in names]
        server.write("grantEntitlements", organizationId=guid(1, n), grants=grants)


def checks(options: Options) -> None:
    url, rng = new_database(options.cluster_url), random.Random(1)
    ids = [guid(1, rng.randrange(_CUSTOMERS)) for _ in range(20_000)]
    old_url = new_database(options.cluster_url, release=SECOND_RELEASE)
    with grantbook(url) as server, grantbook(old_url, release=SECOND_RELEASE) as old:
        for each, its_url in ((server, url), (old, old_url)):
            _price_list(each)
            settle(its_url)
        if len(server.ask(body(_ALL, id=ids[0]))["organization"]["features"]) != 100:
            raise SystemExit("A customer lacks some features.")
        figures = alternate(
            options,
            access=wrk(server, [body(workloads.CHECK, id=each, name="base") for each in ids]),
            feature=wrk(server, [body(_CHECK, id=i, key=f"f{rng.randrange(100)}") for i in ids]),
            every=wrk(server, [body(_ALL, id=each) for each in ids]),
            old=wrk(old, [body(_ALL, id=each) for each in ids]),
        )
    compare("checkFeature", figures["feature"], figures["access"], "checkAccess", 0.9)
    compare("Organization.features", figures["every"], figures["old"], "0.2.0", 2)


def _migrate(options: Options, subscribers: int) -> tuple[float, list[float]]:
    """The command's seconds, and the milliseconds of each check that was served meanwhile."""
    url = seeded(options.cluster_url, subscribers)
    with grantbook(url) as server, ThreadPoolExecutor() as pool:
        server.write("revisePlan", planId=guid(4, 1), graceDays=3)
        command = [*GRANTBOOK, "catalog", "migrate", "Feature 0", "--from", "Metered"]
        began, waits = time.perf_counter(), []
        moving = pool.submit(subprocess.check_output, [*command, "--database-url", url])
        while not moving.done():
            asked = time.perf_counter()
            check = body(
                workloads.CHECK, id=guid(1, random.randint(1, subscribers)), name="Feature 0"
            )
            if not server.ask(check)["it"]["allowed"]:
                raise SystemExit("A check was denied during the migration.")
            waits.append((time.perf_counter() - asked) * 1000)
            time.sleep(0.02)
        seconds = time.perf_counter() - began
    left = psql(url, "-c", f"SELECT count(*) FROM entitlements WHERE plan_id = '{guid(4, 1)}'")
    if left != "0":
        raise SystemExit(f"{left} subscribers were not moved.")
    return seconds, waits


def migration(options: Options) -> None:
    many = options.organizations
    (quarter, _), (seconds, waits) = _migrate(options, many // 4), _migrate(options, many)
    against, growth = f"a quarter of them: {quarter:.0f} s", seconds / quarter / 4
    row(
        f"Migrating {many:,}, time for each",
        f"{seconds:.0f} s",
        against,
        f"{growth:.2f}",
        "about 1",
    )
    p99 = statistics.quantiles(waits, n=100)[-1]
    row(
        "Checks meanwhile",
        f"median {statistics.median(waits):.1f} ms, p99 {p99:.0f} ms",
        "",
        "",
        "",
    )

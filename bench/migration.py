"""Moving a plan's subscribers, and finding out first who would be hurt."""

import random
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from bench import workloads
from bench.harness import (
    GRANTBOOK,
    THIRD_RELEASE,
    Options,
    Server,
    at_most,
    folder_of,
    grantbook,
    guid,
    psql,
    row,
    seeded,
    verdict,
)
from bench.workloads import body

_SMALLER = [{"key": "credits", "family": "BALANCE", "quantity": 1_000}]
# A subscriber with no usage has no window to redraw, and would be moved more cheaply than most.
_USE = """INSERT INTO ledger (id, organization_id, entitlement_id, limit_key, window_number,
                              operation, quantity, source_type, occurred_at)
    SELECT gen_random_uuid(), organization_id, entitlement_id, limit_key, window_number,
           'CONSUME', 1500, 'API', now() FROM counters;
    UPDATE counters SET used = 1500; ANALYZE"""


class _Run(NamedTuple):
    seconds: float
    p99_ms: float
    output: str


def _beside_checks(server: Server, count: int, command: list[str], release: str | None) -> _Run:
    with ThreadPoolExecutor() as pool:
        began, waits = time.perf_counter(), []
        running = pool.submit(subprocess.check_output, command, cwd=folder_of(release), text=True)
        while not running.done():
            asked = time.perf_counter()
            check = body(workloads.CHECK, id=guid(1, random.randint(1, count)), name="Feature 0")
            if not server.ask(check)["it"]["allowed"]:
                raise SystemExit("A check was denied during the migration.")
            waits.append((time.perf_counter() - asked) * 1000)
            time.sleep(0.005)
        seconds = time.perf_counter() - began
    return _Run(seconds, statistics.quantiles(waits, n=100)[-1], running.result())


def _runs(options: Options, count: int, release: str | None = None) -> dict[str, _Run]:
    url, runs = seeded(options.cluster_url, count, release=release), {}
    psql(url, "-c", _USE)
    move = [*GRANTBOOK, "catalog", "migrate", "Feature 0", "--from", "Metered"]
    move += ["--database-url", url]
    commands = {"idle": ["sleep", "8"], "impact": [*move, "--dry-run"], "move": move}
    with grantbook(url, release=release) as server:
        server.write("revisePlan", planId=guid(4, 1), limits=_SMALLER)
        for name in ("move",) if release else commands:
            runs[name] = _beside_checks(server, count, commands[name], release)
    left = psql(url, "-c", f"SELECT count(*) FROM entitlements WHERE plan_id = '{guid(4, 1)}'")
    if left != "0" or not (release or f"would be hurt: {count:,}." in runs["impact"].output):
        raise SystemExit("Some subscribers were not tried, or not moved.")
    return runs


def run(options: Options) -> None:
    many, few = options.organizations, options.organizations // 10
    old, small, ours = _runs(options, few, THIRD_RELEASE), _runs(options, few), _runs(options, many)
    move, impact, idle = ours["move"], ours["impact"], ours["idle"]
    ratio = old["move"].seconds / few / (move.seconds / many)
    against = f"0.3.0: {old['move'].seconds:.1f} s for {few:,}"
    took = f"{move.seconds:.1f} s"
    row(f"Moving {many:,}, rate", took, against, f"{ratio:.2f}", f"5 {verdict(ratio >= 5)}")
    share = impact.seconds / move.seconds
    at_most("Their impact, time", f"{impact.seconds:.1f} s", "moving them", share, 0.5)
    for name, each in (("Moving", small["move"]), ("The impact of", small["impact"])):
        row(f"{name} {few:,}", f"{each.seconds:.1f} s", "", "", "")
    for name, each in (("the move", move), ("the impact", impact)):
        cells = f"Checks beside {name}, p99", f"{each.p99_ms:.1f} ms", f"idle: {idle.p99_ms:.1f} ms"
        at_most(*cells, each.p99_ms / idle.p99_ms, 2)

"""How long a large catalog file takes to apply, with the command's start-up included."""

import statistics
import tempfile
import time
from pathlib import Path

import yaml

from bench.harness import GRANTBOOK, Options, new_database, output, row, verdict

FEATURES, METERED, PLANS, ADD_ONS = 160, 20, 5, 20


def _catalog(calls: int) -> str:
    flags = [f"feature_{n}" for n in range(FEATURES - METERED)]
    quotas = [f"quota_{n}" for n in range(METERED)]
    features = {key: {"type": "BOOLEAN", "description": f"What {key} is for."} for key in flags}
    features |= {key: {"type": "METERED", "family": "QUOTA"} for key in quotas}
    plans = {
        f"Tier {tier}": {
            "term": "1 month",
            "features": {key: n % PLANS <= tier for n, key in enumerate(flags)},
            "limits": dict.fromkeys(quotas, calls * 10**tier),
        }
        for tier in range(PLANS)
    }
    definitions = {"Product": {"plans": plans}}
    for n in range(ADD_ONS):
        plan = {"addOn": "Product", "features": {flags[n]: True}, "limits": {quotas[n]: calls}}
        definitions[f"Extra {n}"] = {"plans": {f"Extra {n}": plan}}
    return yaml.safe_dump({"features": features, "definitions": definitions}, sort_keys=False)


def _seconds(url: str, file: Path, expected: str) -> float:
    began = time.perf_counter()
    printed = output(*GRANTBOOK, "catalog", "apply", file, "--database-url", url)
    took = time.perf_counter() - began
    if expected not in printed:
        raise SystemExit(f"Unexpected output: {printed[-300:]}")
    return took


def run(options: Options) -> None:
    everything = FEATURES + 1 + PLANS + 2 * ADD_ONS
    steps = {
        "into an empty catalog": (100, f"Changes made: {everything}."),
        "again, unchanged": (100, "already matches"),
        "with every plan changed": (200, f"Changes made: {PLANS + ADD_ONS}."),
    }
    times: dict[str, list[float]] = {label: [] for label in steps}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "catalog.yaml"
        for _ in range(options.rounds):
            url = new_database(options.cluster_url)
            for label, (calls, expected) in steps.items():
                file.write_text(_catalog(calls))
                times[label].append(_seconds(url, file, expected))
    for label, each in times.items():
        took = statistics.median(each)
        workload = f"Applying {FEATURES} features, {PLANS} plans and {ADD_ONS} add-ons, {label}"
        row(workload, f"{took:.1f} s", "", "", f"5 s {verdict(took < 5)}")

"""Databases, servers and load for the benchmarks."""

import atexit
import json
import os
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import httpx
import psutil

from app.api.schema import schema
from app.db.binaries import NEW_FOLDER_MAJOR, bin_dir

HERE = Path(__file__).parent
BIN = bin_dir(NEW_FOLDER_MAJOR)
GRANTBOOK = (sys.executable, "-m", "app")
CONNECTIONS = 16
MANY_CONNECTIONS = 64
# 0.1.0, 0.2.0 and 0.3.0, which some targets are set against.
FIRST_RELEASE = "809288c666c9b77b4ffe69d91685e270b180041e"
SECOND_RELEASE = "4dcac6464711a4ce365b7b4689de27f7ac46ef0c"
THIRD_RELEASE = "813305d3cf073b3478975a7e6698a4bab34df2c3"
_HTTP = httpx.Client(timeout=60, trust_env=False)


@dataclass
class Options:
    cluster_url: str
    organizations: int
    seconds: int
    rounds: int


def output(*command: Any, **options: Any) -> str:
    arguments = list(map(str, command))
    return subprocess.run(
        arguments, check=True, stdout=subprocess.PIPE, text=True, **options
    ).stdout


def psql(url: str, *arguments: Any) -> str:
    return output(BIN / "psql", "-qAt", "-v", "ON_ERROR_STOP=1", url, *arguments).strip()


def guid(kind: int, number: int) -> str:
    """The id that seed.sql gives."""
    return f"0000000{kind}-0000-4000-8000-{number:012}"


@cache
def release_folder(release: str) -> str:
    folder = tempfile.mkdtemp(prefix="grantbook-release-")
    atexit.register(shutil.rmtree, folder)
    archive = subprocess.check_output(["git", "archive", release], cwd=HERE.parent)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def folder_of(release: str | None) -> str | Path:
    """`python -m app` runs the code in its working directory."""
    return release_folder(release) if release else HERE.parent


def migrate(url: str, release: str | None = None) -> None:
    output(*GRANTBOOK, "migrate", "--database-url", url, cwd=folder_of(release))


def new_database(cluster_url: str, *, release: str | None = None) -> str:
    name = f"bench_{uuid.uuid4().hex}"
    psql(cluster_url, "-c", f"CREATE DATABASE {name}")
    url = urlsplit(cluster_url)._replace(path=f"/{name}").geturl()
    migrate(url, release)
    return url


def seeded(cluster_url: str, organizations: int, *, release: str | None = None) -> str:
    """seed.sql fits the first release's tables, which are then migrated."""
    print(f"Loading {organizations:,} organizations", file=sys.stderr)
    url = new_database(cluster_url, release=FIRST_RELEASE)
    psql(url, "-v", f"organizations={organizations}", "-f", HERE / "seed.sql")
    migrate(url, release)
    settle(url)
    return url


def settle(url: str) -> None:
    psql(url, "-c", "VACUUM ANALYZE", "-c", "CHECKPOINT")


def peak_megabytes(pid: int) -> float:
    """0 once it has exited."""
    kibibytes = Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split() or [0]
    return int(kibibytes[0]) * 1024 / 1e6


@dataclass
class Server:
    url: str
    key: str
    pid: int

    def post(self, body: dict[str, Any]) -> httpx.Response:
        headers = {"authorization": f"Bearer {self.key}", "accept-encoding": "identity"}
        return _HTTP.post(self.url, json=body, headers=headers)

    def ask(self, body: dict[str, Any]) -> dict[str, Any]:
        reply = self.post(body).json()
        if "errors" in reply:
            raise SystemExit(f"{self.url} answered with errors: {reply['errors'][:1]}")
        return reply["data"]

    def write(self, mutation: str, selection: str = "", **given: Any) -> Any:
        kind = schema._schema.mutation_type.fields[mutation].args["input"].type
        document = f"""mutation ($input: {kind})
            {{ it: {mutation}(input: $input) {{ {selection} userErrors {{ message }} }} }}"""
        payload = self.ask({"query": document, "variables": {"input": given}})["it"]
        if payload["userErrors"]:
            raise SystemExit(f"{mutation} was refused: {payload['userErrors']}")
        return payload

    def define(self, name: str, **plan: Any) -> tuple[str, str]:
        """A definition with one plan, both of that name. Returns their ids."""
        made = self.write("createEntitlementDefinition", "entitlementDefinition { id }", name=name)
        owner = made["entitlementDefinition"]["id"]
        made = self.write(
            "createPlan", "plan { id }", entitlementDefinitionId=owner, name=name, **plan
        )
        return owner, made["plan"]["id"]

    def megabytes(self) -> float:
        return psutil.Process(self.pid).memory_info().rss / 1e6

    def peak_megabytes(self) -> float:
        return peak_megabytes(self.pid)


@contextmanager
def _serving(
    command: Sequence[Any], port_variable: str, key: str, cwd: str | Path = HERE, **env: str
) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    # Request logs are written, as in production, but to a file.
    with tempfile.TemporaryFile() as log:
        env |= {port_variable: str(port)}
        process = subprocess.Popen(command, cwd=cwd, env=os.environ | env, stdout=log, stderr=log)
        try:
            server = Server(f"http://127.0.0.1:{port}/graphql", key, process.pid)
            while process.poll() is None:
                with suppress(httpx.TransportError):
                    server.ask({"query": "{ __typename }"})
                    break
                time.sleep(0.2)
            else:
                log.seek(0)
                raise SystemExit(log.read().decode())
            yield server
        finally:
            process.terminate()
            process.wait()


def grantbook(url: str, *, release: str | None = None, **env: str) -> Any:
    """Authenticates with a stored key, as a real caller would."""
    make = ("keys", "create", "--name", "bench", "--role", "ADMIN", "--database-url", url)
    key = output(*GRANTBOOK, *make, cwd=folder_of(release), stderr=subprocess.DEVNULL).strip()
    return _serving(
        [*GRANTBOOK, "serve", "--database-url", url],
        "GRANTBOOK_PORT",
        key,
        folder_of(release),
        **env,
    )


@cache
def peer_folder() -> Path:
    output("npm", "install", "--silent", cwd=HERE / "peer")
    return HERE / "peer"


def postgraphile(url: str) -> Any:
    peer = peer_folder()
    command = [peer / "node_modules/node/bin/node", peer / "server.js"]
    modes = {"NODE_ENV": "production", "GRAPHILE_ENV": "production"}
    key = uuid.uuid4().hex
    return _serving(command, "PORT", key, KEY=key, DATABASE_URL=url, **modes)


def by_hand(url: str) -> Any:
    command = [sys.executable, "-m", "bench.by_hand"]
    return _serving(command, "PORT", "none", HERE.parent, DATABASE_URL=url)


@dataclass
class Figure:
    rate: float
    p99_ms: float | None = None
    spread: float = 0
    # Of the server's own process, for each request.
    cpu_ms: float = 0

    def __str__(self) -> str:
        p99 = f", p99 {self.p99_ms:,.0f} ms" if self.p99_ms else ""
        return f"{self.rate:,.{0 if self.rate >= 100 else 1}f}/s ±{self.spread:.0%}{p99}"


Load = Callable[[int], Figure]


def wrk(server: Server, bodies: Sequence[dict[str, Any]], connections: int = CONNECTIONS) -> Load:
    def run(seconds: int) -> Figure:
        process = psutil.Process(server.pid)
        cpu_before = sum(process.cpu_times()[:2])
        with tempfile.NamedTemporaryFile("w") as file:
            file.write("".join(json.dumps(body) + "\n" for body in bodies))
            file.flush()
            flags = (
                "-t1",
                f"-c{connections}",
                f"-d{seconds}",
                "--timeout=30",
                "-s",
                HERE / "load.lua",
            )
            text = output("wrk", *flags, server.url, "--", file.name, server.key, uuid.uuid4().hex)
        result = json.loads(text.splitlines()[-1])
        if result.pop("failures"):
            raise SystemExit(f"Some replies were errors:\n{text}")
        # Lets the requests still in flight finish before anything else is measured.
        while process.cpu_percent(0.1) > 20:
            pass
        cpu_seconds = sum(process.cpu_times()[:2]) - cpu_before
        return Figure(**result, cpu_ms=cpu_seconds * 1000 / (result["rate"] * seconds))

    return run


def alternate(options: Options, **loads: Load) -> dict[str, Figure]:
    """Warms each up, then takes turns, so that drift falls on all alike. Gives medians."""
    for load in loads.values():
        load(options.seconds)
    rounds = [
        {name: load(options.seconds) for name, load in loads.items()} for _ in range(options.rounds)
    ]
    medians = {}
    for name in loads:
        rates = [each[name].rate for each in rounds]
        rate = statistics.median(rates)
        p99 = statistics.median(each[name].p99_ms or 0 for each in rounds)
        cpu_ms = statistics.median(each[name].cpu_ms for each in rounds)
        medians[name] = Figure(rate, p99, (max(rates) - min(rates)) / 2 / rate, cpu_ms)
    return medians


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def compare(label: str, ours: Figure, other: Figure, other_name: str, target: float) -> None:
    ratio = ours.rate / other.rate
    row(
        label,
        ours,
        f"{other_name}: {other}",
        f"{ratio:.2f}",
        f"{target} {verdict(ratio >= target)}",
    )


def at_most(label: str, ours: str, other: str, ratio: float, target: float) -> None:
    row(label, ours, other, f"{ratio:.2f}", f"at most {target} {verdict(ratio <= target)}")


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"

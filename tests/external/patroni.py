"""The cluster of examples/failover, on three loopback addresses or on a network of its own."""

import asyncio
import os
import random
import secrets
import shutil
import subprocess
import sys
import tempfile
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import httpx
import psutil

from tests.external.partitions import NODES
from tests.external.programs import copy_of, run
from tests.support import ROOT, eventually
from tests.support.servers import free_port, http_client


class Cluster:
    def __init__(self, example, folder, network):
        self.example = example
        self.folder, self.password, self.processes = folder, secrets.token_hex(8), {}
        loopback = f"127.{random.randint(1, 250)}.{random.randint(1, 250)}"
        self.nodes = NODES if network else [f"{loopback}.{n}" for n in (1, 2, 3)]
        self.network, self.port = network, free_port()
        self.url, self.http = self.url_of(*self.nodes), http_client("")

    def url_of(self, *nodes):
        hosts = ",".join(f"{node}:{self.port}" for node in nodes)
        return f"postgresql://grantbook:{self.password}@{hosts}/grantbook?connect_timeout=2"

    def start(self, node):
        passwords = dict.fromkeys(("ADMIN_PASSWORD", "GRANTBOOK_PASSWORD"), self.password)
        env = {"PATH": os.defpath, "NODES": " ".join(self.nodes), "PORT": str(self.port)}
        place = self.network.on(node) if self.network else []
        user = ["setpriv", "--reuid=postgres", "--regid=postgres", "--init-groups"] * (
            os.geteuid() == 0
        )
        with (self.folder / f"{node}.log").open("ab") as log:
            command = [*place, *user, self.example / "node.sh", node, self.folder / node]
            self.processes[node] = subprocess.Popen(
                command, env=env | passwords, cwd=self.folder, stdout=log, stderr=log
            )

    def kill(self, node):
        """As when its machine dies: nothing on it gets to say goodbye."""
        script = self.processes.pop(node)
        for _ in range(2):
            # Patroni detaches PostgreSQL, which is found by its folder.
            for process in psutil.process_iter(["cwd", "cmdline"]):
                where = process.info["cwd"] or ""
                if where.startswith(str(self.folder / node)):
                    with suppress(psutil.Error):
                        process.kill()
            with suppress(psutil.Error):
                for process in [parent := psutil.Process(script.pid), *parent.children(True)]:
                    with suppress(psutil.Error):
                        process.kill()
        script.wait()

    async def settled(self):
        """Waits for all three to run, and returns the primary and its synchronous standby."""

        async def roles():
            with suppress(httpx.HTTPError, ValueError, KeyError):
                members = (await self.http.get(f"http://{self.nodes[0]}:8008/cluster")).json()
                found = {each["role"]: each["name"] for each in members["members"]}
                for role, path in {
                    "leader": "primary",
                    "sync_standby": "sync",
                    "replica": "async",
                }.items():
                    (await self.http.get(f"http://{found[role]}:8008/{path}")).raise_for_status()
                timelines = {each["timeline"] for each in members["members"]}
                return len(timelines) == 1 and (found["leader"], found["sync_standby"])
            await asyncio.sleep(0.5)
            return None

        return await eventually(roles, 180)

    async def switch_over(self, primary, standby):
        wanted = {"leader": primary, "candidate": standby}
        url, auth = f"http://{primary}:8008/switchover", ("admin", self.password)
        (await self.http.post(url, json=wanted, auth=auth)).raise_for_status()


@asynccontextmanager
async def installed_example():
    """As the guide says, in a folder and with a Python that the user `postgres` can read."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o755)
        example = copy_of(ROOT / "examples" / "failover", Path(name))
        await run("/usr/bin/python3", "-m", "venv", "--without-pip", example / ".venv")
        pip = [sys.executable, "-m", "pip", "--python", example / ".venv/bin/python"]
        await run(*pip, "install", "-r", example / "requirements.txt")
        yield example


@asynccontextmanager
async def patroni(example, network=None):
    with tempfile.TemporaryDirectory() as name:
        if os.geteuid() == 0:
            shutil.chown(name, "postgres")
        cluster = Cluster(example, Path(name), network)
        try:
            for node in cluster.nodes:
                cluster.start(node)
            await cluster.settled()
            yield cluster
        except BaseException:
            for log in cluster.folder.glob("*.log"):
                print(log.name, log.read_text()[-4_000:])
            raise
        finally:
            for node in list(cluster.processes):
                cluster.kill(node)
            await cluster.http.aclose()

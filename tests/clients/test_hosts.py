"""The guide's own lines in the hosts that vendors use, with default options and a host name."""

import asyncio
import os
import signal
import subprocess
import sys
from contextlib import suppress

import httpx
import pytest

from tests.project.test_docs import blocks
from tests.support import eventually
from tests.support.client import limit
from tests.support.servers import free_port, http_client

pytestmark = pytest.mark.external

CALLS = 30
GUIDE = {
    name: next(each for each in blocks("your-app.md", "python") if f"from {name}" in each)
    for name in ("flask", "django", "celery")
}
FILES = {
    "billing.py": """
import os
from grantbook import Client
grantbook = Client("http://127.0.0.1:8000", os.environ["GRANTBOOK_KEY"])
""",
    "on_flask.py": GUIDE["flask"],
    "on_django.py": GUIDE["django"]
    + """
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import path
settings.configure(ROOT_URLCONF=__name__, ALLOWED_HOSTS=["*"])
urlpatterns, app = [path("<organization>/search", search)], get_wsgi_application()
""",
    "on_fastapi.py": """
import asyncio, sys, time, uvicorn
from fastapi import FastAPI
from billing import grantbook
app = FastAPI()

@app.post("/{organization}/search")
def in_a_thread(organization: str, seconds: float = 0):
    time.sleep(seconds)
    grantbook.track(f"external:{organization}", "api_calls")

if __name__ == "__main__":
    uvicorn.run(app, port=int(sys.argv[1]))
""",
    "on_celery.py": GUIDE["celery"]
    + """
import os, sys
from celery import Celery, signals
folders = dict.fromkeys(["data_folder_in", "data_folder_out", "control_folder"], "queue")
app = Celery(broker="filesystem://", broker_transport_options=folders | {"polling_interval": 0.02})
signals.task_postrun.connect(lambda **_: os.write(log, b"."), weak=False)
log = os.open("done", os.O_WRONLY | os.O_APPEND | os.O_CREAT)

if __name__ == "__main__":
    os.mkdir("queue")
    for _ in range(int(sys.argv[1])):
        app.send_task("on_celery.summarize", ["external:acme", 1])
""",
    "jobs.py": """
import multiprocessing, os, sys
from concurrent.futures import ThreadPoolExecutor

def job(_):
    from billing import grantbook
    grantbook.track("external:acme", "api_calls")

if __name__ == "__main__":
    import grantbook
    how, jobs = sys.argv[1], range(int(sys.argv[2]))
    if how != "fork":
        import billing
    if how == "pool":
        pool = multiprocessing.Pool(3, maxtasksperchild=4)
        pool.map(job, jobs, 1)
    elif how == "threads":
        list(ThreadPoolExecutor(3).map(job, jobs))
    else:
        for each in jobs:
            if not os.fork():
                job(each)
                os._exit(0)
            os.wait()
    open("done", "w").write("." * len(jobs))
    sys.stdin.read()
    if how == "pool":
        pool.terminate()
""",
    "server.mjs": """
import { createServer } from "node:http";
import { Client } from "grantbook-client";
const grantbook = new Client("http://127.0.0.1:8000", process.env.GRANTBOOK_KEY);
const server = createServer((request, reply) => {
  const [, organization, , seconds] = request.url.split(/[/=]/);
  setTimeout(() => {
    if (request.method === "POST") grantbook.track(`external:${organization}`, "api_calls");
    reply.setHeader("connection", "close").end();
  }, (seconds ?? 0) * 1e3);
}).listen(process.argv[2], "127.0.0.1");
process.once("SIGINT", () => server.close());
if (process.argv[3]) process.once("SIGTERM", () => server.close(() => process.exit(7)));
""",
}
GUNICORN = "python -m gunicorn --preload -w 2 -b 127.0.0.1:{port} --no-control-socket"
CELERY = "python -m celery -A on_celery"
# Each with its exit code after SIGTERM, which the client must leave as it is.
HOSTS = {
    "uvicorn": ("python -m uvicorn on_fastapi:app --port {port}", -15),
    "uvicorn.run": ("python on_fastapi.py {port}", -15),
    "gunicorn, Flask": (f"{GUNICORN} on_flask:app", 0),
    "gunicorn, Django": (f"{GUNICORN} --threads 4 on_django:app", 0),
    "gunicorn, uvicorn": (f"{GUNICORN} -k uvicorn.workers.UvicornWorker on_fastapi:app", 0),
    "celery": (
        f"{CELERY} worker -c 2 --max-tasks-per-child 10 --prefetch-multiplier 0",
        0,
    ),
    "multiprocessing": ("python jobs.py pool {calls}", -15),
    "threads": ("python jobs.py threads {calls}", -15),
    "fork": ("python jobs.py fork {calls}", -15),
    "node": ("node server.mjs {port}", -15),
    "node, draining": ("node server.mjs {port} drains", 7),
}
DRAINING = ("uvicorn", "uvicorn.run", "gunicorn, uvicorn", "node, draining")


@pytest.mark.parametrize("end", ["exit", "SIGTERM", "SIGKILL"])
@pytest.mark.parametrize("host", HOSTS)
async def test_every_call_is_charged_once(api, org, built, tmp_path, host, end):
    await api.grant_on_plan(org, limits=[limit(1_000, key="api_calls")])
    url, port, expected = api.url.replace("127.0.0.1", "localhost"), free_port(), CALLS
    for name, source in FILES.items():
        (tmp_path / name).write_text(source.replace("http://127.0.0.1:8000", url))
    (tmp_path / "node_modules").mkdir()
    (tmp_path / "node_modules" / "grantbook-client").symlink_to(built)
    place = {"cwd": tmp_path, "env": os.environ | {"GRANTBOOK_KEY": api.token}}

    async def start(line):
        program, *words = line.format(port=port, calls=CALLS).split()
        program = sys.executable if program == "python" else program
        return await asyncio.create_subprocess_exec(
            program, *words, **place, stdin=subprocess.PIPE, start_new_session=True
        )

    async def used():
        return int((await api.balance(org, "api_calls"))["used"])

    async def is_ready():
        assert process.returncode is None
        if "{port}" not in HOSTS[host][0]:
            return (done := tmp_path / "done").exists() and len(done.read_text()) == CALLS
        with suppress(httpx.TransportError):
            return await http.get("/")

    if host == "celery":
        await (await start("python on_celery.py {calls}")).wait()
    process = await start(HOSTS[host][0])
    try:
        async with http_client(f"http://127.0.0.1:{port}") as http:
            await eventually(is_ready, 90)
            for _ in range(CALLS if "{port}" in HOSTS[host][0] else 0):
                assert (await http.post("/acme/search")).status_code == 200
            if host in DRAINING and end == "SIGTERM":
                # This one tracks after the signal has come.
                late = asyncio.create_task(http.post("/acme/search?seconds=0.6"))
                await asyncio.sleep(0.2)
                process.terminate()
                expected += (await late).is_success
            elif end == "SIGKILL":
                os.killpg(process.pid, signal.SIGKILL)
            elif end == "SIGTERM":
                process.terminate()
            elif "jobs.py" in HOSTS[host][0]:
                process.stdin.close()
            else:
                process.send_signal(signal.SIGINT)
        code = await asyncio.wait_for(process.wait(), 40)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    if end == "SIGKILL":
        (tmp_path / "next.mjs").write_text(
            FILES["server.mjs"].replace("http://127.0.0.1:8000", url).split("const server")[0]
        )
        await (await start("node next.mjs" if "node" in host else "python billing.py")).wait()
    elif end == "SIGTERM":
        assert (code, expected) == (HOSTS[host][1], CALLS + (host in DRAINING))
    assert await used() == expected

import asyncio
import os
import subprocess
import tempfile
import uuid
from contextlib import AsyncExitStack, ExitStack
from pathlib import Path

import asyncpg
import pytest
from hypothesis import HealthCheck, settings
from opentelemetry import trace
from opentelemetry.propagators.composite import CompositePropagator
from opentelemetry.sdk.trace import TracerProvider
from opentelemetry.sdk.trace.export import SimpleSpanProcessor
from opentelemetry.sdk.trace.export.in_memory_span_exporter import InMemorySpanExporter

import app.cli  # noqa: F401  (tunes the garbage collector, as in a real server)
from app import tracing
from app.db.connection import Connection
from app.db.embedded import embedded
from app.execution import documents
from tests.external.programs import copy_of
from tests.support import LONG, ROOT
from tests.support.client import Api
from tests.support.databases import Cluster, memory_folder
from tests.support.servers import Clock, Process, in_process

settings.register_profile(
    "grantbook",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=3000 if LONG else 150,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("grantbook")

# The developer's own settings must not reach the servers under test.
for name in list(os.environ):
    kept = name.startswith("GRANTBOOK_TEST_") or name == "GRANTBOOK_EXECUTOR"
    if name == "DATABASE_URL" or (name.startswith(("GRANTBOOK_", "OTEL_")) and not kept):
        del os.environ[name]


@pytest.fixture(autouse=True)
def default_folder(tmp_path_factory, monkeypatch):
    """Keeps commands and clients that name no folder out of the developer's own."""
    home = tmp_path_factory.getbasetemp() / f"home-{uuid.uuid4().hex}"
    monkeypatch.setenv("XDG_DATA_HOME", str(home))
    monkeypatch.setenv("XDG_STATE_HOME", str(home / "state"))
    return home / "grantbook"


@pytest.fixture(scope="session", autouse=True)
def validated_once():
    """Hundreds of servers in this process are sent the same documents, and one check will do."""
    validate, valid = documents.validate, set()

    def remembering(schema, tree, rules, **options):
        case = schema, tree.loc.source.body, *rules
        if not (errors := [] if case in valid else validate(schema, tree, rules, **options)):
            valid.add(case)
        return errors

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(documents, "validate", remembering)
        yield


@pytest.fixture(scope="session")
async def cluster():
    """Embedded PostgreSQL, or the server that GRANTBOOK_TEST_DATABASE_URL names."""
    with ExitStack() as stack:
        url = os.environ.get("GRANTBOOK_TEST_DATABASE_URL")
        if not url:
            folder = stack.enter_context(tempfile.TemporaryDirectory(dir=memory_folder()))
            url = stack.enter_context(embedded(Path(folder)))
            # Tests kill processes, never the machine, so they need not wait for its disk.
            admin = await asyncpg.connect(url)
            await admin.execute("ALTER SYSTEM SET fsync = off")
            await admin.execute("SELECT pg_reload_conf()")
            await admin.close()
        async with Cluster(url) as opened:
            yield opened


@pytest.fixture
async def database_url(cluster):
    async with cluster.database() as url:
        yield url


@pytest.fixture
async def empty_database_url(cluster):
    async with cluster.database(migrated=False) as url:
        yield url


@pytest.fixture
async def sql(database_url):
    connection = await asyncpg.connect(database_url)
    yield connection
    await connection.close()


@pytest.fixture
def clock():
    return Clock("2027-03-10T12:00:00Z")


@pytest.fixture
async def serve(database_url, clock):
    """Starts a server in this process, on a real port, with the test's clock and no jobs."""
    async with AsyncExitStack() as stack:

        async def start(**options):
            return await stack.enter_async_context(in_process(database_url, clock, **options))

        yield start


@pytest.fixture
async def api(serve):
    return await serve()


@pytest.fixture
async def spawn():
    """Starts `grantbook serve` as a real process, and stops it after the test."""
    processes = []

    async def start(*arguments, **options):
        processes.append(process := Process(*arguments, **options))
        return await process.ready()

    yield start
    for process in processes:
        await process.close()


@pytest.fixture
async def two_servers(spawn, database_url) -> list[Api]:
    started = await asyncio.gather(*(spawn("--database-url", database_url) for _ in range(2)))
    return [process.api for process in started]


@pytest.fixture
def statements(monkeypatch):
    """The names of the statements that servers in this process run, but for checking keys."""
    seen, fetch = [], Connection.fetch

    async def watched(self, query, /, **parameters):
        if not query.startswith("identity."):
            seen.append(query)
        return await fetch(self, query, **parameters)

    monkeypatch.setattr(Connection, "fetch", watched)
    return seen


@pytest.fixture
def links(monkeypatch):
    """Traces servers in this process. Names the spans that a statement is linked to."""
    provider, exporter = TracerProvider(), InMemorySpanExporter()
    provider.add_span_processor(SimpleSpanProcessor(exporter))
    monkeypatch.setattr(tracing, "_api", trace)
    monkeypatch.setattr(tracing, "_provider", provider)
    monkeypatch.setattr(tracing, "_propagator", CompositePropagator([]))
    monkeypatch.setattr(tracing, "_tracer", provider.get_tracer("grantbook"))

    def of_the_last(statement):
        spans = {span.context.span_id: span for span in exporter.get_finished_spans()}
        last = [span for span in spans.values() if span.name == statement][-1]
        return sorted(spans[link.context.span_id].name for link in last.links)

    return of_the_last


@pytest.fixture
async def org(api):
    return await api.organization(externalId="acme")


@pytest.fixture
async def pro(api):
    return await api.definition("Pro")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The TypeScript client. Inside the package, its own name leads to its exports."""
    package = copy_of(ROOT / "clients" / "typescript", tmp_path_factory.mktemp("client"))
    for step in (["install", "--no-audit", "--prefer-offline"], ["run", "build"]):
        subprocess.run(["npm", *step], cwd=package, check=True, capture_output=True)
    return package

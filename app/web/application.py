"""Puts one server process together."""

from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from datetime import datetime, timedelta
from functools import partial
from typing import cast

from graphql import GraphQLSchema
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.middleware.errors import ServerErrorMiddleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.routing import BaseRoute, Mount, Route, WebSocketRoute
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Receive, Scope, Send

from app import tracing
from app.api import subgraph
from app.api.schema import schema
from app.db.pool import Database
from app.db.replicas import WATCH_SECONDS, Replicas
from app.execution.ceilings import Ceilings
from app.execution.engine import Engine
from app.services import clock as clock_job
from app.services import erasure
from app.services.changes.waiting import Watcher
from app.services.core.session import Runtime, system_clock
from app.services.events import retention
from app.services.events.broadcast import Broadcast
from app.services.events.deliveries import Dispatcher
from app.services.identity.authentication import Authenticator
from app.services.identity.provider import IdentityProvider
from app.settings import Settings
from app.web import pages
from app.web.console.site import Console
from app.web.gate import Gate
from app.web.graphql import graphiql
from app.web.graphql.http import COMPRESS_FROM_BYTES, COMPRESSION_LEVEL, GraphQLEndpoint
from app.web.graphql.operations import MARKER_HEADER, Runner
from app.web.graphql.websocket import SocketEndpoint
from app.web.ofrep.routes import Ofrep
from app.web.process import jobs, logs, metrics
from app.web.process.jobs import Job
from app.web.process.observation import Observation
from app.web.process.prefix import UnderPrefix
from app.web.rest import routes as rest


def create_app(
    settings: Settings, clock: Callable[[], datetime] = system_clock, *, run_jobs: bool = True
) -> Starlette:
    """`settings.database_url` must name a migrated database."""
    logs.hide_variables()
    db = _pool(settings)
    runtime = Runtime(
        db, clock, timedelta(days=settings.expiring_soon_days), settings.webhook_allow_private
    )
    timeout = settings.request_timeout_seconds
    runtime.longest_wait_seconds = max(timeout - 5, timeout / 2)
    runtime.count_failure = lambda job: metrics.JOB_FAILURES.labels(job).inc()
    watches = [Job("version", 1, db.check_version)]
    if settings.replica_urls:
        lag, open_pool = settings.replica_max_lag_seconds, partial(_pool, settings)
        runtime.replicas = Replicas(db, settings.replica_urls, lag, open_pool)
        watches += _replica_jobs(runtime.replicas)
    provider = _provider(settings)
    gate = Gate(Authenticator(runtime, settings.admin_key, provider), settings)
    runner = _runner(schema._schema, settings)
    broadcast = Broadcast(runtime)
    dispatcher = Dispatcher(
        runtime,
        settings.webhook_timeout_seconds,
        lambda status: metrics.WEBHOOK_ATTEMPTS.labels(status).inc(),
    )
    background = [
        Job("sandbox", 1, partial(runtime.read_clock, force=True)),
        Job("feed", 0.1, broadcast.poll),
        Job("webhooks", 0.5, dispatcher.poll),
        Job("clock", 1, partial(clock_job.catch_up, runtime)),
        Job("statements", 1, partial(clock_job.STATEMENTS.run, runtime)),
        Job("sums", 5, partial(clock_job.SUMS.run, runtime)),
        Job("cleanup", 3600, partial(clock_job.forget_old_records, runtime)),
        Job("erasures", 10, partial(erasure.resume, runtime)),
    ]
    if days := settings.quantity_event_days:
        background.append(Job("retention", 600, partial(retention.sweep, runtime, days)))
    if provider:
        background.append(Job("jwks", 10, provider.refresh))

    async def close() -> None:
        if provider:
            await provider.close()
        await dispatcher.close()
        if runtime.replicas:
            await runtime.replicas.close()
        await db.close()

    @asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        tracing.start()
        async with jobs.running(watches + background if run_jobs else [], close):
            yield
        tracing.stop()

    # The GraphQL endpoint compresses its own replies.
    gzip = [Middleware(GZipMiddleware, COMPRESS_FROM_BYTES, COMPRESSION_LEVEL)]
    endpoint = GraphQLEndpoint(gate, runner, settings)
    graphql = Route("/graphql", endpoint, methods=["GET", "POST"], name="graphql")
    routes: list[BaseRoute] = [
        graphql,
        WebSocketRoute("/graphql", SocketEndpoint(gate, runner, broadcast, settings).serve),
        Route(rest.PATH, rest.entitlement_detail, middleware=gzip),
        Route("/healthz", pages.health),
        Route("/readyz", pages.readiness),
        Route("/metrics", pages.prometheus),
        Route("/schema.graphql", pages.schema, middleware=gzip),
        Route("/catalog.schema.json", pages.catalog_schema),
        Route("/openapi.json", pages.openapi),
        Route("/.well-known/jwks.json", pages.license_keys),
        *Ofrep(gate, runner, settings.max_body_bytes).routes,
    ]
    if settings.console:
        routes += Console(gate, runner, settings).routes()
    if settings.federation:
        federated = _runner(subgraph.build(introspection=settings.introspection), settings)
        entities = GraphQLEndpoint(gate, federated, settings)
        routes.append(Route("/subgraph", entities, methods=["POST"], name="subgraph"))
    if settings.introspection:
        static = Mount(
            "/static", StaticFiles(directory=graphiql.STATIC), name="static", middleware=gzip
        )
        routes += [Route("/", pages.home), static]
    middleware = [*_middleware(settings), Middleware(_Shortcut, graphql, settings.path_prefix)]
    app = Starlette(routes=routes, middleware=middleware, lifespan=lifespan)
    # Without the outermost layer, which only makes the plain 500 that uvicorn would make anyway.
    app.middleware_stack = cast(ServerErrorMiddleware, app.build_middleware_stack()).app
    app.state.settings, app.state.runtime, app.state.gate = settings, runtime, gate
    app.state.broadcast, app.state.dispatcher = broadcast, dispatcher
    app.state.end_waits = runtime.shared(Watcher).stop
    return app


def _pool(settings: Settings, replica_url: str | None = None) -> Database:
    assert settings.database_url
    return Database(
        replica_url or settings.database_url,
        size=settings.pool_size,
        wait_seconds=settings.pool_wait_seconds,
        statement_timeout_seconds=settings.statement_timeout_seconds,
        pgbouncer=settings.pgbouncer,
        for_writing=replica_url is None,
    )


def _runner(graph: GraphQLSchema, settings: Settings) -> Runner:
    engine = Engine(
        graph,
        Ceilings.of(settings),
        introspection=settings.introspection,
        use_reference=settings.executor == "reference",
    )
    return Runner(engine, settings.request_timeout_seconds)


def _replica_jobs(replicas: Replicas) -> list[Job]:
    """One for each node, so that one that is silent holds up no other."""
    runs = [
        partial(replicas.watch_primary),
        *(partial(replicas.watch, each) for each in replicas.all),
        partial(metrics.note_replicas, replicas),
    ]
    return [Job("replicas", WATCH_SECONDS, run) for run in runs]


class _Shortcut:
    """Takes the one route that nearly every request wants past the router and its wrappers."""

    def __init__(self, app: ASGIApp, route: Route, prefix: str) -> None:
        self._app, self._route, self._path = app, route, prefix + route.path

    def __call__(self, scope: Scope, receive: Receive, send: Send) -> Awaitable[None]:
        if scope.get("method") == "POST" and scope["path"] == self._path:
            scope["route"] = self._route
            return self._route.app(scope, receive, send)
        return self._app(scope, receive, send)


def _provider(settings: Settings) -> IdentityProvider | None:
    if settings.jwks_url and settings.jwt_issuer:
        return IdentityProvider(
            str(settings.jwks_url),
            settings.jwt_issuer,
            settings.jwt_audience,
            settings.jwt_organization_claim,
            settings.jwt_allow_no_audience,
        )
    return None


def _middleware(settings: Settings) -> list[Middleware]:
    cors = Middleware(
        CORSMiddleware,
        allow_origins=settings.cors_origins,
        allow_methods=["GET", "POST"],
        # The token is never a cookie, so no header that a listed origin sends can do harm.
        allow_headers=["*"],
        expose_headers=["retry-after", "x-request-id", "etag", MARKER_HEADER],
    )
    prefix = [Middleware(UnderPrefix, settings.path_prefix)] if settings.path_prefix else []
    return [*prefix, Middleware(Observation), *([cors] if settings.cors_origins else [])]

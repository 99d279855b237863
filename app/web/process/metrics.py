"""Prometheus metrics. Every label takes its values from a fixed set."""

import os

from prometheus_client import (
    REGISTRY,
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    generate_latest,
    multiprocess,
)

from app.db.replicas import ROLES, Replicas

REQUESTS = Counter("grantbook_requests", "HTTP requests answered.", ["route", "status"])
DURATION = Histogram(
    "grantbook_request_duration_seconds",
    "Time to answer an HTTP request.",
    ["route"],
    buckets=(0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5),
)
ERRORS = Counter("grantbook_graphql_errors", "GraphQL replies with each error code.", ["code"])
SOCKETS = Gauge("grantbook_sockets", "Open WebSockets.", multiprocess_mode="livesum")
WEBHOOK_ATTEMPTS = Counter(
    "grantbook_webhook_attempts", "Webhook attempts, by the status they left.", ["status"]
)
JOB_FAILURES = Counter("grantbook_job_failures", "Failed runs of a background job.", ["job"])
REPLICA_ROLE = Gauge(
    "grantbook_replica_role",
    "1 for what a URL leads to. Replica 0 is the primary's URL.",
    ["replica", "role"],
    multiprocess_mode="livemax",
)
REPLICA_LAG = Gauge(
    "grantbook_replica_lag_seconds",
    "How stale a replica may be.",
    ["replica"],
    multiprocess_mode="livemax",
)
REPLICA_READS = Counter("grantbook_replica_reads", "Statements sent to a replica.", ["replica"])


async def note_replicas(replicas: Replicas) -> None:
    REPLICA_ROLE.labels("0", "primary").set(replicas.has_primary)
    for replica in replicas.all:
        REPLICA_LAG.labels(replica.name).set(replicas.lag_seconds(replica))
        REPLICA_READS.labels(replica.name).inc(replica.reads)
        replica.reads = 0
        for role in ROLES:
            REPLICA_ROLE.labels(replica.name, role).set(role == replicas.role(replica))


def exposition() -> bytes:
    registry = REGISTRY
    # `serve` sets this when it starts several workers, which then count in shared files.
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        registry = CollectorRegistry()
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return generate_latest(registry)

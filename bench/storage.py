"""The bytes that an entitlement and a consume take in PostgreSQL."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from bench.harness import (
    MANY_CONNECTIONS,
    Options,
    grantbook,
    guid,
    new_database,
    psql,
    row,
    settle,
    wrk,
)
from bench.workloads import consume

_CUSTOMERS, _EACH = 100, 50
_FACETS = ("Modules", "Region", "Tier")
_SIZES = """SELECT sum(pg_table_size(relid)), sum(pg_indexes_size(relid)),
    pg_current_wal_lsn() - '0/0' FROM pg_stat_user_tables"""


def _numbers(url: str, query: str) -> list[int]:
    return [int(each) for each in psql(url, "-c", query).split("|")]


def _published(url: str) -> None:
    while _numbers(url, "SELECT count(*) FROM events WHERE position IS NULL") != [0]:
        time.sleep(0.1)


@contextmanager
def _measured(url: str, label: str, table: str) -> Iterator[None]:
    """What the block adds for each row that `table` has after it, once its events are published."""
    settle(url)
    before = _numbers(url, _SIZES)
    yield
    _published(url)
    [count] = _numbers(url, f"SELECT count(*) FROM {table}")
    after = _numbers(url, _SIZES)
    rows, indexes, log = ((new - old) / count for new, old in zip(after, before, strict=True))
    sizes = f"{rows:,.0f} in rows, {indexes:,.0f} in indexes", f"{log:,.0f} of write-ahead log"
    row(f"Bytes for {label}, over {count:,}", *sizes, "", "")


def run(options: Options) -> None:
    url, owners = new_database(options.cluster_url), range(_CUSTOMERS)
    with grantbook(url) as server:
        definition, _ = server.define(
            "Metered", limits=[{"key": "credits", "family": "BALANCE", "quantity": 10**12}]
        )
        for name in _FACETS:
            server.write("createFacetDefinition", entitlementDefinitionId=definition, name=name)
        many = {"entitlementDefinitionId": definition, "allowMultipleInstances": True}
        server.write("updateEntitlementDefinition", **many)
        for n in owners:
            server.write("createOrganization", id=guid(1, n), name=f"Customer {n}")
        grant = {
            "entitlementDefinitionId": definition,
            "planName": "Metered",
            "facets": [{"facetDefinitionName": name, "values": ["value-1"]} for name in _FACETS],
        }
        with _measured(url, "an entitlement", "entitlements"):
            for n in owners:
                server.write("grantEntitlements", organizationId=guid(1, n), grants=[grant] * _EACH)
        with _measured(url, "a consume", "ledger"):
            wrk(server, list(map(consume, owners)), MANY_CONNECTIONS)(options.seconds * 15)
    psql(url, "-c", "UPDATE events SET position = NULL WHERE type = 'quantity.consumed'")
    with _measured(url, "publishing a consume's event", "ledger"), grantbook(url):
        _published(url)

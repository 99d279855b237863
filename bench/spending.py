"""What caps and rates cost a consume, and what they cost a consume that has none."""

import time
from typing import Any

from bench.harness import (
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
    settle,
    wrk,
)
from bench.workloads import consume

_PLENTY = 10**12
_PLAIN, _CAPPED, _FEW, _MANY = range(1, 201), range(201, 401), 401, 402
_CREDITS = {"key": "credits", "family": "BALANCE", "quantity": _PLENTY}
_TOKENS = {
    "key": "tokens",
    "family": "QUOTA",
    "quantity": 0,
    "rate": {"limitKey": "wallet", "quantity": 2},
    "caps": [
        {"quantity": _PLENTY, "every": {"count": 1, "unit": "DAY"}},
        {"quantity": _PLENTY, "every": {"count": 5, "unit": "HOUR"}, "isRolling": True},
    ],
}
# Copies an organization's rows of one key. Without its tallies, the next consume counts them all.
_GROW = """INSERT INTO ledger (id, organization_id, entitlement_id, limit_key, window_number,
                               operation, quantity, paid, source_type, occurred_at)
    SELECT gen_random_uuid(), organization_id, entitlement_id, limit_key, window_number,
           operation, quantity, paid, source_type, occurred_at
    FROM ledger, generate_series(2, {rows})
    WHERE organization_id = '{owner}' AND limit_key = 'tokens';
    DELETE FROM tallies WHERE organization_id = '{owner}'"""


def _customers(server: Server, plan: str, numbers: Any, *limits: dict[str, Any]) -> None:
    server.define(plan, limits=limits)
    names = {"entitlementDefinitionName": plan, "planName": plan}
    for number in numbers:
        server.write("createOrganization", id=guid(1, number), name=f"Customer {number}")
        server.write("grantEntitlement", organizationId=guid(1, number), **names)


def _capped(number: int) -> dict[str, Any]:
    request = consume(number)
    request["variables"]["input"]["limitKey"] = "tokens"
    return request


def run(options: Options) -> None:
    url = new_database(options.cluster_url)
    old_url = new_database(options.cluster_url, release=SECOND_RELEASE)
    with grantbook(url) as server, grantbook(old_url, release=SECOND_RELEASE) as old:
        for each in (server, old):
            _customers(each, "Plain", _PLAIN, _CREDITS)
        wallet = _CREDITS | {"key": "wallet"}
        _customers(server, "Capped", [*_CAPPED, _FEW, _MANY], wallet, _TOKENS)
        for number, rows in {_FEW: 1_000, _MANY: 1_000_000}.items():
            given = _capped(number)["variables"]["input"] | {"idempotencyKey": None}
            server.write("consumeQuantity", **given)
            psql(url, "-c", _GROW.format(owner=guid(1, number), rows=rows))
            started = time.perf_counter()
            server.write("consumeQuantity", **given)
            took = f"{time.perf_counter() - started:.2f} s"
            row(f"A new cap's first consume, {rows:,} rows in its window", took, "", "", "")
        settle(url)
        plain = [consume(n) for n in _PLAIN]
        figures = alternate(
            options,
            old=wrk(old, plain),
            plain=wrk(server, plain),
            capped=wrk(server, [_capped(n) for n in _CAPPED]),
            few=wrk(server, [_capped(_FEW)], 1),
            many=wrk(server, [_capped(_MANY)], 1),
        )
    for label, ours, other, other_name, target in (
        ("Consume, no cap or rate", "plain", "old", "0.2.0", 0.95),
        ("Consume, two caps and a rate", "capped", "plain", "no cap or rate", 0.6),
        ("The same, 1,000,000 rows in the window", "many", "few", "1,000 rows", 0.8),
    ):
        compare(label, figures[ours], figures[other], other_name, target)

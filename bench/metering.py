"""Whether a consume or a balance costs more with more members, or after more idle windows."""

from datetime import UTC, datetime, timedelta
from typing import Any

from bench import workloads
from bench.harness import (
    Options,
    Server,
    alternate,
    compare,
    grantbook,
    guid,
    new_database,
    settle,
    wrk,
)
from bench.workloads import body, consume

_CAPPED = {"key": "credits", "family": "BALANCE", "quantity": 10**12, "perBeneficiary": 10**9}
_ROLLING = {"key": "calls", "family": "QUOTA", "quantity": 10**9, "rollover": {"windows": 3}}


def _member(number: int) -> dict[str, str]:
    return {"entityType": "user", "entityId": f"u-{number}"}


def _customer(server: Server, number: int, plan: str, **grant: Any) -> None:
    server.write("createOrganization", id=guid(1, number), name=f"Customer {number}")
    names = {"entitlementDefinitionName": plan, "planName": plan}
    server.write("grantEntitlement", organizationId=guid(1, number), **names, **grant)


def _by_member(number: int, member: int) -> dict[str, Any]:
    request = consume(number)
    request["variables"]["input"]["beneficiary"] = _member(member)
    return request


def _balance(number: int, key: str = "credits") -> dict[str, Any]:
    return body(workloads.BALANCE.replace("credits", key), id=guid(1, number))


def run(options: Options) -> None:
    url, members = new_database(options.cluster_url), {1: 10, 2: 10_000}
    with grantbook(url) as server:
        server.define("Capped", limits=[_CAPPED])
        server.define("Rolling", limits=[_ROLLING | {"resetEvery": {"count": 1, "unit": "MINUTE"}}])
        for number, count in members.items():
            _customer(server, number, "Capped")
            records = [
                _by_member(number, n)["variables"]["input"] | {"idempotencyKey": str(n)}
                for n in range(count)
            ]
            for start in range(0, count, 1_000):
                server.write("recordUsage", records=records[start : start + 1_000])
        for number, idle in {3: 10, 4: 1_000_000}.items():
            start = datetime.now(UTC) - timedelta(minutes=idle)
            _customer(server, number, "Rolling", startsAt=start.isoformat())
        settle(url)
        few, many = ([_by_member(k, n) for n in range(count)] for k, count in members.items())
        for label, small, large, against in (
            ("Balance, 10,000 members", [_balance(1)], [_balance(2)], "10 members"),
            ("Consume, 10,000 members", few, many, "10 members"),
            (
                "Balance, 1,000,000 idle windows",
                [_balance(3, "calls")],
                [_balance(4, "calls")],
                "10 windows",
            ),
        ):
            figures = alternate(options, small=wrk(server, small, 1), large=wrk(server, large, 1))
            compare(label, figures["large"], figures["small"], against, 0.8)

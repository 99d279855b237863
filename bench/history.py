"""Whether an answer costs more for a customer with a long history than for a new one."""

from datetime import UTC, datetime, timedelta
from typing import Any

from bench.harness import (
    Options,
    Server,
    alternate,
    at_most,
    grantbook,
    guid,
    new_database,
    settle,
    wrk,
)
from bench.workloads import body, consume

_NEW, _PACKS, _CHANGES, _OTHERS, _DAILY, _NEW_DAILY = range(1, 7)
_BYSTANDERS = range(100, 1_100)
_CHECK = """query ($id: ID!) { checkFeature(input: {organizationId: $id, key: "credits"})
    { allowed balance { available } } }"""
_FEATURES = "query ($id: ID!) { organization(id: $id) { features { key allowed } } }"
_EDIT = """mutation ($id: ID!) { setEntitlementNotes(input: {entitlementId: $id, notes: "x"})
    { userErrors { message } } }"""


def _quota(quantity: int, key: str = "credits") -> list[dict[str, Any]]:
    return [{"key": key, "family": "QUOTA", "quantity": quantity}]


_DAY = {"count": 1, "unit": "DAY"}
_MONTHLY = {
    "term": {"count": 1, "unit": "MONTH"},
    "renewalPolicy": {"key": "automatic", "mode": "AUTOMATIC"},
    "limits": _quota(10**12),
}


def _grant(server: Server, number: int, name: str, *starts: datetime) -> str:
    """One for each start. Returns the last one's id."""
    names = {"entitlementDefinitionName": name, "planName": name}
    grants = [names | {"startsAt": start.isoformat()} for start in starts]
    for first in range(0, len(grants), 1_000):
        made = server.write(
            "grantEntitlements",
            "entitlementInstances { id }",
            organizationId=guid(1, number),
            grants=grants[first : first + 1_000],
        )
    return made["entitlementInstances"][-1]["id"]


def _customers(server: Server) -> dict[int, str]:
    """Returns the id of each one's subscription."""
    now, day = datetime.now(UTC), timedelta(days=1)
    suite, _ = server.define("Suite", **_MONTHLY)
    server.write("createPlan", entitlementDefinitionId=suite, name="Other", **_MONTHLY)
    server.define("Daily", term=_DAY, limits=_quota(10**12))
    for name, terms in {
        "Pack": {"term": _DAY, "limits": _quota(100)},
        "Site": {"limits": _quota(100, "pages")},
    }.items():
        made, _ = server.define(name, **terms)
        server.write(
            "updateEntitlementDefinition", entitlementDefinitionId=made, allowMultipleInstances=True
        )
    held = {}
    for number in (*range(_NEW, _NEW_DAILY + 1), *_BYSTANDERS):
        server.write("createOrganization", id=guid(1, number), name=f"Customer {number}")
        name = "Daily" if number in (_DAILY, _NEW_DAILY) else "Suite"
        held[number] = _grant(
            server, number, name, now - day * (5 * 365 if number == _DAILY else 0)
        )
        server.ask(consume(number))
    for _ in range(5 * 365):
        server.write("renewEntitlement", entitlementId=held[_DAILY], backfill=True)
    _grant(server, _PACKS, "Pack", *(now - day * n for n in range(5_001, 1, -1)))
    _grant(server, _OTHERS, "Site", *[now] * 5_000)
    for n in range(500):
        server.write("changePlan", entitlementId=held[_CHANGES], planName=("Other", "Suite")[n % 2])
    return held


def run(options: Options) -> None:
    url = new_database(options.cluster_url)
    with grantbook(url) as server:
        held = _customers(server)
        settle(url)
        histories = {_PACKS: "5,000 expired packs", _CHANGES: "500 changes of plan"}
        others = {_OTHERS: "5,000 live entitlements of another key"}
        for label, request, new, olds in (
            ("Metered check", lambda n: body(_CHECK, id=guid(1, n)), _NEW, histories | others),
            ("Consume", consume, _NEW, histories),
            ("Organization.features", lambda n: body(_FEATURES, id=guid(1, n)), _NEW, histories),
            ("An edit", lambda n: body(_EDIT, id=held[n]), _NEW_DAILY, {_DAILY: "1,825 periods"}),
        ):
            loads = {str(n): wrk(server, [request(n)], 1) for n in (new, *olds)}
            ms = {int(n): 1000 / each.rate for n, each in alternate(options, **loads).items()}
            for n, history in olds.items():
                cells = f"{label}, {history}", f"{ms[n]:.2f} ms", f"new: {ms[new]:.2f} ms"
                at_most(*cells, ms[n] / ms[new], 1.5 if n in histories else 2)

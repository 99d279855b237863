"""Feature checks on a price list of a real size, and moving its subscribers."""

import random
from typing import Any

from bench import workloads
from bench.harness import (
    SECOND_RELEASE,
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
from bench.workloads import body

_CUSTOMERS = 500
_MONTH = {"count": 1, "unit": "MONTH"}
_CHECK = """query ($id: ID!, $key: String!)
    { checkFeature(input: {organizationId: $id, key: $key}) { allowed validUntil } }"""
_ALL = """query ($id: ID!)
    { organization(id: $id) { features { key allowed value { number } } } }"""


def _values(numbers: range) -> list[dict[str, Any]]:
    """Nine in ten are booleans, as on most price lists."""
    return [
        {"key": f"f{n}", "value": {"enabled": True} if n % 10 else {"number": n}} for n in numbers
    ]


def _price_list(server: Server) -> None:
    for n in range(100):
        server.write("createFeature", key=f"f{n}", type="BOOLEAN" if n % 10 else "NUMBER")
    renewal = {"term": _MONTH, "renewalPolicy": {"key": "monthly", "mode": "AUTOMATIC"}}
    base, _ = server.define("Base", features=_values(range(100)), **renewal)
    for n in range(3):
        terms = {"baseDefinitionId": base}
        server.define(f"Extra {n}", addOn=terms, features=_values(range(n * 5, n * 5 + 5)))
    names = ["Base", "Extra 0", "Extra 1", "Extra 2"]
    for n in range(_CUSTOMERS):
        server.write("createOrganization", id=guid(1, n), name=f"Customer {n}")
        grants = [{"entitlementDefinitionName": name, "planName": name} for name in names]
        server.write("grantEntitlements", organizationId=guid(1, n), grants=grants)


def checks(options: Options) -> None:
    url, rng = new_database(options.cluster_url), random.Random(1)
    ids = [guid(1, rng.randrange(_CUSTOMERS)) for _ in range(20_000)]
    old_url = new_database(options.cluster_url, release=SECOND_RELEASE)
    with grantbook(url) as server, grantbook(old_url, release=SECOND_RELEASE) as old:
        for each, its_url in ((server, url), (old, old_url)):
            _price_list(each)
            settle(its_url)
        if len(server.ask(body(_ALL, id=ids[0]))["organization"]["features"]) != 100:
            raise SystemExit("A customer lacks some features.")
        figures = alternate(
            options,
            access=wrk(server, [body(workloads.CHECK, id=each, name="base") for each in ids]),
            feature=wrk(server, [body(_CHECK, id=i, key=f"f{rng.randrange(100)}") for i in ids]),
            every=wrk(server, [body(_ALL, id=each) for each in ids]),
            old=wrk(old, [body(_ALL, id=each) for each in ids]),
        )
    compare("checkFeature", figures["feature"], figures["access"], "checkAccess", 0.9)
    compare("Organization.features", figures["every"], figures["old"], "0.2.0", 2)

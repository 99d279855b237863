"""A customer's page in the console, with few entitlements and with many."""

import httpx

from bench.harness import (
    Figure,
    Load,
    Options,
    alternate,
    grantbook,
    guid,
    new_database,
    row,
    settle,
)

_SIZES = 25, 1_000


def _page(http: httpx.Client, size: int) -> Load:
    def run(seconds: int) -> Figure:
        pages, spent = 0, 0.0
        while spent < seconds:
            reply = http.get(f"/customers/{guid(1, size)}")
            if f">{size:,}</span>" not in reply.text:
                raise SystemExit(f"Unexpected page: {reply.text[:300]}")
            pages, spent = pages + 1, spent + reply.elapsed.total_seconds()
        return Figure(pages / spent)

    return run


def run(options: Options) -> None:
    url = new_database(options.cluster_url)
    with grantbook(url) as server:
        server.write("createFeature", key="sso", type="BOOLEAN")
        definition, plan = server.define(
            "Pack",
            term={"count": 1, "unit": "YEAR"},
            features=[{"key": "sso", "value": {"enabled": True}}],
            limits=[{"key": "credits", "family": "BALANCE", "quantity": 500}],
        )
        named = {"entitlementDefinitionId": definition}
        server.write("updateEntitlementDefinition", **named, allowMultipleInstances=True)
        for size in _SIZES:
            server.write("createOrganization", id=guid(1, size), name="Customer")
            grants = [named | {"planId": plan}] * size
            server.write("grantEntitlements", organizationId=guid(1, size), grants=grants)
        settle(url)
        address = server.url.replace("/graphql", "/console")
        with httpx.Client(base_url=address, trust_env=False) as http:
            http.post("/sign-in", data={"key": server.key})
            figures = alternate(options, **{str(size): _page(http, size) for size in _SIZES})
    few, many = (1000 / figure.rate for figure in figures.values())
    label = "A customer's page, 1,000 entitlements"
    row(label, f"{many:.0f} ms", f"25 entitlements: {few:.0f} ms", f"{many / few:.2f}", "")

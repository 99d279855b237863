"""The console's pages: a customer's with many entitlements, and the first with many customers."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import httpx

from bench.harness import (
    FIRST_RELEASE,
    HERE,
    Figure,
    Load,
    Options,
    Server,
    alternate,
    at_most,
    grantbook,
    guid,
    migrate,
    new_database,
    psql,
    row,
    seeded,
    settle,
)

_SIZES = 25, 1_000


_CUSTOMERS = 5_000, 50_000


@contextmanager
def _signed_in(server: Server) -> Iterator[httpx.Client]:
    address = server.url.replace("/graphql", "/console")
    with httpx.Client(base_url=address, trust_env=False, timeout=60, follow_redirects=True) as http:
        http.post("/sign-in", data={"key": server.key})
        yield http


def _page(http: httpx.Client, path: str, size: int) -> Load:
    def run(seconds: int) -> Figure:
        pages, spent = 0, 0.0
        while spent < seconds:
            reply = http.get(path)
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
        with _signed_in(server) as http:
            pages = {str(n): _page(http, f"/customers/{guid(1, n)}", n) for n in _SIZES}
            figures = alternate(options, **pages)
    few, many = (1000 / figure.rate for figure in figures.values())
    label = "A customer's page, 1,000 entitlements"
    row(label, f"{many:.0f} ms", f"25 entitlements: {few:.0f} ms", f"{many / few:.2f}", "")


def home(options: Options) -> None:
    with ExitStack() as stack:
        pages = {}
        for size in _CUSTOMERS:
            url = seeded(options.cluster_url, size, release=FIRST_RELEASE)
            psql(url, "-f", HERE / "usage.sql")
            migrate(url)
            server = stack.enter_context(grantbook(url))
            while (
                psql(url, "-c", "SELECT count(*) FROM entitlements WHERE wake_at <= now()") != "0"
            ):
                time.sleep(1)
            settle(url)
            near = server.ask({"query": "{ it: organizationsNearLimit { totalCount } }"})["it"]
            if near["totalCount"] != 20:
                raise SystemExit(f"{near['totalCount']} are near a limit, and 20 should be.")
            pages[str(size)] = _page(stack.enter_context(_signed_in(server)), "/", size)
        few, many = (1000 / figure.rate for figure in alternate(options, **pages).values())
    at_most(
        "The first page, 50,000 customers", f"{many:.0f} ms", f"5,000: {few:.0f} ms", many / few, 2
    )

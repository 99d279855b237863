"""What only the Python client has: its documents, a fork, FastAPI and the fake."""

import asyncio
import re
import sys
from decimal import Decimal
from typing import Annotated

import pytest
from fastapi import Depends, FastAPI, Header
from grantbook import Answer, AsyncClient, Client, LimitExceeded, Unavailable, UnknownFeature
from grantbook.fastapi import requires
from grantbook.testing import AsyncFakeClient, FakeClient, Metered
from grantbook.transport import document
from graphql import build_schema, parse, validate

from tests.external.programs import run
from tests.support import ROOT
from tests.support.servers import grantbook as run_command
from tests.support.servers import http_client, listening

ACME = "external:acme"
FORKS = """
import os, time
from grantbook import Client

url, key, acme = os.environ["GRANTBOOK_URL"], os.environ["GRANTBOOK_KEY"], "external:acme"
client = Client(url, key)
assert client.check(acme, "sso")
client.track(acme, "credits", 1)
if os.fork():
    assert os.wait()[1] == 0
else:
    assert client.check(acme, "sso")
    with Client(url, key) as other:
        other.revoke(other.instance_by_name(acme, "Pro").id)
    deadline = time.monotonic() + 20
    while client.check(acme, "sso"):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    client.track(acme, "other", 2)
"""


def test_every_operation_is_valid_against_the_published_schema():
    schema = build_schema((ROOT / "schema.graphql").read_text())
    text = (ROOT / "clients/python/src/grantbook/operations.graphql").read_text()
    names = re.findall(r"^(?:query|mutation) (\w+)", text, re.M)
    assert len(names) > 10
    assert [error for name in names for error in validate(schema, parse(document(name)))] == []


async def test_a_forks_child_follows_changes_and_sends_only_its_own_usage(api, org, held):
    limits = [{"key": "other", "family": "BALANCE", "quantity": 10}]
    await api.grant_on_plan(org, "Other", limits=[*limits, {**limits[0], "key": "credits"}])
    await run(sys.executable, "-c", FORKS, api=api)
    events = (await api.feed(selection="type data"))[0]
    usage = [each["data"] for each in events if each["type"] == "quantity.consumed"]
    charged = sorted((each["limitKey"], each["quantity"]) for each in usage)
    assert charged == [("credits", "1"), ("other", "2")]


async def test_the_dependency_refuses_with_the_reason(api, held):
    def customer(x_customer: Annotated[str, Header()]):
        return f"external:{x_customer}"

    async with AsyncClient(api.url, api.token) as client:
        app = FastAPI()

        @app.get("/")
        def gated(answer: Annotated[Answer, Depends(requires(client, "sso", customer))]):
            return answer.reason

        async with listening(app) as url, http_client(url) as http:
            allowed, refused = [
                await http.get("/", headers={"x-customer": name}) for name in ("acme", "nobody")
            ]
    assert (allowed.json(), refused.status_code) == ("GRANTED", 403)
    assert refused.json()["detail"]["reason"] == "UNKNOWN_ORGANIZATION"


async def test_a_hold_is_released_if_its_block_fails(api, held):
    def fails():
        with Client(api.url, api.token) as client, client.reserve(ACME, "credits", 5):
            raise KeyError

    with pytest.raises(KeyError):
        await asyncio.to_thread(fails)
    assert await api.available(ACME) == "100"


@pytest.mark.parametrize("amount", [-1, "x", float("nan"), "0.0000000001", 10**20])
def test_an_amount_that_the_server_cannot_hold_is_refused_at_once(amount):
    with FakeClient() as client, pytest.raises(ValueError, match="amount"):
        client.track(ACME, "credits", amount)


def test_a_member_that_is_no_string_is_refused_by_name():
    with FakeClient({ACME: {"sso": True}}) as client:
        for call in (client.check, client.track, client.consume):
            with pytest.raises(TypeError, match="member or resource"):
                call(ACME, "sso", member=7)


def test_the_fake_gates_meters_and_goes_down():
    with FakeClient({ACME: {"sso": True, "seats": 5, "credits": Metered(10)}}) as fake:
        assert (bool(fake.check(ACME, "sso")), fake.check(ACME, "seats").value) == (True, 5)
        assert fake.check("external:other", "sso").reason == "UNKNOWN_ORGANIZATION"
        with pytest.raises(UnknownFeature):
            fake.check(ACME, "sos")
        fake.track(ACME, "credits", 0.5)
        with fake.reserve(ACME, "credits", 8) as hold:
            hold.commit(6)
        assert fake.used(ACME, "credits") == Decimal("6.5")
        with pytest.raises(LimitExceeded):
            fake.consume(ACME, "credits", 4)
        fake.set(ACME, "sso", False)
        assert not fake.check(ACME, "sso")
        fake.set_down()
        assert fake.check(ACME, "seats").is_stale
        with pytest.raises(Unavailable):
            fake.consume(ACME, "credits", 1)


async def test_the_async_fake_has_the_same_methods():
    async with AsyncFakeClient({ACME: {"credits": Metered(None)}}) as fake:
        async with fake.reserve(ACME, "credits", 8) as hold:
            await hold.commit()
        assert (await fake.check(ACME, "credits")).balance.used == 8
        await fake.grant(ACME, "Pro", plan="Team")
        assert fake.calls[-1][1]["planName"] == "Team"


async def test_a_child_that_is_terminated_as_it_is_forked_ends(api):
    """Python forgets a signal that comes before it has set the child up."""
    program = f"""if True:
        import os, signal, time
        from grantbook import Client
        client, codes = Client({api.url!r}, {api.token!r}), set()
        for _ in range(10):
            if not (child := os.fork()):
                time.sleep(1)
                os._exit(0)
            os.kill(child, signal.SIGTERM)
            codes.add(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
        print(codes)"""
    ran = await run_command("-c", program, command=[sys.executable])
    assert (ran.stdout, ran.stderr) == ("{-15}\n", "")

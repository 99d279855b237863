import asyncio
import time
import uuid
from datetime import UTC, datetime

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from starlette.responses import JSONResponse

from app.services.identity import provider as provider_module
from tests.support import eventually
from tests.support.client import code_of
from tests.support.servers import listening
from tests.support.sockets import open_socket

MINE = "{ organizations { nodes { name } } }"
ACME = {"nodes": [{"name": "Acme"}]}
ISSUER = "https://id.example.com"


async def status(api, token):
    return (await api.using(token).post(MINE)).status_code


async def test_a_token_reads_one_organization_on_any_server_until_it_expires(
    api, serve, org, clock
):
    await api.organization("Other")
    made = await api.ok("createOrganizationToken", organizationId="external:acme", ttlSeconds=60)
    assert made["expiresAt"] == "2027-03-10T12:01:00+00:00"
    browser = (await serve()).using(made["token"])
    assert await browser.query(MINE) == ACME
    spend = """mutation { consumeQuantity(
        input: {organizationId: "external:acme", limitKey: "k", quantity: 1}) { __typename } }"""
    assert code_of(await browser.raw(spend)) == "FORBIDDEN"
    clock.advance(seconds=60)
    assert await status(browser, made["token"]) == 401
    refusal = await api.refused("createOrganizationToken", organizationId=org, ttlSeconds=86_401)
    assert refusal == "INVALID_INPUT ttlSeconds"


async def test_a_token_cannot_be_forged_and_ends_with_the_key_that_made_it(api, org):
    key = await api.ok("createApiKey", name="backend", role="WRITE")
    token = (await api.using(key["secret"]).ok("createOrganizationToken", organizationId=org))[
        "token"
    ]
    claims = jwt.decode(token, options={"verify_signature": False})
    for forged in (jwt.encode(claims, "x" * 64), jwt.encode(claims, None, "none")):
        assert await status(api, forged) == 401
    assert await status(api, token) == 200
    await api.ok("revokeApiKey", apiKeyId=key["apiKey"]["id"])
    assert await status(api, token) == await status(api, key["secret"]) == 401


async def test_keys_are_stored_hashed_and_a_bound_one_cannot_write(api, org, sql):
    secret = (await api.ok("createApiKey", name="k", role="METER", organizationId=org))["secret"]
    stored = await sql.fetchval(
        "SELECT (SELECT json_agg(k) FROM api_keys k)::text || (SELECT json_agg(e) FROM events e)"
    )
    assert secret not in stored
    refusal = await api.refused("createApiKey", name="k", role="WRITE", organizationId=org)
    assert refusal == "INVALID_INPUT role"


class Provider:
    """An identity provider's JWKS endpoint."""

    def __init__(self):
        self.keys = {
            "old": (rsa.generate_private_key(65537, 2048), "RS256"),
            "new": (ec.generate_private_key(ec.SECP256R1()), "ES256"),
        }
        self.published, self.fetches, self.status = ["old"], 0, 200
        self.may_answer = asyncio.Event()
        self.may_answer.set()

    async def __call__(self, scope, receive, send):
        if scope["type"] == "http":
            self.fetches += 1
            await self.may_answer.wait()
            keys = [
                jwt.get_algorithm_by_name(algorithm).to_jwk(key.public_key(), True) | {"kid": kid}
                for kid, (key, algorithm) in self.keys.items()
                if kid in self.published
            ]
            await JSONResponse({"keys": keys}, self.status)(scope, receive, send)

    def token(self, signer="old", kid=None, **changes):
        claims = {"iss": ISSUER, "aud": "grantbook", "exp": time.time() + 600, "tenant": "acme"}
        claims = {name: value for name, value in (claims | changes).items() if value is not None}
        return jwt.encode(claims, *self.keys[signer], headers={"kid": kid or signer})


@pytest.fixture
async def provider(api, org, clock):
    clock.now = datetime.now(UTC)
    await api.organization("Other")
    async with listening(provider := Provider()) as url:
        provider.settings = {
            "jwks_url": url,
            "jwt_issuer": ISSUER,
            "jwt_audience": "grantbook",
            "jwt_organization_claim": "tenant",
        }
        yield provider
        provider.may_answer.set()


@pytest.fixture
async def provided(serve, provider):
    return await serve(**provider.settings), provider


async def test_an_identity_providers_token_reads_the_organization_that_it_names(provided):
    api, provider = provided
    assert await api.using(provider.token()).query(MINE) == ACME
    for changes, expected in [
        ({"iss": "https://other.example"}, 401),
        ({"aud": "other"}, 401),
        ({"exp": time.time() - 5}, 401),
        ({"exp": None}, 401),
        ({"tenant": None}, 401),
        ({"aud": None}, 401),
        ({"tenant": ["acme"]}, 200),
        ({"tenant": ["acme", "other"]}, 401),
        ({"tenant": []}, 401),
        ({"tenant": [["acme"]]}, 401),
        ({"tenant": True}, 401),
        ({"tenant": "unknown"}, 403),
        ({"tenant": ""}, 403),
        ({"signer": "new", "kid": "old"}, 401),
    ]:
        assert await status(api, provider.token(**changes)) == expected, changes


async def test_a_rotated_key_is_picked_up_without_a_fetch_for_each_stranger(provided):
    api, provider = provided
    began = time.monotonic()
    for n in range(20):
        assert await status(api, provider.token(kid=f"stranger-{n}")) == 401
    assert provider.fetches <= 1 + (time.monotonic() - began) / 2
    provider.published = ["new"]

    async def accepted():
        return await status(api, provider.token("new")) == 200

    await eventually(accepted)
    assert await status(api, provider.token("old")) == 401


async def test_a_provider_that_is_down_is_unavailable_and_not_a_bad_token(provided):
    api, provider = provided
    provider.status = 500
    assert await status(api, provider.token()) == 503


async def test_a_token_follows_its_external_id_and_not_the_organization_that_had_it(provided):
    api, provider = provided
    browser = api.using(provider.token())
    assert await browser.query(MINE) == ACME
    await api.ok("updateOrganization", organizationId="external:acme", externalId=None)
    await api.organization("Successor", externalId="acme")

    async def moved():
        return await browser.raw(MINE) == {
            "data": {"organizations": {"nodes": [{"name": "Successor"}]}}
        }

    await eventually(moved, 5)


async def test_the_organization_claim_is_a_name_or_else_a_path(serve, provider):
    url = "https://example.com/org"
    for path, claims in [
        ("o.id", {"o": {"id": "acme", "rol": "admin"}}),
        ("o.id", {"o.id": "acme", "o": {"id": "other"}}),
        (url, {url: "acme"}),
        (f"{url}.ids", {url: {"ids": ["acme"]}}),
        (f"app.{url}", {"app": {url: "acme"}}),
    ]:
        api = await serve(**provider.settings | {"jwt_organization_claim": path})
        assert await api.using(provider.token(**claims)).query(MINE) == ACME, path
        reply = await api.using(provider.token(o="acme", app=["acme"])).post(MINE)
        assert (reply.status_code, path in reply.json()["errors"][0]["message"]) == (401, True)


@pytest.mark.parametrize(("audience", "ours"), [(None, 401), ("grantbook", 200)])
async def test_allowing_no_audience_admits_no_token_that_is_meant_for_another(
    serve, provider, audience, ours
):
    api = await serve(**provider.settings | {"jwt_audience": audience}, jwt_allow_no_audience=True)
    for changes, expected in [
        ({"aud": None}, 200),
        ({"aud": ["account", "grantbook"]}, ours),
        ({"aud": "other"}, 401),
        ({"aud": None, "iss": "https://other.example"}, 401),
        ({"aud": None, "signer": "new", "kid": "old"}, 401),
    ]:
        assert await status(api, provider.token(**changes)) == expected, changes


async def test_a_token_with_hundreds_of_groups_works_wherever_it_is_sent(
    provider, spawn, database_url
):
    env = {f"GRANTBOOK_{name.upper()}": value for name, value in provider.settings.items()}
    api = (await spawn("--database-url", database_url, env=env)).api
    member = api.using(provider.token(groups=[str(uuid.UUID(int=n)) for n in range(600)]))
    assert len(member.token) > 30_000
    assert await member.query(MINE) == ACME
    async with open_socket(member, greet=False, additional_headers=member.headers) as socket:
        await socket.send(type="connection_init")
        assert (await socket.receive())["type"] == "connection_ack"
    async with open_socket(member) as socket:
        await socket.start(MINE)
        assert (await socket.receive())["payload"] == {"data": {"organizations": ACME}}
    reply = await api.using(provider.token(groups="x" * 32_768)).raw(MINE)
    assert reply["errors"][0]["message"] == "The token is longer than 32768 characters."


async def test_a_provider_that_hangs_holds_up_only_tokens_whose_key_is_unknown(
    provided, monkeypatch
):
    api, provider = provided
    assert await status(api, provider.token()) == 200
    for name, seconds in [("KEYS_FRESH", 0), ("FETCH_PAUSE", 0), ("FETCH_TIMEOUT", 600)]:
        monkeypatch.setattr(provider_module, f"_{name}_SECONDS", seconds)
    provider.may_answer.clear()
    provider.published = ["new"]
    rotated = asyncio.create_task(status(api, provider.token("new")))

    async def is_asked():
        return provider.fetches == 2

    await eventually(is_asked)
    for n in range(5):
        assert await asyncio.wait_for(status(api, provider.token(sub=f"user-{n}")), 10) == 200
    assert (provider.fetches, rotated.done()) == (2, False)
    provider.may_answer.set()
    assert await rotated == 200
    assert await status(api, provider.token("old")) == 401


async def test_a_server_fetches_keys_without_waiting_for_a_token(serve, provider):
    api = await serve(**provider.settings, run_jobs=True)

    async def is_asked():
        return provider.fetches

    await eventually(is_asked)
    assert (await status(api, provider.token()), provider.fetches) == (200, 1)

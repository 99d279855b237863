import asyncio
import re
import signal
from contextlib import AsyncExitStack, asynccontextmanager
from datetime import datetime

import pytest
from standardwebhooks.webhooks import Webhook, WebhookVerificationError
from starlette.requests import Request
from starlette.responses import Response

from app.services.events.deliveries import SENDERS_PER_ENDPOINT
from app.services.events.publishing import publish
from tests.support import eventually
from tests.support.servers import listening

LOG = """query ($id: ID!) { webhookEndpoint(id: $id) { isEnabled deliveries { nodes
    { id status nextAttemptAt event { type } attempts { statusCode error } } } } }"""


class Receiver:
    def __init__(self):
        self.requests, self.status = [], 200
        self.headers = {"location": "/elsewhere"}
        self.may_answer = asyncio.Event()
        self.may_answer.set()

    async def __call__(self, scope, receive, send):
        if scope["type"] == "http":
            request = Request(scope, receive)
            self.requests.append((await request.body(), dict(request.headers)))
            await self.may_answer.wait()
            await Response(None, self.status, self.headers)(scope, receive, send)

    def verified(self, secret):
        return [Webhook(secret).verify(*request) for request in self.requests]

    async def has(self, count):
        async def enough():
            return len(self.requests) >= count

        await eventually(enough)


@pytest.fixture
async def api(serve):
    return await serve(webhook_allow_private=True)


@pytest.fixture
async def endpoint(api):
    """Starts a receiver on loopback and registers it."""
    async with AsyncExitStack() as stack:

        async def add(types=("organization.*",)):
            url = await stack.enter_async_context(listening(receiver := Receiver()))
            stack.callback(receiver.may_answer.set)
            made = await api.ok("createWebhookEndpoint", url=url, eventTypes=types)
            receiver.id, receiver.secret = made["webhookEndpoint"]["id"], made["secret"]
            return receiver

        yield add


async def deliver(api):
    await publish(api.state.runtime)
    await api.state.dispatcher.poll()
    await asyncio.gather(*api.state.dispatcher.senders)


async def log(api, receiver):
    return (await api.query(LOG, id=receiver.id))["deliveries"]["nodes"]


async def test_an_endpoint_gets_the_later_events_of_its_types_signed(api, org, pro, endpoint):
    revokes, everything = await endpoint(["entitlement.revoked"]), await endpoint(None)
    granted = await api.grant(org)
    await api.act("revokeEntitlement", granted, reason="Ünpaid")
    await deliver(api)
    [message] = revokes.verified(revokes.secret)
    assert message["id"] == revokes.requests[0][1]["webhook-id"]
    assert (message["entitlementId"], message["organizationExternalId"]) == (granted, "acme")
    assert (message["timestamp"], message["data"]["reason"]) == (
        "2027-03-10T12:00:00+00:00",
        "Ünpaid",
    )
    messages = sorted(everything.verified(everything.secret), key=lambda each: each["sequence"])
    assert [each["type"] for each in messages] == [
        "webhook.created",
        "entitlement.granted",
        "entitlement.revoked",
    ]
    with pytest.raises(WebhookVerificationError):
        revokes.verified(everything.secret)


async def test_failures_are_retried_on_the_schedule_then_can_be_redelivered(api, endpoint, clock):
    receiver = await endpoint()
    await api.organization()
    for seconds, status in zip(
        (5, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400),
        [500, 302, 404] * 3,
        strict=True,
    ):
        receiver.status = status
        await deliver(api)
        await deliver(api)
        [delivery] = await log(api, receiver)
        due = datetime.fromisoformat(delivery["nextAttemptAt"])
        assert 0.9 <= (due - clock.now).total_seconds() / seconds <= 1.1
        clock.now = due
    await deliver(api)
    [delivery] = await log(api, receiver)
    assert (delivery["status"], len(delivery["attempts"]), len(receiver.requests)) == (
        "FAILED",
        10,
        10,
    )
    receiver.status = 204
    await api.ok("redeliverWebhook", webhookDeliveryId=delivery["id"])
    await deliver(api)
    assert [each["status"] for each in await log(api, receiver)] == ["SUCCEEDED", "FAILED"]
    assert len({headers["webhook-id"] for _, headers in receiver.requests}) == 1


async def test_after_a_410_deliveries_wait_until_the_endpoint_is_enabled(api, endpoint, clock):
    receiver = await endpoint()
    receiver.status = 410
    for name in "ABC":
        await api.organization(name)
        await deliver(api)
        clock.advance(days=20)
    assert [each["status"] for each in await log(api, receiver)] == ["PENDING"] * 3
    named = {"webhookEndpointId": receiver.id}
    assert await api.refused("sendTestWebhook", **named) == "INACTIVE webhookEndpointId"
    assert len(receiver.requests) == 1
    receiver.status = 200
    await api.ok("updateWebhookEndpoint", **named, isEnabled=True)
    await deliver(api)
    assert [each["status"] for each in await log(api, receiver)] == ["SUCCEEDED"] * 3
    await api.ok("sendTestWebhook", **named)
    await api.ok("deleteWebhookEndpoint", **named)
    await deliver(api)
    assert (len(receiver.requests), await api.query(LOG, id=receiver.id)) == (4, None)


async def test_a_test_goes_to_one_endpoint_and_both_secrets_sign_during_a_rotation(
    api, endpoint, clock
):
    receiver, bystander = await endpoint(), await endpoint(["webhook.tested"])
    named = {"webhookEndpointId": receiver.id}
    new = (await api.ok("rotateWebhookSecret", **named, overlapSeconds=60))["secret"]
    await api.ok("sendTestWebhook", **named)
    await deliver(api)
    assert receiver.verified(new) == receiver.verified(receiver.secret)
    clock.advance(seconds=60)
    await api.ok("sendTestWebhook", **named)
    await deliver(api)
    assert [message["type"] for message in receiver.verified(new)] == ["webhook.tested"] * 2
    with pytest.raises(WebhookVerificationError):
        receiver.verified(receiver.secret)
    assert bystander.requests == []


async def test_an_endpoint_that_hangs_delays_no_other(api, serve, endpoint):
    hanging, healthy = await endpoint(), await endpoint()
    hanging.may_answer.clear()
    for _ in range(2):
        await serve(webhook_allow_private=True, run_jobs=True)
    for _ in range(30):
        await api.organization()
    await healthy.has(30)
    assert all(each["attempts"] == [] for each in await log(api, hanging))
    hanging.may_answer.set()
    await hanging.has(30)
    for receiver in (hanging, healthy):
        assert len({message["id"] for message in receiver.verified(receiver.secret)}) == 30
        assert len(receiver.requests) == 30


async def test_a_delivery_cut_off_by_kill_9_is_sent_again(
    api, endpoint, spawn, database_url, clock
):
    clock.set("2026-01-01T00:00:00Z")
    receiver = await endpoint()
    receiver.may_answer.clear()
    server = await spawn(
        "--database-url", database_url, env={"GRANTBOOK_WEBHOOK_ALLOW_PRIVATE": "1"}
    )
    await server.api.organization()
    await receiver.has(1)
    await server.stop(signal.SIGKILL)
    receiver.may_answer.set()
    clock.now = datetime.fromisoformat((await log(api, receiver))[0]["nextAttemptAt"])
    await deliver(api)
    assert [each["status"] for each in await log(api, receiver)] == ["SUCCEEDED"]
    assert receiver.requests[0][0] == receiver.requests[1][0]


async def test_a_timeout_is_logged_as_such(serve, api, endpoint):
    receiver = await endpoint()
    receiver.may_answer.clear()
    await api.organization()
    await deliver(await serve(webhook_allow_private=True, webhook_timeout_seconds=0.2))
    [delivery] = await log(api, receiver)
    assert delivery["attempts"] == [{"statusCode": None, "error": "No answer within 0.2 seconds."}]


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
async def test_by_default_loopback_is_refused_where_the_connection_is_made(
    api, serve, endpoint, host
):
    receiver, strict = await endpoint(), await serve()
    named = {"webhookEndpointId": receiver.id}
    url = (await api.ok("updateWebhookEndpoint", **named))["webhookEndpoint"]["url"]
    await api.ok("updateWebhookEndpoint", **named, url=(url := url.replace("127.0.0.1", host)))
    assert await strict.refused("createWebhookEndpoint", url=url) == "INVALID_INPUT url"
    await api.organization()
    await deliver(strict)
    [delivery] = await log(api, receiver)
    assert "GRANTBOOK_WEBHOOK_ALLOW_PRIVATE" in delivery["attempts"][0]["error"]
    assert receiver.requests == []


@pytest.mark.parametrize(
    ("header", "least", "most"),
    [("600", 600, 660), ("Wed, 10 Mar 2027 13:00:00 GMT", 3600, 3960), ("0", 4.5, 5.5)],
)
async def test_retry_after_puts_a_retry_off_and_never_brings_it_forward(
    api, endpoint, clock, header, least, most
):
    receiver = await endpoint()
    receiver.status, receiver.headers = 503, {"retry-after": header}
    await api.organization()
    await deliver(api)
    [delivery] = await log(api, receiver)
    due = datetime.fromisoformat(delivery["nextAttemptAt"])
    assert least <= (due - clock.now).total_seconds() <= most


async def test_an_endpoint_that_asks_for_a_pause_gets_one_and_delays_no_other(api, endpoint, clock):
    busy, healthy = await endpoint(), await endpoint()
    busy.status, busy.headers = 429, {"retry-after": "60"}
    for _ in range(10):
        await api.organization()
    await deliver(api)
    busy.status = 200
    clock.advance(seconds=59)
    await deliver(api)
    assert len(busy.requests) <= SENDERS_PER_ENDPOINT
    assert len(healthy.requests) == 10
    clock.advance(seconds=8)
    await deliver(api)
    assert [each["status"] for each in await log(api, busy)] == ["SUCCEEDED"] * 10


@asynccontextmanager
async def answering(reply):
    """A receiver that sends these very bytes. Yields its address, and the heads that it gets."""
    heads = []

    async def answer(reader, writer):
        heads.append(head := (await reader.readuntil(b"\r\n\r\n")).decode())
        await reader.readexactly(int(re.search(r"(?i)content-length: (\d+)", head)[1]))
        writer.write(reply.encode())
        writer.close()

    async with await asyncio.start_server(answer, "127.0.0.1", 0) as server:
        yield f"127.0.0.1:{server.sockets[0].getsockname()[1]}", heads


async def delivered_to(api, url):
    made = await api.ok("createWebhookEndpoint", url=url, eventTypes=["organization.*"])
    await api.organization()
    await deliver(api)
    [delivery] = (await api.query(LOG, id=made["webhookEndpoint"]["id"]))["deliveries"]["nodes"]
    return delivery


@pytest.mark.parametrize(
    "rest",
    [
        pytest.param(f"content-security-policy: {'x' * 60_000}\r\n\r\n", id="a long header"),
        pytest.param("set-cookie: a=b\r\n" * 500 + "\r\n", id="many headers"),
        pytest.param("content-encoding: br\r\ncontent-length: 2\r\n\r\nok", id="brotli"),
        pytest.param("content-encoding: gzip\r\ncontent-length: 2\r\n\r\nok", id="bad gzip"),
        pytest.param("content-length: 100\r\n\r\nok", id="a body cut short"),
    ],
)
async def test_a_2xx_is_a_delivery_despite_bulky_headers_or_an_unreadable_body(api, rest):
    async with answering(f"HTTP/1.1 200 OK\r\n{rest}") as (address, _):
        delivery = await delivered_to(api, f"http://{address}")
    assert delivery["attempts"] == [{"statusCode": 200, "error": None}]
    assert delivery["status"] == "SUCCEEDED"


async def test_a_reply_that_cannot_be_read_is_logged_as_such_without_its_content(api):
    async with answering(f"HTTP/1.1 200 OK\r\nx: {'PRIVATE' * 10_000}\r\n\r\n") as (address, _):
        [attempt] = (await delivered_to(api, f"http://{address}"))["attempts"]
    assert attempt["error"] == (
        "The reply is not valid HTTP, or has over 512 headers or one over 65536 bytes."
    )


async def test_a_url_is_sent_with_its_escapes_as_written(api):
    target = "/a%2Fb%3Ac?sp=%2Ftriggers%2frun&sig=a%2B%3D+%7E"
    async with answering("HTTP/1.1 204 No Content\r\n\r\n") as (address, heads):
        await delivered_to(api, f"http://me:p%40ss@{address}{target}")
    [lines] = map(str.splitlines, heads)
    assert lines[0] == f"POST {target} HTTP/1.1"
    assert {f"Host: {address}", "Authorization: Basic bWU6cEBzcw=="} <= set(lines)

import asyncio
import hmac
import json
import os
import subprocess
import sys
import time
from contextlib import AsyncExitStack

import httpx
import pytest

from tests.external.programs import copy_of, run
from tests.support import ROOT, eventually
from tests.support import stripe as fake
from tests.support.client import MONTH
from tests.support.servers import free_port, http_client, listening
from tests.support.stripe import DAY, FakeStripe, instant

pytestmark = pytest.mark.external

EXAMPLE = ROOT / "examples" / "stripe"
SECRET = "whsec_for_the_tests"
START = int(time.time()) - 10 * DAY
END = START + 30 * DAY
ACME = "external:cus_acme"


def item(price, quantity=1, start=START, end=END):
    return fake.item(price, quantity, start, end)


def subscription(*items, **fields):
    return fake.subscription(*items or [item("price_small_monthly")], **fields)


class Receiver:
    def __init__(self, http, stripe):
        self.http, self.stripe = http, stripe

    async def deliver(self, sub, kind="customer.subscription.updated", secret=SECRET, age=0):
        body = json.dumps({"object": "event", "type": kind, "data": {"object": fake.shown(sub)}})
        at = int(time.time()) - age
        digest = hmac.new(secret.encode(), f"{at}.{body}".encode(), "sha256").hexdigest()
        headers = {"Stripe-Signature": f"t={at},v1={digest}"}
        return await self.http.post("/stripe", content=body, headers=headers)

    async def change(self, *items, expect=200, **fields):
        """Changes the subscription in Stripe and announces it. Returns the answer's text."""
        sub = subscription(*items, **fields)
        self.stripe.subscriptions[sub["id"]] = sub
        reply = await self.deliver(sub)
        assert reply.status_code == expect, reply.text
        return reply.text


@pytest.fixture(scope="module")
async def venv(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stripe") / ".venv"
    await run(sys.executable, "-m", "venv", folder)
    await run(folder / "bin/pip", "install", "--no-compile", "-r", "requirements.txt", cwd=EXAMPLE)
    return folder


@pytest.fixture
async def server(spawn, database_url):
    return await spawn("--database-url", database_url)


@pytest.fixture
async def api(server):
    api = server.api
    mail = await api.definition("Mail")
    for name in ("Small", "Large"):
        await api.plan(mail, name, term=MONTH, graceDays=3)
    await api.add_on(mail, "Archive")
    await api.organization(externalId="cus_acme")
    return api


@pytest.fixture
def folder(tmp_path):
    return copy_of(EXAMPLE, tmp_path)


@pytest.fixture
async def launch(venv, folder):
    """Starts the receiver. Every run goes through here, so every run has the fake for Stripe."""
    stripe, port = FakeStripe(), free_port()
    async with AsyncExitStack() as stack:
        env = {
            "PATH": os.environ["PATH"],
            "STRIPE_API_BASE": await stack.enter_async_context(listening(stripe.app)),
            "STRIPE_API_KEY": "sk_test_for_the_fake",
            "STRIPE_WEBHOOK_SECRET": SECRET,
        }
        http = await stack.enter_async_context(http_client(f"http://127.0.0.1:{port}"))
        log = stack.enter_context((folder / "log").open("w"))

        async def start(url, key):
            process = subprocess.Popen(
                [venv / "bin/flask", "--app", "receiver", "run", "--port", str(port)],
                cwd=folder,
                env=env | {"GRANTBOOK_URL": url, "GRANTBOOK_KEY": key},
                stdout=log,
                stderr=log,
            )
            stack.callback(process.wait)
            stack.callback(process.terminate)

            async def answers():
                if process.poll() is not None:
                    raise ChildProcessError((folder / "log").read_text())
                try:
                    return await http.get("/stripe")
                except httpx.ConnectError:
                    return None

            await eventually(answers, 60)
            return Receiver(http, stripe)

        yield start


@pytest.fixture
async def receiver(launch, api):
    return await launch(api.url, (await api.with_key("WRITE")).token)


async def held(api, selection):
    return await api.detail((await api.by_name(ACME, "Mail"))["id"], selection)


async def reason(api, name="Mail", at=None):
    return await api.reason(ACME, name, at=at and instant(at))


def edit_prices(folder, old, new):
    path = folder / "prices.toml"
    path.write_text(path.read_text().replace(old, new))


async def test_only_a_fresh_event_with_the_right_signature_is_acted_on(receiver, api):
    receiver.stripe.subscriptions["sub_1"] = sub = subscription()
    for cause, reply in {
        "No signatures found": await receiver.deliver(sub, secret="whsec_another"),
        "outside the tolerance": await receiver.deliver(sub, age=360),
        "No Stripe-Signature": await receiver.http.post("/stripe", content="{}"),
        "utf-8": await receiver.http.post("/stripe", content=b"\xff"),
    }.items():
        assert reply.status_code == 400 and cause in reply.text
    assert (await receiver.deliver(sub, "invoice.created")).status_code == 200
    assert (receiver.stripe.requests, await reason(api)) == ([], "NOT_GRANTED")
    assert (await receiver.deliver(sub, age=240)).status_code == 200
    assert await reason(api) == "GRANTED"


async def test_events_out_of_order_and_twice_change_nothing_and_send_no_telemetry(receiver, api):
    await receiver.change(item("price_large_monthly"))
    events, _ = await api.feed()
    for old in [subscription(status="past_due"), subscription()] * 2:
        assert (await receiver.deliver(old)).status_code == 200
    assert await held(api, "plan { name }") == {"plan": {"name": "Large"}}
    assert (await api.feed())[0] == events
    assert sum("subscriptions" in each.url.path for each in receiver.stripe.requests) == 6
    assert not any("telemetry" in str(each.headers).lower() for each in receiver.stripe.requests)


async def test_a_slow_fetch_does_not_undo_a_later_one(receiver, api):
    receiver.stripe.delays.append(release := asyncio.Event())
    slow = asyncio.create_task(receiver.change())

    async def is_fetching():
        return receiver.stripe.requests

    await eventually(is_fetching)
    await receiver.change(status="unpaid")
    release.set()
    await slow
    assert await reason(api) == "SUSPENDED"


async def test_the_plan_its_period_and_its_add_ons_follow_the_items(receiver, api):
    await receiver.change(status="trialing")
    assert await reason(api) == "GRANTED"
    large = item("price_large_yearly", 5, end=START + 365 * DAY)
    await receiver.change(item("price_archive", 2), item("price_overage", None), large)
    assert await held(
        api, "plan { name } quantity endsAt addOns { quantity entitlementDefinition { name } }"
    ) == {
        "plan": {"name": "Large"},
        "quantity": 5,
        "endsAt": instant(START + 365 * DAY),
        "addOns": [{"quantity": 2, "entitlementDefinition": {"name": "Archive"}}],
    }
    for quantity, expected in ((0, "REVOKED"), (None, "GRANTED")):
        await receiver.change(large, item("price_archive", quantity))
        assert await reason(api, "Archive") == expected


async def test_a_failed_payment_or_a_pause_stops_access_until_it_is_active_again(receiver, api):
    await receiver.change(item("price_small_monthly", start=START - 30 * DAY, end=START))
    for status in ("past_due", "unpaid", "paused"):
        await receiver.change(status=status)
        assert await reason(api) == "SUSPENDED"
        await receiver.change(status=status, cancel_at_period_end=True)
        assert await reason(api) == "SUSPENDED"
        await receiver.change()
        assert await reason(api) == "GRANTED"


async def test_a_vendor_may_keep_access_while_stripe_tries_to_collect(launch, folder, api):
    edit_prices(folder, "past_due = false", "past_due = true")
    receiver = await launch(api.url, api.token)
    await receiver.change(status="past_due")
    assert await reason(api) == "GRANTED"
    await receiver.change(status="unpaid")
    assert await reason(api) == "SUSPENDED"


async def test_a_subscription_never_paid_for_gives_nothing_and_takes_nothing(receiver, api):
    statuses = ("incomplete", "incomplete_expired")
    for status in statuses:
        await receiver.change(status=status)
    await receiver.change(item("price_overage", None))
    assert await api.listed() == []
    await api.grant(ACME, "Mail", planName="Large")
    for status in statuses:
        await receiver.change(status=status)
        assert await reason(api) == "GRANTED"


async def test_a_cancellation_ends_access_on_its_date_with_no_grace_unless_undone(receiver, api):
    for fields, end, afterwards in (
        ({"cancel_at_period_end": True}, END, "EXPIRED"),
        ({}, END, "IN_GRACE"),
        ({"cancel_at": END}, END, "EXPIRED"),
        ({"cancel_at": END - 5 * DAY}, END - 5 * DAY, "EXPIRED"),
        ({"cancel_at": END + 40 * DAY}, END, "IN_GRACE"),
    ):
        await receiver.change(**fields)
        assert [await reason(api, at=at) for at in (end - 1, end)] == ["GRANTED", afterwards]


@pytest.mark.parametrize("ended_at", [START + 9 * DAY, START], ids=["yesterday", "at the start"])
async def test_access_stops_when_the_subscription_ended_and_stays_so(receiver, api, ended_at):
    items = item("price_small_monthly"), item("price_archive")
    await receiver.change(*items)
    await receiver.change(*items, status="canceled", ended_at=ended_at)
    late = await receiver.deliver(subscription(*items), "customer.subscription.created")
    assert late.status_code == 200
    assert await reason(api) == "EXPIRED"
    assert await held(api, "endsAt") == {"endsAt": instant(max(ended_at, START + 1e-6))}
    assert not (await api.check(ACME, "Archive"))["allowed"]


async def test_what_cannot_be_mapped_is_left_for_a_retry_with_its_cause(receiver, api, folder):
    small = item("price_small_monthly")
    for cause, items, fields in (
        ("does not list price_new", [item("price_new")], {}),
        ("does not list price_new", [small, item("price_new")], {}),
        ("0 prices from [plans]", [item("price_archive")], {}),
        ("2 prices from [plans]", [small, item("price_large_monthly")], {}),
        ("quantity", [item("price_small_monthly", 0)], {}),
        ("frozen", [small], {"status": "frozen"}),
    ):
        assert cause in await receiver.change(*items, **fields, expect=503)
        assert cause in (folder / "log").read_text()
    assert await api.listed() == []


async def test_neither_an_unknown_add_on_nor_no_seats_holds_up_the_loss_of_access(receiver, api):
    await receiver.change()
    items = item("price_small_monthly", 0), item("price_new")
    await receiver.change(*items, status="unpaid")
    assert await reason(api) == "SUSPENDED"
    await receiver.change(*items, status="canceled", ended_at=START + DAY)
    assert await reason(api) == "EXPIRED"


async def test_a_refusal_is_retried_until_grantbook_can_take_it(receiver, api):
    named = {"id": "sub_2", "metadata": {"organization": "globex"}}
    assert "No organization" in await receiver.change(**named, expect=503)
    globex = await api.organization("Globex", externalId="globex")
    await receiver.change(**named)
    assert await api.reason(globex, "Mail") == "GRANTED"

    await receiver.change()
    successor = item("price_large_monthly", start=START + DAY)
    assert "duplicate of sub_1" in await receiver.change(successor, id="sub_3")
    await receiver.change(status="canceled", ended_at=START + DAY)
    assert await held(api, "externalId status") == {"externalId": "sub_3", "status": "ACTIVE"}


async def test_a_failure_on_either_side_is_left_for_a_retry_with_its_cause(launch, api, server):
    receiver = await launch(api.url, (await api.with_key("READ")).token)
    reply = await receiver.deliver(subscription())
    assert reply.status_code == 503 and "No such subscription" in reply.text
    assert "WRITE" in await receiver.change(expect=503)
    await server.stop()
    assert "No answer from Grantbook" in await receiver.change(expect=503)


@pytest.mark.parametrize(
    ("old", "new", "key", "cause"),
    [
        ("", "", "", "Set GRANTBOOK_KEY"),
        (', plan = "Small"', "", "key", "prices.toml: price_small_monthly needs"),
        ("[add_ons]", "[addons]", "key", "prices.toml: addons is not a setting"),
        ("= false", '= "false"', "key", "must be true or false"),
    ],
)
async def test_a_wrong_setting_stops_it_from_starting(launch, folder, old, new, key, cause):
    edit_prices(folder, old, new)
    with pytest.raises(ChildProcessError, match=cause):
        await launch(f"http://127.0.0.1:{free_port()}", key)

"""`grantbook.stripe`, with the real stripe library, against a fake of Stripe's API."""

import asyncio
import random
import sys
from contextlib import suppress
from datetime import date

import pytest
import stripe
from grantbook import Client
from grantbook.stripe import NotSynced, Prices, StripeSync, fetching, read_prices

from tests.api.entitlements.test_billing import assert_sound
from tests.support import LONG
from tests.support import stripe as fake
from tests.support.client import MONTH, entity, limit, policy
from tests.support.servers import grantbook, listening
from tests.support.stripe import DAY, FakeStripe, instant

MARCH, APRIL, MAY = 1803859200, 1806537600, 1809129600
ACME, GLOBEX = "external:cus_acme", "external:globex"
PRICES = {
    "ignored": ["overage"],
    "seat_prices": ["seat"],
    "plans": {
        "small": {"definition": "mail", "plan": "Small"},
        "large": {"definition": "Mail", "plan": "Large", "trial_plan": "Trial"},
        "team": {"definition": "Mail", "plan": "Team", "seats": 3},
        "site": {"definition": "Mail", "plan": "Small", "resource": "site"},
        "chat": {"definition": "Chat", "plan": "Standard"},
    },
    "add_ons": {"archive": {"definition": "Archive", "plan": "Archive"}},
}


def item(price="small", quantity=1, start=MARCH, end=APRIL):
    return fake.item(price, quantity, start, end)


class Vendor:
    def __init__(self, api, clock, stripe_url, client, server):
        self.api, self.clock, self.client, self.stripe = api, clock, client, server
        self.stripe_url, self.prices = stripe_url, PRICES

    @property
    def sync(self):
        ours = stripe.StripeClient("sk_test_fake", base_addresses={"api": self.stripe_url})
        return StripeSync(self.client, ours, Prices.from_dict(self.prices), clock=self.clock)

    @property
    def now(self):
        return int(self.clock().timestamp())

    def put(self, *items, **fields):
        sub = fake.subscription(*items or [item()], **fields)
        self.stripe.subscriptions[sub["id"]] = sub
        return sub

    async def announce(self, subject, kind="customer.subscription.updated"):
        self.clock.advance(seconds=1)
        event = stripe.Event.construct_from({"type": kind, "data": {"object": subject}}, None)
        results = await asyncio.to_thread(self.sync.handle, event)
        self.clock.advance(seconds=1)
        return {each.subscription: each.outcome for each in results}

    async def change(self, *items, **fields):
        return await self.announce(self.put(*items, **fields))

    async def cancel(self, *items, **fields):
        return await self.change(*items, status="canceled", ended_at=self.now, **fields)

    async def reconcile(self, **options):
        self.clock.advance(seconds=1)
        results = await asyncio.to_thread(self.sync.reconcile, **options)
        self.clock.advance(seconds=1)
        return {each.subscription: each for each in results}

    async def reason(self, organization=ACME, name="Mail", **more):
        return await self.api.reason(organization, name, **more)

    async def held(self, selection, organization=ACME, name="Mail"):
        found = await self.api.by_name(organization, name)
        return found and await self.api.detail(found["id"], selection)


@pytest.fixture
async def vendor(api, clock, monkeypatch):
    monkeypatch.setattr(stripe, "enable_telemetry", False)
    monkeypatch.setattr(fetching, "_PAUSE_SECONDS", 0)
    monkeypatch.setattr(fetching, "_FIRST_BACKOFF_SECONDS", 0.001)
    mail = await api.definition("Mail")
    for name, amount in (("Small", 100), ("Large", 1000), ("Trial", 40)):
        terms = {"term": MONTH, "graceDays": 5, "renewalPolicy": policy("AUTOMATIC")}
        await api.plan(mail, name, limits=[limit(amount, "QUOTA")], isTrial=amount == 40, **terms)
    await api.plan(mail, "Team", maxBeneficiaries=1)
    await api.plan(mail, "Trio", maxBeneficiaries=3)
    await api.add_on(mail, "Archive")
    await api.plan(await api.definition("Chat"))
    for name in ("cus_acme", "globex"):
        await api.organization(externalId=name)
    server, client = FakeStripe(), Client(api.url, api.token)
    async with listening(server.app) as url:
        yield Vendor(api, clock, url, client, server)
    await asyncio.to_thread(client.close)


async def test_a_moved_subscription_gives_only_the_organization_that_it_names(vendor):
    await vendor.change()
    with pytest.raises(NotSynced, match="No organization has that"):
        await vendor.change(metadata={"organization": "typo"})
    assert await vendor.reason() == "GRANTED"
    moved = {"metadata": {"organization": "globex"}}
    await vendor.change(**moved)
    assert [await vendor.reason(each) for each in (ACME, GLOBEX)] == ["EXPIRED", "GRANTED"]
    ended_at = await vendor.held("endsAt")
    await vendor.cancel(**moved)
    assert (await vendor.reason(GLOBEX), await vendor.held("endsAt")) == ("EXPIRED", ended_at)


async def test_swapping_the_plans_price_for_an_ignored_one_stops_access(vendor):
    await vendor.change()
    assert await vendor.change(item("overage", None)) == {"sub_1": "stopped"}
    assert await vendor.reason() == "EXPIRED"
    await vendor.change()
    assert await vendor.reason() == "GRANTED"


@pytest.mark.parametrize(
    "items",
    [[item("new")], [item(), item("large")], [item(quantity=0)], [item(end=MARCH)]],
    ids=["an unlisted price", "two plans", "no seats", "an empty period"],
)
async def test_nothing_in_a_subscription_holds_up_the_loss_of_access(vendor, items):
    await vendor.change(item("large"), item("archive"))
    await vendor.change(*items, status="paused")
    assert await vendor.reason() == "SUSPENDED"
    shown = await vendor.held("plan { name } addOns { quantity }")
    assert shown == {"plan": {"name": "Large"}, "addOns": [{"quantity": 1}]}
    await vendor.cancel(*items)
    assert await vendor.reason() == "EXPIRED"


async def test_an_unlisted_price_on_a_paying_subscription_changes_nothing(vendor):
    await vendor.change()
    before = await vendor.held("rowVersion")
    with pytest.raises(NotSynced, match="does not list new"):
        await vendor.change(item("large"), item("new"))
    assert await vendor.held("rowVersion") == before
    with pytest.raises(NotSynced, match="does not list new"):
        await vendor.change(item("new"), cancel_at_period_end=True)
    assert await vendor.reason(at=instant(APRIL)) == "EXPIRED"


@pytest.mark.parametrize("fields", [{"cancel_at_period_end": True}, {"status": "past_due"}])
async def test_an_unlisted_price_takes_no_seat_and_no_add_on_away(vendor, fields):
    await vendor.change(item("team"), item("seat", 2), item("archive"))
    with suppress(NotSynced):
        await vendor.change(item("team"), item("new seat", 2), item("new archive"), **fields)
    assert await vendor.reason(at=instant(APRIL)) != "GRANTED"
    shown = await vendor.held("maxBeneficiaries addOns { quantity }")
    assert shown == {"maxBeneficiaries": 5, "addOns": [{"quantity": 1}]}


async def test_a_duplicate_takes_over_when_the_first_ends(vendor):
    await vendor.change()
    second = item("large", start=MARCH + DAY, end=APRIL + DAY)
    assert await vendor.change(second, id="sub_2") == {"sub_1": "updated", "sub_2": "skipped"}
    assert await vendor.cancel() == {"sub_1": "stopped", "sub_2": "linked"}
    assert await vendor.held("externalId effectiveState") == {
        "externalId": "sub_2",
        "effectiveState": "ACTIVE",
    }


@pytest.mark.parametrize("leniency", [{}, {"past_due_days": 30}, {"access_while_past_due": True}])
async def test_a_displaced_subscription_returns_once_it_is_paid(vendor, leniency):
    vendor.prices = PRICES | leniency
    await vendor.change()
    await vendor.change(status="past_due")
    second = item("large", start=vendor.now)
    await vendor.change(second, id="sub_2")
    assert await vendor.held("externalId") == {"externalId": "sub_2"}
    await vendor.change()
    await vendor.cancel(second, id="sub_2")
    assert (await vendor.reason(), await vendor.api.available(ACME)) == ("GRANTED", "100")


async def test_days_past_due_count_from_the_oldest_unpaid_invoice(vendor, clock):
    vendor.prices = PRICES | {"past_due_days": 3}
    await vendor.change()
    clock.set(instant(APRIL + 3600))
    invoice, april = vendor.stripe.bill("sub_1", APRIL, "open"), item(start=APRIL, end=MAY)
    await vendor.change(april, status="past_due")
    edge = [await vendor.reason(at=instant(APRIL + 3 * DAY + each)) for each in (-1, 0)]
    assert edge == ["GRANTED", "EXPIRED"]

    clock.set(instant(MAY + 3600))
    vendor.stripe.bill("sub_1", MAY, "open")
    sub = vendor.put(item(start=MAY, end=MAY + 31 * DAY), status="past_due")
    await vendor.announce(sub)
    assert await vendor.reason() == "SUSPENDED"
    assert await vendor.reason(at=instant(MAY + 60)) == "EXPIRED"
    invoice["status"] = "paid"
    await vendor.announce(invoice | {"customer": "cus_acme"}, "invoice.paid")
    assert await vendor.reason() == "GRANTED"


async def test_no_later_period_opens_while_an_invoice_is_unpaid(vendor, clock):
    vendor.prices = PRICES | {"past_due_days": 40}
    vendor.stripe.bill("sub_1", MARCH + 2, "open")
    await vendor.change(status="past_due")
    await vendor.api.consume(ACME, 70)
    clock.set(instant(APRIL + DAY))
    await vendor.change(item(start=APRIL, end=MAY), status="past_due")
    assert await vendor.api.available(ACME) == "30"


@pytest.mark.parametrize(("ends_access", "in_april"), [(True, "SUSPENDED"), (False, "GRANTED")])
async def test_paused_collection_can_end_access_after_the_paid_period(
    vendor, clock, ends_access, in_april
):
    vendor.prices = PRICES | {"paused_collection_ends_access": ends_access}
    paused = {"pause_collection": {"behavior": "void", "resumes_at": None}}
    vendor.stripe.bill("sub_1", MARCH, "paid")
    await vendor.change(**paused)
    assert await vendor.reason() == "GRANTED"
    assert (await vendor.reason(at=instant(APRIL)) == "EXPIRED") == ends_access
    clock.set(instant(APRIL + 60))
    vendor.stripe.bill("sub_1", APRIL, "void")
    await vendor.change(item(start=APRIL, end=MAY), **paused)
    assert await vendor.reason() == in_april


async def test_a_trial_gets_its_own_plan(vendor):
    await vendor.change(item("large"), status="trialing")
    await vendor.api.consume(ACME, 30)
    assert await vendor.api.available(ACME) == "10"
    await vendor.change(item("large", start=vendor.now))
    assert await vendor.api.available(ACME) == "1000"


async def test_a_debt_from_before_the_last_payment_does_not_count(vendor, clock):
    vendor.prices = PRICES | {"past_due_days": 3}
    for created, status in ((MARCH - 28 * DAY, "uncollectible"), (MARCH, "paid")):
        vendor.stripe.bill("sub_1", created, status)
    await vendor.change()
    clock.set(instant(APRIL + 3600))
    vendor.stripe.bill("sub_1", APRIL, "open")
    await vendor.change(item(start=APRIL, end=MAY), status="past_due")
    instants = MARCH + DAY, APRIL + 3 * DAY - 1, APRIL + 3 * DAY
    assert [await vendor.reason(at=instant(at)) for at in instants] == ["GRANTED"] * 2 + ["EXPIRED"]


@pytest.mark.parametrize(("earlier", "reason"), [(0, "SUSPENDED"), (900, "GRANTED")])
async def test_a_void_invoice_stops_only_one_who_has_never_paid(vendor, earlier, reason):
    vendor.stripe.bill("sub_1", MARCH - 14 * DAY, "paid", amount=earlier)
    invoice = vendor.stripe.bill("sub_1", MARCH, "open")
    await vendor.change()
    assert not any("invoices" in each.url.path for each in vendor.stripe.requests)
    invoice["status"] = "void"
    await vendor.announce({"customer": "cus_acme"}, "invoice.voided")
    assert await vendor.reason() == reason
    vendor.stripe.bill("sub_1", MARCH + DAY, "paid")
    await vendor.announce({"customer": "cus_acme"}, "invoice.paid")
    assert await vendor.reason() == "GRANTED"


async def test_a_payer_whose_billing_date_is_moved_keeps_their_plan(vendor):
    vendor.stripe.bill("sub_1", MARCH, "paid")
    await vendor.change(item("large"))
    vendor.stripe.bill("sub_1", vendor.now, "paid", amount=0)
    await vendor.change(item("large", start=vendor.now, end=MAY), status="trialing")
    assert await vendor.held("plan { name }") == {"plan": {"name": "Large"}}


async def test_reconcile_finds_subscriptions_on_test_clocks(vendor):
    vendor.put(test_clock="clock_1")
    assert (await vendor.reconcile())["sub_1"].outcome == "linked"


async def test_an_erased_organization_returns_only_with_a_new_subscription(vendor):
    await vendor.change()
    for mutation in ("archiveOrganization", "eraseOrganization"):
        await vendor.api.ok(mutation, organizationId=ACME)
    assert await vendor.change() == {"sub_1": "skipped"}
    result = (await vendor.reconcile(create_organizations=True))["sub_1"]
    assert (result.detail, await vendor.reason()) == (
        "Its organization was erased.",
        "UNKNOWN_ORGANIZATION",
    )
    await vendor.cancel()
    vendor.put(item(start=vendor.now), id="sub_2")
    await vendor.reconcile(create_organizations=True)
    assert await vendor.reason() == "GRANTED"


@pytest.fixture
async def shop(vendor):
    pack = await vendor.api.definition("Pack", allowMultipleInstances=True)
    await vendor.api.plan(pack, "Hundred", limits=[limit(100, key="tokens")])
    await vendor.api.plan(pack, "One", limits=[limit(1, key="tokens", perUnit=True)])
    packs = {name.lower(): {"definition": "Pack", "plan": name} for name in ("Hundred", "One")}
    vendor.prices = PRICES | {"packs": packs, "packs_since": date(2027, 3, 5)}

    def buy(*items, **fields):
        bought = fake.purchase(*items, **{"created": vendor.now} | fields)
        vendor.stripe.purchases[bought["id"]] = bought
        return bought

    return buy


async def tokens(vendor):
    return (await vendor.api.balance(ACME, "tokens") or {}).get("available")


@pytest.mark.parametrize(
    ("flag", "event"), [("refunded", "charge.refunded"), ("disputed", "charge.dispute.created")]
)
async def test_a_pack_is_granted_once_when_paid_and_then_revoked(vendor, shop, flag, event):
    bought = shop(("mug", 1), ("hundred", 2), ("one", 5000), payment_status="unpaid")
    assert await vendor.announce(bought, "checkout.session.completed") == {"cs_1": "skipped"}
    bought["payment_status"] = "paid"
    paid = vendor.announce(bought, "checkout.session.async_payment_succeeded")
    await asyncio.gather(paid, vendor.announce(bought, "checkout.session.completed"))
    vendor.clock.advance(days=40)
    assert ((await vendor.reconcile())["cs_1"].outcome, await tokens(vendor)) == ("updated", "5200")
    bought["payment_intent"]["latest_charge"][flag] = True
    assert await vendor.announce({"payment_intent": "pi_1"}, event) == {"cs_1": "stopped"}
    await vendor.announce(bought, "checkout.session.completed")
    assert await tokens(vendor) is None


async def test_reconcile_grants_lost_purchases_but_none_from_before_packs_since(vendor, shop):
    shop(("hundred", 1), id="cs_old", created=MARCH)
    shop(("hundred", 1), id="cs_lost")
    shop(("hundred", 1), id="cs_free", payment_status="no_payment_required", payment_intent=None)
    shop(("hundred", 1), id="cs_nobody", customer=None)
    shop(("small", 1), id="cs_subscription", mode="subscription")
    for dry_run, left in ((True, None), (False, "200")):
        outcomes = {k: r.outcome for k, r in (await vendor.reconcile(dry_run=dry_run)).items()}
        assert outcomes == {"cs_lost": "linked", "cs_free": "linked", "cs_nobody": "failed"}
        assert await tokens(vendor) == left


async def test_a_seat_price_adds_to_the_seats_that_are_included(vendor):
    await vendor.change(item("team"), item("overage", None), item("seat", 5))
    assert await vendor.held("maxBeneficiaries") == {"maxBeneficiaries": 8}
    vendor.prices = PRICES | {"plans": {"team": {"definition": "Mail", "plan": "Trio"}}}
    with pytest.raises(NotSynced, match="has maxBeneficiaries: 3"):
        await vendor.change(item("team"), item("seat", 5))


async def test_a_subscription_for_one_site_covers_only_that(vendor):
    async def reasons():
        return [await vendor.reason(resource=entity(name, "site")) for name in "ab"]

    with pytest.raises(NotSynced, match="metadata lacks 'site'"):
        await vendor.change(item("site"))
    await vendor.change(item("site"), metadata={"site": "a"})
    assert await reasons() == ["GRANTED", "RESOURCE_NOT_COVERED"]
    await vendor.change(item("large"), metadata={"site": "a"})
    assert await reasons() == ["GRANTED"] * 2


async def test_an_import_is_ended_by_its_cancellation_but_taken_over_by_no_late_payer(vendor):
    await vendor.api.grant(ACME, "Mail", planName="Small", sourceType="IMPORT")
    for status in ("incomplete", "incomplete_expired", "past_due"):
        assert await vendor.change(status=status) == {"sub_1": "skipped"}
    assert await vendor.reason() == "GRANTED"
    for items in ([item()], [item("new")]):
        vendor.put(*items, status="unpaid")
        assert "keeps its own 'Mail'" in str((await vendor.reconcile())["sub_1"])
    vendor.stripe.deleted_customers.add("cus_acme")
    assert await vendor.cancel() == {"sub_1": "stopped"}
    assert await vendor.reason() == "EXPIRED"


async def test_reconcile_pages_waits_out_rate_limits_and_lists_whom_it_skipped(vendor, tmp_path):
    vendor.put()
    vendor.put(item("large"), id="sub_2")
    vendor.put(id="sub_3", customer="cus_new")
    vendor.put(item("new"), id="sub_4", customer="globex")
    vendor.put(id="sub_5", customer="cus_gone", status="canceled", ended_at=MARCH + DAY)
    steps, vendor.stripe.failures = [], [429, 500, 429, 503]
    options = {"create_organizations": True, "on_progress": lambda *step: steps.append(step)}
    events, _ = await vendor.api.feed()
    dry = await vendor.reconcile(dry_run=True, **options)
    assert (await vendor.api.feed())[0] == events
    assert (steps[4], steps[-1]) == ((5, None), (10, 10))
    real = await vendor.reconcile(**options)
    assert list(map(str, dry.values())) == list(map(str, real.values()))
    outcomes = ["linked", "skipped", "linked", "failed", "skipped"]
    assert [each.outcome for each in real.values()] == outcomes
    assert await vendor.reason("external:cus_new") == "GRANTED"
    assert await vendor.reason("external:cus_gone") == "UNKNOWN_ORGANIZATION"
    assert not any("telemetry" in str(each.headers).lower() for each in vendor.stripe.requests)
    vendor.stripe.failures = [429] * 100
    with pytest.raises(NotSynced, match="Too many requests"):
        await vendor.reconcile()


async def test_a_dry_run_fails_where_another_billers_subscription_has_the_place(vendor):
    await vendor.change(id="other_1")
    vendor.stripe.subscriptions.clear()
    vendor.put()
    for dry_run in (True, False):
        result = (await vendor.reconcile(dry_run=dry_run))["sub_1"]
        assert (result.outcome, "'other_1'" in result.detail) == ("failed", True)


async def test_the_command_reports_and_exits_1_if_any_failed(vendor, tmp_path):
    (path := tmp_path / "prices.toml").write_text('plans.small = {definition="Mail", plan="Small"}')
    vendor.put(item(end=MARCH + 9000 * DAY))
    vendor.put(item(end=MARCH + 9000 * DAY), id="sub_2", customer="cus_new")
    env = {"GRANTBOOK_URL": vendor.api.url, "GRANTBOOK_KEY": vendor.api.token}
    env |= {"STRIPE_API_BASE": vendor.stripe_url, "STRIPE_API_KEY": "sk_test_fake"}
    command = [sys.executable, "-m", "grantbook.stripe"]
    ran = await grantbook("reconcile", path, "--dry-run", command=command, env=env)
    assert (ran.returncode, ran.stdout.splitlines()) == (
        1,
        [
            "sub_2 for 'cus_new': failed. No organization has that external id.",
            "Dry run, nothing written: 1 linked, 0 updated, 0 stopped, 0 skipped, 1 failed.",
        ],
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('ignored = "overage"', "ignored must be a list"),
        ('packs.a = {definition = "A", plan = "B"}', "needs packs_since"),
        ("past_due_days = 0", "a whole number above 0"),
        ("past_due_days = true", "a whole number above 0"),
        ("past_due_days = 3\naccess_while_past_due = true", "leave out"),
        ('plans.a = {definition = "A", plan = "B", seat = 3}', "a: seat is not a setting"),
        ('ignored = ["a"]\nplans.a = {definition = "A", plan = "B"}', "in both plans and ignored"),
        ('[add_ons]\nignored = ["a"]', "ignored needs a definition and a plan"),
    ],
)
def test_a_wrong_price_map_is_refused_with_its_cause(tmp_path, text, cause):
    (path := tmp_path / "prices.toml").write_text("\ufeff" + text)
    with pytest.raises(ValueError, match=f"prices.toml: .*{cause}"):
        read_prices(path)


GIVES = {"small": ("Mail", "Small"), "large": ("Mail", "Large"), "chat": ("Chat", "Standard")}


def pass_time(vendor, hours):
    """Stripe renews or ends what falls due. Those events are lost."""
    vendor.clock.advance(hours=hours)
    for sub in vendor.stripe.subscriptions.values():
        [its] = sub["items"]
        if sub["status"] != "canceled" and (end := its["current_period_end"]) <= vendor.now + 60:
            if sub["cancel_at_period_end"]:
                sub |= {"status": "canceled", "ended_at": min(end, vendor.now)}
            else:
                its |= {"current_period_start": end, "current_period_end": end + 30 * DAY}


def random_change(vendor, rng, name, owners):
    old = vendor.stripe.subscriptions.get(name)
    if old and old["status"] == "canceled":
        return old
    start = old["items"][0]["current_period_start"] if old else vendor.now
    price = rng.choice(["small", "small", "large", "large", "chat", "overage"])
    status = rng.choice(["active"] * 5 + ["past_due", "paused", "canceled"])
    return vendor.put(
        item(price, rng.randint(1, 2), start, start + 30 * DAY),
        id=name,
        customer=owners[0],
        status=status,
        metadata={"organization": rng.choice(owners[:1] + owners)},
        cancel_at_period_end=rng.random() < 0.2,
        ended_at=vendor.now if status == "canceled" else None,
    )


async def test_one_reconcile_mends_whatever_events_were_lost_or_repeated(vendor, database_url):
    seen = set()
    for seed in range(200 if LONG else 12):
        rng, owners, events = random.Random(seed), [f"a{seed}", f"b{seed}"], []
        vendor.stripe.subscriptions.clear()
        for name in owners:
            await vendor.api.organization(externalId=name)
        for _ in range(8):
            pass_time(vendor, rng.choice([1, 1, 31, 307]))
            events.append(random_change(vendor, rng, f"sub_{seed}_{rng.randrange(4)}", owners))
            for event in rng.choices(events, k=rng.choice([0, 1, 1, 2])):
                await vendor.announce(event)
        assert all(each.outcome != "failed" for each in (await vendor.reconcile()).values()), seed

        for owner, name in ((owner, name) for owner in owners for name in ("Mail", "Chat")):
            called_for = [
                (sub["id"], GIVES[price][1], its["quantity"], instant(its["current_period_end"]))
                for sub in vendor.stripe.subscriptions.values()
                for its in sub["items"]
                if (price := its["price"]["id"]) in GIVES and GIVES[price][0] == name
                if sub["status"] == "active" and sub["metadata"]["organization"] == owner
            ]
            selection = "externalId plan { name } quantity endsAt effectiveState"
            held = await vendor.held(selection, f"external:{owner}", name)
            if called_for or (held and held["effectiveState"] == "ACTIVE"):
                found = held["externalId"], held["plan"]["name"], held["quantity"], held["endsAt"]
                assert found in called_for and held["effectiveState"] == "ACTIVE", seed
            seen.add(min(len(called_for), 2))
    assert seen == {0, 1, 2}
    await assert_sound(database_url)

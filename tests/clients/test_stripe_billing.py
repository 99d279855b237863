"""Billing overage in Stripe, exactly once."""

import asyncio
import copy
import sys
from datetime import date
from itertools import count

import pytest
from grantbook.stripe import NotSynced, Prices, fetching

from tests.clients.test_stripe import ACME, APRIL, MAY, PRICES, item, vendor  # noqa: F401
from tests.support.client import MONTH, limit
from tests.support.servers import grantbook
from tests.support.stripe import instant

METERED = {"definition": "Mail", "plan": "Metered"}
OVERAGE = {"overage_since": date(2027, 3, 1), "overage": {"credits": {"metered": "credit"}}}


class Killed(BaseException):
    pass


@pytest.fixture
async def shop(vendor):  # noqa: F811
    mail = (await vendor.api.query('{ entitlementDefinition(name: "Mail") { id } }'))["id"]
    await vendor.api.plan(
        mail, "Metered", term=MONTH, limits=[limit(6000, "QUOTA", allowOverage=True)]
    )
    vendor.prices = PRICES | OVERAGE | {"plans": {"small": METERED}}
    vendor.stripe.sell("credit", "2")
    await vendor.change()
    vendor.charge = (await vendor.api.consume(ACME, 6500))["ledgerEntries"][0]["id"]
    return vendor


async def renew(shop, seconds=90, **fields):
    shop.clock.set(instant(APRIL + seconds))
    await shop.change(item(start=APRIL, end=MAY), created=APRIL - 31 * 86400, **fields)
    await shop.api.statements("id")


async def refund(shop, quantity):
    await shop.api.ok("reverseQuantity", ledgerEntryId=shop.charge, quantity=quantity)
    shop.clock.advance(hours=2)
    await shop.api.statements("id")


async def bill(shop, **options):
    results = await asyncio.to_thread(shop.sync.bill, **options)
    return [(each.outcome, each.detail) for each in results]


def billed(shop):
    return [(each["amount"], each["invoice"]) for each in shop.stripe.invoice_items]


async def test_overage_is_billed_once_and_a_refund_is_credited_at_its_price(shop):
    await renew(shop)
    said = [("billed", "Overage of 500 credits, 2027-03-01 to 2027-04-01.")]
    assert (await bill(shop, dry_run=True), billed(shop)) == (said, [])
    assert [await bill(shop), await bill(shop)] == [said, []]
    shop.stripe.sell("dearer", "5")
    shop.prices["overage"] = {"credits": "dearer"}
    await refund(shop, "200.5")
    shop.stripe.keys.clear()
    await asyncio.gather(bill(shop), bill(shop))
    assert billed(shop) == [(1000, None), (-401, None)]


async def test_a_draft_waits_for_its_statement_and_then_takes_the_overage(shop):
    await renew(shop, seconds=5)
    draft = shop.stripe.bill("sub_1", APRIL, "draft") | {"customer": "cus_acme"}
    with pytest.raises(NotSynced, match="still to come"):
        await shop.announce(draft, "invoice.created")
    await renew(shop)
    assert list((await shop.announce(draft, "invoice.created")).values()) == ["billed"]
    assert (await bill(shop), billed(shop)) == ([], [(1000, draft["id"])])


async def test_the_invoice_of_a_customer_with_no_organization_is_not_held_up(shop):
    shop.put(id="sub_2", customer="cus_other")
    assert await shop.announce({"customer": "cus_other"}, "invoice.created") == {}


async def test_another_customer_of_the_organization_is_not_billed_again(shop):
    await renew(shop)
    await bill(shop)
    await shop.cancel()
    new = {"id": "sub_2", "customer": "cus_new", "metadata": {"organization": "cus_acme"}}
    await shop.change(item(start=shop.now, end=MAY), created=APRIL - 60, **new)
    await shop.announce({"customer": "cus_new"}, "invoice.created")
    assert billed(shop) == [(1000, "in_0")]


@pytest.mark.parametrize("has_left", [False, True])
async def test_a_run_that_is_killed_at_any_step_loses_and_repeats_nothing(
    shop, monkeypatch, has_left
):
    await renew(shop, **{"status": "canceled", "ended_at": APRIL} if has_left else {})
    ask, steps = fetching.Fetcher._ask, count()

    def dying(self, *given):
        for is_done in (False, True):
            reply = is_done and ask(self, *given)
            if next(steps) == last:
                raise Killed
        return reply

    monkeypatch.setattr(fetching.Fetcher, "_ask", dying)
    for last in count():
        shop.stripe.invoices, shop.stripe.invoice_items, steps = [], [], count()
        try:
            await bill(shop)
            break
        except Killed:
            # Stripe forgets a key after a day.
            shop.stripe.keys.clear()
        await bill(shop)
        shop.stripe.keys.clear()
        assert billed(shop) == [(1000, "in_0" if has_left else None)], last
        collected = [
            (each["status"], each["default_payment_method"]) for each in shop.stripe.invoices
        ]
        assert collected == [("open", "pm_1")] * has_left
    assert last >= 10


async def test_what_cannot_be_billed_is_named_and_nothing_is_written(shop, sql):
    await renew(shop)
    shop.stripe.sell("monthly", "2", type="recurring")
    shop.stripe.sell("euro", "2", currency="eur")
    right = copy.deepcopy(shop.prices)
    for overage, cause in [
        ({"credits": {"Large": "credit"}}, "Give 'credits' on 'Metered' a price"),
        ({"credits": "monthly"}, "must be a one-time price"),
        ({"credits": "euro"}, "has no amount in usd"),
        ({"credits": "typo"}, "No such price"),
    ]:
        shop.prices = right | {"overage": overage}
        [(outcome, detail)] = await bill(shop)
        assert outcome == "failed" and cause in detail
    for change in ({"overage": {"credits": False}}, {"overage_since": date(2027, 4, 2)}):
        shop.prices = right | change
        assert await bill(shop) == []
    assert billed(shop) == []
    for given, cause in [
        ({"overage": {"a": "b"}}, "overage_since"),
        (OVERAGE | {"overage": {"a": 2}}, "a price id"),
    ]:
        with pytest.raises(ValueError, match=cause):
            Prices.from_dict(given)


async def test_a_sandbox_bills_no_live_customer(shop, monkeypatch):
    await renew(shop, livemode=True)
    ask = shop.client.graphql
    as_sandbox = lambda query, *more: {"sandbox": {}} if "sandbox" in query else ask(query, *more)  # noqa: E731
    monkeypatch.setattr(shop.client, "graphql", as_sandbox)
    with pytest.raises(NotSynced, match="the Stripe key is live"):
        await bill(shop)
    assert billed(shop) == []


async def test_the_command_says_what_it_would_bill(shop, tmp_path):
    await renew(shop)
    (path := tmp_path / "prices.toml").write_text(
        'overage_since = 2027-03-01\n[overage]\ncredits = "credit"'
    )
    env = {"GRANTBOOK_URL": shop.api.url, "GRANTBOOK_KEY": shop.api.token}
    env |= {"STRIPE_API_BASE": shop.stripe_url, "STRIPE_API_KEY": "sk_test_fake"}
    command = [sys.executable, "-m", "grantbook.stripe"]
    ran = await grantbook("bill", path, "--dry-run", command=command, env=env)
    line, summary = ran.stdout.splitlines()
    assert "for 'cus_acme': billed. Overage of 500 credits" in line
    assert summary == "Dry run, nothing written: 1 billed, 0 skipped, 0 failed."
    assert (ran.returncode, billed(shop)) == (0, [])

"""The two ways in: an event about one customer, and a pass over all of them."""

import logging
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime, time
from typing import Any

import stripe

from grantbook.client import Client
from grantbook.errors import GrantbookError, Unavailable
from grantbook.stripe.billing import Billing
from grantbook.stripe.fetching import Fetcher, Purchase, Subscription
from grantbook.stripe.packs import Packs
from grantbook.stripe.prices import Prices
from grantbook.stripe.results import NotSynced, Outcome, Result
from grantbook.stripe.run import Run

log = logging.getLogger("grantbook.stripe")

# A webhook must answer soon. A pass can wait out a minute of refusals.
_RETRIES_OF_EVENT, _RETRIES_OF_PASS = 2, 7
_OF_INVOICES = "invoice.voided", "invoice.paid"
_OF_SESSIONS = "checkout.session.completed", "checkout.session.async_payment_succeeded"
_OF_CHARGES = "charge.refunded", "charge.dispute.created"


class StripeSync:
    """Make one for the process. Its calls block, and any thread may make them."""

    def __init__(
        self,
        grantbook: Client,
        stripe_client: stripe.StripeClient,
        prices: Prices,
        *,
        clock: Callable[[], datetime] = lambda: datetime.now(UTC),
    ) -> None:
        self._grantbook, self._stripe = grantbook, stripe_client
        self._prices, self._clock = prices, clock

    def handle(self, event: stripe.Event | Mapping[str, Any]) -> list[Result]:
        """Syncs an event's purchase or its customer's subscriptions, or bills for a new invoice.

        Check the event's signature first. Raises NotSynced if any failed. Other events are passed
        over.
        """
        # Events come late and out of order, so only the ids in them are used.
        with _explaining_outages():
            results = self._about(event["type"], event["data"]["object"])
        for result in results:
            is_news = result.warnings or result.outcome == Outcome.FAILED
            log.log(logging.WARNING if is_news else logging.INFO, "%s", result)
        if failed := [str(result) for result in results if result.outcome == Outcome.FAILED]:
            raise NotSynced("\n".join(failed), results)
        return results

    def _about(self, kind: str, subject: Any) -> list[Result]:
        run, prices = self._run(_RETRIES_OF_EVENT), self._prices
        if kind.startswith("customer.subscription."):
            return self._customer(run, subject["customer"], subject["id"])
        if kind == "invoice.created" and prices.overage and subject["customer"]:
            synced = self._customer(run, subject["customer"], None) if prices.needs_invoices else []
            billing = Billing(self._grantbook, run.stripe, prices, is_dry=False)
            return synced + billing.customer(subject["customer"], self._clock())
        if kind in _OF_INVOICES or (kind.startswith("invoice.") and prices.needs_invoices):
            return self._customer(run, subject["customer"], None)
        if prices.packs and kind in _OF_SESSIONS:
            return self._packs(run, [run.stripe.purchase(subject["id"])])
        if prices.packs and kind in _OF_CHARGES and subject["payment_intent"]:
            return self._packs(run, run.stripe.purchases(payment_intent=subject["payment_intent"]))
        return []

    def _packs(self, run: Run, purchases: Iterable[Purchase]) -> list[Result]:
        """A session that only starts a subscription is that subscription's business."""
        packs, sold = (
            Packs(self._grantbook, run.stripe, self._prices, run.is_dry),
            self._prices.packs,
        )
        return [
            packs.apply(each)
            for each in purchases
            if each.mode == "payment" or any(price in sold for price, _ in each.items)
        ]

    def reconcile(
        self,
        *,
        dry_run: bool = False,
        create_organizations: bool = False,
        on_progress: Callable[[int, int | None], None] = lambda done, total: None,
    ) -> list[Result]:
        """Syncs every customer. One that fails is in the results, and holds up no other.

        `on_progress` gets the steps done and their total, which is None while Stripe is listed.
        """
        run, done = self._run(_RETRIES_OF_PASS), 0
        run.is_dry, run.creates_organizations = dry_run, create_organizations
        subs: list[Subscription] = []

        def advance(steps: int) -> None:
            nonlocal done
            on_progress(done := done + steps, 2 * len(subs))

        with _explaining_outages():
            for sub in run.stripe.every_subscription():
                subs.append(sub)
                on_progress(len(subs), None)
            results = self._apply(run, subs, advance)
            if self._prices.packs and (day := self._prices.packs_since):
                since = {"gte": int(datetime.combine(day, time(), UTC).timestamp())}
                results += self._packs(run, run.stripe.purchases(status="complete", created=since))
            return results

    def bill(self, *, dry_run: bool = False) -> list[Result]:
        """Bills all the overage that Stripe does not have yet. A failure holds up no other."""
        with _explaining_outages():
            fetcher = Fetcher(self._stripe, _RETRIES_OF_PASS)
            return Billing(self._grantbook, fetcher, self._prices, dry_run).everyone()

    def _customer(self, run: Run, customer: str | None, named: str | None) -> list[Result]:
        subs: list[Subscription] = []
        try:
            subs += run.stripe.subscriptions(customer=customer) if customer else ()
        except stripe.InvalidRequestError:
            # Stripe may refuse to list for a customer who was deleted.
            if not named:
                raise
        if named and all(sub.id != named for sub in subs):
            subs.append(run.stripe.subscription(named))
        return self._apply(run, subs, lambda _: None)

    def _apply(
        self, run: Run, subs: list[Subscription], advance: Callable[[int], None]
    ) -> list[Result]:
        results = run.apply(subs, advance)
        for sub in run.outdated:
            again = Run(self._grantbook, run.stripe, self._prices, self._clock())
            results += self._customer(again, sub.customer, sub.id)
        return list({result.subscription: result for result in results}.values())

    def _run(self, retries: int) -> Run:
        return Run(self._grantbook, Fetcher(self._stripe, retries), self._prices, self._clock())


@contextmanager
def _explaining_outages() -> Iterator[None]:
    try:
        yield
    except NotSynced:
        raise
    except stripe.StripeError as error:
        raise NotSynced(f"A request to Stripe failed: {error}") from error
    except GrantbookError as error:
        what = "No answer from Grantbook" if isinstance(error, Unavailable) else "Grantbook refused"
        raise NotSynced(f"{what}: {error.message}") from error

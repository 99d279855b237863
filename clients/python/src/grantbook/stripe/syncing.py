"""The two ways in: an event about one customer, and a pass over all of them."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

import stripe

from grantbook.client import Client
from grantbook.errors import GrantbookError, Unavailable
from grantbook.stripe.fetching import Fetcher, Subscription
from grantbook.stripe.prices import Prices
from grantbook.stripe.results import NotSynced, Outcome, Result
from grantbook.stripe.run import Run

log = logging.getLogger("grantbook.stripe")

# A webhook must answer soon. A pass can wait out a minute of refusals.
_RETRIES_OF_EVENT, _RETRIES_OF_PASS = 2, 7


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
        """Syncs every subscription of an event's customer. Check the event's signature first.

        Raises NotSynced if any failed. Events that cannot bear on access are passed over.
        """
        kind, subject = event["type"], event["data"]["object"]
        is_subscription = kind.startswith("customer.subscription.")
        if not (is_subscription or (kind.startswith("invoice.") and self._prices.needs_invoices)):
            return []
        # Events come late and out of order, so only the ids in them are used.
        with _explaining_outages():
            named = subject["id"] if is_subscription else None
            results = self._customer(self._run(_RETRIES_OF_EVENT), subject["customer"], named)
        for result in results:
            is_news = result.warnings or result.outcome == Outcome.FAILED
            log.log(logging.WARNING if is_news else logging.INFO, "%s", result)
        if failed := [str(result) for result in results if result.outcome == Outcome.FAILED]:
            raise NotSynced("\n".join(failed), results)
        return results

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
            for sub in run.stripe.subscriptions():
                subs.append(sub)
                on_progress(len(subs), None)
            return self._apply(run, subs, advance)

    def _customer(self, run: Run, customer: str | None, named: str | None) -> list[Result]:
        subs: list[Subscription] = []
        try:
            subs += run.stripe.subscriptions(customer) if customer else ()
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
    except stripe.StripeError as error:
        raise NotSynced(f"Fetching from Stripe failed: {error}") from error
    except GrantbookError as error:
        what = "No answer from Grantbook" if isinstance(error, Unavailable) else "Grantbook refused"
        raise NotSynced(f"{what}: {error.message}") from error

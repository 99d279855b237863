"""Reading from Stripe, within its rate limits, and keeping only what a sync needs."""

import random
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from typing import Any, NamedTuple

import stripe

from grantbook.values import Data

# Under the 25 a second that a sandbox allows, which leaves room for the vendor's own calls.
_PAUSE_SECONDS = 1 / 20
_FIRST_BACKOFF_SECONDS = 0.25


class Item(NamedTuple):
    price: str
    quantity: int
    starts_at: datetime
    ends_at: datetime


class Subscription(NamedTuple):
    id: str
    customer: str | None
    status: str
    metadata: dict[str, str]
    items: list[Item]
    created_at: datetime
    # When it ended, or is set to.
    stops_at: datetime | None
    is_collection_paused: bool

    @property
    def organization(self) -> str:
        return self.metadata.get("organization") or self.customer or ""


def _instant(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


class Fetcher:
    def __init__(self, client: stripe.StripeClient, retries: int) -> None:
        self._api, self._retries, self._asked_at = client.v1, retries, 0.0

    def subscriptions(self, customer: str | None = None) -> Iterator[Subscription]:
        """Cancelled ones too, which Stripe leaves out unless asked."""
        named = {"customer": customer} if customer else {}
        return map(
            self._subscription, self._all(self._api.subscriptions.list, status="all", **named)
        )

    def subscription(self, subscription_id: str) -> Subscription:
        return self._subscription(self._ask(self._api.subscriptions.retrieve, subscription_id))

    def customer_name(self, customer: str) -> str | None:
        found = self._ask(self._api.customers.retrieve, customer)
        return found.get("name") or found.get("email")

    def oldest_unpaid_invoice(self, subscription_id: str) -> datetime | None:
        """When it fell due."""
        dues = (
            each.get("due_date") or each["created"]
            for status in ("open", "uncollectible")
            for each in self._all(
                self._api.invoices.list, subscription=subscription_id, status=status
            )
        )
        return min(map(_instant, dues), default=None)

    def last_paid_invoice(self, subscription_id: str) -> datetime | None:
        """When it was made. Stripe lists the newest first."""
        paid = self._all(self._api.invoices.list, subscription=subscription_id, status="paid")
        return next((_instant(each["created"]) for each in paid), None)

    def _subscription(self, found: Data) -> Subscription:
        listed = found["items"]["data"]
        if found["items"]["has_more"]:
            rest = {"subscription": found["id"], "starting_after": listed[-1]["id"]}
            listed += self._all(self._api.subscription_items.list, **rest)
        items = [
            Item(
                each["price"]["id"],
                # A metered price has no quantity.
                1 if each.get("quantity") is None else each["quantity"],
                _instant(each["current_period_start"]),
                _instant(each["current_period_end"]),
            )
            for each in listed
        ]
        # The customer portal may set `cancel_at` alone.
        stop = found.get("ended_at") or found.get("cancel_at")
        ends = [each.ends_at for each in items if found.get("cancel_at_period_end")]
        return Subscription(
            found["id"],
            found.get("customer"),
            found["status"],
            found.get("metadata") or {},
            items,
            _instant(found.get("created", 0)),
            _instant(stop) if stop else min(ends, default=None),
            bool(found.get("pause_collection")),
        )

    def _all(self, method: Callable[..., Any], **wanted: str) -> Iterator[Data]:
        """The library's own paging would give up at the first refusal for rate."""
        while True:
            page = self._ask(method, {"limit": 100, **wanted})
            yield from page["data"]
            if not page["has_more"]:
                return
            wanted["starting_after"] = page["data"][-1]["id"]

    def _ask(self, method: Callable[..., Any], given: object) -> Data:
        refusals = 0
        while True:
            time.sleep(max(self._asked_at + _PAUSE_SECONDS - time.monotonic(), 0))
            self._asked_at = time.monotonic()
            try:
                return dict(method(given).to_dict())
            except stripe.RateLimitError:
                if (refusals := refusals + 1) > self._retries:
                    raise
                time.sleep(_FIRST_BACKOFF_SECONDS * 2**refusals * random.uniform(0.5, 1))

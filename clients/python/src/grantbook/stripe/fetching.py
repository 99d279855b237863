"""Requests to Stripe, within its rate limits. Only what a sync needs is kept."""

import logging
import random
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from typing import Any, NamedTuple

import stripe

from grantbook.values import Data, given

# Under the 25 a second that a sandbox allows, which leaves room for the vendor's own calls.
_PAUSE_SECONDS = 1 / 20
_FIRST_BACKOFF_SECONDS = 0.25
_PASSING = stripe.RateLimitError, stripe.APIError, stripe.APIConnectionError
_OF_SUBSCRIPTION = ["latest_invoice"]
_COLLECTION = "currency", "collection_method", "days_until_due", "default_payment_method"
_OF_PURCHASE = ["line_items", "payment_intent.latest_charge"]

log = logging.getLogger("grantbook.stripe")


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
    # False if its latest invoice is known to be anything else.
    may_be_void: bool
    # Its latest invoice, while items can still join that.
    draft: str | None
    # What an invoice needs to be collected as this one's are.
    collection: Data
    is_live: bool

    @property
    def has_ended(self) -> bool:
        return self.status in ("canceled", "incomplete_expired")

    @property
    def organization(self) -> str:
        return self.metadata.get("organization") or self.customer or ""


class Purchase(NamedTuple):
    """A Checkout Session."""

    id: str
    organization: str
    mode: str
    created_at: datetime
    # Each price, with its quantity.
    items: list[tuple[str, int]]
    is_paid: bool
    # "refunded" or "disputed".
    undone_by: str | None


class Invoice(NamedTuple):
    status: str
    created_at: datetime
    due_at: datetime
    # A trial's invoice is paid too, with nothing.
    has_brought_money: bool


def _instant(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


class Fetcher:
    def __init__(self, client: stripe.StripeClient, retries: int) -> None:
        self._api, self._retries, self._asked_at = client.v1, retries, 0.0
        self._is_live = False

    def subscriptions(self, **wanted: str) -> Iterator[Subscription]:
        """Cancelled ones too, which Stripe leaves out unless asked."""
        expand = [f"data.{each}" for each in _OF_SUBSCRIPTION]
        for found in self._all(self._api.subscriptions.list, status="all", expand=expand, **wanted):
            sub = self._subscription(found)
            self._is_live |= sub.is_live
            yield sub

    def every_subscription(self) -> Iterator[Subscription]:
        """Stripe also leaves out those on a test clock, unless asked."""
        yield from self.subscriptions()
        try:
            clocks = (
                [] if self._is_live else list(self._all(self._api.test_helpers.test_clocks.list))
            )
        except (stripe.InvalidRequestError, stripe.PermissionError) as error:
            log.warning("Subscriptions on test clocks are left out, if there are any: %s", error)
            return
        for clock in clocks:
            yield from self.subscriptions(test_clock=clock["id"])

    def subscription(self, subscription_id: str) -> Subscription:
        retrieve = self._api.subscriptions.retrieve
        return self._subscription(
            self._ask(retrieve, subscription_id, {"expand": _OF_SUBSCRIPTION})
        )

    def purchases(self, **wanted: Any) -> Iterator[Purchase]:
        expand = [f"data.{each}" for each in _OF_PURCHASE]
        return map(
            self._purchase, self._all(self._api.checkout.sessions.list, expand=expand, **wanted)
        )

    def purchase(self, session_id: str) -> Purchase:
        retrieve = self._api.checkout.sessions.retrieve
        return self._purchase(self._ask(retrieve, session_id, {"expand": _OF_PURCHASE}))

    def customer_name(self, customer: str) -> str | None:
        found = self._ask(self._api.customers.retrieve, customer)
        return found.get("name") or found.get("email")

    def invoices(self, subscription_id: str) -> Iterator[Invoice]:
        """The newest first. Each page is fetched only when it is needed."""
        for each in self._all(self._api.invoices.list, subscription=subscription_id):
            made, due = _instant(each["created"]), _instant(each.get("due_date") or each["created"])
            is_paid = each["status"] == "paid" and each.get("amount_paid") != 0
            yield Invoice(each["status"], made, due, is_paid)

    def invoice_items(self, **wanted: Any) -> Iterator[Data]:
        return self._all(self._api.invoice_items.list, **wanted)

    def price(self, price_id: str) -> Data:
        return self._ask(
            self._api.prices.retrieve, price_id, {"expand": ["currency_options", "product"]}
        )

    def add_item(self, item: Data, key: str) -> Data:
        return self._ask(self._api.invoice_items.create, item, {"idempotency_key": key})

    def add_invoice(self, invoice: Data, key: str) -> Data:
        return self._ask(self._api.invoices.create, invoice, {"idempotency_key": key})

    def _purchase(self, found: Data) -> Purchase:
        listed = found["line_items"]["data"]
        if found["line_items"]["has_more"]:
            method = self._api.checkout.sessions.line_items.list
            listed += self._all(method, found["id"], starting_after=listed[-1]["id"])
        charge = (found.get("payment_intent") or {}).get("latest_charge") or {}
        return Purchase(
            found["id"],
            (found.get("metadata") or {}).get("organization") or found.get("customer") or "",
            found["mode"],
            _instant(found["created"]),
            [(each["price"]["id"], each["quantity"] or 0) for each in listed if each["price"]],
            found["status"] == "complete" and found["payment_status"] != "unpaid",
            next((each for each in ("refunded", "disputed") if charge.get(each)), None),
        )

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
        latest = found.get("latest_invoice")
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
            not isinstance(latest, dict) or latest["status"] == "void",
            latest["id"] if isinstance(latest, dict) and latest["status"] == "draft" else None,
            given(
                **{name: found.get(name) for name in _COLLECTION},
                automatic_tax={"enabled": (found.get("automatic_tax") or {}).get("enabled", False)},
                default_tax_rates=[r["id"] for r in found.get("default_tax_rates") or ()] or None,
            ),
            bool(found.get("livemode")),
        )

    def _all(self, method: Callable[..., Any], *ids: str, **wanted: Any) -> Iterator[Data]:
        """The library's own paging would give up at the first failure."""
        while True:
            page = self._ask(method, *ids, {"limit": 100, **wanted})
            yield from page["data"]
            if not page["has_more"]:
                return
            wanted["starting_after"] = page["data"][-1]["id"]

    def _ask(self, method: Callable[..., Any], *arguments: object) -> Data:
        refusals = 0
        while True:
            time.sleep(max(self._asked_at + _PAUSE_SECONDS - time.monotonic(), 0))
            self._asked_at = time.monotonic()
            try:
                return dict(method(*arguments).to_dict())
            except _PASSING:
                if (refusals := refusals + 1) > self._retries:
                    raise
                time.sleep(_FIRST_BACKOFF_SECONDS * 2**refusals * random.uniform(0.5, 1))

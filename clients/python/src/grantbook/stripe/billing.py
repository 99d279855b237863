"""Bills overage: what a window owes, less what Stripe already has for it.

Stripe's invoice items are the only record, so a crash, a repeat or a restore bills nothing twice.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal, localcontext
from functools import cache

import stripe

from grantbook.client import Client
from grantbook.stripe import owing
from grantbook.stripe.fetching import Fetcher, Subscription
from grantbook.stripe.mapping import Unmapped
from grantbook.stripe.owing import Window
from grantbook.stripe.prices import Prices
from grantbook.stripe.results import NotSynced, Outcome, Result, noting_failure
from grantbook.values import EXACT, Data, given

# In an invoice item's metadata.
_WINDOW, _PLAN = "grantbook_window", "grantbook_plan"
_PRICE, _QUANTITY = "grantbook_price", "grantbook_quantity"
# A statement comes a minute after its window ends, or later if many end together.
_PATIENCE = timedelta(minutes=10)

# Invoice items, by the id of the window that they bill.
_Items = defaultdict[str, list[Data]]


class Billing:
    def __init__(self, grantbook: Client, stripe: Fetcher, prices: Prices, is_dry: bool) -> None:
        if not (prices.overage and prices.overage_since):
            raise ValueError("The price map has no [overage], so there is nothing to bill at.")
        self._grantbook, self._stripe, self._prices = grantbook, stripe, prices.overage
        self._since = datetime.combine(prices.overage_since, time(), UTC)
        self._is_dry = is_dry
        self._is_sandbox = grantbook.graphql("{ sandbox { now } }")["sandbox"] is not None
        self._subscription, self._price = cache(stripe.subscription), cache(stripe.price)
        self._items_of = cache(lambda customer: _by_window(stripe.invoice_items(customer=customer)))

    def everyone(self) -> list[Result]:
        # This list only spares requests. It lacks the items on test clocks, and soon grows old.
        known = _by_window(self._stripe.invoice_items(created={"gte": _seconds(self._since)}))
        windows = owing.windows(self._grantbook, None)
        return self._bill(each for each in windows if not _is_settled(each, known[each.id]))

    def customer(self, customer: str, now: datetime) -> list[Result]:
        subs = list(self._stripe.subscriptions(customer=customer))
        results = []
        for organization in sorted({each.organization for each in subs}):
            # A failure would hold up the invoice of a customer who owes nothing here.
            if not owing.knows(self._grantbook, organization):
                continue
            windows = owing.windows(self._grantbook, organization)
            for sub in subs:
                if sub.organization == organization and sub.draft:
                    self._require_statements(sub, windows, now)
            results += self._bill(windows)
        return results

    def _require_statements(self, sub: Subscription, windows: list[Window], now: datetime) -> None:
        """Stripe keeps the draft open, and sends the event again, until the webhook succeeds."""
        began = max(item.starts_at for item in sub.items)
        for key in self._prices if now < began + _PATIENCE else ():
            at = owing.overdrawn_at(self._grantbook, sub.organization, key, began)
            if at and not any(each.key == key and each.ends_at > at for each in windows):
                raise NotSynced(
                    f"{sub.id} has overage of {key!r} whose statement is still to come."
                )

    def _bill(self, windows: Iterable[Window]) -> list[Result]:
        results = []
        # By customer, their last subscription and an item that waits for an invoice.
        waiting: dict[str | None, tuple[Subscription, Data, Result]] = {}
        for window in (each for each in windows if each.ends_at >= self._since):
            result = Result(window.id, window.organization, Outcome.BILLED, "")
            with noting_failure(result, stripe.InvalidRequestError, stripe.IdempotencyError):
                for sub, item in self._window(window, result):
                    waiting[item["customer"]] = sub, item, result
            results.append(result)
        for sub, item, result in waiting.values():
            with noting_failure(result, stripe.InvalidRequestError, stripe.IdempotencyError):
                if self._invoice_if_gone(sub, item):
                    result.detail += " The customer has left, and gets a last invoice."
        return [each for each in results if each.detail]

    def _window(self, window: Window, result: Result) -> list[tuple[Subscription, Data]]:
        """Gives the window's items that are on no invoice yet."""
        subs = list(map(self._subscription, window.subscriptions))
        if self._is_sandbox and any(each.is_live for each in subs):
            raise NotSynced("Grantbook is a sandbox, and the Stripe key is live. Use a test key.")
        # Another of the organization's customers in Stripe may have been billed for it.
        payers = {each.customer: each for each in subs}
        items = [item for each in payers for item in self._items_of(each)[window.id]]
        for plan_id, quantity in _differences(window, items):
            ours = [each for each in items if each["metadata"].get(_PLAN, "") == plan_id]
            if not ours and self._price_id(window) is None:
                continue
            if (sub := payers[ours[0]["customer"]] if ours else _payer(window, subs)) is None:
                result.outcome = Outcome.SKIPPED
                result.detail = f"{_title(window, quantity)} fell under no Stripe subscription."
                break
            item = self._item(window, plan_id, quantity, sub, ours)
            # Two runs that have seen the same items cannot both add one.
            key = f"grantbook {window.id} {len(items)}"
            items.append(item if self._is_dry else self._stripe.add_item(item, key))
            result.detail = f"{result.detail} {_title(window, quantity)}.".lstrip()
        return [(payers[each["customer"]], each) for each in items if not each.get("invoice")]

    def _price_id(self, window: Window) -> str | None:
        key, plan = window.key, window.plan
        by_plan = self._prices.get(key, {})
        if (name := "" if "" in by_plan else plan.casefold()) in by_plan:
            return by_plan[name]
        raise Unmapped(f"Give {key!r} on {plan!r} a price under [overage], or false for none.")

    def _item(
        self,
        window: Window,
        plan_id: str,
        quantity: Decimal,
        sub: Subscription,
        earlier: list[Data],
    ) -> Data:
        """A correction has the price at which its window was first billed."""
        price_id = earlier[0]["metadata"][_PRICE] if earlier else None
        price = self._price(price_id or self._price_id(window))
        currency = sub.collection.get("currency", price["currency"])
        if price["type"] != "one_time" or price.get("transform_quantity"):
            cause = f"{price['id']} must be a one-time price for one unit."
            raise Unmapped(f"{cause} Its amount may be a fraction of a cent.")
        terms = (price.get("currency_options") or {}).get(currency, price)
        if terms is price and currency != price["currency"]:
            raise Unmapped(f"{price['id']} has no amount in {currency}, which {sub.id} is paid in.")
        size = abs(quantity)
        how_many = {"quantity": int(size)} if size % 1 == 0 else {"quantity_decimal": f"{size:f}"}
        # No price is negative, so a credit has an amount of its own.
        credit = given(
            unit_amount_decimal=f"-{Decimal(terms['unit_amount_decimal']):f}",
            tax_behavior=terms.get("tax_behavior"),
            tax_code=price["product"].get("tax_code"),
        )
        noted = {_WINDOW: window.id, _PLAN: plan_id, _QUANTITY: f"{quantity:f}"}
        return given(
            customer=sub.customer,
            currency=currency,
            invoice=sub.draft,
            description=_title(window, quantity),
            period={"start": _seconds(window.starts_at), "end": _seconds(window.ends_at)},
            metadata=noted | {_PRICE: price["id"]},
            **how_many,
            **({"pricing": {"price": price["id"]}} if quantity > 0 else credit),
        )

    def _invoice_if_gone(self, sub: Subscription, item: Data) -> bool:
        """No renewal is coming that would take the customer's items along."""
        if not sub.has_ended:
            return False
        if not all(
            each.has_ended for each in self._stripe.subscriptions(customer=item["customer"])
        ):
            return False
        if not self._is_dry:
            how = {"auto_advance": True, "pending_invoice_items_behavior": "include"}
            invoice = sub.collection | how | {"customer": sub.customer}
            self._stripe.add_invoice(invoice, f"grantbook {item['id']}")
        return True


def _by_window(items: Iterable[Data]) -> _Items:
    found: _Items = defaultdict(list)
    for each in reversed(list(items)):
        if window := (each.get("metadata") or {}).get(_WINDOW):
            found[window].append(each)
    return found


def _differences(window: Window, items: list[Data]) -> list[tuple[str, Decimal]]:
    """What is still to bill at each plan's price. All that is owed belongs to the last plan."""
    with localcontext(EXACT):
        left = defaultdict(Decimal, {window.plan_id: window.owed})
        for each in items:
            left[each["metadata"].get(_PLAN, "")] -= Decimal(each["metadata"][_QUANTITY])
        return [(plan, amount.normalize()) for plan, amount in sorted(left.items()) if amount]


def _is_settled(window: Window, items: list[Data]) -> bool:
    return not _differences(window, items) and all(each["invoice"] for each in items)


def _payer(window: Window, subs: list[Subscription]) -> Subscription | None:
    """The last of them that ran at some time in the window."""
    ran = [
        each
        for each in subs
        if each.created_at < window.ends_at
        if not (each.has_ended and each.stops_at and each.stops_at <= window.starts_at)
    ]
    return ran[-1] if ran else None


def _title(window: Window, quantity: Decimal) -> str:
    what = "Overage" if quantity > 0 else "Credit for overage"
    span = f"{window.starts_at:%Y-%m-%d} to {window.ends_at:%Y-%m-%d}"
    return f"{what} of {abs(quantity):,f} {window.name}, {span}"


def _seconds(instant: datetime) -> int:
    return int(instant.timestamp())

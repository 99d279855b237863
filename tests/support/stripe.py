"""A stand-in for Stripe's API, which holds itself to the types of Stripe's own library."""

import inspect
import re
from datetime import UTC, datetime
from decimal import Decimal
from pkgutil import resolve_name
from urllib.parse import parse_qsl

from starlette.applications import Starlette
from starlette.responses import JSONResponse
from starlette.routing import Route

DAY = 86400
PAGE_SIZE = 2
# A status that Stripe may add one day.
FROM_THE_FUTURE = "frozen"


TYPES = {
    "subscription": "Subscription",
    "subscription_item": "SubscriptionItem",
    "price": "Price",
    "invoice": "Invoice",
    "invoiceitem": "InvoiceItem",
    "product": "Product",
    "customer": "Customer",
    "checkout.session": "checkout.Session",
    "item": "LineItem",
    "payment_intent": "PaymentIntent",
    "charge": "Charge",
    "test_helpers.test_clock": "test_helpers.TestClock",
}


def declared(path):
    """The source text of each field's type, in a class of the library."""
    return {k: str(v) for k, v in inspect.get_annotations(resolve_name(f"stripe.{path}")).items()}


def require_known(value):
    """Each field is one that Stripe declares, and has a value that Stripe lists for it."""
    if isinstance(value, dict) and value.get("object", "list") != "list":
        fields = declared(TYPES[value["object"]])
        for name, part in value.items():
            listed = re.findall(r"Literal\[(.*?)\]", fields[name])
            assert not listed or repr(part) in listed[0] or part == FROM_THE_FUTURE, (name, part)
            assert part is not None or re.search("Optional|NoneType", fields[name]), name
    for part in value.values() if isinstance(value, dict) else value:
        if isinstance(part, dict | list):
            require_known(part)


def expanded(found, paths):
    """As in Stripe, what is not asked for by name comes as its id, or not at all."""
    shown = dict(found)
    for name in found.keys() & {"latest_invoice", "payment_intent", "latest_charge", "line_items"}:
        inner = [path.removeprefix(f"{name}.") for path in paths if path.split(".")[0] == name]
        if found[name] and inner:
            shown[name] = expanded(found[name], inner)
        elif found[name]:
            shown[name] = found[name].get("id")
    return shown


def instant(seconds):
    return datetime.fromtimestamp(seconds, UTC).isoformat()


def item(price, quantity, start, end):
    period = {"current_period_start": start, "current_period_end": end}
    named = {"id": f"si_{price}", "object": "subscription_item"}
    priced = {"price": {"id": price, "object": "price"}}
    return named | priced | period | ({} if quantity is None else {"quantity": quantity})


def subscription(*items, **fields):
    return {
        "id": "sub_1",
        "object": "subscription",
        "customer": "cus_acme",
        "created": items[0]["current_period_start"],
        "status": "active",
        "metadata": {},
        "cancel_at": None,
        "cancel_at_period_end": False,
        "ended_at": None,
        "pause_collection": None,
        "livemode": False,
        "currency": "usd",
        "default_payment_method": "pm_1",
        "test_clock": None,
        "items": list(items),
    } | fields


def error(status, message, kind="invalid_request_error"):
    return JSONResponse({"error": {"type": kind, "message": message}}, status)


def page(url, objects, after=None):
    """Two to a page, so that a third must be asked for."""
    start = [each["id"] for each in objects].index(after) + 1 if after else 0
    data, has_more = objects[start : start + PAGE_SIZE], len(objects) > start + PAGE_SIZE
    return {"object": "list", "url": url, "data": data, "has_more": has_more}


def shown(sub):
    return sub | {"items": page(f"/v1/subscription_items?subscription={sub['id']}", sub["items"])}


def purchase(*items, **fields):
    """A Checkout Session of some prices, each with its quantity."""
    charge = {"id": "ch_1", "object": "charge", "refunded": False, "disputed": False}
    return {
        "id": "cs_1",
        "object": "checkout.session",
        "mode": "payment",
        "status": "complete",
        "payment_status": "paid",
        "customer": "cus_acme",
        "metadata": {},
        "payment_intent": {"id": "pi_1", "object": "payment_intent", "latest_charge": charge},
        "line_items": [
            {"id": f"li_{price}", "object": "item", "quantity": count}
            | {"price": {"id": price, "object": "price"}}
            for price, count in items
        ],
    } | fields


class FakeStripe:
    def __init__(self):
        self.subscriptions, self.invoices, self.deleted_customers = {}, [], set()
        self.purchases, self.prices, self.invoice_items = {}, {}, []
        # By idempotency key, the first request and its reply.
        self.keys = {}
        # Each delay holds up one reply until it is set. Each failure is one request's status.
        self.requests, self.delays, self.failures = [], [], []
        routes = {
            "subscriptions": (self.list_subscriptions, "SubscriptionList"),
            "subscriptions/{id}": (self.retrieve, "SubscriptionRetrieve"),
            "subscription_items": (self.list_items, "SubscriptionItemList"),
            "invoices": (self.list_invoices, "InvoiceList"),
            "customers/{id}": (self.customer, "CustomerRetrieve"),
            "test_helpers/test_clocks": (self.list_clocks, "test_helpers.TestClockList"),
            "checkout/sessions": (self.list_purchases, "checkout.SessionList"),
            "checkout/sessions/{id}": (self.purchase, "checkout.SessionRetrieve"),
            "checkout/sessions/{id}/line_items": (self.list_bought, "checkout.SessionLineItemList"),
            "invoiceitems": (self.list_invoice_items, "InvoiceItemList"),
            "prices/{id}": (self.price, "PriceRetrieve"),
        }
        writes = {
            "invoiceitems": (self.add_item, "InvoiceItemCreate"),
            "invoices": (self.add_invoice, "InvoiceCreate"),
        }
        self.app = Starlette(
            routes=[
                Route(f"/v1/{at}", self.serving(*each), methods=[method])
                for method, listed in (("GET", routes), ("POST", writes))
                for at, each in listed.items()
            ]
        )

    def serving(self, answer, takes):
        async def endpoint(request):
            self.requests.append(request)
            if self.failures:
                status = self.failures.pop()
                return error(status, "Too many requests" if status == 429 else "Oops", "api_error")
            given, known = {}, declared(f"params.{takes}Params")
            for name, value in parse_qsl(request.url.query or (await request.body()).decode()):
                name, _, part = name.removesuffix("]").partition("[")
                assert name in known, name
                given[name] = given.get(name, {}) | {part: value} if part else value
            if "expand" in given:
                given["expand"] = [each.removeprefix("data.") for each in given["expand"].values()]
            key = request.headers.get("Idempotency-Key") if request.method == "POST" else None
            first, reply = self.keys.get(key, (given, None))
            if first != given:
                return error(400, "The key was used with other parameters.", "idempotency_error")
            reply = reply or answer(**request.path_params, **given)
            if key:
                self.keys[key] = given, reply
            if isinstance(reply, dict):
                require_known(reply)
                reply = JSONResponse(reply, headers={"Request-Id": "req_1"})
            if self.delays:
                await self.delays.pop().wait()
            return reply

        return endpoint

    def sell(self, name, cents, **fields):
        product = {"id": "prod_1", "object": "product", "tax_code": None}
        made = {"id": name, "object": "price", "type": "one_time", "currency": "usd"}
        self.prices[name] = made | {"unit_amount_decimal": cents, "product": product} | fields

    def price(self, id, expand):
        return self.prices.get(id) or error(404, f"No such price: '{id}'")

    def add_item(self, customer, metadata, invoice=None, pricing=None, **given):
        if invoice and not any((e["id"], e["status"]) == (invoice, "draft") for e in self.invoices):
            return error(400, "You can only add invoice items to draft invoices.")
        unit = (self.prices[pricing["price"]] if pricing else given)["unit_amount_decimal"]
        count = Decimal(
            given["quantity_decimal"] if "quantity_decimal" in given else int(given["quantity"])
        )
        assert count > 0
        made = {"id": f"ii_{len(self.invoice_items)}", "object": "invoiceitem"}
        made |= {"amount": round(count * Decimal(unit)), "description": given["description"]}
        self.invoice_items.append(
            made | {"customer": customer, "invoice": invoice, "metadata": metadata}
        )
        return self.invoice_items[-1]

    def list_invoice_items(self, limit, customer=None, created=None, starting_after=None):
        found = [each for each in self.invoice_items if customer in (None, each["customer"])]
        return page("/v1/invoiceitems", found[::-1], starting_after)

    def add_invoice(self, customer, pending_invoice_items_behavior="exclude", **given):
        made = self.bill(None, 0, "open" if given.get("auto_advance") == "true" else "draft")
        made["default_payment_method"] = given.get("default_payment_method")
        for each in self.invoice_items if pending_invoice_items_behavior == "include" else ():
            if (each["customer"], each["invoice"]) == (customer, None):
                each["invoice"] = made["id"]
        return made

    def bill(self, subscription_id, created, status, amount=900):
        made = {"id": f"in_{len(self.invoices)}", "object": "invoice", "created": created}
        made |= {"status": status, "due_date": None, "amount_paid": amount * (status == "paid")}
        self.invoices.append(
            made | {"parent": {"subscription_details": {"subscription": subscription_id}}}
        )
        return self.invoices[-1]

    def _invoices_of(self, subscription):
        return [
            each
            for each in sorted(self.invoices, key=lambda each: -each["created"])
            if each["parent"]["subscription_details"]["subscription"] == subscription
        ]

    def _shown(self, sub, expand):
        latest = next(iter(self._invoices_of(sub["id"])), None)
        return expanded(shown(sub) | {"latest_invoice": latest}, expand)

    def list_subscriptions(
        self, limit, expand=(), customer=None, status=None, test_clock=None, starting_after=None
    ):
        if customer in self.deleted_customers:
            return error(400, f"No such customer: '{customer}'")
        found = [
            self._shown(sub, expand)
            for sub in reversed(self.subscriptions.values())
            if (sub["customer"] == customer if customer else sub["test_clock"] == test_clock)
            if status == "all" or sub["status"] != "canceled"
        ]
        return page("/v1/subscriptions", found, starting_after)

    def retrieve(self, id, expand=()):
        sub = self.subscriptions.get(id)
        return self._shown(sub, expand) if sub else error(404, f"No such subscription: '{id}'")

    def customer(self, id):
        return {"id": id, "object": "customer", "name": id.title()}

    def list_clocks(self, limit, starting_after=None):
        names = sorted({sub["test_clock"] for sub in self.subscriptions.values()} - {None})
        clocks = [{"id": name, "object": "test_helpers.test_clock"} for name in names]
        return page("/v1/test_helpers/test_clocks", clocks, starting_after)

    def list_items(self, limit, subscription, starting_after):
        items = self.subscriptions[subscription]["items"]
        return page("/v1/subscription_items", items, starting_after)

    def list_invoices(self, limit, subscription, starting_after=None):
        return page("/v1/invoices", self._invoices_of(subscription), starting_after)

    def purchase(self, id, expand=()):
        found = self.purchases[id] | {"line_items": self.list_bought(id)}
        return expanded(found, expand)

    def list_bought(self, id, limit=None, starting_after=None):
        url = f"/v1/checkout/sessions/{id}/line_items"
        return page(url, self.purchases[id]["line_items"], starting_after)

    def list_purchases(
        self, limit, expand=(), status=None, created=None, payment_intent=None, starting_after=None
    ):
        found = [
            self.purchase(each["id"], expand)
            for each in self.purchases.values()
            if status in (None, each["status"])
            if each["created"] >= int((created or {}).get("gte", 0))
            if payment_intent in (None, (each["payment_intent"] or {}).get("id"))
        ]
        return page("/v1/checkout/sessions", found, starting_after)

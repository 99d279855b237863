"""A stand-in for Stripe's API, whose objects have the shape of Stripe's published spec."""

from datetime import UTC, datetime

from starlette.applications import Starlette
from starlette.responses import JSONResponse
from starlette.routing import Route

DAY = 86400
PAGE_SIZE = 2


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


class FakeStripe:
    def __init__(self):
        self.subscriptions, self.invoices, self.deleted_customers = {}, [], set()
        # Each delay holds up one reply until it is set. Each refusal answers one request with 429.
        self.requests, self.delays, self.refusals = [], [], 0
        routes = {
            "/v1/subscriptions": self.list_subscriptions,
            "/v1/subscriptions/{id}": self.retrieve,
            "/v1/subscription_items": self.list_items,
            "/v1/invoices": self.list_invoices,
            "/v1/customers/{id}": lambda id: {"id": id, "object": "customer", "name": id.title()},
        }
        self.app = Starlette(routes=[Route(at, self.serving(each)) for at, each in routes.items()])

    def serving(self, answer):
        async def endpoint(request):
            self.requests.append(request)
            if self.refusals:
                self.refusals -= 1
                return error(429, "Too many requests", "rate_limit_error")
            reply = answer(**request.path_params, **request.query_params)
            if isinstance(reply, dict):
                reply = JSONResponse(reply, headers={"Request-Id": "req_1"})
            if self.delays:
                await self.delays.pop().wait()
            return reply

        return endpoint

    def bill(self, subscription_id, created, status):
        made = {"id": f"in_{len(self.invoices)}", "object": "invoice", "created": created}
        parent = {"subscription_details": {"subscription": subscription_id}}
        self.invoices.append(made | {"status": status, "due_date": None, "parent": parent})
        return self.invoices[-1]

    def list_subscriptions(self, limit, customer=None, status=None, starting_after=None):
        if customer in self.deleted_customers:
            return error(400, f"No such customer: '{customer}'")
        found = [
            shown(sub)
            for sub in reversed(self.subscriptions.values())
            if customer in (None, sub["customer"])
            if status == "all" or sub["status"] != "canceled"
        ]
        return page("/v1/subscriptions", found, starting_after)

    def retrieve(self, id):
        sub = self.subscriptions.get(id)
        return shown(sub) if sub else error(404, f"No such subscription: '{id}'")

    def list_items(self, limit, subscription, starting_after):
        items = self.subscriptions[subscription]["items"]
        return page("/v1/subscription_items", items, starting_after)

    def list_invoices(self, limit, subscription, status, starting_after=None):
        found = [
            each
            for each in sorted(self.invoices, key=lambda each: -each["created"])
            if each["parent"]["subscription_details"]["subscription"] == subscription
            if each["status"] == status
        ]
        return page("/v1/invoices", found, starting_after)

"""What a subscription, as it stands in Stripe, calls for in Grantbook."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from grantbook.stripe.fetching import Fetcher, Invoice, Item, Subscription
from grantbook.stripe.prices import Prices

Status = Literal["ACTIVE", "SUSPENDED", "CANCELLED", "ENDED"]

_STATUSES: dict[str, Status] = {
    "trialing": "ACTIVE",
    "active": "ACTIVE",
    "past_due": "SUSPENDED",
    "unpaid": "SUSPENDED",
    "paused": "SUSPENDED",
    "incomplete": "SUSPENDED",
    "incomplete_expired": "ENDED",
    "canceled": "ENDED",
}


class Unmapped(Exception):
    """The price map does not say what a subscription gives."""


class Terms(NamedTuple):
    definition: str
    plan: str
    quantity: int
    add_ons: dict[str, tuple[str, int]]
    resources: list[tuple[str, str]] | None
    counts_seats: bool


@dataclass(frozen=True, slots=True)
class Message:
    """Without terms it can only take access away."""

    status: Status
    starts_at: datetime
    ends_at: datetime
    terms: Terms | None = None
    # Why it gives no access, for a person.
    cause: str = ""
    # What the vendor must mend before a paying subscription can be followed.
    problem: str | None = None
    is_forgiven: bool = False

    def gives_access(self, now: datetime) -> bool:
        """An active one does even past its period's end, since Stripe is about to renew it."""
        is_paid = self.status == "ACTIVE" or (self.status == "CANCELLED" and now < self.ends_at)
        return is_paid and self.terms is not None


def message_for(
    sub: Subscription, prices: Prices, stripe: Fetcher, now: datetime, opened_at: datetime | None
) -> Message:
    """`opened_at` is the start of the last period that Grantbook has for it."""
    if (status := _STATUSES.get(sub.status)) is None:
        raise Unmapped(f"Its status, {sub.status}, is not one that this client knows.")
    is_forgiven = sub.status == "past_due" and prices.access_while_past_due
    status, cause = "ACTIVE" if is_forgiven else status, f"Its status is {sub.status}."
    if not (items := [each for each in sub.items if each.price not in prices.ignored]):
        end = min(now, sub.stops_at or now)
        return Message("ENDED", end, end, cause="It sells only prices that are ignored.")
    base = next((each for each in items if each.price in prices.plans), items[0])
    start, end = base.starts_at, base.ends_at
    if sub.stops_at and sub.stops_at <= end:
        end, status = sub.stops_at, "CANCELLED" if status == "ACTIVE" else status
    message = Message(status, start, end, None, cause, is_forgiven=is_forgiven)

    if sub.is_collection_paused and prices.paused_collection_ends_access and status != "ENDED":
        paid = (each.created_at for each in stripe.invoices(sub.id) if each.status == "paid")
        if (paid_at := next(paid, None)) is None or paid_at < start:
            return Message("SUSPENDED", start, start, cause="Its collection is paused.")
        message = replace(message, status="CANCELLED") if status == "ACTIVE" else message
    if sub.status == "active" and not sub.is_collection_paused and _was_never_paid(sub, stripe):
        return Message("SUSPENDED", start, end, cause="Its invoice is void, and it has never paid.")
    if sub.status == "past_due" and prices.past_due_days:
        due_at = _unpaid_since(stripe.invoices(sub.id)) or start
        if (last_moment := due_at + timedelta(days=prices.past_due_days)) <= now:
            return Message("SUSPENDED", min(start, due_at), last_moment, cause=cause)
        # CANCELLED, so that the plan's grace is not added. No period after the unpaid one opens.
        status, end = "CANCELLED", min(last_moment, sub.stops_at or last_moment)
        if due_at < start:
            start = opened_at or due_at
        elif base.ends_at < end:
            # The days after this period follow later, as an extension, so they refill nothing.
            status, end = "ACTIVE", base.ends_at
        message = Message(status, start, end, None, cause, is_forgiven=True)

    # Terms without an unlisted price would take its seats and add-ons away. They serve only to
    # find the imported entitlement that an unlinked subscription's end is about.
    is_strict = message.status != "ENDED" or opened_at is not None
    try:
        return replace(message, terms=_terms(sub, items, prices, is_strict, stripe))
    except Unmapped as error:
        if message.status == "ACTIVE":
            raise
        # A gap in the file must not hold up the loss of access.
        is_paying = message.status == "CANCELLED" and now < end
        return replace(message, cause=f"{cause} {error}", problem=str(error) if is_paying else None)


def _was_never_paid(sub: Subscription, stripe: Fetcher) -> bool:
    """When a first bank debit fails, Stripe voids the invoice and leaves the status alone."""
    invoices = stripe.invoices(sub.id)
    latest = next(invoices, None) if sub.may_be_void else None
    return bool(latest and latest.status == "void") and not any(
        i.has_brought_money for i in invoices
    )


def _unpaid_since(invoices: Iterator[Invoice]) -> datetime | None:
    """A debt from before the last payment was settled in another way, or written off."""
    due_at = None
    for each in invoices:
        if each.status == "paid" and due_at:
            break
        if each.status in ("open", "uncollectible"):
            due_at = min(each.due_at, due_at or each.due_at)
    return due_at


def _is_on_trial(sub: Subscription, base: Item, stripe: Fetcher) -> bool:
    """A trial is also Stripe's way to move a payer's billing date."""
    earlier = (each for each in stripe.invoices(sub.id) if each.created_at < base.starts_at)
    return sub.status == "trialing" and not any(each.has_brought_money for each in earlier)


def _terms(
    sub: Subscription, items: list[Item], prices: Prices, is_strict: bool, stripe: Fetcher
) -> Terms:
    bases = [each for each in items if each.price in prices.plans]
    known = prices.plans.keys() | prices.add_ons.keys() | prices.seat_prices
    if (unknown := [i.price for i in items if i.price not in known]) and (is_strict or not bases):
        raise Unmapped(f"The price map does not list {', '.join(unknown)}.")
    if len(bases) != 1:
        raise Unmapped(f"It has {len(bases)} prices from [plans], and needs exactly one.")
    product = prices.plans[bases[0].price]
    more_seats = sum(each.quantity for each in items if each.price in prices.seat_prices)
    if not (quantity := bases[0].quantity * product.seats + more_seats):
        raise Unmapped("Its quantity is 0.")

    add_ons: dict[str, tuple[str, int]] = {}
    for each in items:
        if each.quantity and (add_on := prices.add_ons.get(each.price)):
            plan, count = add_ons.get(add_on.definition, (add_on.plan, 0))
            if plan != add_on.plan:
                raise Unmapped(f"It has two plans of the add-on {add_on.definition!r}.")
            add_ons[add_on.definition] = plan, count + each.quantity

    resources: list[tuple[str, str]] | None = None
    if product.resource:
        if not (name := sub.metadata.get(product.resource)):
            raise Unmapped(f"Its metadata lacks {product.resource!r}, which says what it covers.")
        resources = [(product.resource_type or product.resource, name)]
    elif any(p.resource and p.definition == product.definition for p in prices.plans.values()):
        resources = []  # It may have moved here from a price that covers only one.
    plan = product.plan
    if product.trial_plan and _is_on_trial(sub, bases[0], stripe):
        plan = product.trial_plan
    counts_seats = product.seats > 1 or more_seats > 0
    return Terms(product.definition, plan, quantity, add_ons, resources, counts_seats)

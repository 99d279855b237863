"""Events as sentences, and the page of all that changed."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, timedelta
from typing import Any

from starlette.responses import Response

from app.web.console import wording
from app.web.console.visit import Data, Stop, Visit
from app.web.console.wording import Words

# What someone did. With the clock, or for a bound key, nobody is named.
_SENTENCES = {
    "organization.created": "Organization created",
    "organization.updated": "The organization's details changed{details}",
    "organization.archived": "Organization archived",
    "organization.unarchived": "Organization unarchived",
    "entity.erased": "A beneficiary or resource was erased",
    "license.issued": "Offline licence issued",
    "entitlement.granted": "{what} granted{on_plan}, {until}",
    "entitlement.renewed": "{what} {renewed}, {until}",
    "entitlement.extended": "{what} extended, {until}",
    "entitlement.suspended": "{what} suspended",
    "entitlement.resumed": "{what} resumed",
    "entitlement.cancelled": "{what} cancelled; its term runs {until}",
    "entitlement.revoked": "{what} revoked",
    "entitlement.plan_changed": "{what} {move}",
    "entitlement.quantity_changed": "{what} went from {old_quantity} to {quantity}",
    "entitlement.change_scheduled": "{what} set to change {scheduled}",
    "entitlement.change_unscheduled": "The scheduled change to {what} was dropped",
    "entitlement.start_corrected": "The start of {what} was corrected",
    "entitlement.facets_changed": "The facets of {what} were changed{facets}",
    "entitlement.coverage_changed": "The coverage of {what} was changed",
    "entitlement.notes_changed": "The notes on {what} were changed",
    "entitlement.started": "{what} started",
    "entitlement.expiring_soon": "{what} was about to end",
    "entitlement.renewal_due": "{what} fell due for renewal",
    "entitlement.entered_grace": "{what} ended, and its grace began",
    "entitlement.expired": "{what} expired",
    "override.set": "{key} set to {override} on {what}",
    "override.removed": "The override of {key} was taken off {what}",
    "override.expired": "The override of {key} on {what} ran out",
    "beneficiary.added": "{entity} added to {what}",
    "beneficiary.removed": "{entity} removed from {what}",
    "resource.added": "{entity} covered by {what}",
    "resource.removed": "{entity} no longer covered by {what}",
    "quantity.adjusted": "{key} adjusted by {amount} on {what}",
    "quantity.reversed": "{key}: {amount} refunded on {what}",
    "cap.changed": "The cap on {key} {window} was {cap}",
    "cap.reached": "The cap on {key} {window} was reached",
    "statement.issued": "{key}: {statement} on {what}, with {used} used and {to_bill}",
    "limit.approached": "{key} reached 80% on {what}",
    "limit.reached": "{key} used up on {what}",
    "balance.low": "{key} ran low: {used} of {granted} used",
    "balance.exhausted": "{key} ran out: {used} of {granted} used",
}
_DETAILS = {"name": "name", "externalId": "your id for it", "timeZone": "time zone"}
# One charge can set off all of these. Only the first that it did is told.
_ALERTS = ("balance.exhausted", "limit.reached", "balance.low", "limit.approached")
_KINDS = {
    "": ("Any", None),
    "grants": (
        "Grants and renewals",
        ["entitlement.granted", "entitlement.renewed", "entitlement.extended"],
    ),
    "plans": (
        "Changes of plan or quantity",
        [
            "entitlement.plan_changed",
            "entitlement.quantity_changed",
            "entitlement.change_scheduled",
        ],
    ),
    "ends": (
        "Suspensions and ends",
        [
            f"entitlement.{verb}"
            for verb in ("suspended", "resumed", "cancelled", "revoked", "expired")
        ],
    ),
    "overrides": ("Overrides", ["override.*"]),
    "attachments": ("Beneficiaries and resources", ["beneficiary.*", "resource.*"]),
    "corrections": (
        "Adjustments, refunds and caps",
        ["quantity.adjusted", "quantity.reversed", "cap.changed"],
    ),
    "alerts": ("Running low", ["balance.*", "cap.reached"]),
    "statements": ("Statements", ["statement.*"]),
    "organizations": ("Organizations", ["organization.*"]),
    "catalog": ("Catalog", ["definition.*", "facet.*", "feature.*", "plan.*"]),
    "access": ("Keys, licences and webhooks", ["key.*", "license.*", "webhook.*"]),
}


async def told(visit: Visit, page: Data) -> Data:
    """A page of events, newest first, each with its sentence."""
    events = sorted(page["nodes"], key=lambda each: datetime.fromisoformat(each["occurredAt"]))
    alerts = sorted(
        (e for e in events if e["type"] in _ALERTS), key=lambda e: _ALERTS.index(e["type"])
    )
    worst: dict[object, Data] = {}
    for each in alerts:
        worst.setdefault(
            (each["organizationId"], each["data"]["limitKey"], each["occurredAt"]), each
        )
    events = [e for e in reversed(events) if e["type"] not in _ALERTS or e in worst.values()]
    plans = {p["id"]: p for d in await visit.every("Definitions") for p in d["plans"]}
    for event in events:
        event["sentence"] = _sentence(event, plans, visit.words)
    return page | {"nodes": events}


async def activity(visit: Visit) -> Response:
    given = visit.given
    wanted = {
        "types": visit.chosen("kind", _KINDS),
        "actor": given.get("actor", "").strip() or None,
    }
    for name, field, days in (("since", "since", 0), ("through", "until", 1)):
        try:
            if text := given.get(name):
                wanted[field] = f"{date.fromisoformat(text) + timedelta(days)}T00:00:00Z"
        except (ValueError, OverflowError):
            raise Stop(400, "Write the date as 2027-01-31.") from None
    page = (await visit.query("Activity", filter=wanted, older=given.get("older")))["events"]
    return visit.page("activity.html", events=await told(visit, page), kinds=_KINDS)


def _changes(old: Data, new: Data) -> str:
    """Those values that differ, by label."""

    def said(value: str | None) -> str:
        return f"“{value}”" if value else "none"

    changed = (label for label in old | new if old.get(label) != new.get(label))
    text = "; ".join(f"{n} from {said(old.get(n))} to {said(new.get(n))}" for n in changed)
    return text and f": {text}"


def _details(side: Data) -> Data:
    return {label: side[name] for name, label in _DETAILS.items()}


def _facets(side: Data) -> Data:
    return {each["name"]: ", ".join(each["values"]) for each in side["facets"]}


def _sentence(event: Data, plans: Mapping[str, Data], words: Words) -> str:
    data = event["data"]
    before, after = data.get("before") or {}, data.get("after") or {}
    key, entity = data.get("limitKey") or data.get("featureKey") or "", data.get("entity") or {}

    # Its days are those of the entitlement, on whichever page it is told.
    e = event["entitlement"]
    what, zone = (e["definition"]["name"], e["instance"]["timeZone"]) if e else ("", "UTC")

    def plan(side: Data) -> str:
        return str(plans[side["planId"]]["name"]) if side["planId"] in plans else "no plan"

    def units(count: int) -> str:
        return wording.units(count, plans.get(after["planId"]))

    def move() -> str:
        old, new = (plans.get(side["planId"]) for side in (before, after))
        if not (old and new and old["name"] == new["name"]):
            return f"moved from {plan(before)} to {plan(after)}"
        if old is new:
            return f"stayed on {new['name']}"
        return f"moved from version {old['version']} to version {new['version']} of {new['name']}"

    def scheduled() -> str:
        change = after["scheduledChange"]
        target = plan(change) if change["planId"] else units(change["quantity"])
        return f"to {target} on {wording.day(change['effectiveAt'], zone)}"

    def until() -> str:
        end = after["endsAt"]
        return f"through {wording.last_day(end, zone)}" if end else "with no end"

    parts: dict[str, Callable[[], Any]] = {
        "what": lambda: what,
        "key": lambda: words.name(key),
        "move": move,
        "renewed": lambda: (
            "no longer cancelled"
            if before["cancelledAt"] and before["endsAt"] == after["endsAt"]
            else "renewed"
        ),
        "details": lambda: _changes(_details(before), _details(after)),
        "facets": lambda: _changes(_facets(before), _facets(after)),
        "on_plan": lambda: f" on {plan(after)}" if after["planId"] and plan(after) != what else "",
        "quantity": lambda: units(after["quantity"]),
        "old_quantity": lambda: units(before["quantity"]),
        "until": until,
        "scheduled": scheduled,
        "override": lambda: words.value(after["override"]["value"], key),
        "entity": lambda: entity["displayName"] or entity["entityId"],
        "amount": lambda: words.amount(data["quantity"], key),
        "window": lambda: wording.cap(data | {"beneficiary": entity}),
        "cap": lambda: (
            "lifted"
            if after["quantity"] is None
            else f"set to {words.amount(after['quantity'], key)}"
        ),
        "statement": lambda: (
            f"{'corrected ' * bool(data['correctsId'])}statement through "
            + wording.last_day(data["endsAt"], zone)
        ),
        "to_bill": lambda: (
            wording.number(data["newOverage"].lstrip("-"))
            + (" to credit" if data["newOverage"].startswith("-") else " to bill")
        ),
        "used": lambda: wording.number(data["used"]),
        "granted": lambda: wording.number(data["granted"]),
    }
    if (template := _SENTENCES.get(event["type"])) is None:
        named = after or before or data
        name, done = named.get("name") or named.get("key"), event["type"].replace(".", " ")
        return wording.words(done) + (f": {name}" if name else "")
    return template.format_map(
        {name: part() for name, part in parts.items() if f"{{{name}}}" in template}
    )

"""Events as sentences."""

from collections.abc import Callable, Mapping
from typing import Any

from app.web.console import wording

Data = dict[str, Any]

# What someone did. With the clock, or for a bound key, nobody is named.
_SENTENCES = {
    "organization.created": "Customer created",
    "organization.updated": "Customer's details changed",
    "organization.archived": "Customer archived",
    "organization.unarchived": "Customer taken out of the archive",
    "entity.erased": "A member was erased",
    "license.issued": "Offline licence issued",
    "entitlement.granted": "{what} granted{on_plan}, {until}",
    "entitlement.renewed": "{what} renewed, {until}",
    "entitlement.extended": "{what} extended, {until}",
    "entitlement.suspended": "{what} suspended",
    "entitlement.resumed": "{what} resumed",
    "entitlement.cancelled": "{what} cancelled; its term runs {until}",
    "entitlement.revoked": "{what} revoked",
    "entitlement.plan_changed": "{what} moved from {old_plan} to {plan}",
    "entitlement.quantity_changed": "{what} went from {old_quantity} to {quantity} units",
    "entitlement.change_scheduled": "{what} set to change {scheduled}",
    "entitlement.change_unscheduled": "The scheduled change to {what} was dropped",
    "entitlement.start_corrected": "The start of {what} was corrected",
    "entitlement.facets_changed": "The facets of {what} were changed",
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
    "quantity.reversed": "{amount} of {key} given back to {what}",
    "limit.approached": "{key} reached 80% on {what}",
    "limit.reached": "{key} used up on {what}",
    "balance.low": "{key} ran low: {used} of {granted} used",
    "balance.exhausted": "{key} ran out: {used} of {granted} used",
}


def sentence(event: Data, plans: Mapping[str, str], features: Mapping[str, str], zone: str) -> str:
    data = event["data"]
    before, after = data.get("before") or {}, data.get("after") or {}
    key, entity = data.get("limitKey") or data.get("featureKey"), data.get("entity") or {}

    def plan(side: Data) -> str:
        return plans.get(side.get("planId") or "", "no plan")

    def scheduled() -> str:
        change = after["scheduledChange"]
        target = plan(change) if change["planId"] else f"{change['quantity']:,} units"
        return f"to {target} on {wording.day(change['effectiveAt'], zone)}"

    def until() -> str:
        end = after["endsAt"]
        return f"through {wording.last_day(end, zone)}" if end else "with no end"

    what = event["entitlement"]["model"]["name"] if event["entitlement"] else ""
    parts: dict[str, Callable[[], Any]] = {
        "what": lambda: what,
        "key": lambda: features.get(key, key),
        "plan": lambda: plan(after),
        "old_plan": lambda: plan(before),
        "on_plan": lambda: f" on {plan(after)}" if after["planId"] and plan(after) != what else "",
        "quantity": lambda: after["quantity"],
        "old_quantity": lambda: before["quantity"],
        "until": until,
        "scheduled": scheduled,
        "override": lambda: wording.value(after["override"]["value"]),
        "entity": lambda: entity["displayName"] or entity["entityId"],
        "amount": lambda: wording.number(data["quantity"]),
        "used": lambda: wording.number(data["used"]),
        "granted": lambda: wording.number(data["granted"]),
    }
    template = _SENTENCES.get(event["type"], wording.words(event["type"].replace(".", " ")))
    return template.format_map(
        {name: part() for name, part in parts.items() if f"{{{name}}}" in template}
    )

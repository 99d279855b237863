"""What someone should see before a change is made. None means that there is nothing."""

from decimal import Decimal
from typing import Any

from app.web.console import wording
from app.web.console.visit import Data, Visit


async def plan_change(visit: Visit, e: Data, given: Data) -> Data:
    wanted = {"entitlementId": e["instance"]["id"], "planId": given["planId"]}
    found = await visit.query("PlanChange", input=wanted | {"keepPeriod": given["when"] != "new"})
    result, names = found["result"], await visit.feature_names()
    rows = [
        (names[each["key"]], *map(wording.value, (each["before"], each["after"])), _effect(each))
        for each in result["changes"] or ()
    ]
    refusals = [f"It could not be made today. {each['message']}" for each in result["userErrors"]]
    # The others speak of a change that is made now.
    warnings = [each["message"] for each in result["warnings"] if given["when"] != "later"]
    return {"cautions": refusals + warnings, "differences": None if refusals else rows}


def _effect(change: Data) -> str:
    before, after = _size(change["before"]), _size(change["after"])
    if not (before and after):
        return "gained" if after else "lost"
    if isinstance(before, str) or not (before < after or after < before):
        return "changed"
    return "gained" if before < after else "lost"


def _size(value: Data | None) -> Any:
    """Something that can be compared."""
    if value and (value["isUnlimited"] or value["number"] is not None):
        return Decimal(value["number"] or "Infinity")
    return value and (value["text"] or set(value["list"] or ()) or value["enabled"])


async def renewal(visit: Visit, e: Data, given: Data) -> Data | None:
    old, new = e["instance"]["endDate"], given.get("newEndDate")
    if not new or (old and new >= old):
        return None
    present = f"Its last day is {wording.day(old)}" if old else "It has no end"
    return {"cautions": [f"{present}. This shortens it, to {wording.day(new)}."]}


async def cancellation(visit: Visit, e: Data, given: Data) -> Data | None:
    if e["effectiveState"] == "IN_GRACE":
        return {"cautions": ["It is in grace, which cancelling ends. Access stops at once."]}
    if e["effectiveState"] == "SCHEDULED":
        return {"cautions": ["It has not started, so it never will."]}
    return None

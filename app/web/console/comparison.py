"""What a change of plan gains and loses."""

from decimal import Decimal
from typing import Any

from app.web.console import wording
from app.web.console.visit import Data, Visit


async def differences(visit: Visit, e: Data, plan_id: str) -> list[tuple[str, str, str, str]]:
    """Each key whose value differs: its name, both values, and whether it is gained or lost."""
    plans = e["plan"], next(plan for plan in e["model"]["plans"] if plan["id"] == plan_id)
    (old, new), (was, will_be) = map(wording.gives, plans), map(_sizes, plans)
    names = {each["key"]: each["name"] for each in await visit.every("Features")}
    rows = []
    for key in (key for key in old | new if old.get(key, "Off") != new.get(key, "Off")):
        before, after, effect = was.get(key), will_be.get(key), "changed"
        if not (before and after):
            effect = "gained" if after else "lost"
        elif not isinstance(before, str) and (before < after or after < before):
            effect = "gained" if before < after else "lost"
        remark = ", but overridden" if any(each["key"] == key for each in e["overrides"]) else ""
        rows.append(
            (names.get(key) or key, old.get(key, "Off"), new.get(key, "Off") + remark, effect)
        )
    return rows


def _sizes(plan: Data | None) -> Data:
    """Values that can be compared, by key."""

    def size(value: Data) -> Any:
        if value["isUnlimited"] or value["number"] is not None:
            return Decimal(value["number"] or "Infinity")
        return value["text"] or set(value["list"] or ()) or value["enabled"]

    found = {each["key"]: size(each["value"]) for each in (plan["features"] if plan else ())}
    return found | {
        each["key"]: Decimal(each["quantity"] or "Infinity")
        for each in (plan["limits"] if plan else ())
    }

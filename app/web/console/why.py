"""The answer to "May they, and why?", with what is to blame for a no."""

from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from app.domain.core.calendar import check_date
from app.domain.core.errors import Refusal
from app.domain.entitlements.records import IN_FORCE, State
from app.web.console import history
from app.web.console.visit import Data, Stop, Visit

# The events that can have put an entitlement in each state.
_CAUSES = {
    "SUSPENDED": ("entitlement.suspended",),
    "REVOKED": ("entitlement.revoked",),
    "EXPIRED": ("entitlement.cancelled", "entitlement.expired"),
}


async def answer(visit: Visit, owner: Data, today: date) -> Data:
    given, (kind, _, name) = visit.given, visit.given["why"].partition(":")
    is_feature = kind == "feature"
    asked: Data = {"organizationId": owner["id"]}
    asked["key" if is_feature else "entitlementDefinitionName"] = name
    if member := given.get("member", "").strip():
        asked["beneficiary"] = {"entityType": given.get("kind") or "user", "entityId": member}
    try:
        if (day := date.fromisoformat(given.get("on") or str(today))) != today:
            check_date(day, "The date")
            asked["at"] = datetime.combine(day, time(12), ZoneInfo(owner["timeZone"])).isoformat()
    except ValueError:
        return {"problem": "Write the date as 2027-01-31."}
    except Refusal as refusal:
        return {"problem": refusal.message}
    if not is_feature and "at" in asked and "beneficiary" in asked:
        return {"problem": "For a definition, give a beneficiary or a date, not both."}
    try:
        found = await visit.query("WhyFeature" if is_feature else "WhyDefinition", input=asked)
    except Stop as stop:
        if stop.status != 400:
            raise
        return {"problem": str(stop)}
    shown: Data = {"suspects": [], "sources": [], "offers": [], "day": day, **found["answer"]}
    at, reason = asked.get("at"), shown["reason"]
    overridden = [each["entitlement"] for each in shown["sources"] if each["isOverride"]]
    shown["overrides"] = [await _override_set(visit, e, name, at) for e in overridden[:3]]
    # What gives it today is not to blame on a date when nothing did.
    if not (shown["allowed"] or (at and reason == "NOT_GRANTED")):
        wanted = {"featureKey" if is_feature else "entitlementDefinitionName": name}
        shown["suspects"] = await _suspects(visit, owner, wanted, at)
        for e in shown["suspects"] if at else ():
            # The field tells only of now.
            e["isDormant"] = reason == "DORMANT" and e["effectiveState"] in IN_FORCE
    return shown


async def _override_set(visit: Visit, e: Data, key: str, at: str | None) -> Data | None:
    found = await visit.one("Overrides", "entitlement", id=e["id"], at=at)
    events = await history.told(visit, found["history"])
    return next((each for each in events["nodes"] if each["data"]["featureKey"] == key), None)


async def _suspects(visit: Visit, owner: Data, wanted: Data, at: str | None) -> list[Data]:
    """The newest entitlements that would give it, each with the event that explains its state."""
    found = await visit.one(
        "Suspects", "organization", id=owner["id"], filter=wanted | {"states": list(State)}, at=at
    )
    suspects = [node["runtime"] for node in reversed(found["entitlementInstances"]["nodes"])]
    for e in suspects:
        # An add-on stands as its parent does.
        own_first = [
            each
            for each in (e, e["parent"])
            if each and each["effectiveState"] == e["effectiveState"]
        ]
        blamed = own_first[-1]
        events = await history.told(visit, blamed["history"])
        causes = _CAUSES.get(e["effectiveState"], ())
        e["cause"] = next((each for each in events["nodes"] if each["type"] in causes), None)
    return suspects

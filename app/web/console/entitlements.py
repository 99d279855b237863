"""The search for entitlements across organizations, and one entitlement's page."""

from starlette.responses import Response

from app.domain.entitlements.records import State
from app.domain.metering.counters import Operation
from app.web.console import charts, history, wording
from app.web.console.changes import CHANGES
from app.web.console.visit import Data, Visit

_STATES = {
    "": ("In force", ["ACTIVE", "IN_GRACE"]),
    "any": ("Any", list(State)),
    "unrevoked": ("Any but revoked", None),
    **{str(state): (wording.words(state), [str(state)]) for state in State},
}
_ORDERS = {
    "": ("Newest first", {"field": "ISSUED_AT", "direction": "DESC"}),
    "oldest": ("Oldest first", {"field": "ISSUED_AT"}),
    "end": ("Ending first", {"field": "END_DATE"}),
}


async def listing(visit: Visit) -> Response:
    given, plans = visit.given, {}
    wanted: Data = {"featureKey": given.get("feature") or None}
    wanted["externalId"] = given.get("billed", "").strip() or None
    for definition in await visit.every("Definitions"):
        for plan in definition["plans"]:
            label = wording.held({"definition": definition, "plan": plan})
            if plan["isLatest"]:
                plans[f"any:{plan['id']}"] = label
            if given.get("plan") == f"any:{plan['id']}":
                wanted |= {
                    "planName": plan["name"],
                    "entitlementDefinitionName": definition["name"],
                }
            elif given.get("plan") == plan["id"]:
                plans[plan["id"]] = f"{label}, version {plan['version']}"
    if given.get("plan") and "planName" not in wanted:
        wanted["planId"] = given["plan"]
    wanted["states"] = visit.chosen("state", _STATES)
    order = visit.chosen("order", _ORDERS)
    found = await visit.query(
        "Entitlements", filter=wanted, order=order, first=50, after=given.get("after")
    )
    return visit.page(
        "entitlements.html", page=found["page"], plans=plans, states=_STATES, orders=_ORDERS
    )


async def one(visit: Visit) -> Response:
    given = visit.given
    rows: Data = {"limitKey": given.get("key") or None}
    if operation := given.get("operation"):
        rows["operations"] = [operation]
    if member := given.get("member", "").strip():
        rows["beneficiary"] = {"entityType": given.get("kind") or "user", "entityId": member}
    places = {name: given.get(name) for name in ("after", "older", "beneficiaries", "resources")}
    e = await visit.one(
        "Entitlement", "entitlement", id=visit.request.path_params["id"], rows=rows, **places
    )
    zone = e["instance"]["timeZone"]
    return visit.page(
        "entitlement.html",
        e=e,
        owner=e["instance"]["organization"],
        zone=zone,
        facts=wording.facts(e, visit.words),
        axis=charts.Axis([e], visit.now, zone),
        changes=CHANGES,
        operations={"": "Any"} | {str(each): wording.OPERATIONS[each] for each in Operation},
        events=await history.told(visit, e["history"]),
    )

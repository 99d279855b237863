"""The list of customers, and one customer's page."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from starlette.responses import RedirectResponse, Response

from app.domain.entitlements.records import State
from app.web.console import charts, history, why
from app.web.console.changes import CHANGES, ORGANIZATION_CHANGES
from app.web.console.visit import Data, Stop, Visit

_SOON_DAYS, _CHART_DAYS = 30, 30
_VIEWS = {
    "ending": "Ending within 30 days",
    "grace": "In grace",
    "suspended": "Suspended",
    "low": "Near a limit",
}
_ORDERS = {
    "": ("By name", {"field": "NAME"}),
    "newest": ("Newest first", {"field": "CREATED_AT", "direction": "DESC"}),
    "oldest": ("Oldest first", {"field": "CREATED_AT"}),
}
_SHOWN = {"": ("All", True), "active": ("Not archived", False)}


async def _flagged(visit: Visit, view: str, first: int, after: str | None) -> Any:
    if view == "low":
        return (await visit.query("NearLimit", first=first, after=after))["page"]
    wanted: Data = {"states": ["IN_GRACE" if view == "grace" else "SUSPENDED"]}
    if view == "ending":
        last = visit.now.date() + timedelta(days=_SOON_DAYS)
        wanted = {"states": ["ACTIVE"], "renewsItself": False, "endsOnOrBefore": str(last)}
        # Spares going through all that ever ended. In some zones it is still yesterday.
        wanted["endsOnOrAfter"] = str(visit.now.date() - timedelta(days=1))
    paging = {"order": {"field": "END_DATE"}, "first": first, "after": after}
    return (await visit.query("Entitlements", filter=wanted, **paging))["page"]


async def listing(visit: Visit) -> Response:
    if visit.caller.is_bound:
        return RedirectResponse(f"{visit.root}/customers/{visit.caller.organization_id}", 303)
    search, after, view = map(visit.given.get, ("q", "after", "view"))
    if view in _VIEWS:
        page = await _flagged(visit, view, 50, after)
        return visit.page("flagged.html", view=view, page=page, views=_VIEWS)
    wanted = {"order": visit.chosen("order", _ORDERS), "archived": visit.chosen("show", _SHOWN)}
    page = (await visit.query("Customers", search=search, after=after, **wanted))["page"]
    if (billed := (search or "").strip()) and not page["totalCount"]:
        following = {"externalId": billed, "states": list(State)}
        if (await visit.query("Entitlements", filter=following, first=0))["page"]["totalCount"]:
            query = urlencode({"billed": billed, "state": "any"})
            return RedirectResponse(f"{visit.root}/entitlements?{query}", 303)
    flagged = {} if visit.given else {v: await _flagged(visit, v, 4, None) for v in _VIEWS}
    choices: Data = {"views": _VIEWS, "orders": _ORDERS, "shown": _SHOWN}
    return visit.page("customers.html", page=page, flagged=flagged, search=search or "", **choices)


async def one(visit: Visit) -> Response:
    given = visit.given
    states = list(State) if given.get("revoked") else None
    wanted = {"after": given.get("after"), "older": given.get("older"), "states": states}
    data = await visit.query("Customer", id=visit.request.path_params["id"], **wanted)
    if (owner := data["organization"]) is None:
        raise Stop(404, "There is no such organization, or this key does not reach it.")
    definitions = await visit.every("Definitions")
    instances, zone = owner["entitlementInstances"]["nodes"], owner["timeZone"]
    today = visit.now.astimezone(ZoneInfo(zone)).date()
    return visit.page(
        "customer.html",
        owner=owner,
        zone=zone,
        today=today,
        definitions=definitions,
        instances=sorted(instances, key=_after_its_parent),
        axis=charts.Axis([each["runtime"] for each in instances], visit.now, zone),
        changes=CHANGES,
        own_changes=ORGANIZATION_CHANGES,
        events=await history.told(visit, data["events"]),
        usage=await _usage(visit, owner, today),
        answer=await why.answer(visit, owner, today) if given.get("why") else None,
    )


def _after_its_parent(instance: Data) -> tuple[int, int]:
    e = instance["runtime"]
    return (e["parent"] or e)["entitlementNumber"], e["entitlementNumber"]


async def _usage(visit: Visit, owner: Data, today: date) -> Data | None:
    if not (keys := [each["limitKey"] for each in owner["balances"]]):
        return None
    key = visit.given["meter"] if visit.given.get("meter") in keys else keys[0]
    start = today - timedelta(days=_CHART_DAYS - 1)
    found = await visit.one(
        "Usage", "organization", id=owner["id"], key=key, start=str(start), end=str(today)
    )
    amounts = [Decimal(each["used"]) for each in found["usage"]]
    columns = charts.columns(found["usage"])
    return {
        "key": key,
        "start": start,
        "total": sum(amounts),
        "most": max(amounts),
        "columns": columns,
    }

"""The list of customers, and one customer's page."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from starlette.responses import RedirectResponse, Response

from app.domain.core.calendar import check_date
from app.domain.core.errors import Refusal
from app.domain.entitlements.records import State
from app.web.console import charts, history
from app.web.console.changes import CHANGES
from app.web.console.visit import Data, Stop, Visit

_SOON_DAYS, _CHART_DAYS = 30, 30
_VIEWS = {"ending": "Ending within 30 days", "grace": "In grace", "low": "Near a limit"}


async def _flagged(visit: Visit, view: str, first: int, after: str | None) -> Any:
    if view == "low":
        return (await visit.query("NearLimit", first=first, after=after))["page"]
    wanted: Data = {"states": ["IN_GRACE"]}
    if view == "ending":
        last = visit.now.date() + timedelta(days=_SOON_DAYS)
        wanted = {"states": ["ACTIVE"], "renewsItself": False, "endsOnOrBefore": str(last)}
        # Spares going through all that ever ended. In some zones it is still yesterday.
        wanted["endsOnOrAfter"] = str(visit.now.date() - timedelta(days=1))
    # The API lists in order of creation, so take its largest page, and put the soonest first.
    page = (await visit.query("Flagged", filter=wanted, first=250, after=after))["page"]
    page["nodes"].sort(key=lambda node: node["endDate"] or "")
    return page


async def listing(visit: Visit) -> Response:
    if visit.caller.is_bound:
        return RedirectResponse(f"{visit.root}/customers/{visit.caller.organization_id}", 303)
    search, after, view = map(visit.given.get, ("q", "after", "view"))
    values: Data = {"views": _VIEWS, "names": await visit.feature_names()}
    if view in _VIEWS:
        return visit.page(
            "flagged.html", view=view, page=await _flagged(visit, view, 50, after), **values
        )
    page = (await visit.query("Customers", search=search, after=after, first=25))["page"]
    flagged = {} if search or after else {v: await _flagged(visit, v, 4, None) for v in _VIEWS}
    return visit.page("customers.html", page=page, flagged=flagged, search=search or "", **values)


async def one(visit: Visit) -> Response:
    given = visit.given
    states = list(State) if given.get("revoked") else None
    wanted = {"after": given.get("after"), "older": given.get("older"), "states": states}
    data = await visit.query("Customer", id=visit.request.path_params["id"], **wanted)
    if (owner := data["organization"]) is None:
        raise Stop(404, "There is no such customer, or this key does not reach them.")
    names, products = await visit.feature_names(), await visit.every("Products")
    plans = {plan["id"]: plan["name"] for each in products for plan in each["plans"]}
    instances, zone = owner["entitlementInstances"]["nodes"], owner["timeZone"]
    today = visit.now.astimezone(ZoneInfo(zone)).date()
    for event in data["events"]["nodes"]:
        event["sentence"] = history.sentence(event, plans, names, zone)
    return visit.page(
        "customer.html",
        owner=owner,
        zone=zone,
        today=today,
        names=names,
        products=products,
        instances=sorted(instances, key=_after_its_parent),
        axis=charts.Axis([each["runtime"] for each in instances], visit.now, zone),
        changes=CHANGES,
        events=data["events"],
        usage=await _usage(visit, owner, today),
        answer=await _why(visit, owner, today) if given.get("why") else None,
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
        "Usage", "customer", id=owner["id"], key=key, start=str(start), end=str(today)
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


async def _why(visit: Visit, owner: Data, today: date) -> Any:
    given, (kind, _, name) = visit.given, visit.given["why"].partition(":")
    asked = {
        "organizationId": owner["id"],
        "key" if kind == "feature" else "entitlementDefinitionName": name,
    }
    if member := given.get("member", "").strip():
        asked["beneficiary"] = {"entityType": given.get("kind") or "user", "entityId": member}
    try:
        if (day := date.fromisoformat(given.get("on") or str(today))) != today:
            check_date(day, "The date")
            asked["at"] = datetime.combine(day, time(12), ZoneInfo(owner["timeZone"])).isoformat()
        return (
            await visit.query("WhyFeature" if kind == "feature" else "WhyProduct", input=asked)
        )["answer"]
    except ValueError:
        return {"problem": "Write the date as 2027-01-31."}
    except Refusal as refusal:
        return {"problem": refusal.message}
    except Stop as stop:
        if stop.status != 400:
            raise
        is_both = kind != "feature" and "at" in asked and "beneficiary" in asked
        return {
            "problem": "For a product, give a member or a date, not both." if is_both else str(stop)
        }

"""The catalog as price tables, and the form that says how a plan is listed."""

import json

from starlette.responses import Response

from app.domain.core.callers import Role
from app.web.console import wording
from app.web.console.forms import Field, Form
from app.web.console.visit import Data, Stop, Visit


async def price_list(visit: Visit) -> Response:
    page = (await visit.query("Catalog", after=visit.given.get("after")))["page"]
    return visit.page("catalog.html", page=page)


def _as_json(text: str) -> object:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise ValueError('Write JSON, such as {"price": "$20 a month"}.') from None


def _conditions(plan: Data, definitions: list[Data]) -> tuple[dict[str, str], str]:
    """The choices, and the plan's own."""
    choices, own = {"always": "Always"}, "always"
    for field in ("onlyWith", "onlyWithout"):
        for each in (d for d in definitions if d["id"] != plan["definition"]["id"]):
            choices[f"{field} {each['id']}"] = f"Only {field[4:].lower()} {each['name']}"
        own = f"{field} {plan[field]['id']}" if plan[field] else own
    return choices, own


async def edit_plan(visit: Visit) -> Response:
    visit.caller.require(Role.ADMIN)
    plans = (await visit.query("OnSale"))["plans"]
    plan = next((each for each in plans if each["id"] == visit.request.path_params["id"]), None)
    if plan is None:
        raise Stop(404, "There is no such plan, or it has a newer version.")
    choices, condition = _conditions(plan, await visit.every("Definitions"))
    position = "" if plan["position"] is None else str(plan["position"])
    metadata = "" if plan["metadata"] is None else json.dumps(plan["metadata"], ensure_ascii=False)
    dormant = "Otherwise it is dormant. A change makes a new version, for new grants only."
    fields = [
        Field(
            "isPublic",
            "Public: any organization's browser may read it",
            "tick",
            default="on" * plan["isPublic"],
        ),
        Field("position", "Position", "count", "Lowest first.", default=position),
        Field("metadata", "Metadata", "note", "Your own JSON.", default=metadata, parse=_as_json),
        Field("condition", "Gives its features", "select", dormant, True, choices, condition),
    ]
    title = f"Edit {wording.held({'definition': plan['definition'], 'plan': plan})}"
    form = Form(visit, title, fields, "/catalog")
    if (given := form.edits()) is not None:
        named, chosen = {"planId": plan["id"]}, given.pop("condition", condition)
        if "isPublic" in given:
            given["isPublic"] = bool(given["isPublic"])
        writes = {"updatePlan": given}
        if chosen != condition:
            field, _, definition_id = chosen.partition(" ")
            cleared: Data = {"onlyWith": None, "onlyWithout": None}
            writes["revisePlan"] = cleared | ({field: definition_id} if definition_id else {})
        for mutation, values in writes.items():
            if not form.accepts(await visit.write(mutation, named | values)):
                break
        else:
            return visit.done(form.back, f"{plan['name']} was saved.", {})
    about = "If you apply a catalog file later, its values replace these."
    return form.page("Save", about=about)

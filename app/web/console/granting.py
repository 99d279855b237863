"""The forms that add a customer, and grant them something."""

from starlette.responses import Response

from app.domain.core.callers import Role
from app.web.console import questions, wording
from app.web.console.forms import Field, Form
from app.web.console.visit import Data, Visit


async def create_customer(visit: Visit) -> Response:
    visit.caller.require(Role.WRITE)
    form = Form(visit, "New organization", questions.details({}), "")
    if given := form.values():
        payload = await visit.write("createOrganization", given | {"id": form.key})
        is_repeat = [error["field"] for error in payload["userErrors"]] == [["input", "id"]]
        if is_repeat or form.accepts(payload):
            return visit.done(f"/customers/{form.key}", "The organization was created.", payload)
    return form.page("Create organization")


def _fields(visit: Visit, product: Data) -> list[Field]:
    on_sale = [plan for plan in product["plans"] if plan["isActive"]]
    plans = {plan["id"]: plan["name"] for plan in on_sale}
    has_quantity = any(map(visit.words.each_gives, on_sale))
    only = next(iter(plans)) if len(plans) == 1 else ""
    return [
        *([Field("planId", "Plan", "select", "", True, plans, only)] if plans else []),
        Field("startDate", "First day", "date", "Empty starts it now."),
        Field("endDate", "Last day", "date", "Empty takes the term, if there is one."),
        *([questions.quantity_on(visit, on_sale, 1)] if has_quantity else []),
        *(
            questions.facet(facet, [], "Empty takes the plan's.")
            for facet in product["facetDefinitions"]
            if facet["isActive"]
        ),
        Field("notes", "Notes", "note", "The organization does not see these."),
    ]


async def grant(visit: Visit) -> Response:
    visit.caller.require(Role.WRITE)
    owner = await visit.one("Owner", "organization", id=visit.request.path_params["id"])
    if not visit.given.get("product"):
        products = [each for each in await visit.every("Definitions") if each["isActive"]]
        return visit.page("products.html", owner=owner, products=products)
    product = await visit.one("Product", "definition", id=visit.given["product"])
    fields = _fields(visit, product)
    if any(plan["addOn"] for plan in product["plans"]):
        fields[1:1] = await _parent_fields(visit, owner, product)
    form, shown = Form(visit, f"Grant {product['name']}", fields, f"/customers/{owner['id']}"), None
    if (given := form.values()) is not None:
        ids = [facet["id"] for facet in product["facetDefinitions"] if facet["isActive"]]
        typed = [(each, given.pop(f"facet {each}", None)) for each in ids]
        given["facets"] = [{"facetDefinitionId": i, "values": v} for i, v in typed if v]
        form.facets_sent = [f"facet {each}" for each, values in typed if values]
        given |= {
            "organizationId": owner["id"],
            "entitlementDefinitionId": product["id"],
            "sourceType": "MANUAL",
        }
        if form.is_reviewed():
            payload = await visit.write("grantEntitlement", given | {"idempotencyKey": form.key})
            if form.accepts(payload):
                return visit.done(form.back, f"{product['name']} was granted.", payload)
        elif form.accepts(result := (await visit.query("Preview", input=given))["result"]):
            shown = result
    if shown is None:
        form.hidden.pop("reviewed", None)
    about = product["description"] or ""
    return form.page(
        "Grant" if shown else "Preview",
        "grant.html",
        owner=owner,
        about=about,
        result=shown,
    )


async def _parent_fields(visit: Visit, owner: Data, product: Data) -> list[Field]:
    """Only where there is a choice."""
    base = next(plan["addOn"] for plan in product["plans"] if plan["addOn"])["baseDefinition"][
        "name"
    ]
    held = (await visit.one("Bases", "organization", id=owner["id"], name=base))[
        "entitlementInstances"
    ]["nodes"]
    options = {
        each["id"]: f"#{each['runtime']['entitlementNumber']} {wording.held(each['runtime'])}"
        for each in held
    }
    return (
        [Field("parentEntitlementId", "Add it to", "select", "", True, options)] if held[1:] else []
    )

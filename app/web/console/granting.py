"""The forms that add a customer, and grant them something."""

from functools import cache
from zoneinfo import available_timezones

from starlette.responses import Response

from app.domain.core.callers import Role
from app.files.cells import split_values
from app.web.console import wording
from app.web.console.forms import Field, Form
from app.web.console.visit import Data, Visit


@cache
def _zones() -> dict[str, str]:
    return {name: name for name in ("UTC", *sorted(z for z in available_timezones() if "/" in z))}


async def create_customer(visit: Visit) -> Response:
    visit.caller.require(Role.WRITE)
    fields = [
        Field("name", "Name", is_required=True),
        Field(
            "externalId",
            "Your id for them",
            hint="What your product and your billing know them by.",
        ),
        Field(
            "timeZone",
            "Time zone",
            "select",
            "Their days begin and end by it.",
            True,
            _zones(),
            "UTC",
        ),
    ]
    form = Form(visit, "New customer", fields, "")
    if given := form.values():
        payload = await visit.write("createOrganization", given | {"id": form.key})
        is_repeat = [error["field"] for error in payload["userErrors"]] == [["input", "id"]]
        if is_repeat or form.accepts(payload):
            return visit.done(f"/customers/{form.key}", "The customer was created.", payload)
    return form.page("Create customer")


def _facet_field(facet: Data) -> Field:
    name, allowed = f"facet {facet['id']}", facet["allowedValues"]
    if allowed and not facet["allowMultipleValues"]:
        options = {value: value for value in allowed}
        return Field(name, facet["name"], "select", options=options, parse=lambda value: [value])
    hint = f"Any of {', '.join(allowed)}. " if allowed else ""
    return Field(
        name,
        facet["name"],
        hint=f"{hint}Part several with |. Empty takes the plan's.",
        parse=split_values,
    )


def _fields(product: Data) -> list[Field]:
    plans = {plan["id"]: plan["name"] for plan in product["plans"] if plan["isActive"]}
    only = next(iter(plans)) if len(plans) == 1 else ""
    return [
        *([Field("planId", "Plan", "select", "", True, plans, only)] if plans else []),
        Field("startDate", "First day", "date", "Empty starts it now."),
        Field("endDate", "Last day", "date", "Empty takes the term, if there is one."),
        Field("quantity", "Units", "count", default="1"),
        *(_facet_field(facet) for facet in product["facetDefinitions"] if facet["isActive"]),
        Field("notes", "Notes", "note", "The customer does not see these."),
    ]


async def grant(visit: Visit) -> Response:
    visit.caller.require(Role.WRITE)
    owner = await visit.one("Owner", "customer", id=visit.request.path_params["id"])
    if not visit.given.get("product"):
        products = [each for each in await visit.every("Products") if each["isActive"]]
        return visit.page("products.html", owner=owner, products=products)
    product = await visit.one("Product", "product", id=visit.given["product"])
    fields = _fields(product)
    if any(plan["addOn"] for plan in product["plans"]):
        fields[1:1] = await _parent_fields(visit, owner, product)
    form, shown = Form(visit, f"Grant {product['name']}", fields, f"/customers/{owner['id']}"), None
    if (given := form.values()) is not None:
        facets = [name for name in given if name.startswith("facet ")]
        given["facets"] = [
            {"facetDefinitionId": n.split()[1], "values": given.pop(n)} for n in facets
        ]
        given |= {
            "organizationId": owner["id"],
            "entitlementDefinitionId": product["id"],
            "sourceType": "MANUAL",
        }
        places = {f"facets.{index}": name for index, name in enumerate(facets)}
        if form.is_reviewed():
            payload = await visit.write("grantEntitlement", given | {"idempotencyKey": form.key})
            if form.accepts(payload, places):
                return visit.done(form.back, f"{product['name']} was granted.", payload)
        elif form.accepts(result := (await visit.query("Preview", input=given))["result"], places):
            shown = result
    if shown is None:
        form.hidden.pop("reviewed", None)
    about, names = product["description"] or "", await visit.feature_names()
    return form.page(
        "Grant" if shown else "Preview",
        "grant.html",
        owner=owner,
        about=about,
        result=shown,
        names=names,
    )


async def _parent_fields(visit: Visit, owner: Data, product: Data) -> list[Field]:
    """Only where there is a choice."""
    base = next(plan["addOn"] for plan in product["plans"] if plan["addOn"])["baseDefinition"][
        "name"
    ]
    held = (await visit.one("Bases", "customer", id=owner["id"], name=base))[
        "entitlementInstances"
    ]["nodes"]
    options = {
        each["id"]: f"#{each['runtime']['entitlementNumber']} {wording.held(each['runtime'])}"
        for each in held
    }
    return (
        [Field("parentEntitlementId", "Add it to", "select", "", True, options)] if held[1:] else []
    )

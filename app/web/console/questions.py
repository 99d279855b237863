"""What the forms of changes ask, and how the answers become a mutation's input.

Each function takes the entitlement or organization that is to be changed.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache
from zoneinfo import available_timezones

from app.domain.core.amounts import plain
from app.domain.core.calendar import check_date, end_of_day
from app.domain.core.errors import Refusal
from app.web.console import wording
from app.web.console.forms import REASON, Field
from app.web.console.visit import Data, Stop, Visit

LAST_DAY = Field("newEndDate", "New last day", "date")
WHEN = Field(
    "when",
    "When",
    "radio",
    default="NOW",
    options={"NOW": "Now", "PERIOD_END": "When the next period starts"},
)
_TIMINGS: dict[str, tuple[str, Data]] = {
    "keep": ("Now, and keep the present dates", {"keepPeriod": True}),
    "later": ("When the next period starts", {"when": "PERIOD_END"}),
    "new": ("Now, and start a new period", {}),
}
_UNITS = {unit: f"{unit.lower()}s" for unit in ("MINUTE", "HOUR", "DAY", "WEEK", "MONTH", "YEAR")}


@cache
def _zones() -> dict[str, str]:
    return {name: name for name in ("UTC", *sorted(z for z in available_timezones() if "/" in z))}


def details(owner: Data) -> list[Field]:
    zone, known_by = owner.get("timeZone", "UTC"), "What your app and your billing know it by."
    zones, by_it = _zones() | {zone: zone}, "Its days begin and end by this."
    return [
        Field("name", "Name", is_required=True, default=owner.get("name", "")),
        Field("externalId", "Your id for it", hint=known_by, default=owner.get("externalId") or ""),
        Field("timeZone", "Time zone", "select", by_it, True, zones, zone),
    ]


def ending_add_ons(e: Data, label: str = "End any add-on that no longer fits") -> list[Field]:
    has_any = e["instance"]["organization"]["entitlementInstances"]["totalCount"] > 1
    return [Field("endAddOns", label, "tick")] * has_any


def other_plans(e: Data) -> list[Data]:
    present = (e["plan"] or {}).get("id")
    return [p for p in e["definition"]["plans"] if p["isActive"] and p["id"] != present]


def plan(visit: Visit, e: Data) -> list[Field]:
    # After a first click, the plan that was sent is the present one.
    sent = [p for p in e["definition"]["plans"] if p["id"] == visit.form.get("planId")]
    plans = {p["id"]: f"{p['name']} (version {p['version']})" for p in other_plans(e) + sent}
    timings = {name: label for name, (label, _) in _TIMINGS.items()}
    is_over = e["effectiveState"] == "EXPIRED" or (e["plan"] and e["plan"]["isTrial"])
    return [
        Field("planId", "New plan", "select", "", True, plans),
        Field("when", "When", "radio", "", True, timings, "new" if is_over else "keep"),
        replace(LAST_DAY, hint="Only for a new period. Empty gives one term."),
        *(ending_add_ons(e) if e["addOns"] else ()),
        REASON,
    ]


def as_plan_change(given: Data, _: Data) -> Data:
    timing = _TIMINGS[given.pop("when")][1]
    return given | timing


def as_unlinking(given: Data, e: Data) -> Data:
    # Its event is a change of plan that says nothing of the link, so the reason has to.
    reason = ": ".join(filter(None, ("Unlinked from billing", given.get("reason"))))
    return {"planId": e["plan"]["id"], "keepPeriod": True, "unlink": True, "reason": reason}


def seats_in_each(e: Data) -> int:
    return (e["maxBeneficiaries"] or 0) // int(e["quantity"])


def seats(_: Visit, e: Data) -> list[Field]:
    step = seats_in_each(e)

    def as_quantity(text: str) -> int:
        count, rest = divmod(int(text), step)
        if rest or not count:
            near = " or ".join(f"{n * step:,}" for n in (count, count + 1) if n)
            raise ValueError(f"This plan's seats come {step:,} at a time. Choose {near}.")
        return count

    hint = f"They come {step:,} at a time." if step > 1 else ""
    present = str(e["maxBeneficiaries"])
    return [Field("quantity", "Seats", "count", hint, True, {}, present, as_quantity), WHEN]


def quantity_on(visit: Visit, plans: list[Data], present: int) -> Field:
    effects = (
        f"On “{plan['name']}”, each one gives {each}."
        if (each := visit.words.each_gives(plan))
        else f"On “{plan['name']}”, the quantity changes nothing that they get."
        for plan in plans
    )
    return Field("quantity", "Quantity", "count", " ".join(effects), True, default=str(present))


def quantity(visit: Visit, e: Data) -> list[Field]:
    return [quantity_on(visit, [e["plan"]], e["quantity"]), WHEN]


def override(visit: Visit, e: Data) -> list[Field]:
    """The feature is chosen on a page before, so that its value gets the right control."""
    if (feature := visit.words.features.get(key := visit.given.get("key", ""))) is None:
        raise Stop(404, "There is no such feature.")

    def as_end(text: str) -> str:
        try:
            day = check_date(date.fromisoformat(text), "This")
        except Refusal as refusal:
            raise ValueError(refusal.message) from None
        return end_of_day(day, e["instance"]["timeZone"]).isoformat()

    name, switch = visit.words.name(key), {"on": "On", "off": "Off"}
    unit = f"In {feature['unit']}." if feature["unit"] else ""
    values = {
        "BOOLEAN": [Field("enabled", name, "radio", "", True, switch, "on", "on".__eq__)],
        "TEXT": [Field("text", name, is_required=True)],
        "LIST": [Field("list", name, "lines", "One on each line.")],
    }.get(feature["type"]) or [
        Field("number", name, "amount", unit, stands_for="value"),
        Field("isUnlimited", "Unlimited", "tick"),
    ]
    modes = {"SET": "Exactly this, even if the plan gives more", "AT_LEAST": "At least this"}
    return [
        Field("key", "", "fixed", default=key),
        *values,
        Field("mode", "Rule", "radio", options=modes, default="SET"),
        Field("endsAt", "Last day", "date", "Empty means no end.", parse=as_end),
        REASON,
    ]


def as_override(given: Data, _: Data) -> Data:
    value = {n: given.pop(n) for n in ("enabled", "text", "list", "number") if n in given}
    return given | {"value": {"isUnlimited": True} if given.pop("isUnlimited", 0) else value}


def override_removal(visit: Visit, e: Data) -> list[Field]:
    keys, wanted = [each["key"] for each in e["overrides"]], visit.given.get("key", "")
    options = {key: visit.words.name(key) for key in (*keys, wanted) if key}
    return [Field("key", "Feature", "select", "", True, options, wanted)]


def adjustment(visit: Visit, e: Data) -> list[Field]:
    words = visit.words
    limits = {
        each["key"]: f"{words.name(each['key'])} ({wording.number(each['available'])} left)"
        for each in e["limits"]
    }
    return [
        Field("limitKey", "Limit", "select", is_required=True, options=limits),
        Field("delta", "Amount to add", "amount", "Start with - to take some away.", True),
        replace(REASON, is_required=True),
    ]


def refund(visit: Visit, e: Data) -> list[Field]:
    if (charge := e["charge"]) is None:
        raise Stop(404, "There is no such charge on this entitlement.")
    left = plain(Decimal(charge["quantity"]) - Decimal(charge["reversedQuantity"]))
    when = wording.moment(charge["occurredAt"], e["instance"]["timeZone"])
    hint = f"{visit.words.amount(charge['quantity'], charge['limitKey'])} charged on {when}."
    return [
        Field("ledgerEntryId", "", "fixed", default=charge["id"]),
        Field("quantity", "Amount to refund", "amount", hint, True, default=left),
        REASON,
    ]


def facet(definition: Data, held: list[str], hint: str = "") -> Field:
    name, label, default = f"facet {definition['id']}", definition["name"], "\n".join(held)
    options = {value: value for value in (*(definition["allowedValues"] or ()), *held)}
    if definition["allowMultipleValues"] and definition["allowedValues"]:
        return Field(name, label, "ticks", hint, False, options, default)
    if definition["allowMultipleValues"]:
        return Field(name, label, "lines", f"One on each line. {hint}", default=default)
    kind = "select" if definition["allowedValues"] else "text"
    return Field(name, label, kind, hint, False, options, default, lambda value: [value])


def _held_values(e: Data) -> dict[str, list[str]]:
    return {each["facetDefinitionId"]: each["values"] for each in e["facetInstances"]}


def editable_facets(e: Data) -> list[Data]:
    return [each for each in e["definition"]["facetDefinitions"] if each["isActive"]]


def facets(_: Visit, e: Data) -> list[Field]:
    return [facet(each, _held_values(e).get(each["id"], [])) for each in editable_facets(e)]


def as_facets(given: Data, e: Data) -> Data:
    ids = (each["id"] for each in editable_facets(e))
    return {
        "facets": [{"facetDefinitionId": i, "values": given.get(f"facet {i}", [])} for i in ids]
    }


def new_entity(kind: str) -> list[Field]:
    return [
        Field("entityId", "Id", hint="As your app sends it. Case matters.", is_required=True),
        Field("entityType", "Type", is_required=True, default=kind),
        Field("displayName", "Name"),
    ]


def attached_entity(visit: Visit, _: Data) -> list[Field]:
    given = visit.given
    return [
        Field("entityId", "Id", is_required=True, default=given.get("id", "")),
        Field("entityType", "Type", is_required=True, default=given.get("type", "")),
    ]


def as_entity(given: Data, _: Data) -> Data:
    return {"entity": given}


def cap(visit: Visit, _: Data) -> list[Field]:
    given, features = visit.given, visit.words.features
    keys = {key: visit.words.name(key) for key, f in features.items() if f["type"] == "METERED"}
    fields = [
        Field("limitKey", "Feature", "select", "", True, keys),
        Field("quantity", "At most", "amount", "Empty lifts the cap."),
        Field(
            "count",
            "In every",
            "count",
            "Empty goes by the limit's own window.",
            stands_for="every",
        ),
        Field("unit", "Unit of time", "select", "", True, _UNITS, "DAY"),
        Field("isRolling", "Count back from each moment, and not by the calendar", "tick"),
        Field("entityId", "Only for this beneficiary's id"),
        Field("entityType", "Beneficiary's type", is_required=True, default="user"),
        Field("key", "Or only for this attribute", hint="Such as project.", stands_for="attribute"),
        Field("value", "With this value"),
        Field("isAlert", "Refuse nothing, and only send an event", "tick"),
    ]
    return [replace(f, default=given.get(f.name) or f.default) for f in fields] + [REASON]


def as_cap(given: Data, _: Data) -> Data:
    count, unit = given.pop("count", None), given.pop("unit")
    name, kind = given.pop("entityId", None), given.pop("entityType")
    attribute = {part: given.pop(part, "") for part in ("key", "value")}
    return given | {
        "attribute": attribute if any(attribute.values()) else None,
        "every": None if count is None else {"count": count, "unit": unit},
        "beneficiary": name and {"entityType": kind, "entityId": name},
    }

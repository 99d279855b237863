"""The API's values, as people write them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from app.domain.core.calendar import TICK

Data = dict[str, Any]
_RENEWALS = {
    "AUTOMATIC": "By itself",
    "MANUAL": "By hand",
    "EXTERNAL": "By billing",
    "NONE": "Never",
}
OPERATIONS = {
    "CONSUME": "Charged",
    "REVERSE": "Refunded",
    "RETURN": "Returned",
    "ADJUST": "Adjusted by",
    "RESERVE": "Reserved",
    "COMMIT": "Charged from a reservation",
    "RELEASE": "Released",
}
_DAY = r"[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])"
_API_WORDING = re.compile(
    r"""(?P<quoted>(?<!\w)(?:'[^']+'|"[^"]+")(?!\w))|(?P<guid> \([\da-f-]{36}\))"""
    rf"|(?P<instant>{_DAY}T[\d:.]+\+00:00)|(?P<day>{_DAY}(?![\dT]))"
    r"|(?P<number>(?<![\w#.,:-])-?(?:\d{5,}|\d{4}(?<!19\d\d)(?<!2[01]\d\d))(?:\.\d+)?(?![\w-]))"
    r"|(?P<field>\b[a-z]+[A-Z]\w+)|\b(?!JSON|GUID)[A-Z][A-Z_]{3,}\b"
)


def number(amount: Any) -> str:
    return "Unlimited" if amount is None else f"{Decimal(amount):,f}".replace("-", "\N{MINUS SIGN}")


def day(when: str | date, zone: str = "UTC") -> str:
    """Of a date, or of an instant in a zone."""
    if isinstance(when, str):
        is_instant = "T" in when
        when = (
            datetime.fromisoformat(when).astimezone(ZoneInfo(zone))
            if is_instant
            else date.fromisoformat(when)
        )
    return f"{when.day} {when:%b %Y}"


def last_day(end: str, zone: str) -> str:
    """The last that a span covers, which is how every end is shown."""
    return day((datetime.fromisoformat(end) - TICK).isoformat(), zone)


def moment(when: str, zone: str = "UTC") -> str:
    return f"{day(when, zone)}, {datetime.fromisoformat(when).astimezone(ZoneInfo(zone)):%H:%M}"


def words(name: str) -> str:
    return name.replace("_", " ").capitalize()


def condition(plan: Data) -> str:
    if named := plan["onlyWith"] or plan["onlyWithout"]:
        return f"only {'with' if plan['onlyWith'] else 'without'} {named['name']}"
    return ""


def term(given: Data | None) -> str:
    if given is None:
        return "No end"
    return f"{given['count']} {given['unit'].lower()}{'s' * (given['count'] != 1)}"


def seats(count: int) -> str:
    return f"{count:,} seat{'s' * (count != 1)}"


def units(count: int, plan: Data | None) -> str:
    """An entitlement's quantity, in seats if its plan has them."""
    each = plan and plan["maxBeneficiaries"]
    return seats(each * count) if each else f"quantity {count:,}"


def renewal(plan: Data) -> str:
    return _RENEWALS[plan["renewalPolicy"]["mode"] if plan["renewalPolicy"] else "MANUAL"]


def held(entitlement: Data) -> str:
    product, plan = entitlement["definition"]["name"], entitlement["plan"]
    return f"{product} · {plan['name']}" if plan and plan["name"] != product else str(product)


def cap(given: Data) -> str:
    """Whom and what window it is for."""
    window = "in each window"
    if every := given["every"]:
        length = term(every).removeprefix("1 ")
        window = f"in any {length}" if given.get("isRolling") else f"every {length}"
    if beneficiary := given.get("beneficiary"):
        window += f" for {beneficiary['entityId']}"
    elif attribute := given.get("attribute"):
        window += f" for {attribute['key']}: {attribute['value']}"
    elif given.get("isPerBeneficiary"):
        window += " for each beneficiary"
    return window + " (alert only)" * bool(given.get("isAlert"))


class Words:
    """Says things with the names and units of the catalog's features."""

    def __init__(self, features: list[Data]) -> None:
        self.features = {each["key"]: each for each in features}
        self.names = {each["key"]: each["name"] or each["key"] for each in features}
        self.metered = {f["key"]: self.name(f["key"]) for f in features if f["type"] == "METERED"}

    def name(self, key: str) -> str:
        return str(self.names.get(key, key))

    def amount(self, amount: Any, key: str) -> str:
        unit = self.features.get(key, {}).get("unit")
        if not unit or amount is None:
            return number(amount)
        return f"{number(amount)} {unit.removesuffix('s') if Decimal(amount) == 1 else unit}"

    def value(self, given: Data | None, key: str) -> str:
        if given is None:
            return "Off"
        if given.get("isUnlimited") or given.get("number") is not None:
            return self.amount(given.get("number"), key)
        listed = ", ".join(given.get("list") or ())
        return given.get("text") or listed or ("On" if given.get("enabled") else "Off")

    def gives(self, plan: Data | None) -> dict[str, str]:
        """What a plan gives, by key."""
        if plan is None:
            return {}
        found = {f["key"]: _combined(self.value(f["value"], f["key"]), f) for f in plan["features"]}
        for limit in plan["limits"]:
            text = _combined(self.amount(limit["quantity"], key := limit["key"]), limit)
            if limit["family"] == "QUOTA" and limit["quantity"] is not None:
                every = limit["resetEvery"] or plan["term"]
                text += f" / {term(every).removeprefix('1 ')}" if every else ""
            text += ", then overage" * limit["allowOverage"]
            if rate := limit["rate"]:
                text += f", then {number(rate['quantity'])} of {self.name(rate['limitKey'])}"
                text += " each" if rate["per"] == "1" else f" for {number(rate['per'])}"
            caps = (f"; at most {number(each['quantity'])} {cap(each)}" for each in limit["caps"])
            found[key] = text + "".join(caps)
        return found

    def each_gives(self, plan: Data) -> str:
        """What an entitlement's quantity multiplies on a plan, which may be nothing."""
        values = {
            f["key"]: self.value(f["value"], f["key"]) for f in plan["features"] if f["perUnit"]
        }
        values |= {
            each["key"]: self.amount(each["quantity"], each["key"])
            for each in plan["limits"]
            if each["perUnit"]
        }
        given = [f"{text} ({self.name(key)})" for key, text in values.items()]
        return ", ".join([seats(count), *given] if (count := plan["maxBeneficiaries"]) else given)

    def plain(self, message: str, labels: Mapping[str, str] | None = None, zone: str = "") -> str:
        """One of the API's messages, with its keys, names, numbers and times as people say them."""

        def say(found: re.Match[str]) -> str:
            text = found[0]
            match found.lastgroup:
                case "quoted":
                    return f"“{self.name(text[1:-1])}”"
                case "guid":
                    return ""
                case "instant":
                    return moment(text, zone) if zone else f"{moment(text)} UTC"
                case "day":
                    with suppress(ValueError):
                        return day(text)
                case "number":
                    return number(text)
                case "field" if labels and labels.get(text):
                    return f"“{labels[text]}”"
            return re.sub("(?<=[a-z])(?=[A-Z])|_", " ", text).lower()

        return _API_WORDING.sub(say, message)


def _combined(text: str, terms: Data) -> str:
    return f"{'+' * (terms['combine'] == 'ADD')}{text}{' each' * terms['perUnit']}"


def _covered(e: Data, is_open: bool, count: int, one: str, many: str, everything: str) -> str:
    if is_open:
        return "The same as its parent" if e["parent"] else everything
    return f"Only {count:,} {one if count == 1 else many}" if count else f"No {one}"


def facts(e: Data, said: Words) -> dict[str, str]:
    """An entitlement's terms, by label. A review shows those that differ."""
    instance, plan, zone = e["instance"], e["plan"], e["instance"]["timeZone"]
    change, seats = e["scheduledChange"], e["maxBeneficiaries"]
    beneficiaries = e["coversEveryone"], e["beneficiaries"]["totalCount"]
    resources = e["coversEveryResource"], e["coveredResources"]["totalCount"]
    renews = _RENEWALS[e["renewalMode"]]
    found = {
        "State": "Dormant" if e["isDormant"] else words(e["effectiveState"]),
        "Plan": plan and f"{plan['name']}, version {plan['version']}",
        "Gives its features": plan and condition(plan),
        "First day": day(instance["startDate"]),
        "Last day": day(instance["endDate"]) if instance["endDate"] else "No end",
        "Last day of grace": e["graceEndsAt"] and last_day(e["graceEndsAt"], zone),
        "Renewal": "Cancelled" if e["cancelledAt"] else instance["endDate"] and renews,
        "Billed as": e["externalId"],
        "Seats" if seats else "Quantity": number(seats or e["quantity"]),
        "Covers": _covered(e, *beneficiaries, "beneficiary", "beneficiaries", "Everyone"),
        "Resources": _covered(e, *resources, "resource", "resources", "Every resource"),
        "Scheduled": change and scheduled(e, zone),
        "Notes": instance["notes"],
    }
    for facet in e["facetInstances"]:
        found[f"Facet: {facet['facetDefinitionName']}"] = ", ".join(facet["values"])
    for each in e["overrides"]:
        found[f"Override: {said.name(each['key'])}"] = override(each, said, zone)
    return {label: text for label, text in found.items() if text}


def scheduled(e: Data, zone: str) -> str:
    change, parts = e["scheduledChange"], []
    if change["plan"]:
        parts.append(change["plan"]["name"])
    if (count := change["quantity"]) != e["quantity"]:
        parts.append(units(count, change["plan"] or e["plan"]))
    return f"{', '.join(parts)} from {day(change['effectiveAt'], zone)}"


def override(given: Data, said: Words, zone: str) -> str:
    text = "At least " * (given["mode"] == "AT_LEAST") + said.value(given["value"], given["key"])
    return f"{text}, through {last_day(given['endsAt'], zone)}" if given["endsAt"] else text

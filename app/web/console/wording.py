"""The API's values, as people write them."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from app.domain.core.calendar import TICK

Data = dict[str, Any]
_RENEWALS = {
    "AUTOMATIC": "Automatic",
    "MANUAL": "By hand",
    "EXTERNAL": "By billing",
    "NONE": "None",
}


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


def value(given: Data | None) -> str:
    if given is None:
        return "Off"
    if given.get("isUnlimited") or given.get("number") is not None:
        return number(given.get("number"))
    return (
        given.get("text")
        or ", ".join(given.get("list") or ())
        or ("On" if given.get("enabled") else "Off")
    )


def condition(plan: Data) -> str:
    if named := plan["onlyWith"] or plan["onlyWithout"]:
        return f"only {'with' if plan['onlyWith'] else 'without'} {named['name']}"
    return ""


def term(given: Data | None) -> str:
    if given is None:
        return "No end"
    return f"{given['count']} {given['unit'].lower()}{'s' * (given['count'] != 1)}"


def renewal(plan: Data) -> str:
    return _RENEWALS[plan["renewalPolicy"]["mode"] if plan["renewalPolicy"] else "MANUAL"]


def held(entitlement: Data) -> str:
    product, plan = entitlement["model"]["name"], entitlement["plan"]
    return f"{product} · {plan['name']}" if plan and plan["name"] != product else str(product)


def gives(plan: Data | None) -> dict[str, str]:
    """What a plan gives, by key."""
    if plan is None:
        return {}
    found = {each["key"]: _combined(value(each["value"]), each) for each in plan["features"]}
    for limit in plan["limits"]:
        text = _combined(number(limit["quantity"]), limit)
        if limit["family"] == "QUOTA" and limit["quantity"] is not None:
            every = limit["resetEvery"] or plan["term"]
            text += f" / {term(every).removeprefix('1 ')}" if every else ""
        found[limit["key"]] = text + ", then overage" * limit["allowOverage"]
    return found


def _combined(text: str, terms: Data) -> str:
    return f"{'+' * (terms['combine'] == 'ADD')}{text}{' each' * terms['perUnit']}"

"""What a change will do, shown before it is made: the difference that rehearsing it makes."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from app.web.console import wording
from app.web.console.visit import Data, Visit
from app.web.console.wording import Words


class Difference(NamedTuple):
    label: str
    before: str
    after: str
    effect: str = "changed"


class Review(NamedTuple):
    differences: list[Difference]
    warnings: list[str]


async def rehearse(
    visit: Visit, mutation: str, given: Data, owner_id: str, entitlement_id: str | None
) -> tuple[Data, Review]:
    """The mutation's payload and, unless it was refused, what it did."""
    subject: Data = {"owner": owner_id, "id": entitlement_id or "", "isHeld": bool(entitlement_id)}
    subject |= {"key": given.get("limitKey", "-"), "member": given.get("beneficiary")}
    async with visit.rehearsing():
        before = await visit.query("Standing", **subject)
        payload = await visit.write(mutation, given)
        if payload["userErrors"]:
            return payload, Review([], [])
        after = await visit.query("Standing", **subject)
    words = visit.words
    metered = {b["limitKey"] for each in (before, after) for b in each["organization"]["balances"]}
    old, new = (_facts(each, sorted(metered), words) for each in (before, after))
    found = [
        Difference(label, old.get(label, "None"), new.get(label, "None"))
        for label in old | new
        if old.get(label) != new.get(label)
    ]
    changes = _feature_changes(before["organization"], after["organization"])
    if mutation == "changePlan" and given.get("when") == "PERIOD_END":
        preview = (await visit.query("PlanChange", input=given))["result"]
        changes = iter(preview["changes"] or ())
    for change in changes:
        key, sides = change["key"], (change["before"], change["after"])
        was, will_be = (words.value(side, key) for side in sides)
        found.append(Difference(words.name(key), was, will_be, _effect(*sides)))
    warnings = [words.plain(each["message"]) for each in payload.get("warnings", ())]
    return payload, Review(found, warnings)


def capped(given: Data, _: Data, words: Words) -> str:
    key, window = given["limitKey"], wording.cap(given)
    if "quantity" not in given:
        return f"The organization will have no cap of its own on {words.name(key)} {window}."
    return f"{words.name(key)} will be capped at {words.amount(given['quantity'], key)} {window}."


def refunded(given: Data, e: Data, words: Words) -> str:
    key, when = (
        e["charge"]["limitKey"],
        wording.day(e["charge"]["occurredAt"], e["instance"]["timeZone"]),
    )
    return f"{words.amount(given['quantity'], key)} of the charge of {when} will be refunded."


def entity(given: Data) -> str:
    name, known_as = (
        given["entity"].get("displayName"),
        "{entityType}:{entityId}".format_map(given["entity"]),
    )
    return f"{name} ({known_as})" if name else known_as


def _facts(standing: Data, metered: list[str], words: Words) -> dict[str, str]:
    owner, e = standing["organization"], standing.get("held")
    found = {"Name": owner["name"], "Your id for it": owner["externalId"] or "None"}
    found |= {"Time zone": owner["timeZone"], "Archived": "Yes" if owner["isArchived"] else "No"}
    if e:
        found |= wording.facts(e, words)
        for add_on in e["addOns"]:
            ends = add_on["revokesAt"] and wording.day(add_on["revokesAt"], owner["timeZone"])
            label = f"Add-on #{add_on['entitlementNumber']}, {wording.held(add_on)}"
            found[label] = f"Ends on {ends}" if ends else wording.words(add_on["effectiveState"])
    usable = {each["key"] for each in owner["features"] if each["allowed"]}
    balances = {each["limitKey"]: each for each in owner["balances"]}
    theirs = standing["theirs"]["balance"]
    for key in metered:
        balance = balances.get(key, {"available": 0, "caps": ()})
        found[f"{words.name(key)} can be used"] = "Yes" if key in usable else "No"
        found[f"{words.name(key)} left"] = words.amount(balance["available"], key)
        for cap in (theirs if theirs and theirs["limitKey"] == key else balance)["caps"]:
            label = (
                f"{words.name(key)}: {'own cap' if cap['isCustom'] else 'cap'} {wording.cap(cap)}"
            )
            found[label] = words.amount(cap["quantity"], key)
    return found


def _feature_changes(before: Data, after: Data) -> Iterator[Data]:
    old, new = ({f["key"]: f["value"] for f in each["features"]} for each in (before, after))
    for key in sorted(old | new):
        if (_size(old.get(key)) or None) != (_size(new.get(key)) or None):
            yield {"key": key, "before": old.get(key), "after": new.get(key)}


def _effect(old: Data | None, new: Data | None) -> str:
    before, after = _size(old), _size(new)
    if not (before and after):
        return "gained" if after else "lost"
    if isinstance(before, str) or not (before < after or after < before):
        return "changed"
    return "more" if before < after else "less"


def _size(value: Data | None) -> Any:
    """Something that can be compared."""
    if value and (value["isUnlimited"] or value["number"] is not None):
        return Decimal(value["number"] or "Infinity")
    return value and (value["text"] or set(value["list"] or ()) or value["enabled"])

"""What a change will do, shown before it is made: the difference that rehearsing it makes."""

from decimal import Decimal
from typing import NamedTuple

from app.domain.access import impacts
from app.domain.access.impacts import Effect
from app.domain.access.inventories import Aspect, Figure
from app.services.previews import readings
from app.services.previews.plan_changes import impact_since
from app.web.console import wording
from app.web.console.visit import Data, Visit
from app.web.console.wording import Words

_VALUES = (Aspect.FEATURE, Aspect.LIMIT)
_AMOUNTS = (*_VALUES, Aspect.OVERDRAFT, Aspect.CAP, Aspect.OVERAGE)
_OWN_FACTS = (Aspect.SEATS, Aspect.FACET, Aspect.ADD_ON)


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
        [reading] = await readings.read(visit.session(), [owner_id])
        payload = await visit.write(mutation, given)
        if payload["userErrors"]:
            return payload, Review([], [])
        after, waits = await visit.query("Standing", **subject), given.get("when") == "PERIOD_END"
        impact = await impact_since(visit.session(), reading, entitlement_id, waits)
    words = visit.words
    metered = {b["limitKey"] for each in (before, after) for b in each["organization"]["balances"]}
    old, new = (_facts(each, sorted(metered), words) for each in (before, after))
    found = [
        Difference(label, old.get(label, "None"), new.get(label, "None"))
        for label in old | new
        if old.get(label) != new.get(label)
    ]
    # Unless the change waits, the entitlement's own facts have shown these already.
    shown = (each for each in impact.differences if waits or each.kind.aspect not in _OWN_FACTS)
    found += (_row(each, words) for each in shown)
    warnings = [words.plain(each["message"]) for each in payload.get("warnings", ())]
    return payload, Review(found, warnings)


def _row(difference: impacts.Difference, words: Words) -> Difference:
    kind = difference.kind

    def side(figure: Figure | None, said: str | None) -> str:
        if isinstance(figure, Decimal) and kind.aspect in _AMOUNTS:
            return words.amount(figure if figure.is_finite() else None, kind.name)
        if isinstance(figure, str | tuple):
            return figure if isinstance(figure, str) else ", ".join(figure)
        return _sentence(words.plain(said or ("off" if kind.aspect in _VALUES else "none")))

    label = (
        words.name(kind.name) if kind.aspect in _VALUES else _sentence(words.plain(kind.subject))
    )
    sides = side(difference.old, difference.before), side(difference.new, difference.after)
    is_plain = kind.is_loss != (kind.effect in (Effect.GAINED, Effect.MORE))
    effect = kind.effect.lower() if is_plain else "worse" if kind.is_loss else "better"
    return Difference(label, *sides, effect)


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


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
        balance = balances.get(key, {"available": 0, "caps": [], "customCaps": {"nodes": []}})
        found[f"{words.name(key)} can be used"] = "Yes" if key in usable else "No"
        found[f"{words.name(key)} left"] = words.amount(balance["available"], key)
        caps = (theirs if theirs and theirs["limitKey"] == key else balance)["caps"]
        for cap in caps + [each for each in balance["customCaps"]["nodes"] if each["attribute"]]:
            if cap["isCustom"]:
                label = f"{words.name(key)}: own cap {wording.cap(cap)}"
                found[label] = words.amount(cap["quantity"], key)
    return found

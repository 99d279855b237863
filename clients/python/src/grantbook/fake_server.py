"""The server behind a fake. It knows no plans or dates: an organization has what it was told."""

import asyncio
import re
import uuid
from collections import defaultdict
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from math import inf
from typing import Any, NamedTuple

from grantbook.answers import Fallback
from grantbook.errors import GrantbookError, Unavailable
from grantbook.values import Amount, Data, as_json


class Metered(NamedTuple):
    """A metered feature, with how much is granted. None is unlimited."""

    granted: Amount | None


Features = Mapping[str, Mapping[str, Fallback | Metered]]
# An organization, a key, and the member and attributes. With none, it is all of the usage.
_Place = tuple[str, str, tuple[str, ...]]

_ZERO = Decimal(0)
_ON_ENTITLEMENTS = (
    *("Grant", "Renew", "Revoke", "Cancel", "Sync"),
    *("ChangePlan", "SetQuantity", "AddMember", "RemoveMember"),
)


def _place_of(wanted: Data, key: str = "") -> _Place:
    labels = wanted.get("beneficiary"), wanted.get("attribute"), *wanted.get("attributes", ())
    named = tuple(map(repr, filter(None, labels)))
    return wanted["organizationId"], key or wanted["limitKey"], named


def _totals_of(place: _Place) -> set[_Place]:
    return {(*place[:2], ()), *((*place[:2], (label,)) for label in place[2])}


class FakeServer:
    def __init__(self, features: Features) -> None:
        self.features = {organization: dict(given) for organization, given in features.items()}
        self.calls: list[tuple[str, Data]] = []
        self.is_down = False
        self._used: defaultdict[_Place, Decimal] = defaultdict(Decimal)
        self._held: defaultdict[_Place, Decimal] = defaultdict(Decimal)
        self._holds: dict[str, tuple[_Place, Decimal, str]] = {}
        # By place and then by window. No time passes here, so no window ends.
        self._caps: defaultdict[_Place, dict[str, Decimal]] = defaultdict(dict)
        self._earlier: dict[object, tuple[Decimal, str]] = {}

    def used(self, organization: str, key: str) -> Decimal:
        return self._used[organization, key, ()]

    async def send(
        self, query: str, variables: Data, seconds: float, *, on_primary: bool = False
    ) -> Data:
        name = found[1] if (found := re.match(r"\s*\w+ (\w+)", query)) else ""
        if name == "Changes":
            await asyncio.sleep(variables["waitSeconds"])
            nothing = {"isEverything": False, "isAllUsage": False, "organizations": []}
            return {"changes": nothing | {"cursor": "", "asOf": _now(), "databaseId": None}}
        if self.is_down:
            raise Unavailable("DOWN", "The fake is down.")
        if name in ("Plans", "Offers"):
            return {"plans": [], "checkFeature": {"offers": []}}
        if name in ("UsageReport", "Statements"):
            return {"page": {"edges": [], "pageInfo": {"hasNextPage": False}}}
        if name == "AdvanceClock":
            raise GrantbookError("INVALID_STATE", "No time passes in a fake. Use a sandbox.")
        if name == "Snapshot":
            return {"snapshots": list(map(self._snapshot, variables["inputs"]))}
        if (wanted := variables.get("input", variables)).get("records") != []:
            self.calls.append((name, wanted))
        return {name: self._reply(name, wanted)}

    async def close(self) -> None:
        pass

    def _keys(self) -> list[str]:
        return sorted({key for given in self.features.values() for key in given})

    def _balance(self, place: _Place) -> Data | None:
        if not isinstance(terms := self.features.get(place[0], {}).get(place[1]), Metered):
            return None
        used, held = (each[*place[:2], ()] for each in (self._used, self._held))
        granted = None if terms.granted is None else Decimal(str(terms.granted))
        available = None if granted is None else granted - used - held
        amounts = {"granted": granted, "used": used, "reserved": held, "available": available}
        return {name: _text(amount) for name, amount in amounts.items()} | {"resetsAt": None}

    def _spendable(self, place: _Place) -> Decimal | None:
        rooms = [
            cap - self._used[each] - self._held[each]
            for each in _totals_of(place)
            for cap in self._caps[each].values()
        ]
        if (balance := self._balance(place)) and balance["available"] is not None:
            rooms.append(Decimal(balance["available"]))
        return max(min(rooms), _ZERO) if rooms else None

    def _snapshot(self, asked: Data) -> Data:
        answers = [self._answer(_place_of(asked, key)) for key in self._keys()]
        unmetered = [each for each in answers if not each["balance"]]
        return dict.fromkeys(("organizationId", "externalId", "validUntil")) | {
            "asOf": _now(),
            "digest": repr(unmetered),
            "group": "",
            "endings": [],
            "unmetered": unmetered,
            "metered": [each for each in answers if each["balance"]],
        }

    def _answer(self, place: _Place) -> Data:
        organization, key, _ = place
        given: Any = self.features.get(organization, {}).get(key)
        reason, spendable = "GRANTED" if given else "NOT_GRANTED", None
        if balance := self._balance(place):
            spendable = self._spendable(place)
            reason = "LIMIT_EXCEEDED" if spendable == 0 else "GRANTED"
            given = Decimal(balance["granted"] or inf)
        reason = reason if organization in self.features else "UNKNOWN_ORGANIZATION"
        is_number = isinstance(given, int | float | Decimal) and not isinstance(given, bool)
        value = {
            "enabled": bool(given),
            "isUnlimited": given == inf,
            "number": str(given) if is_number and given != inf else None,
            "text": given if isinstance(given, str) else None,
            "list": given if isinstance(given, list | tuple) else None,
        }
        said = {"key": key, "allowed": reason == "GRANTED", "reason": reason, "message": reason}
        shown = None if given is None else value
        return said | {"value": shown, "balance": balance, "spendable": _text(spendable)}

    def _reply(self, name: str, wanted: Data) -> Data | None:
        if name == "RecordUsage":
            return _payload(results=[self._once(name, each) for each in wanted["records"]])
        if name in ("Consume", "Return", "Reserve", "SetUsage"):
            return self._once(name, wanted)
        if name == "SetCap":
            caps = self._caps[_place_of(wanted)]
            window = repr((wanted.get("every"), wanted["isRolling"], wanted.get("isAlert")))
            caps.pop(window, None)
            if "quantity" in wanted and not wanted.get("isAlert"):
                caps[window] = Decimal(wanted["quantity"])
            return self._receipt(_place_of(wanted))
        if name in ("Extend", "Commit", "Release"):
            return self._settle(name, wanted)
        if name in _ON_ENTITLEMENTS:
            return _payload(entitlementInstance=_entitlement(wanted, is_in_force=name != "Revoke"))
        if name == "CreateOrganization":
            made: Data = {"externalId": None, "timeZone": "UTC"} | wanted
            if (known_as := f"external:{made['externalId']}") in self.features:
                return _refused("ALREADY_EXISTS")
            self.features[known_as if made["externalId"] else made["id"]] = {}
            return _payload(organization=made)
        if name == "CreateToken":
            return _payload(token="fake-token", expiresAt=_now(minutes=15))
        if name == "InstanceByName":
            return None
        raise GrantbookError("BAD_REQUEST", "The fake runs no GraphQL of your own.")

    def _once(self, name: str, wanted: Data) -> Data:
        place, quantity = _place_of(wanted), Decimal(wanted["quantity"])
        attempt = name, _place_of(wanted | {"attributes": ()}), wanted["idempotencyKey"]
        if attempt not in self._earlier:
            if refusal := self._refusal(name, place, quantity):
                return refusal
            self._earlier[attempt] = quantity, self._meter(name, place, quantity)
        first, hold_id = self._earlier[attempt]
        return (
            self._receipt(place, hold_id) if first == quantity else _refused("IDEMPOTENCY_CONFLICT")
        )

    def _refusal(self, name: str, place: _Place, quantity: Decimal) -> Data | None:
        if place[0] not in self.features:
            return _refused("NOT_FOUND")
        if self._balance(place) is None:
            unknown = {
                "code": "UNKNOWN_FEATURE",
                "message": f"No feature has the key {place[1]!r}.",
            }
            warnings = [] if place[1] in self._keys() else [unknown]
            return _refused("NOT_ENTITLED", _ZERO) | {"warnings": warnings}
        left = self._spendable(place)
        if name in ("Consume", "Reserve") and left is not None and left < quantity:
            return _refused("LIMIT_EXCEEDED", left)
        return (
            _refused("INVALID_INPUT") if name == "Return" and quantity > self._used[place] else None
        )

    def _meter(self, name: str, place: _Place, quantity: Decimal) -> str:
        """Returns the id of the hold, if it makes one."""
        change = {"Return": -quantity, "SetUsage": quantity - self._used[place]}.get(name, quantity)
        for each in _totals_of(place):
            (self._held if name == "Reserve" else self._used)[each] += change
        if name != "Reserve":
            return ""
        self._holds[hold_id := str(uuid.uuid4())] = place, quantity, "HELD"
        return hold_id

    def _settle(self, name: str, wanted: Data) -> Data:
        place, held, status = self._holds[hold_id := wanted["reservationId"]]
        if status != "HELD":
            return _refused("INVALID_STATE")
        if name != "Extend":
            self._holds[hold_id] = place, held, "COMMITTED" if name == "Commit" else "RELEASED"
            for each in _totals_of(place):
                self._held[each] -= held
                self._used[each] += Decimal(wanted.get("quantity", held)) if name == "Commit" else 0
        return self._receipt(place, hold_id)

    def _receipt(self, place: _Place, hold_id: str = "") -> Data:
        status = self._holds[hold_id][2] if hold_id else None
        hold = {"id": hold_id, "status": status, "expiresAt": _now(minutes=15)}
        return _payload(balance=self._balance(place), ledgerEntries=[], costs=[], reservation=hold)


def _text(amount: Decimal | None) -> str | None:
    return None if amount is None else as_json(amount.normalize())


def _now(minutes: int = 0) -> str:
    return (datetime.now(UTC) + timedelta(minutes=minutes)).isoformat()


def _payload(**fields: Any) -> Data:
    return {"userErrors": [], "warnings": []} | fields


def _refused(code: str, available: Decimal | None = None) -> Data:
    facts = {"available": _text(available), "hasRoomAt": None, "reservation": None}
    return _payload(userErrors=[{"code": code, "message": code, "field": []}], refusal=facts)


def _entitlement(wanted: Data, *, is_in_force: bool) -> Data:
    state, plan = "ACTIVE" if is_in_force else "REVOKED", wanted.get("planName")
    return {
        "id": wanted.get("entitlementId", str(uuid.uuid4())),
        "organizationId": wanted.get("organizationId", ""),
        "isInForce": is_in_force,
        "startDate": _now()[:10],
        "endDate": None,
        "entitlementDefinition": {"name": wanted.get("entitlementDefinitionName", "")},
        "runtime": {
            "effectiveState": state,
            "quantity": wanted.get("quantity", 1),
            "endsAt": None,
            "plan": plan and {"name": plan},
        },
    }

"""Clients for your own unit tests. They are the real ones, over a server that is a few dicts.

grantbook = FakeClient({"external:acme": {"sso": True, "credits": Metered(100)}})
"""

import asyncio
import re
import uuid
from collections import defaultdict
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from math import inf
from typing import Any, NamedTuple, Unpack

from grantbook.answers import Fallback
from grantbook.client import AsyncClient, Client, _Base
from grantbook.core import Core
from grantbook.errors import GrantbookError, Unavailable
from grantbook.options import Options, Settings
from grantbook.values import Amount, Data


class Metered(NamedTuple):
    """A metered feature, with how much is granted. None is unlimited."""

    granted: Amount | None


Features = Mapping[str, Mapping[str, Fallback | Metered]]


class _Server:
    """It knows no plans, members or dates: an organization has what it was told to have."""

    def __init__(self, features: Features) -> None:
        self.features = {organization: dict(given) for organization, given in features.items()}
        self.used: defaultdict[tuple[str, str], Decimal] = defaultdict(Decimal)
        self.calls: list[tuple[str, Data]] = []
        self.is_down = False
        self._holds: dict[str, tuple[str, str, Decimal]] = {}

    async def send(
        self, query: str, variables: Data, seconds: float, *, on_primary: bool = False
    ) -> Data:
        name = found[1] if (found := re.match(r"\s*\w+ (\w+)", query)) else ""
        if name == "Changes":
            await asyncio.sleep(variables["waitSeconds"])
            changes = {
                "cursor": "",
                "isEverything": False,
                "isAllUsage": False,
                "organizations": [],
            }
            return {"changes": changes | {"asOf": _now()}}
        if self.is_down:
            raise Unavailable("DOWN", "The fake is down.")
        if name in ("Plans", "Offers"):
            return {"plans": [], "checkFeature": {"offers": []}}
        if name == "Snapshot":
            return {"snapshot": self._snapshot(variables["organizationId"])}
        self.calls.append((name, wanted := variables.get("input", variables)))
        return {name: self._reply(name, wanted)}

    async def close(self) -> None:
        pass

    def _keys(self) -> list[str]:
        return sorted({key for given in self.features.values() for key in given})

    def _balance(self, organization: str, key: str) -> Data | None:
        if not isinstance(terms := self.features.get(organization, {}).get(key), Metered):
            return None
        used, holds = self.used[organization, key], self._holds.values()
        held = sum(amount for *place, amount in holds if place == [organization, key])
        granted = None if terms.granted is None else Decimal(str(terms.granted))
        available = None if granted is None else granted - used - held
        amounts = {"granted": granted, "used": used, "reserved": held, "available": available}
        return {n: None if a is None else str(a) for n, a in amounts.items()} | {"resetsAt": None}

    def _snapshot(self, organization: str) -> Data:
        features = [self._answer(organization, key) for key in self._keys()]
        ids = {"organizationId": None, "externalId": None}
        return ids | {"asOf": _now(), "validUntil": None, "features": features}

    def _answer(self, organization: str, key: str) -> Data:
        given: Any = self.features.get(organization, {}).get(key)
        reason, spendable = "GRANTED" if given else "NOT_GRANTED", None
        if balance := self._balance(organization, key):
            spendable = balance["available"] and str(max(Decimal(balance["available"]), 0))
            reason = "GRANTED" if spendable is None or Decimal(spendable) else "LIMIT_EXCEEDED"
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
        return said | {
            "value": None if given is None else value,
            "balance": balance,
            "spendable": spendable,
        }

    def _reply(self, name: str, wanted: Data) -> Data | None:
        if name == "RecordUsage":
            return _payload(results=[self._meter(name, each) for each in wanted["records"]])
        if name in ("Consume", "Return", "Reserve", "SetUsage"):
            return self._meter(name, wanted)
        if name == "SetCap":
            return _metered(self._balance(wanted["organizationId"], wanted["limitKey"]), "")
        if name in ("Extend", "Commit", "Release"):
            organization, key, held = self._holds[hold_id := wanted["reservationId"]]
            if name != "Extend":
                del self._holds[hold_id]
                self.used[organization, key] += Decimal(wanted.get("quantity", held)) * (
                    name == "Commit"
                )
            return _metered(self._balance(organization, key), hold_id)
        if name in ("Grant", "Renew", "Revoke", "Sync"):
            return _payload(entitlementInstance=_entitlement(wanted, is_in_force=name != "Revoke"))
        if name == "CreateToken":
            return _payload(token="fake-token", expiresAt=_now(minutes=15))
        if name == "InstanceByName":
            return None
        raise GrantbookError("BAD_REQUEST", "The fake runs no GraphQL of your own.")

    def _meter(self, name: str, wanted: Data) -> Data:
        place, quantity = (
            (wanted["organizationId"], wanted["limitKey"]),
            Decimal(wanted["quantity"]),
        )
        if (balance := self._balance(*place)) is None:
            unknown = [
                {"code": "UNKNOWN_FEATURE", "message": f"No feature has the key {place[1]!r}."}
            ]
            return _refused("NOT_ENTITLED", "0") | {
                "warnings": unknown * (place[1] not in self._keys())
            }
        left = balance["available"]
        if name in ("Consume", "Reserve") and left is not None and Decimal(left) < quantity:
            return _refused("LIMIT_EXCEEDED", left)
        if name == "Return" and quantity > self.used[place]:
            return _refused("INVALID_INPUT", left)
        if hold_id := str(uuid.uuid4()) * (name == "Reserve"):
            self._holds[hold_id] = *place, quantity
        elif name == "SetUsage":
            self.used[place] = quantity
        else:
            self.used[place] += -quantity if name == "Return" else quantity
        return _metered(self._balance(*place), hold_id)


def _now(minutes: int = 0) -> str:
    return (datetime.now(UTC) + timedelta(minutes=minutes)).isoformat()


def _payload(**fields: Any) -> Data:
    return {"userErrors": [], "warnings": []} | fields


def _metered(balance: Data | None, hold_id: str) -> Data:
    hold = {"id": hold_id, "status": "HELD", "expiresAt": _now(minutes=15)}
    return _payload(balance=balance, ledgerEntries=[], reservation=hold)


def _refused(code: str, available: str) -> Data:
    facts = {"available": available, "hasRoomAt": None, "reservation": None}
    return _payload(userErrors=[{"code": code, "message": code, "field": []}], refusal=facts)


def _entitlement(wanted: Data, *, is_in_force: bool) -> Data:
    state, plan = "ACTIVE" if is_in_force else "REVOKED", wanted.get("planName")
    return {
        "id": wanted.get("entitlementId", str(uuid.uuid4())),
        "organizationId": wanted.get("organizationId", ""),
        "isInForce": is_in_force,
        "startDate": date.isoformat(datetime.now(UTC).date()),
        "endDate": None,
        "entitlementDefinition": {"name": wanted.get("entitlementDefinitionName", "")},
        "runtime": {
            "effectiveState": state,
            "quantity": wanted.get("quantity", 1),
            "endsAt": None,
            "plan": plan and {"name": plan},
        },
    }


class _Fake(_Base):
    def __init__(self, features: Features | None = None, **options: Unpack[Options]) -> None:
        """`features` has each organization's values by key. A key that none has is unknown."""
        self._server = server = _Server(features or {})
        self._core = Core(lambda: server, Settings(**Options(write_timeout_seconds=0) | options))

    def set(self, organization: str, key: str, value: Fallback | Metered) -> None:
        self._server.features.setdefault(organization, {})[key] = value
        self._read_again()

    def set_down(self, is_down: bool = True) -> None:
        """An outage: checks give stale answers or fallbacks, and writes raise Unavailable."""
        self._server.is_down = is_down
        self._read_again()

    def used(self, organization: str, key: str) -> Decimal:
        """What has been consumed, committed and tracked."""
        self._core.wait(self._core.outbox.flush)
        return self._server.used[organization, key]

    @property
    def calls(self) -> list[tuple[str, Data]]:
        """The name and the input of each write, such as ("Grant", {...}). A grant gives nothing."""
        return self._server.calls

    def _read_again(self) -> None:
        async def mark() -> None:
            self._core.checks.wrote(None, is_usage_only=False)

        self._core.wait(mark)


class FakeClient(_Fake, Client):
    pass


class AsyncFakeClient(_Fake, AsyncClient):
    pass

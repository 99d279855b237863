"""Idempotency keys: tells a retry from another request, and finds what it returned before."""

import hashlib
import json
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple, Protocol, cast

from app.domain.core.errors import Caveat, ErrorCode, Refusal, quoted
from app.domain.core.ids import entitlement_guid
from app.domain.core.inputs import MAX_NAME_LENGTH, check_name, check_text
from app.services.core.session import Session

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Retryable(Protocol):
    @property
    def idempotency_key(self) -> str | None: ...


class Attempt(NamedTuple):
    """A request that has a key."""

    mutation: str
    key: str
    fingerprint: str
    # If the key may name several charges, what tells this one from the others.
    charge: str | None = None

    @property
    def digest(self) -> str:
        """What is stored, since a key may name a person."""
        return hashlib.sha256(self.key.encode()).hexdigest()[:32]

    def record(self, organization_id: str, outcome: dict[str, Any]) -> dict[str, Any]:
        if self.charge:
            outcome["charge"] = self.charge
        named = {"mutation": self.mutation, "key": self.digest, "fingerprint": self.fingerprint}
        return {"organization_id": organization_id, **named, "outcome": outcome}

    def apart(self) -> "Attempt":
        """The first charge is stored under the key itself, and each other under this."""
        return self._replace(key=f"{self.key}\n{self.charge}")


# By organization id, mutation and key: the fingerprint and the outcome.
Earlier = dict[tuple[str, str, str], tuple[str, dict[str, Any]]]
_Known = Mapping[tuple[str, str, str], tuple[str, dict[str, Any]]]


def attempt(mutation: str, request: Retryable) -> Attempt | None:
    if (key := request.idempotency_key) is None:
        return None
    check_name(check_text(key, "idempotencyKey", MAX_NAME_LENGTH), "idempotencyKey")
    return Attempt(mutation, key, fingerprint(request))


async def recall(session: Session, attempts: Sequence[tuple[str, Attempt]]) -> Earlier:
    """Each attempt comes with its organization's id."""
    if not attempts:
        return {}
    attempts = [*attempts, *((owner, each.apart()) for owner, each in attempts if each.charge)]
    rows = await session.fetch(
        "transactions.recall",
        organization_ids=[owner for owner, _ in attempts],
        mutations=[each.mutation for _, each in attempts],
        keys=[each.digest for _, each in attempts],
    )
    earlier: Earlier = {}
    for position, mark, was in rows:
        owner, each = attempts[position - 1]
        was["caveats"] = [Caveat(**caveat) for caveat in was["caveats"]]
        earlier[owner, each.mutation, each.key] = mark, was
    return earlier


def placed(earlier: _Known, organization_id: str, this: Attempt) -> Attempt:
    """The attempt under the key that its record has, or will have."""
    first = this.charge and earlier.get((organization_id, this.mutation, this.key))
    return this.apart() if first and first[1].get("charge", this.charge) != this.charge else this


def outcome_of(earlier: _Known, organization_id: str, this: Attempt) -> dict[str, Any] | None:
    """What it returned when it ran before, if it did."""
    if (found := earlier.get((organization_id, this.mutation, this.key))) is None:
        return None
    if found[0] != this.fingerprint:
        message = (
            f"idempotencyKey {quoted(this.key)} was already used for {this.mutation} with other "
            "input. Send the same input, or use a new key."
        )
        raise Refusal(ErrorCode.IDEMPOTENCY_CONFLICT, message, "idempotencyKey")
    return found[1]


def fingerprint(request: object) -> str:
    """Stored, so it must not change for the same input: a field added to a request must
    default to None, which is left out."""
    return hashlib.sha256(_ENCODER.encode(request).encode()).hexdigest()


_ID_FIELDS = frozenset(
    {
        "entitlement_id",
        "parent_entitlement_id",
        "entitlement_definition_id",
        "facet_definition_id",
        "plan_id",
        "reservation_id",
        "ledger_entry_id",
    }
)


@cache
def _names(kind: Any) -> list[str]:
    """Two fields only say where the record is kept, so a retry may give them another way."""
    return [f.name for f in fields(kind) if f.name not in ("organization_id", "is_key_shared")]


def _canonical(value: Any) -> Any:
    if isinstance(value, Decimal):
        return str(value.normalize())
    if is_dataclass(value):
        return {
            name: (entitlement_guid(part) or part) if name in _ID_FIELDS else part
            for name in _names(cast(Hashable, type(value)))
            if (part := getattr(value, name)) is not None
        }
    if isinstance(value, datetime):
        return str(value - _EPOCH)
    if isinstance(value, date):
        return value.isoformat()
    return {"value": value.value}


_ENCODER = json.JSONEncoder(default=_canonical, sort_keys=True, separators=(",", ":"))

"""Tells a retry from another request that has the same idempotency key."""

import hashlib
import json
from dataclasses import fields, is_dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

from app.domain.core.ids import entitlement_guid

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def fingerprint(request: object) -> str:
    """Stored, so it must not change for the same input: a field added to a request must
    default to None, which is left out."""
    return hashlib.sha256(_ENCODER.encode(request).encode()).hexdigest()


_ID_FIELDS = frozenset(
    {
        "entitlement_id",
        "entitlement_definition_id",
        "facet_definition_id",
        "plan_id",
        "reservation_id",
        "ledger_entry_id",
    }
)


def _canonical(value: Any) -> Any:
    if is_dataclass(value):
        return {
            name: (entitlement_guid(part) or part) if name in _ID_FIELDS else part
            for name in (field.name for field in fields(value))
            # The record is the organization's own, however the request named it.
            if name != "organization_id" and (part := getattr(value, name)) is not None
        }
    if isinstance(value, Decimal):
        return str(value.normalize())
    if isinstance(value, datetime):
        return str(value - _EPOCH)
    if isinstance(value, date):
        return value.isoformat()
    return {"value": value.value}


_ENCODER = json.JSONEncoder(default=_canonical, sort_keys=True, separators=(",", ":"))

"""An evaluation context as a question, and an answer as a flag."""

from math import inf
from typing import Any, NamedTuple

from app.domain.access.features import Access, Question
from app.domain.catalog.features import UNLIMITED, FeatureType, as_json
from app.domain.core.callers import Caller
from app.domain.core.entities import Entity, entity_key
from app.domain.core.errors import Refusal
from app.domain.core.ids import EXTERNAL_PREFIX, guid, organization_ref

_OFF: dict[FeatureType | None, Any] = {
    FeatureType.NUMBER: 0,
    FeatureType.TEXT: "",
    FeatureType.LIST: [],
}


class Failure(Exception):
    def __init__(self, code: str, details: str, status: int = 400) -> None:
        super().__init__(details)
        self.code, self.status = code, status


def question(body: Any, caller: Caller) -> Question:
    context = (body.get("context") or {}) if isinstance(body, dict) else None
    if not isinstance(context, dict):
        raise Failure("PARSE_ERROR", 'The body must be {"context": {...}}.')
    target, owner, kind = (
        _text(context, n) for n in ("targetingKey", "organizationId", "entityType")
    )
    if owner is None and (not caller.is_bound or _names_organization(target, caller)):
        owner, target = target, None
    if (owner := owner or caller.organization_id) is None:
        raise Failure("TARGETING_KEY_MISSING", "targetingKey must name the organization.")
    try:
        user = target and Entity(entity_type=kind or "user", entity_id=target)
        return Question(
            organization_ref(owner), beneficiary=entity_key(user or None, "targetingKey")
        )
    except Refusal as refusal:
        raise Failure("INVALID_CONTEXT", refusal.message) from None


def _text(context: dict[str, Any], name: str) -> str | None:
    if not isinstance(value := context.get(name), str | None):
        raise Failure("INVALID_CONTEXT", f"{name} must be a string.")
    return value or None


def _names_organization(target: str | None, caller: Caller) -> bool:
    """A user's id may be a GUID too, but not that of the caller's own organization."""
    return bool(
        target and (target.startswith(EXTERNAL_PREFIX) or guid(target) == caller.organization_id)
    )


class Shape(NamedTuple):
    """How a caller wants values, whose provider cannot read the usual ones."""

    # Stands for unlimited and for all above it. Its type is that of every number.
    unlimited: int | float | None
    lists_as_objects: bool

    def fit(self, value: Any) -> Any:
        if type(value) in (int, float) and self.unlimited is not None:
            return type(self.unlimited)(min(value, self.unlimited))
        return {"items": value} if self.lists_as_objects and type(value) is list else value


def shape_of(body: dict[str, Any]) -> Shape:
    context = body.get("context") or {}
    unlimited, as_objects = context.get("unlimitedValue"), context.get("listsAsObjects", False)
    if unlimited is not None and not (type(unlimited) in (int, float) and 0 < unlimited < inf):
        raise Failure("INVALID_CONTEXT", "unlimitedValue must be a number above 0.")
    if not isinstance(as_objects, bool):
        raise Failure("INVALID_CONTEXT", "listsAsObjects must be true or false.")
    return Shape(unlimited, as_objects)


def flag(access: Access, shape: Shape) -> dict[str, Any]:
    """A denial is a value like any other, since a provider would turn an error into a default."""
    kind = access.type
    value: Any = _OFF.get(kind, False)
    if access.allowed and access.value is not None:
        value = True if kind == FeatureType.METERED else as_json(access.value)
        if kind == FeatureType.NUMBER and access.value == UNLIMITED:
            value = shape.unlimited or value
    metadata: dict[str, Any] = {"reason": access.reason, "validUntil": access.valid_until}
    if kind in (FeatureType.NUMBER, FeatureType.METERED):
        metadata["isUnlimited"] = access.value == UNLIMITED
    if balance := access.balance:
        metadata["resetsAt"] = balance.resets_at
        for name in ("granted", "used", "reserved", "available"):
            amount = getattr(balance, name)
            metadata[name] = as_json(UNLIMITED if amount is None else amount)
    return {
        "key": access.key,
        "value": shape.fit(value),
        "reason": "TARGETING_MATCH",
        "variant": "on" if access.allowed else "off",
        "metadata": {name: each for name, each in metadata.items() if each is not None},
    }

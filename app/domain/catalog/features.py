"""Features, and the values that plans and overrides give them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from app.domain.catalog.facets import MAX_VALUE_LENGTH, clean_values
from app.domain.core.amounts import check_amount, plain
from app.domain.core.errors import Cause, invalid, not_found, quoted, within
from app.domain.core.ids import new_id
from app.domain.core.inputs import (
    MAX_NOTES_LENGTH,
    check_name,
    check_text,
    optional_name,
    optional_text,
)

MAX_FEATURES = 1_000
UNLIMITED = Decimal("Infinity")
LARGEST = 2**53 - 1

# Its Python type tells its feature's type, and it is true exactly when the feature is on.
Value = bool | Decimal | str | tuple[str, ...]


class FeatureType(StrEnum):
    BOOLEAN = "BOOLEAN"
    NUMBER = "NUMBER"
    TEXT = "TEXT"
    LIST = "LIST"
    METERED = "METERED"


class Combine(StrEnum):
    ADD = "ADD"
    RAISE_TO = "RAISE_TO"


@dataclass(kw_only=True)
class NewFeature:
    key: str
    type: FeatureType
    name: str | None = None
    description: str | None = None
    unit: str | None = None
    is_internal: bool | None = None
    low_at: Decimal | None = None


@dataclass(slots=True)
class Feature:
    id: str
    number: int
    key: str
    type: FeatureType
    name: str | None
    description: str | None
    unit: str | None
    is_internal: bool
    low_at: Decimal | None

    def snapshot(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "key": self.key,
            "type": self.type,
            "name": self.name,
            "description": self.description,
            "unit": self.unit,
            "isInternal": self.is_internal,
            "lowAt": self.low_at,
        }


@dataclass(kw_only=True)
class GivenValue:
    enabled: bool | None = None
    number: Decimal | None = None
    is_unlimited: bool | None = None
    text: str | None = None
    list: Sequence[str] | None = None


@dataclass(kw_only=True)
class NewPlanFeature:
    key: str
    value: GivenValue
    combine: Combine | None = None
    per_unit: bool | None = None


class PlanFeature(NamedTuple):
    key: str
    value: Value
    combine: Combine | None = None
    per_unit: bool = False


def build_feature(request: NewFeature) -> Feature:
    if (low_at := request.low_at) is not None:
        if request.type != FeatureType.METERED:
            raise invalid("lowAt", f"is for a METERED feature, and this one is a {request.type}.")
        if (low_at := check_amount(low_at, "lowAt")) < 0:
            raise invalid("lowAt", "must not be negative.")
    return Feature(
        id=new_id(),
        number=0,
        key=check_name(request.key, "key"),
        type=request.type,
        name=optional_name(request.name, "name"),
        description=optional_text(request.description, "description", MAX_NOTES_LENGTH),
        unit=optional_name(request.unit, "unit"),
        is_internal=bool(request.is_internal),
        low_at=low_at,
    )


_AMOUNT = ("number", "isUnlimited")
_MEMBERS = {
    FeatureType.BOOLEAN: ("enabled",),
    FeatureType.NUMBER: _AMOUNT,
    FeatureType.METERED: _AMOUNT,
    FeatureType.TEXT: ("text",),
    FeatureType.LIST: ("list",),
}


def check_value(feature: Feature, given: GivenValue) -> Value:
    """Takes a value as it is read, too: `enabled` may stand beside what it follows from."""
    members = {
        "number": given.number,
        "isUnlimited": given.is_unlimited or None,
        "text": given.text,
        "list": given.list,
    }
    sent = [name for name, part in members.items() if part is not None]
    sent = sent or ([] if given.enabled is None else ["enabled"])
    if len(sent) != 1 or sent[0] not in _MEMBERS[feature.type]:
        problem = (
            f"must have only {' or '.join(_MEMBERS[feature.type])}, because {quoted(feature.key)} "
            f"is a {feature.type} feature; it has {' and '.join(sent) or 'nothing'}."
        )
        refusal = invalid("value", problem)
        is_empty = not sent and "number" in _MEMBERS[feature.type]
        raise refusal.because(Cause.NO_NUMBER) if is_empty else refusal
    with within("value"):
        value = _checked(given)
        if given.enabled not in (None, bool(value)):
            raise invalid("enabled", f"contradicts {sent[0]}; leave it out.")
    return value


def _checked(given: GivenValue) -> Value:
    if given.number is not None:
        if (number := check_amount(given.number, "number")) < 0:
            raise invalid("number", "must not be negative.")
        return number
    if given.text is not None:
        return check_text(given.text.strip(), "text", MAX_VALUE_LENGTH)
    if given.list is not None:
        return tuple(clean_values(given.list, "list"))
    return UNLIMITED if given.is_unlimited else bool(given.enabled)


def check_plan_features(
    requests: Sequence[NewPlanFeature], known: Mapping[str, Feature]
) -> list[PlanFeature]:
    if len(requests) > MAX_FEATURES:
        raise invalid("features", f"has {len(requests):,} items; the most is {MAX_FEATURES:,}.")
    found: dict[str, PlanFeature] = {}
    for index, request in enumerate(requests):
        with within("features", index):
            given = _plan_feature(request, known)
            if found.setdefault(given.key, given) is not given:
                raise invalid("key", f"{quoted(given.key)} appears twice in this plan.")
    return list(found.values())


def _plan_feature(request: NewPlanFeature, known: Mapping[str, Feature]) -> PlanFeature:
    key = check_name(request.key, "key")
    if (feature := known.get(key)) is None:
        raise not_found("key", "feature", key)
    if feature.type == FeatureType.METERED:
        raise invalid("key", f"{quoted(key)} is METERED, so a plan gives it in limits.")
    if feature.type != FeatureType.NUMBER and (request.combine or request.per_unit):
        problem = f"applies to numbers only; {quoted(key)} is a {feature.type} feature."
        raise invalid("combine" if request.combine else "perUnit", problem)
    value = check_value(feature, request.value)
    return PlanFeature(key, value, request.combine, bool(request.per_unit))


def parts(value: Value) -> dict[str, Any]:
    """The four columns that store a value. All are None for an unlimited number."""
    return {
        "enabled": value if type(value) is bool else None,
        "number": value if type(value) is Decimal and value != UNLIMITED else None,
        "text": value if type(value) is str else None,
        "list": value if type(value) is tuple else None,
    }


def from_parts(
    enabled: bool | None, number: Decimal | None, text: str | None, items: list[str] | None
) -> Value:
    if enabled is not None:
        return enabled
    if number is not None:
        return number
    if text is not None:
        return text
    return UNLIMITED if items is None else tuple(items)


def snapshot(value: Value) -> dict[str, Any]:
    return parts(value) | {"enabled": bool(value), "isUnlimited": value == UNLIMITED}


def as_json(value: Value) -> Any:
    """A plain value. Unlimited is the largest integer that JavaScript holds exactly."""
    if isinstance(value, Decimal):
        return LARGEST if value >= LARGEST else float(value) if value % 1 else int(value)
    return list(value) if isinstance(value, tuple) else value


def in_words(value: Value) -> str:
    if isinstance(value, Decimal):
        return "unlimited" if value == UNLIMITED else plain(value)
    if isinstance(value, bool):
        return "on" if value else "off"
    return quoted(value if isinstance(value, str) else ", ".join(value))

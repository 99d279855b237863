"""Facets: named lists of values that qualify an entitlement."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found, quoted, within
from app.domain.core.ids import guid, new_id
from app.domain.core.inputs import check_name, check_text, lookup_key, name_key

MAX_VALUE_LENGTH = 1_000
MAX_VALUES = 1_000

# Values by facet definition id.
Held = dict[str, list[str]]


@dataclass(kw_only=True)
class NewFacetDefinition:
    entitlement_definition_id: str
    name: str
    is_required: bool = False
    is_internal: bool = False
    allow_multiple_values: bool = True
    allowed_values: Sequence[str] | None = None


@dataclass(kw_only=True)
class FacetValues:
    facet_definition_id: str | None = None
    facet_definition_name: str | None = None
    values: Sequence[str]


@dataclass(slots=True)
class FacetDefinition:
    id: str
    definition_id: str
    name: str
    name_key: str
    is_active: bool
    is_required: bool
    is_internal: bool
    allow_multiple_values: bool
    allowed_values: list[str] | None

    def snapshot(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "entitlementDefinitionId": self.definition_id,
            "name": self.name,
            "isActive": self.is_active,
            "isRequired": self.is_required,
            "isInternal": self.is_internal,
            "allowMultipleValues": self.allow_multiple_values,
            "allowedValues": self.allowed_values,
        }


@dataclass(slots=True)
class FacetInstance:
    id: str
    facet_definition_id: str
    facet_definition_name: str
    values: list[str]


@dataclass(frozen=True, slots=True)
class FacetCondition:
    """Met by an entitlement that has the facet, with all of these values."""

    id: str | None
    name_key: str | None
    values: tuple[str, ...]

    def is_met_by(self, facet_id: str, facet_name_key: str, values: Sequence[str]) -> bool:
        is_this = self.id == facet_id or self.name_key == facet_name_key
        return is_this and set(self.values) <= set(values)


def build_facet_definition(request: NewFacetDefinition, definition_id: str) -> FacetDefinition:
    name = check_name(request.name, "name")
    allowed = None
    if request.allowed_values is not None:
        allowed = clean_values(request.allowed_values, "allowedValues")
        if not allowed:
            raise invalid("allowedValues", "must not be empty; send null for free text.")
    return FacetDefinition(
        id=new_id(),
        definition_id=definition_id,
        name=name,
        name_key=name_key(name),
        is_active=True,
        is_required=request.is_required,
        is_internal=request.is_internal,
        allow_multiple_values=request.allow_multiple_values,
        allowed_values=allowed,
    )


def clean_values(values: Sequence[str], field: str = "values") -> list[str]:
    if len(values) > MAX_VALUES:
        raise invalid(field, f"has {len(values):,} items; the most is {MAX_VALUES:,}.")
    cleaned = [check_text(value.strip(), field, MAX_VALUE_LENGTH) for value in values]
    if not all(cleaned):
        raise invalid(field, "must not contain a blank value.")
    return list(dict.fromkeys(cleaned))


def condition(item: FacetValues) -> FacetCondition:
    values = tuple(clean_values(item.values))
    if item.facet_definition_id is None and item.facet_definition_name is not None:
        key = lookup_key(item.facet_definition_name, "facetDefinitionName")
        return FacetCondition(None, key, values)
    if item.facet_definition_id is not None and item.facet_definition_name is None:
        return FacetCondition(guid(item.facet_definition_id), None, values)
    raise invalid("facetDefinitionName", "or facetDefinitionId must be given, but not both.")


def resolve(items: Sequence[FacetValues], definitions: Sequence[FacetDefinition]) -> Held:
    """Checks requested values against a definition's facets. An empty list stays empty."""
    resolved: Held = {}
    for index, item in enumerate(items):
        with within("facets", index):
            wanted = condition(item)
            field = "facetDefinitionId" if wanted.name_key is None else "facetDefinitionName"
            facet = next(
                (f for f in definitions if f.id == wanted.id or f.name_key == wanted.name_key), None
            )
            if facet is None:
                given = item.facet_definition_name or item.facet_definition_id or ""
                raise not_found(field, "facet of this definition", given)
            if facet.id in resolved:
                raise invalid(field, f"names facet {quoted(facet.name)} a second time.")
            check_allowed(facet, wanted.values)
            resolved[facet.id] = list(wanted.values)
    return resolved


def check_allowed(facet: FacetDefinition, values: Sequence[str]) -> None:
    if values and not facet.is_active:
        message = f"Facet {quoted(facet.name)} is deactivated, so it takes no new values."
        raise Refusal(ErrorCode.INACTIVE, message, "values").naming(facet.name)
    if len(values) > 1 and not facet.allow_multiple_values:
        problem = f"has {len(values)} items; facet {quoted(facet.name)} takes one."
        raise invalid("values", problem).naming(facet.name)
    if (allowed := facet.allowed_values) is not None:
        for value in values:
            if value not in allowed:
                choices = ", ".join(map(quoted, allowed[:20])) + (", ..." if allowed[20:] else "")
                problem = f"has {quoted(value)}; facet {quoted(facet.name)} allows {choices}."
                raise invalid("values", problem).naming(facet.name)


def merge(held: Held, changes: Held, definitions: Iterable[FacetDefinition]) -> Held:
    merged = {facet_id: values for facet_id, values in (held | changes).items() if values}
    for facet in definitions:
        if facet.is_required and facet.is_active and facet.id not in merged:
            problem = f"must give the required facet {quoted(facet.name)} a value."
            raise invalid("facets", problem).naming(facet.name)
    return merged


def named(held: Held, definitions: Iterable[FacetDefinition]) -> list[FacetValues]:
    return [
        FacetValues(facet_definition_id=f.id, facet_definition_name=f.name, values=held[f.id])
        for f in definitions
        if f.id in held
    ]


def snapshot(
    held: Mapping[str, list[str]], definitions: Iterable[FacetDefinition]
) -> list[dict[str, Any]]:
    return [
        {"facetDefinitionId": facet.id, "name": facet.name, "values": held[facet.id]}
        for facet in definitions
        if facet.id in held
    ]

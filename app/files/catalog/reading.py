"""Reads a catalog file into the requests that it stands for."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from app.domain.catalog.definitions import NewDefinition
from app.domain.catalog.facets import FacetValues, NewFacetDefinition
from app.domain.catalog.features import (
    UNLIMITED,
    FeatureType,
    GivenValue,
    NewFeature,
    NewPlanFeature,
)
from app.domain.catalog.files.drafts import (
    ANY_TERM,
    AddOnNames,
    DefinitionEntry,
    Draft,
    Entry,
    FeatureEntry,
    PlanEntry,
)
from app.domain.catalog.files.notes import Node, Notes, Unreadable
from app.domain.catalog.plans import NewPlan, NewRenewalPolicy, PlanLimit, Rollover
from app.domain.catalog.spending import PlanCap, Rate
from app.domain.core.errors import quoted
from app.domain.core.inputs import name_key
from app.domain.transfer import FileError
from app.files import text
from app.files.catalog import extending, layout, parsing, pricing2yaml, shapes
from app.files.catalog.shapes import Item

Fields = dict[str, Any]

_VALUES = {
    FeatureType.BOOLEAN: (shapes.FLAG, "enabled"),
    FeatureType.NUMBER: (shapes.AMOUNT, "number"),
    FeatureType.TEXT: (shapes.TEXT, "text"),
    FeatureType.LIST: (shapes.TEXTS, "list"),
}
_TOO_LARGE = f"The file has more than {parsing.MAX_BYTES:,} bytes. Split it by definition."


def read_bytes(data: bytes, encoding: str | None = None) -> Draft:
    if len(data) > parsing.MAX_BYTES:
        raise FileError(_TOO_LARGE)
    return read(text.decode(data, encoding))


def read(source: str) -> Draft:
    """What is wrong with it goes into the draft's notes."""
    notes, budget = Notes(), parsing.Budget()
    try:
        if len(source) > parsing.MAX_BYTES:
            raise Unreadable(1, _TOO_LARGE)
        root = parsing.parse(source.lstrip("\ufeff"), notes, budget)
        if pricing2yaml.is_one(root):
            root = pricing2yaml.translated(root, notes, budget)
        fields = layout.CATALOG.read(extending.flattened(root, notes, budget), notes)
        return _Reader(fields.get("features", {}), notes).draft(fields.get("definitions", {}))
    except Unreadable as error:
        notes.problems.add(error.problem)
        return Draft(notes)


def _entry(name: str, item: Item) -> tuple[Fields, Fields]:
    """What every entry has, and the rest."""
    fields = dict(item.value)
    common = {key: fields.pop(key) for key in ("is_active", "renamed_from") if key in fields}
    return {"name": name, "node": item.node, **common}, fields


def _finite(amount: Decimal | None) -> Decimal | None:
    return None if amount == UNLIMITED else amount


class _Reader:
    def __init__(self, declared: dict[str, Item], notes: Notes) -> None:
        self._declared, self._notes = declared, notes
        self._features = {
            key: self._feature(key, item) for key, item in declared.items() if item.value
        }

    def draft(self, definitions: dict[str, Item]) -> Draft:
        entries = [self._definition(name, item) for name, item in definitions.items()]
        return Draft(self._notes, list(self._features.values()), entries)

    def _feature(self, key: str, item: Item) -> FeatureEntry:
        common, fields = _entry(key, item)
        if (family := fields.pop("family", None)) and fields["type"] != FeatureType.METERED:
            message = "family is for METERED features only. Take it out, or change the type."
            self._notes.problem(item.node.at("family"), message)
            family = None
        return FeatureEntry(**common, request=NewFeature(key=key, **fields), family=family)

    def _definition(self, name: str, item: Item) -> DefinitionEntry:
        common, fields = _entry(name, item)
        facets = []
        for facet, part in fields.pop("facets", {}).items():
            own, rest = _entry(facet, part)
            request = NewFacetDefinition(entitlement_definition_id="", name=facet, **rest)
            facets.append(Entry(**own, request=request))
        names = {name_key(facet.name): facet.name for facet in facets}
        plans = [self._plan(plan, part, names) for plan, part in fields.pop("plans", {}).items()]
        definition = NewDefinition(name=name, **fields)
        return DefinitionEntry(**common, request=definition, facets=facets, plans=plans)

    def _plan(self, name: str, item: Item, facets: dict[str, str]) -> PlanEntry:
        common, fields = _entry(name, item)
        fields.pop("extends", None)
        add_on = fields.pop("add_on", None)
        common |= {key: fields.pop(key, None) for key in ("only_with", "only_without")}
        if item.node.at("term").value is not None:
            fields.setdefault("term", ANY_TERM)
        if policy := fields.get("renewal_policy"):
            fields["renewal_policy"] = NewRenewalPolicy(**{"key": policy["mode"].lower()} | policy)
        fields["facets"] = list(self._facet_values(fields.get("facets", {}), facets))
        fields["features"] = list(self._values(fields.get("features", {})))
        fields["limits"] = list(self._limits(fields.get("limits", {})))
        request = NewPlan(entitlement_definition_id="", name=name, **fields)
        return PlanEntry(**common, request=request, add_on=add_on and AddOnNames(**add_on))

    def _facet_values(
        self, items: dict[str, Item], facets: dict[str, str]
    ) -> Iterator[FacetValues]:
        for name, (node, values) in items.items():
            if name_key(name) in facets:
                yield FacetValues(facet_definition_name=name, values=values or ())
            else:
                hint = self._notes.suggestion(
                    name, facets.values(), "Add it to the definition's facets."
                )
                self._notes.problem(node, f"This definition has no facet {quoted(name)}. {hint}")

    def _given(
        self, items: dict[str, Item], *, metered: bool
    ) -> Iterator[tuple[FeatureEntry, Node, Fields]]:
        """The items that are readable, and are under the heading that suits their feature."""
        for key, (node, fields) in items.items():
            if key not in self._declared:
                hint = self._notes.suggestion(
                    key, self._declared, "Add it to the features at the top."
                )
                self._notes.problem(node, f"This file has no feature {quoted(key)}. {hint}")
            elif feature := self._features.get(key):
                if ((kind := feature.request.type) == FeatureType.METERED) != metered:
                    place = "features" if metered else "limits"
                    self._notes.problem(node, f"{quoted(key)} is {kind}. Move it under {place}.")
                elif fields:
                    yield feature, node, fields

    def _values(self, items: dict[str, Item]) -> Iterator[NewPlanFeature]:
        for feature, _, fields in self._given(items, metered=False):
            shape, member = _VALUES[feature.request.type]
            if (value := shape.read(fields["value"], self._notes)) is not None:
                parts: Fields = {"is_unlimited": True} if value == UNLIMITED else {member: value}
                fields["value"] = GivenValue(**parts)
                yield NewPlanFeature(key=feature.name, **fields)

    def _limits(self, items: dict[str, Item]) -> Iterator[PlanLimit]:
        for feature, node, fields in self._given(items, metered=True):
            if feature.family is None:
                if feature.node.at("family").value is None:
                    message = f"{quoted(feature.name)} needs a family, since a plan gives it."
                    self._notes.problem(feature.node, f"{message} Add QUOTA, CAPACITY or BALANCE.")
                continue
            if "unit" not in node.entries:
                fields["unit"] = feature.request.unit
            if kept := fields.get("rollover"):
                most = _finite(kept.get("max_quantity"))
                fields["rollover"] = Rollover(windows=kept["windows"], max_quantity=most)
            fields["caps"] = [PlanCap(**cap) for cap in fields.get("caps", ())]
            fields["rate"] = Rate(**fields["rate"]) if "rate" in fields else None
            bounds = "quantity", "per_beneficiary", "max_overage"
            fields |= {key: _finite(fields.get(key)) for key in bounds}
            yield PlanLimit(key=feature.name, family=feature.family, **fields)

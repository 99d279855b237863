"""Finds, or plans to create, the definition, facets and plan of each record."""

from collections.abc import Iterable

from app.domain.catalog.definitions import NewDefinition, build_definition
from app.domain.catalog.facets import FacetDefinition, NewFacetDefinition, build_facet_definition
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import AddOnTerms, NewPlan, Plan, build_plan
from app.domain.core.errors import ErrorCode, Refusal, invalid, quoted
from app.domain.core.inputs import lookup_key
from app.domain.core.spelling import Speller
from app.domain.transfer import Record, RecordFacet, translate

_DEFINITION = "entitlementDefinitionName"


class UnknownNames:
    """Refuses names with a hint, which is worked out once however many rows have the name."""

    def __init__(self) -> None:
        self._speller, self._hints = Speller(), dict[tuple[str, str], str]()

    def __call__(
        self, noun: str, given: str, names: Iterable[str], remedy: str, field: str
    ) -> Refusal:
        if (hint := self._hints.get((noun, given))) is None:
            near = self._speller.nearest(given, names, 0.5)
            hint = self._hints[noun, given] = f" Did you mean {quoted(near)}?" if near else ""
        return Refusal(
            ErrorCode.NOT_FOUND, f"There is no {noun} {quoted(given)}.{hint} {remedy}", field
        )


class Offers:
    def __init__(self, stored: list[Offer], may_create: bool) -> None:
        self._may_create, self._unknown = may_create, UnknownNames()
        self.by_id = {offer.definition.id: offer for offer in stored}
        self._by_name = {offer.definition.name_key: offer for offer in stored}
        self._facet_ids = {facet.id for offer in stored for facet in offer.facets}
        self.new: dict[str, Offer] = {}
        self.new_facets: list[FacetDefinition] = []
        self.new_plans: list[Plan] = []
        self.facet_positions: dict[str, int] = {}
        # The definition's id for each entitlement that a row names as its parent.
        self.bases: dict[str, str] = {}

    def of(self, record: Record) -> Offer:
        key = lookup_key(record.entitlement, _DEFINITION) if record.entitlement else ""
        # The name comes second, because a catalog made here by hand has ids of its own.
        by_id, by_name = self.by_id.get(record.definition_id or ""), self._by_name.get(key)
        if by_id and by_name and by_id is not by_name:
            raise invalid(
                _DEFINITION, f"does not fit its id, which is {quoted(by_id.definition.name)}."
            )
        if offer := by_id or by_name:
            return offer
        if not record.entitlement:
            raise invalid(_DEFINITION, "is needed.")
        if not self._may_create:
            names = (each.definition.name for each in self.by_id.values())
            remedy = "--create-definitions would create it."
            raise self._unknown(
                "entitlement definition", record.entitlement, names, remedy, _DEFINITION
            )
        request = NewDefinition(id=record.definition_id, name=record.entitlement)
        offer = Offer(build_definition(request), [], [])
        self.by_id[offer.definition.id] = self.new[offer.definition.id] = self._by_name[key] = offer
        return offer

    def facet(self, offer: Offer, given: RecordFacet) -> FacetDefinition:
        found = next((f for f in offer.facets if f.id == given.definition_id), None)
        found = found or next((f for f in offer.facets if f.name == given.name), None)
        if found is None:
            key = lookup_key(given.name, "facet name")
            found = next((f for f in offer.facets if f.name_key == key), None)
        found = found or self._create_facet(offer, given)
        self.facet_positions[found.id] = max(given.position, self.facet_positions.get(found.id, 0))
        return found

    def _create_facet(self, offer: Offer, given: RecordFacet) -> FacetDefinition:
        definition = offer.definition
        if not self._may_create:
            names, remedy = (f.name for f in offer.facets), "--create-definitions would create it."
            raise self._unknown(
                f"facet of {quoted(definition.name)} named", given.name, names, remedy, ""
            )
        request = NewFacetDefinition(entitlement_definition_id=definition.id, name=given.name)
        facet = build_facet_definition(request, definition.id)
        # Another system may share one facet definition among several entitlement definitions.
        if given.definition_id and given.definition_id not in self._facet_ids:
            facet.id = given.definition_id
        self._facet_ids.add(facet.id)
        offer.facets.append(facet)
        self.new_facets.append(facet)
        return facet

    def require_plan(self, offer: Offer, name: str, parent_id: str | None) -> None:
        """A definition that this import creates gets its plans by name, and by what they add to."""
        key, definition = lookup_key(name, "planName"), offer.definition
        latest = [plan for plan in offer.plans if plan.is_latest]
        if any(plan.name_key == key for plan in latest):
            return
        if definition.id not in self.new:
            noun, names = f"plan of {quoted(definition.name)} named", (p.name for p in latest)
            raise self._unknown(
                noun, name, names, f"createPlan adds one. {translate('plan', name)}", "planName"
            )
        base = self.bases.get(parent_id or "", definition.id)
        terms = None if base == definition.id else AddOnTerms(base, None, (), ())
        request = NewPlan(entitlement_definition_id=definition.id, name=name)
        plan = build_plan(request, definition.id, [], {}, terms)
        offer.plans.append(plan)
        self.new_plans.append(plan)

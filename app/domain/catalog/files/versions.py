"""The plan versions that a file asks for, and whether they are new."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from app.domain.catalog.definitions import Definition
from app.domain.catalog.facets import FacetDefinition
from app.domain.catalog.features import Feature
from app.domain.catalog.files.drafts import DefinitionEntry, PlanEntry, built
from app.domain.catalog.files.notes import Node, Notes
from app.domain.catalog.offers import (
    Offer,
    check_add_on,
    check_starter,
    lacks_starter,
    starter_caveats,
)
from app.domain.catalog.plans import AddOnTerms, NewAddOnTerms, Plan, build_plan
from app.domain.core.errors import Refusal, quoted
from app.domain.core.inputs import name_key

# Marks an add-on until every plan has its name, and its terms can be worked out.
_PENDING = AddOnTerms("", None, (), ())


def next_version(
    entry: PlanEntry,
    old: Plan | None,
    definition: Definition,
    facets: Sequence[FacetDefinition],
    known: Mapping[str, Feature],
    notes: Notes,
) -> Plan:
    # A plan keeps its values for a facet that is deactivated later, so a file may have them.
    usable = [replace(facet, is_active=True) for facet in facets]
    add_on = _PENDING if entry.add_on else None
    plan = built(entry, lambda new: build_plan(new, definition.id, usable, known, add_on), notes)
    plan.is_active = entry.is_active
    if old:
        plan.lineage_id, plan.version = old.lineage_id, old.version + 1
        kept, policy = old.renewal_policy, plan.renewal_policy
        if kept and policy and replace(policy, id=kept.id) == kept:
            plan.renewal_policy = kept
    return plan


def add_on_terms(
    entry: PlanEntry, own: Definition, offers: Mapping[str, Offer], notes: Notes
) -> AddOnTerms | None:
    """`offers` is the whole catalog as it is about to be, by id."""
    if (names := entry.add_on) is None:
        return None
    node = entry.node.at("addOn")
    definitions = {offer.definition.name_key: offer.definition for offer in offers.values()}

    def ids(given: Iterable[str], field: str) -> list[str]:
        return [d.id for d in _found(given, definitions, "definition", node.at(field), notes)]

    requires, excludes = ids(names.requires, "requires"), ids(names.excludes, "excludes")
    if not (bases := ids([names.base], "base")):
        return None
    base = offers[bases[0]]
    plans = {plan.name_key: plan for plan in base.plans if plan.is_latest}
    noun = f"plan of {quoted(base.definition.name)}"
    sold_for = _found(names.available_for or (), plans, noun, node.at("availableFor"), notes)
    request = NewAddOnTerms(
        base_definition_id=bases[0],
        available_for=[plan.name for plan in sold_for] or None,
        requires=requires,
        excludes=excludes,
    )
    try:
        terms = check_add_on(request, own, offers)
    except Refusal as refusal:
        field = refusal.field[-1].removesuffix("DefinitionId")
        notes.problem(node.at(field), field + refusal.message.removeprefix(refusal.field[-1]))
        return None
    if names.available_for is not None and not sold_for:
        # What is left once its plans are deleted, so an export can have it.
        message = f"{quoted(entry.name)} is sold for no plan. Leave availableFor out to mean all."
        notes.warn(node.at("availableFor"), "NOT_SOLD", message)
        return terms._replace(available_for=())
    return terms


def set_condition(entry: PlanEntry, plan: Plan, offers: Mapping[str, Offer], notes: Notes) -> None:
    definitions = {offer.definition.name_key: offer.definition for offer in offers.values()}

    def named(name: str | None, field: str) -> str | None:
        found = _found(
            [name] if name else [], definitions, "definition", entry.node.at(field), notes
        )
        return found[0].id if found else None

    plan.only_with = named(entry.only_with, "onlyWith")
    plan.only_without = named(entry.only_without, "onlyWithout")


def note_starter(entry: DefinitionEntry, offer: Offer, notes: Notes) -> None:
    """`offer` is as the file will leave it."""
    node = entry.node.at("starterPlanName")
    if name := offer.definition.starter_plan_name:
        plans = {name_key(plan.name): plan for plan in entry.plans}
        if not _found([name], plans, f"plan of {quoted(entry.name)}", node, notes):
            return
        with notes.refusals(entry.node):
            check_starter(offer, offer.starter_plan, "starterPlanName")
    elif offer.definition.grant_on_organization_create and offer.on_sale:
        notes.problem(node, lacks_starter(offer).message)
        return
    for caveat in starter_caveats(offer):
        notes.warn(node, caveat.code, caveat.message)


def _found(
    names: Iterable[str], by_key: Mapping[str, Any], noun: str, node: Node, notes: Notes
) -> list[Any]:
    items = {item.value: item for item in node.value} if isinstance(node.value, list) else {}
    for name in names:
        if name_key(name) not in by_key:
            hint = notes.suggestion(name, (each.name for each in by_key.values()))
            notes.problem(items.get(name, node), f"No {noun} is named {quoted(name)}. {hint}")
    return [by_key[key] for key in map(name_key, names) if key in by_key]


def is_same(old: Plan, new: Plan, offers: Mapping[str, Offer]) -> bool:
    """Whether a subscriber would get the same. The order of a file's lines plays no part."""
    return _content(old, offers) == _content(replace(new, **old.listing), offers)


def _content(plan: Plan, offers: Mapping[str, Offer]) -> tuple[Any, ...]:
    terms = None
    if add_on := plan.add_on:
        base, sold_for, requires, excludes = add_on
        # A deleted plan's lineage stays in the terms, and means nothing.
        lineages = {each.lineage_id for each in offers[base].plans}
        sold = None if sold_for is None else lineages.intersection(sold_for)
        terms = base, sold, set(requires), set(excludes)
    rest = replace(plan, id="", number=0, version=0, limits=[], features=None, add_on=None)
    # With its type, because True equals 1.
    values = {given.key: (type(given.value), given) for given in plan.features or ()}
    return rest, {limit.key: limit for limit in plan.limits}, values, terms

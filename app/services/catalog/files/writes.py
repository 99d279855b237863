"""Making the catalog match a file, by the same rules and writes as single edits.

A dry run, and a file with a problem, do the work too and then roll it back. So a dry run finds
whatever the real one would.
"""

from dataclasses import dataclass, replace

from app.domain.catalog.conditions import check_condition
from app.domain.catalog.definitions import build_definition
from app.domain.catalog.facets import FacetDefinition, build_facet_definition
from app.domain.catalog.features import Feature, FeatureType, build_feature
from app.domain.catalog.files import changes, versions
from app.domain.catalog.files.changes import Change, Report
from app.domain.catalog.files.drafts import (
    DefinitionEntry,
    Draft,
    FeatureEntry,
    PlanEntry,
    built,
    paired,
)
from app.domain.catalog.files.listing import Catalog, latest_plans
from app.domain.catalog.files.notes import Node, Notes, Unreadable
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import Plan
from app.domain.core.callers import Role
from app.domain.core.errors import quoted
from app.services.catalog.files import reads
from app.services.catalog.writes import definitions, facets, features, plans
from app.services.core.session import Session
from app.services.core.transactions import EDITING_CATALOG, Undo, Write, transaction


@dataclass
class _Listed:
    """A definition of the file, once it and its facets are saved."""

    entry: DefinitionEntry
    # Its plans are still the stored ones.
    offer: Offer
    facets: list[FacetDefinition]
    edited_facets: list[tuple[Node, FacetDefinition]]


async def apply(session: Session, draft: Draft, *, dry_run: bool = False) -> Report:
    notes, found = draft.notes, []
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        try:
            found = await make_match(write, draft)
        except Unreadable as error:
            notes.problems.add(error.problem)
        if dry_run or notes.problems:
            raise Undo
    return Report(found, sorted(notes.problems), notes.warnings)


async def make_match(write: Write, draft: Draft) -> list[Change]:
    before, notes = await reads.stored(write), draft.notes
    known = await _features(write, draft.features, before, notes)
    pairs, _ = paired(draft.definitions, (o.definition for o in before.offers.values()), notes)
    listed = [
        await _definition(write, entry, before.offers[old.id] if old else None, notes)
        for entry, old in pairs
    ]
    await _plans(write, listed, before, known, notes)
    # Last, because the plans' old versions may hold values that their new ones do not.
    for node, facet in (edit for each in listed for edit in each.edited_facets):
        with notes.refusals(node):
            await facets.require_no_contradiction(write, facet)
    for entry in draft.features:
        was = before.features.get(entry.name, entry.request)
        if FeatureType.METERED in (was.type, entry.request.type) and not notes.problems:
            limits = (p.node.at("limits", entry.name) for d in draft.definitions for p in d.plans)
            with notes.refusals(next((n for n in limits if n.at("rate").value), entry.node)):
                await features.require_sound_rates(write, entry.name, "rate")
    if notes.problems:
        return []
    after = await reads.stored(write)
    return changes.between(before, after, await reads.subscribers(write, before, after))


async def _features(
    write: Write, entries: list[FeatureEntry], before: Catalog, notes: Notes
) -> dict[str, Feature]:
    edits = []
    for entry in entries:
        new = built(entry, build_feature, notes)
        if old := before.features.get(new.key):
            new.id, new.number = old.id, old.number
            family = before.families.get(old.key)
            if old.type != new.type or (family and entry.family and family != entry.family):
                await _withdraw(write, entry, family or old.type, notes)
        edits.append((old, new))
    await features.save(write, edits)
    return {new.key: new for _, new in edits}


async def _withdraw(write: Write, entry: FeatureEntry, was: str, notes: Notes) -> None:
    """Its old values would be of the wrong kind, so they leave every plan version."""
    kind = entry.family or entry.request.type
    is_family = entry.request.type == FeatureType.METERED
    node = entry.node.at("family" if is_family else "type")
    change = f"{quoted(entry.name)} cannot change from {was} to {kind}"
    if holder := await features.first_use(write, entry.name):
        notes.problem(node, f"{change}, because {holder} was granted with it. Use a new key.")
    else:
        message = (
            f"{quoted(entry.name)} changes from {was} to {kind}, so no plan keeps its old value."
        )
        notes.warn(node, "KEY_WITHDRAWN", message)
    # Even if refused, which rolls it back: the plans are then checked as the file has them.
    await write.fetch("features.withdraw", key=entry.name)


async def _definition(
    write: Write, entry: DefinitionEntry, stored: Offer | None, notes: Notes
) -> _Listed:
    new, old = built(entry, build_definition, notes), stored.definition if stored else None
    new.is_active = entry.is_active
    if old:
        new.id, new.number = old.id, old.number
        if new.allow_multiple_instances != old.allow_multiple_instances:
            with notes.refusals(entry.node):
                await definitions.set_exclusive(write, new)
    await definitions.save(write, old, new)
    offer = Offer(new, list(stored.facets), list(stored.plans)) if stored else Offer(new, [], [])
    listed = _Listed(entry, offer, [], [])
    await _facets(write, listed, notes)
    return listed


async def _facets(write: Write, listed: _Listed, notes: Notes) -> None:
    offer, owner = listed.offer, listed.offer.definition
    pairs, unlisted = paired(listed.entry.facets, offer.facets, notes)
    for dropped in unlisted:
        await facets.save(write, offer, dropped, replace(dropped, is_active=False))
    for entry, old in pairs:
        new = built(entry, lambda request: build_facet_definition(request, owner.id), notes)
        new.id, new.is_active = old.id if old else new.id, entry.is_active
        # Saved as optional first if refused, since the plans that name it need its row.
        saved = replace(new, is_required=False)
        with notes.refusals(entry.node):
            definitions.require_grantable_unasked(owner, new, "isRequired")
            await facets.save(write, offer, old, new)
            saved = new
        if saved is not new:
            await facets.save(write, offer, old, saved)
        offer.facets = [each for each in offer.facets if each.id != new.id] + [new]
        listed.facets.append(new)
        if old and old != new:
            listed.edited_facets.append((entry.node, new))


async def _plans(
    write: Write, listed: list[_Listed], before: Catalog, known: dict[str, Feature], notes: Notes
) -> None:
    """All are built before any is saved, because an add-on may name plans further down."""
    wanted: list[tuple[Offer, PlanEntry, Plan | None, Plan]] = []
    coming, dropped = dict(before.offers), []
    for each in listed:
        offer, owner = each.offer, each.offer.definition
        pairs, unlisted = paired(each.entry.plans, latest_plans(offer), notes)
        coming[owner.id] = Offer(owner, offer.facets, list(unlisted))
        dropped += unlisted
        for entry, old in pairs:
            new = versions.next_version(entry, old, owner, each.facets, known, notes)
            coming[owner.id].plans.append(new)
            wanted.append((offer, entry, old, new))
    terms = [versions.add_on_terms(e, o.definition, coming, notes) for o, e, _, _ in wanted]
    for _, entry, _, new in wanted:
        versions.set_condition(entry, new, coming, notes)
    named = {(p.definition_id, p.name_key): p for each in listed for p in latest_plans(each.offer)}
    for (offer, entry, old, new), add_on in zip(wanted, terms, strict=True):
        new.add_on = add_on
        if old:
            old = await plans.save_listing(write, old, **new.listing)
        if not (old and versions.is_same(old, new, coming)):
            with notes.refusals(entry.node):
                check_condition(new, coming)
                namesake = named.get(name := (new.definition_id, new.name_key))
                await plans.save(
                    write, replace(offer, plans=[namesake] if namesake else []), old, new
                )
                if old:
                    del named[old.definition_id, old.name_key]
                named[name] = new
    for each in listed:
        versions.note_starter(each.entry, coming[each.offer.definition.id], notes)
    for plan in dropped + _dropped_add_ons(before, {each.offer.definition.id for each in listed}):
        await plans.save_listing(write, plan, is_active=False)


def _dropped_add_ons(before: Catalog, listed: set[str]) -> list[Plan]:
    """An add-on belongs to its base's price list, so a file that has the base must have it too."""
    return [
        plan
        for key, offer in before.offers.items()
        for plan in offer.on_sale
        if key not in listed and plan.add_on and plan.add_on.base_definition_id in listed
    ]

"""Holds a file's rows against what is stored, so that nothing is granted twice unnoticed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from app.domain.catalog.facets import FacetInstance
from app.domain.catalog.offers import Offer
from app.domain.core.calendar import NO_END
from app.domain.core.inputs import name_key
from app.domain.entitlements.records import Entitlement
from app.domain.organizations import Organization
from app.domain.transfer import Findings, Mark, Problem, Record, marks_of
from app.services.core.transactions import Write
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.reads import timelines
from app.services.transfer.importing.overrides import Overrides

Placed = tuple[Record, Organization, Offer]


class Repeats:
    def __init__(
        self, write: Write, findings: Findings, overrides: Overrides, placed: Sequence[Placed]
    ) -> None:
        self._write, self._findings, self._overrides = write, findings, overrides
        self._first_row_of = {record.id: record.row for record, _, _ in reversed(placed)}
        self._first_row_of_facet: dict[str, int] = {}
        self.already_there = 0

    async def new_rows(self, batch: list[Placed]) -> list[Placed]:
        found = await entitlements.by_ids(self._write, [record.id or "" for record, _, _ in batch])
        ids = [e.id for e in found if e]
        facets = dict(zip(ids, await entitlements.facets_of(self._write, ids), strict=True))
        running = dict(zip(ids, await timelines.running_overrides(self._write, ids), strict=True))
        fresh = []
        for (record, owner, offer), e in zip(batch, found, strict=True):
            if (first := self._first_row_of[record.id]) != record.row:
                self._refuse(record, "id", f"{record.id} is also in row {first}.")
            if e is None:
                fresh.append((record, owner, offer))
            elif not owner.name_key:
                pass  # A stand-in, for an organization that is already reported.
            elif (e.organization_id, e.definition_id) != (owner.id, offer.definition.id):
                cause = "It belongs to an entitlement of another organization or definition."
                self._refuse(record, "id", cause)
            else:
                self.already_there += 1
                differences = [
                    *_differences(record, offer, e, facets[e.id]),
                    *self._overrides.differences(record, running[e.id], owner.time_zone),
                ]
                if columns := ", ".join(differences):
                    self._findings.warnings.append(
                        f"Row {record.row} is already there as #{e.number}, which differs in "
                        f"{columns}. It was left as it is: an import only adds."
                    )
        await self._require_unused_facet_ids(fresh)
        await self._warn_of_lookalikes(fresh)
        return fresh

    def _refuse(self, record: Record, column: str, cause: str) -> None:
        self._findings.problems.append(Problem(record.row, column, cause))

    async def _require_unused_facet_ids(self, fresh: list[Placed]) -> None:
        given = [(record, f.id) for record, _, _ in fresh for f in record.facets if f.id]
        rows = await self._write.fetch("transfer.facets", ids=[guid for _, guid in given])
        taken, first_row_of = {row[0] for row in rows}, self._first_row_of_facet
        for record, guid in given:
            if guid in taken or guid in first_row_of:
                where = "the database" if guid in taken else f"row {first_row_of[guid]}"
                self._refuse(record, "facets", f"{guid} is also in {where}.")
            first_row_of.setdefault(guid, record.row)

    async def _warn_of_lookalikes(self, fresh: list[Placed]) -> None:
        """Editing a row that has no id, or giving it one, makes it a new row."""
        # An organization has no number until it is stored.
        suspects = [
            (record, (owner.id, offer.definition.id), offer)
            for record, owner, offer in fresh
            if owner.number and offer.definition.allow_multiple_instances
        ]
        places = {place for _, place, _ in suspects}
        rows = await self._write.fetch(
            "transfer.held",
            organization_ids=[place[0] for place in places],
            definition_ids=[place[1] for place in places],
        )
        unlisted = defaultdict(list)
        for e in entitlements.from_rows(self._write, rows):
            if e.id not in self._first_row_of:
                unlisted[e.organization_id, e.definition_id].append(e)
        for record, place, offer in suspects:
            alike = (e for e in unlisted[place] if not any(_other_terms(record, offer, e)))
            if twin := next(alike, None):
                unlisted[place].remove(twin)
                self._findings.warnings.append(
                    f"Row {record.row} adds an instance beside #{twin.number}, which has the same "
                    "plan and dates but no row in this file. If they are one, give the row the "
                    f"id {twin.id}."
                )


def _other_terms(record: Record, offer: Offer, e: Entitlement) -> Iterator[str]:
    """An empty cell says nothing, so it differs from nothing."""
    if record.plan:
        key = name_key(record.plan)
        lineages = {plan.lineage_id for plan in offer.plans if plan.name_key == key}
        if not any(plan.id == e.plan_id and plan.lineage_id in lineages for plan in offer.plans):
            yield "plan"
    if record.start_date not in (None, e.start_date):
        yield "start_date"
    if record.end_date not in (None, e.end_date or NO_END):
        yield "end_date"
    if record.parent_id not in (None, e.parent_id):
        yield "parent_id"


def _differences(
    record: Record, offer: Offer, e: Entitlement, facets: list[FacetInstance]
) -> Iterator[str]:
    yield from _other_terms(record, offer, e)
    if record.quantity not in (None, e.quantity):
        yield "quantity"
    if record.notes and record.notes != e.notes:
        yield "notes"
    if not set(record.grantbook_status) <= {*marks_of(e), Mark.ORGANIZATION_ARCHIVED}:
        yield "grantbook_status"
    held = {name_key(facet.facet_definition_name): facet.values for facet in facets}
    held |= {facet.facet_definition_id: facet.values for facet in facets}
    for facet in record.facets:
        values = held.get(facet.definition_id or "") or held.get(name_key(facet.name)) or []
        if set(values) != {value.strip() for value in facet.values}:
            yield f"facet:{facet.name}"

"""Holds a file's rows against what is stored, so that nothing is granted twice unnoticed."""

from collections import defaultdict
from collections.abc import Sequence

from app.domain.catalog.offers import Offer
from app.domain.entitlements.overrides import Override
from app.domain.entitlements.records import Entitlement
from app.domain.organizations import Organization
from app.domain.transfer import Findings, Mark, Problem, Record
from app.services.core.transactions import Write
from app.services.entitlements.reads import attachments, timelines
from app.services.entitlements.reads import records as entitlements
from app.services.transfer.importing import differences, links
from app.services.transfer.importing.differences import Difference
from app.services.transfer.importing.outlook import Outlook
from app.services.transfer.importing.overrides import Overrides
from app.services.transfer.importing.problems import warn_if_stopped
from app.services.transfer.importing.updates import Changed

Placed = tuple[Record, Organization, Offer]
_THE_BILLERS = ("plan", "start_date", "end_date", "quantity", "grantbook_status")


async def match_subscriptions(write: Write, placed: Sequence[Placed]) -> None:
    """A row that has no id stands for the entitlement that its subscription gives."""
    rows = [
        ((owner.id, record.billing_id), record, offer)
        for record, owner, offer in placed
        if record.billing_id and owner.number and not record.has_own_id
        if Mark.REVOKED not in record.grantbook_status
    ]
    stored = await links.known(write, {place for place, _, _ in rows})
    for place, record, offer in rows:
        if (link := stored.get(place)) and link.definition_id == offer.definition.id:
            record.id = stored.pop(place).entitlement_id


async def match_single_instances(write: Write, placed: Sequence[Placed]) -> None:
    """A row that has no id, and has been edited, stands for the one instance that is allowed."""
    rows = defaultdict(list)
    for record, owner, offer in placed:
        if owner.number and not (offer.definition.allow_multiple_instances or record.has_own_id):
            rows[owner.id, offer.definition.id].append(record)
    ids = [record.id or "" for group in rows.values() for record in group]
    known = {e.id for e in await entitlements.by_ids(write, ids) if e}
    owners, definitions = [place[0] for place in rows], [place[1] for place in rows]
    held = await write.fetch("transfer.held", organization_ids=owners, definition_ids=definitions)
    for e in entitlements.from_rows(write, held):
        group = rows[e.organization_id, e.definition_id]
        live = [record for record in group if Mark.REVOKED not in record.grantbook_status] or group
        if len(live) == 1 and live[0].id not in known and e.id not in known:
            live[0].id = e.id


class Repeats:
    def __init__(
        self,
        write: Write,
        findings: Findings,
        overrides: Overrides,
        placed: Sequence[Placed],
        may_update: bool,
        outlook: Outlook,
    ) -> None:
        self._outlook = outlook
        self._write, self._findings, self._overrides = write, findings, overrides
        self._first_row_of = {record.id: record.row for record, _, _ in reversed(placed)}
        self._first_row_of_facet: dict[str, int] = {}
        self._may_update, self.already_there = may_update, 0
        self.changed: list[Changed] = []

    async def new_rows(self, batch: list[Placed]) -> list[Placed]:
        found = await entitlements.by_ids(self._write, [record.id or "" for record, _, _ in batch])
        ids = [e.id for e in found if e]
        facets = dict(zip(ids, await entitlements.facets_of(self._write, ids), strict=True))
        running = dict(zip(ids, await timelines.running_overrides(self._write, ids), strict=True))
        attached = await attachments.of(self._write, ids)
        metered = {tuple(row) for row in await self._write.fetch("transfer.metered", ids=ids)}
        linked = {(e.organization_id, e.external_id) for e in found if e and e.external_id}
        known = await links.known(self._write, linked)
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
                changes = [
                    *differences.in_all(record, offer, e, facets[e.id]),
                    *differences.in_attachments(record, e, attached),
                ]
                # Usage enters once: after that, the ledger knows better than any file.
                record.usage = {
                    k: u for k, u in (record.usage or {}).items() if (e.id, k) not in metered
                }
                changes += differences.in_usage(record, e, offer)
                if (link := known.get((owner.id, e.external_id))) and link.has_had_a_message:
                    changes = self._leave_to_biller(record, e, changes)
                self._compare((record, owner, offer), e, changes, running[e.id])
        await self._require_unused_facet_ids(fresh)
        await self._warn_of_lookalikes(fresh)
        return fresh

    def _leave_to_biller(
        self, record: Record, e: Entitlement, found: list[Difference]
    ) -> list[Difference]:
        """A file is older than the biller's last message, and no next one may come to mend it."""
        if columns := [each.column for each in found if each.column in _THE_BILLERS]:
            self._warn(record, e, columns, "Its billing system now decides those.")
        return [each for each in found if each.column not in _THE_BILLERS]

    def _compare(
        self, row: Placed, e: Entitlement, found: list[Difference], running: list[Override]
    ) -> None:
        record, owner, offer = row
        kept = ("parent_id", "billing_id") if e.external_id else ("parent_id",)
        fixed = [each.column for each in found if e.revoked_at or each.column in kept]
        fixed += self._overrides.differences(record, running, owner.time_zone)
        if found := [each for each in found if each.column not in fixed]:
            if self._may_update:
                self.changed.append(Changed(record, owner, e.id, found))
            else:
                self._warn(record, e, [each.column for each in found], "--update would change it.")
        if not (found and self._may_update):
            warn_if_stopped(self._findings, record, e)
            self._outlook.count(e, offer, owner, record.row)
        if fixed:
            cause = "It is revoked." if e.revoked_at else "An import does not change those."
            self._warn(record, e, fixed, cause)
        self.already_there += 1

    def _warn(self, record: Record, e: Entitlement, columns: list[str], remedy: str) -> None:
        self._findings.warnings.append(
            f"Row {record.row} is already there as #{e.number}, which differs in "
            f"{', '.join(columns)}. It was left as it is. {remedy}"
        )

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
            alike = [e for e in unlisted[place] if not any(differences.in_terms(record, offer, e))]
            # Someone who is correcting a file has likely changed the very dates.
            if twin := next(iter(alike or (unlisted[place] if self._may_update else ())), None):
                unlisted[place].remove(twin)
                self._findings.warnings.append(
                    f"Row {record.row} adds an instance beside #{twin.number}, which has "
                    f"{'the same plan and dates but ' if alike else ''}no row in this file. "
                    f"If they are one, give the row the id {twin.id}."
                )

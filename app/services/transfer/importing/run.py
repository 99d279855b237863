"""Checks every record, then writes them all in one transaction."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from app.domain.core.callers import Role
from app.domain.core.errors import Refusal
from app.domain.core.ids import new_id
from app.domain.core.inputs import name_key
from app.domain.entitlements.grants import Issue, starters
from app.domain.entitlements.records import Entitlement
from app.domain.organizations import Organization
from app.domain.transfer import NO_PLAN, USAGE_COLUMNS, FileError, Findings, Mark, Record
from app.services.catalog import reads as catalog
from app.services.catalog.writes import definitions, plans
from app.services.catalog.writes import facets as facet_definitions
from app.services.core.session import Session
from app.services.core.transactions import Undo, Write, transaction
from app.services.entitlements.writes.core import grants
from app.services.organizations import writes as organization_writes
from app.services.transfer.importing import dates, links, usage
from app.services.transfer.importing.add_ons import AddOns, parents_first
from app.services.transfer.importing.dates import PastEnds
from app.services.transfer.importing.offers import Offers
from app.services.transfer.importing.outlook import Outlook
from app.services.transfer.importing.overrides import Overrides, announce
from app.services.transfer.importing.owners import Owners
from app.services.transfer.importing.problems import note
from app.services.transfer.importing.repeats import (
    Placed,
    Repeats,
    match_single_instances,
    match_subscriptions,
)
from app.services.transfer.importing.rows import Rows
from app.services.transfer.importing.updates import Changed, Update

T = TypeVar("T")
Report = Callable[[str, int, int], None]

_BATCH_SIZE = 1_000
_ONE_ROW = (
    "Keep one, mark the others 'revoked' in the column grantbook_status, or pass --update to "
    "change a stored one."
)


@dataclass
class Summary:
    organizations: list[str] = field(default_factory=list)
    catalog: list[str] = field(default_factory=list)
    granted: Counter[str] = field(default_factory=Counter)
    already_there: int = 0
    updated: list[str] = field(default_factory=list)
    outlook: Outlook | None = None


def _in_batches(items: list[T], step: str, report: Report) -> Iterator[list[T]]:
    """Empties the list as it goes, so that each stage's memory is freed for the next."""
    total = len(items)
    items.reverse()
    while items:
        report(step, total - len(items), total)
        yield [items.pop() for _ in range(min(_BATCH_SIZE, len(items)))]


async def run(
    session: Session,
    records: list[Record],
    findings: Findings,
    *,
    create_definitions: bool,
    dry_run: bool,
    update: bool,
    report: Report,
    past_ends: PastEnds = None,
) -> Summary:
    """Writes nothing if `findings` has any problem afterwards."""
    async with transaction(session, Role.ADMIN, "locks.begin_importing") as write:
        owners = Owners(write, findings)
        await owners.load(write, records, lock=update or not dry_run)
        await write.read_clock()
        offers = Offers(await catalog.offers(write), create_definitions)
        job = _Import(write, owners, offers, findings, update, past_ends)
        issues = await job.check(records, report, dry_run)
        # Only making a change shows whether the API's rules allow it.
        if not findings.problems and (job.changed or not dry_run):
            await job.store(issues, report)
            await job.update(report)
            await job.enter_usage(report)
        job.summary.outlook = job.outlook
        if findings.problems or dry_run:
            raise Undo
    return job.summary


class _Import:
    def __init__(
        self,
        write: Write,
        owners: Owners,
        offers: Offers,
        findings: Findings,
        may_update: bool,
        past_ends: PastEnds,
    ) -> None:
        self._write, self._owners, self._offers, self._findings = write, owners, offers, findings
        self._rows = Rows(offers, findings, write.caller.name, write.now, past_ends)
        self._may_update, self._past_ends, self.summary = may_update, past_ends, Summary()
        self.changed: list[Changed] = []
        self.outlook = Outlook(write.now)
        self._usage: list[usage.Entry] = []
        self._links: list[Entitlement] = []

    async def check(self, records: list[Record], report: Report, dry_run: bool) -> list[Issue]:
        placed = self._place(records)
        records.clear()
        dates.retire_earlier_terms(
            (
                ((owner.id, offer.definition.id), record, owner.time_zone)
                for record, owner, offer in placed
                if not offer.definition.allow_multiple_instances
                if offer.definition.id not in self._offers.new
            ),
            self._write.now,
        )
        await match_subscriptions(self._write, placed)
        if self._may_update:
            await match_single_instances(self._write, placed)
        held = Counter(
            (owner.id, offer.definition.id)
            for record, owner, offer in placed
            if Mark.REVOKED not in record.grantbook_status
        )
        for (_, definition_id), count in held.items():
            if count > 1 and definition_id in self._offers.new:
                self._offers.new[definition_id].definition.allow_multiple_instances = True
        existing = [owner.id for owner in self._owners.existing]
        holders = await grants.exclusive_holders(self._write, existing, dry_run=dry_run)
        write, findings = self._write, self._findings
        overrides = Overrides(await catalog.all_features(write), findings, write.now)
        await (add_ons := AddOns(write, self._offers, findings)).find_parents(placed)
        issues, linked, rows = self._starters(placed), [], {}
        repeats = Repeats(write, findings, overrides, placed, self._may_update, self.outlook)
        for batch in _in_batches(placed, "Checking", report):
            for record, owner, offer in await repeats.new_rows(batch):
                new = self._rows.issue(record, owner, offer)
                add_ons.expect((record, owner, offer), new)
                if new is None:
                    continue
                issues.append(new)
                if dry_run:
                    rows[new.entitlement.id] = record.row
                if new.entitlement.external_id:
                    linked.append((record.row, new.entitlement))
                if record.usage:
                    self._usage += usage.entries(record, new.entitlement, new.plan, findings)
                usage.carry_nothing_over(record, new)
                overrides.add(
                    record, new, is_new_definition=offer.definition.id in self._offers.new
                )
                if Mark.ORGANIZATION_ARCHIVED in record.grantbook_status:
                    self._owners.archive(record, owner)
                try:
                    if owner.id not in self._owners.new:
                        owner.require_active()
                    if not new.entitlement.revoked_at:
                        label = f"the one in row {record.row}"
                        grants.claim(holders, new, label, "entitlement", _ONE_ROW)
                except Refusal as refusal:
                    note(self._findings, record, refusal)
        await add_ons.place(issues)
        parents_first(issues)
        self._links = await links.check(write, linked, findings)
        self.summary.already_there, self.changed = repeats.already_there, repeats.changed
        self._expect_facets()
        owners = {each.id: each for each in (*self._owners.existing, *self._owners.new.values())}
        for e, offer in ((each.entitlement, each.offer) for each in issues if dry_run):
            if owner_now := owners.get(e.organization_id):
                self.outlook.count(e, offer, owner_now, rows.get(e.id))
        self._summarise(issues)
        return issues

    def _place(self, records: list[Record]) -> list[Placed]:
        """Gives each record its organization, its definition and its id."""
        unreadable = {(problem.row, problem.column) for problem in self._findings.problems}
        owners: dict[int, Organization] = {}
        for record in sorted(records, key=lambda r: (not r.organization_id, not r.external_id)):
            try:
                owners[record.row] = self._owners.of(record)
            except Refusal as refusal:
                if (record.row, "external_id") not in unreadable:
                    note(self._findings, record, refusal)
        placed = []
        for record in records:
            try:
                offer = self._offers.of(record)
            except Refusal as refusal:
                note(self._findings, record, refusal)
                continue
            # A stand-in lets the rest of the row be checked. The import has failed anyway.
            owner = owners.get(record.row) or self._stand_in()
            if name_key(record.plan or "") == NO_PLAN and not offer.latest(NO_PLAN):
                record.plan, record.has_no_plan = None, True
            record.has_own_id = record.id is not None
            record.id = record.id or self._rows.identity(record, owner, offer)
            dates.settle(record, owner.time_zone, self._write.now, self._findings)
            placed.append((record, owner, offer))
        return placed

    def _expect_facets(self) -> None:
        """A changed row may name a facet that has to be created first."""
        for record, _, _, _ in self.changed:
            for given in record.facets:
                try:
                    self._offers.facet(self._offers.of(record), given)
                except Refusal as refusal:
                    note(self._findings, record, refusal, f"facet:{given.name}")

    def _stand_in(self) -> Organization:
        return Organization(new_id(), 0, "", "", None, "UTC", self._write.now, None)

    def _starters(self, placed: list[Placed]) -> list[Issue]:
        """As with the API, unless the file has a row for the definition, or says to go without."""
        write, issues = self._write, []
        offers = [
            o for o in self._offers.by_id.values() if o.definition.grant_on_organization_create
        ]
        settled = {
            (owner.id, key)
            for record, owner, offer in (placed if offers else ())
            for key in (offer.definition.name_key, *map(name_key, record.without_starters or ()))
        }
        for owner in self._owners.new.values():
            lacking = (
                each for each in offers if (owner.id, each.definition.name_key) not in settled
            )
            try:
                issues += starters(owner, lacking, write.caller.name, write.now)
            except Refusal as refusal:
                raise FileError(refusal.message) from None
        for caveat in (caveat for each in issues for caveat in each.caveats):
            self._findings.warn_once(caveat.message, f"New organizations: {caveat.message}")
        return issues

    def _summarise(self, issues: list[Issue]) -> None:
        summary, offers = self.summary, self._offers
        summary.organizations = [organization.name for organization in self._owners.new.values()]
        summary.granted.update(each.offer.definition.name for each in issues)
        for definition in (offer.definition for offer in offers.new.values()):
            several = ", allowing several instances" if definition.allow_multiple_instances else ""
            summary.catalog.append(f"definition {definition.name!r}{several}")
        for noun, parts, remark in (
            ("facet", offers.new_facets, "not internal"),
            ("plan", offers.new_plans, "with no term or limits"),
        ):
            for part in parts:
                owner = offers.by_id[part.definition_id].definition.name
                summary.catalog.append(f"{noun} {part.name!r} of {owner!r}, {remark}")
                if terms := getattr(part, "add_on", None):
                    base = offers.by_id[terms.base_definition_id].definition.name
                    summary.catalog[-1] += f", as an add-on to {base!r}"

    async def store(self, issues: list[Issue], report: Report) -> None:
        write, offers = self._write, self._offers
        for offer in offers.new.values():
            await definitions.save(write, None, offer.definition)
        for facet in sorted(offers.new_facets, key=lambda each: offers.facet_positions[each.id]):
            await facet_definitions.save(write, offers.by_id[facet.definition_id], None, facet)
        for plan in offers.new_plans:
            await plans.save(write, offers.by_id[plan.definition_id], None, plan)
        for owners in _in_batches(list(self._owners.new.values()), "Adding organizations", report):
            await organization_writes.insert(write, owners)
            await write.flush()
        for batch in _in_batches(issues, "Granting", report):
            await grants.store(write, batch)
            announce(write, batch)
            await write.flush()
        for linked in _in_batches(self._links, "Linking", report):
            await links.store(write, linked)

    async def update(self, report: Report) -> None:
        write, findings, linked = self._write, self._findings, []
        for batch in _in_batches(self.changed, "Updating", report):
            for changed in batch:
                update = Update(write, self._offers, changed, self._past_ends)
                if made := await update.run(findings):
                    self.summary.updated.append(made)
                    self.summary.already_there -= 1
                record, e = changed.record, update.entitlement
                offer = self._offers.by_id[e.definition_id]
                self.outlook.count(e, offer, changed.owner, record.row)
                if any(each.column.startswith(USAGE_COLUMNS) for each in changed.differences):
                    self._usage += usage.entries(record, e, offer.plan(e.plan_id), findings)
                if any(each.column == "billing_id" for each in changed.differences):
                    linked.append((record.row, e))
            await write.flush()
        if linked:
            await links.store(write, await links.check(write, linked, findings))

    async def enter_usage(self, report: Report) -> None:
        for batch in _in_batches(self._usage, "Entering usage", report):
            if not self._findings.problems:
                await usage.post(self._write, batch)

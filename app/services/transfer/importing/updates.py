"""Makes stored entitlements match their rows, by the steps that the API takes."""

from collections.abc import Awaitable, Callable
from datetime import UTC, datetime
from functools import partial
from typing import NamedTuple

from app.domain.catalog.facets import FacetValues
from app.domain.core import calendar
from app.domain.core.calendar import FOREVER, NO_END
from app.domain.core.entities import check_entities
from app.domain.core.errors import Refusal
from app.domain.core.inputs import Sent, check_name
from app.domain.entitlements import actions as rules
from app.domain.entitlements import billing, lifecycle
from app.domain.entitlements.actions import Action
from app.domain.entitlements.attachments import Kind, require_seats
from app.domain.entitlements.records import Entitlement, SourceType, State
from app.domain.events.records import EventType
from app.domain.organizations import Organization
from app.domain.transfer import USAGE_COLUMNS, Findings, Mark, Record
from app.services.core.transactions import Write
from app.services.entitlements.writes import actions, plan_changes
from app.services.entitlements.writes.attachments import attach_only
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.edits import Edits
from app.services.entitlements.writes.core.finishing import finish
from app.services.transfer.importing.dates import PastEnds, end_of, instant, settle_past_end
from app.services.transfer.importing.differences import KINDS, Difference, new_marks
from app.services.transfer.importing.offers import Offers
from app.services.transfer.importing.problems import note, require_over, warn_if_stopped

_ACTIONS = {Mark.SUSPENDED: Action.SUSPEND, Mark.REVOKED: Action.REVOKE}


class Changed(NamedTuple):
    record: Record
    owner: Organization
    entitlement_id: str
    differences: list[Difference]


class Update:
    """One row's."""

    def __init__(self, write: Write, offers: Offers, changed: Changed, past_ends: PastEnds) -> None:
        self._past_ends = past_ends
        self._write, self._offers, self._record = write, offers, changed.record
        self._changed, self._id = changed, changed.entitlement_id
        self._edits, self._made = Edits(write, calendar.BEGINNING), set[str]()

    @property
    def entitlement(self) -> Entitlement:
        return self._work.entitlement

    async def run(self, findings: Findings) -> str | None:
        """Says what it changed, if anything."""
        record, changed = self._record, self._changed
        self._write.organization = changed.owner
        [self._work] = await self._edits.load([self._id])
        e, now = self._work.entitlement, self._write.now
        was_in_force = e.is_in_force(now)
        columns, end = {each.column for each in changed.differences}, end_of(record, e.time_zone)
        if "end_date" in columns and e.renews_itself and end and end <= now and not self._had(end):
            settle_past_end(record, self._past_ends, findings)
            columns |= {"grantbook_status"}
        try:
            await self._apply(columns)
            # Where its biller decides, the row's status and end may be out of date.
            if not e.external_id or columns & {"grantbook_status", "end_date", "billing_id"}:
                require_over(record, e, now, is_stored=True)
        except Refusal as refusal:
            note(findings, record, refusal)
        # Only what is still so after the last step.
        said = [
            c.message for c in self._work.caveats if c.code != "TERM_SHORTENED" or e.renews_itself
        ]
        if was_in_force and e.state(now) == State.SCHEDULED:
            said.append(f"It now starts on {e.start_date}, so access stops until then.")
        findings.warnings += [f"Row {record.row}: {each}" for each in said]
        warn_if_stopped(findings, record, e)
        made = ", ".join(str(each) for each in changed.differences if each.column in self._made)
        what = f"#{self._work.entitlement.number}, {self._work.definition.name!r}"
        return f"row {record.row} ({what} of {changed.owner.name!r}): {made}" if made else None

    async def _step(
        self, column: str, action: Action | None, apply: Callable[[Edits, Change], Awaitable[str]]
    ) -> None:
        work = self._work
        if action:
            rules.require(action, work.entitlement, self._write.now)
        work.details["sourceType"] = SourceType.IMPORT
        await self._edits.close(work, await apply(self._edits, work))
        await finish(self._edits, column, [self._id], may_end=False)
        self._made.add(column)

    async def _apply(self, columns: set[str]) -> None:
        record, e = self._record, self._work.entitlement
        marks = new_marks(record, e) if "grantbook_status" in columns else set()
        # First, so that an end which moves into the past is not renewed from.
        if Mark.NEVER_STARTS in marks or (Mark.CANCELLED in marks and e.ends_at):
            await self._act(Action.CANCEL)
        if "billing_id" in columns and record.billing_id:
            await self._link(record.billing_id)
        if "plan" in columns:
            plan = plan_changes.PlanChangeRequest(
                entitlement_id=self._id, plan_name=record.plan, keep_period=True
            )
            await self._step(
                "plan", Action.CHANGE_PLAN, partial(plan_changes.apply_plan_change, plan)
            )
        # Members must fit the seats at each step, so more seats come first, and fewer last.
        is_growing = (record.quantity or 0) > e.quantity
        for column in () if is_growing else columns & KINDS.keys():
            await self._attach(column, KINDS[column])
        if "quantity" in columns and record.quantity:
            count = plan_changes.QuantityRequest(entitlement_id=self._id, quantity=record.quantity)
            await self._step("quantity", None, partial(plan_changes.apply_quantity, count))
        for column in columns & KINDS.keys() if is_growing else ():
            await self._attach(column, KINDS[column])
        await self._move_dates(columns)
        self._made |= {each for each in columns if each.startswith(USAGE_COLUMNS)}
        # It had no end, or a later one brought it back. With none, the row is a problem anyway.
        if Mark.CANCELLED in marks and not e.cancelled_at and (e.ends_at or e.parent):
            await self._act(Action.CANCEL)
        if "notes" in columns:
            notes = actions.NotesRequest(entitlement_id=self._id, notes=Sent(record.notes))
            await self._step("notes", None, partial(actions.apply_notes, notes))
        # After a change of plan too, which sets its own values.
        if "plan" in columns or any(column.startswith("facet:") for column in columns):
            await self._set_facets()
        for mark in (mark for mark in _ACTIONS if mark in marks):
            await self._act(_ACTIONS[mark])

    async def _act(self, action: Action) -> None:
        """What has lapsed need not be cancelled or suspended."""
        is_over = self._work.entitlement.own_state(self._write.now) == State.EXPIRED
        if action == Action.REVOKE or not is_over:
            request = actions.ActionRequest(entitlement_id=self._id)
            apply = partial(actions.apply_action, action, request)
            await self._step(
                "grantbook_status", action, _suspend if action == Action.SUSPEND else apply
            )

    async def _set_facets(self) -> None:
        offer = self._offers.by_id[self._work.definition.id]
        values = [
            FacetValues(facet_definition_id=self._offers.facet(offer, f).id, values=f.values)
            for f in self._record.facets
        ]
        if values:
            request = actions.FacetsRequest(entitlement_id=self._id, facets=values)
            await self._step("facets", None, partial(actions.apply_facets, request))
            self._made |= {f"facet:{each.name}" for each in self._record.facets}

    async def _move_dates(self, columns: set[str]) -> None:
        record, e = self._record, self._work.entitlement
        given = record.starts_at or record.start_date if "start_date" in columns else None
        end = end_of(record, e.time_zone) if "end_date" in columns else None
        # As for a new row: what has no start and has ended before it began covers that day alone.
        if record.start_date is None and end and end <= e.starts_at:
            given = record.end_date
        start = None
        if given:
            start = instant(calendar.check_date(given, "startDate"), e.time_zone, is_end=False)
        if start and start < e.starts_at:
            await self._move_start(start)
        if end and end != (e.ends_at or FOREVER):
            await self._move_end(end)
        if start and start > e.starts_at:
            await self._move_start(start)

    async def _move_start(self, start: datetime) -> None:
        async def apply(_: Edits, work: Change) -> str:
            lifecycle.move_start(work.timeline, start.astimezone(UTC))
            return EventType.START_CORRECTED

        await self._step("start_date", None, apply)

    def _had(self, end: datetime) -> bool:
        """Whether it has renewed itself from that end, since the file was made."""
        return any(period.ends_at == end for period in self._work.timeline.periods)

    async def _move_end(self, end: datetime) -> None:
        e, now = self._work.entitlement, self._write.now
        if (day := self._record.end_date) and day != NO_END:
            calendar.check_date(day, "endDate")
        sent = Sent(end)
        if e.renews_itself and self._had(end):
            return
        is_stopping = {Mark.CANCELLED, Mark.EXPIRED} & set(self._record.grantbook_status)
        keeps_period = is_stopping or rules.obstacle(Action.RENEW, e, now)
        if keeps_period and (e.ends_at or FOREVER) < end < FOREVER:
            more = actions.ExtendRequest(entitlement_id=self._id, new_ends_at=sent)
            await self._step("end_date", Action.EXTEND, partial(actions.apply_extension, more))
        else:
            renewal = actions.RenewRequest(entitlement_id=self._id, new_ends_at=sent, backfill=True)
            await self._step("end_date", None, partial(actions.apply_renewal, renewal))

    async def _attach(self, column: str, kind: Kind) -> None:
        wanted = check_entities(getattr(self._record, column), column)
        if kind == Kind.BENEFICIARY:
            require_seats(self._work.entitlement, len(wanted), column)
        await attach_only(self._edits, self._work, kind, wanted)
        await self._edits.save()
        self._made.add(column)

    async def _link(self, subscription: str) -> None:
        async def apply(_: Edits, work: Change) -> str:
            billing.adopt(work.entitlement, check_name(subscription, "billingId"))
            work.timeline.set_end(work.entitlement.ends_at)
            return EventType.RENEWED

        await self._step("billing_id", None, apply)


async def _suspend(_: Edits, work: Change) -> str:
    """A file's status is the biller's word, so that biller's next message may lift it."""
    lifecycle.suspend(work.timeline, work.write.now)
    work.timeline.set_end(work.entitlement.ends_at)
    actions.note_reason(work, None)
    return EventType.SUSPENDED

"""The entitlements that one transaction changes: loading them, what time did, and saving."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime

from app.domain.catalog import facets
from app.domain.catalog.plans import Refill, facets_after_change
from app.domain.core.calendar import FOREVER
from app.domain.core.errors import Caveat
from app.domain.entitlements import lifecycle, notices, scheduling
from app.domain.entitlements.plan_changes import has_new_windows
from app.domain.entitlements.reaches import reach_of
from app.domain.entitlements.records import IN_FORCE, Entitlement, SourceType, State, Usage
from app.domain.entitlements.scheduling import Step
from app.domain.entitlements.timeline import Timeline
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.core.transactions import Write
from app.services.entitlements.reads import timelines
from app.services.entitlements.writes.core import rows, upkeep
from app.services.entitlements.writes.core.belongings import Belongings
from app.services.entitlements.writes.core.change import Change
from app.services.metering.writes import redrawing

STRANDED = "It no longer fits what the organization holds."


class Edits:
    def __init__(self, write: Write, since: datetime = FOREVER) -> None:
        """`since` is the earliest instant that the edits can reach, if that is in the past."""
        self.write, self._since = write, since
        self.changes: dict[str, Change] = {}
        self._stored: dict[str, Timeline] = {}
        self._belongings = Belongings(write, self.changes.keys())

    async def load(self, ids: Sequence[str], *, record_due: bool = True) -> list[Change]:
        """Their parents and add-ons come along, and what has fallen due is recorded first."""
        since = min(self._since, self.write.now)
        found = await timelines.as_stored(self.write, ids, since, add_ons=True)
        new = [timeline for key, timeline in found.items() if key not in self.changes]
        definition_ids = [timeline.entitlement.definition_id for timeline in new]
        definitions = await catalog.definitions(self.write, definition_ids) if new else []
        for timeline, definition in zip(new, definitions, strict=True):
            assert definition
            if (e := timeline.entitlement).parent_id:
                timeline.parent = self.changes[e.parent_id].timeline
                e.parent = timeline.parent.entitlement
            self.changes[e.id] = Change(self.write, timeline, definition, self._belongings)
            self._stored[e.id] = timeline.copy()
        if record_due:
            for timeline in new:
                await record_what_is_due(self.changes[timeline.entitlement.id])
        return [self.changes[each] for each in ids]

    def discard(self, organization_id: str) -> None:
        """Drops all that was done to one organization's entitlements, and is not saved yet."""
        for key, change in list(self.changes.items()):
            if change.entitlement.organization_id == organization_id:
                del self.changes[key], self._stored[key]
                self._belongings.forget(key)
        self.write.events = [e for e in self.write.events if e.organization_id != organization_id]

    def add_ons(self, change: Change) -> list[Change]:
        theirs = (c for c in self.changes.values() if c.timeline.parent is change.timeline)
        return [each for each in theirs if not each.entitlement.revoked_at]

    def states(self) -> list[tuple[Entitlement, Entitlement]]:
        """Pairs each entitlement as it is stored with how it is now."""
        return [(self._stored[key].entitlement, c.entitlement) for key, c in self.changes.items()]

    async def close(self, change: Change, event: str) -> None:
        """Ends one change to one entitlement: emits it, and draws what follows from it."""
        e, old, now = change.entitlement, change.old, self.write.now
        e.row_version += 1
        scheduling.project(change.timeline)
        next_plan_at = e.changes_at if e.next_plan_id else None
        if e.next_plan_id or old.next_plan_id:
            await _prepare_scheduled_plan(change)
        if e.scheduled or old.scheduled:
            change.before["scheduledChange"] = old.scheduled_snapshot()
            change.after["scheduledChange"] = e.scheduled_snapshot()
        change.emit(event)
        e.notices_left = notices.after_change(old, e, now)
        await record_what_is_due(change)
        change.caveats += _side_effects(old, e, now)
        change.took_scheduled_plan = next_plan_at is not None and e.scheduled is None
        for add_on in self.add_ons(change):
            if e.revoked_at:
                await self.revoke(add_on, "Its parent was revoked.")
            else:
                scheduling.project(add_on.timeline)
                if add_on.entitlement.revokes_at:
                    add_on.entitlement.revokes_at = next_plan_at
                await record_what_is_due(add_on)

    async def revoke(self, change: Change, reason: str) -> None:
        change.details["reason"] = reason
        lifecycle.revoke(change.timeline, self.write.now)
        await self.close(change, EventType.REVOKED)

    async def save(self, also: Collection[str] = ()) -> None:
        """Saves those that changed, and those in `also` whether they did or not."""
        await self._belongings.save()
        changed, reaches = [], []
        for key, change in self.changes.items():
            old, new = self._stored[key], change.timeline
            history = rows.history_of(old)
            is_same = (old.entitlement, history) == (new.entitlement, rows.history_of(new))
            if key in also or change.is_taken_over or not is_same:
                changed.append((new, history))
                reaches.append(reach_of(old, new, self.write.now, change.is_taken_over))
        for reach in reaches:
            if reach.link:
                await self._change_calendar(self.changes[reach.entitlement_id], reach.since)
            self._stored[reach.entitlement_id] = self.changes[reach.entitlement_id].timeline.copy()
        if changed:
            updates = [
                {"entitlement": t.entitlement, "wake_at": notices.wake_at(t)}
                | {"next_plan_id": t.entitlement.next_plan_id}
                for t, _ in changed
            ]
            ids = [timeline.entitlement.id for timeline, _ in changed]
            await self.write.fetch("entitlements.update", rows=updates, ids=ids)
            await rows.save_histories(self.write, changed)
            self.write.defer(upkeep.follow, reaches)

    async def _change_calendar(self, work: Change, since: datetime) -> None:
        """A biller that comes or goes must leave earlier windows as they were."""
        was, work.is_taken_over = self._stored[work.entitlement.id].entitlement, False
        await self.write.run_deferred()
        family = [each.entitlement for each in (work, *self.add_ons(work))]
        await redrawing.keep_running_windows(self.write, family)
        plan = (await work.offer()).plan(was.plan_id)
        if not was.external_id and plan and plan.refill == Refill.IF_BILLED:
            work.entitlement.refills_from = since


def _side_effects(old: Entitlement, e: Entitlement, now: datetime) -> list[Caveat]:
    found = []
    if old.cancelled_at and not e.cancelled_at:
        found.append(Caveat("CANCELLATION_LIFTED", "It was cancelled, and no longer is."))
    if old.term_state(now) == State.EXPIRED and e.state(now) in IN_FORCE:
        found.append(Caveat("ACCESS_RESTORED", "It had lapsed, and is in force again."))
    return found


async def _prepare_scheduled_plan(change: Change) -> None:
    """Works out now what the change will leave, so that a read can apply it with no job."""
    e, offer = change.entitlement, await change.offer()
    held, _ = await change.facets()
    if not (e.scheduled and (plan := offer.plan(e.next_plan_id))):
        return await change.set_facets(held)
    old_plan, zone = offer.plan(e.plan_id), None
    changes, _ = facets_after_change(held, old_plan, plan, offer.facets)
    await change.set_facets(held, facets.merge(held, changes, offer.facets))
    if e.scheduled.usage != Usage.CARRY:
        zone = change.write.organization.time_zone
    elif has_new_windows(old_plan, plan):
        zone = e.quota_time_zone
    loses_seats = e.max_beneficiaries is not None and plan.max_beneficiaries is None
    covers_everyone = loses_seats and not await change.beneficiaries()
    e.scheduled = replace(e.scheduled, window_time_zone=zone, covers_everyone=covers_everyone)
    return None


async def record_what_is_due(change: Change) -> None:
    """Emits, as the clock, what reads have shown since its instant."""
    e, now = change.entitlement, change.write.now
    change.begin()
    for step, at in scheduling.due_steps(change.timeline, now):
        if step == Step.RENEWAL:
            change.details["sourceType"] = SourceType.AUTOMATION
            change.emit(EventType.RENEWED, at)
        elif step == Step.REVOCATION:
            change.details["reason"] = STRANDED
            change.emit(EventType.REVOKED, at)
        else:
            await _record_scheduled_change(change, at)
        if step != Step.RENEWAL or e.scheduled:
            e.notices_left = notices.after_change(change.old, e, min(now, at))
        change.begin()
    timeline = change.timeline
    for override in sorted(timeline.overrides, key=lambda each: each.ends_at or FOREVER):
        if not override.is_over and not override.is_running(now):
            timeline.end_override(override, now)
            change.note_override(override.key, override, timeline.override_of(override.key))
            change.emit(EventType.OVERRIDE_EXPIRED, override.ends_at)


async def _record_scheduled_change(change: Change, at: datetime) -> None:
    e, old = change.entitlement, change.old
    if old.next_plan_id:
        await change.replace_facets(*await change.facets())
        await change.capture_terms(at)
        change.details["reason"] = None
        change.emit(EventType.PLAN_CHANGED, at)
    if e.quantity != old.quantity:
        change.emit(EventType.QUANTITY_CHANGED, at)
    await change.unseat_the_last(at)

"""Making an entitlement and its add-ons match a billing system's view of one subscription."""

from collections.abc import Awaitable, Callable, Sequence
from datetime import datetime
from functools import partial
from typing import TypeVar

from app.domain.catalog.offers import Offer, lacks_plan
from app.domain.core.calendar import FOREVER
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, Refusal, invalid, not_found, quoted, within
from app.domain.core.ids import OrganizationRef
from app.domain.core.inputs import Sent, check_name
from app.domain.entitlements import billing, lifecycle, plan_changes
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.billing import Message, SyncStatus
from app.domain.entitlements.grants import Grant
from app.domain.entitlements.records import Entitlement, SourceType
from app.domain.entitlements.timeline import Timeline
from app.domain.events.records import EventType
from app.services.core.session import Session
from app.services.core.transactions import Write, by_organization, writing
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes import billing_links as links
from app.services.entitlements.writes.attachments import attach_only
from app.services.entitlements.writes.billing_requests import (
    Item,
    Placed,
    SyncRequest,
    plan_for,
    required_first,
)
from app.services.entitlements.writes.core import grants
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.change_requests import spent_quotas
from app.services.entitlements.writes.core.edits import Edits
from app.services.entitlements.writes.core.finishing import finish, misfits
from app.services.entitlements.writes.plan_changes import enter_plan, plan_move
from app.services.metering.writes import redrawing

T = TypeVar("T")
Synced = tuple[Entitlement | None, list[Caveat]]


async def sync(session: Session, request: SyncRequest) -> Synced:
    session.caller.require(Role.WRITE)
    fault, now = None, session.runtime.clock()
    if not request.only_stops:
        try:
            return await _apply(session, request, request.message().dated_by(now), _Sync.match_all)
        except Refusal as refusal:
            if request.status == SyncStatus.ACTIVE:
                raise
            fault = refusal
    # Whatever else is wrong with it, a message that takes access away must get through.
    message = request.bare_message().dated_by(now)
    return await _apply(session, request, message, partial(_Sync.only_stop, fault=fault))


async def _apply(
    session: Session,
    request: SyncRequest,
    message: Message,
    step: "Callable[[_Sync], Awaitable[Synced]]",
) -> Synced:
    name = check_name(request.external_id, "externalId")
    async with writing(session, Role.WRITE, by_organization(request.organization_id)) as write:
        link = await links.link_of(write, name)
        if (caveats := link.obstacle(message)) is not None:
            return link.entitlement, caveats
        if link.has_ended and not message.has_ended:
            definition = request.entitlement_definition_name
            if rival := await links.rival(write, name, definition):
                if message.is_paid(write.now):
                    raise links.taken(name, rival)
                return link.entitlement, [
                    links.stale(f"Entitlement #{rival} has the subscription.")
                ]
        e, caveats = await step(_Sync(write, request, message, name, link))
        # A cancellation without its terms must not turn away the late message that gives paid time.
        lacks_time = e and (e.ends_at or FOREVER) < (message.period_ends_at or FOREVER)
        if message.contents or not (lacks_time and message.gives_access(write.now)):
            await links.save(write, name, e, message)
    return e, caveats


class _Sync:
    def __init__(
        self, write: Write, request: SyncRequest, message: Message, name: str, link: links.Link
    ) -> None:
        self._write, self._request, self._message = write, request, message
        self._name, self._link = name, link
        self._edits = Edits(write, min(message.span[0], message.span[1] or FOREVER, message.as_of))
        # The subscription that the entitlement followed until now.
        self._former_name: str | None = name

    @property
    def _is_new_purchase(self) -> bool:
        return self._former_name not in (None, self._name)

    async def match_all(self) -> Synced:
        write, edits, item = self._write, self._edits, self._request.item
        before, offer = await misfits(write), await self._offer(item)
        work, caveats = await self._find_or_grant(offer)
        if work is None:
            return None, caveats
        e, self._former_name = work.entitlement, work.old.external_id
        is_first = self._link.last is not None and self._link.last.as_of == billing.IMPORTED
        work.is_taken_over = is_first or self._former_name != self._name
        is_new_period = await self._follow_dates(work, billing.follow)
        message = self._message
        is_linked = self._former_name == self._name and self._link.entitlement
        # A plan that comes with a new period has held since its start, however late we hear of it.
        is_new = is_new_period or not self._link.entitlement
        since = min(message.span[0], write.now) if is_new else write.now
        if not (keeps_terms := is_linked and self._request.keeps_terms):
            await self._match(work, offer, item, since)
        if offer.on_sale and not (e.plan_id or is_linked) and message.is_paid(write.now):
            raise lacks_plan(offer)
        await self._follow_suspension(work)
        if self._request.covered_resources is not None:
            await attach_only(edits, work, Kind.RESOURCE, self._request.resources() or None)
        listed = [] if keeps_terms else await self._match_add_ons(work, since)
        await finish(edits, "addOns", listed, may_end=True, before=before)
        caveats += [each for change in edits.changes.values() for each in change.caveats]
        return e, caveats + await spent_quotas(write, e)

    async def only_stop(self, fault: Refusal | None) -> Synced:
        if self._link.entitlement is None:
            if fault:
                raise fault
            if self._message.gives_access(self._write.now):
                # Remembering it would turn away the late message that gives the paid time.
                raise not_found("externalId", "linked subscription", self._name)
            return None, []
        write, edits = self._write, self._edits
        before, [work] = await misfits(write), await edits.load([self._link.entitlement.id])
        e = work.entitlement
        await self._follow_dates(work, billing.stop)
        if self._message.status == SyncStatus.SUSPENDED:
            await self._follow_suspension(work)
        await finish(edits, "addOns", (), may_end=True, before=before)
        if fault is None:
            return e, work.caveats
        cause = f"Only what takes access away was applied. The rest is refused: {fault.message}"
        return e, [Caveat("PARTLY_APPLIED", cause), *work.caveats]

    async def _offer(self, item: Item) -> Offer:
        wanted = Grant(entitlement_definition_name=item.entitlement_definition_name)
        return await grants.offer_for(self._write, wanted)

    async def _find_or_grant(self, offer: Offer) -> tuple[Change | None, list[Caveat]]:
        write, message, edits, item = self._write, self._message, self._edits, self._request.item
        if linked := self._link.entitlement:
            [work] = await edits.load([linked.id])
            if work.definition.id == offer.definition.id:
                return work, []
            await edits.revoke(work, "Its subscription is now to something else.")
        key = OrganizationRef(write.organization.id), offer.definition.name_key
        [holder], caveats = await entitlements.by_names(write, [key]), []
        if holder and message.has_ended and not self._link.last:
            if await links.was_imported_as(write, holder, offer, self._request, message):
                return (await edits.load([holder.id]))[0], []
            if holder.is_in_force(write.now):
                cause = (
                    f"Entitlement #{holder.number} is not this subscription's, and stays in force."
                )
                caveats.append(Caveat("NOT_LINKED", cause))
        if holder and not offer.definition.allow_multiple_instances:
            if message.has_ended:
                return None, caveats
            if holder.external_id or not holder.parent:
                if await links.takes_over(write, holder, offer, message):
                    return (await edits.load([holder.id]))[0], []
                return None, [links.stale(f"{quoted(holder.external_id or '')} has its place.")]
        if offer.definition.allow_multiple_instances and not (caveats or self._link.last):
            caveats = await links.renewing_import(write, offer)
        await edits.save()
        if len(offer.on_sale) > 1 and item.plan_name is None and not message.is_paid(write.now):
            return None, caveats
        start, end = message.first_span(write.now)
        try:
            return (await self._grant([(item, offer, ())], start, end))[0], caveats
        except Refusal:
            # An end must be remembered, whatever has become of the plan or the organization.
            if message.has_ended:
                return None, caveats
            raise

    async def _grant(
        self,
        items: Sequence[Placed],
        start: datetime,
        end: datetime | None,
        parent: Entitlement | None = None,
    ) -> list[Change]:
        def prepare(timeline: Timeline) -> None:
            billing.adopt(timeline.entitlement, self._name)
            timeline.set_end(end)

        wanted = []
        for item, offer, path in items:
            with within(*path):
                plan = plan_for(offer, item, None)
            grant = Grant(
                entitlement_definition_name=offer.definition.name,
                plan_name=plan.name if plan else None,
                starts_at=start,
                ends_at=Sent(end or FOREVER),
                quantity=item.quantity,
                parent_entitlement_id=parent.id if parent else None,
                covered_resources=None if parent else self._request.covered_resources,
                source_type=SourceType.BILLING,
            )
            wanted.append((grant, path))
        issues = await grants.decide(self._write, self._write.organization, wanted, prepare)
        await grants.store(self._write, issues)
        return await self._edits.load([each.entitlement.id for each in issues])

    async def _follow_dates(
        self, work: Change, rule: Callable[[Timeline, Message, datetime], T]
    ) -> T:
        e, periods = work.entitlement, list(work.timeline.periods)
        if settled_by := await links.settled_by(self._write, e, self._name, self._link):
            self._message = self._message.sparing(work.timeline, settled_by)
        billing.adopt(e, self._name)
        result = rule(work.timeline, self._message, self._write.now)
        if e != work.old or work.timeline.periods != periods:
            stops = self._message.has_ended or (e.cancelled_at and not work.old.cancelled_at)
            work.details |= {"sourceType": SourceType.BILLING, "reason": None}
            if self._is_new_purchase:
                work.details["reason"] = f"Subscription {quoted(self._name)} takes over."
            await self._edits.close(work, EventType.CANCELLED if stops else EventType.RENEWED)
        if self._is_new_purchase:
            work.caveats.clear()  # What they would say was of the old subscription.
        return result

    async def _follow_suspension(self, work: Change) -> None:
        timeline, suspends = work.timeline, self._message.status == SyncStatus.SUSPENDED
        if not work.entitlement.suspended_at if suspends else timeline.biller_suspended_at:
            (lifecycle.suspend if suspends else lifecycle.resume)(timeline, self._write.now)
            timeline.set_end(work.entitlement.ends_at)
            work.details |= {"sourceType": SourceType.BILLING, "reason": None}
            await self._edits.close(work, EventType.SUSPENDED if suspends else EventType.RESUMED)

    async def _match(self, work: Change, offer: Offer, item: Item, since: datetime) -> None:
        """Its plan and its quantity. Seats are the biller's too, so filled ones may go."""
        e, timeline = work.entitlement, work.timeline
        # A new subscription is to today's version of its plan, as a new customer's is.
        plan = plan_for(offer, item, None if self._is_new_purchase else offer.plan(e.plan_id))
        if plan and plan.id != e.plan_id:
            move = await plan_move(work, plan, None, "planName")
            plan_changes.keeping_period(timeline, move, since, self._write.now)
            timeline.set_end(e.ends_at)
            work.details["reason"] = None
            await self._edits.close(work, await enter_plan(work, plan))
        if item.units != e.quantity:
            timeline.set_quantity(lifecycle.check_quantity(item.units, e.seats_per_unit), since)
            await self._edits.close(work, EventType.QUANTITY_CHANGED)
        if count := await work.unseat_the_last():
            cause = (
                f"The {count:,} beneficiaries added last lost their seats, since there are fewer."
            )
            work.caveats.append(Caveat("SEATS_REMOVED", cause))

    async def _match_add_ons(self, base: Change, since: datetime) -> list[str]:
        """Returns the ids of those listed. One that was granted by hand stays, listed or not."""
        edits, listed, is_over = self._edits, [], self._message.has_ended
        if is_over and not self._link.entitlement:
            return []
        missing: list[Placed] = []
        held = {each.definition.id: each for each in edits.add_ons(base)}
        for index, item in enumerate(self._request.add_ons or ()):
            with within("addOns", index):
                offer = await self._offer(item)
                if not any(plan.add_on for plan in offer.plans):
                    raise invalid("entitlementDefinitionName", "names no add-on.")
                if is_over:
                    continue
                if (work := held.get(offer.definition.id)) is None:
                    missing.append((item, offer, ("addOns", index)))
                    continue
                billing.adopt(work.entitlement, self._name)
                if work.entitlement.ends_at or work.entitlement.cancelled_at:
                    lifecycle.renew(work.timeline, (None, "addOns"), self._write.now)
                    await edits.close(work, EventType.RENEWED)
                await self._match(work, offer, item, since)
                listed.append(work.entitlement.id)
        # An add-on may have a subscription of its own.
        ours = set() if is_over else {self._name, self._former_name} - {None}
        for work in edits.add_ons(base):
            if work.entitlement.external_id in ours and work.entitlement.id not in listed:
                await edits.revoke(work, "Its subscription no longer lists it.")
        if missing:
            await edits.save()
            added = await self._grant(required_first(missing), since, None, base.entitlement)
            listed += [each.entitlement.id for each in added]
            await self._take_over_usage([each.entitlement for each in added])
        return listed

    async def _take_over_usage(self, added: Sequence[Entitlement]) -> None:
        """Dropping an add-on and listing it again must not refill its quota for nothing."""
        for new in added:
            for [old_id] in await self._write.fetch("billing.forerunner", id=new.id):
                [old] = await entitlements.by_ids(self._write, [old_id])
                assert old
                await self._write.run_deferred()
                await redrawing.take_over_usage(self._write, old, new)

"""Changing an entitlement's plan or quantity, now or when its next period starts."""

from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from functools import partial
from typing import Any

from app.domain.catalog import facets
from app.domain.catalog.offers import plan_caveats
from app.domain.catalog.plans import Plan, RenewalMode, facets_after_change
from app.domain.core.calendar import FOREVER
from app.domain.core.errors import Cause, Caveat, ErrorCode, Refusal, invalid, quoted
from app.domain.entitlements import lifecycle, overrides, plan_changes, scheduling
from app.domain.entitlements.actions import Action
from app.domain.entitlements.attachments import change_seats, require_seats
from app.domain.entitlements.plan_changes import Move
from app.domain.entitlements.records import Entitlement, State
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.entitlements.writes.actions import ActionRequest, EndRequest, note_reason
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.change_requests import Changed, ChangeRequest, change
from app.services.entitlements.writes.core.edits import Edits

_BY_HAND = "Its present plan is renewed by hand, so the change waits for a period that you issue."


class Timing(StrEnum):
    NOW = "NOW"
    PERIOD_END = "PERIOD_END"


class UsageOnChange(StrEnum):
    CARRY = "CARRY"
    RESTART = "RESTART"


@dataclass(kw_only=True)
class PlanChangeRequest(EndRequest):
    plan_id: str | None = None
    plan_name: str | None = None
    reason: str | None = None
    when: Timing | None = None
    keep_period: bool | None = None
    usage: UsageOnChange | None = None
    end_add_ons: bool | None = None
    unlink: bool | None = None
    quantity: int | None = None

    @property
    def plan_field(self) -> str:
        return "planId" if self.plan_name is None else "planName"


@dataclass(kw_only=True)
class QuantityRequest(ChangeRequest):
    quantity: int
    when: Timing | None = None


async def change_plan(session: Session, request: PlanChangeRequest) -> Changed:
    field, apply = request.plan_field, partial(apply_plan_change, request)
    action, may_end = Action.CHANGE_PLAN, request.end_add_ons
    return await change(
        session, "changePlan", request, action, apply, end_add_ons=may_end, field=field
    )


async def apply_plan_change(request: PlanChangeRequest, edits: Edits, work: Change) -> str:
    field = request.plan_field
    note_reason(work, request.reason)
    e, offer, now = work.entitlement, await work.offer(), work.write.now
    if (plan := offer.choose_plan(request.plan_id, request.plan_name)) is None:
        raise invalid(field, "or planName must be given.")
    restart = None if request.usage is None else request.usage == UsageOnChange.RESTART
    if request.unlink and e.external_id:
        await _unlink(edits, work)
    elif plan.id == e.plan_id and not restart:
        remedy = " To change only the quantity, call setQuantity." * bool(request.quantity)
        raise invalid(
            field, f"names {quoted(plan.name)}, the version that it is already on.{remedy}"
        )
    move, end = await plan_move(work, plan, restart, field), None
    if request.names_an_end or not (request.keep_period or request.when):
        end = request.end(e.time_zone, has_term=move.terms.term_count is not None)
    if (quantity := request.quantity) is not None:
        lifecycle.check_quantity(quantity, move.terms.seats_per_unit)
    if end and (request.keep_period or request.when == Timing.PERIOD_END):
        problem = "cannot be given with keepPeriod or PERIOD_END, which keep the end."
        raise invalid(end[1], problem).because(Cause.END_IS_KEPT)
    work.caveats += plan_caveats(plan)
    modes = e.renewal_mode, move.terms.renewal_mode
    # The period's end has passed, and nobody else will start the next: so it starts now.
    is_overdue = modes == (RenewalMode.NONE, RenewalMode.AUTOMATIC) and not e.cancelled_at
    is_overdue = is_overdue and e.term_state(now) == State.EXPIRED
    if request.when == Timing.PERIOD_END and not is_overdue:
        if modes == (RenewalMode.MANUAL, RenewalMode.AUTOMATIC):
            work.caveats.append(Caveat("WAITS_FOR_RENEWAL", _BY_HAND))
        more = {"quantity": None if quantity == e.quantity else quantity} if quantity else {}
        event = await schedule(work, field, terms=move.terms, usage=move.usage, **more)
        work.caveats += await _overrides_below(work, plan, e.change_expected_at)
        return event
    _drop_scheduled(work, terms=None, **({"quantity": None} if quantity else {}))
    if request.keep_period and request.when != Timing.PERIOD_END:
        plan_changes.keeping_period(work.timeline, move, now, now)
    else:
        _start_period(edits, work, move, end)
        if end is None:
            plan_changes.require_no_loss(work.old, offer.plan(work.old.plan_id), e, now)
    if quantity and quantity != e.quantity:
        work.timeline.set_quantity(quantity, now)
        work.emit(EventType.QUANTITY_CHANGED)
        note_reason(work, request.reason)
    require_seats(e, await work.beneficiaries(), "quantity" if quantity else field)
    return await enter_plan(work, plan)


async def _unlink(edits: Edits, work: Change) -> None:
    """From here on it renews as its plan says, and the add-ons that the biller gave are gifts."""
    write, name = work.write, work.entitlement.external_id
    if (parent := work.entitlement.parent) and parent.external_id == name:
        raise invalid(
            "unlink", f"is for entitlement #{parent.number}, whose subscription lists this."
        )
    await write.fetch("billing.unlink", organization_id=write.organization.id, external_id=name)
    for each in (work, *edits.add_ons(work)):
        if (e := each.entitlement).external_id == name:
            e.external_id, plan = None, (await each.offer()).plan(e.plan_id)
            mode = lifecycle.terms_of(e, each.definition, plan).renewal_mode
            # One that has ended would be renewed over all the time since.
            revives = mode == RenewalMode.AUTOMATIC and (e.ends_at or FOREVER) <= write.now
            e.renewal_mode = RenewalMode.MANUAL if revives else mode
            each.timeline.set_end(e.ends_at)


async def plan_move(work: Change, plan: Plan, restart: bool | None, field: str) -> Move:
    e, old = work.entitlement, (await work.offer()).plan(work.entitlement.plan_id)
    base_id = plan.add_on.base_definition_id if plan.add_on else None
    if base_id != (e.parent.definition_id if e.parent else None):
        kind = "is an add-on" if e.parent else "stands alone"
        problem = f"names a plan with another base, and entitlement #{e.number} {kind}."
        raise invalid(field, f"{problem} Revoke it, and grant that plan.")
    terms = lifecycle.terms_of(e, work.definition, plan)
    most = max(e.quantity, (e.scheduled and e.scheduled.quantity) or 1)
    lifecycle.check_quantity(most, terms.seats_per_unit)
    usage, zone = plan_changes.usage_on(old, plan, restart), work.write.organization.time_zone
    return Move(terms, usage, plan_changes.has_new_windows(old, plan), zone)


def _start_period(edits: Edits, work: Change, move: Move, end: lifecycle.RequestedEnd) -> None:
    e, now = work.entitlement, work.write.now
    scheduled, e.scheduled, e.changes_at = e.scheduled, None, None
    work.caveats += plan_changes.with_new_period(work.timeline, move, end, now)
    e.scheduled = scheduled
    if end is None and (e.ends_at or FOREVER) > (work.old.ends_at or FOREVER):
        message = f"The end moved later: from {work.old.end_date} to {e.end_date or 'no end'}."
        work.caveats.append(Caveat("TERM_MOVED", f"{message} A new period starts now."))
    # What was scheduled for the period's end waits out the new period instead.
    for each in (work, *edits.add_ons(work)):
        if not each.entitlement.scheduled:
            continue
        if scheduling.calendar_of(each.timeline).period_at(now).ends_at:
            scheduling.schedule(each.timeline, now)
        else:
            scheduling.schedule(each.timeline, now, terms=None, quantity=None)
            number = each.entitlement.number
            message = f"What was scheduled for #{number} is dropped, since there is now no end."
            work.caveats.append(Caveat("SCHEDULED_CHANGE_DROPPED", message))


async def enter_plan(work: Change, plan: Plan) -> str:
    """What a change of plan does beside the timeline: to seats, facets and the terms text."""
    e, offer, (held, _) = work.entitlement, await work.offer(), await work.facets()
    if (old_seats := work.old.max_beneficiaries) or e.max_beneficiaries:
        work.caveats += change_seats(e, old_seats, await work.beneficiaries())
    changes, kept = facets_after_change(held, offer.plan(work.old.plan_id), plan, offer.facets)
    await work.replace_facets(held, facets.merge(held, changes, offer.facets))
    await work.capture_terms(work.write.now)
    work.caveats += kept + await _overrides_below(work, plan, work.write.now)
    return EventType.PLAN_CHANGED


async def _overrides_below(work: Change, plan: Plan, at: datetime) -> list[Caveat]:
    if not (running := overrides.counting(o for o in work.timeline.overrides if o.is_running(at))):
        return []
    [listed] = await catalog.features_of(work.write, [plan.id])
    return overrides.below_plan(running, plan, listed, work.timeline.quantity_at(at))


async def schedule(work: Change, field: str, **parts: Any) -> str:
    e, now = work.entitlement, work.write.now
    if scheduling.calendar_of(work.timeline).period_at(now).ends_at is None:
        message = f"Entitlement #{e.number} has no end, so there is no next period to wait for."
        raise Refusal(ErrorCode.INVALID_STATE, message, "when")
    has_lapsed = e.term_state(now) == State.EXPIRED
    work.caveats += _replaced(e, parts)
    scheduling.schedule(work.timeline, now, **parts)
    if has_lapsed and e.renews_itself:
        # Or it would be renewed from its old end, over all the time since.
        e.renewal_mode = RenewalMode.MANUAL
    per_unit = (e.next_terms or e).seats_per_unit
    quantity = (e.scheduled and e.scheduled.quantity) or e.quantity
    lifecycle.check_quantity(quantity, per_unit)
    if per_unit:
        then = replace(e, max_beneficiaries=per_unit * quantity)
        require_seats(then, await work.beneficiaries(), field)
    return EventType.CHANGE_SCHEDULED if e.scheduled else EventType.CHANGE_UNSCHEDULED


def _replaced(e: Entitlement, parts: dict[str, Any]) -> list[Caveat]:
    dropped = "The change of {} that was scheduled is dropped, since this one replaces it."
    return [
        Caveat("SCHEDULED_CHANGE_DROPPED", dropped.format(noun))
        for name, noun in (("terms", "plan"), ("quantity", "quantity"))
        if name in parts and getattr(e.scheduled, name, None) not in (None, parts[name])
    ]


def _drop_scheduled(work: Change, **parts: None) -> None:
    if caveats := _replaced(work.entitlement, parts):
        scheduling.schedule(work.timeline, work.write.now, **parts)
        work.caveats += caveats


async def set_quantity(session: Session, request: QuantityRequest) -> Changed:
    apply = partial(apply_quantity, request)
    return await change(session, "setQuantity", request, Action.SET_QUANTITY, apply)


async def apply_quantity(request: QuantityRequest, _: Edits, work: Change) -> str:
    e = work.entitlement
    quantity = lifecycle.check_quantity(request.quantity, e.seats_per_unit)
    if request.when == Timing.PERIOD_END:
        wanted = None if quantity == e.quantity else quantity
        return await schedule(work, "quantity", quantity=wanted)
    lifecycle.check_quantity(quantity, (e.next_terms or e).seats_per_unit)
    _drop_scheduled(work, quantity=None)
    work.timeline.set_quantity(quantity, work.write.now)
    if e.max_beneficiaries is not None:
        require_seats(e, await work.beneficiaries(), "quantity")
    return EventType.QUANTITY_CHANGED


async def cancel_scheduled(session: Session, request: ActionRequest) -> Changed:
    async def apply(_: Edits, work: Change) -> str:
        note_reason(work, request.reason)
        scheduling.schedule(work.timeline, work.write.now, terms=None, quantity=None)
        return EventType.CHANGE_UNSCHEDULED

    action, may_end = Action.CANCEL_SCHEDULED_CHANGE, request.end_add_ons
    return await change(
        session, "cancelScheduledChange", request, action, apply, end_add_ons=may_end
    )

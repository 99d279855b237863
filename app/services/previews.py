"""What a change of plan would do to a customer's features, found by making it and rolling back."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from app.domain.access.features import Question
from app.domain.catalog.features import Value
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, Refusal
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements import plan_changes as rules
from app.domain.entitlements import scheduling
from app.domain.entitlements.actions import Action
from app.domain.entitlements.records import Usage
from app.domain.events.records import EventType
from app.services import access
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.core.transactions import Undo, Write, by_entitlement, writing
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.change_requests import ChangeRequest, make
from app.services.entitlements.writes.core.edits import Edits
from app.services.entitlements.writes.plan_changes import (
    PlanChangeRequest,
    Timing,
    apply_plan_change,
)

_ASK_THE_VENDOR = "This change depends on something that is not public. Ask the vendor."


class FeatureChange(NamedTuple):
    key: str
    before: Value | None
    after: Value | None


async def plan_change(
    session: Session, request: PlanChangeRequest
) -> tuple[list[FeatureChange], list[Caveat]]:
    is_bound = session.caller.is_bound
    role = Role.READ if is_bound else Role.WRITE
    async with writing(session, role, by_entitlement(request.entitlement_id)) as write:
        old = await _values(write)
        caveats = await (_try_as_customer if is_bound else _try)(write, request)
        new = await _values(write)
        raise Undo
    changes = (FeatureChange(key, old.get(key), new.get(key)) for key in sorted(old | new))
    return [each for each in changes if (each.before or None) != (each.after or None)], caveats


async def _try(write: Write, request: PlanChangeRequest) -> list[Caveat]:
    apply, field = partial(apply_plan_change, request), request.plan_field
    may_end = bool(request.end_add_ons)
    _, caveats = await make(write, request, Action.CHANGE_PLAN, apply, field, may_end=may_end)
    if request.when == Timing.PERIOD_END:
        # The change itself has passed. An add-on's plan may fit only once its parent's has changed.
        with suppress(Refusal):
            await make(
                write,
                ChangeRequest(entitlement_id=request.entitlement_id),
                None,
                _skip_ahead,
                field,
                may_end=True,
            )
    return caveats


async def _skip_ahead(_: Edits, work: Change) -> str:
    """Puts what is scheduled into effect now, to see what it will give."""
    now, scheduled = work.write.now, work.entitlement.scheduled
    if scheduled and scheduled.terms:
        scheduling.schedule(work.timeline, now, terms=None, quantity=None)
        work.timeline.set_quantity(scheduled.quantity or work.entitlement.quantity, now)
        move = rules.Move(scheduled.terms, Usage.CARRY, False, work.entitlement.quota_time_zone)
        rules.keeping_period(work.timeline, move, now, now)
    return EventType.PLAN_CHANGED


async def _try_as_customer(write: Write, request: PlanChangeRequest) -> list[Caveat]:
    """The change runs as the vendor's would, so what it says of hidden things is held back."""
    [e] = await entitlements.by_ids(write, [by_entitlement(request.entitlement_id).value or ""])
    assert e
    [offer] = await catalog.offers(write, ids=[e.definition_id])
    public = replace(offer, plans=[plan for plan in offer.plans if plan.is_advertised])
    public.choose_plan(request.plan_id, request.plan_name)
    hidden = {name for (name,) in await write.fetch("plans.hidden_names")}
    customer, write.caller = write.caller, replace(write.caller, organization_id=None)
    try:
        return [caveat for caveat in await _try(write, request) if hidden.isdisjoint(caveat.names)]
    except Refusal as refusal:
        if hidden.isdisjoint(refusal.names):
            raise
        raise Refusal(refusal.code, _ASK_THE_VENDOR, *refusal.field) from None
    finally:
        write.caller = customer


async def _values(write: Write) -> dict[str, Value | None]:
    [found] = await access.all_features(write, [Question(OrganizationRef(write.organization.id))])
    return {each.key: each.value for each in found}

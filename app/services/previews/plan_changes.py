"""What one change would do to a customer, found by making it and rolling back."""

from dataclasses import replace
from functools import partial

from app.domain.access.impacts import Impact
from app.domain.core.callers import CLOCK, Role
from app.domain.core.errors import Caveat, Refusal
from app.domain.entitlements.actions import Action
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.core.transactions import Undo, Write, by_entitlement, writing
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.core.change_requests import make
from app.services.entitlements.writes.plan_changes import (
    PlanChangeRequest,
    Timing,
    apply_plan_change,
)
from app.services.previews import readings
from app.services.previews.readings import Reading

_ASK_THE_VENDOR = "This change depends on something that is not public. Ask the vendor."


async def preview(session: Session, request: PlanChangeRequest) -> tuple[Impact, list[Caveat]]:
    is_bound, owner = session.caller.is_bound, by_entitlement(request.entitlement_id)
    async with writing(session, Role.READ if is_bound else Role.WRITE, owner) as write:
        [before] = await readings.read(write, [write.organization.id])
        caveats = await (_try_as_customer if is_bound else _try)(write, request)
        impact = await impact_since(write, before, owner.value, request.when == Timing.PERIOD_END)
        raise Undo
    return impact, caveats


async def impact_since(
    session: Session, before: Reading, entitlement_id: str | None, waits: bool
) -> Impact:
    """Tells what a rehearsal has done to an organization since a reading. With `waits`, it has
    scheduled a change of the entitlement."""
    owner, ended = before.organization_id, set[str]()
    changed = await entitlements.by_ids(session, [entitlement_id]) if entitlement_id else []
    moment = readings.moment_of([(e, waits) for e in changed if e], session.now)
    if moment.renewed:
        # An add-on may stop fitting through something that a bound caller cannot see.
        vendor = Session(session.runtime, CLOCK, session.source)
        [portfolio] = (await entitlements.portfolios(vendor, [owner])).values()
        await entitlements.describe(vendor, [portfolio])
        ended = portfolio.misfits(scheduled=True).keys() - portfolio.misfits().keys()
    [after] = await readings.read(session, [owner])
    return before.impact(moment, after.inventory(moment, {}, ended))


async def _try(write: Write, request: PlanChangeRequest) -> list[Caveat]:
    apply, field = partial(apply_plan_change, request), request.plan_field
    may_end = bool(request.end_add_ons)
    return (await make(write, request, Action.CHANGE_PLAN, apply, field, may_end=may_end))[1]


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

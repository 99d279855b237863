"""Moving an entitlement to another plan, with its facets, seats and usage."""

from dataclasses import dataclass

from app.domain.catalog.offers import plan_caveats
from app.domain.catalog.plans import facets_after_change
from app.domain.core.errors import invalid, quoted
from app.domain.core.inputs import MAX_REASON_LENGTH, optional_text
from app.domain.entitlements import lifecycle
from app.domain.entitlements.actions import Action
from app.domain.entitlements.attachments import Kind, change_seats, require_seats
from app.domain.entitlements.records import State
from app.domain.events.records import EventType
from app.services.core.session import Session
from app.services.entitlements.reads import attachments
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.frame import Change, Changed, change
from app.services.entitlements.writes.lifecycle import RenewRequest, offer_and_facets, save_facets
from app.services.metering.writes import postings


@dataclass(kw_only=True)
class PlanChangeRequest(RenewRequest):
    plan_id: str | None = None
    plan_name: str | None = None
    reason: str | None = None


async def change_plan(session: Session, request: PlanChangeRequest) -> Changed:
    async def apply(work: Change) -> None:
        write, e = work.write, work.entitlement
        work.details["reason"] = optional_text(request.reason, "reason", MAX_REASON_LENGTH)
        offer, held = await offer_and_facets(work)
        plan = offer.choose_plan(request.plan_id, request.plan_name)
        field = "planId" if request.plan_name is None else "planName"
        if plan is None:
            raise invalid(field, "or planName must be given.")
        if plan.id == e.plan_id:
            raise invalid(field, f"names {quoted(plan.name)}, the version that it is already on.")
        old_plan = next((p for p in offer.plans if p.id == e.plan_id), None)
        continues = e.term_state(write.now) != State.EXPIRED
        end = request.end(e.time_zone)
        old_seats = e.max_beneficiaries
        work.caveats = lifecycle.change_plan(
            work.timeline, offer.definition, old_plan, plan, end, write.now
        )
        if continues:
            await postings.carry_usage(write, e, plan)
        [beneficiaries] = await attachments.counts(write, [e.id], Kind.BENEFICIARY)
        require_seats(e, beneficiaries, field)
        work.caveats += change_seats(e, old_seats, beneficiaries)
        changes, kept = facets_after_change(held, old_plan, plan, offer.facets)
        await save_facets(work, offer, held, changes)
        captured_at = None if plan.terms_text is None else write.now
        [old_terms] = await entitlements.provenance(write, [e.id])
        work.before["termsText"] = old_terms and old_terms.terms_text
        await write.fetch(
            "entitlements.capture_terms",
            id=e.id,
            terms_text=plan.terms_text,
            captured_at=captured_at,
        )
        work.after["termsText"] = plan.terms_text
        work.caveats += kept + plan_caveats(plan)

    event = EventType.PLAN_CHANGED
    return await change(session, "changePlan", request, Action.CHANGE_PLAN, event, apply)

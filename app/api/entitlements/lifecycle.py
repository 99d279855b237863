"""Mutations on an entitlement that exists."""

from datetime import date, datetime

import strawberry
from strawberry import ID, Maybe

from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import ENTITLEMENT_ID, IDEMPOTENCY_KEY, derived, doc, mutation, optional
from app.api.core.types import EntityReferenceInput, FacetValuesInput, PayloadWithWarnings
from app.api.entitlements.instances import EntitlementInstance
from app.api.entitlements.runtime import RuntimeEntitlement
from app.domain.core.callers import Role
from app.domain.entitlements.actions import Action
from app.domain.entitlements.attachments import Kind
from app.services.entitlements.writes import actions, attachments
from app.services.entitlements.writes.core.change_requests import ChangeRequest

REASON = "Why. Kept in the event, and hidden from bound callers."
END_ADD_ONS = "Revokes the add-ons that this would strand, where it would otherwise be refused."


@strawberry.input
class ChangeInput(ChangeRequest):
    entitlement_id: ID = doc(ENTITLEMENT_ID)
    organization_id: ID | None = doc("If given, the entitlement must be this organization's.")
    expected_row_version: str | None = doc("Refuses the write unless `rowVersion` is still this.")
    idempotency_key: str | None = doc(IDEMPOTENCY_KEY)


@strawberry.input(description="Names an entitlement to act on.")
class EntitlementActionInput(ChangeInput, actions.ActionRequest):
    reason: str | None = doc(REASON)
    end_add_ons: bool | None = doc(END_ADD_ONS)


@strawberry.input
class EndInput(ChangeInput, actions.EndRequest):
    new_end_date: Maybe[date | None] = doc(
        "The new last day, or 9999-12-31 for no end. Null is refused on a plan with a term, and "
        "otherwise means no end."
    )
    new_ends_at: Maybe[datetime | None] = doc("The first instant not covered, instead of a date.")


@strawberry.input(description="A renewal. With no new end, one term is added.")
class RenewEntitlementInput(EndInput, actions.RenewRequest):
    backfill: bool | None = doc(
        "After a lapse, goes on from the old end with the old anchors, as for a late payment."
    )


@strawberry.input(description="A later end for the present period.")
class ExtendEntitlementInput(EndInput, actions.ExtendRequest):
    new_end_date: Maybe[date | None] = doc("The period's new last day.")
    reason: str | None = doc(REASON)


@strawberry.input(description="New facet values for an entitlement.")
class SetFacetValuesInput(ChangeInput, actions.FacetsRequest):
    facets: list[FacetValuesInput] = doc("The facets to change. Those not named stay.")


@strawberry.input(description="New notes for an entitlement.")
class SetEntitlementNotesInput(ChangeInput, actions.NotesRequest):
    notes: Maybe[str | None] = doc("The new notes. Null clears them.")


@strawberry.input(description="A beneficiary or covered resource of an entitlement.")
class AttachEntityInput(ChangeInput, attachments.AttachRequest):
    entity: EntityReferenceInput = doc("What to attach or remove.")


@strawberry.input(description="Whom and what an entitlement covers. What is left out stays.")
class SetCoverageInput(ChangeInput, attachments.CoverageRequest):
    covers_everyone: bool | None = doc("False covers only the attached beneficiaries.")
    covers_every_resource: bool | None = doc("False covers only the attached resources.")


@strawberry.type(description="The outcome of a write to an entitlement.")
class EntitlementPayload(PayloadWithWarnings):
    value: EntitlementInstance | None = doc("Null if refused.", name="entitlementInstance")
    runtime_entitlement = derived(
        optional(RuntimeEntitlement), "The same, in full.", lambda outcome: outcome.value
    )


def _action(action: Action, description: str, emits: str) -> object:
    async def resolve(info: Info, input: EntitlementActionInput) -> Outcome:
        return await attempt(info, actions.act(info.context.session, action, input))

    return mutation(EntitlementPayload, Role.WRITE, description, emits)(resolve)


def _attachment(kind: Kind, adds: bool, description: str, emits: str) -> object:
    async def resolve(info: Info, input: AttachEntityInput) -> Outcome:
        use_case = attachments.add if adds else attachments.remove
        return await attempt(info, use_case(info.context.session, kind, input))

    return mutation(EntitlementPayload, Role.WRITE, description, emits)(resolve)


@strawberry.type
class Mutation:
    @mutation(
        EntitlementPayload,
        Role.WRITE,
        "Moves the end and, unless that is earlier, lifts a cancellation. A lapsed entitlement "
        "starts a new period now.",
        "entitlement.renewed",
    )
    async def renew_entitlement(self, info: Info, input: RenewEntitlementInput) -> Outcome:
        return await attempt(info, actions.renew(info.context.session, input))

    revoke_entitlement = _action(Action.REVOKE, "Ends access now, for good.", "entitlement.revoked")
    suspend_entitlement = _action(
        Action.SUSPEND, "Stops access while the term keeps running.", "entitlement.suspended"
    )
    resume_entitlement = _action(Action.RESUME, "Ends a suspension.", "entitlement.resumed")
    cancel_entitlement = _action(
        Action.CANCEL,
        "Lets access run to the end already issued, with no grace and no automatic renewal. "
        "It is refused if there is no end.",
        "entitlement.cancelled",
    )

    @mutation(
        EntitlementPayload,
        Role.WRITE,
        "Moves the present period's end later, in any renewal mode. Nothing refills, and a "
        "cancellation stays.",
        "entitlement.extended",
    )
    async def extend_entitlement(self, info: Info, input: ExtendEntitlementInput) -> Outcome:
        return await attempt(info, actions.extend(info.context.session, input))

    @mutation(EntitlementPayload, Role.WRITE, "Sets facet values.", "entitlement.facets_changed")
    async def set_facet_values(self, info: Info, input: SetFacetValuesInput) -> Outcome:
        return await attempt(info, actions.set_facets(info.context.session, input))

    @mutation(
        EntitlementPayload, Role.WRITE, "Sets notes, in any state.", "entitlement.notes_changed"
    )
    async def set_entitlement_notes(self, info: Info, input: SetEntitlementNotesInput) -> Outcome:
        return await attempt(info, actions.set_notes(info.context.session, input))

    add_beneficiary = _attachment(
        Kind.BENEFICIARY,
        True,
        "Covers someone. From then on, only beneficiaries are covered.",
        "beneficiary.added",
    )
    remove_beneficiary = _attachment(
        Kind.BENEFICIARY,
        False,
        "Stops covering someone, and frees their seat.",
        "beneficiary.removed",
    )
    add_covered_resource = _attachment(
        Kind.RESOURCE,
        True,
        "Covers a resource. From then on, only those attached are covered.",
        "resource.added",
    )
    remove_covered_resource = _attachment(
        Kind.RESOURCE, False, "Stops covering a resource.", "resource.removed"
    )

    @mutation(
        EntitlementPayload,
        Role.WRITE,
        "Covers everyone or every resource again, and keeps what is attached. A plan with seats "
        "cannot cover everyone.",
        "entitlement.coverage_changed",
    )
    async def set_coverage(self, info: Info, input: SetCoverageInput) -> Outcome:
        return await attempt(info, attachments.set_coverage(info.context.session, input))

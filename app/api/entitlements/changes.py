"""Mutations on what an entitlement gives: its plan, its quantity and its overrides."""

from datetime import datetime

import strawberry
from strawberry import ID

from app.api.catalog.features import FEATURE_KEY, FeatureValueInput
from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import doc, mutation
from app.api.entitlements.lifecycle import (
    END_ADD_ONS,
    REASON,
    ChangeInput,
    EndInput,
    EntitlementActionInput,
    EntitlementPayload,
)
from app.domain.core.callers import Role
from app.domain.entitlements.overrides import OverrideMode
from app.services.entitlements.writes import overrides, plan_changes
from app.services.entitlements.writes.plan_changes import Timing, UsageOnChange

WHEN = "When it takes effect. NOW by default."


@strawberry.input(description="A move to another plan, which is named by id or by name.")
class ChangePlanInput(EndInput, plan_changes.PlanChangeRequest):
    plan_id: ID | None = doc("The plan version to move to.")
    plan_name: str | None = doc("The plan whose latest version to move to.")
    quantity: int | None = doc("A new quantity, which takes effect with the plan.")
    reason: str | None = doc(REASON)
    when: Timing | None = doc(WHEN)
    keep_period: bool | None = doc(
        "Keeps the end, the anchors and any cancellation, where a new period would start."
    )
    usage: UsageOnChange | None = doc("CARRY by default, but RESTART on leaving a trial.")
    end_add_ons: bool | None = doc(END_ADD_ONS)
    unlink: bool | None = doc(
        "Takes it out of its billing system's hands, so that later messages about its "
        "subscription change nothing. The plan may then be the one that it is on."
    )


@strawberry.input(description="A new quantity.")
class SetQuantityInput(ChangeInput, plan_changes.QuantityRequest):
    quantity: int = doc("From 1 to 1,000,000.")
    when: Timing | None = doc(WHEN)


@strawberry.input(description="Names an override.")
class RemoveOverrideInput(ChangeInput, overrides.RemoveRequest):
    key: str = doc(FEATURE_KEY)


@strawberry.input(description="An entitlement's own value for a feature.")
class SetOverrideInput(RemoveOverrideInput, overrides.SetRequest):
    value: FeatureValueInput = doc("The value. The quantity does not multiply it.")
    mode: OverrideMode | None = doc("How it meets the plan's value. SET by default.")
    ends_at: datetime | None = doc("When it ends. By default, never.")
    reason: str | None = doc(REASON)


@strawberry.type
class Mutation:
    @mutation(
        EntitlementPayload,
        Role.WRITE,
        "Moves to another plan of the same definition, with no gap in access. By default a new "
        "period starts now, and usage in the present windows carries over. That is refused if it "
        "would bring the end forward, unless it leaves a trial or names the end.",
        "entitlement.plan_changed",
    )
    async def change_plan(self, info: Info, input: ChangePlanInput) -> Outcome:
        return await attempt(info, plan_changes.change_plan(info.context.session, input))

    @mutation(
        EntitlementPayload,
        Role.WRITE,
        "Sets the quantity, and changes nothing else.",
        "entitlement.quantity_changed",
    )
    async def set_quantity(self, info: Info, input: SetQuantityInput) -> Outcome:
        return await attempt(info, plan_changes.set_quantity(info.context.session, input))

    @mutation(
        EntitlementPayload,
        Role.WRITE,
        "Drops the change that waits for the next period.",
        "entitlement.change_unscheduled",
    )
    async def cancel_scheduled_change(self, info: Info, input: EntitlementActionInput) -> Outcome:
        return await attempt(info, plan_changes.cancel_scheduled(info.context.session, input))

    @mutation(
        EntitlementPayload,
        Role.WRITE,
        "Gives one key a value that outlasts renewals and changes of plan. If the key has an "
        "override that lasts longer, that one counts again afterwards. Any other is replaced.",
        "override.set",
    )
    async def set_override(self, info: Info, input: SetOverrideInput) -> Outcome:
        return await attempt(info, overrides.set_override(info.context.session, input))

    @mutation(
        EntitlementPayload,
        Role.WRITE,
        "Ends the key's overrides, so that the plan's value returns.",
        "override.removed",
    )
    async def remove_override(self, info: Info, input: RemoveOverrideInput) -> Outcome:
        return await attempt(info, overrides.remove_override(info.context.session, input))

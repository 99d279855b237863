"""Trying a change of plan."""

import strawberry

from app.api.catalog.features import FEATURE_KEY, FeatureValue
from app.api.core.context import Info, Outcome, outcome_of
from app.api.core.fields import doc, field
from app.api.core.links import feature_link
from app.api.core.types import PayloadWithWarnings
from app.api.entitlements.changes import ChangePlanInput
from app.services import previews


@strawberry.input(
    description="A move to another plan, to try. It is the same as `ChangePlanInput`."
)
class PreviewPlanChangeInput(ChangePlanInput):
    pass


@strawberry.type(description="A feature whose value for the organization would change.")
class FeatureChange:
    key: str = doc(FEATURE_KEY)
    feature = feature_link()
    before: FeatureValue | None = doc("Its value now. Null if nothing in force has the key.")
    after: FeatureValue | None = doc("The value that it would have once the change is made.")


@strawberry.type(description="What a change of plan would do, or why it would be refused.")
class PlanChangePreviewPayload(PayloadWithWarnings):
    value: list[FeatureChange] | None = doc("By key. Null if it would be refused.", name="changes")


@strawberry.type
class Query:
    @field(
        PlanChangePreviewPayload,
        "Runs `changePlan`, and then undoes it. Needs the WRITE role, but a bound caller may try "
        "a public plan on its own entitlement.",
    )
    async def preview_plan_change(self, info: Info, input: PreviewPlanChangeInput) -> Outcome:
        return await outcome_of(previews.plan_change(info.context.session, input))

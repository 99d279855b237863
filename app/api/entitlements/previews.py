"""Trying a change of plan."""

import strawberry
from strawberry import ID

from app.api.catalog.features import FEATURE_KEY, FeatureValue
from app.api.core.context import Info, Outcome, outcome_of
from app.api.core.fields import ENTITLEMENT_ID, doc, field
from app.api.core.types import PayloadWithWarnings
from app.services import previews


@strawberry.input(description="A move to another plan, to try.")
class PreviewPlanChangeInput(previews.Request):
    entitlement_id: ID = doc(ENTITLEMENT_ID)
    plan_id: ID = doc("The plan version to move to.")
    keep_period: bool | None = doc("As for `changePlan`.")


@strawberry.type(description="A feature whose value for the organization would change.")
class FeatureChange:
    key: str = doc(FEATURE_KEY)
    before: FeatureValue | None = doc("Its value now. Null if nothing in force has the key.")
    after: FeatureValue | None = doc("The value that it would have.")


@strawberry.type(description="What a change of plan would do, or why it would be refused.")
class PlanChangePreviewPayload(PayloadWithWarnings):
    value: list[FeatureChange] | None = doc("By key. Null if it would be refused.", name="changes")


@strawberry.type
class Query:
    @field(
        PlanChangePreviewPayload,
        "Tries a change of plan as of now, without the add-ons that would no longer fit, and "
        "writes nothing. Needs the WRITE role.",
    )
    async def preview_plan_change(self, info: Info, input: PreviewPlanChangeInput) -> Outcome:
        return await outcome_of(previews.plan_change(info.context.session, input))

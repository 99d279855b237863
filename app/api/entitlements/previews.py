"""Trying a change of plan."""

import strawberry

from app.api.catalog.features import FEATURE_KEY, FeatureValue
from app.api.core.context import Info, Outcome, outcome_of
from app.api.core.fields import derived, doc, field
from app.api.core.links import feature_link
from app.api.core.types import PayloadWithWarnings
from app.api.entitlements.changes import ChangePlanInput
from app.api.entitlements.impacts import Impact
from app.domain.access.impacts import Difference
from app.domain.access.inventories import Aspect
from app.services.previews import plan_changes


@strawberry.input(
    description="A move to another plan, to try. It is the same as `ChangePlanInput`."
)
class PreviewPlanChangeInput(ChangePlanInput):
    pass


@strawberry.type(description="A feature whose value for the organization would change.")
class FeatureChange:
    key = derived(str, FEATURE_KEY, lambda each: each.kind.name)
    feature = feature_link("kind.name")
    old: FeatureValue | None = doc("Its value without the change. Null if none.", name="before")
    new: FeatureValue | None = doc("Its value with the change. Null if none.", name="after")


def _of_features(outcome: Outcome) -> list[Difference] | None:
    impact, aspects = outcome.value, (Aspect.FEATURE, Aspect.LIMIT)
    found = impact and [each for each in impact.differences if each.kind.aspect in aspects]
    return found and sorted(found, key=lambda each: each.kind.name)


@strawberry.type(description="What a change of plan would do, or why it would be refused.")
class PlanChangePreviewPayload(PayloadWithWarnings):
    value: Impact | None = doc(
        "All that would be gained and lost. Null if it would be refused.", name="impact"
    )
    changes = derived(
        list[FeatureChange] | None, "Of those, the features' values, by key.", _of_features
    )


@strawberry.type
class Query:
    @field(
        PlanChangePreviewPayload,
        "Runs `changePlan`, and then undoes it. Needs the WRITE role, but a bound caller may try "
        "a public plan on its own entitlement.",
    )
    async def preview_plan_change(self, info: Info, input: PreviewPlanChangeInput) -> Outcome:
        return await outcome_of(plan_changes.preview(info.context.session, input))

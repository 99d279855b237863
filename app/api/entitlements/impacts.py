"""What a change would do to an organization, or to all of a plan's subscribers."""

from datetime import datetime

import strawberry
from strawberry import ID

from app.api.core.fields import declare_enum, derived, doc
from app.api.core.links import organization_link
from app.api.entitlements.runtime import RuntimeEntitlement
from app.domain.access.impacts import Effect
from app.domain.access.inventories import Aspect

declare_enum(
    Aspect,
    "ImpactAspect",
    "A kind of thing that an organization has.",
    OVERDRAFT="How far its usage is over a limit. Reservations are left out.",
    FEATURE="The value of a feature that is not metered.",
    LIMIT="How much of a metered feature it is granted.",
    RATE="What an action costs once its limit is used up.",
    CAP="A plan's cap on a metered feature.",
    REFILL="The time between a quota's refills.",
    OVERAGE="How far it may go over a limit.",
    ROLLOVER="How long, or how much of, an unused quota rolls over.",
    SEATS="The seats of its entitlements of one definition.",
    FACET="The values of a facet.",
    ADD_ON="How many it has of an add-on.",
)
declare_enum(
    Effect,
    "ImpactEffect",
    "How something would differ.",
    GAINED="It would be new.",
    LOST="It would be gone.",
    MORE="Its figure would rise, or its list would only grow.",
    LESS="Its figure would fall, or its list would only shrink.",
    CHANGED="It would be another text, list or paying key.",
)


@strawberry.type
class _Kind:
    aspect = derived(Aspect, "What kind of thing differs.", lambda each: each.kind.aspect)
    name = derived(
        str, "A feature's key, or the name of a definition or facet.", lambda each: each.kind.name
    )
    detail = derived(
        str | None,
        "What tells it from others of that name, such as a cap's window.",
        lambda each: each.kind.detail or None,
    )
    effect = derived(Effect, "How it differs.", lambda each: each.kind.effect)


@strawberry.type(description="One thing that a change would alter for an organization.")
class Difference(_Kind):
    before: str | None = doc("What it would be without the change, in words. Null if not held.")
    after: str | None = doc("What it would be with the change.")
    is_loss = derived(
        bool, "Whether it is, or may be, for the worse.", lambda each: each.kind.is_loss
    )
    message: str = doc("All of that as a sentence.")


@strawberry.type(description="What one organization would gain and lose.")
class Impact:
    organization_id: ID = doc("Its GUID.")
    organization = organization_link()
    effective_at: datetime = doc(
        "When the change takes effect. Both sides of each difference are as of then."
    )
    differences: list[Difference] = doc("Any usage that would be over a limit comes first.")


@strawberry.type(description="One kind of loss, and how many would suffer it.")
class Loss(_Kind):
    message = derived(str, "The loss in words.", lambda each: each.kind.message)
    organization_count: int = doc("How many of the organizations that were tried.")


@strawberry.type(description="A subscriber who was left where they were.")
class MigrationObstacle:
    entitlement: RuntimeEntitlement = doc("Their entitlement.")
    message: str = doc("Why, for a person.")


@strawberry.type(description="What moving one page of a plan's subscribers would do.")
class MigrationImpact:
    definition_name: str = doc("The plan's definition.", name="entitlementDefinitionName")
    plan_name: str = doc("The plan that they would move to.")
    moved: int = doc("How many entitlements would be moved or scheduled.")
    skipped: list[MigrationObstacle] = doc("Those that would not.")
    losses: list[Loss] = doc("A count for each kind of loss.")
    hurt: list[Impact] = doc("The organizations that would lose anything.")

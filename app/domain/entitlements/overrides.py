"""Overrides: one entitlement's own value for a feature, whatever its plan says."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from typing import Any

from app.domain.catalog import features
from app.domain.catalog.features import UNLIMITED, Feature, FeatureType, PlanFeature, Value
from app.domain.catalog.merging import at_least
from app.domain.catalog.plans import Plan
from app.domain.core.calendar import FOREVER
from app.domain.core.errors import Caveat, quoted
from app.domain.core.inputs import or_else


class OverrideMode(StrEnum):
    SET = "SET"
    AT_LEAST = "AT_LEAST"


@dataclass(frozen=True, slots=True)
class Override:
    sequence: int
    starts_at: datetime
    ends_at: datetime | None
    key: str
    value: Value
    mode: OverrideMode
    reason: str | None
    # Whether its end has been announced.
    is_over: bool = False
    # The longer one that counts again when this ends. Only `counting` fills it in.
    covered: "Override | None" = None

    def covers(self, at: datetime) -> bool:
        return self.starts_at <= at < (self.ends_at or FOREVER)

    def is_running(self, now: datetime) -> bool:
        """Like `covers`, but right on a server whose clock is a little behind the writer's."""
        return not self.is_over and now < (self.ends_at or FOREVER)

    def applied_to(self, value: Value | None) -> Value:
        if value is None or self.mode == OverrideMode.SET:
            return self.value
        return at_least(value, self.value)

    def snapshot(self) -> dict[str, Any]:
        value = features.snapshot(self.value)
        return {"value": value, "mode": self.mode, "endsAt": self.ends_at, "reason": self.reason}


def counting(running: Iterable[Override]) -> list[Override]:
    """The latest of each key."""
    found: dict[str, Override] = {}
    for each in running:
        found[each.key] = replace(each, covered=found.pop(each.key, None))
    return list(found.values())


def lacks_limit(feature: Feature, plan: Plan | None) -> bool:
    """Only a plan's limit says how a metered feature refills, so an override needs one."""
    limits = plan.limits if plan else ()
    return feature.type == FeatureType.METERED and all(each.key != feature.key for each in limits)


def below_plan(
    overrides: Iterable[Override], plan: Plan, listed: Iterable[PlanFeature], quantity: int
) -> list[Caveat]:
    """Of overrides that withhold some of what a new plan gives, as a trial's cap would."""
    given: dict[str, tuple[Any, bool | None]] = {
        **{each.key: (each.value, each.per_unit) for each in listed},
        **{n.key: (or_else(n.quantity, UNLIMITED), n.per_unit) for n in plan.limits},
    }
    planned = {key: v * quantity if per_unit else v for key, (v, per_unit) in given.items()}
    remedy = f"stays, and gives less than {quoted(plan.name)}. Remove it if it no longer applies."
    return [
        Caveat("OVERRIDE_KEPT", f"The override of {quoted(each.key)} {remedy}", (each.key,))
        for each in overrides
        if each.mode == OverrideMode.SET and each.key in planned
        if at_least(each.value, planned[each.key]) != each.value
    ]

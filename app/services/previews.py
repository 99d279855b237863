"""What a change of plan would do to a customer's features, found by making it and rolling back."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from app.domain.access.features import Question
from app.domain.catalog.features import Value
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.actions import Action
from app.services import access
from app.services.core.session import Session
from app.services.core.transactions import Undo, Write, by_entitlement, writing
from app.services.entitlements.writes import plan_changes
from app.services.entitlements.writes.core import change_requests


@dataclass(kw_only=True)
class Request:
    entitlement_id: str
    plan_id: str
    keep_period: bool | None = None


class FeatureChange(NamedTuple):
    key: str
    before: Value | None
    after: Value | None


async def plan_change(session: Session, given: Request) -> tuple[list[FeatureChange], list[Caveat]]:
    request = plan_changes.PlanChangeRequest(
        entitlement_id=given.entitlement_id, plan_id=given.plan_id, keep_period=given.keep_period
    )
    apply = partial(plan_changes.apply_plan_change, request)
    async with writing(session, Role.WRITE, by_entitlement(given.entitlement_id)) as write:
        old = await _values(write)
        _, caveats = await change_requests.make(
            write, request, Action.CHANGE_PLAN, apply, "planId", may_end=True
        )
        new = await _values(write)
        raise Undo
    changes = (FeatureChange(key, old.get(key), new.get(key)) for key in sorted(old | new))
    return [each for each in changes if (each.before or None) != (each.after or None)], caveats


async def _values(write: Write) -> dict[str, Value | None]:
    [found] = await access.all_features(write, [Question(OrganizationRef(write.organization.id))])
    return {each.key: each.value for each in found}

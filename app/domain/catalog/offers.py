"""A definition as it is on offer: with its facets and plans."""

from dataclasses import dataclass

from app.domain.catalog.definitions import Definition
from app.domain.catalog.facets import FacetDefinition
from app.domain.catalog.plans import Plan
from app.domain.core.errors import Caveat, ErrorCode, Refusal, invalid, not_found, quoted
from app.domain.core.ids import guid
from app.domain.core.inputs import (
    lookup_key,
)


@dataclass(slots=True)
class Offer:
    """A definition with all that a grant of it can draw on."""

    definition: Definition
    facets: list[FacetDefinition]
    plans: list[Plan]

    def choose_plan(self, plan_id: str | None, plan_name: str | None) -> Plan | None:
        if plan_id is not None and plan_name is not None:
            raise invalid("planName", "cannot be given together with planId.")
        if plan_id is not None:
            field, given = "planId", plan_id
            plan = next((p for p in self.plans if p.id == guid(plan_id)), None)
        elif plan_name is not None:
            field, given, key = "planName", plan_name, lookup_key(plan_name, "planName")
            plan = next((p for p in self.plans if p.is_latest and p.name_key == key), None)
        else:
            return None
        if plan is None:
            raise not_found(field, f"plan of {quoted(self.definition.name)}", given)
        if not plan.is_active:
            message = f"Plan {quoted(plan.name)} is deactivated; activate it or choose another."
            raise Refusal(ErrorCode.INACTIVE, message, field)
        return plan


def plan_caveats(plan: Plan | None) -> list[Caveat]:
    if plan is None or plan.is_latest:
        return []
    message = f"Plan {quoted(plan.name)} has a newer version than {plan.version}, which was used."
    return [Caveat("PLAN_SUPERSEDED", message)]

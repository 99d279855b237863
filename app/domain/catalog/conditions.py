"""A plan's condition: another definition that the organization must have, or must lack."""

from collections.abc import Mapping

from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import Plan
from app.domain.core.errors import invalid, not_found, quoted


def check_condition(plan: Plan, offers: Mapping[str, Offer]) -> None:
    """`offers` is the whole catalog, by id."""
    if (condition := plan.condition) is None:
        return
    field = "onlyWith" if condition.is_needed else "onlyWithout"
    if plan.only_with and plan.only_without:
        raise invalid("onlyWithout", "cannot be set together with onlyWith. Clear one of them.")
    if plan.add_on:
        raise invalid(field, "is not for an add-on, which is dormant whenever its parent is.")
    if (named := offers.get(condition.definition_id)) is None:
        raise not_found(field, "entitlement definition", condition.definition_id)
    name = quoted(named.definition.name)
    if named.definition.id == plan.definition_id:
        raise invalid(field, f"must not name the plan's own definition, {name}.")
    for other in (p for offer in offers.values() for p in offer.plans if p.is_latest):
        if other.condition and other.definition_id == condition.definition_id:
            problem = f"names {name}, whose plan {quoted(other.name)} has a condition itself."
            raise invalid(field, f"{problem} Conditions cannot be chained.")
        if other.condition and other.condition.definition_id == plan.definition_id:
            problem = (
                f"cannot be set, because plan {quoted(other.name)} depends on this definition."
            )
            raise invalid(field, f"{problem} Conditions cannot be chained.")

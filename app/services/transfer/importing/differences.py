"""Where a row differs from the entitlement that it stands for. An empty cell says nothing."""

from collections.abc import Iterator
from typing import NamedTuple

from app.domain.catalog.facets import FacetInstance
from app.domain.catalog.offers import Offer
from app.domain.core.calendar import NO_END
from app.domain.core.errors import quoted
from app.domain.core.inputs import name_key
from app.domain.entitlements.records import Entitlement
from app.domain.transfer import Mark, Record, marks_of


class Difference(NamedTuple):
    column: str
    stored: object
    wanted: object

    def __str__(self) -> str:
        return f"{self.column} from {_shown(self.stored)} to {_shown(self.wanted)}"


def _shown(value: object) -> str:
    if isinstance(value, list):
        value = "|".join(value) or None
    if value in (None, NO_END):
        return "none" if value is None else "never"
    return quoted(value) if isinstance(value, str) else str(value)


def in_terms(record: Record, offer: Offer, e: Entitlement) -> Iterator[Difference]:
    if record.plan:
        key, plan = name_key(record.plan), offer.plan(e.plan_id)
        lineages = {each.lineage_id for each in offer.plans if each.name_key == key}
        if not (plan and plan.lineage_id in lineages):
            yield Difference("plan", plan and plan.name, record.plan)
    if record.start_date not in (None, e.start_date):
        yield Difference("start_date", e.start_date, record.start_date)
    if record.end_date not in (None, e.end_date or NO_END):
        yield Difference("end_date", e.end_date or NO_END, record.end_date)
    if record.parent_id not in (None, e.parent_id):
        yield Difference("parent_id", e.parent_id, record.parent_id)


def in_all(
    record: Record, offer: Offer, e: Entitlement, facets: list[FacetInstance]
) -> Iterator[Difference]:
    yield from in_terms(record, offer, e)
    if record.quantity not in (None, e.quantity):
        yield Difference("quantity", e.quantity, record.quantity)
    if record.notes and record.notes != e.notes:
        yield Difference("notes", e.notes, record.notes)
    if new_marks(record, e):
        yield Difference("grantbook_status", marks_of(e), list(record.grantbook_status))
    held = {name_key(facet.facet_definition_name): facet.values for facet in facets}
    held |= {facet.facet_definition_id: facet.values for facet in facets}
    for facet in record.facets:
        values = held.get(facet.definition_id or "") or held.get(name_key(facet.name)) or []
        if set(values) != {value.strip() for value in facet.values}:
            yield Difference(f"facet:{facet.name}", values, facet.values)


def new_marks(record: Record, e: Entitlement) -> set[Mark]:
    """What has expired is recorded as cancelled, so that it does not renew."""
    marks: set[Mark] = {
        Mark.CANCELLED if mark == Mark.EXPIRED else mark for mark in record.grantbook_status
    }
    return marks - {*marks_of(e), Mark.ORGANIZATION_ARCHIVED}

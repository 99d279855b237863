"""Where a row differs from the entitlement that it stands for. An empty cell says nothing."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from app.domain.catalog.facets import FacetInstance
from app.domain.catalog.offers import Offer
from app.domain.core.calendar import NO_END
from app.domain.core.entities import Entity
from app.domain.core.errors import quoted
from app.domain.core.inputs import name_key
from app.domain.entitlements.attachments import Kind, covers_everything
from app.domain.entitlements.records import Entitlement
from app.domain.transfer import Mark, Record, RecordUsage, marks_of

KINDS = {"beneficiaries": Kind.BENEFICIARY, "covered_resources": Kind.RESOURCE}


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
    elif record.has_no_plan and (plan := offer.plan(e.plan_id)):
        yield Difference("plan", plan.name, None)
    start = e.starts_at if record.starts_at else e.start_date
    if (wanted := record.starts_at or record.start_date) not in (None, start):
        yield Difference("start_date", start, wanted)
    end = (e.ends_at if record.ends_at else e.end_date) or NO_END
    if (wanted := record.ends_at or record.end_date) not in (None, end):
        yield Difference("end_date", end, wanted)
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
    if record.billing_id not in (None, e.external_id):
        yield Difference("billing_id", e.external_id, record.billing_id)
    if new_marks(record, e):
        yield Difference("grantbook_status", marks_of(e), list(record.grantbook_status))
    held = {name_key(facet.facet_definition_name): facet.values for facet in facets}
    held |= {facet.facet_definition_id: facet.values for facet in facets}
    for facet in record.facets:
        values = held.get(facet.definition_id or "") or held.get(name_key(facet.name)) or []
        if set(values) != {value.strip() for value in facet.values}:
            yield Difference(f"facet:{facet.name}", values, facet.values)


def in_attachments(
    record: Record, e: Entitlement, attached: Mapping[tuple[str, str], list[Entity]]
) -> Iterator[Difference]:
    for column, kind in KINDS.items():
        if (wanted := getattr(record, column)) is not None:
            old, new = (
                sorted(":".join(each.key) for each in group)
                for group in (attached.get((e.id, kind), ()), wanted)
            )
            if covers_everything(e, kind) or old != new:
                yield Difference(column, "all" if covers_everything(e, kind) else old, new)


def in_usage(record: Record, e: Entitlement, offer: Offer) -> Iterator[Difference]:
    """For limits that nothing has been charged to yet."""
    plan = offer.plan(e.plan_id)
    for limit in plan.limits if plan and record.usage else ():
        used, remaining = (record.usage or {}).get(limit.key, RecordUsage())
        whole = limit.quantity and limit.quantity * (e.quantity if limit.per_unit else 1)
        if used:
            yield Difference(f"used:{limit.key}", 0, used)
        elif whole is not None and remaining not in (None, whole) and not record.has_own_id:
            yield Difference(f"remaining:{limit.key}", whole, remaining)


def new_marks(record: Record, e: Entitlement) -> set[Mark]:
    """What has expired is recorded as cancelled, so that it does not renew."""
    marks: set[Mark] = {
        Mark.CANCELLED if mark == Mark.EXPIRED else mark for mark in record.grantbook_status
    }
    return marks - {*marks_of(e), Mark.ORGANIZATION_ARCHIVED}

"""Turns a request for a grant into what would be stored."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from app.domain.catalog import facets
from app.domain.catalog.definitions import Definition
from app.domain.catalog.facets import FacetValues, Held
from app.domain.catalog.offers import Offer, lacks_starter, plan_caveats
from app.domain.catalog.plans import Plan, RenewalMode, default_facets
from app.domain.core import calendar
from app.domain.core.entities import Entity, check_entities
from app.domain.core.errors import Caveat, ErrorCode, Refusal, invalid, quoted
from app.domain.core.ids import new_id
from app.domain.core.inputs import (
    MAX_NOTES_LENGTH,
    MAX_TERMS_LENGTH,
    Given,
    check_json,
    optional_text,
    or_else,
)
from app.domain.entitlements import lifecycle, notices, scheduling
from app.domain.entitlements.attachments import require_seats
from app.domain.entitlements.records import Entitlement, Provenance, SourceType
from app.domain.entitlements.timeline import Timeline
from app.domain.organizations import Organization

MAX_PAST_RENEWALS = 1_000


@dataclass(kw_only=True)
class Grant:
    entitlement_definition_id: str | None = None
    entitlement_definition_name: str | None = None
    plan_id: str | None = None
    plan_name: str | None = None
    start_date: date | None = None
    end_date: Given[date | None] | None = None
    starts_at: datetime | None = None
    ends_at: Given[datetime | None] | None = None
    notes: str | None = None
    facets: Sequence[FacetValues] | None = None
    beneficiaries: Sequence[Entity] | None = None
    covered_resources: Sequence[Entity] | None = None
    issued_terms_text: str | None = None
    source_type: SourceType | None = None
    source_data: Any = None
    quantity: int | None = None
    parent_entitlement_id: str | None = None

    @property
    def plan_field(self) -> str:
        return "planName" if self.plan_id is None else "planId"

    @property
    def definition_field(self) -> str:
        by_id = self.entitlement_definition_id is not None
        return "entitlementDefinitionId" if by_id else "entitlementDefinitionName"


@dataclass(slots=True)
class Issue:
    """A new entitlement, complete but not yet stored."""

    offer: Offer
    plan: Plan | None
    timeline: Timeline
    provenance: Provenance
    facets: Held
    beneficiaries: list[Entity]
    resources: list[Entity]
    caveats: list[Caveat]
    # Ids that an import brings for its facet instances, by facet definition id.
    facet_ids: dict[str, str] | None = None

    @property
    def entitlement(self) -> Entitlement:
        return self.timeline.entitlement


def already_granted(definition: Definition, holder: str, remedy: str, field: str) -> Refusal:
    message = (
        f"{quoted(definition.name)} allows one instance, and the organization already has "
        f"{holder}. {remedy}"
    )
    return Refusal(ErrorCode.ALREADY_GRANTED, message, field)


def issue(
    grant: Grant,
    organization: Organization,
    offer: Offer,
    actor: str,
    now: datetime,
    entitlement_id: str | None = None,
    prepare: Callable[[Timeline], None] | None = None,
) -> Issue:
    """`prepare` can cancel or revoke it before any automatic renewal is applied."""
    definition, zone = offer.definition, organization.time_zone
    if not definition.is_active:
        message = f"{quoted(definition.name)} is deactivated; activate it to grant it."
        raise Refusal(ErrorCode.INACTIVE, message, grant.definition_field)
    plan = offer.choose_plan(grant.plan_id, grant.plan_name)
    given = facets.resolve(grant.facets or (), offer.facets)
    held = facets.merge(default_facets(plan, offer.facets, given), given, offer.facets)
    beneficiaries = check_entities(grant.beneficiaries, "beneficiaries")
    resources = check_entities(grant.covered_resources, "coveredResources")

    e = _blank(entitlement_id or new_id(), organization, definition, _start(grant, zone, now), now)
    e.notes = optional_text(grant.notes, "notes", MAX_NOTES_LENGTH)
    e.had_beneficiaries, e.had_resources = bool(beneficiaries), bool(resources)
    taken = lifecycle.terms_of(e, definition, plan)
    e.quantity = lifecycle.check_quantity(or_else(grant.quantity, 1), taken.seats_per_unit)
    lifecycle.adopt_terms(e, taken)
    require_seats(e, len(beneficiaries), "beneficiaries")
    timeline = Timeline(e)
    fields, has_term = ("endDate", "endsAt"), bool(plan and e.term)
    end = calendar.requested_end(grant.end_date, grant.ends_at, zone, fields, has_term=has_term)
    lifecycle.open_period(timeline, e.starts_at, end, "endDate")
    if prepare:
        prepare(timeline)
    caveats = plan_caveats(plan) + _catch_up(timeline, grant, now)
    e.notices_left = notices.at_issue(e, now)

    terms = optional_text(grant.issued_terms_text, "issuedTermsText", MAX_TERMS_LENGTH)
    if terms is None and plan:
        terms = plan.terms_text
    provenance = Provenance(
        entitlement_id=e.id,
        organization_id=organization.id,
        issued_by=actor,
        source_type=grant.source_type or SourceType.API,
        source_data=check_json(grant.source_data, "sourceData"),
        terms_text=terms,
        terms_captured_at=None if terms is None else now,
    )
    return Issue(offer, plan, timeline, provenance, held, beneficiaries, resources, caveats)


def starters(
    organization: Organization, offers: Iterable[Offer], actor: str, now: datetime
) -> list[Issue]:
    """What a new organization is granted, of those offers."""
    issues = []
    for offer in offers:
        if offer.definition.grant_on_organization_create and offer.definition.is_active:
            if (plan := offer.starter_plan) is None and offer.on_sale:
                raise lacks_starter(offer)
            grant = Grant(source_type=SourceType.AUTOMATION, plan_id=plan.id if plan else None)
            issues.append(issue(grant, organization, offer, actor, now))
    return issues


def _catch_up(timeline: Timeline, grant: Grant, now: datetime) -> list[Caveat]:
    was_over = (timeline.entitlement.ends_at or calendar.FOREVER) <= now
    for count, _ in enumerate(scheduling.due_steps(timeline, now), 1):
        if count > MAX_PAST_RENEWALS:
            problem = f"is so early that over {MAX_PAST_RENEWALS:,} automatic renewals are due."
            raise invalid("startsAt" if grant.starts_at else "startDate", problem)
    if was_over and len(timeline.periods) > 1:
        message = "Its end is past, but its plan renews automatically, so it is in force."
        return [Caveat("RENEWED_AUTOMATICALLY", message)]
    return []


def _start(grant: Grant, zone: str, now: datetime) -> datetime:
    if grant.start_date is None:
        return calendar.check_instant(grant.starts_at, "startsAt") if grant.starts_at else now
    if grant.starts_at is not None:
        raise invalid("startsAt", "cannot be given together with startDate.")
    return calendar.start_of_day(calendar.check_date(grant.start_date, "startDate"), zone)


def _blank(
    entitlement_id: str,
    organization: Organization,
    definition: Definition,
    start: datetime,
    now: datetime,
) -> Entitlement:
    return Entitlement(
        id=entitlement_id,
        number=0,
        organization_id=organization.id,
        definition_id=definition.id,
        plan_id=None,
        time_zone=organization.time_zone,
        starts_at=start,
        ends_at=None,
        grace_ends_at=None,
        start_date=calendar.local_date(start, organization.time_zone),
        end_date=None,
        anchor_at=start,
        term_anchor_at=start,
        term_count=None,
        term_unit=None,
        grace_days=0,
        renewal_mode=RenewalMode.MANUAL,
        lead_days=0,
        max_beneficiaries=None,
        had_beneficiaries=False,
        had_resources=False,
        issued_at=now,
        suspended_at=None,
        cancelled_at=None,
        revoked_at=None,
        notes=None,
        row_version=1,
        notices_left=[],
    )

"""Turns one record into an entitlement, or into every reason why it cannot be one."""

import json
import uuid
from collections import Counter
from dataclasses import replace
from datetime import datetime
from functools import partial

from app.domain.catalog.facets import FacetValues
from app.domain.catalog.offers import Offer
from app.domain.core.calendar import FOREVER, TICK, day_of
from app.domain.core.errors import Refusal, invalid
from app.domain.core.inputs import Sent, check_name, name_key
from app.domain.entitlements import billing, lifecycle
from app.domain.entitlements.grants import MAX_PAST_RENEWALS, Grant, Issue, issue
from app.domain.entitlements.records import SourceType
from app.domain.entitlements.timeline import Timeline
from app.domain.organizations import Organization
from app.domain.transfer import NO_PLAN, Findings, Mark, Record, RecordFacet
from app.services.entitlements.writes.core.grants import with_plan
from app.services.transfer.importing.dates import PastEnds, end_of, instant, settle_past_end
from app.services.transfer.importing.offers import Offers
from app.services.transfer.importing.problems import note, require_over

# Fixed for good: a file imported under one release must be recognised by the next.
_NAMESPACE = uuid.UUID("7d1c6f0e-52b4-4a53-9a0b-6772616e7462")
# What to leave out of a refused grant, to find what else is wrong with it.
_OPTIONAL = {
    "planName": "plan_name",
    "startDate": "start_date",
    "endDate": "end_date",
    "startsAt": "starts_at",
    "endsAt": "ends_at",
    "beneficiaries": "beneficiaries",
    "coveredResources": "covered_resources",
    "notes": "notes",
    "quantity": "quantity",
}
_COLUMNS = {"beneficiaries": "beneficiaries", "coveredResources": "covered_resources"}


class Rows:
    def __init__(
        self, offers: Offers, findings: Findings, actor: str, now: datetime, past_ends: PastEnds
    ) -> None:
        self._past_ends = past_ends
        self._offers, self._findings, self._actor, self._now = offers, findings, actor, now
        self._seen: Counter[uuid.UUID] = Counter()

    def identity(self, record: Record, organization: Organization, offer: Offer) -> str:
        """The same for the same row on every run. Equal rows are counted, so each is a seat.

        Stored ids were derived from exactly these parts, so no other may join them.
        """
        content = [
            organization.id,
            offer.definition.id,
            record.plan and name_key(record.plan),
            str(record.start_date and day_of(record.start_date)),
            str(record.end_date and day_of(record.end_date)),
            record.notes or None,
            sorted([name_key(facet.name), facet.values] for facet in record.facets),
        ]
        row = uuid.uuid5(_NAMESPACE, json.dumps(content))
        self._seen[row] += 1
        return str(uuid.uuid5(row, str(self._seen[row])))

    def issue(self, record: Record, organization: Organization, offer: Offer) -> Issue | None:
        known = self._known_facets(record, offer)
        grant = self._grant(record, organization, offer)
        values = [FacetValues(facet_definition_id=key, values=f.values) for key, f in known]
        mark = partial(self._mark, record)
        while True:
            grant.facets = values
            try:
                new = issue(grant, organization, offer, self._actor, self._now, record.id, mark)
                break
            except Refusal as refusal:
                field, *inside = refusal.field
                if field == "facets" and inside and inside[0].isdigit():
                    del values[index := int(inside[0])]
                    note(self._findings, record, refusal, f"facet:{known.pop(index)[1].name}")
                elif field == "facets" and any(facet.is_required for facet in offer.facets):
                    if len(known) == len(record.facets):
                        note(self._findings, record, refusal)
                    lenient = [replace(facet, is_required=False) for facet in offer.facets]
                    offer = replace(offer, facets=lenient)
                else:
                    note(self._findings, record, refusal, _COLUMNS.get(field) if inside else None)
                    if getattr(grant, _OPTIONAL.get(field, ""), None) is None:
                        return None
                    setattr(grant, _OPTIONAL[field], None)
        try:
            if Mark.EXPIRED in record.grantbook_status or not (new.plan and new.plan.add_on):
                require_over(record, new.entitlement, self._now)
        except Refusal as refusal:
            note(self._findings, record, refusal)
        new.facet_ids = {key: facet.id for key, facet in known if facet.id}
        # The flags, or the defaults, have said that it renews.
        said = (each for each in new.caveats if each.code != "RENEWED_AUTOMATICALLY")
        self._findings.warnings += [f"Row {record.row}: {each.message}" for each in said]
        return new

    def _known_facets(self, record: Record, offer: Offer) -> list[tuple[str, RecordFacet]]:
        known = []
        for given in record.facets:
            try:
                known.append((self._offers.facet(offer, given).id, given))
            except Refusal as refusal:
                note(self._findings, record, refusal, f"facet:{given.name}")
        return known

    def _grant(self, record: Record, organization: Organization, offer: Offer) -> Grant:
        start, end = record.start_date, record.end_date
        # A grant starts now by default, which a row that has already ended cannot.
        if start is None and (end_of(record, organization.time_zone) or FOREVER) <= self._now:
            start = end
        grant = Grant(
            start_date=None if record.starts_at else start,
            starts_at=record.exact_start,
            end_date=Sent(end) if end and not record.ends_at else None,
            ends_at=Sent(record.exact_end) if record.ends_at else None,
            beneficiaries=record.beneficiaries,
            covered_resources=record.covered_resources,
            notes=record.notes,
            quantity=record.quantity,
            source_type=SourceType.IMPORT,
        )
        try:
            if record.plan:
                self._offers.require_plan(offer, record.plan, record.parent_id)
                grant.plan_name = record.plan
            # The plans of a definition that this import creates give nothing either.
            may_lack_one = record.has_no_plan or offer.definition.id in self._offers.new
            return grant if may_lack_one and not offer.is_add_on else with_plan(grant, offer)
        except Refusal as refusal:
            if not (record.plan or offer.is_add_on):
                refusal.message += f" Or write {NO_PLAN}, for no plan."
            note(self._findings, record, refusal)
            return grant

    def _mark(self, record: Record, timeline: Timeline) -> None:
        """What the row says beside its terms, before any automatic renewal is applied."""
        e, now = timeline.entitlement, self._now
        e.had_beneficiaries |= record.beneficiaries is not None
        e.had_resources |= record.covered_resources is not None
        if record.billing_id:
            billing.adopt(e, check_name(record.billing_id, "billingId"))
        if e.renews_itself and record.end_date and (e.ends_at or FOREVER) <= now:
            settle_past_end(record, self._past_ends, self._findings)
        if record.runs_by_term and Mark.CANCELLED in record.grantbook_status:
            # It renewed until it was cancelled, and runs to the end of that period.
            asked = record.cancel_requested_at
            last = instant(asked, e.time_zone, is_end=True) if asked else record.says_active and now
            if last and not record.end_date:
                _renew_until(timeline, min(last, now))
        marks = record.grantbook_status
        if Mark.NEVER_STARTS in marks:
            e.cancelled_at = min(now, e.starts_at - TICK)
            timeline.void_from(e.starts_at)
        elif Mark.CANCELLED in marks or Mark.EXPIRED in marks:
            e.cancelled_at = max(now, e.starts_at)
        if Mark.SUSPENDED in marks:
            lifecycle.suspend(timeline, now)
        timeline.set_end(e.ends_at)
        if Mark.REVOKED in marks:
            lifecycle.revoke(timeline, now)


def _renew_until(timeline: Timeline, at: datetime) -> None:
    e = timeline.entitlement
    while e.renews_itself and e.term and (e.ends_at or FOREVER) <= at:
        if len(timeline.periods) > MAX_PAST_RENEWALS:
            raise invalid(
                "startDate", f"is so early that over {MAX_PAST_RENEWALS:,} renewals are due."
            )
        lifecycle.add_term(timeline)

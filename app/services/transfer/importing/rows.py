"""Turns one record into an entitlement, or into every reason why it cannot be one."""

import json
import uuid
from collections import Counter
from dataclasses import replace
from datetime import datetime
from functools import partial

from app.domain.catalog.facets import FacetValues
from app.domain.catalog.offers import Offer
from app.domain.core.calendar import TICK, local_date
from app.domain.core.errors import Refusal
from app.domain.core.inputs import Sent, name_key
from app.domain.entitlements import lifecycle
from app.domain.entitlements.grants import Grant, Issue, issue
from app.domain.entitlements.records import SourceType
from app.domain.entitlements.timeline import Timeline
from app.domain.organizations import Organization
from app.domain.transfer import Findings, Mark, Record, RecordFacet
from app.services.entitlements.writes.core.grants import with_plan
from app.services.transfer.importing.offers import Offers
from app.services.transfer.importing.problems import note, require_over

# Fixed for good: a file imported under one release must be recognised by the next.
_NAMESPACE = uuid.UUID("7d1c6f0e-52b4-4a53-9a0b-6772616e7462")
# What to leave out of a refused grant, to find what else is wrong with it.
_OPTIONAL = {
    "planName": "plan_name",
    "startDate": "start_date",
    "endDate": "end_date",
    "notes": "notes",
    "quantity": "quantity",
}


class Rows:
    def __init__(self, offers: Offers, findings: Findings, actor: str, now: datetime) -> None:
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
            str(record.start_date),
            str(record.end_date),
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
        mark = partial(self._mark, record.grantbook_status) if record.grantbook_status else None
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
                    note(self._findings, record, refusal)
                    if getattr(grant, _OPTIONAL.get(field, ""), None) is None:
                        return None
                    setattr(grant, _OPTIONAL[field], None)
        try:
            if Mark.EXPIRED in record.grantbook_status or not (new.plan and new.plan.add_on):
                require_over(record, new.entitlement, self._now)
        except Refusal as refusal:
            note(self._findings, record, refusal)
        new.facet_ids = {key: facet.id for key, facet in known if facet.id}
        self._findings.warnings += [f"Row {record.row}: {caveat.message}" for caveat in new.caveats]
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
        if start is None and end and end < local_date(self._now, organization.time_zone):
            start = end
        grant = Grant(
            start_date=start,
            end_date=Sent(end) if end else None,
            notes=record.notes,
            quantity=record.quantity,
            source_type=SourceType.IMPORT,
        )
        try:
            if record.plan:
                self._offers.require_plan(offer, record.plan, record.parent_id)
                grant.plan_name = record.plan
            return with_plan(grant, offer)
        except Refusal as refusal:
            note(self._findings, record, refusal)
            return grant

    def _mark(self, marks: tuple[Mark, ...], timeline: Timeline) -> None:
        e, now = timeline.entitlement, self._now
        if Mark.NEVER_STARTS in marks:
            e.cancelled_at = min(now, e.starts_at - TICK)
            timeline.void_from(e.starts_at)
        elif Mark.CANCELLED in marks or Mark.EXPIRED in marks:
            e.cancelled_at = max(now, e.starts_at)
        timeline.set_end(e.ends_at)
        if Mark.SUSPENDED in marks:
            lifecycle.suspend(timeline, now)
        if Mark.REVOKED in marks:
            lifecycle.revoke(timeline, now)

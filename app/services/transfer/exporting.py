"""Reads entitlements as the records of a file."""

from collections import Counter

from app.domain.catalog.facets import FacetInstance
from app.domain.catalog.features import UNLIMITED, Feature, GivenValue, parts
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import Plan
from app.domain.core.calendar import NO_END, last_day_covered
from app.domain.core.errors import not_found
from app.domain.entitlements.overrides import Override, OverrideMode, lacks_limit
from app.domain.entitlements.records import Entitlement
from app.domain.organizations import Organization
from app.domain.transfer import Mark, Record, RecordFacet, RecordOverride, marks_of
from app.services.catalog import reads as catalog
from app.services.core.paging import PageRequest
from app.services.core.session import Session
from app.services.entitlements.reads import lists as entitlement_lists
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.reads import timelines
from app.services.entitlements.reads.lists import FilterRequest
from app.services.organizations import reads as organizations

_BATCH_SIZE = 1_000


class Export:
    """Use it inside a snapshot, so that the facet names and override keys fit every batch."""

    def __init__(self, session: Session, request: FilterRequest) -> None:
        self._session, self._request = session, request
        self._filter = entitlement_lists.prepare(request)
        self._organization: Organization | None = None
        self._offers: dict[str, Offer] = {}
        self._after: int | None = None
        self.facet_names: list[str] = []
        self.override_keys: list[str] = []
        self._features: dict[str, Feature] = {}
        self.count = 0
        # How many entitlements have each kind of thing that a file does not hold.
        self.left_out: Counter[str] = Counter()

    async def begin(self, organization: str | None) -> None:
        if organization is not None:
            self._organization = await organizations.require(self._session, organization)
        key = self._filter.name_key
        offers = await catalog.offers(self._session, name_keys=[key] if key else None)
        if key and not offers:
            name = self._request.entitlement_definition_name or ""
            raise not_found("--entitlement", "entitlement definition", name)
        self._offers = {offer.definition.id: offer for offer in offers}
        self.facet_names = list(dict.fromkeys(f.name for offer in offers for f in offer.facets))
        rows = await self._session.fetch(
            "transfer.override_keys",
            now=self._session.now,
            definition_ids=list(self._offers),
            organization_id=self._organization and self._organization.id,
        )
        self.override_keys = [row[0] for row in rows]
        self._features = await catalog.all_features(self._session, self.override_keys)

    async def next_batch(self) -> list[Record]:
        """Empty at the end."""
        session, page_request = self._session, PageRequest("export", _BATCH_SIZE, self._after)
        if owner := self._organization:
            [page] = await entitlement_lists.pages_of(
                session, [owner.id], page_request, self._filter
            )
        else:
            [page] = await entitlement_lists.pages(session, [page_request], self._filter)
        if not (found := page.nodes):
            return []
        self._after = found[-1].number
        self.count += len(found)
        owners = await organizations.by_ids(session, [e.organization_id for e in found])
        facets = await entitlements.facets_of(session, ids := [e.id for e in found])
        overrides = await timelines.running_overrides(session, ids)
        return list(map(self._record, found, owners, facets, overrides))

    def _record(
        self,
        e: Entitlement,
        owner: Organization | None,
        facets: list[FacetInstance],
        overrides: list[Override],
    ) -> Record:
        assert owner
        offer = self._offers[e.definition_id]
        lineage = next((plan.lineage_id for plan in offer.plans if plan.id == e.plan_id), None)
        # An import looks a plan up by the name that it has now.
        plan = next((p for p in offer.plans if p.lineage_id == lineage and p.is_latest), None)
        archived = [Mark.ORGANIZATION_ARCHIVED] if owner.archived_at else []
        # An empty end would let an import apply the term.
        has_term = offer.definition.default_term or (plan and plan.term)
        usable = [each for each in overrides if not lacks_limit(self._features[each.key], plan)]
        self._note_left_out(e, plan, usable, len(overrides))
        return Record(
            row=e.number,
            organization=owner.name,
            external_id=owner.external_id,
            entitlement=offer.definition.name,
            plan=plan.name if plan else None,
            start_date=e.start_date,
            end_date=e.end_date or (NO_END if has_term else None),
            notes=e.notes,
            id=e.id,
            organization_id=owner.id,
            definition_id=e.definition_id,
            time_zone=owner.time_zone,
            grantbook_status=(*marks_of(e), *archived),
            facets=[
                RecordFacet(
                    f.facet_definition_name, f.values, position, f.id, f.facet_definition_id
                )
                for position, f in enumerate(facets)
            ],
            quantity=e.quantity,
            parent_id=e.parent_id,
            overrides={each.key: _override(each, owner.time_zone) for each in usable},
        )

    def _note_left_out(
        self, e: Entitlement, plan: Plan | None, usable: list[Override], running: int
    ) -> None:
        has = {
            "beneficiaries and covered resources": e.had_beneficiaries or e.had_resources,
            "older versions of plans": plan and plan.id != e.plan_id,
            "scheduled changes": e.scheduled or e.revokes_at,
            "billing systems' external ids for entitlements": e.external_id,
            "the reasons for overrides": any(each.reason for each in usable),
            "overrides of limits that the plan no longer has": len(usable) < running,
        }
        self.left_out.update(what for what, applies in has.items() if applies)


def _override(override: Override, zone: str) -> RecordOverride:
    value = GivenValue(**parts(override.value), is_unlimited=override.value == UNLIMITED)
    # An empty cell alone is no override, so an empty value needs its mode beside it.
    is_plain = override.mode == OverrideMode.SET and override.value not in ("", ())
    mode = None if is_plain else override.mode
    return RecordOverride(value, mode, last_day_covered(override.ends_at, zone))

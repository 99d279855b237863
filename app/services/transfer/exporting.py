"""Reads entitlements as the records of a file."""

from collections import Counter

from app.domain.catalog.facets import FacetInstance
from app.domain.catalog.features import UNLIMITED, Feature, GivenValue, parts
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import Plan, RenewalMode
from app.domain.core.calendar import NO_END, end_of_day, last_day_covered, start_of_day, window
from app.domain.core.errors import not_found
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.overrides import Override, OverrideMode, lacks_limit
from app.domain.entitlements.records import Entitlement
from app.domain.metering.limits import Limit
from app.domain.organizations import Organization
from app.domain.transfer import (
    NO_PLAN,
    Mark,
    Record,
    RecordFacet,
    RecordOverride,
    RecordUsage,
    marks_of,
)
from app.services.catalog import reads as catalog
from app.services.core.paging import PageRequest
from app.services.core.session import Session
from app.services.entitlements.reads import attachments, timelines
from app.services.entitlements.reads import lists as entitlement_lists
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.reads.lists import FilterRequest
from app.services.metering.reads import limits
from app.services.organizations import reads as organizations

_BATCH_SIZE = 1_000


class Export:
    """Use it inside a snapshot, so that the facet names and override keys fit every batch."""

    def __init__(self, session: Session, request: FilterRequest, *, is_json: bool) -> None:
        self._session, self._request, self._is_json = session, request, is_json
        self._filter = entitlement_lists.prepare(request)
        self._organization: Organization | None = None
        self._offers: dict[str, Offer] = {}
        self._after: int | None = None
        self.facet_names: list[str] = []
        self.override_keys: list[str] = []
        self.usage_keys: list[str] = []
        self._features: dict[str, Feature] = {}
        self.count = 0
        # How many there are of each thing that gets no row.
        self.no_rows: Counter[str] = Counter()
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
        plans = (plan for offer in offers for plan in offer.plans if plan.is_latest)
        self.usage_keys = sorted({limit.key for plan in plans for limit in plan.limits})
        if self._request == FilterRequest():
            owner_id = self._organization and self._organization.id
            [counts] = await self._session.fetch("transfer.beyond_rows", organization_id=owner_id)
            kinds = (
                "organizations that hold nothing",
                "withdrawn limits with capacity in use",
                "organizations' own caps",
                "the records that stop late messages of unlinked, revoked and ended subscriptions",
            )
            self.no_rows = Counter(dict(zip(kinds, counts, strict=True)))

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
        records = list(map(self._record, found, owners, facets, overrides))
        absent = await session.fetch(
            "transfer.absent_starters", ids=[e.organization_id for e in found]
        )
        attached = await attachments.of(session, ids)
        for record, e, (names,) in zip(records, found, absent, strict=True):
            record.without_starters = names or None
            if e.had_beneficiaries:
                record.beneficiaries = attached.get((e.id, Kind.BENEFICIARY), [])
            if e.had_resources:
                record.covered_resources = attached.get((e.id, Kind.RESOURCE), [])
        if not self._is_json:
            shown = {
                key for (key, _), each in attached.items() if any(e.display_name for e in each)
            }
            self.left_out += Counter({"display names of beneficiaries and resources": len(shown)})
        await self._add_usage([(r, e) for r, e in zip(records, found, strict=True) if e.plan_id])
        return records

    async def _add_usage(self, rows: list[tuple[Record, Entitlement]]) -> None:
        if not self.usage_keys:
            return
        found = await limits.of_entitlements(self._session, [limits.place_of(e) for _, e in rows])
        ids = [e.id for _, e in rows]
        shared = set(map(tuple, await self._session.fetch("transfer.used_by_members", ids=ids)))
        for (record, e), its_limits in zip(rows, found, strict=True):
            plan, record.usage, lost = self._latest_plan(e), {}, set[str]()
            for limit in its_limits if not e.revoked_at else ():
                counter, key = limit.counter, limit.terms.key
                if not plan or all(each.key != key for each in plan.limits):
                    lost.update(["usage of limits that the plan lacks"] * bool(counter.used))
                    continue
                record.usage[key] = _usage(limit)
                has = {
                    "open reservations": counter.reserved,
                    "beneficiaries' own shares of usage": (e.id, key, counter.window_number)
                    in shared,
                    "the ages of what has rolled over": limit.carried,
                    "refill dates that do not follow from the start": _refills_otherwise(limit),
                }
                lost.update(what for what, applies in has.items() if applies)
            self.left_out.update(lost)

    def _latest_plan(self, e: Entitlement) -> Plan | None:
        """An import looks a plan up by the name that it has now."""
        offer = self._offers[e.definition_id]
        lineage = next((plan.lineage_id for plan in offer.plans if plan.id == e.plan_id), None)
        return next((p for p in offer.plans if p.lineage_id == lineage and p.is_latest), None)

    def _record(
        self,
        e: Entitlement,
        owner: Organization | None,
        facets: list[FacetInstance],
        overrides: list[Override],
    ) -> Record:
        assert owner
        offer, plan, zone = self._offers[e.definition_id], self._latest_plan(e), owner.time_zone
        marks = marks_of(e) + [Mark.ORGANIZATION_ARCHIVED] * bool(owner.archived_at)
        is_automatic = (
            plan and plan.renewal_policy and plan.renewal_policy.mode == RenewalMode.AUTOMATIC
        )
        if is_automatic and not (
            e.renews_itself or e.cancelled_at or e.revoked_at or e.external_id
        ):
            # It stopped renewing on an earlier plan, and an import would set it going again.
            marks += [Mark.CANCELLED] * bool(e.ends_at)
        is_whole_day = e.starts_at == start_of_day(e.start_date, zone)
        has_whole_end = not e.end_date or e.ends_at == end_of_day(e.end_date, zone)
        # An empty end would let an import apply the term.
        has_term = offer.definition.default_term or (plan and plan.term)
        says_none = offer.plans and not offer.latest(NO_PLAN)
        usable = [each for each in overrides if not lacks_limit(self._features[each.key], plan)]
        self._note_left_out(e, plan, usable, len(overrides))
        return Record(
            row=e.number,
            organization=owner.name,
            external_id=owner.external_id,
            entitlement=offer.definition.name,
            plan=plan.name if plan else NO_PLAN if says_none else None,
            start_date=e.start_date,
            end_date=e.end_date or (NO_END if has_term else None),
            notes=e.notes,
            id=e.id,
            organization_id=owner.id,
            definition_id=e.definition_id,
            time_zone=owner.time_zone,
            grantbook_status=tuple(marks),
            facets=[
                RecordFacet(
                    f.facet_definition_name, f.values, position, f.id, f.facet_definition_id
                )
                for position, f in enumerate(facets)
            ],
            quantity=e.quantity,
            parent_id=e.parent_id,
            starts_at=None if is_whole_day else e.starts_at,
            ends_at=None if has_whole_end else e.ends_at,
            billing_id=e.external_id,
            overrides={each.key: _override(each, owner.time_zone) for each in usable},
        )

    def _note_left_out(
        self, e: Entitlement, plan: Plan | None, usable: list[Override], running: int
    ) -> None:
        has = {
            "older versions of plans": plan and plan.id != e.plan_id,
            "the causes of linked entitlements' suspensions": e.suspended_at and e.external_id,
            "scheduled changes": e.scheduled or e.revokes_at,
            "the reasons for overrides": any(each.reason for each in usable),
            "overrides that a shorter one covers for now": any(each.covered for each in usable),
            "overrides of limits that the plan no longer has": len(usable) < running,
        }
        self.left_out.update(what for what, applies in has.items() if applies)


def _usage(limit: Limit) -> RecordUsage:
    """What remains is written only where the plan and what was used do not tell it."""
    counter, left = limit.counter, limit.available
    if left is None or not (counter.adjusted or limit.carried or limit.terms.rollover):
        return RecordUsage(counter.used or None)
    return RecordUsage(counter.used, left + counter.reserved)


def _refills_otherwise(limit: Limit) -> bool:
    """An import knows one period, from the start to the end."""
    base, step = limit.entitlement.parent or limit.entitlement, limit.terms.reset_every
    if limit.terms.follows_calendar or not (limit.resets_at and limit.is_in_force):
        return False
    own = window(base.starts_at, step, limit.view.now, base.time_zone)[1] if step else None
    return limit.resets_at not in (own, base.ends_at)


def _override(override: Override, zone: str) -> RecordOverride:
    value = GivenValue(**parts(override.value), is_unlimited=override.value == UNLIMITED)
    # An empty cell alone is no override, so an empty value needs its mode beside it.
    is_plain = override.mode == OverrideMode.SET and override.value not in ("", ())
    mode = None if is_plain else override.mode
    return RecordOverride(value, mode, last_day_covered(override.ends_at, zone))

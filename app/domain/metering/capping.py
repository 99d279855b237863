"""Which caps bear on which of a pool's limits."""

from collections.abc import Iterator, Sequence
from math import ceil, floor

from app.domain.catalog.plans import PlanLimit
from app.domain.core.entities import EntityKey
from app.domain.metering.caps import Cap, CapRecords, CapTerms
from app.domain.metering.holdings import View
from app.domain.metering.limits import Limit
from app.domain.metering.tallies import NEVER, CapWindow, LimitWindow, Tally, TallyName


def _planned(terms: PlanLimit, entitlement_id: str, by: EntityKey | None) -> Iterator[CapTerms]:
    if by and terms.per_beneficiary is not None:
        yield CapTerms(terms.per_beneficiary, None, by, entitlement_id)
    for cap in terms.caps or ():
        if by or not cap.is_per_beneficiary:
            window = CapWindow(cap.every.count, cap.every.unit, bool(cap.is_rolling))
            whose = by if cap.is_per_beneficiary else None
            yield CapTerms(cap.quantity, window, whose, entitlement_id)


def bearing(limits: Sequence[Limit], records: CapRecords | None, view: View) -> Iterator[CapTerms]:
    """A beneficiary's custom cap replaces the plans' caps on them that have the same window."""
    by, stored = view.beneficiary, records.custom if records else ()
    custom = [cap for cap in stored if cap.bears_on(view)]
    replaced = {cap.window for cap in custom if cap.beneficiary and not cap.is_alert}
    yield from (
        cap for cap in custom if limits and not (cap.window and limits[0].feature.is_capacity)
    )
    for limit in (each for each in limits if each.is_in_force):
        highest: dict[object, CapTerms] = {}
        for index, (_, terms) in enumerate(limit.planned_terms()):
            for cap in _planned(terms, limit.entitlement.id, by):
                # An add-on that raises a limit raises its caps, and imposes none.
                known = highest.get(name := (cap.window, cap.beneficiary), cap)
                if not index or cap.quantity > known.quantity:
                    highest[name] = cap
        yield from (c for c in highest.values() if not (c.beneficiary and c.window in replaced))


def _tally_name(cap: CapTerms, limits: Sequence[Limit], zone: str) -> TallyName | None:
    """None means that the limits' counters tell what the cap has counted."""
    window: CapWindow | LimitWindow | None = cap.window
    if not (window or cap.entitlement_id):
        window = _pools_window(limits, is_needed=cap.attribute is not None)
    return window and TallyName(cap.beneficiary, cap.entitlement_id, window, zone, cap.attribute)


def _pools_window(limits: Sequence[Limit], *, is_needed: bool) -> LimitWindow | None:
    """Finds the shortest of the limits' windows. Their counters serve instead, unless one also
    holds usage from before it, or the cap goes by an attribute, which no counter keeps."""
    windows = [(each.counter.opens_at, each.resets_at) for each in limits if each.is_in_force]
    if not windows:
        return None
    first = min(start for start, _ in windows)
    if shortest := min(((end - start, start, end) for start, end in windows if end), default=None):
        bounds = floor(shortest[1].timestamp()), ceil(shortest[2].timestamp())
        return LimitWindow(*bounds) if is_needed or first < shortest[1] else None
    return LimitWindow(floor(first.timestamp()), NEVER) if is_needed else None


def tallies(limits: Sequence[Limit], records: CapRecords, view: View) -> Iterator[Tally]:
    """Yields the tallies that the view's caps count from, adding any that are not stored."""
    for cap in bearing(limits, records, view):
        if name := _tally_name(cap, limits, records.time_zone):
            yield records.tallies.setdefault(name, Tally(records.pool, name))


def cap_of(
    terms: CapTerms, limits: Sequence[Limit], records: CapRecords | None, view: View
) -> tuple[Cap | None, list[Limit]]:
    """Gives a cap and the limits that it bounds, or None if its tally was not read."""
    name = records and _tally_name(terms, limits, records.time_zone)
    tally, owner = records.tallies.get(name) if records and name else None, terms.entitlement_id
    if tally is None and (terms.window or terms.attribute):
        return None, []
    # A plan's cap spans its add-ons, unless it goes by the limit's own window.
    spanned = [
        each
        for each in limits
        if each.is_in_force or each.feature.is_capacity
        if owner in (None, each.entitlement.id, terms.window and each.parent_id)
    ]
    return Cap(terms, view, tally, [(each.counter, each.resets_at) for each in spanned]), spanned


def attach(limits: Sequence[Limit], records: CapRecords | None, view: View) -> None:
    """Gives each of some new limits its caps."""
    for terms in bearing(limits, records, view):
        cap, spanned = cap_of(terms, limits, records, view)
        for each in spanned:
            assert cap
            if terms.is_alert:
                each.alerts = [*each.alerts, cap]
            else:
                each.caps = [*each.caps, cap]

"""What an organization has now, and for how long each of it is paid for."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from app.domain.access.features import Answers
from app.domain.catalog.features import Value
from app.domain.catalog.plans import FeatureKind
from app.domain.core.calendar import FOREVER
from app.domain.entitlements.records import Entitlement
from app.domain.metering.holdings import Holding, View, link_conditions
from app.domain.metering.pools import Pool


class Step(NamedTuple):
    # None while it is off.
    value: Value | None
    ends_at: datetime


def paid_until(e: Entitlement, now: datetime) -> datetime:
    """A renewal that is yet to be issued is not paid for, and grace counts only once it runs."""
    end = e.ends_at or FOREVER
    own = min(end if now < end else e.grace_ends_at or end, e.revokes_at or FOREVER)
    return min(own, paid_until(e.parent, now)) if e.parent else own


def steps(
    holdings: Sequence[Holding], features: Mapping[str, FeatureKind], view: View, horizon: datetime
) -> dict[str, list[Step]]:
    """For each feature: its values from now until the last that is paid for."""
    found: dict[str, list[Step]] = {}
    for at, until in _spans(holdings, view.now, horizon):
        paid = [each for each in holdings if at < paid_until(each.entitlement, view.now)]
        link_conditions(paid)
        for key, value in _values(paid, features, view._replace(at=at)):
            earlier = found.setdefault(key, [])
            if (earlier[-1].ends_at if earlier else view.now) < at:
                earlier.append(Step(None, at))
            elif earlier and earlier[-1].value == value:
                earlier.pop()
            earlier.append(Step(value, until))
    return found


def _spans(
    holdings: Sequence[Holding], now: datetime, horizon: datetime
) -> Iterator[tuple[datetime, datetime]]:
    """Those within which nothing changes."""
    at, known = now, {paid_until(each.entitlement, now) for each in holdings}
    for override in (override for each in holdings for override in each.timeline.overrides):
        known |= {override.starts_at, override.ends_at or FOREVER}
    while at < horizon:
        changes = (each.timeline.next_change(at) for each in holdings)
        until = min(t for t in (horizon, *known, *changes) if t and t > at)
        yield at, until
        at = until


def _values(
    holdings: Sequence[Holding], features: Mapping[str, FeatureKind], view: View
) -> Iterator[tuple[str, Value]]:
    answers = Answers(holdings, view)
    metered = {key for each in holdings for limits in each.limits.values() for key in limits}
    for access in (
        *answers.unmetered(),
        *(answers.of_metered(Pool(features[key], holdings), None) for key in metered),
    ):
        if access.value:
            yield access.key, access.value

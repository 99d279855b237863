"""What an organization has now, and for how long each of it is paid for."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from app.domain.access.features import Answers
from app.domain.catalog.features import Value
from app.domain.core.calendar import FOREVER
from app.domain.entitlements.records import Entitlement
from app.domain.metering.holdings import Holding, View
from app.domain.metering.limits import Pool


class Step(NamedTuple):
    value: Value
    ends_at: datetime


def paid_until(e: Entitlement, now: datetime) -> datetime:
    """A renewal that is yet to be issued is not paid for, and grace counts only once it runs."""
    end = e.ends_at or FOREVER
    own = min(end if now < end else e.grace_ends_at or end, e.revokes_at or FOREVER)
    return min(own, paid_until(e.parent, now)) if e.parent else own


def steps(holdings: Sequence[Holding], view: View, horizon: datetime) -> dict[str, list[Step]]:
    """For each feature that is on: its value until that first falls, then each lower one."""
    found: dict[str, list[Step]] = {}
    for at, until in _spans(holdings, view.now, horizon):
        paid = [each for each in holdings if at < paid_until(each.entitlement, view.now)]
        for key, value in _values(paid, view._replace(at=at)):
            if at == view.now:
                found[key] = [Step(value, until)]
            elif key in found and (last := found[key][-1]).ends_at == at:
                if _covers(value, last.value):
                    found[key][-1] = Step(last.value, until)
                else:
                    found[key].append(Step(value, until))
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


def _values(holdings: Sequence[Holding], view: View) -> Iterator[tuple[str, Value]]:
    answers = Answers(holdings, view)
    metered = {key for each in holdings for limits in each.limits.values() for key in limits}
    for access in (
        *map(answers.of, answers.keys()),
        *(answers.of_metered(Pool(key, holdings), None) for key in metered),
    ):
        if access.value:
            yield access.key, access.value


def _covers(later: Value, earlier: Value) -> bool:
    if isinstance(later, Decimal) and isinstance(earlier, Decimal):
        return later >= earlier
    if isinstance(later, tuple) and isinstance(earlier, tuple):
        return set(later) >= set(earlier)
    return later == earlier

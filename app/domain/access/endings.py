"""Until when each yes lasts, if nobody writes and nothing is spent."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from app.domain.core.calendar import FOREVER
from app.domain.entitlements.overrides import OverrideMode
from app.domain.entitlements.records import IN_FORCE, Entitlement, State
from app.domain.metering.holdings import Holding, View


def _lasts_until(e: Entitlement) -> datetime:
    """A period that comes by itself, or from a biller, is counted on."""
    if (e.renews_itself and not e.changes_at) or (e.external_id and not e.cancelled_at):
        own = None
    elif e.scheduled and e.changes_at:
        own = e.scheduled.grace_ends_at or e.scheduled.ends_at
    else:
        own = e.grace_ends_at or e.ends_at
    return min(
        own or FOREVER, e.revokes_at or FOREVER, _lasts_until(e.parent) if e.parent else FOREVER
    )


def _plan_id(e: Entitlement, at: datetime) -> str | None:
    return (e.changes_at and e.changes_at <= at and e.next_plan_id) or e.plan_id


class Endings:
    """It works nothing out until it is asked."""

    __slots__ = ("_by_key", "_holdings", "_spans", "_view")

    def __init__(self, holdings: Sequence[Holding], view: View) -> None:
        self._holdings, self._view = holdings, view
        self._spans: dict[Holding, tuple[datetime, datetime]] = {}
        self._by_key: dict[str, datetime] | None = None

    def of(self, key: str) -> datetime | None:
        if self._by_key is None:
            self._by_key = dict(self._ends())
        return self._by_key.get(key)

    def _ends(self) -> Iterator[tuple[str, datetime]]:
        now, instants = self._view.now, set[datetime | None]()
        for holding in self._holdings:
            e, state = holding.entitlement, holding.state(self._view)
            if (state in IN_FORCE or state == State.SCHEDULED) and holding.covers_all(self._view):
                start = max(e.starts_at, (e.parent or e).starts_at)
                self._spans[holding] = now if state in IN_FORCE else start, _lasts_until(e)
                instants |= {*self._spans[holding], e.changes_at}
                instants |= {each.ends_at for each in holding.timeline.overrides}
        later = sorted(at for at in instants if at and now < at < FOREVER)
        left = self._keys_at(now) if later else set()
        for at in later:
            kept = left & self._keys_at(at)
            yield from ((key, at) for key in left - kept)
            left = kept

    def _is_in_force(self, holding: Holding, at: datetime) -> bool:
        start, end = self._spans.get(holding, (FOREVER, FOREVER))
        return start <= at < end

    def _is_dormant(self, holding: Holding, at: datetime) -> bool:
        base = holding.parent or holding
        if (condition := base.conditions.get(_plan_id(base.entitlement, at))) is None:
            return False
        named = (d for d in base.deciders if d.entitlement.definition_id == condition.definition_id)
        return any(self._is_in_force(each, at) for each in named) != condition.is_needed

    def _keys_at(self, at: datetime) -> set[str]:
        keys: set[str] = set()
        for holding in self._spans:
            if not self._is_in_force(holding, at) or self._is_dormant(holding, at):
                continue
            plan_id = _plan_id(holding.entitlement, at)
            planned = {k for k, each in holding.features.get(plan_id, {}).items() if each.value}
            planned |= {
                key
                for key, limit in holding.limits.get(plan_id, {}).items()
                if limit.quantity != 0 or limit.allow_overage or limit.rate
            }
            for key, override in holding.overrides(self._view._replace(now=at)).items():
                if override.value:
                    planned.add(key)
                elif override.mode == OverrideMode.SET:
                    planned.discard(key)
            keys |= planned
        return keys

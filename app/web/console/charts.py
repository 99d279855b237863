"""Where the shapes of a timeline and a usage chart go, in percent."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from app.web.console import wording

Data = dict[str, Any]
_LEAST, _MOST = timedelta(days=30), timedelta(days=400)


class Shape(NamedTuple):
    kind: str
    x: float
    size: float
    title: str


class Axis:
    """One stretch of time for all of a page's entitlements."""

    def __init__(self, held: Sequence[Data], now: datetime, zone: str) -> None:
        names = ("startsAt", "endsAt", "graceEndsAt")
        instants = [now, *(datetime.fromisoformat(e[n]) for e in held for n in names if e[n])]
        now = now.astimezone(ZoneInfo(zone))
        self._now, self._zone = now, zone
        self.start = now - min(max(now - min(instants), _LEAST), _MOST)
        self.end = now + min(max(max(instants) - now, _LEAST), _MOST) * 1.05
        self.today = self._x(now.isoformat())

    def _x(self, when: str | None) -> float:
        share = (datetime.fromisoformat(when) - self.start) / (self.end - self.start) if when else 1
        return round(100 * min(max(share, 0), 1), 2)

    def _span(self, kind: str, label: str, start: str, end: str | None) -> Iterator[Shape]:
        first, last = self._x(start), self._x(end)
        if last > 0 and first < 100:
            until = f"through {wording.last_day(end, self._zone)}" if end else "on"
            title = f"{label}, from {wording.day(start, self._zone)} {until}"
            yield Shape(kind, first, round(max(last - first, 0.4), 2), title)

    def shapes(self, e: Data) -> Iterator[Shape]:
        revoked = e["revokedAt"]
        for period in e["periods"]["nodes"]:
            if period["status"] != "VOIDED":
                end = min(filter(None, (period["endsAt"], revoked)), default=None)
                label = period["plan"]["name"] if period["plan"] else "Period"
                yield from self._span(period["status"].lower(), label, period["startsAt"], end)
        if e["renewsItself"] and e["endsAt"]:
            yield from self._span("renewing", "Renews by itself", e["endsAt"], None)
        elif e["graceEndsAt"] and not revoked:
            yield from self._span("grace", "Grace", e["endsAt"], e["graceEndsAt"])
        for span in e["suspensions"]:
            end = span["endsAt"] or revoked or self._now.astimezone(UTC).isoformat()
            yield from self._span("suspended", "Suspended", span["startsAt"], end)
        if change := e["scheduledChange"]:
            title = f"Changes on {wording.day(change['effectiveAt'], self._zone)}"
            yield Shape("change", self._x(change["effectiveAt"]), 0, title)


def columns(buckets: Sequence[Data]) -> list[Shape]:
    most = max(float(each["used"]) for each in buckets) or 1
    return [
        Shape(
            "used" if float(each["used"]) > 0 else "unused",
            round(100 * index / len(buckets), 2),
            round(max(100 * float(each["used"]) / most, 1.5), 2),
            f"{wording.day(each['startDate'])}: {wording.number(each['used'])}",
        )
        for index, each in enumerate(buckets)
    ]

"""Who will have access once an import is done: what a dry run is for."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import NamedTuple

from app.domain.catalog.offers import Offer
from app.domain.core.errors import quoted
from app.domain.entitlements.records import IN_FORCE, Entitlement, State
from app.domain.organizations import Organization

_ALWAYS = ("in force", "ended", "renewing")
_WORDS = {State.SUSPENDED: "suspended", State.SCHEDULED: "not started"}
_WORDS |= dict.fromkeys(IN_FORCE, "in force")
_MOST_EXAMPLES = 10


class _Outcome(NamedTuple):
    word: str
    last_day: date | None
    renews: bool
    is_billed: bool


class Outlook:
    def __init__(self, now: datetime) -> None:
        self._now = now
        self._counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self.rows: dict[int, _Outcome] = {}
        # The first row of each plan and kind of outcome.
        self.examples: dict[object, str] = {}

    def count(self, e: Entitlement, offer: Offer, owner: Organization, row: int | None) -> None:
        """What has no row is granted to every new organization."""
        plan, word = offer.plan(e.plan_id), _WORDS.get(e.state(self._now), "ended")
        counts = self._counts[name := (offer.definition.name, plan.name if plan else "")]
        base = e.parent if e.parent and e.ends_at is None else e
        word = "archived" if owner.archived_at and word == "in force" else word
        counts[word] += 1
        if word != "ended":
            counts["renewing"] += e.renews_itself and e.ends_at is not None
            counts["following a biller"] += e.external_id is not None
            counts["with no end"] += e.ends_at is None and e.parent_id is None
        if row is None:
            return
        renews = base.renews_itself and base.ends_at is not None
        outcome = self.rows[row] = _Outcome(word, base.end_date, renews, bool(e.external_id))
        kind = name, word, base.ends_at is None, renews
        if kind not in self.examples and len(self.examples) < _MOST_EXAMPLES:
            who = quoted(owner.name) + f" ({quoted(owner.external_id or '')})" * (
                owner.external_id not in (None, owner.name)
            )
            days = f"through {outcome.last_day}" if outcome.last_day else "with no end"
            if word == "ended":
                how = ", revoked" * bool(e.revoked_at)
            else:
                goes_on = ", renews" * renews + ", follows a biller" * outcome.is_billed
                how = goes_on or ", does not renew" * bool(outcome.last_day)
            self.examples[kind] = (
                f"{row}: {who} has {e.quantity:,} of {_named(*name)}, from {e.start_date} {days}: "
                f"{word}{how}"
            )

    def of(self, rows: Iterable[int]) -> str | None:
        """Whether some rows give access, until when, and whether they renew."""
        if not (outcomes := [self.rows[row] for row in rows if row in self.rows]):
            return None
        giving = [each for each in outcomes if each.word == "in force"]
        text = f"{_some(len(outcomes), 'row', 'rows')}, {_some(len(giving), 'has', 'have')} access"
        if days := sorted({each.last_day for each in giving if each.last_day}):
            text += f", until {days[0]}" + f" to {days[-1]}" * (len(days) > 1)
        others = Counter(each.word for each in outcomes if each.word not in _ALWAYS)
        parts = [
            (sum(each.last_day is None for each in giving), "has no end", "have no end"),
            (sum(each.renews for each in giving), "renews", "renew"),
            (sum(each.is_billed for each in giving), "follows a biller", "follow a biller"),
            *((count, f"is {word}", f"are {word}") for word, count in others.items()),
        ]
        return ", ".join([text, *(_some(*part) for part in parts if part[0])])

    def lines(self) -> Iterator[str]:
        for name, counts in sorted(self._counts.items()):
            words = [*_ALWAYS, *(word for word in sorted(+counts) if word not in _ALWAYS)]
            yield f"{_named(*name)}: {', '.join(f'{counts[word]:,} {word}' for word in words)}"


def _named(definition: str, plan: str) -> str:
    return f"{definition!r} on {repr(plan) if plan else 'no plan'}"


def _some(count: int, one: str, several: str) -> str:
    return f"{count:,} {one if count == 1 else several}"

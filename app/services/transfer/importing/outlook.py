"""Who will have access once an import is done: what a dry run is for."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime

from app.domain.catalog.offers import Offer
from app.domain.entitlements.records import IN_FORCE, Entitlement, State

_ALWAYS = ("in force", "ended", "renewing")
_WORDS = {State.SUSPENDED: "suspended", State.SCHEDULED: "not started"}
_WORDS |= dict.fromkeys(IN_FORCE, "in force")


class Outlook:
    def __init__(self, now: datetime) -> None:
        self._now = now
        self._counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)

    def count(self, e: Entitlement, offer: Offer) -> None:
        plan, word = offer.plan(e.plan_id), _WORDS.get(e.state(self._now), "ended")
        counts = self._counts[offer.definition.name, plan.name if plan else ""]
        counts[word] += 1
        if word != "ended":
            counts["renewing"] += e.renews_itself and e.ends_at is not None
            counts["following a biller"] += e.external_id is not None
            counts["with no end"] += e.ends_at is None and e.parent_id is None

    def lines(self) -> Iterator[str]:
        for (definition, plan), counts in sorted(self._counts.items()):
            words = [*_ALWAYS, *(word for word in sorted(+counts) if word not in _ALWAYS)]
            totals = ", ".join(f"{counts[word]:,} {word}" for word in words)
            yield f"{definition!r} on {repr(plan) if plan else 'no plan'}: {totals}"

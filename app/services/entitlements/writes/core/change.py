"""One entitlement while a write works on it, with the parts that its timeline does not hold."""

from copy import copy
from datetime import datetime
from typing import Any

from app.domain.catalog import facets
from app.domain.catalog.definitions import Definition
from app.domain.catalog.facets import Held
from app.domain.catalog.offers import Offer
from app.domain.core.entities import Entity
from app.domain.core.errors import Caveat
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.overrides import Override
from app.domain.entitlements.timeline import Timeline
from app.domain.events.records import EventType
from app.services.core.transactions import Write
from app.services.entitlements.reads import attachments
from app.services.entitlements.writes.core import rows
from app.services.entitlements.writes.core.belongings import Belongings


class Change:
    """A use case may add warnings, and details for the event."""

    def __init__(
        self, write: Write, timeline: Timeline, definition: Definition, belongings: Belongings
    ) -> None:
        self.write, self.timeline, self.definition = write, timeline, definition
        self._belongings = belongings
        self.entitlement = timeline.entitlement
        self.caveats: list[Caveat] = []
        # A renewal can make a scheduled change due at once. What it strands was agreed to then.
        self.took_scheduled_plan = False
        # A subscription has begun to decide it, so its windows count from the biller's period.
        self.is_taken_over = False
        self.begin()

    def begin(self) -> None:
        """The next event's `before` is what it is now."""
        self.old = copy(self.entitlement)
        self.before: dict[str, Any] = {}
        self.after: dict[str, Any] = {}
        self.details: dict[str, Any] = {}

    def emit(self, event: str, by_clock_at: datetime | None = None) -> None:
        e = self.entitlement
        data = {"before": self.old.snapshot() | self.before, "after": e.snapshot() | self.after}
        data |= self.details
        rows.emit(self.write, event, e, self.definition, data, by_clock_at=by_clock_at)
        self.before, self.after, self.details = {}, {}, {}

    def note_override(self, key: str, old: Override | None, new: Override | None) -> None:
        self.details["featureKey"] = key
        self.before["override"] = old and old.snapshot()
        self.after["override"] = new and new.snapshot()

    async def offer(self) -> Offer:
        return await self._belongings.offer(self.definition.id)

    async def facets(self) -> tuple[Held, Held]:
        """Gives its values, and those that a scheduled change of plan will leave."""
        parts = await self._belongings.of(self.entitlement)
        return parts.facets, parts.facets if parts.upcoming is None else parts.upcoming

    async def set_facets(self, held: Held, upcoming: Held | None = None) -> None:
        await self._belongings.set_facets(self.entitlement, held, upcoming)

    async def replace_facets(self, old: Held, new: Held) -> None:
        await self.set_facets(new)
        definitions = (await self.offer()).facets
        self.before["facets"] = facets.snapshot(old, definitions)
        self.after["facets"] = facets.snapshot(new, definitions)

    async def capture_terms(self, at: datetime) -> None:
        """Takes the terms text of the plan that it is now on."""
        plan = (await self.offer()).plan(self.entitlement.plan_id)
        text = self.after["termsText"] = plan.terms_text if plan else None
        self.before["termsText"] = await self._belongings.set_terms(self.entitlement, text, at)

    async def beneficiaries(self) -> int:
        return (await attachments.counts(self.write, [self.entitlement.id], Kind.BENEFICIARY))[0]

    async def unseat_the_last(self, by_clock_at: datetime | None = None) -> int:
        """Where seats went while they were filled, those attached first keep theirs."""
        e = self.entitlement
        if e.max_beneficiaries is None:
            return 0
        gone = await self.write.fetch("attachments.unseat", id=e.id, seats=e.max_beneficiaries)
        for kind, name, shown in gone:
            entity = Entity(entity_type=kind, entity_id=name, display_name=shown).snapshot()
            data = {"before": e.snapshot(), "after": e.snapshot(), "entity": entity}
            event = EventType.BENEFICIARY_REMOVED
            rows.emit(self.write, event, e, self.definition, data, by_clock_at=by_clock_at)
        return len(gone)

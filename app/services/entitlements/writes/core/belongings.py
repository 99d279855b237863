"""What entitlements have beside their timelines: read when first wanted, and saved together."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from app.domain.catalog.facets import Held
from app.domain.catalog.offers import Offer
from app.domain.entitlements.records import Entitlement
from app.services.catalog import reads as catalog
from app.services.core.transactions import Write
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.core import rows


@dataclass(slots=True)
class _Parts:
    facets: Held
    # What a scheduled change of plan will leave.
    upcoming: Held | None
    terms_text: str | None


class Belongings:
    def __init__(self, write: Write, ids: Collection[str]) -> None:
        """`ids` grows with the edits, so that one statement reads the parts of them all."""
        self._write, self._ids = write, ids
        self._offers: dict[str, Offer] = {}
        self._parts: dict[str, _Parts] = {}
        self._new_facets: dict[str, Entitlement] = {}
        self._new_terms: dict[str, datetime] = {}

    async def offer(self, definition_id: str) -> Offer:
        if definition_id not in self._offers:
            [self._offers[definition_id]] = await catalog.offers(self._write, ids=[definition_id])
        return self._offers[definition_id]

    async def of(self, e: Entitlement) -> _Parts:
        if e.id not in self._parts:
            ids = [each for each in self._ids if each not in self._parts]
            found = await entitlements.belongings(self._write, ids)
            self._parts |= {each: _Parts(*parts) for each, parts in found.items()}
        return self._parts[e.id]

    async def set_facets(self, e: Entitlement, held: Held, upcoming: Held | None) -> None:
        parts, upcoming = await self.of(e), None if upcoming == held else upcoming
        if (parts.facets, parts.upcoming) != (held, upcoming):
            parts.facets, parts.upcoming, self._new_facets[e.id] = held, upcoming, e

    async def set_terms(self, e: Entitlement, text: str | None, at: datetime) -> str | None:
        """Returns the text that it had."""
        old = (parts := await self.of(e)).terms_text
        if (old, text) != (None, None):
            parts.terms_text, self._new_terms[e.id] = text, at
        return old

    def forget(self, entitlement_id: str) -> None:
        self._new_facets.pop(entitlement_id, None)
        self._new_terms.pop(entitlement_id, None)
        self._parts.pop(entitlement_id, None)

    async def save(self) -> None:
        values: list[dict[str, Any]] = []
        for key, e in self._new_facets.items():
            values += rows.facet_rows(e, self._parts[key].facets, self._parts[key].upcoming)
        if ids := list(self._new_facets):
            await self._write.fetch("facets.clear_values", ids=ids, rows=values)
        await rows.insert(self._write, "facets.set_values", values)
        terms = [
            {"id": key, "text": self._parts[key].terms_text, "at": at}
            for key, at in self._new_terms.items()
        ]
        await rows.insert(self._write, "entitlements.capture_terms", terms)
        self._new_facets, self._new_terms = {}, {}

"""The features and plan versions that this process has read, so that a check need not read them.

Each statement that wants them also reads the catalog's revision, which any edit replaces. So an
edit on any server is heeded by the very next request, and a replica is answered as of its own.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cachetools import LRUCache

from app.domain.catalog.features import PlanFeature
from app.domain.catalog.plans import (
    Condition,
    FeatureKind,
    PlanLimit,
    Refill,
    condition_of,
    refill_of,
)
from app.services.catalog.reads import plan_feature, plan_limit
from app.services.core.session import Runtime, Session

MOST_PLANS = 1_000
# The primary's, and those of replicas that are a little behind.
_MOST_REVISIONS = 3


class PlanContents(NamedTuple):
    """By key, in the plan's order. Requests share these, so nothing may change them."""

    features: dict[str, PlanFeature]
    limits: dict[str, PlanLimit]
    condition: Condition | None
    refill: Refill


class CatalogPart(NamedTuple):
    """Every feature, by key and in that order, and some plan versions, by id."""

    features: dict[str, FeatureKind]
    plans: dict[str, PlanContents]


@dataclass(slots=True)
class _Revision:
    features: dict[str, FeatureKind]
    public: dict[str, FeatureKind]
    plans: LRUCache[tuple[str, bool], PlanContents] = field(
        default_factory=lambda: LRUCache(MOST_PLANS)
    )


class KeptCatalog:
    def __init__(self, _: Runtime) -> None:
        self._revisions: LRUCache[str, _Revision] = LRUCache(_MOST_REVISIONS)
        self._last_read: dict[str, FeatureKind] = {}

    def pays_in(self, key: str) -> Sequence[str]:
        """A guess, from the last revision that was read, so that both keys can be read at once."""
        return kind.pays_in if (kind := self._last_read.get(key)) else ()

    async def part(
        self, session: Session, revision: str | None, plan_ids: Collection[str]
    ) -> CatalogPart:
        """As the caller may see it, as of `revision` or later. A plan that is gone is left out."""
        is_bound = session.caller.is_bound
        if revision is None or (kept := self._revisions.get(revision)) is None:
            return await self._read(session, plan_ids)
        plans = {each: found for each in plan_ids if (found := kept.plans.get((each, is_bound)))}
        if len(plans) < len(plan_ids):
            return await self._read(session, plan_ids)
        return CatalogPart(kept.public if is_bound else kept.features, plans)

    async def _read(self, session: Session, plan_ids: Collection[str]) -> CatalogPart:
        known, is_bound = dict(self._revisions), session.caller.is_bound
        [(revision, rows, kinds)] = await session.fetch(
            "plans.contents", ids=list(plan_ids), known_revisions=list(known)
        )
        if (kept := known.get(revision)) is None:
            features = {kind[0]: FeatureKind(*kind) for kind in kinds}
            kept = _Revision(features, {k: f for k, f in features.items() if not f.is_internal})
        self._revisions[revision], self._last_read = kept, kept.features
        part = CatalogPart(kept.public if is_bound else kept.features, {})
        for plan_id, only_with, only_without, is_trial, mode, values, limits in rows:
            part.plans[plan_id] = kept.plans[plan_id, is_bound] = PlanContents(
                {each[0]: plan_feature(each) for each in values if each[0] in part.features},
                {each[0]: plan_limit(each) for each in limits if each[0] in part.features},
                condition_of(only_with, only_without),
                refill_of(is_trial, mode),
            )
        return part

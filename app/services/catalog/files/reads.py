"""Reading the whole catalog at once."""

from collections import Counter

from app.domain.catalog.files import listing
from app.domain.catalog.files.listing import Catalog, Fields
from app.domain.core.callers import Role
from app.services.catalog import reads
from app.services.core.session import Session
from app.services.core.transactions import transaction


async def export(session: Session) -> Fields:
    async with transaction(session, Role.ADMIN, "locks.begin_snapshot") as snapshot:
        return listing.whole(await stored(snapshot))


async def stored(session: Session) -> Catalog:
    features, offers = await reads.all_features(session), await reads.offers(session)
    latest = [plan for offer in offers for plan in offer.plans if plan.is_latest]
    values = await reads.features_of(session, [plan.id for plan in latest])
    for plan, given in zip(latest, values, strict=True):
        plan.features = given
    rows = await session.fetch("plans.families", keys=list(features))
    families = {key: family for key, family, _ in rows}
    return Catalog(features, families, {offer.definition.id: offer for offer in offers})


async def subscribers(session: Session, before: Catalog, after: Catalog) -> Counter[str]:
    """By lineage id, over all versions. Only for the plans that differ, since it counts rows."""
    now = {p.lineage_id: p for offer in after.offers.values() for p in offer.plans if p.is_latest}
    versions = [plan for offer in before.offers.values() for plan in offer.plans]
    changed = {p.lineage_id for p in versions if p.is_latest and p != now[p.lineage_id]}
    versions = [plan for plan in versions if plan.lineage_id in changed]
    counts = await reads.subscriber_counts(session, [plan.id for plan in versions])
    totals: Counter[str] = Counter()
    for plan, count in zip(versions, counts, strict=True):
        totals[plan.lineage_id] += count
    return totals

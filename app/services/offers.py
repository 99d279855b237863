"""The public plans that would turn denials into yeses, in a fixed number of statements."""

from collections.abc import Sequence

from app.domain.access.features import Answers, Question
from app.domain.access.upgrades import Upgrade, ways_to_take
from app.domain.catalog.plans import Plan
from app.domain.core.callers import CLOCK
from app.services import access
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.entitlements.reads import records as entitlements
from app.services.metering.reads import holdings
from app.services.metering.reads.holdings import HoldingsRequest, entities_in
from app.services.organizations import reads as organizations


async def for_denials(
    session: Session, questions: Sequence[Question], with_private: bool
) -> list[list[Plan]]:
    """Each question names its organization by id, which the caller is known to reach."""
    is_public = None if with_private and not session.caller.is_bound else True
    [shown] = await catalog.latest_plans(session, [None], is_public)
    if not shown:
        return [[] for _ in questions]
    known = await catalog.all_features(session, {question.key or "" for question in questions})
    # An add-on may depend on things that a bound caller cannot see.
    vendor = Session(session.runtime, CLOCK, session.source)
    vendor.now = session.now
    upgrades = await _upgrades(vendor, {q.organization.id or "" for q in questions}, shown)
    askers: dict[Question, list[Question]] = {}
    for question in (each for each in questions if each.key in known):
        askers.setdefault(question._replace(key=None, quantity=None), []).append(question)
    tries = [(asker, way) for asker in askers for way in upgrades[asker.organization.id or ""]]

    requests = [
        HoldingsRequest(
            asker.organization,
            entities=entities_in(asker.view(session.now)),
            is_spending=True,
            attributes=asker.attributes,
            supposing=way.applied_to,
        )
        for asker, way in tries
    ]
    helps = set()
    for (asker, way), held in zip(tries, await holdings.read(vendor, requests), strict=True):
        answers = Answers(held.holdings, asker.view(session.now))
        helps |= {
            (q, way.plan.id) for q in askers[asker] if access.answer(q, held, answers).allowed
        }
    return [[plan for plan in shown if (question, plan.id) in helps] for question in questions]


async def _upgrades(
    session: Session, organization_ids: set[str], shown: Sequence[Plan]
) -> dict[str, list[Upgrade]]:
    ids, wanted = list(organization_ids), {plan.id for plan in shown}
    offers = await catalog.offers(session)
    on_sale = [
        (plan, offer)
        for offer in offers
        for plan in offer.on_sale
        if plan.id in wanted and offer.definition.is_active
    ]
    values = await catalog.features_of(session, [plan.id for plan, _ in on_sale])
    for (plan, _), given in zip(on_sale, values, strict=True):
        plan.features = given
    portfolios = await entitlements.portfolios(session, ids, even_without_add_ons=True)
    plans = {plan.id: plan for offer in offers for plan in offer.plans}
    names = {offer.definition.id: offer.definition.name for offer in offers}
    found: dict[str, list[Upgrade]] = {each: [] for each in ids}
    for owner in filter(None, await organizations.by_ids(session, ids)):
        portfolio = portfolios[owner.id]
        portfolio.plans, portfolio.names = plans, names
        for plan, offer in on_sale:
            found[owner.id] += ways_to_take(plan, offer, owner, portfolio)
    return found

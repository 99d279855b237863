"""Checks of definitions and of features: any number of them in one statement."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from app.domain.access import checks as rules
from app.domain.access.checks import Check, Decision
from app.domain.access.features import Access, Answers, Question
from app.domain.access.reasons import Reason
from app.domain.catalog.features import FeatureType
from app.domain.entitlements.records import Entitlement
from app.domain.entitlements.timeline import Timeline
from app.domain.metering.holdings import Holding
from app.services.core import scope
from app.services.core.session import Session
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.reads.records import WIDTH
from app.services.metering.reads import holdings
from app.services.metering.reads.holdings import Holdings, HoldingsRequest, named_in


def _obstacle(
    session: Session, owner: str | None, is_archived: bool, is_known: object, unknown: Reason
) -> Reason | None:
    if owner is None or not scope.reaches(session.caller, owner):
        return Reason.UNKNOWN_ORGANIZATION
    if is_archived:
        return Reason.ORGANIZATION_ARCHIVED
    if not is_known:
        # A bound caller must not be able to probe the catalog for names.
        return Reason.NOT_GRANTED if session.caller.is_bound else unknown
    return None


async def decide(session: Session, checks: Sequence[Check]) -> list[Decision]:
    if any(check.at or check.has_conditions for check in checks):
        return await _decide_with_conditions(session, checks)
    rows = await session.fetch(
        "access.candidates",
        ids=[check.organization.id for check in checks],
        external_ids=[check.organization.external_id for check in checks],
        name_keys=[check.name_key for check in checks],
    )
    obstacles: dict[int, Reason | None] = {}
    held: list[list[Entitlement]] = [[] for _ in checks]
    for row in rows:
        position, owner, is_archived, is_defined = row[WIDTH:]
        unknown = Reason.UNKNOWN_DEFINITION
        obstacles[position - 1] = _obstacle(session, owner, is_archived, is_defined, unknown)
        if row[0]:
            held[position - 1].append(entitlements.stored(row[:WIDTH]))
    decisions = []
    for index, check in enumerate(checks):
        if obstacle := obstacles[index]:
            decisions.append(rules.decision(check, obstacle))
        else:
            instances = [
                Holding(e, Timeline(e)) for e in entitlements.present(session, held[index])
            ]
            decisions.append(rules.decide(check, check.view(session.now), instances, {}))
    return decisions


async def _decide_with_conditions(session: Session, checks: Sequence[Check]) -> list[Decision]:
    needs = [
        HoldingsRequest(
            c.organization, c.limit_key, None, named_in(c.view(session.now)), c.name_key
        )
        for c in checks
    ]
    switches = {
        "history": any(check.at for check in checks),
        "facets": any(check.facets for check in checks),
    }
    found = await holdings.read(
        session, needs, "access.candidates", conditions=True, unrevoked=True, **switches
    )
    return [_decide(session, check, each) for check, each in zip(checks, found, strict=True)]


def _decide(session: Session, check: Check, found: Holdings) -> Decision:
    known = found.organization_id, found.is_archived, found.definition_id
    if obstacle := _obstacle(session, *known, Reason.UNKNOWN_DEFINITION):
        return rules.decision(check, obstacle)
    view = check.view(session.now)
    instances = [h for h in found.holdings if h.entitlement.definition_id == found.definition_id]
    if check.limit_key is None:
        return rules.decide(check, view, instances, found.facets)
    pool = found.pool(check.limit_key)
    changes = [*pool.changes(view), found.hold_ends.get(pool.key)]
    return rules.decide(check, view, instances, found.facets, pool.limits(view), changes)


async def _holdings(
    session: Session, questions: Sequence[Question], every_key: bool
) -> list[Holdings]:
    needs = [
        HoldingsRequest(q.organization, q.key, None, named_in(q.view(session.now)))
        for q in questions
    ]
    history = any(question.at for question in questions)
    return await holdings.read(session, needs, features=True, every_key=every_key, history=history)


async def check_features(session: Session, questions: Sequence[Question]) -> list[Access]:
    answers = []
    for question, found in zip(questions, await _holdings(session, questions, False), strict=True):
        key, known = question.key or "", (found.organization_id, found.is_archived, found.type)
        of = Answers(found.holdings, question.view(session.now))
        if obstacle := _obstacle(session, *known, Reason.UNKNOWN_FEATURE):
            access = Access(key, obstacle)
        elif found.type == FeatureType.METERED:
            access = of.of_metered(found.pool(key), found.hold_ends.get(key), question.quantity)
        else:
            access = of.of(key, question.quantity)
        access.type = found.type
        answers.append(access)
    return answers


class Snapshot(NamedTuple):
    """One organization's answers, for every key that it was, is or will be given."""

    organization_id: str | None
    # For any other key.
    denial: Reason
    answers: list[Access]
    next_change: datetime | None


async def snapshots(session: Session, questions: Sequence[Question]) -> list[Snapshot]:
    made = []
    for question, found in zip(questions, await _holdings(session, questions, True), strict=True):
        owner = found.organization_id
        denial = _obstacle(session, owner, found.is_archived, True, Reason.NOT_GRANTED)
        of = Answers([] if denial else found.holdings, question.view(session.now))
        answers = list(map(of.of, of.keys()))
        for key in () if denial else found.metered_keys():
            answers.append(of.of_metered(found.pool(key), found.hold_ends.get(key)))
        changes = filter(None, (of.next_change, *(each.valid_until for each in answers)))
        made.append(
            Snapshot(owner, denial or Reason.NOT_GRANTED, answers, min(changes, default=None))
        )
    return made


async def all_features(session: Session, questions: Sequence[Question]) -> list[list[Access]]:
    """Every key that an entitlement in force gives, in order."""
    return [
        sorted((a for a in snapshot.answers if a.value is not None), key=lambda a: a.key)
        for snapshot in await snapshots(session, questions)
    ]


async def feature_types(session: Session, keys: Sequence[None]) -> list[dict[str, FeatureType]]:
    """Of every feature that the caller may ask about, by key."""
    return [{row[0]: row[1] for row in await session.fetch("features.types")}]

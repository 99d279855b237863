"""Checks of definitions and of features: any number of them in one statement."""

from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from operator import attrgetter
from typing import TypeVar

from app.domain.access import checks as rules
from app.domain.access.checks import Check, Decision
from app.domain.access.endings import Endings
from app.domain.access.features import Access, Answers, Question
from app.domain.access.reasons import Reason
from app.domain.access.snapshots import Snapshot
from app.domain.catalog.features import FeatureType
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements import actions
from app.domain.entitlements.actions import Action
from app.domain.entitlements.records import Entitlement
from app.domain.entitlements.timeline import Timeline
from app.domain.metering.holdings import Holding, View
from app.services.core import scope
from app.services.core.session import Session
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.reads.records import WIDTH
from app.services.metering.reads import holdings, limits
from app.services.metering.reads.holding_rows import Holdings
from app.services.metering.reads.holdings import HoldingsRequest, entities_in

T = TypeVar("T")
_KEY = attrgetter("key")
_NO_ROOM = "That beneficiary cannot use that much now."


def _veil(session: Session, view: View, answers: Iterable[Access]) -> None:
    """Leaves the yes or no, and takes out the figures of a member whom the caller does not see."""
    caller = session.caller
    if not caller.sees(view.beneficiary) or (view.attributes and not caller.sees_people):
        for each in answers:
            each.view = None
            if each.balance and each.reason == Reason.LIMIT_EXCEEDED:
                each._cause = _NO_ROOM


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
        "access.instances",
        now=session.now,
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
    def decision(check: Check, held: Holdings) -> Decision:
        view = check.view(session.now)
        known = held.organization_id, held.is_archived, held.definition_id
        if obstacle := _obstacle(session, *known, Reason.UNKNOWN_DEFINITION):
            return rules.decision(check, obstacle)
        instances = [h for h in held.holdings if h.entitlement.definition_id == held.definition_id]
        if check.limit_key is None:
            return rules.decide(check, view, instances, held.facets)
        pool = held.pool(check.limit_key)
        changes = [*pool.changes(view), held.reservation_ends_at(pool)]
        made = rules.decide(check, view, instances, held.facets, pool.limits(view), changes)
        if made.reason == Reason.LIMIT_EXCEEDED and not session.caller.sees(check.beneficiary):
            made.message = _NO_ROOM
        return made

    for check in checks:
        scope.require_may_check(session.caller, check.beneficiary)
    requests = [
        HoldingsRequest(
            c.organization,
            c.limit_key,
            c.at,
            entities_in(c.view(session.now)),
            c.name_key,
            is_spending=True,
        )
        for c in checks
    ]
    return list(map(decision, checks, await holdings.read(session, requests)))


async def _answer(
    session: Session, questions: Sequence[Question], rule: Callable[[Question, View, Holdings], T]
) -> list[T]:
    views = [question.view(session.now) for question in questions]
    for view in views:
        scope.require_may_check(session.caller, view.beneficiary)
    requests = [
        HoldingsRequest(
            *question[:3], entities_in(view), is_spending=True, attributes=view.attributes
        )
        for question, view in zip(questions, views, strict=True)
    ]
    return list(map(rule, questions, views, await holdings.read(session, requests)))


def answer(question: Question, held: Holdings, answers: Answers) -> Access:
    key = question.key or ""
    if held.feature(key).type == FeatureType.METERED:
        pool = held.pool(key)
        return answers.of_metered(pool, held.reservation_ends_at(pool), question.quantity)
    return answers.of(key, question.quantity)


def _of_known(question: Question, held: Holdings) -> Question:
    return Question(OrganizationRef(held.organization_id), *question[1:])


def _endings(held: Holdings, view: View) -> Endings | None:
    return None if view.at else Endings(held.holdings, view)


async def check_features(session: Session, questions: Sequence[Question]) -> list[Access]:
    def check(question: Question, view: View, held: Holdings) -> Access:
        kind = held.feature(question.key or "").type
        known = held.organization_id, held.is_archived, kind
        if obstacle := _obstacle(session, *known, Reason.UNKNOWN_FEATURE):
            access = Access(question.key or "", obstacle)
        else:
            access = answer(question, held, Answers(held.holdings, view))
            access.question = None if access.allowed else _of_known(question, held)
            access.endings = _endings(held, view)
        access.type, access.view = kind, view
        _veil(session, view, [access])
        return access

    return await _answer(session, questions, check)


def _given(session: Session, view: View, held: Holdings) -> tuple[Reason | None, list[Access]]:
    """What denies everything, or else an answer for each key that it was, is or will be given."""
    if denial := _obstacle(session, held.organization_id, held.is_archived, True, Reason.GRANTED):
        return denial, []
    answers = Answers(held.holdings, view)
    metered = (
        answers.of_metered(pool, held.reservation_ends_at(pool)) for pool in held.pools.values()
    )
    found, endings = [*answers.unmetered(), *metered], _endings(held, view)
    for each in found:
        each.endings = endings
    return None, found


async def snapshots(session: Session, questions: Sequence[Question]) -> list[Snapshot]:
    def snapshot(question: Question, view: View, held: Holdings) -> Snapshot:
        denial, answers = _given(session, view, held)
        given, features = {each.key: each for each in answers}, []
        asked = None if denial else _of_known(question, held)
        for key, kind in held.features.items():
            features.append(access := given.get(key) or Access(key, denial or Reason.NOT_GRANTED))
            access.type, access.view, access.question = kind.type, view, asked
        _veil(session, view, features)
        until = min(filter(None, (each.valid_until for each in answers)), default=None)
        seen = () if denial else held.holdings
        return Snapshot(held.organization_id, held.external_id, features, view, until, seen)

    return await _answer(session, questions, snapshot)


async def all_features(session: Session, questions: Sequence[Question]) -> list[list[Access]]:
    """Every key that an entitlement in force gives, in order."""

    def in_force(question: Question, view: View, held: Holdings) -> list[Access]:
        found = [each for each in _given(session, view, held)[1] if each.value is not None]
        asked = _of_known(question, held)
        for access in found:
            access.question = asked
        _veil(session, view, found)
        return sorted(found, key=_KEY)

    return await _answer(session, questions, in_force)


async def available_actions(session: Session, ids: Sequence[str]) -> list[list[Action]]:
    rows = await session.fetch("entitlements.for_actions", ids=ids, now=session.now)
    places = [(row["organization_id"], row[0]) for row in rows if row["has_condition"]]
    dormant = {e for _, e in compress(places, await limits.are_dormant(session, places))}
    found = {
        row[0]: actions.available(
            entitlements.present(session, [entitlements.stored(row[:WIDTH])])[0],
            session.caller,
            session.now,
            has_limits=row["has_limits"],
            may_spend=not row["is_archived"] and row[0] not in dormant,
        )
        for row in rows
    }
    return [found[entitlement_id] for entitlement_id in ids]

"""What every resolver is given, and how a mutation's outcome becomes its payload."""

from collections.abc import Awaitable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import strawberry

from app.db.errors import Unavailable
from app.domain.core.errors import Caveat, ErrorCode, Refusal
from app.execution.ceilings import Ceilings
from app.execution.loading import Loaders, Relation
from app.services.core.session import Session
from app.services.core.shared_reads import SharedReads
from app.services.events.broadcast import Broadcast


class Context(Loaders):
    def __init__(
        self, session: Session, ceilings: Ceilings, broadcast: Broadcast | None = None
    ) -> None:
        super().__init__(session, ceilings)
        self.session = session
        # Only while a subscription is being set up.
        self.broadcast = broadcast
        self._outage: Unavailable | None = None

    async def call(self, relation: Relation, keys: list[Hashable], most_keys: int) -> Sequence[Any]:
        # Or each relation of the request would wait out the same outage in turn.
        if self._outage:
            raise self._outage
        shared, (batch, arguments) = self.session.runtime.shared(SharedReads), relation
        try:
            return await shared.load(self.session, batch, keys, arguments, most_keys)
        except Unavailable as outage:
            self._outage = outage
            raise


Info = strawberry.Info[Context, None]


class UserError(NamedTuple):
    code: ErrorCode
    message: str
    field: list[str]
    cause: str | None = None
    facts: dict[str, str] | None = None


@dataclass(slots=True)
class Outcome:
    """The source of every payload type."""

    value: Any = None
    warnings: list[Caveat] = field(default_factory=list)
    user_errors: list[UserError] = field(default_factory=list)
    refusal: object = None


def refused(refusal: Refusal, *path: str) -> Outcome:
    field, facts = ["input", *path, *refusal.field], {k: str(v) for k, v in refusal.values.items()}
    error = UserError(refusal.code, refusal.message, field, refusal.cause, facts)
    return Outcome(None, refusal.caveats, [error], refusal.facts)


async def outcome_of(use_case: Awaitable[Any]) -> Outcome:
    """Awaits a use case that returns its value, or a tuple of that and its warnings."""
    try:
        result = await use_case
    except Refusal as refusal:
        return refused(refusal)
    return Outcome(*result) if isinstance(result, tuple) else Outcome(result)


async def attempt(info: Info, use_case: Awaitable[Any]) -> Outcome:
    """Runs a write. Whatever is read after it is read afresh, at a new instant."""
    outcome = await outcome_of(use_case)
    if not outcome.user_errors:
        info.context.session.completed.append(str(info.path.key))
    info.context.clear()
    info.context.session.fixed_instant = None
    return outcome

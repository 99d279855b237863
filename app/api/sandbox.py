"""The sandbox and its clock."""

from datetime import datetime
from typing import Any

import strawberry

from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import doc, field, mutation
from app.api.core.types import Payload
from app.domain.core.callers import Role
from app.services import sandbox


@strawberry.type(description="A database for trying things out, whose clock can be moved forward.")
class Sandbox:
    now: datetime = doc("The time that its entitlements go by.")


@strawberry.input(description="A later time for a sandbox.")
class AdvanceClockInput:
    to: datetime = doc("The new time. Repeating the last one is safe.")


@strawberry.type(description="The outcome of moving a sandbox's clock.")
class ClockPayload(Payload):
    value: datetime | None = doc("The sandbox's time afterwards. Null if refused.", name="now")


@strawberry.type
class Query:
    @field(Sandbox | None, "Null unless this database is a sandbox.")
    @staticmethod
    def sandbox(info: Info) -> Any:
        session = info.context.session
        return session if session.runtime.is_sandbox else None


@strawberry.type
class Mutation:
    @mutation(
        ClockPayload,
        Role.ADMIN,
        "Moves a sandbox's clock forward, and returns once all that has fallen due is recorded. "
        "The clock then keeps running. Any other database refuses it.",
        "clock.advanced",
    )
    async def advance_clock(self, info: Info, input: AdvanceClockInput) -> Outcome:
        return await attempt(info, sandbox.advance(info.context.session, input.to))

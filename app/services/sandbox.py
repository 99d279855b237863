"""A database for trying things out, whose clock can be moved forward."""

from datetime import datetime

from app.db.errors import SetupError
from app.domain.core.calendar import check_instant
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid
from app.domain.events.records import EventType
from app.services import clock
from app.services.core import scope
from app.services.core.session import Session
from app.services.core.transactions import WITHOUT_CATALOG, transaction
from app.services.events import publishing, webhooks
from app.services.identity import licenses

_NO_SANDBOX = (
    "This database is no sandbox, so its clock does not move. Start one with "
    "`grantbook serve --sandbox`, or make a copy with `grantbook restore --sandbox`."
)
_NOT_EMPTY = (
    "This database holds data, so it cannot become a sandbox. Name an empty one with --data-dir "
    "or --database-url, or make a copy with `grantbook backup` and `grantbook restore --sandbox`."
)


async def require_markable(session: Session) -> None:
    """Runs before any migration, so that a mistake leaves a real database untouched."""
    [(has_data, has_table)] = await session.fetch("sandbox.facts")
    if has_data and not (has_table and await session.fetch("sandbox.ahead")):
        raise SetupError(_NOT_EMPTY)


async def mark(session: Session) -> None:
    await session.fetch("sandbox.mark")


async def mark_copy(session: Session) -> None:
    """Every signing key is replaced, so nothing that the copy issues works with the original."""
    await mark(session)
    await session.fetch("sandbox.replace_token_secret")
    await licenses.rotate(session, void_old=True)
    await webhooks.replace_secrets(session)


async def advance(session: Session, to: datetime) -> datetime:
    """Returns the new time, once all that has fallen due is recorded."""
    runtime = session.runtime
    scope.require_unbound(session.caller)
    async with transaction(session, Role.ADMIN, WITHOUT_CATALOG) as write:
        if not (rows := await write.fetch("sandbox.lock")):
            raise Refusal(ErrorCode.INVALID_STATE, _NO_SANDBOX, "to")
        (ahead, advanced_to), real = rows[0], runtime.real_clock()
        if (to := check_instant(to, "to")) > (now := real + ahead):
            await write.fetch("sandbox.advance", ahead=to - real, to=to)
            write.emit(EventType.CLOCK_ADVANCED, {"from": now, "to": to}, at=to)
        elif to != advanced_to:
            raise invalid("to", f"is before {now.isoformat()}, and the clock only moves forward.")
    await runtime.read_clock(force=True)
    await clock.finish(runtime)
    await publishing.publish(runtime)
    return runtime.clock()

"""The one step that finishes any change to entitlements, from their states before and after."""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import NamedTuple

from app.domain.core.errors import ErrorCode, Refusal
from app.domain.entitlements.add_ons import Portfolio
from app.domain.entitlements.records import Entitlement, State
from app.services.core.transactions import Write
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.core.edits import STRANDED, Edits, record_what_is_due


class Misfits(NamedTuple):
    """The causes by add-on id: now, and once the scheduled changes are made."""

    now: dict[str, str]
    later: dict[str, str]

    @classmethod
    def of(cls, portfolio: Portfolio) -> "Misfits":
        return cls(portfolio.misfits(), portfolio.misfits(scheduled=True))


async def _stored(write: Write, changed: Sequence[Entitlement] = ()) -> Portfolio:
    [portfolio] = (await entitlements.portfolios(write, [write.organization.id])).values()
    await entitlements.describe(write, [portfolio], changed if portfolio.entitlements else ())
    return portfolio


async def misfits(write: Write) -> Misfits:
    """Reads the locked organization as it is stored."""
    return Misfits.of(await _stored(write))


async def finish(
    edits: Edits, field: str, own_ids: Collection[str], may_end: bool, before: Misfits | None = None
) -> None:
    """Keeps add-ons within their terms, saves the edits, and redraws the windows in use.

    An add-on that the edits strand is ended if `may_end`, or else they are refused at `field`.
    `own_ids` are what the caller asked for, which are never ended in its stead. A caller that has
    saved some edits already passes the misfits from `before` those.
    """
    now, states = edits.write.now, edits.states()
    if before or any(_footing(old, now) != _footing(e, now) for old, e in states):
        own = [e for _, e in states if e.organization_id == edits.write.organization.id]
        portfolio = await _stored(edits.write, own)
        may_end |= any(each.took_scheduled_plan for each in edits.changes.values())
        await keep_fit(edits, portfolio, before or Misfits.of(portfolio), field, own_ids, may_end)
    await edits.save()
    await edits.write.run_deferred()


def _footing(e: Entitlement, now: datetime) -> tuple[object, ...]:
    """Gives all that an add-on's fit can depend on."""
    has_lapsed = e.term_state(now) == State.EXPIRED
    return e.plan_id, e.next_plan_id, e.changes_at, e.revoked_at, has_lapsed


async def keep_fit(
    edits: Edits,
    portfolio: Portfolio,
    before: Misfits,
    field: str,
    own_ids: Collection[str],
    may_end: bool,
) -> None:
    """Puts the edits into one organization's portfolio, and follows them. It saves nothing."""

    def with_edits() -> Misfits:
        edited = portfolio.entitlements.keys() & edits.changes.keys()
        portfolio.entitlements |= {key: edits.changes[key].entitlement for key in edited}
        return Misfits.of(portfolio)

    def allow(causes: dict[str, str], known: dict[str, str]) -> list[str]:
        stranded = [key for key in causes if key not in known]
        for key in (each for each in stranded if each in own_ids or not may_end):
            message, number = f"{causes[key]}.", portfolio.entitlements[key].number
            if key not in own_ids:
                remedy = "Revoke it first, or make the change with endAddOns."
                message = f"That would strand add-on #{number}: {message} {remedy}"
            names = portfolio.names_in_cause(key)
            raise Refusal(ErrorCode.INVALID_STATE, message, field).naming(*names)
        return stranded

    after = with_edits()
    while stranded := allow(after.now, before.now):
        for change in await edits.load(stranded):
            await edits.revoke(change, STRANDED)
        after = with_edits()
    allow(after.later, before.later)
    for key, e in portfolio.entitlements.items():
        is_doomed = key in after.later and key not in after.now
        if (revokes_at := e.stranded_at if is_doomed else None) != e.revokes_at:
            [change] = await edits.load([key])
            change.entitlement.revokes_at = revokes_at
            await record_what_is_due(change)

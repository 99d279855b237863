"""The one table behind both a mutation's refusal and `availableActions`."""

from datetime import datetime
from enum import StrEnum

from app.domain.catalog.plans import RenewalMode
from app.domain.core.callers import Caller, Role
from app.domain.core.errors import ErrorCode, Refusal
from app.domain.entitlements.records import IN_FORCE, Entitlement, State


class Action(StrEnum):
    RENEW = "RENEW"
    SUSPEND = "SUSPEND"
    RESUME = "RESUME"
    CANCEL = "CANCEL"
    REVOKE = "REVOKE"
    SET_FACETS = "SET_FACETS"
    ATTACH = "ATTACH"
    CONSUME = "CONSUME"
    RESERVE = "RESERVE"
    ADJUST = "ADJUST"
    DETACH = "DETACH"
    CHANGE_PLAN = "CHANGE_PLAN"
    SET_QUANTITY = "SET_QUANTITY"
    OVERRIDE = "OVERRIDE"
    EXTEND = "EXTEND"
    CANCEL_SCHEDULED_CHANGE = "CANCEL_SCHEDULED_CHANGE"


_RUNNING = (State.SCHEDULED, *IN_FORCE)
_NOT_OVER = (*_RUNNING, State.SUSPENDED)
_UNREVOKED = (*_NOT_OVER, State.EXPIRED)

_TRANSITIONS: dict[Action, tuple[Role, tuple[State, ...]]] = {
    Action.RENEW: (Role.WRITE, _UNREVOKED),
    Action.SUSPEND: (Role.WRITE, _RUNNING),
    Action.RESUME: (Role.WRITE, (State.SUSPENDED,)),
    Action.CANCEL: (Role.WRITE, _NOT_OVER),
    Action.REVOKE: (Role.WRITE, _UNREVOKED),
    Action.SET_FACETS: (Role.WRITE, _UNREVOKED),
    Action.ATTACH: (Role.WRITE, _RUNNING),
    Action.CONSUME: (Role.METER, IN_FORCE),
    Action.RESERVE: (Role.METER, IN_FORCE),
    Action.ADJUST: (Role.WRITE, _NOT_OVER),
    Action.DETACH: (Role.WRITE, _UNREVOKED),
    Action.CHANGE_PLAN: (Role.WRITE, _UNREVOKED),
    Action.SET_QUANTITY: (Role.WRITE, _UNREVOKED),
    Action.OVERRIDE: (Role.WRITE, _UNREVOKED),
    Action.EXTEND: (Role.WRITE, _UNREVOKED),
    Action.CANCEL_SCHEDULED_CHANGE: (Role.WRITE, _UNREVOKED),
}
_REMEDIES = {
    State.REVOKED: " Revoking is final; grant a new one.",
    State.EXPIRED: " Renew it first.",
    State.SUSPENDED: " Resume it first.",
}


def role_for(action: Action) -> Role:
    return _TRANSITIONS[action][0]


def obstacle(action: Action, entitlement: Entitlement, now: datetime) -> str | None:
    # A parent that is not in force stops its add-on's use, but not the managing of it.
    uses = action in (Action.CONSUME, Action.RESERVE)
    state = entitlement.state(now) if uses else entitlement.own_state(now)
    if state not in _TRANSITIONS[action][1]:
        if action == Action.SUSPEND and state == State.SUSPENDED:
            remedy = " So that no biller lifts that, resume it and suspend it again."
            return "it is already suspended." + remedy * bool(entitlement.external_id)
        return f"it is {state}." + ("" if action == Action.RESUME else _REMEDIES.get(state, ""))
    if action == Action.RENEW and entitlement.mode == RenewalMode.NONE:
        return "its plan's renewal mode is NONE. Extend it, or move it on with changePlan."
    if action == Action.CANCEL and entitlement.cancelled_at:
        return "it is already cancelled."
    if action == Action.CANCEL and not _has_an_end_to_run_to(entitlement, now):
        return "it has no end, so access would go on. Revoke it, or renew it to a date first."
    if action == Action.EXTEND and (entitlement.ends_at is None or entitlement.never_starts):
        return "it never started. Renew it." if entitlement.never_starts else "it has no end."
    if action == Action.CANCEL_SCHEDULED_CHANGE and entitlement.scheduled is None:
        return "no change is scheduled."
    return None


def _has_an_end_to_run_to(e: Entitlement, now: datetime) -> bool:
    return (
        bool(e.ends_at or (e.parent and e.parent.ends_at)) or e.term_state(now) == State.SCHEDULED
    )


def require(action: Action, entitlement: Entitlement, now: datetime) -> None:
    if cause := obstacle(action, entitlement, now):
        message = f"Entitlement #{entitlement.number} does not allow {action}: {cause}"
        raise Refusal(ErrorCode.INVALID_STATE, message, "entitlementId")


def available(
    entitlement: Entitlement, caller: Caller, now: datetime, *, has_limits: bool, may_spend: bool
) -> list[Action]:
    ruled_out: set[Action] = set()
    if not (may_spend and has_limits):
        ruled_out |= {Action.CONSUME, Action.RESERVE}
    if not has_limits:
        ruled_out.add(Action.ADJUST)
    return [
        action
        for action in Action
        if action not in ruled_out
        and caller.has(role_for(action))
        and obstacle(action, entitlement, now) is None
    ]

"""The steps of every change to an existing entitlement: lock, recall, load, apply and save."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import datetime

from app.domain.catalog.plans import LimitFamily
from app.domain.core.amounts import plain
from app.domain.core.calendar import FOREVER
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, ErrorCode, Refusal, not_found, quoted
from app.domain.core.ids import organization_ref
from app.domain.entitlements import actions, billing
from app.domain.entitlements.actions import Action
from app.domain.entitlements.billing import SyncStatus
from app.domain.entitlements.records import Entitlement
from app.services.core import scope
from app.services.core.session import Session
from app.services.core.transactions import Write, by_entitlement, writing
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes import billing_links as links
from app.services.entitlements.writes.core.change import Change
from app.services.entitlements.writes.core.edits import Edits
from app.services.entitlements.writes.core.finishing import finish
from app.services.metering.reads import limits

Changed = tuple[Entitlement, list[Caveat]]
Apply = Callable[[Edits, Change], Awaitable[str | None]]

# After these, the caller is told of any quota that has nothing left.
_BEAR_ON_QUOTAS = (
    Action.RENEW,
    Action.EXTEND,
    Action.CHANGE_PLAN,
    Action.SET_QUANTITY,
    Action.OVERRIDE,
)


@dataclass(kw_only=True)
class ChangeRequest:
    entitlement_id: str
    organization_id: str | None = None
    expected_row_version: str | None = None
    idempotency_key: str | None = None

    def earliest_instant(self) -> datetime:
        """The earliest that the request names, which says how much history the change needs."""
        return FOREVER


async def change(
    session: Session,
    mutation: str,
    request: ChangeRequest,
    action: Action | None,
    apply: Apply,
    *,
    end_add_ons: bool | None = None,
    field: str = "entitlementId",
) -> Changed:
    """`apply` makes the change and returns its event's type, or None if all was so already.

    `field` is to blame for an add-on.
    """
    owner = by_entitlement(request.entitlement_id)
    role = actions.role_for(action) if action else Role.WRITE
    async with writing(session, role, owner) as write:
        assert owner.value
        if earlier := await write.recall(mutation, request):
            _require_owner(write, request)
            [e] = await entitlements.by_ids(write, [owner.value])
            assert e
            return e, earlier["caveats"]
        e, caveats = await make(write, request, action, apply, field, may_end=bool(end_add_ons))
        write.remember(caveats)
    return e, caveats


async def make(
    write: Write,
    request: ChangeRequest,
    action: Action | None,
    apply: Apply,
    field: str,
    *,
    may_end: bool,
) -> Changed:
    """Under the lock of the entitlement's organization."""
    _require_owner(write, request)
    [work] = await (edits := Edits(write, request.earliest_instant())).load(
        [by_entitlement(request.entitlement_id).value or ""]
    )
    _require_version(work.entitlement, request.expected_row_version)
    if action:
        actions.require(action, work.entitlement, write.now)
    old, event = work.old, await apply(edits, work)
    if event is None:
        await edits.save()
        return work.entitlement, []
    work.caveats += await _billers_claim(work, old)
    await edits.close(work, event)
    await finish(edits, field, [work.entitlement.id], may_end)
    if action in _BEAR_ON_QUOTAS:
        work.caveats += await spent_quotas(write, work.entitlement)
    return work.entitlement, work.caveats


async def _billers_claim(work: Change, old: Entitlement) -> list[Caveat]:
    if not (e := work.entitlement).external_id:
        return []
    plans = map((await work.offer()).plan, (old.plan_id, e.plan_id))
    is_undone = len({plan and plan.lineage_id for plan in plans}) > 1 or billing.would_undo(old, e)
    if old.suspended_at and not e.suspended_at:
        link = await links.link_of(work.write, e.external_id)
        is_its_own = link.entitlement and link.entitlement.id == e.id
        is_undone = bool(is_its_own and link.last and link.last.status == SyncStatus.SUSPENDED)
    if not is_undone:
        return []
    message = (
        f"It follows subscription {quoted(e.external_id)}, whose next message will undo this. "
        "Make the change in the billing system, or unlink it."
    )
    return [Caveat("BILLER_OWNS_THIS", message)]


async def spent_quotas(write: Write, e: Entitlement) -> list[Caveat]:
    [found] = await limits.of_entitlements(write, [limits.place_of(e)]) if e.plan_id else [[]]
    return [
        Caveat(
            "NOTHING_AVAILABLE",
            f"{quoted(each.terms.key)} is {f'overdrawn by {plain(-left)}' if left else 'used up'}, "
            "so this entitlement gives none until it refills.",
            (each.terms.key,),
        )
        for each in found
        if each.is_in_force and each.terms.family == LimitFamily.QUOTA
        if (left := each.available) is not None
        and left <= 0 < each.counter.used + each.counter.reserved
    ]


def _require_owner(write: Write, request: ChangeRequest) -> None:
    given = request.organization_id
    if given is not None and not scope.is_named(write.organization, organization_ref(given)):
        raise not_found("entitlementId", "entitlement of that organization", request.entitlement_id)


def _require_version(e: Entitlement, expected: str | None) -> None:
    if expected is not None and expected != e.version_token:
        message = (
            f"expectedRowVersion is stale: entitlement #{e.number} has changed since it was read. "
            "Read it again, then retry."
        )
        raise Refusal(ErrorCode.VERSION_CONFLICT, message, "expectedRowVersion")

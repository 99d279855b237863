"""The steps of every write to quantities: check it, let a batch settle it, and show the result."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, Refusal
from app.domain.core.ids import OrganizationRef
from app.domain.metering.ledger import Posting
from app.services.core import retries, scope
from app.services.core.session import Session
from app.services.core.transactions import organization_of
from app.services.metering.reads import ledger, limits
from app.services.metering.writes.batches import Batches
from app.services.metering.writes.settling import QueuedWrite, Receipt, Request, Standing

R = TypeVar("R", bound=Request)
Decide = Callable[[Standing, R], Posting]
Metered = tuple[Receipt, list[Caveat]]


async def prepare(session: Session, mutation: str, request: R, decide: Decide[R]) -> QueuedWrite:
    target, owner, caller = request.target(), request.owner(), session.caller
    origin, attempt = request.origin(), retries.attempt(mutation, request)
    if attempt and getattr(request, "is_key_shared", None):
        charge = retries.fingerprint((target.key, target.spender.beneficiary))
        attempt = attempt._replace(charge=charge[:16])
    queued = QueuedWrite(caller, request, owner, target, origin, attempt, decide)
    queued.ref = await organization_of(session, owner)
    if caller.is_bound:
        # A bound caller must neither lock another organization nor learn that one is busy.
        queued.ref = OrganizationRef(caller.organization_id)
    return queued


async def run(session: Session, batch: Sequence[QueuedWrite]) -> list[Receipt | Refusal]:
    results = await session.runtime.shared(Batches).run(batch)
    receipts = [result for result in results if isinstance(result, Receipt)]
    if ids := [each for receipt in receipts for each in receipt.earlier_ids or ()]:
        rows = {row.id: row for row in await ledger.by_ids(session, ids) if row}
        for receipt in receipts:
            receipt.ledger_entries += filter(None, map(rows.get, receipt.earlier_ids or ()))
    for receipt in receipts:
        receipt.ledger_entries = scope.admit(session.caller, receipt.ledger_entries)
    return results


async def meter(session: Session, name: str, role: Role, request: R, decide: Decide[R]) -> Metered:
    session.caller.require(role)
    [receipt] = await run(session, [await prepare(session, name, request, decide)])
    if isinstance(receipt, Refusal):
        raise receipt
    if receipt.pool_name:
        session.now, first = session.runtime.clock(), next(iter(receipt.ledger_entries), None)
        if held := first.reservation_id if first else request.target().reservation_id:
            [receipt.reservation] = await ledger.reservations(session, [held])
        (owner, receipt.key), by = receipt.pool_name, first.beneficiary_key if first else None
        for key in {receipt.key, *(row.limit_key for row in receipt.ledger_entries)}:
            [receipt.balances[key]] = await limits.balances(session, [owner], key, by)
    return receipt, receipt.caveats

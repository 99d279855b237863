"""How the writes of one batch are settled in order: each is decided, applied and announced."""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from app import tracing
from app.domain.catalog.plans import FeatureKind
from app.domain.core.amounts import ZERO, plain
from app.domain.core.callers import Caller
from app.domain.core.errors import Caveat, ErrorCode, Refusal, quoted
from app.domain.core.ids import OrganizationRef, organization_ref
from app.domain.core.inputs import MAX_REASON_LENGTH, optional_text
from app.domain.entitlements.records import Entitlement
from app.domain.metering.balances import Balance
from app.domain.metering.books import Origin
from app.domain.metering.counters import Operation
from app.domain.metering.holdings import View
from app.domain.metering.ledger import Charge, LedgerEntry, Posting, RefusalFacts, Reservation
from app.domain.metering.limits import Limit
from app.domain.metering.pools import Pool, PoolName
from app.domain.organizations import Organization
from app.services.core import retries, scope
from app.services.core.transactions import Owner, Write
from app.services.metering.writes.announcements import Watch
from app.services.metering.writes.locked_pools import LockedPools, Target, locked_pools

_TAKING = (Operation.CONSUME, Operation.RESERVE, Operation.COMMIT)
_WRITES_PER_PAUSE = 50


@dataclass(kw_only=True)
class Request:
    reason: str | None = None
    idempotency_key: str | None = None

    def owner(self) -> Owner:
        raise NotImplementedError

    def target(self) -> Target:
        """Refuses bad input too, before any lock is taken."""
        raise NotImplementedError

    def origin(self) -> Origin:
        return Origin(optional_text(self.reason, "reason", MAX_REASON_LENGTH))


class Standing(NamedTuple):
    """This is all that a decision is given. A decision returns a posting or refuses."""

    organization: Organization
    target: Target
    now: datetime
    pool: Pool
    # The rows of the target's reservation or action.
    parts: Sequence[Charge]
    reservation: Reservation | None
    # When the capacity in use was last reported.
    measured_at: datetime | None

    @property
    def limits(self) -> list[Limit]:
        """These are the pool's limits at present, whomever they cover."""
        return self.pool.limits(View(self.now))

    def entitlement(self) -> Entitlement | None:
        """Finds the entitlement that the request names, if it is the organization's."""
        held = (each.entitlement for each in self.pool.holdings)
        return next((e for e in held if e.id == self.target.entitlement_id), None)


class Cost(NamedTuple):
    limit_key: str
    quantity: Decimal
    balance: Balance | None


@dataclass(slots=True)
class Receipt:
    ledger_entries: list[LedgerEntry] = field(default_factory=list)
    reservation: Reservation | None = None
    # The key that the write was for, and the balance of that and of each key that paid for it.
    key: str = ""
    balances: dict[str, Balance | None] = field(default_factory=dict)
    caveats: list[Caveat] = field(default_factory=list)
    # For a retry, the ids of the rows that it wrote before. The rest is yet to be read.
    earlier_ids: list[str] | None = None
    pool_name: PoolName | None = None

    @property
    def balance(self) -> Balance | None:
        return self.balances.get(self.key)

    @property
    def costs(self) -> list[Cost]:
        taken: dict[str, Decimal] = {}
        for row in self.ledger_entries:
            if row.limit_key != self.key and row.operation in _TAKING:
                taken[row.limit_key] = taken.get(row.limit_key, ZERO) + row.quantity
        return [Cost(key, quantity, self.balances.get(key)) for key, quantity in taken.items()]


@dataclass(slots=True, eq=False)
class QueuedWrite:
    caller: Caller
    request: Request
    owner: Owner
    target: Target
    origin: Origin
    attempt: retries.Attempt | None
    decide: Callable[[Standing, Any], Posting]
    # The name under which its organization is locked.
    ref: OrganizationRef = field(default_factory=OrganizationRef)
    done: "asyncio.Future[Receipt | Refusal]" = field(default_factory=asyncio.Future)
    span: Any = field(default_factory=tracing.current)

    def reaches(self, organization: Organization) -> bool:
        if self.owner.noun != "organization":
            return True
        return scope.is_named(organization, organization_ref(self.owner.given))


async def settle(
    write: Write, batch: Sequence[tuple[QueuedWrite, Organization]]
) -> dict[QueuedWrite, Receipt | Refusal]:
    """The organizations must be locked. Recalls, reads and stores once for all."""
    results: dict[QueuedWrite, Receipt | Refusal] = {}
    earlier = await retries.recall(
        write, [(o.id, each.attempt) for each, o in batch if each.attempt]
    )
    async with locked_pools(write, [(o.id, each.target) for each, o in batch]) as locked:
        for count, (queued, organization) in enumerate(batch, 1):
            try:
                # A caller who has hung up or run out of time may already have been told it failed.
                if not queued.done.done():
                    results[queued] = _once(locked, queued, organization, earlier)
            except Refusal as refusal:
                results[queued] = refusal
                if refusal.code == ErrorCode.NOT_ENTITLED:
                    _explain(refusal, locked, queued, organization.id)
            if count % _WRITES_PER_PAUSE == 0:
                await asyncio.sleep(0)
    return results


def _explain(refusal: Refusal, locked: LockedPools, queued: QueuedWrite, owner: str) -> None:
    refusal.facts, key = refusal.facts or RefusalFacts(ZERO), locked.key_of(queued.target)
    # A bound caller must not be able to probe the catalog for keys.
    if not (queued.caller.is_bound or key in locked.held[owner, key].features):
        refusal.caveats.append(Caveat("UNKNOWN_FEATURE", f"No feature has the key {quoted(key)}."))


def _once(
    locked: LockedPools, queued: QueuedWrite, organization: Organization, earlier: retries.Earlier
) -> Receipt:
    """A retry gets the first outcome, even if the first try is in the same batch."""
    owner, attempt = organization.id, queued.attempt
    pool = locked.books.pools[owner, locked.key_of(queued.target)]
    # To this caller there is no such limit, whatever the vendor has done with the same retry key.
    if queued.caller.is_bound and pool.feature.is_internal:
        if not queued.target.key:
            raise queued.owner.missing()
        pool = Pool(FeatureKind(pool.key), [])
    elif attempt:
        attempt = retries.placed(earlier, owner, attempt)
        if known := retries.outcome_of(earlier, owner, attempt):
            name = owner, pool.key
            return Receipt(caveats=known["caveats"], earlier_ids=known["ids"], pool_name=name)
    receipt = _settle(locked, queued, organization, pool)
    if attempt:
        outcome = {"caveats": receipt.caveats, "ids": [row.id for row in receipt.ledger_entries]}
        locked.write.records.append(attempt.record(owner, outcome))
        earlier[owner, attempt.mutation, attempt.key] = attempt.fingerprint, outcome
    return receipt


def _settle(
    locked: LockedPools, queued: QueuedWrite, organization: Organization, pool: Pool
) -> Receipt:
    write, actor, target = locked.write, queued.caller.name, queued.target
    name, reservation = (organization.id, pool.key), locked.reservations.get(target.reservation_id)
    facts = pool, locked.parts_of(target), reservation, locked.held[name].measured_at
    posting = queued.decide(Standing(organization, target, write.now, *facts), queued.request)
    keys = {move.source.counter.limit_key for move in posting.moves} - {pool.key}
    pools = pool, *(locked.books.pools[organization.id, key] for key in sorted(keys))
    watches = {each.key: Watch(write, name[0], each, posting.spender, actor) for each in pools}
    rows = locked.apply(name, posting, queued.origin, actor)
    is_late = target.at is not None
    balances = {key: w.announce(locked.books, posting, is_late) for key, w in watches.items()}
    return Receipt(rows, posting.reservation, pool.key, balances, [*posting.caveats, *_over(rows)])


def _over(rows: Sequence[LedgerEntry]) -> list[Caveat]:
    return [
        Caveat("OVERAGE", f"{quoted(row.limit_key)} is over its limit by {plain(-after)}.")
        for row in rows
        if row.operation in (Operation.CONSUME, Operation.RESERVE) and row.paid is None
        if (after := row.available_after or ZERO) < 0
    ]

"""One operation on quantities, and how several are decided in order within one transaction."""

import asyncio
from collections import ChainMap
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
from app.domain.metering.balances import Balance, counted, pooled
from app.domain.metering.caps import Cap
from app.domain.metering.counters import Member
from app.domain.metering.holdings import View
from app.domain.metering.ledger import LedgerEntry, Operation, Posting, RefusalFacts, Reservation
from app.domain.metering.limits import Limit
from app.domain.metering.pools import Pool
from app.domain.organizations import Organization
from app.services.core import retries, scope
from app.services.core.transactions import Owner, Write
from app.services.metering.writes import announcements
from app.services.metering.writes.locked_pools import LockedPools, PoolName, Target, decide_all

_TAKING = (Operation.CONSUME, Operation.RESERVE, Operation.COMMIT)


@dataclass(kw_only=True)
class Request:
    reason: str | None = None
    idempotency_key: str | None = None

    def owner(self) -> Owner:
        raise NotImplementedError

    def target(self) -> Target:
        """Refuses bad input too, before any lock is taken."""
        raise NotImplementedError

    def posting(self, now: datetime) -> Posting:
        return Posting(now, optional_text(self.reason, "reason", MAX_REASON_LENGTH))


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


@dataclass(slots=True)
class PoolChange:
    """What a use case decides on. It refuses before it posts, since nothing can be undone here."""

    locked: LockedPools
    organization: Organization
    target: Target
    now: datetime
    pool: Pool
    posting: Posting
    reservation: Reservation | None = None
    caveats: list[Caveat] = field(default_factory=list)

    @property
    def limits(self) -> list[Limit]:
        """The pool's limits at present, whomever they cover."""
        return self.pool.limits(View(self.now))

    def entitlement(self) -> Entitlement | None:
        """The one that the request names, if it is the organization's."""
        held = (
            h.entitlement for h in self.locked.held[self.organization.id, self.pool.key].holdings
        )
        return next((e for e in held if e.id == self.target.entitlement_id), None)


@dataclass(slots=True, eq=False)
class QueuedWrite:
    caller: Caller
    request: Request
    owner: Owner
    target: Target
    attempt: retries.Attempt | None
    decide: Callable[[PoolChange, Any], None]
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
    keyed = [(owner.id, queued.attempt) for queued, owner in batch if queued.attempt]
    earlier = await retries.recall(write, keyed)

    def decide(locked: LockedPools, index: int) -> Receipt | Refusal | None:
        queued, organization = batch[index]
        # A caller who has hung up or run out of time may already have been told that it failed.
        if queued.done.done():
            return None
        try:
            return _settle(locked, queued, organization, earlier)
        except Refusal as refusal:
            if refusal.code == ErrorCode.NOT_ENTITLED:
                refusal.facts = refusal.facts or RefusalFacts(available=ZERO)
                key = locked.key_of(queued.target)
                # A bound caller must not be able to probe the catalog for keys.
                if not (
                    queued.caller.is_bound or key in locked.held[organization.id, key].features
                ):
                    warning = f"No feature has the key {quoted(key)}."
                    refusal.caveats.append(Caveat("UNKNOWN_FEATURE", warning))
            return refusal

    results = await decide_all(write, [(o.id, queued.target) for queued, o in batch], decide)
    return {queued: result for (queued, _), result in zip(batch, results, strict=True) if result}


def _settle(
    locked: LockedPools, queued: QueuedWrite, organization: Organization, earlier: retries.Earlier
) -> Receipt:
    owner, attempt = organization.id, queued.attempt
    key = locked.key_of(queued.target)
    # To this caller there is no such limit, whatever the vendor has done with the same retry key.
    is_hidden = queued.caller.is_bound and locked.held[owner, key].feature(key).is_internal
    if is_hidden and not queued.target.key:
        raise queued.owner.missing()
    if attempt and not is_hidden:
        known = ChainMap(earlier, locked.outcomes)
        attempt = retries.placed(known, owner, attempt)
        if outcome := retries.outcome_of(known, owner, attempt):
            return Receipt(
                caveats=outcome["caveats"], earlier_ids=outcome["ids"], pool_name=(owner, key)
            )
    pool = Pool(FeatureKind(key), []) if is_hidden else locked.pools[owner, key]
    receipt = _decide(locked, queued, organization, pool)
    if attempt:
        outcome = {"caveats": receipt.caveats, "ids": [row.id for row in receipt.ledger_entries]}
        locked.write.records.append(attempt.record(owner, outcome))
        locked.outcomes[owner, attempt.mutation, attempt.key] = attempt.fingerprint, outcome
    return receipt


class _Watch:
    """How a pool stood before a write, from which follows what to announce after it."""

    def __init__(self, pool: Pool, now: datetime, member: Member | None) -> None:
        self._pool, self._present, self._member = pool, View(now), member
        self._own_view = View(now, None, member)
        before = pooled(counted(pool.limits(self._present)))
        self._was = before.percent_reached if before else 0
        self._open = pool.cap_records and {cap.terms for cap in self._caps() if cap.available}

    def _caps(self) -> set[Cap]:
        """`perBeneficiary` is older than the event, and has never sent one."""
        limits = self._pool.limits(self._own_view)
        every = (cap for limit in limits for cap in limit.caps)
        return {cap for cap in every if cap.tally or cap.is_custom}

    def finish(self, change: "PoolChange", actor: str) -> Balance | None:
        locked, key, owner = change.locked, self._pool.key, change.organization.id
        if self._open:
            for cap in self._caps():
                if cap.terms in self._open and not cap.available:
                    announcements.cap(locked.write, owner, key, cap, actor)
        limits = self._pool.limits(self._present)
        locked.note_limits((owner, key), members := counted(limits))
        moved = [counter for counter in change.posting.counters if counter.limit_key == key]
        if change.target.at:
            # Late usage is no cause to say that a window which has closed is running out.
            moved = [each for each in moved if any(limit.counter is each for limit in limits)]
        announcements.limits(locked.write, moved, actor)
        if balance := pooled(members):
            locked.touch(announcements.pool(locked.write, members, self._was, balance, actor))
        if self._member and not all(each.holding.covers_all(self._own_view) for each in limits):
            return pooled(counted(self._pool.limits(self._own_view)))
        return balance


def _decide(
    locked: LockedPools, queued: QueuedWrite, organization: Organization, pool: Pool
) -> Receipt:
    now, actor, target = locked.write.now, queued.caller.name, queued.target
    member, keys = target.member, set(pool.paying)
    for part in () if target.key else locked.parts_of(target):
        member = part.entry.member
        keys.add(part.entry.limit_key)
    own = _Watch(pool, now, member)
    others = {k: _Watch(locked.pools[organization.id, k], now, member) for k in keys - {pool.key}}
    posting = queued.request.posting(now)
    queued.decide(
        change := PoolChange(locked, organization, target, now, pool, posting), queued.request
    )
    locked.enter(posting, actor, change.reservation)
    balances = {pool.key: own.finish(change, actor)}
    for key, watch in others.items():
        if any(counter.limit_key == key for counter in posting.counters):
            balances[key] = watch.finish(change, actor)
    caveats = change.caveats + _overages(posting)
    return Receipt(posting.entries, change.reservation, pool.key, balances, caveats)


def _overages(posting: Posting) -> list[Caveat]:
    return [
        Caveat("OVERAGE", f"{quoted(entry.limit_key)} is over its limit by {plain(-after)}.")
        for entry in posting.entries
        if entry.operation in (Operation.CONSUME, Operation.RESERVE)
        and (after := entry.available_after or ZERO) < 0
        and entry.paid is None
    ]

"""The pools of some locked organizations: read once, moved in memory, and stored once."""

import asyncio
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple, TypeVar

from app.domain.core.calendar import FOREVER
from app.domain.core.callers import CLOCK
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.records import SourceType
from app.domain.entitlements.timeline import HistoryNeeded
from app.domain.metering.balances import counted, low_until
from app.domain.metering.counters import Counter, Member
from app.domain.metering.holdings import View
from app.domain.metering.ledger import (
    MAX_USAGE_AGE,
    LedgerEntry,
    Operation,
    Posting,
    Reservation,
    ReservationStatus,
)
from app.domain.metering.limits import Limit, Pool
from app.services.core import retries
from app.services.core.transactions import Write
from app.services.metering.reads import holdings, ledger
from app.services.metering.reads.holding_rows import Holdings, stored_counter
from app.services.metering.reads.holdings import HoldingsRequest
from app.services.metering.writes import announcements

T = TypeVar("T")
# An organization's id, and a limit's key.
PoolName = tuple[str, str]

_ENTRY_WIDTH = len(fields(LedgerEntry))
_WRITES_PER_PAUSE = 50


class Target(NamedTuple):
    """What one operation must have read. It names a key, a reservation or a ledger row."""

    key: str | None = None
    reservation_id: str | None = None
    entry_id: str | None = None
    entitlement_id: str | None = None
    member: Member | None = None
    at: datetime | None = None
    # Whether it may charge at the instant when its reservation was made.
    may_exceed: bool = False


@dataclass(slots=True)
class Charge:
    """A ledger row, with the counter of its own window."""

    entry: LedgerEntry
    counter: Counter
    reversed: Decimal
    # Whether a later window may hold some of what this one left.
    is_carried_on: bool
    member_has_taken: Decimal | None


class LockedPools:
    def __init__(self, write: Write) -> None:
        self.write = write
        self.reservations: dict[str | None, Reservation] = {}
        # By their own ids, and by their reservations'.
        self.charges: dict[str | None, list[Charge]] = {}
        self.held: dict[PoolName, Holdings] = {}
        self.pools: dict[PoolName, Pool] = {}
        # Of the writes that were decided here, for a retry that shares their batch.
        self.outcomes: retries.Earlier = {}
        self._counters: dict[Counter, None] = {}
        self._entries: list[LedgerEntry] = []
        self._holds: dict[str, Reservation] = {}
        self._latest_limits: dict[PoolName, Sequence[Limit]] = {}

    def key_of(self, target: Target) -> str:
        if target.key:
            return target.key
        return self.charges[target.reservation_id or target.entry_id][0].entry.limit_key

    async def read(
        self, wanted: Sequence[tuple[str, Target]], sinces: dict[PoolName, datetime]
    ) -> None:
        await self._read_charges([target for _, target in wanted])
        targets: dict[PoolName, list[Target]] = {}
        for owner, target in wanted:
            targets.setdefault((owner, self.key_of(target)), []).append(target)
        requests = [self._request(name, each, sinces.get(name)) for name, each in targets.items()]
        found = await holdings.answer(self.write, requests, lambda _, held: held, for_writing=True)
        self.held = dict(zip(targets, found, strict=True))
        self.pools = {name: held.pool(name[1]) for name, held in self.held.items()}
        if self.charges:
            self._share_counters()

    def _request(
        self, name: PoolName, targets: Sequence[Target], since: datetime | None
    ) -> HoldingsRequest:
        instants, members, named = [since], set(), set()
        for target in targets:
            instants.append(target.at and max(target.at, self.write.now - MAX_USAGE_AGE))
            members.add(target.member)
            named.add(target.entitlement_id)
            for charge in self.charges.get(target.reservation_id or target.entry_id, ()):
                members.add(charge.entry.member)
                if charge.is_carried_on:
                    instants.append(charge.counter.counts_from)
                    named.add(charge.entry.entitlement_id)
                if target.may_exceed:
                    instants.append(charge.entry.occurred_at)
        return HoldingsRequest(
            OrganizationRef(name[0]),
            name[1],
            min(filter(None, instants), default=None),
            tuple((Kind.BENEFICIARY, *member) for member in members if member),
            named=tuple(filter(None, named)),
        )

    async def _read_charges(self, wanted: Sequence[Target]) -> None:
        held = [target.reservation_id for target in wanted if target.reservation_id]
        ids = [target.entry_id for target in wanted if target.entry_id]
        if held:
            self.reservations = {r.id: r for r in await ledger.reservations(self.write, held) if r}
        if held or ids:
            for row in await self.write.fetch(
                "ledger.with_counters", ids=ids, reservation_ids=held
            ):
                entry = LedgerEntry(*row[:_ENTRY_WIDTH])
                given_back, is_carried_on, taken, *totals = row[_ENTRY_WIDTH:]
                counter = stored_counter(entry.organization_id, entry.entitlement_id, totals)
                charge = Charge(entry, counter, given_back, is_carried_on, taken)
                is_hold = entry.operation == Operation.RESERVE
                for name in (entry.id, entry.reservation_id) if is_hold else (entry.id,):
                    self.charges.setdefault(name, []).append(charge)

    def _share_counters(self) -> None:
        """One object for each counter, however it was reached."""

        def name(counter: Counter) -> tuple[str, str, int]:
            return counter.entitlement_id, counter.limit_key, counter.window_number

        held = (holding for found in self.held.values() for holding in found.holdings)
        known = {name(c): c for each in held for group in each.counters.values() for c in group}
        for charge in (charge for group in self.charges.values() for charge in group):
            counter = charge.counter = known.setdefault(name(charge.counter), charge.counter)
            if (member := charge.entry.member) and charge.member_has_taken is not None:
                counter.add_taken(member, charge.member_has_taken - counter.taken_by(member))

    def enter(self, posting: Posting, actor: str, hold: Reservation | None = None) -> None:
        """Takes in one operation's rows, and corrects what their windows left to later ones."""
        for counter in posting.counters:
            self.touch([counter])
            pool, now = self.pools[counter.organization_id, counter.limit_key], self.write.now
            for holding in pool.holdings:
                if holding.entitlement.id == counter.entitlement_id:
                    self.touch(pool.recarry(holding, counter, now))
        self._entries += posting.entries
        announcements.rows(self.write, posting.entries, actor)
        if hold:
            self._holds[hold.id] = hold
            if hold.status == ReservationStatus.HELD and not posting.entries:
                announcements.extension(self.write, hold, actor)

    def touch(self, counters: Iterable[Counter]) -> None:
        self._counters.update(dict.fromkeys(counters))

    def note_limits(self, name: PoolName, limits: Sequence[Limit] | None = None) -> None:
        """Those that now make up a pool's balance, which say whether it is low."""
        if limits is None:
            limits = counted(self.pools[name].limits(View(self.write.now)))
        self._latest_limits[name] = limits

    async def store(self) -> None:
        low_pools = [
            {"organization_id": name[0], "limit_key": name[1], "low_until": until}
            for name, limits in self._latest_limits.items()
            if (until := low_until(limits, self.write.now)) != self.held[name].low_until
        ]
        if self._counters or self._holds or low_pools:
            await self.write.flush(
                counters=list(self._counters) or None,
                capacities=[pool.key for pool in self.pools.values() if pool.is_capacity],
                entries=self._entries,
                members=any(entry.beneficiary_id for entry in self._entries),
                reservations=list(self._holds.values()) or None,
                low_pools=low_pools or None,
            )


async def decide_all(
    write: Write,
    wanted: Sequence[tuple[str, Target]],
    decide: Callable[[LockedPools, int], T],
    history_from: Mapping[PoolName, datetime] | None = None,
) -> list[T]:
    """Calls `decide` with the index of each of `wanted`, in order, and stores what it did.

    Each target comes with its organization's id. Holds that have run out are written off first.
    All start over if a pool proves to need more of its history, so `decide` may change nothing
    but the pools and the write's events and records.
    """
    sinces = dict(history_from or {})
    while True:
        await (locked := LockedPools(write)).read(wanted, sinces)
        if stale := {o for (o, _), held in locked.held.items() if held.has_lapsed_holds(write.now)}:
            await expire_holds(write, list(stale))
            continue
        results, events, records = [], len(write.events), len(write.records)
        for index, (owner, target) in enumerate(wanted):
            try:
                results.append(decide(locked, index))
            except HistoryNeeded as needed:
                name = owner, locked.key_of(target)
                sinces[name] = min(needed.since, sinces.get(name, FOREVER))
            if (index + 1) % _WRITES_PER_PAUSE == 0:
                await asyncio.sleep(0)
        if len(results) == len(wanted):
            await locked.store()
            return results
        del write.events[events:], write.records[records:]


async def expire_holds(write: Write, organization_ids: Sequence[str]) -> None:
    def release(locked: LockedPools, index: int) -> None:
        held = rows[index][0]
        posting = Posting(write.now, "The reservation expired.", SourceType.AUTOMATION)
        for charge in locked.charges[held]:
            posting.member, posting.reservation_id = charge.entry.member, held
            posting.post(charge.counter, Operation.RELEASE, charge.entry.quantity)
        locked.enter(posting, CLOCK.name)

    if rows := await write.fetch(
        "reservations.expire", organization_ids=organization_ids, now=write.now
    ):
        await decide_all(write, [(owner, Target(reservation_id=r)) for r, owner in rows], release)

"""The pools of some locked organizations: read once, moved in memory, and stored once."""

import asyncio
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple, TypeVar

from app.domain.core.amounts import ZERO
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
from app.domain.metering.limits import Limit
from app.domain.metering.pools import Pool
from app.services.catalog.kept import KeptCatalog
from app.services.core import retries
from app.services.core.transactions import Write
from app.services.metering.reads import caps, holdings, ledger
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
    is_gauge: bool = False


@dataclass(slots=True)
class Charge:
    """A ledger row, with the counter of its own window."""

    entry: LedgerEntry
    counter: Counter
    # When it counts for caps, if it does, and the parent of its entitlement.
    taken_at: datetime | None
    parent_id: str | None
    reversed: Decimal
    # Whether a later window may hold some of what this one left.
    is_carried_on: bool
    member_has_taken: Decimal | None


class LockedPools:
    def __init__(self, write: Write) -> None:
        self.write = write
        self.reservations: dict[str | None, Reservation] = {}
        self.gauges: dict[PoolName, datetime] = {}
        # By their own ids, by their reservations' and by their actions'.
        self.charges: dict[str | None, list[Charge]] = {}
        self.held: dict[PoolName, Holdings] = {}
        self.pools: dict[PoolName, Pool] = {}
        # Of the writes that were decided here, for a retry that shares their batch.
        self.outcomes: retries.Earlier = {}
        self._counters: dict[Counter, None] = {}
        self._entries: list[LedgerEntry] = []
        self._holds: dict[tuple[str, str], Reservation] = {}
        self._set_gauges: set[PoolName] = set()
        self._latest_limits: dict[PoolName, Sequence[Limit]] = {}

    def key_of(self, target: Target) -> str:
        if target.key:
            return target.key
        return self.charges[target.reservation_id or target.entry_id][0].entry.limit_key

    async def read(
        self, wanted: Sequence[tuple[str, Target]], sinces: dict[PoolName, datetime]
    ) -> None:
        await self._read_charges([target for _, target in wanted])
        names = {(owner, self.key_of(target)) for owner, target in wanted}
        guess = self.write.runtime.shared(KeptCatalog).pays_in
        pays_in = {key: tuple(guess(key)) for _, key in names}
        while True:
            await self._read_pools(wanted, sinces, pays_in)
            if (found := {n[1]: tuple(self.pools[n].feature.pays_in) for n in names}) == pays_in:
                break
            pays_in = found
        for owner, key in names:
            self.pools[owner, key].paying |= {k: self.pools[owner, k] for k in pays_in[key]}
        if self.charges:
            self._share_counters()
        if gauges := [(owner, target.key) for owner, target in wanted if target.is_gauge]:
            ids, keys = zip(*gauges, strict=True)
            rows = await self.write.fetch("caps.gauges", ids=ids, keys=keys)
            self.gauges = {(owner, key): as_of for owner, key, as_of in rows}

    async def _read_pools(
        self,
        wanted: Sequence[tuple[str, Target]],
        sinces: dict[PoolName, datetime],
        pays_in: Mapping[str, Sequence[str]],
    ) -> None:
        targets: dict[PoolName, list[Target]] = {}
        for owner, target in wanted:
            key = self.key_of(target)
            since = sinces.get((owner, key), FOREVER)
            others = (
                [each.entry.limit_key for each in self.parts_of(target)] if self.charges else ()
            )
            for each in {key, *pays_in[key], *others}:
                targets.setdefault((owner, each), []).append(target)
                # History that an action needs may be that of the key that pays.
                if since < sinces.get((owner, each), FOREVER):
                    sinces[owner, each] = since
        requests = [self._request(name, each, sinces.get(name)) for name, each in targets.items()]
        found = await holdings.answer(self.write, requests, lambda _, held: held, for_writing=True)
        self.held = dict(zip(targets, found, strict=True))
        self.pools = {name: held.pool(name[1]) for name, held in self.held.items()}

    def parts_of(self, target: Target) -> list[Charge]:
        """The rows of a reservation, or a row with the rest of its action."""
        parts = self.charges.get(target.reservation_id or target.entry_id, [])
        action = parts[0].entry.action_id if parts and target.entry_id else None
        return self.charges.get(action, parts) if action else parts

    def _request(
        self, name: PoolName, targets: Sequence[Target], since: datetime | None
    ) -> HoldingsRequest:
        instants, members, named = [since], set(), set()
        for target in targets:
            instants.append(target.at and max(target.at, self.write.now - MAX_USAGE_AGE))
            members.add(target.member)
            named.add(target.entitlement_id)
            for charge in self.parts_of(target) if self.charges else ():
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
            is_spending=True,
        )

    async def _read_charges(self, wanted: Sequence[Target]) -> None:
        held = [target.reservation_id for target in wanted if target.reservation_id]
        ids = [target.entry_id for target in wanted if target.entry_id]
        if held:
            self.reservations = {r.id: r for r in await ledger.reservations(self.write, held) if r}
        if held or ids:
            for row in await self.write.fetch(
                "ledger.with_counters", ids=ids or None, reservation_ids=held
            ):
                entry = LedgerEntry(*row[:_ENTRY_WIDTH])
                taken_at, parent_id, given_back, is_carried_on, taken, *totals = row[_ENTRY_WIDTH:]
                counter = stored_counter(entry.organization_id, entry.entitlement_id, totals)
                charge = Charge(
                    entry, counter, taken_at, parent_id, given_back, is_carried_on, taken
                )
                is_hold = entry.operation == Operation.RESERVE
                for name in filter(
                    None, (entry.id, entry.reservation_id if is_hold else entry.action_id)
                ):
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
        posting.tie_action()
        for counter in posting.counters:
            self.touch([counter])
            pool, now = self.pools[counter.organization_id, counter.limit_key], self.write.now
            pool.moved(counter)
            for holding in pool.holdings:
                if holding.entitlement.id == counter.entitlement_id:
                    self.touch(pool.recarry(holding, counter, now))
        for entry in posting.entries:
            if (pool := self.pools[entry.organization_id, entry.limit_key]).cap_records:
                self._tally(pool, entry)
        self._entries += posting.entries
        announcements.rows(self.write, posting.entries, actor)
        if hold:
            self._keep_hold(hold, posting)
            if hold.status == ReservationStatus.HELD and not posting.entries:
                announcements.extension(self.write, hold, actor)

    def _tally(self, pool: Pool, entry: LedgerEntry) -> None:
        """The twin of the query `ledger.taken_at`."""
        assert pool.cap_records
        at = None if entry.source_type == SourceType.IMPORT else entry.occurred_at
        held = (h.entitlement for h in pool.holdings if h.entitlement.id == entry.entitlement_id)
        parent_id = next((e.parent_id for e in held), None)
        for charge in self.charges.get(entry.reverses_id or entry.reservation_id, ()):
            if charge.entry.entitlement_id == entry.entitlement_id:
                at, parent_id = charge.taken_at if entry.taken < 0 else at, charge.parent_id
        if at and entry.taken:
            pool.cap_records.count(entry.member, (entry.entitlement_id, parent_id), at, entry.taken)

    def _keep_hold(self, hold: Reservation, posting: Posting) -> None:
        """With a second row for the key that pays, so that reads of that key see it too."""
        self._holds[hold.id, hold.limit_key] = hold
        rows = [each.entry for each in self.charges.get(hold.id, ())] or posting.entries
        if costs := [row for row in rows if row.limit_key != hold.limit_key]:
            key, total = costs[0].limit_key, sum((row.quantity for row in costs), ZERO)
            self._holds[hold.id, key] = replace(
                hold, limit_key=key, quantity=total, is_payment=True
            )

    def set_gauge(self, name: PoolName, as_of: datetime) -> None:
        self.gauges[name] = as_of
        self._set_gauges.add(name)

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
        tallies = [
            caps.Owned(*name, tally).row(self.write.now)
            for name, pool in self.pools.items()
            for tally in (pool.cap_records.tallies.values() if pool.cap_records else ())
            if not tally.is_stored
        ]
        gauges = [
            {"organization_id": name[0], "limit_key": name[1], "as_of": self.gauges[name]}
            for name in self._set_gauges
        ]
        if self._counters or self._holds or low_pools or tallies or gauges:
            await self.write.flush(
                counters=list(self._counters) or None,
                capacities=[pool.key for pool in self.pools.values() if pool.is_capacity],
                entries=self._entries,
                members=any(entry.beneficiary_id for entry in self._entries),
                reservations=list(self._holds.values()) or None,
                low_pools=low_pools or None,
                tallies=tallies or None,
                gauges=gauges or None,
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
            entry = charge.entry
            paid, price = entry.paid or ZERO, entry.paid_for
            posting.post(charge.counter, Operation.RELEASE, entry.quantity, paid=paid, price=price)
        locked.enter(posting, CLOCK.name)

    ended = await write.fetch(
        "reservations.expire", organization_ids=organization_ids, now=write.now
    )
    if rows := [(held, owner) for held, owner, is_payment in ended if not is_payment]:
        await decide_all(write, [(owner, Target(reservation_id=r)) for r, owner in rows], release)

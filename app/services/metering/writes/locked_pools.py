"""The pools of some locked organizations: read once, moved in memory, and stored once."""

from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager
from dataclasses import fields, replace
from datetime import datetime
from typing import NamedTuple

from app.domain.core.amounts import ZERO
from app.domain.core.attributes import Pair
from app.domain.core.callers import CLOCK
from app.domain.core.entities import EntityKey
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.records import SourceType
from app.domain.metering.balances import counted, low_until
from app.domain.metering.books import Books, Origin
from app.domain.metering.caps import ANONYMOUS, Spender
from app.domain.metering.counters import Counter, Operation
from app.domain.metering.days import UsageDays
from app.domain.metering.holdings import View
from app.domain.metering.ledger import (
    Charge,
    LedgerEntry,
    Posting,
    Reservation,
    ReservationStatus,
)
from app.domain.metering.pools import PoolName
from app.services.catalog.kept import KeptCatalog
from app.services.core.transactions import Write
from app.services.metering.reads import caps, holdings, ledger
from app.services.metering.reads.holding_rows import Holdings, stored_counter
from app.services.metering.reads.holdings import HoldingsRequest
from app.services.metering.writes import announcements

_ENTRY_WIDTH = len(fields(LedgerEntry))


class Target(NamedTuple):
    """What one operation must have read. It names a key, a reservation or a ledger row."""

    key: str | None = None
    reservation_id: str | None = None
    entry_id: str | None = None
    entitlement_id: str | None = None
    spender: Spender = ANONYMOUS
    # When recorded usage happened, and from when a change of terms needs the windows.
    at: datetime | None = None
    since: datetime | None = None
    # An excess may be charged at the instant when its reservation was made.
    may_exceed: bool = False


class LockedPools:
    def __init__(self, write: Write, for_spending: bool) -> None:
        self.write, self.books, self._for_spending = write, Books(write.now), for_spending
        self.held: dict[PoolName, Holdings] = {}
        self.reservations: dict[str | None, Reservation] = {}
        # By their own ids, by their reservations' and by their actions'.
        self._charges: dict[str | None, list[Charge]] = {}
        # These have a later stored window, which may hold some of what theirs left.
        self._carried_on: set[str] = set()
        self._changed_reservations: dict[tuple[str, str], Reservation] = {}
        self._gauges: dict[PoolName, dict[str, object]] = {}
        self._days = UsageDays()
        # These pools may have come near their limits, or have recovered.
        self.reviewed: set[PoolName] = set()

    def key_of(self, target: Target) -> str:
        name = target.reservation_id or target.entry_id
        return target.key or self._charges[name][0].entry.limit_key

    def parts_of(self, target: Target) -> list[Charge]:
        """Gives the rows of a reservation, or a row with the rest of its action."""
        parts = self._charges.get(target.reservation_id or target.entry_id, [])
        action = parts[0].entry.action_id if parts and target.entry_id else None
        return self._charges.get(action, parts)

    async def read(self, wanted: Sequence[tuple[str, Target]]) -> None:
        await self._read_charges([target for _, target in wanted])
        names = {(owner, self.key_of(target)) for owner, target in wanted}
        guess, pays_in = self.write.runtime.shared(KeptCatalog).pays_in, None
        found = {key: tuple(guess(key)) for _, key in names}
        while found != pays_in:
            await self._read_pools(wanted, pays_in := found)
            found = {key: tuple(self.held[o, key].feature(key).pays_in) for o, key in names}
        pools = self.books.pools = {name: held.pool(name[1]) for name, held in self.held.items()}
        for owner, key in names:
            pools[owner, key].paying |= {each: pools[owner, each] for each in found[key]}
        if self._charges:
            self._share_counters()

    async def _read_charges(self, wanted: Sequence[Target]) -> None:
        held = [target.reservation_id for target in wanted if target.reservation_id]
        ids = [target.entry_id for target in wanted if target.entry_id]
        if not (held or ids):
            return
        if held:
            self.reservations = {r.id: r for r in await ledger.reservations(self.write, held) if r}
        for row in await self.write.fetch("ledger.charges", ids=ids or None, reservation_ids=held):
            entry = LedgerEntry(*row[:_ENTRY_WIDTH])
            parent_id, given_back, is_carried_on, *figures = row[_ENTRY_WIDTH:]
            counter = stored_counter(entry.organization_id, entry.entitlement_id, figures)
            if is_carried_on:
                self._carried_on.add(entry.id)
            charge = Charge(counter, parent_id, entry, given_back)
            is_held = entry.operation == Operation.RESERVE
            whole = entry.reservation_id if is_held else entry.action_id
            for name in filter(None, (entry.id, whole)):
                self._charges.setdefault(name, []).append(charge)

    async def _read_pools(
        self, wanted: Sequence[tuple[str, Target]], pays_in: Mapping[str, Sequence[str]]
    ) -> None:
        targets: dict[PoolName, list[Target]] = {}
        for owner, target in wanted:
            key = self.key_of(target)
            for each in {key, *pays_in[key], *(c.entry.limit_key for c in self.parts_of(target))}:
                targets.setdefault((owner, each), []).append(target)
        requests = [self._request(*each) for each in targets.items()]
        found = await holdings.read(self.write, requests, for_writing=True)
        self.held = dict(zip(targets, found, strict=True))

    def _request(self, name: PoolName, targets: Sequence[Target]) -> HoldingsRequest:
        dated, people, named = set[tuple[datetime | None, EntityKey | None]](), set(), set()
        pairs: set[Pair] = set()
        for target in targets:
            dated.add((target.at or target.since, by := target.spender.beneficiary))
            people.add(by)
            pairs.update(target.spender.attributes)
            named.add(target.entitlement_id)
            for charge in self.parts_of(target):
                people.add(by := charge.entry.beneficiary_key)
                pairs.update(charge.entry.spender.attributes)
                if charge.entry.id in self._carried_on:
                    dated.add((charge.counter.opens_at, None))
                    named.add(charge.entry.entitlement_id)
                if target.may_exceed:
                    dated.add((charge.entry.occurred_at, by))
        asked = tuple((at, by) for at, by in dated if at)
        return HoldingsRequest(
            *(OrganizationRef(name[0]), name[1], min((at for at, _ in asked), default=None)),
            entities=tuple((Kind.BENEFICIARY, *each) for each in people if each),
            named=tuple(filter(None, named)),
            is_spending=self._for_spending,
            dated=asked,
            attributes=tuple(pairs),
            is_recording=any(target.at for target in targets),
        )

    def _share_counters(self) -> None:
        """Each counter must be one object, however it was reached."""

        def name(counter: Counter) -> tuple[str, str, int]:
            return counter.entitlement_id, counter.limit_key, counter.window_number

        every = (series for pool in self.books.pools.values() for series in pool.series.values())
        known = {name(counter): counter for series in every for counter in series.counters}
        for charge in (charge for group in self._charges.values() for charge in group):
            charge.counter = known.setdefault(name(charge.counter), charge.counter)

    def apply(
        self, name: PoolName, posting: Posting, origin: Origin, actor: str
    ) -> list[LedgerEntry]:
        """Nothing here can refuse, so a write is applied whole or not at all."""
        rows = self.books.apply(posting, origin)
        self._days.add(posting, rows, self.held[name].time_zone)
        announcements.rows(self.write, rows, actor)
        self.reviewed |= {name, *((row.organization_id, row.limit_key) for row in rows)}
        if posting.measured_at:
            at = self.held[name].measured_at = posting.measured_at
            self._gauges[name] = {"organization_id": name[0], "limit_key": name[1], "as_of": at}
        if reservation := posting.reservation:
            self._keep(reservation, rows)
            if reservation.status == ReservationStatus.HELD and not rows:
                announcements.extension(self.write, reservation, actor)
        return rows

    def _keep(self, reservation: Reservation, rows: Sequence[LedgerEntry]) -> None:
        """A reservation has a second row for the key that pays, so reads of that key see it too."""
        changed, own = self._changed_reservations, reservation.limit_key
        self.reservations[reservation.id] = changed[reservation.id, own] = reservation
        rows = [each.entry for each in self._charges.get(reservation.id, ())] or rows
        if costs := [row for row in rows if row.limit_key != own]:
            key, total = costs[0].limit_key, sum((row.quantity for row in costs), ZERO)
            payment = replace(reservation, limit_key=key, quantity=total, is_payment=True)
            changed[reservation.id, key] = payment

    async def store(self) -> None:
        books, now = self.books, self.write.now
        lows = {n: low_until(counted(books.pools[n].limits(View(now))), now) for n in self.reviewed}
        records = filter(None, (pool.cap_records for pool in books.pools.values()))
        tallies = (tally for each in records for tally in each.tallies.values())
        rows = {
            "counters": list(books.counters),
            "reservations": list(self._changed_reservations.values()),
            "low_pools": [
                {"organization_id": name[0], "limit_key": name[1], "low_until": until}
                for name, until in lows.items()
                if until != self.held[name].low_until
            ],
            "tallies": [caps.tally_row(each, now) for each in tallies if not each.is_stored],
            "usage_days": self._days.rows(),
            "gauges": list(self._gauges.values()),
        }
        if any(rows.values()):
            await self.write.flush(
                **{table: each or None for table, each in rows.items()},
                capacities=[pool.key for pool in books.pools.values() if pool.feature.is_capacity],
                entries=books.entries,
                beneficiaries=any(entry.beneficiary_id for entry in books.entries),
            )


@asynccontextmanager
async def locked_pools(
    write: Write, wanted: Sequence[tuple[str, Target]], *, for_spending: bool = True
) -> AsyncIterator[LockedPools]:
    """Reads what the targets need, each with its organization's id, and stores what the block
    applies. Reservations that have run out are written off first."""
    await (locked := LockedPools(write, for_spending)).read(wanted)
    if stale := {owner for (owner, _), held in locked.held.items() if held.has_lapsed(write.now)}:
        await expire_reservations(write, list(stale))
        await (locked := LockedPools(write, for_spending)).read(wanted)
    yield locked
    await locked.store()


async def expire_reservations(write: Write, organization_ids: Sequence[str]) -> None:
    """The organizations must be locked."""
    ended = await write.fetch("reservations.expire", ids=organization_ids, now=write.now)
    if not (wanted := [(owner, Target(reservation_id=each)) for each, owner in ended]):
        return
    async with locked_pools(write, wanted) as locked:
        for owner, target in wanted:
            parts, reservation = locked.parts_of(target), locked.reservations[target.reservation_id]
            moves = [each.released(each.entry.quantity) for each in parts]
            posting = Posting(moves, parts[0].entry.spender, reservation)
            origin = Origin("The reservation expired.", SourceType.AUTOMATION)
            locked.apply((owner, reservation.limit_key), posting, origin, CLOCK.name)

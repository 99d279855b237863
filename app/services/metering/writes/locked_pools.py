"""The counters of some locked organizations: read once, moved in memory, and stored once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from app.domain.core.callers import CLOCK
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.records import SourceType
from app.domain.metering.counters import Counter, Member
from app.domain.metering.ledger import MAX_USAGE_AGE, LedgerEntry, Operation, Posting, Reservation
from app.domain.metering.limits import Pool
from app.services.core.transactions import Write
from app.services.metering.reads import holdings, ledger
from app.services.metering.reads.holdings import Holdings, HoldingsRequest
from app.services.metering.writes import announcements

_ENTRY_WIDTH = len(fields(LedgerEntry))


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
    rolls_over: bool
    member_has_taken: Decimal | None


class LockedPools:
    def __init__(self, write: Write) -> None:
        self.write = write
        self.reservations: dict[str | None, Reservation] = {}
        # By their own ids, and by their reservations'.
        self.charges: dict[str | None, list[Charge]] = {}
        self.found: dict[tuple[str, str], Holdings] = {}
        self.pools: dict[tuple[str, str], Pool] = {}
        self._counters: dict[Counter, None] = {}
        self._entries: list[LedgerEntry] = []
        self._holds: list[Reservation] = []

    @classmethod
    async def open(cls, write: Write, wanted: Sequence[tuple[str, Target]]) -> "LockedPools":
        """Each of `wanted` comes with its organization's id. Lapsed holds are written off first."""
        await (locked := cls(write))._read(wanted)
        if stale := {
            o for (o, _), found in locked.found.items() if found.has_lapsed_holds(write.now)
        }:
            await expire_holds(write, list(stale))
            await (locked := cls(write))._read(wanted)
        return locked

    def key_of(self, target: Target) -> str:
        return (
            target.key or self.charges[target.reservation_id or target.entry_id][0].entry.limit_key
        )

    async def _read(self, wanted: Sequence[tuple[str, Target]]) -> None:
        await self._read_charges([target for _, target in wanted])
        sinces: dict[tuple[str, str], list[datetime]] = {}
        members: dict[tuple[str, str], set[Member | None]] = {}
        for owner, target in wanted:
            place = owner, self.key_of(target)
            instants, named = sinces.setdefault(place, []), members.setdefault(place, set())
            instants += [max(target.at, self.write.now - MAX_USAGE_AGE)] if target.at else []
            named.add(target.member)
            for charge in self.charges.get(target.reservation_id or target.entry_id, ()):
                named.add(charge.entry.member)
                if charge.rolls_over or target.may_exceed:
                    instants.append(charge.counter.counts_from)
        needs = [
            HoldingsRequest(
                OrganizationRef(owner),
                key,
                min(instants, default=None),
                tuple((Kind.BENEFICIARY, *m) for m in members[owner, key] if m),
            )
            for (owner, key), instants in sinces.items()
        ]
        found = await holdings.read(
            self.write,
            needs,
            for_writing=True,
            unrevoked=True,
            history=any(need.since for need in needs),
            named=[target.entitlement_id for _, target in wanted if target.entitlement_id] or None,
        )
        self.found = dict(zip(sinces, found, strict=True))
        self.pools = {place: each.pool(place[1]) for place, each in self.found.items()}
        if self.charges:
            self._share_counters()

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
                given_back, rolls_over, taken, *totals = row[_ENTRY_WIDTH:]
                counter = holdings.stored_counter(
                    entry.organization_id, entry.entitlement_id, totals
                )
                charge = Charge(entry, counter, given_back, rolls_over, taken)
                for name in filter(None, (entry.id, entry.reservation_id)):
                    self.charges.setdefault(name, []).append(charge)

    def _share_counters(self) -> None:
        """One object for each counter, however it was reached."""

        def name(counter: Counter) -> tuple[str, str, int]:
            return counter.entitlement_id, counter.limit_key, counter.window_number

        held = (holding for found in self.found.values() for holding in found.holdings)
        known = {name(c): c for each in held for group in each.counters.values() for c in group}
        for charge in (charge for group in self.charges.values() for charge in group):
            counter = charge.counter = known.setdefault(name(charge.counter), charge.counter)
            if (member := charge.entry.member) and charge.member_has_taken is not None:
                counter.add_taken(member, charge.member_has_taken - counter.taken_by(member))

    def enter(self, posting: Posting, actor: str, hold: Reservation | None = None) -> None:
        """Takes in one operation's rows, and corrects what their windows left to later ones."""
        first, now = posting.entries[0], self.write.now
        pool = self.pools[first.organization_id, first.limit_key]
        for counter in posting.counters:
            self.touch([counter])
            for holding in pool.holdings:
                if holding.rolls_over and holding.entitlement.id == counter.entitlement_id:
                    self.touch(pool.recarry(holding, counter, now))
        self._entries += posting.entries
        self._holds += [hold] if hold else []
        announcements.rows(self.write, posting.entries, actor)

    def touch(self, counters: Iterable[Counter]) -> None:
        self._counters.update(dict.fromkeys(counters))

    async def store(self) -> None:
        if self._counters:
            await self.write.flush(
                counters=list(self._counters),
                entries=self._entries,
                members=any(entry.beneficiary_id for entry in self._entries),
                reservations=self._holds or None,
            )


async def expire_holds(write: Write, organization_ids: Sequence[str]) -> None:
    rows = await write.fetch(
        "reservations.expire", organization_ids=organization_ids, now=write.now
    )
    if not rows:
        return
    await (locked := LockedPools(write))._read(
        [(owner, Target(reservation_id=held)) for held, owner in rows]
    )
    for held, _ in rows:
        posting = Posting(write.now, "The reservation expired.", SourceType.AUTOMATION)
        for charge in locked.charges[held]:
            posting.member, posting.reservation_id = charge.entry.member, held
            posting.post(charge.counter, Operation.RELEASE, charge.entry.quantity)
        locked.enter(posting, CLOCK.name)
    await locked.store()

"""The one step that applies a decision: it writes ledger rows, and moves their sums."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from app.domain.core.ids import new_id
from app.domain.entitlements.records import SourceType
from app.domain.metering import redrawing
from app.domain.metering.caps import Spender
from app.domain.metering.counters import Counter, Operation
from app.domain.metering.holdings import View
from app.domain.metering.ledger import Charge, LedgerEntry, Move, Posting
from app.domain.metering.limits import Limit
from app.domain.metering.pools import Pool, PoolName

# These settle an earlier row, and so count when that row does.
_SETTLING = (Operation.COMMIT, Operation.RELEASE, Operation.REVERSE)


class Origin(NamedTuple):
    """What a caller says of a write. Each of its rows keeps that."""

    reason: str | None = None
    source_type: SourceType = SourceType.API
    source_data: Any = None
    occurred_at: datetime | None = None
    # An import's usage counts at no instant. A caller's `source_type` is only a label.
    is_undated: bool = False


@dataclass(slots=True)
class Books:
    """What has been applied to some pools, and is yet to be stored."""

    now: datetime
    pools: dict[PoolName, Pool] = field(default_factory=dict)
    entries: list[LedgerEntry] = field(default_factory=list)
    counters: dict[Counter, None] = field(default_factory=dict)

    def apply(self, posting: Posting, origin: Origin) -> list[LedgerEntry]:
        # Rows are one action, and are reversed together, only if another key paid for them.
        charged = [move for move in posting.moves if move.operation != Operation.RELEASE]
        is_action = posting.moves[1:] and any(move.price for move in charged or posting.moves)
        action_id = new_id() if is_action else None
        rows = [self._post(move, posting, origin, action_id) for move in posting.moves]
        self.entries += rows
        return rows

    def _post(
        self, move: Move, posting: Posting, origin: Origin, action_id: str | None
    ) -> LedgerEntry:
        source, operation, quantity, paid, price = move
        counter, at = source.counter, origin.occurred_at or self.now
        pool = self.pools[counter.organization_id, counter.limit_key]
        counts_at = None if origin.is_undated else at
        limit, reverses_id = source if isinstance(source, Limit) else None, None
        if isinstance(source, Charge):
            limit = next((e for e in pool.limits(View(self.now)) if e.counter is counter), None)
            counts_at = source.entry.counts_at if operation in _SETTLING else counts_at
            if operation == Operation.REVERSE:
                source.reversed, reverses_id = source.reversed + quantity, source.entry.id
        if limit and not limit.is_withdrawn:
            self.keep(pool, limit)
        by, attributes = posting.spender
        used, allowance = counter.used, (limit or counter).allowance
        self.move(pool, move, posting.spender, counts_at)
        if isinstance(source, Limit) and operation != Operation.ADJUST:
            counter.max_overage = source.max_overage
        is_billable = counter.max_overage or counter.charged_overage
        overage = counter.charge_overage(used, allowance) if is_billable else None
        return LedgerEntry(
            *(new_id(), 0, counter.organization_id, counter.entitlement_id, counter.limit_key),
            window_number=counter.window_number,
            operation=operation,
            quantity=quantity,
            available_after=counter.available(allowance),
            reservation_id=posting.reservation.id if posting.reservation else None,
            reverses_id=reverses_id,
            reason=origin.reason,
            source_type=origin.source_type,
            source_data=origin.source_data,
            occurred_at=at,
            counts_at=counts_at,
            recorded_at=self.now,
            beneficiary_type=by and by[0],
            beneficiary_id=by and by[1],
            action_id=action_id,
            paid=paid or None,
            price=price and price._asdict(),
            attributes=dict(attributes) if attributes else None,
            overage=overage,
        )

    def keep(self, pool: Pool, limit: Limit) -> None:
        """Stores a limit's window if it is new, and brings its allowance up to date."""
        series, counter = pool.series[limit.entitlement.id], limit.counter
        if counter.closes_at is None:
            redrawing.keep(series, counter, limit.holding.instant(limit.view), self.now)
            pool.forget()
        elif limit.allowance != counter.allowance:
            redrawing.set_allowance(series, counter, self.now)
        self.counters[counter] = None

    def move(self, pool: Pool, move: Move, spender: Spender, at: datetime | None) -> None:
        """Moves a row's counter and its caps' tallies, and what later windows were left."""
        counter, parent_id = move.source.counter, move.source.parent_id
        self.counters[counter] = None
        taken = counter.move(move.operation, move.quantity, move.paid, spender.beneficiary)
        if taken and at and pool.cap_records:
            pool.cap_records.count(spender, (counter.entitlement_id, parent_id), at, taken)
        series = pool.series.get(counter.entitlement_id)
        if series and pool.feature.rolls_over:
            for later in (each for each in series.counters if each.opens_at > counter.opens_at):
                if not redrawing.set_carried(series, later, self.now):
                    break
                self.counters[later] = None
        if pool.feature.is_capacity or pool.feature.rolls_over:
            pool.forget()

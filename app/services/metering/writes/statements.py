"""Issues the statements that have fallen due. The organizations must be locked."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from app.domain.core.calendar import FOREVER, TICK
from app.domain.events.records import EventType
from app.domain.metering import redrawing, statements
from app.domain.metering.counters import Counter
from app.domain.metering.series import OPENS_AT, Series
from app.domain.metering.statements import Account, LaterRows, Statement
from app.services.core.transactions import Write
from app.services.metering.reads.holding_rows import COUNTER_WIDTH, stored_counter
from app.services.metering.writes.locked_pools import LockedPools, Target, locked_pools

_PER_PAUSE = 4


class _Window(NamedTuple):
    counter: Counter
    changed_at: datetime | None
    last: Statement | None


@dataclass(slots=True)
class _Due:
    """One limit of an entitlement that the job was told to look at."""

    organization_id: str
    entitlement_id: str
    key: str
    marked_at: datetime
    stated_until: datetime
    # The earliest instant at which the entitlement may have run out, if that has come.
    over_from: datetime | None
    windows: list[_Window] = field(default_factory=list)

    @property
    def since(self) -> datetime:
        starts = (each.counter.opens_at for each in self.windows)
        return min(filter(None, (self.over_from and self.over_from - TICK, *starts)))


async def issue(write: Write, entitlement_ids: Sequence[str]) -> None:
    due, groups = await _read(write, entitlement_ids), []
    wanted = [
        (e.organization_id, Target(e.key, entitlement_id=e.entitlement_id, since=e.since))
        for e in due
    ]
    async with locked_pools(write, wanted, for_spending=False) as locked:
        for count, each in enumerate(due):
            groups.append(_accounts(locked, each))
            if count % _PER_PAUSE == 0:
                await asyncio.sleep(0)
    await _add_later_rows(write, [each for group in groups for each in group if each.needs_rows])
    issued: list[Statement] = []
    marks: list[dict[str, Any]] = []
    looks = dict.fromkeys(entitlement_ids, FOREVER)
    for count, group in enumerate(groups):
        for account, look in _settle(group, issued, write.now):
            c = account.counter
            looks[c.entitlement_id] = min(looks[c.entitlement_id], look or FOREVER)
            marks.append(_name(c) | {"changed_at": account.changed_at if look else None})
        if count % _PER_PAUSE == 0:
            await asyncio.sleep(0)
    dues = [None if at == FOREVER else at for at in looks.values()]
    await write.fetch("statements.settle", windows=marks, ids=list(looks), dues=dues, now=write.now)
    if issued:
        await write.fetch("locks.statements")
        await write.fetch("statements.insert", statements=issued)
    for new in issued:
        write.emit(EventType.STATEMENT_ISSUED, _data(new), new.organization_id, new.entitlement_id)


async def _read(write: Write, ids: Sequence[str]) -> list[_Due]:
    found: dict[tuple[str, str], _Due] = {}
    for row in await write.fetch("statements.windows", ids=ids, now=write.now):
        due = found.setdefault((row[1], row[2]), _Due(*row[:6]))
        figures, last = row[7 : 7 + COUNTER_WIDTH], row[7 + COUNTER_WIDTH :]
        if figures[0]:
            counter = stored_counter(row[0], row[1], figures)
            due.windows.append(_Window(counter, row[6], last[0] and Statement(*last)))
    return list(found.values())


def _accounts(locked: LockedPools, due: _Due) -> list[Account]:
    """Gives a limit's windows in order, and stores its entitlement's last one if it is unused."""
    pool, now = locked.books.pools[due.organization_id, due.key], locked.write.now
    if (series := pool.series.get(due.entitlement_id)) is None:
        return []
    # A window that was replaced is no part of the series.
    known = {each.window_number: each for each in series.counters}
    windows = {known.get(each.counter.window_number, each.counter): each for each in due.windows}
    end = due.over_from and statements.entitlement_end(series, due.over_from - TICK, now)
    end, last = _last_window(series, end, now) if end and end > due.stated_until else (end, None)
    accounts = []
    for counter in sorted({*windows, *filter(None, [last])}, key=_order):
        if counter not in windows and counter.window_number:
            continue
        if counter.closes_at is None:
            at = end - TICK if end and counter is last else counter.opens_at
            redrawing.keep(series, counter, max(at, series.holding.entitlement.starts_at), now)
            locked.books.counters[counter] = None
        _, changed_at, stated = windows.get(counter, (None, None, None))
        facts = changed_at or due.marked_at, due.stated_until
        ends_at = statements.window_end(series, counter, now)
        accounts.append(Account(series, counter, stated, *facts, ends_at, counter is last))
    return accounts


def _order(counter: Counter) -> tuple[datetime, datetime]:
    return OPENS_AT(counter), counter.closes_at or FOREVER


def _last_window(series: Series, end: datetime, now: datetime) -> tuple[datetime, Counter | None]:
    """Gives the window with an instant that ends it. An unused wait for a biller is no window."""
    if (given := series.given_before(end, now)) is None:
        return end, None
    counter, holding = series.counter_at(given.terms, end - TICK), series.holding
    if counter.window_number:
        return end, counter
    paid_until = holding.base.entitlement.ends_at
    if paid_until and holding.entitlement.starts_at < paid_until <= counter.opens_at < end:
        return _last_window(series, paid_until, now)
    counter.carried = series.carried_into(counter, now)
    return end, counter


async def _add_later_rows(write: Write, accounts: Sequence[Account]) -> None:
    windows = [
        _name(each.counter) | {"opens_at": each.counter.opens_at, "since": each.stated_until}
        for each in accounts
    ]
    rows = await write.fetch("statements.later_rows", windows=windows) if windows else []
    for account, row in zip(accounts, rows, strict=True):
        account.later_rows = LaterRows(*row)


def _settle(
    accounts: Sequence[Account], issued: list[Statement], now: datetime
) -> list[tuple[Account, datetime | None]]:
    """Issues what is due for one limit. Gives each window with when to look again, if ever."""
    reviews, looks = [statements.review(each, now) for each in accounts], []
    is_any_due = any(each.statement and each.due_at and each.due_at <= now for each in reviews)
    # A correction that gives usage up comes before the statement that takes it.
    ordered = sorted(zip(accounts, reviews, strict=True), key=lambda pair: not pair[1].is_redrawn)
    for account, (due_at, statement, is_redrawn) in ordered:
        if statement and due_at and (due_at <= now or (is_redrawn and is_any_due)):
            issued.append(statement)
            due_at = None if account.ends_at else statements.next_look(account.counter)
        looks.append((account, due_at))
    return looks


def _name(counter: Counter) -> dict[str, Any]:
    names = "organization_id", "entitlement_id", "limit_key", "window_number"
    return {name: getattr(counter, name) for name in names}


def _data(each: Statement) -> dict[str, Any]:
    return {
        "id": each.id,
        "limitKey": each.limit_key,
        "startsAt": each.starts_at,
        "endsAt": each.ends_at,
        "used": each.used,
        "newOverage": each.new_overage,
        "correctsId": each.corrects_id,
    }

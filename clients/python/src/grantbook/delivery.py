"""Sends batches of usage to the server, and says which of their items it refused."""

import json
import logging
import time
from collections.abc import Callable

from grantbook.clock import ServerClock, seconds_of
from grantbook.copies import Mark, names_of
from grantbook.errors import GrantbookError, KeyRefused, LostUsage, Unavailable, error_in
from grantbook.journal import instant_of
from grantbook.store import COMMIT, RECORD
from grantbook.transport import Transport, document
from grantbook.values import Data

MOST_RECORDS = 1_000

log = logging.getLogger("grantbook")

# By the `id` of the item.
Refused = dict[int, LostUsage]


class WrongDatabase(Exception):
    """The usage was tracked for another database than the one that answers now."""


def redate(items: list[Data], clock: ServerClock) -> bool:
    """Usage from before the server's first reply has the local time, which may be wrong."""
    local = [item for item in items if item.get("isLocalTime") and clock.is_set]
    for item in local:
        for holder, field in ((item["input"], "occurredAt"), (item, "lastCallAt")):
            if field in holder:
                age = max(time.time() - seconds_of(holder[field]), 0)
                holder[field] = instant_of((clock.now() - age) * 1e3)
        item["isLocalTime"] = False
    return bool(local)


class Delivery:
    def __init__(self, transport: Transport, wrote: Callable[[Mark], None]) -> None:
        self._transport, self._wrote = transport, wrote
        # How many requests have been answered, so that an exit can tell slow from stuck.
        self.progress = 0

    async def send(
        self, items: list[Data], origin: str | None, seconds_for: Callable[[int], float]
    ) -> Refused:
        async def send_some(operation: str, some: list[Data]) -> Refused:
            return await self._send(operation, some, origin, seconds_for(len(some)))

        records, refused = [item for item in items if item["operation"] == RECORD], Refused()
        # Even with no records, the first request shows that this is the right database.
        for start in range(0, len(records) or 1, MOST_RECORDS):
            some = records[start : start + MOST_RECORDS]
            refused |= await send_some(RECORD, some)
            # A grant may have come between a sum's first call and its last.
            for_later = [item for item in some if _may_fit_later(item, refused.get(id(item)))]
            for item in for_later:
                item["input"] = refused.pop(id(item)).input | {"occurredAt": item["lastCallAt"]}
            if for_later:
                refused |= await send_some(RECORD, for_later)
        for item in items:
            if item["operation"] == COMMIT:
                refused |= await send_some(COMMIT, [item])
        return refused

    async def _send(
        self, operation: str, items: list[Data], origin: str | None, seconds: float
    ) -> Refused:
        """One commit, or any number of records."""
        inputs = [item["input"] for item in items]
        wanted = {"records": inputs, "origin": origin} if operation == RECORD else inputs[0]
        try:
            data = await self._transport.send(document(operation), {"input": wanted}, seconds)
            self.progress += 1
            [payload] = data.values()
            if error := error_in(payload):
                raise WrongDatabase if getattr(error, "field", ())[-1:] == ("origin",) else error
        except (Unavailable, KeyRefused):
            raise
        except GrantbookError as error:
            # Too large a request, or one item that spoils it, must not hold up the rest for ever.
            if half := len(items) // 2:
                first = await self._send(operation, items[:half], origin, seconds)
                return first | await self._send(operation, items[half:], origin, seconds)
            if not items:
                raise
            return {id(items[0]): LostUsage(inputs[0], error)}
        owners = (item.get("organization") or item["input"]["organizationId"] for item in items)
        self._wrote(Mark({name for each in owners for name in names_of(each)}, is_usage_only=True))
        results = zip(items, map(error_in, payload.get("results", ())), strict=False)
        return {
            id(item): LostUsage(item["input"], error)
            for item, error in results
            if error and not _was_charged_before(item, error)
        }


def _may_fit_later(item: Data, lost: LostUsage | None) -> bool:
    if lost is None or lost.error.code != "NOT_ENTITLED" or "lastCallAt" not in item:
        return False
    return seconds_of(item["lastCallAt"]) > seconds_of(item["input"]["occurredAt"]) + 0.0005


def _was_charged_before(item: Data, error: GrantbookError) -> bool:
    """A key counts once. A repeat has another time, and to call it lost would get it rebilled."""
    is_repeat = error.code == "IDEMPOTENCY_CONFLICT"
    if is_repeat and item["input"].get("isKeyShared"):
        record = json.dumps(item["input"])
        log.warning("Usage is skipped, since its key has been charged: %s", record)
    return is_repeat

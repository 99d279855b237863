"""The requests that always go to the server: retried with one key, then reflected in checks."""

import asyncio
import random
from datetime import datetime, timedelta
from decimal import Decimal
from math import inf

from grantbook.changes import Changes
from grantbook.checks import Checks
from grantbook.clock import elapsed
from grantbook.copies import Mark, names_of
from grantbook.errors import Refusal, Unavailable, error_in
from grantbook.options import Settings
from grantbook.transport import UNREACHABLE, Transport, document
from grantbook.usage import Outbox
from grantbook.values import Data, Entity, new_key

_PAUSES_SECONDS = (0.1, 0.4, 1)
_MOST_AT_ONCE = 32
# The server's own timeout comes first.
_LONG_SECONDS = 600
# These never turn a yes into a no for whom they name.
_GIVING = ("Grant", "Renew", "AddMember")


class Requests:
    def __init__(
        self,
        transport: Transport,
        checks: Checks,
        changes: Changes,
        outbox: Outbox,
        settings: Settings,
    ) -> None:
        self._changes = changes
        self._transport, self._checks, self.outbox = transport, checks, outbox
        self._seconds = settings.write_timeout_seconds
        self._turns = asyncio.Semaphore(_MOST_AT_ONCE)
        self._answered_at = -inf

    async def meter(
        self, operation: str, organization: str, wanted: Data, idempotency_key: str | None = None
    ) -> Data:
        """A write to quantities."""
        mark = Mark(set(names_of(organization)), is_usage_only=operation != "SetCap")
        if idempotency_key and operation in ("Consume", "Return", "Reserve"):
            wanted = wanted | {"isKeyShared": True}
        try:
            payload = await self.write(
                operation, {"idempotencyKey": idempotency_key or new_key()} | wanted
            )
            if operation in ("Consume", "Reserve") and _is_spent(payload):
                mark = mark._replace(spent_key=wanted["limitKey"])
            return payload
        finally:
            self._checks.wrote(mark)

    async def change(self, operation: str, wanted: Data, member: Entity | None = None) -> Data:
        """A write to an entitlement."""
        names = set(names_of(wanted.get("organizationId")))
        try:
            payload = await self.write(operation, wanted)
        except BaseException:
            self.changed(Mark(names))
            raise
        names.update(names_of((payload["entitlementInstance"] or {}).get("organizationId")))
        self.changed(Mark(names, takes_away=operation not in _GIVING, member=member))
        await self._checks.settle_doubts(names)
        return payload

    async def graphql(self, query: str, variables: Data) -> Data:
        try:
            async with self._turns:
                return await self._send(query, variables, self._seconds)
        finally:
            if "mutation" in query:
                self.changed(Mark(None))

    async def advance_clock(self, to: datetime | timedelta) -> datetime:
        # Usage that arrived afterwards would be late, or too old to count.
        if not await self.outbox.flush():
            raise Unavailable(UNREACHABLE, "Usage is still waiting, so the clock was not moved.")
        if isinstance(to, timedelta):
            said = await self.retrying("Changes", {"waitSeconds": 0})
            to = datetime.fromisoformat(said["changes"]["asOf"]) + to
        try:
            data = await self._send(document("AdvanceClock"), {"input": {"to": to}}, _LONG_SECONDS)
            if error := error_in(data["advanceClock"]):
                raise error
            await self._changes.greet(again=True)
        finally:
            self.changed(Mark(None))
        return datetime.fromisoformat(data["advanceClock"]["now"])

    def changed(self, mark: Mark) -> None:
        self._checks.wrote(mark)
        self.outbox.epoch += 1

    async def write(self, operation: str, wanted: Data) -> Data:
        try:
            [payload] = (await self.retrying(operation, {"input": wanted})).values()
        except Unavailable as outage:
            outage.idempotency_key = wanted.get("idempotencyKey")
            raise
        if error := error_in(payload):
            raise error
        return dict(payload)

    async def edges(self, operation: str, variables: Data) -> list[Data]:
        """Reads every page of a list, which may be an organization's."""
        found: list[Data] = []
        while True:
            data = await self.retrying(operation, variables)
            if (owner := data.get("organization", data)) is None:
                raise Refusal("NOT_FOUND", f"No organization has the id {variables['id']!r}.")
            found += owner["page"]["edges"]
            if not (info := owner["page"]["pageInfo"])["hasNextPage"]:
                return found
            variables = variables | {"after": info["endCursor"]}

    async def retrying(self, operation: str, variables: Data) -> Data:
        """Tries again while the server is unavailable, within the time that a write may take."""
        query, called_at = document(operation), elapsed()
        async with self._turns:
            # The wait for a turn counts only while the server is not answering.
            ends_at = max(called_at, self._answered_at) + self._seconds
            for pause in _PAUSES_SECONDS:
                if elapsed() + self._seconds / 2 > ends_at:
                    break
                try:
                    return await self._send(query, variables, self._seconds / 2)
                except Unavailable:
                    await asyncio.sleep(pause * random.uniform(0.5, 1))
            return await self._send(query, variables, max(ends_at - elapsed(), 0.1))

    async def _send(self, query: str, variables: Data, seconds: float) -> Data:
        data = await self._transport.send(query, variables, seconds, on_primary=True)
        self._answered_at = elapsed()
        return data


def _is_spent(payload: Data) -> bool:
    """Whether it left nothing, of its own limit or of the one that paid."""
    balances = [each["balance"] for each in payload["costs"]] or [payload["balance"]]
    left = (each and each["available"] for each in balances)
    return all(each is not None and Decimal(each) == 0 for each in left)

"""Recomputes what is cached, and checks what must always hold."""

from collections.abc import AsyncIterator
from typing import NamedTuple

from app.db.connection import Connection

# Each is an entry of sql/queries/verify.sql that returns one sentence for each fault.
CHECKS = ("counters", "reservations", "reversals", "periods", "suspensions", "seats", "instances")
_ORGANIZATIONS_AT_ONCE = 500


class Progress(NamedTuple):
    done: int
    total: int
    faults: list[str]


async def verify(connection: Connection) -> AsyncIterator[Progress]:
    """Goes through the organizations in one snapshot, so servers can go on writing."""
    async with connection.transaction("locks.begin_snapshot"):
        ids = [row[0] for row in await connection.fetch("verify.organizations")]
        yield Progress(0, len(ids), [])
        for start in range(0, len(ids), _ORGANIZATIONS_AT_ONCE):
            batch = ids[start : start + _ORGANIZATIONS_AT_ONCE]
            faults = [
                row[0]
                for check in CHECKS
                for row in await connection.fetch(f"verify.{check}", ids=batch)
            ]
            yield Progress(start + len(batch), len(ids), faults)

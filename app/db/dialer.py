"""The one place where a URL becomes a connection: it picks the host."""

import asyncio
import socket
from typing import TypeAlias

import asyncpg
from asyncpg.connect_utils import SessionAttribute

from app.db import urls
from app.db.errors import Unavailable, one_line
from app.db.queries import bind

Raw: TypeAlias = "asyncpg.Connection[asyncpg.Record]"

REFUSED_BY_POOLER = "unsupported startup parameter"
FULL = "The database takes no more connections."


class Dialer:
    """Tries hosts in turn, each with its own timeout, starting with the last that was fit.

    Of several hosts it prefers one that takes writes. With `for_writing`, it takes no other.
    """

    def __init__(self, url: str, timeout_seconds: float, *, for_writing: bool = False) -> None:
        self._target = urls.parse(url)
        self._timeout_seconds = self._target.connect_timeout_seconds or timeout_seconds
        self._hosts = self._target.hosts
        self._role = self._target.role or "any"
        self._seeks_writable = len(self._hosts) > 1 and self._role in ("any", "primary")
        self._takes_second_best = not (for_writing and self._seeks_writable)

    async def open(
        self, settings: dict[str, str] | None = None, *, cached_statements: int = 0
    ) -> Raw:
        causes: list[str] = []
        spares: list[Raw] = []
        message = "The database cannot be reached."
        try:
            for host in self._hosts:
                try:
                    raw, is_standby, is_read_only = await self._try(
                        host, settings or {}, cached_statements
                    )
                except Exception as error:
                    causes.append(f"{host.name}: {self._explained(error)}")
                    if isinstance(error, asyncpg.TooManyConnectionsError):
                        message = FULL
                    continue
                is_allowed, is_best = self._judge(is_standby, is_read_only)
                if is_allowed and is_best:
                    self._hosts = [host, *(other for other in self._hosts if other != host)]
                    return raw
                if is_allowed and self._takes_second_best:
                    spares.append(raw)
                    continue
                raw.terminate()
                state = "a standby" if is_standby else "read-only" if is_read_only else "writable"
                asked = f", and target_session_attrs is {self._role}" if not is_allowed else ""
                causes.append(f"{host.name}: it is {state}{asked}")
                if is_read_only:
                    message = "No host of the database takes writes."
            if spares:
                return spares.pop(0)
        finally:
            for spare in spares:
                spare.terminate()
        raise Unavailable(message, "; ".join(causes))

    async def _try(
        self, host: urls.Host, settings: dict[str, str], cached_statements: int
    ) -> tuple[Raw, bool, bool]:
        """A connection and, where it matters, whether it is to a standby and is read-only."""
        if self._target.application_name:
            settings = settings | {"application_name": self._target.application_name}
        async with asyncio.timeout(self._timeout_seconds):
            raw = await asyncpg.connect(
                host.url,
                timeout=self._timeout_seconds,
                statement_cache_size=cached_statements,
                max_cached_statement_lifetime=0,
                server_settings=settings,
                target_session_attrs=SessionAttribute.any if self._target.role else None,
            )
            try:
                self._tune(raw)
                if self._role == "any" and not self._seeks_writable:
                    return raw, False, False
                # Asked, because what a pooler reports at the start may be out of date.
                [(is_standby, is_read_only)] = await raw.fetch(bind("migrations.role", {})[0])
            except BaseException:
                raw.terminate()
                raise
        return raw, is_standby, is_read_only

    def _judge(self, is_standby: bool, is_read_only: bool) -> tuple[bool, bool]:
        """Whether the URL allows such a host, and whether no other could be better."""
        if self._role == "prefer-standby":
            return True, is_standby
        allowed = {
            "any": True,
            "primary": not is_standby,
            "read-write": not is_read_only,
            "read-only": is_read_only,
            "standby": is_standby,
        }
        return allowed[self._role], not (self._seeks_writable and is_read_only)

    def _tune(self, raw: Raw) -> None:
        # asyncpg has no public way to its socket.
        connected = raw._transport.get_extra_info("socket")  # type: ignore[attr-defined]
        if connected.family != socket.AF_UNIX:
            for option in self._target.socket_options:
                connected.setsockopt(*option)

    def _explained(self, error: Exception) -> str:
        cause = one_line(error)
        if isinstance(error, TimeoutError):
            return f"no answer in {self._timeout_seconds:g} seconds"
        if REFUSED_BY_POOLER in cause:
            return f"{cause} (a pooler does not pass it on: set it with ALTER ROLE)"
        return cause

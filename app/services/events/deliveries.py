"""Sends webhooks. Each endpoint has its own senders, so a dead one delays no other."""

import asyncio
import errno
import socket
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import aiohttp
import structlog
from standardwebhooks.webhooks import Webhook
from yarl import URL

from app.db.connection import to_json
from app.db.errors import Unavailable
from app.domain.core.callers import CLOCK
from app.domain.core.errors import Refusal
from app.domain.events.records import Event
from app.domain.events.webhooks import (
    PRIVATE_TARGET,
    Attempt,
    after_attempt,
    asked_wait,
    endpoint_pause,
    is_public,
    request_target,
)
from app.services.core.session import Runtime, Session
from app.services.events import webhooks

SENDERS_PER_ENDPOINT = 4
_LEASE_MARGIN_SECONDS = 10
# Beyond what proxies let through, since a 2xx that cannot be read is sent again.
_MAX_HEADER_BYTES = 64 * 1024
_MAX_HEADERS = 512

log = structlog.get_logger()


class _Outcome(NamedTuple):
    status_code: int | None = None
    error: str | None = None
    retry_after: str = ""


def _as_written(url: str) -> URL:
    """Given a string, aiohttp would undo escapes such as %2F."""
    parsed = URL(url)
    return URL(f"{parsed.scheme}://{parsed.raw_authority}{request_target(url)}", encoded=True)


def _public_socket(address_info: Any) -> socket.socket:
    """Called for the very address about to be connected to, whatever DNS said before."""
    family, kind, protocol, _, address = address_info
    if not is_public(address[0]):
        raise PermissionError(errno.EACCES, f"refused {PRIVATE_TARGET}")
    return socket.socket(family, kind, protocol)


def _body(event: Event, external_id: str | None) -> bytes:
    return to_json(
        {
            "id": event.id,
            "type": event.type,
            "timestamp": event.occurred_at,
            "sequence": event.number,
            "organizationId": event.organization_id,
            "organizationExternalId": external_id,
            "entitlementId": event.entitlement_id,
            "actor": event.actor,
            "data": event.data,
        }
    )


class Dispatcher:
    def __init__(
        self, runtime: Runtime, timeout_seconds: float, count: Callable[[str], None]
    ) -> None:
        self._runtime = runtime
        self._timeout_seconds = timeout_seconds
        self._count = count
        self._http: aiohttp.ClientSession | None = None
        # The endpoint that each running sender works for.
        self.senders: dict[asyncio.Task[None], str] = {}
        self._paused_until: dict[str, datetime] = {}

    async def poll(self) -> None:
        now = self._runtime.real_clock()
        self._paused_until = {key: end for key, end in self._paused_until.items() if end > now}
        busy = await self._runtime.db.fetch("deliveries.busy_endpoints", now=now)
        running = Counter(self.senders.values())
        for (endpoint_id,) in busy:
            for _ in range(SENDERS_PER_ENDPOINT - running[endpoint_id]):
                sender = asyncio.create_task(self._drain(endpoint_id))
                self.senders[sender] = endpoint_id
                sender.add_done_callback(self.senders.pop)

    async def close(self) -> None:
        for sender in self.senders:
            sender.cancel()
        await asyncio.gather(*self.senders, return_exceptions=True)
        if self._http:
            await self._http.close()

    async def _drain(self, endpoint_id: str) -> None:
        try:
            while endpoint_id not in self._paused_until and await self._deliver_next(endpoint_id):
                pass
        except Unavailable:
            pass  # The claim runs out, and the delivery is tried again.
        except Exception:
            log.exception("job.failed", job="webhooks", endpoint=endpoint_id)

    async def _deliver_next(self, endpoint_id: str) -> bool:
        db, now = self._runtime.db, self._runtime.real_clock()
        until = now + timedelta(seconds=self._timeout_seconds + _LEASE_MARGIN_SECONDS)
        rows = await db.fetch("deliveries.claim", endpoint_id=endpoint_id, now=now, until=until)
        if not rows:
            return False
        delivery_id, earlier, url, secrets, external_id, *columns = rows[0]
        event, began = Event(*columns), time.monotonic()
        outcome = await self._post(url, secrets, event.id, _body(event, external_id))
        milliseconds = round((time.monotonic() - began) * 1000)
        attempt = Attempt(
            self._runtime.real_clock(), outcome.status_code, outcome.error, milliseconds
        )
        asked = asked_wait(outcome.retry_after, attempt.attempted_at)
        status, due = after_attempt(attempt, earlier, asked)
        if pause := endpoint_pause(attempt, asked):
            end = attempt.attempted_at + pause
            self._paused_until[endpoint_id] = max(end, self._paused_until.get(endpoint_id, end))
        if attempt.status_code == 410:
            gone = webhooks.EndpointEdit(webhook_endpoint_id=endpoint_id, is_enabled=False)
            with suppress(Refusal):
                await webhooks.update(Session(self._runtime, CLOCK), gone)
        await db.fetch(
            "deliveries.record",
            id=delivery_id,
            attempt=[attempt],
            status=status,
            next_attempt_at=due,
        )
        self._count(status)
        return True

    async def _post(self, url: str, secrets: list[str], message_id: str, body: bytes) -> _Outcome:
        # The receiver checks this against its own clock, so it is the real time.
        sent_at = datetime.now(UTC)
        headers = {
            "content-type": "application/json",
            "user-agent": "Grantbook",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(sent_at.timestamp())),
            "webhook-signature": " ".join(
                Webhook(s).sign(message_id, sent_at, body) for s in secrets
            ),
        }
        try:
            # Only the status is kept: a receiver's body could be of any size, or private.
            async with self._client().post(
                _as_written(url), data=body, headers=headers, allow_redirects=False
            ) as reply:
                return _Outcome(reply.status, retry_after=reply.headers.get("retry-after", ""))
        except TimeoutError:
            return _Outcome(error=f"No answer within {self._timeout_seconds} seconds.")
        except aiohttp.ClientConnectorError as error:
            return _Outcome(error=f"Cannot connect: {error.os_error.strerror or error.os_error}")
        except aiohttp.ClientResponseError:
            most = f"{_MAX_HEADERS} headers or one over {_MAX_HEADER_BYTES} bytes"
            return _Outcome(error=f"The reply is not valid HTTP, or has over {most}.")
        except (aiohttp.ClientError, OSError, ValueError) as error:
            return _Outcome(error=f"The request failed: {type(error).__name__}")

    def _client(self) -> aiohttp.ClientSession:
        if self._http is None:
            guard = None if self._runtime.allow_private_webhooks else _public_socket
            self._http = aiohttp.ClientSession(
                connector=aiohttp.TCPConnector(limit=0, socket_factory=guard),
                timeout=aiohttp.ClientTimeout(total=self._timeout_seconds),
                cookie_jar=aiohttp.DummyCookieJar(),
                max_line_size=_MAX_HEADER_BYTES,
                max_field_size=_MAX_HEADER_BYTES,
                max_headers=_MAX_HEADERS,
                # The body is never read, so its encoding must not fail a delivery.
                auto_decompress=False,
            )
        return self._http

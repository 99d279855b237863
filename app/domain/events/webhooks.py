"""Webhook endpoints, where they may point, and when a delivery is tried again."""

import ipaddress
import random
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from enum import StrEnum
from typing import Any
from urllib.parse import quote, urlsplit

from app.domain.core.errors import invalid, quoted
from app.domain.core.inputs import check_text
from app.domain.events.records import EventType

MAX_URL_LENGTH = 2_000
PRIVATE_TARGET = (
    "a private, loopback or link-local address, which needs GRANTBOOK_WEBHOOK_ALLOW_PRIVATE"
)
# The schedule that Standard Webhooks suggests.
RETRY_DELAYS = (
    timedelta(seconds=5),
    *(timedelta(minutes=minutes) for minutes in (5, 30)),
    *(timedelta(hours=hours) for hours in (2, 5, 10, 14, 20, 24)),
)
MAX_RETRY_AFTER = timedelta(hours=24)
# Short, since it also holds back tests and redeliveries, and outlasts a change of URL.
MAX_ENDPOINT_PAUSE = timedelta(minutes=5)

_STRAY_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")
_NAT64 = ipaddress.ip_network("64:ff9b::/96")
_GLOBAL_UNICAST = ipaddress.ip_network("2000::/3")
# Some Python versions count most of this reserved block as global.
_PROTOCOL_ASSIGNMENTS = ipaddress.ip_network("192.0.0.0/24")


class DeliveryStatus(StrEnum):
    PENDING = "PENDING"
    SUCCEEDED = "SUCCEEDED"
    FAILED = "FAILED"


@dataclass(slots=True)
class WebhookEndpoint:
    id: str
    number: int
    url: str
    description: str | None
    event_types: list[str] | None
    is_enabled: bool
    created_at: datetime
    is_paused: bool = False

    def snapshot(self) -> dict[str, Any]:
        # Without the URL, which often holds a token, since any unbound key can read events.
        return {"id": self.id, "eventTypes": self.event_types, "isEnabled": self.is_enabled}


@dataclass(slots=True)
class Attempt:
    attempted_at: datetime
    status_code: int | None
    error: str | None
    duration_ms: int


@dataclass(slots=True)
class WebhookDelivery:
    id: str
    number: int
    endpoint_id: str
    event_id: str
    status: DeliveryStatus
    created_at: datetime
    next_attempt_at: datetime | None
    attempts: list[Attempt]


def is_public(address: str) -> bool:
    """An IPv4 address that is wrapped in an IPv6 one is judged as itself."""
    ip = ipaddress.ip_address(address)
    if isinstance(ip, ipaddress.IPv6Address):
        wrapped = ipaddress.IPv4Address(ip.packed[-4:]) if ip in _NAT64 else None
        if inner := wrapped or ip.ipv4_mapped or ip.sixtofour:
            return is_public(str(inner))
        return ip in _GLOBAL_UNICAST and ip.is_global
    return ip.is_global and not ip.is_multicast and ip not in _PROTOCOL_ASSIGNMENTS


def check_url(url: str, allow_private: bool) -> str:
    """Catches the obvious early. What counts is the address connected to, at each delivery."""
    url = check_text(url.strip(), "url", MAX_URL_LENGTH)
    try:
        parts = urlsplit(url)
        host, _ = parts.hostname, parts.port
    except ValueError as error:
        raise invalid("url", f"is not a URL: {error}.") from None
    if parts.scheme not in ("http", "https") or not host or " " in url or not url.isprintable():
        raise invalid("url", "must be an http or https URL, without spaces.")
    try:
        public = is_public(host)
    except ValueError:
        public = host.rstrip(".").rpartition(".")[2] != "localhost"
    if not (public or allow_private):
        raise invalid("url", f"points at {PRIVATE_TARGET}.")
    return url


def request_target(url: str) -> str:
    """The path and query with their escapes as written, since a signature may cover them."""
    parts = urlsplit(url)
    target = _without_dot_segments(parts.path) + (f"?{parts.query}" if parts.query else "")
    return quote(_STRAY_PERCENT.sub("%25", target), safe="%/?:@!$&'()*+,;=")


def _without_dot_segments(path: str) -> str:
    segments = path.split("/")[1:]
    kept: list[str] = []
    for segment in segments:
        if segment == "..":
            del kept[-1:]
        elif segment != ".":
            kept.append(segment)
    if path.endswith(("/.", "/..")):
        kept.append("")
    return "/" + "/".join(kept)


def check_event_types(given: Sequence[str] | None, field: str = "eventTypes") -> list[str] | None:
    if given is None:
        return None
    if not given:
        raise invalid(field, "must not be empty; send null for every type.")
    known = {*EventType, *(name.partition(".")[0] + ".*" for name in EventType)}
    for name in given:
        if name not in known:
            problem = f"has {quoted(name)}, which is no event type and no pattern like 'limit.*'."
            raise invalid(field, problem)
    return list(dict.fromkeys(given))


def asked_wait(retry_after: str, now: datetime) -> timedelta:
    """What a Retry-After header asks for, in seconds or as a date. Nonsense asks for nothing."""
    text = retry_after.strip()
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text):
        return timedelta(seconds=min(float(text), MAX_RETRY_AFTER.total_seconds()))
    try:
        date = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return timedelta()
    wait = date.replace(tzinfo=date.tzinfo or UTC) - now
    return max(timedelta(), min(wait, MAX_RETRY_AFTER))


def endpoint_pause(attempt: Attempt, asked: timedelta) -> timedelta:
    """How long the endpoint's other deliveries wait: these two statuses speak for all of them."""
    return min(asked, MAX_ENDPOINT_PAUSE) if attempt.status_code in (429, 503) else timedelta()


def after_attempt(
    attempt: Attempt, earlier: int, asked: timedelta
) -> tuple[DeliveryStatus, datetime | None]:
    """A delivery's status, and when it is next due."""
    if attempt.status_code and 200 <= attempt.status_code < 300:
        return DeliveryStatus.SUCCEEDED, None
    if earlier >= len(RETRY_DELAYS):
        return DeliveryStatus.FAILED, None
    # Jitter keeps the retries after an outage from arriving all at once.
    delay = RETRY_DELAYS[earlier] * random.uniform(0.9, 1.1)
    return DeliveryStatus.PENDING, attempt.attempted_at + max(delay, asked * random.uniform(1, 1.1))

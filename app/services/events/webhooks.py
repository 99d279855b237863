"""Managing webhook endpoints, and reading their delivery logs."""

import base64
import secrets
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from dataclasses import asdict, dataclass, replace
from datetime import datetime, timedelta
from operator import attrgetter

from app.db.connection import Row
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, not_found
from app.domain.core.ids import guid, new_id
from app.domain.core.inputs import (
    MAX_REASON_LENGTH,
    Given,
    check_range,
    optional_text,
    or_else,
    sent_or,
)
from app.domain.events.records import EventType
from app.domain.events.webhooks import (
    Attempt,
    DeliveryStatus,
    WebhookDelivery,
    WebhookEndpoint,
    check_event_types,
    check_url,
)
from app.services.core.paging import Page, PageRequest, grouped, matched, page, table_pages
from app.services.core.session import Session
from app.services.core.shared_reads import unshared
from app.services.core.transactions import Write, transaction
from app.services.events import publishing

DEFAULT_OVERLAP_SECONDS = 24 * 60 * 60
MAX_OVERLAP_SECONDS = 7 * DEFAULT_OVERLAP_SECONDS
_ID_FIELD = "webhookEndpointId"


@dataclass(kw_only=True)
class NewEndpoint:
    url: str
    description: str | None = None
    event_types: Sequence[str] | None = None


@dataclass(kw_only=True)
class EndpointEdit:
    webhook_endpoint_id: str
    url: str | None = None
    description: Given[str | None] | None = None
    event_types: Given[Sequence[str] | None] | None = None
    is_enabled: bool | None = None


@dataclass(slots=True)
class EndpointResult:
    endpoint: WebhookEndpoint
    # Only when it has just been made.
    secret: str | None = None


def _new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


@asynccontextmanager
async def _editing(session: Session) -> AsyncIterator[Write]:
    """Publishes first and holds the feed's lock, so that an edit applies to later events only."""
    session.caller.require(Role.ADMIN)
    await publishing.publish(session.runtime)
    async with transaction(session, Role.ADMIN, publishing.PUBLISHING) as write:
        yield write


async def _require(write: Write, given: str) -> WebhookEndpoint:
    for row in await write.fetch("webhooks.by_ids", ids=[guid(given)]):
        return WebhookEndpoint(*row)
    raise not_found(_ID_FIELD, "webhook endpoint", given)


async def create(session: Session, request: NewEndpoint) -> EndpointResult:
    async with _editing(session) as write:
        endpoint = WebhookEndpoint(
            id=new_id(),
            number=0,
            url=check_url(request.url, session.runtime.allow_private_webhooks),
            description=optional_text(request.description, "description", MAX_REASON_LENGTH),
            event_types=check_event_types(request.event_types),
            is_enabled=True,
            created_at=write.now,
        )
        await write.fetch("webhooks.insert", **asdict(endpoint), secret=(secret := _new_secret()))
        write.emit(EventType.WEBHOOK_CREATED, {"before": None, "after": endpoint.snapshot()})
    return EndpointResult(endpoint, secret)


async def update(session: Session, request: EndpointEdit) -> EndpointResult:
    async with _editing(session) as write:
        old = await _require(write, request.webhook_endpoint_id)
        description = sent_or(request.description, old.description)
        new = replace(
            old,
            description=optional_text(description, "description", MAX_REASON_LENGTH),
            event_types=check_event_types(sent_or(request.event_types, old.event_types)),
            is_enabled=or_else(request.is_enabled, old.is_enabled),
            is_paused=old.is_paused and request.is_enabled is None,
        )
        if request.url is not None:
            new.url = check_url(request.url, session.runtime.allow_private_webhooks)
        await _save(write, old, new)
    return EndpointResult(new)


async def paused(session: Session) -> list[WebhookEndpoint]:
    return [WebhookEndpoint(*row) for row in await session.fetch("webhooks.paused")]


async def resume_paused(session: Session) -> int:
    async with _editing(session) as write:
        for old in (found := await paused(write)):
            await _save(write, old, replace(old, is_enabled=True, is_paused=False))
    return len(found)


async def _save(write: Write, old: WebhookEndpoint, new: WebhookEndpoint) -> None:
    if new != old:
        await write.fetch("webhooks.update", **asdict(new))
        write.emit(EventType.WEBHOOK_UPDATED, {"before": old.snapshot(), "after": new.snapshot()})


async def rotate_secret(
    session: Session, given: str, overlap_seconds: int | None
) -> EndpointResult:
    async with _editing(session) as write:
        endpoint = await _require(write, given)
        overlap = or_else(overlap_seconds, DEFAULT_OVERLAP_SECONDS)
        check_range(overlap, "overlapSeconds", 0, MAX_OVERLAP_SECONDS)
        until = session.runtime.real_clock() + timedelta(seconds=overlap)
        await write.fetch(
            "webhooks.rotate", id=endpoint.id, secret=(secret := _new_secret()), until=until
        )
        write.emit(EventType.WEBHOOK_SECRET_ROTATED, {"id": endpoint.id})
    return EndpointResult(endpoint, secret)


async def replace_secrets(session: Session) -> None:
    for (endpoint_id,) in await session.fetch("webhooks.ids"):
        await session.fetch("webhooks.replace_secret", id=endpoint_id, secret=_new_secret())


async def delete(session: Session, given: str) -> str:
    async with _editing(session) as write:
        endpoint = await _require(write, given)
        await write.fetch("webhooks.delete", id=endpoint.id)
        write.emit(EventType.WEBHOOK_DELETED, {"before": endpoint.snapshot(), "after": None})
    return endpoint.id


async def send_test(session: Session, given: str) -> WebhookDelivery:
    async with _editing(session) as write:
        endpoint = await _require(write, given)
        write.emit(EventType.WEBHOOK_TESTED, {"id": endpoint.id})
        event_id = write.events[-1].id
        await write.flush()
        return await _queue(write, endpoint, event_id, _ID_FIELD)


async def redeliver(session: Session, given: str) -> WebhookDelivery:
    async with _editing(session) as write:
        for row in await write.fetch("deliveries.by_ids", ids=[guid(given)]):
            earlier = _delivery(row)
            endpoint = await _require(write, earlier.endpoint_id)
            return await _queue(write, endpoint, earlier.event_id, "webhookDeliveryId")
        raise not_found("webhookDeliveryId", "webhook delivery", given)


async def _queue(
    write: Write, endpoint: WebhookEndpoint, event_id: str, field: str
) -> WebhookDelivery:
    if not endpoint.is_enabled:
        raise Refusal(ErrorCode.INACTIVE, "The endpoint is disabled; enable it first.", field)
    now = write.runtime.real_clock()
    [row] = await write.fetch(
        "deliveries.insert", endpoint_id=endpoint.id, event_id=event_id, now=now
    )
    return _delivery(row)


def _delivery(row: Row) -> WebhookDelivery:
    delivery = WebhookDelivery(*row)
    delivery.attempts = [
        Attempt(**each | {"attempted_at": datetime.fromisoformat(each["attempted_at"])})
        for each in row["attempts"]
    ]
    return delivery


async def by_ids(session: Session, ids: Sequence[str | None]) -> list[WebhookEndpoint | None]:
    session.caller.require(Role.ADMIN)
    rows = await session.fetch("webhooks.by_ids", ids=ids)
    return matched(ids, [WebhookEndpoint(*row) for row in rows], attrgetter("id"))


@unshared
async def pages(
    session: Session, page_requests: Sequence[PageRequest]
) -> list[Page[WebhookEndpoint]]:
    session.caller.require(Role.ADMIN)
    return await table_pages(session, "webhooks", WebhookEndpoint, page_requests)


async def deliveries_by_ids(session: Session, ids: Sequence[str]) -> list[WebhookDelivery | None]:
    session.caller.require(Role.ADMIN)
    rows = await session.fetch("deliveries.by_ids", ids=ids)
    return matched(ids, map(_delivery, rows), attrgetter("id"))


async def delivery_pages(
    session: Session, ids: Sequence[str], page_request: PageRequest, status: DeliveryStatus | None
) -> list[Page[WebhookDelivery]]:
    await publishing.publish(session.runtime)
    rows = await session.fetch(
        "deliveries.page_each", ids=ids, status=status, **page_request.parameters()
    )
    groups = grouped(ids, map(_delivery, rows), attrgetter("endpoint_id"))
    return [page(page_request, group) for group in groups]

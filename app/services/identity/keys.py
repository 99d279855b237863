"""API keys."""

import hashlib
import secrets
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from operator import attrgetter
from typing import Any

from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found
from app.domain.core.ids import chosen_id, guid
from app.domain.core.inputs import check_name
from app.domain.events.records import EventType
from app.services.core.paging import Page, PageRequest, matched, table_pages
from app.services.core.session import Session
from app.services.core.shared_reads import unshared
from app.services.core.transactions import EDITING_CATALOG, WITHOUT_CATALOG, Write, transaction
from app.services.organizations import reads as organizations

_PREFIX = "gbk_"


@dataclass(kw_only=True)
class NewKey:
    id: str | None = None
    name: str
    role: Role
    organization_id: str | None = None


@dataclass(slots=True)
class ApiKey:
    id: str
    number: int
    name: str
    role: Role
    organization_id: str | None
    prefix: str
    created_at: datetime
    revoked_at: datetime | None

    def snapshot(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "name": self.name,
            "role": self.role,
            "organizationId": self.organization_id,
        }


@dataclass(slots=True)
class KeyResult:
    api_key: ApiKey
    # Only when the key has just been made.
    secret: str | None = None


def hash_secret(secret: str) -> str:
    # A secret is 256 random bits, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()


async def create(session: Session, request: NewKey) -> KeyResult:
    async with transaction(session, Role.ADMIN, WITHOUT_CATALOG) as write:
        return await _insert(write, request)


async def create_first_admin(session: Session) -> str | None:
    """The secret of a new admin key, unless one was ever made."""
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        if await write.fetch("identity.any_admin"):
            return None
        return (await _insert(write, NewKey(name="admin", role=Role.ADMIN))).secret


async def _insert(write: Write, request: NewKey) -> KeyResult:
    name, organization_id = check_name(request.name, "name"), None
    if request.organization_id is not None:
        if request.role not in (Role.READ, Role.METER):
            raise invalid("role", "must be READ or METER for a key bound to an organization.")
        organization_id = (await organizations.require(write, request.organization_id)).id
    secret = _PREFIX + secrets.token_hex(32)
    rows = await write.fetch(
        "identity.insert",
        id=chosen_id(request.id),
        name=name,
        role=request.role,
        organization_id=organization_id,
        prefix=secret[: len(_PREFIX) + 6],
        secret_hash=hash_secret(secret),
        now=write.now,
    )
    if not rows:
        raise Refusal(ErrorCode.ALREADY_EXISTS, "id already belongs to another key.", "id")
    key = ApiKey(*rows[0])
    write.emit(EventType.KEY_CREATED, key.snapshot())
    return KeyResult(key, secret)


async def revoke(session: Session, key_id: str) -> KeyResult:
    session.caller.require(Role.ADMIN)
    if key_id.startswith(_PREFIX):
        # The usual refusal would quote the secret, and say that no such key exists.
        raise invalid("apiKeyId", "is a key's secret. Give its id, which the list of keys shows.")
    async with transaction(session, Role.ADMIN, WITHOUT_CATALOG) as write:
        if rows := await write.fetch("identity.revoke", id=guid(key_id), now=write.now):
            write.emit(EventType.KEY_REVOKED, ApiKey(*rows[0]).snapshot())
        elif not (rows := await write.fetch("identity.by_ids", ids=[guid(key_id)])):
            raise not_found("apiKeyId", "API key", key_id)
    session.runtime.callers_changed_at = time.monotonic()
    return KeyResult(ApiKey(*rows[0]))


@unshared
async def pages(session: Session, page_requests: Sequence[PageRequest]) -> list[Page[ApiKey]]:
    session.caller.require(Role.ADMIN)
    return await table_pages(session, "identity", ApiKey, page_requests)


async def by_ids(session: Session, ids: Sequence[str]) -> list[ApiKey | None]:
    session.caller.require(Role.ADMIN)
    rows = await session.fetch("identity.by_ids", ids=ids)
    return matched(ids, (ApiKey(*row) for row in rows), attrgetter("id"))

"""Turns a bearer token into a caller."""

import hmac
import time
from datetime import UTC, datetime

import jwt
from cachetools import LRUCache
from strawberry.dataloader import DataLoader

from app.db.connection import Row
from app.domain.core.callers import COMMAND_LINE, Caller, Forbidden, Role, Unauthenticated
from app.domain.core.ids import EXTERNAL_PREFIX, organization_ref
from app.services.core.session import Runtime, Session
from app.services.identity import passes, tokens
from app.services.identity.claims import external_id
from app.services.identity.keys import hash_secret
from app.services.identity.licenses import LICENSE_TYPE
from app.services.identity.passes import Purpose
from app.services.identity.provider import IdentityProvider
from app.services.organizations import reads as organizations

# How long a revoked key can go on working on another server.
RECHECK_SECONDS = 2
# How long a token's signature is trusted, and so a signing key that its provider has dropped.
_REREAD_SECONDS = 300
_LAST_TIMESTAMP = 32_503_680_000
_CONFIGURED_ADMIN = Caller("configured-admin", "admin", Role.ADMIN)
_UNKNOWN_KEY = "The key is unknown, or was revoked."


class _Known:
    __slots__ = ("caller", "checked_at", "read_at")

    def __init__(self, caller: Caller, read_at: float) -> None:
        self.caller, self.read_at, self.checked_at = caller, read_at, -float("inf")


class Authenticator:
    def __init__(
        self, runtime: Runtime, admin_key: str | None, provider: IdentityProvider | None
    ) -> None:
        self.runtime = runtime
        self._admin_key = admin_key
        runtime.admin_key_hash = admin_key and hash_secret(admin_key)
        self._provider = provider
        # By the token's hash, so that long tokens take no more room.
        self._known: LRUCache[str, _Known] = LRUCache(10_000)
        # Open sockets are all checked at once, which this makes one statement.
        self._standing: DataLoader[Caller, Row] = DataLoader(self._standings, cache=False)

    async def pass_for(self, caller: Caller, purpose: Purpose) -> str:
        admin_key = self._admin_key if caller.id == _CONFIGURED_ADMIN.id else None
        return await passes.write(self.runtime, purpose, caller, admin_key)

    async def caller(self, token: str | None, purpose: Purpose | None = None) -> Caller:
        """With a purpose, `token` is a pass for that."""
        if not token:
            raise Unauthenticated("Send a key or token as 'Authorization: Bearer <token>'.")
        if not token.isascii():
            raise Unauthenticated("The key or token is malformed.")
        if len(token) > (most := tokens.MAX_TOKEN_LENGTH):
            raise Unauthenticated(f"The token is longer than {most} characters.")
        digest = hash_secret(token) + (purpose or "")
        now, known = time.monotonic(), self._known.get(digest)
        if known is None or now - known.read_at > _REREAD_SECONDS:
            known = self._known[digest] = _Known(await self._identify(token, purpose), now)
        caller = known.caller
        if caller.expires_at and self.runtime.real_clock() >= caller.expires_at:
            raise Unauthenticated("The token has expired.")
        if known.checked_at < max(now - RECHECK_SECONDS, self.runtime.callers_changed_at):
            await self._require_welcome(digest, caller)
            known.checked_at = now
        if self.runtime.is_sandbox is not False:
            await self.runtime.read_clock()
        return caller

    async def _require_welcome(self, digest: str, caller: Caller) -> None:
        if caller is _CONFIGURED_ADMIN:
            return
        is_revoked, is_archived, current_id = await self._standing.load(caller)
        if is_revoked:
            is_key = caller.key_id == caller.id
            raise Unauthenticated(_UNKNOWN_KEY if is_key else "The token's key was revoked.")
        if is_archived:
            raise Forbidden("The caller's organization is archived.")
        if caller.external_id not in (None, current_id):
            self._known.pop(digest, None)
            raise Forbidden("The token's external id has left its organization.")

    async def _standings(self, callers: list[Caller]) -> list[Row]:
        return await self.runtime.latest.fetch(
            "identity.standing",
            key_ids=[caller.key_id for caller in callers],
            organization_ids=[caller.organization_id for caller in callers],
        )

    async def _identify(self, token: str, purpose: Purpose | None) -> Caller:
        if purpose:
            return await passes.read(self.runtime, purpose, token, self._admin_key)
        if self._admin_key and hmac.compare_digest(token, self._admin_key):
            return _CONFIGURED_ADMIN
        if token.count(".") == 2:
            try:
                header = jwt.get_unverified_header(token)
                if header.get("typ") == LICENSE_TYPE:
                    raise Unauthenticated("A licence is not an API token.")
                if header.get("alg") == tokens.ALGORITHM or self._provider is None:
                    return await tokens.read(self.runtime, token)
                return await self._from_provider(self._provider, token)
            except jwt.PyJWTError as error:
                raise Unauthenticated(f"The token is not valid: {error}") from None
        for row in await self.runtime.latest.fetch(
            "identity.by_secret", secret_hash=hash_secret(token)
        ):
            return Caller(*row, key_id=row[0])  # type: ignore[misc]
        raise Unauthenticated(_UNKNOWN_KEY)

    async def _from_provider(self, provider: IdentityProvider, token: str) -> Caller:
        claims = await provider.claims(token)
        ref = organization_ref(EXTERNAL_PREFIX + external_id(claims, provider.organization_claim))
        session = Session(self.runtime, COMMAND_LINE, self.runtime.latest)
        [organization] = await organizations.by_refs(session, [ref])
        if organization is None:
            raise Forbidden("The token names an organization that is not known here.")
        return Caller(
            id=f"{organization.id}/{claims.get('sub', '')}",
            name="identity provider",
            role=Role.READ,
            organization_id=organization.id,
            expires_at=datetime.fromtimestamp(min(int(claims["exp"]), _LAST_TIMESTAMP), UTC),
            external_id=organization.external_id,
            sees_people=False,
        )

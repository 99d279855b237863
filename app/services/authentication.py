"""Turns a bearer token into a caller."""

import hmac
import time
from dataclasses import dataclass, replace
from datetime import UTC, datetime

import jwt

from app.domain.callers import COMMAND_LINE, Caller, Forbidden, Role, Unauthenticated
from app.domain.ids import EXTERNAL_PREFIX, organization_ref
from app.services import organizations, tokens
from app.services.identity_provider import IdentityProvider
from app.services.keys import hash_secret
from app.services.session import Runtime, Session

# How long a revoked key can go on working on another server.
RECHECK_SECONDS = 2
_MAX_TOKEN_LENGTH = 8_192
_LAST_TIMESTAMP = 32_503_680_000
_CONFIGURED_ADMIN = Caller("configured-admin", "admin", Role.ADMIN)


@dataclass
class Authenticator:
    runtime: Runtime
    admin_key: str | None = None
    provider: IdentityProvider | None = None

    async def caller(self, token: str | None) -> Caller:
        if not token:
            raise Unauthenticated("Send a key or token as 'Authorization: Bearer <token>'.")
        began = time.monotonic()
        known = self.runtime.known_callers.get(token)
        if known and began < known[1]:
            caller = known[0]
        else:
            caller = await self._identify(token)
            self.runtime.known_callers[token] = caller, began + RECHECK_SECONDS
        if caller.expires_at and self.runtime.clock() >= caller.expires_at:
            raise Unauthenticated("The token has expired.")
        return caller

    async def _identify(self, token: str) -> Caller:
        if not token.isascii() or len(token) > _MAX_TOKEN_LENGTH:
            raise Unauthenticated("The key or token is malformed.")
        if self.admin_key and hmac.compare_digest(token, self.admin_key):
            return _CONFIGURED_ADMIN
        if token.count(".") == 2:
            try:
                return await self._from_jwt(token)
            except jwt.PyJWTError as error:
                raise Unauthenticated(f"The token is not valid: {error}") from None
        rows = await self.runtime.db.fetch("keys.authenticate", secret_hash=hash_secret(token))
        if not rows:
            raise Unauthenticated("The key is unknown, or was revoked.")
        _refuse_archived(rows[0][4])
        return Caller(*rows[0][:4])

    async def _from_jwt(self, token: str) -> Caller:
        if self.provider is None or jwt.get_unverified_header(token).get("alg") == tokens.ALGORITHM:
            caller = await tokens.read(self.runtime, token)
        else:
            claims = await self.provider.claims(token)
            external_id = claims[self.provider.organization_claim]
            if type(external_id) not in (str, int):
                raise Unauthenticated("The token's organization claim must be one external id.")
            owner = f"{EXTERNAL_PREFIX}{external_id}"
            expires_at = datetime.fromtimestamp(min(int(claims["exp"]), _LAST_TIMESTAMP), UTC)
            identity = f"{owner}/{claims.get('sub', '')}"
            caller = Caller(identity, "identity provider", Role.READ, owner, expires_at)
        ref = organization_ref(caller.organization_id or "")
        [organization] = await organizations.by_refs(Session(self.runtime, COMMAND_LINE), [ref])
        if organization is None:
            raise Forbidden("The token names an organization that is not known here.")
        _refuse_archived(organization.is_archived)
        return replace(caller, organization_id=organization.id)


def _refuse_archived(is_archived: bool) -> None:
    if is_archived:
        raise Forbidden("The caller's organization is archived.")

"""Accepts JWTs from the vendor's own identity provider."""

import asyncio
import time
from dataclasses import dataclass, field
from typing import Any

import aiohttp
import jwt
import structlog

from app.db.errors import Unavailable
from app.domain.core.callers import Unauthenticated

# Never HMAC: the verifying key is public.
ALGORITHMS = (
    "RS256",
    "RS384",
    "RS512",
    "PS256",
    "PS384",
    "PS512",
    "ES256",
    "ES384",
    "ES512",
    "EdDSA",
)
_KEYS_FRESH_SECONDS = 300
# Anyone can send a token with an unknown key id, so that may not cause a fetch each time.
_FETCH_PAUSE_SECONDS = 2
_FETCH_TIMEOUT_SECONDS = 5
_CLOCK_LEEWAY_SECONDS = 30

log = structlog.get_logger()


@dataclass
class IdentityProvider:
    jwks_url: str
    issuer: str
    audience: str
    organization_claim: str
    _keys: list[jwt.PyJWK] = field(default_factory=list)
    _fetched_at: float = -float("inf")
    _tried_at: float = -float("inf")
    _fetching: asyncio.Lock = field(default_factory=asyncio.Lock)

    async def claims(self, token: str) -> dict[str, Any]:
        header = jwt.get_unverified_header(token)
        if header.get("alg") not in ALGORITHMS:
            raise Unauthenticated("The token's algorithm is not accepted.")
        key = await self._key(header.get("kid"))
        try:
            return jwt.decode(
                token,
                key.key,
                ALGORITHMS,
                issuer=self.issuer,
                audience=self.audience,
                leeway=_CLOCK_LEEWAY_SECONDS,
                options={"require": ["exp", self.organization_claim]},
            )
        except (TypeError, ValueError):
            raise Unauthenticated("The token's algorithm does not fit its key.") from None

    def _find(self, key_id: str | None) -> jwt.PyJWK | None:
        if key_id is None and len(self._keys) == 1:
            return self._keys[0]
        return next((key for key in self._keys if key.key_id == key_id), None)

    async def _key(self, key_id: str | None) -> jwt.PyJWK:
        if self._find(key_id) is None or time.monotonic() - self._fetched_at > _KEYS_FRESH_SECONDS:
            async with self._fetching:
                if time.monotonic() - self._tried_at > _FETCH_PAUSE_SECONDS:
                    await self._fetch()
        if key := self._find(key_id):
            return key
        if self._tried_at > self._fetched_at:
            raise Unavailable("The identity provider's keys could not be fetched.")
        raise Unauthenticated("The token was signed with a key that its issuer does not list.")

    async def _fetch(self) -> None:
        """Keeps the old keys on failure, so that the provider's outage is not ours."""
        timeout = aiohttp.ClientTimeout(total=_FETCH_TIMEOUT_SECONDS)
        try:
            async with (
                aiohttp.ClientSession(timeout=timeout, raise_for_status=True) as http,
                http.get(self.jwks_url) as reply,
            ):
                self._keys = jwt.PyJWKSet.from_dict(await reply.json(content_type=None)).keys
            self._fetched_at = self._tried_at = time.monotonic()
        except (aiohttp.ClientError, OSError, ValueError, AttributeError, jwt.PyJWTError) as error:
            self._tried_at = time.monotonic()
            log.warning("jwks.failed", cause=type(error).__name__)

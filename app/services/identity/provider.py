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
    audience: str | None
    organization_claim: str
    allow_no_audience: bool = False
    _keys: list[jwt.PyJWK] = field(default_factory=list)
    _fetched_at: float = -float("inf")
    _tried_at: float = -float("inf")
    _fetching: asyncio.Task[None] | None = None

    async def refresh(self) -> None:
        """No token waits for fresh keys, so an idle server must not let them grow old."""
        if fetching := self._start_fetch_if_stale():
            await asyncio.shield(fetching)

    async def close(self) -> None:
        if self._fetching:
            self._fetching.cancel()
            await asyncio.wait([self._fetching])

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
                audience=self._audience_for(token),
                leeway=_CLOCK_LEEWAY_SECONDS,
                options={"require": ["exp"]},
            )
        except (TypeError, ValueError):
            raise Unauthenticated("The token's algorithm does not fit its key.") from None

    def _audience_for(self, token: str) -> str | None:
        """Given None, PyJWT still refuses a token that is meant for someone else."""
        if self.allow_no_audience:
            unverified = jwt.decode(token, options={"verify_signature": False})
            if not unverified.get("aud"):
                return None
        return self.audience

    def _find(self, key_id: str | None) -> jwt.PyJWK | None:
        if key_id is None and len(self._keys) == 1:
            return self._keys[0]
        return next((key for key in self._keys if key.key_id == key_id), None)

    async def _key(self, key_id: str | None) -> jwt.PyJWK:
        if key := self._find(key_id):
            self._start_fetch_if_stale()
            return key
        if fetching := self._start_fetch():
            # One caller's leaving must not cancel the fetch for the others.
            await asyncio.shield(fetching)
        if key := self._find(key_id):
            return key
        if self._tried_at > self._fetched_at:
            raise Unavailable("The identity provider's keys could not be fetched.")
        raise Unauthenticated("The token was signed with a key that its issuer does not list.")

    def _start_fetch_if_stale(self) -> asyncio.Task[None] | None:
        is_stale = time.monotonic() - self._fetched_at > _KEYS_FRESH_SECONDS
        return self._start_fetch() if is_stale else None

    def _start_fetch(self) -> asyncio.Task[None] | None:
        """The fetch that is under way, if there is one or it is not too soon for another."""
        if self._fetching is None and time.monotonic() - self._tried_at > _FETCH_PAUSE_SECONDS:
            self._fetching = asyncio.create_task(self._fetch())
        return self._fetching

    async def _fetch(self) -> None:
        """Keeps the old keys on any failure, so that the provider's outage is not ours."""
        timeout = aiohttp.ClientTimeout(total=_FETCH_TIMEOUT_SECONDS)
        try:
            async with (
                aiohttp.ClientSession(timeout=timeout, raise_for_status=True) as http,
                http.get(self.jwks_url) as reply,
            ):
                self._keys = jwt.PyJWKSet.from_dict(await reply.json(content_type=None)).keys
            self._fetched_at = self._tried_at = time.monotonic()
        except Exception as error:
            self._tried_at = time.monotonic()
            log.warning("jwks.failed", cause=type(error).__name__)
        finally:
            self._fetching = None

"""Signed licences, for software that cannot call home."""

import hashlib
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import jwt
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from jwt.utils import base64url_encode

from app.domain.access.licenses import Step, steps
from app.domain.catalog.features import UNLIMITED, as_json
from app.domain.core.callers import Role
from app.domain.core.entities import Entity, entity_key
from app.domain.core.ids import OrganizationRef, new_id
from app.domain.core.inputs import check_range, or_else
from app.domain.events.records import EventType
from app.domain.metering.holdings import View
from app.services.core.session import Runtime, Session
from app.services.core.transactions import (
    EDITING_CATALOG,
    Write,
    by_organization,
    transaction,
    writing,
)
from app.services.metering.reads import holdings

LICENSE_TYPE = "grantbook-license+jwt"
AUDIENCE = "grantbook-license"
DEFAULT_TTL_SECONDS = 30 * 86_400
MAX_TTL_SECONDS = 3_660 * 86_400


@dataclass(kw_only=True)
class LicenseRequest:
    organization_id: str
    ttl_seconds: int | None = None
    beneficiary: Entity | None = None
    resource: Entity | None = None


@dataclass(slots=True)
class License:
    license: str
    expires_at: datetime


async def issue(session: Session, request: LicenseRequest) -> License:
    async with writing(session, Role.WRITE, by_organization(request.organization_id)) as write:
        ttl_seconds = or_else(request.ttl_seconds, DEFAULT_TTL_SECONDS)
        check_range(ttl_seconds, "ttlSeconds", 1, MAX_TTL_SECONDS)
        (owner := write.organization).require_active()
        named = {n: entity_key(getattr(request, n), n) for n in ("beneficiary", "resource")}
        horizon = write.now + timedelta(seconds=ttl_seconds)
        features = await _features(
            write, View(write.now, None, named["beneficiary"], named["resource"]), horizon
        )
        last_end = max((each[-1].ends_at for each in features.values()), default=horizon)
        expires_at = last_end.replace(microsecond=0)
        claims = {
            "iss": "grantbook",
            "aud": AUDIENCE,
            "sub": owner.id,
            "jti": new_id(),
            # A verifier would refuse a sandbox's own date, which is in its future.
            "iat": write.runtime.real_clock(),
            "exp": expires_at,
            "organization": {"name": owner.name, "externalId": owner.external_id},
            **{n: {"entityType": e[0], "entityId": e[1]} for n, e in named.items() if e},
            "features": {key: _claim(*each) for key, each in sorted(features.items())},
        }
        key = await _signing_key(write)
        headers = {"typ": LICENSE_TYPE, "kid": _jwk(key.public_key().public_bytes_raw())["kid"]}
        data = {"id": claims["jti"], "expiresAt": expires_at}
        write.emit(EventType.LICENSE_ISSUED, data, owner.id)
    return License(jwt.encode(claims, key, "EdDSA", headers), expires_at)


async def _features(write: Write, view: View, horizon: datetime) -> dict[str, list[Step]]:
    """Without the internal ones, since the customer can read a licence."""
    owner, entities = OrganizationRef(write.organization.id), holdings.entities_in(view)
    [held] = await holdings.read(write, [holdings.HoldingsRequest(owner, None, view.now, entities)])
    found = steps(held.holdings, held.features, view, horizon)
    return {key: each for key, each in found.items() if not held.feature(key).is_internal}


def _claim(step: Step, *later: Step) -> dict[str, Any]:
    value = None if step.value is None else as_json(step.value)
    claim = {"value": value, "endsAt": int(step.ends_at.timestamp())}
    claim |= {"isUnlimited": True} if step.value == UNLIMITED else {}
    return claim | ({"then": list(map(_claim, later))} if later else {})


async def _signing_key(session: Session) -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(
        (await session.fetch("identity.license_keys"))[0][0]
    )


def _jwk(public_key: bytes) -> dict[str, str]:
    """Its id is its thumbprint, by RFC 7638."""
    x = base64url_encode(public_key).decode()
    digest = hashlib.sha256(f'{{"crv":"Ed25519","kty":"OKP","x":"{x}"}}'.encode()).digest()
    kid = base64url_encode(digest).decode()
    return {"kty": "OKP", "crv": "Ed25519", "x": x, "kid": kid, "alg": "EdDSA", "use": "sig"}


async def key_set(runtime: Runtime) -> dict[str, Any]:
    keys = [
        public or Ed25519PrivateKey.from_private_bytes(private).public_key().public_bytes_raw()
        for private, public in await runtime.latest.fetch("identity.license_keys")
    ]
    return {"keys": list(map(_jwk, keys))}


async def rotate(session: Session, *, void_old: bool) -> str:
    """Returns the new key's id."""
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        old, new = await _signing_key(write), Ed25519PrivateKey.generate()
        await write.fetch(
            "identity.rotate_license_key",
            public_key=old.public_key().public_bytes_raw(),
            private_key=new.private_bytes_raw(),
            void=void_old,
        )
        kid = _jwk(new.public_key().public_bytes_raw())["kid"]
        write.emit(EventType.LICENSE_KEY_ROTATED, {"id": kid})
    return kid

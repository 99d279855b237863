"""Short-lived tokens that let a browser read one organization."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime

import jwt

from app.domain.core.callers import Caller, Role
from app.domain.core.entities import Entity, entity_key
from app.domain.core.ids import new_id
from app.domain.core.inputs import check_range, or_else
from app.services.core import scope
from app.services.core.session import Runtime, Session
from app.services.organizations import reads as organizations

ALGORITHM = "HS256"
DEFAULT_TTL_SECONDS = 15 * 60
MAX_TTL_SECONDS = 24 * 60 * 60
# Of any bearer token. An identity provider's may list hundreds of groups.
MAX_TOKEN_LENGTH = 32_768


@dataclass(kw_only=True)
class TokenRequest:
    organization_id: str
    ttl_seconds: int | None = None
    beneficiary: Entity | None = None
    is_admin: bool | None = None


@dataclass(slots=True)
class Token:
    token: str
    expires_at: datetime


async def secret(runtime: Runtime) -> str:
    if runtime.signing_secret is None:
        runtime.signing_secret = str((await runtime.latest.fetch("identity.signing_secret"))[0][0])
    return runtime.signing_secret


async def create(session: Session, request: TokenRequest) -> Token:
    # An unbound key can already read all that the token can.
    scope.require_unbound(session.caller)
    ttl_seconds = or_else(request.ttl_seconds, DEFAULT_TTL_SECONDS)
    check_range(ttl_seconds, "ttlSeconds", 1, MAX_TTL_SECONDS)
    organization = await organizations.require(session, request.organization_id)
    organization.require_active()
    expires = math.ceil(session.runtime.real_clock().timestamp()) + ttl_seconds
    claims = {
        "jti": new_id(),
        "sub": organization.id,
        "exp": expires,
        "key": session.caller.key_id,
        "admin": bool(request.is_admin),
        "beneficiary": entity_key(request.beneficiary, "beneficiary"),
    }
    token = jwt.encode(claims, await secret(session.runtime), ALGORITHM)
    return Token(token, datetime.fromtimestamp(expires, UTC))


async def read(runtime: Runtime, token: str) -> Caller:
    # Expiry goes by the runtime's clock, where every kind of token is checked.
    key = await secret(runtime)
    claims = jwt.decode(token, key, [ALGORITHM], options={"verify_exp": False})
    expires_at = datetime.fromtimestamp(claims["exp"], UTC)
    named = claims["jti"], "organization token", Role.READ, claims["sub"], expires_at, claims["key"]
    if claims.get("admin"):
        return Caller(*named)
    member = claims.get("beneficiary")
    return Caller(*named, sees_people=False, beneficiary=member and tuple(member))

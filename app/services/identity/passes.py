"""Signed stand-ins for a caller, such as a cookie. Each serves one purpose, and is no API token."""

import hashlib
import hmac
from dataclasses import asdict
from datetime import UTC, datetime
from enum import StrEnum

import jwt

from app.domain.core.callers import Caller, Role, Unauthenticated
from app.services.core.session import Runtime
from app.services.identity import tokens


class Purpose(StrEnum):
    CONSOLE = "console"
    FLAG_EVENTS = "flag events"


async def secret_for(runtime: Runtime, *names: str) -> str:
    secret = await tokens.secret(runtime)
    return hmac.new(secret.encode(), "\n".join(names).encode(), hashlib.sha256).hexdigest()


async def write(runtime: Runtime, purpose: Purpose, caller: Caller, admin_key: str | None) -> str:
    """One that comes from the configured admin key, which is not stored, ends when that changes."""
    assert caller.expires_at
    claims = asdict(caller) | {"expires_at": caller.expires_at.timestamp()}
    claims["admin"] = admin_key and await secret_for(runtime, "admin", admin_key)
    return jwt.encode(claims, await secret_for(runtime, purpose), tokens.ALGORITHM)


async def read(runtime: Runtime, purpose: Purpose, text: str, admin_key: str | None) -> Caller:
    try:
        claims = jwt.decode(text, await secret_for(runtime, purpose), [tokens.ALGORITHM])
    except jwt.PyJWTError:
        raise Unauthenticated(f"This is not a pass for the {purpose}.") from None
    if claims.pop("admin") not in (None, await secret_for(runtime, "admin", admin_key or "")):
        raise Unauthenticated("The admin key has changed.")
    expires_at = datetime.fromtimestamp(claims["expires_at"], UTC)
    claims.update(role=Role(claims["role"]), expires_at=expires_at)
    member = claims.pop("beneficiary", None)
    return Caller(**claims, beneficiary=member and tuple(member))

"""Which database a client's stored usage was tracked for, so that no other is charged with it."""

import hmac

from app.domain.core.errors import invalid
from app.services.core.session import Runtime, Session
from app.services.identity.passes import secret_for


async def database_id(runtime: Runtime) -> str:
    return (await secret_for(runtime, "database"))[:32]


async def require_own(session: Session, origin: str | None) -> None:
    """A bound caller could charge only its own organization, so it is left the others' usage."""
    if origin is None:
        return
    runtime, owner = session.runtime, session.caller.organization_id
    own = () if owner else (await database_id(runtime), runtime.admin_key_hash)
    if any(each and hmac.compare_digest(each.encode(), origin.encode()) for each in own):
        return
    keys = await runtime.db.fetch("identity.by_secret", secret_hash=origin)
    if not any(owner in (None, key["organization_id"]) for key in keys):
        raise invalid("origin", "is another database's, or beyond this key's organization.")

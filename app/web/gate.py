"""What every endpoint does first: find out who is calling, and whether too often."""

import math
import time

from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter

from app.db.errors import Unavailable
from app.domain.core.callers import Forbidden, Unauthenticated
from app.execution.errors import OverCeiling, RequestError
from app.services.core.session import Session
from app.services.identity.authentication import Authenticator
from app.services.identity.passes import Purpose
from app.settings import Settings


class TooManyRequests(OverCeiling):
    def __init__(self, limit: str, value: int, retry_after_seconds: int) -> None:
        super().__init__(limit, value, "This caller has sent too many requests")
        self.retry_after_seconds = retry_after_seconds


LIMIT_STATUS = {"max_body_bytes": 413, "request_timeout_seconds": 503}
REJECTIONS = (Unauthenticated, Forbidden, TooManyRequests, Unavailable)


def status_and_headers(rejection: Exception) -> tuple[int, dict[str, str]]:
    if isinstance(rejection, Unauthenticated):
        return 401, {"www-authenticate": "Bearer"}
    if isinstance(rejection, TooManyRequests):
        return 429, {"retry-after": str(rejection.retry_after_seconds)}
    if isinstance(rejection, OverCeiling):
        return LIMIT_STATUS.get(rejection.limit, 422), {}
    if isinstance(rejection, RequestError):
        return 400, {}
    return (403, {}) if isinstance(rejection, Forbidden) else (503, {"retry-after": "1"})


def bearer(authorization: str | None) -> str | None:
    scheme, _, token = (authorization or "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else None


class Gate:
    def __init__(self, authenticator: Authenticator, settings: Settings) -> None:
        self.authenticator = authenticator
        self._settings = settings
        self._limiter = FixedWindowRateLimiter(MemoryStorage())

    async def enter(self, token: str | None, purpose: Purpose | None = None) -> Session:
        caller = await self.authenticator.caller(token, purpose)
        name = "bound_requests_per_minute" if caller.is_bound else "unbound_requests_per_minute"
        if per_minute := getattr(self._settings, name):
            rate = RateLimitItemPerMinute(per_minute)
            if not self._limiter.hit(rate, caller.id):
                wait = self._limiter.get_window_stats(rate, caller.id).reset_time - time.time()
                raise TooManyRequests(name, per_minute, max(1, math.ceil(wait)))
        return Session(self.authenticator.runtime, caller)

"""The two clients. They differ only in how a caller waits."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Generator
from datetime import datetime
from functools import partial, wraps
from typing import Any, Concatenate, ParamSpec, Self, TypeVar, Unpack

from grantbook.answers import Answer, Receipt
from grantbook.calls import Calls
from grantbook.core import Core
from grantbook.errors import GrantbookError
from grantbook.options import Options, Settings
from grantbook.store import default_folder, sha256
from grantbook.transport import HttpTransport, endpoint_of
from grantbook.values import Amount, Attributes, Data, Entity, as_json, entity, exact

P = ParamSpec("P")
T = TypeVar("T")


class _Base:
    def __init__(self, url: str, key: str, **options: Unpack[Options]) -> None:
        """Make one for the whole process. It starts a thread at its first use."""
        if not url.startswith(("http://", "https://")):
            raise ValueError(f"url must start with http:// or https://, and is {url!r}.")
        if not (key and key.isascii() and key.isprintable() and key == key.strip()):
            raise ValueError("key must be an API key or a token, with no spaces around it.")
        self._core = Core(
            partial(HttpTransport, url, key),
            Settings(**options),
            sha256(key),
            partial(default_folder, endpoint_of(url)),
        )

    def track(
        self,
        organization: str,
        key: str,
        quantity: Amount = 1,
        *,
        member: Entity | None = None,
        attributes: Attributes | None = None,
        idempotency_key: str | None = None,
        at: datetime | None = None,
    ) -> None:
        """Writes down usage that has happened, and returns. It is never refused for lack."""
        if not (
            isinstance(organization, str)
            and isinstance(key, str)
            and isinstance(idempotency_key or "", str)
        ):
            raise TypeError("organization, key and idempotency_key must be strings.")
        if member is not None:
            entity(member)
        if at:
            as_json(at)
        self._core.require_open()
        if amount := exact(quantity):
            self._core.outbox.track(
                organization, key, f"{amount:f}", member, idempotency_key, at, attributes
            )
            self._core.tracked()


def _blocking(
    call: Callable[Concatenate[Calls, P], Coroutine[Any, Any, T]],
) -> Callable[Concatenate["Client", P], T]:
    @wraps(call)
    def method(self: "Client", /, *arguments: P.args, **keywords: P.kwargs) -> T:
        return self._core.wait(partial(call, self._core.calls, *arguments, **keywords))

    return method


def _awaitable(
    call: Callable[Concatenate[Calls, P], Coroutine[Any, Any, T]],
) -> Callable[Concatenate["AsyncClient", P], Coroutine[Any, Any, T]]:
    @wraps(call)
    async def method(self: "AsyncClient", /, *arguments: P.args, **keywords: P.kwargs) -> T:
        return await self._core.wait_async(partial(call, self._core.calls, *arguments, **keywords))

    return method


class Client(_Base):
    """An organization is a GUID or `external:<id>`. A member is a user's id, or (type, id)."""

    def check(
        self,
        organization: str,
        key: str,
        *,
        member: Entity | None = None,
        resource: Entity | None = None,
    ) -> Answer:
        """From memory after the first time. An outage never makes it raise."""
        is_plain = member is None and resource is None
        scope = organization if is_plain else (organization, member, resource)
        if (answer := self._core.copies.fresh(scope, key)) is not None:
            return answer
        return self._core.wait(partial(self._core.checks.read, scope, key))

    def reserve(
        self,
        organization: str,
        key: str,
        quantity: Amount,
        *,
        member: Entity | None = None,
        attributes: Attributes | None = None,
        ttl_seconds: int | None = None,
        idempotency_key: str | None = None,
    ) -> "Hold":
        """Sets a quantity aside. As a `with` block, it is released unless it was committed."""
        wanted = organization, key, quantity, member, attributes, ttl_seconds, idempotency_key
        return Hold(self, organization, self._core.wait(partial(self._core.calls.reserve, *wanted)))

    consume = _blocking(Calls.consume)
    give_back = _blocking(Calls.give_back)
    set_usage = _blocking(Calls.set_usage)
    set_cap = _blocking(Calls.set_cap)
    grant = _blocking(Calls.grant)
    renew = _blocking(Calls.renew)
    revoke = _blocking(Calls.revoke)
    cancel = _blocking(Calls.cancel)
    change_plan = _blocking(Calls.change_plan)
    set_quantity = _blocking(Calls.set_quantity)
    add_member = _blocking(Calls.add_member)
    remove_member = _blocking(Calls.remove_member)
    create_organization = _blocking(Calls.create_organization)
    sync = _blocking(Calls.sync)
    plans = _blocking(Calls.plans)
    offers = _blocking(Calls.offers)
    usage_report = _blocking(Calls.usage_report)
    statements = _blocking(Calls.statements)
    instance_by_name = _blocking(Calls.instance_by_name)
    create_token = _blocking(Calls.create_token)
    advance_clock = _blocking(Calls.advance_clock)
    graphql = _blocking(Calls.graphql)
    flush = _blocking(Calls.flush)

    def close(self) -> None:
        """Sends what is waiting, and stops. It is done for you when Python exits."""
        self._core.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class AsyncClient(_Base):
    """`Client`, for asyncio. Any event loop may use it. `track` is not awaited."""

    async def check(
        self,
        organization: str,
        key: str,
        *,
        member: Entity | None = None,
        resource: Entity | None = None,
    ) -> Answer:
        """From memory after the first time. An outage never makes it raise."""
        is_plain = member is None and resource is None
        scope = organization if is_plain else (organization, member, resource)
        if (answer := self._core.copies.fresh(scope, key)) is not None:
            return answer
        return await self._core.wait_async(partial(self._core.checks.read, scope, key))

    def reserve(
        self,
        organization: str,
        key: str,
        quantity: Amount,
        *,
        member: Entity | None = None,
        attributes: Attributes | None = None,
        ttl_seconds: int | None = None,
        idempotency_key: str | None = None,
    ) -> "_Reserving":
        """Await it, or use it in `async with`, where it is released unless it was committed."""
        wanted = organization, key, quantity, member, attributes, ttl_seconds, idempotency_key

        async def hold() -> AsyncHold:
            made = await self._core.wait_async(partial(self._core.calls.reserve, *wanted))
            return AsyncHold(self, organization, made)

        return _Reserving(hold)

    consume = _awaitable(Calls.consume)
    give_back = _awaitable(Calls.give_back)
    set_usage = _awaitable(Calls.set_usage)
    set_cap = _awaitable(Calls.set_cap)
    grant = _awaitable(Calls.grant)
    renew = _awaitable(Calls.renew)
    revoke = _awaitable(Calls.revoke)
    cancel = _awaitable(Calls.cancel)
    change_plan = _awaitable(Calls.change_plan)
    set_quantity = _awaitable(Calls.set_quantity)
    add_member = _awaitable(Calls.add_member)
    remove_member = _awaitable(Calls.remove_member)
    create_organization = _awaitable(Calls.create_organization)
    sync = _awaitable(Calls.sync)
    plans = _awaitable(Calls.plans)
    offers = _awaitable(Calls.offers)
    usage_report = _awaitable(Calls.usage_report)
    statements = _awaitable(Calls.statements)
    instance_by_name = _awaitable(Calls.instance_by_name)
    create_token = _awaitable(Calls.create_token)
    advance_clock = _awaitable(Calls.advance_clock)
    graphql = _awaitable(Calls.graphql)
    flush = _awaitable(Calls.flush)

    async def close(self) -> None:
        """Sends what is waiting, and stops. It is done for you when Python exits."""
        await asyncio.to_thread(self._core.close)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()


class _HoldBase:
    def __init__(self, client: _Base, organization: str, reservation: Data) -> None:
        self._core, self._organization = client._core, organization
        self.id: str = reservation["id"]
        self.expires_at = datetime.fromisoformat(reservation["expiresAt"])
        self._has_ended = False

    async def _extend(self, ttl_seconds: int | None) -> datetime:
        made = await self._core.calls.extend(self._organization, self.id, ttl_seconds)
        self.expires_at = datetime.fromisoformat(made["expiresAt"])
        return self.expires_at

    async def _commit(self, quantity: Amount | None) -> Receipt | None:
        if self._has_ended:
            raise GrantbookError("INVALID_STATE", "This hold was already committed or released.")
        amount = None if quantity is None else exact(quantity)
        self._has_ended = True
        return await self._core.calls.commit(self._organization, self.id, amount)

    def _noted(self, receipt: Receipt | None) -> Receipt | None:
        if receipt is None:
            self._core.tracked()
        return receipt

    async def _release(self) -> None:
        if not self._has_ended:
            self._has_ended = True
            await self._core.calls.release(self._organization, self.id)


class Hold(_HoldBase):
    def commit(self, quantity: Amount | None = None) -> Receipt | None:
        """Charges what the work cost: by default all that was held, and more if need be.

        None means that the server could not be reached, and the commit is queued like usage.
        """
        return self._noted(self._core.wait(partial(self._commit, quantity)))

    def extend(self, ttl_seconds: int | None = None) -> datetime:
        """Makes it last that long from now. Raises if the customer may no longer have it."""
        return self._core.wait(partial(self._extend, ttl_seconds))

    def release(self) -> None:
        self._core.wait(self._release)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.release()


class AsyncHold(_HoldBase):
    """`Hold`, for asyncio."""

    async def commit(self, quantity: Amount | None = None) -> Receipt | None:
        return self._noted(await self._core.wait_async(partial(self._commit, quantity)))

    async def extend(self, ttl_seconds: int | None = None) -> datetime:
        return await self._core.wait_async(partial(self._extend, ttl_seconds))

    async def release(self) -> None:
        await self._core.wait_async(self._release)


class _Reserving:
    def __init__(self, reserve: Callable[[], Awaitable[AsyncHold]]) -> None:
        self._reserve = reserve

    def __await__(self) -> Generator[Any, None, AsyncHold]:
        return self._reserve().__await__()

    async def __aenter__(self) -> AsyncHold:
        self._hold = await self._reserve()
        return self._hold

    async def __aexit__(self, *_: object) -> None:
        await self._hold.release()

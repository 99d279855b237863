"""A FastAPI dependency that lets a request through only if its customer has a feature."""

from collections.abc import Callable, Coroutine
from typing import Annotated, Any

from fastapi import Depends, HTTPException
from fastapi.concurrency import run_in_threadpool

from grantbook.answers import Answer
from grantbook.client import AsyncClient, Client
from grantbook.values import Entity


async def _nobody() -> None:
    return None


def requires(
    client: Client | AsyncClient,
    key: str,
    organization: Callable[..., Any],
    *,
    member: Callable[..., Any] = _nobody,
    resource: Callable[..., Any] = _nobody,
) -> Callable[..., Coroutine[Any, Any, Answer]]:
    """`organization`, `member` and `resource` are your own dependencies, which say who is asking.

    A denial is a 403 with the reason, or a 503 if Grantbook is down and has never answered for
    that customer. The dependency's value is the answer.
    """

    async def dependency(
        owner: Annotated[str, Depends(organization)],
        who: Annotated[Entity | None, Depends(member)],
        what: Annotated[Entity | None, Depends(resource)],
    ) -> Answer:
        if isinstance(client, AsyncClient):
            answer = await client.check(owner, key, member=who, resource=what)
        else:
            answer = await run_in_threadpool(client.check, owner, key, member=who, resource=what)
        if not answer:
            detail = {"feature": key, "reason": answer.reason, "message": answer.message}
            raise HTTPException(503 if answer.reason == "UNAVAILABLE" else 403, detail)
        return answer

    return dependency

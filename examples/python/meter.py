"""Starts a trial and meters it. Every write is safe to retry, so every write is retried."""

import os
import uuid
from decimal import Decimal

import httpx
from generated import (
    Client,
    CreateOrganizationInput,
    ErrorCode,
    GrantEntitlementInput,
    GraphQLClientHttpError,
    QuantityInput,
)
from tenacity import Retrying, retry_if_exception, stop_after_attempt, wait_random_exponential


def is_passing(error: BaseException) -> bool:
    if isinstance(error, GraphQLClientHttpError):
        return error.status_code in (429, 502, 503, 504)
    return isinstance(error, httpx.TransportError)


retrying = Retrying(
    retry=retry_if_exception(is_passing),
    wait=wait_random_exponential(0.2, max=5),
    stop=stop_after_attempt(8),
    reraise=True,
)


def main() -> None:
    url = os.environ.get("GRANTBOOK_URL", "http://127.0.0.1:8000")
    client = Client(f"{url}/graphql", {"Authorization": f"Bearer {os.environ['GRANTBOOK_KEY']}"})

    # Choosing the id makes this one safe too: a retry is refused with ALREADY_EXISTS.
    customer = str(uuid.uuid4())
    retrying(
        client.create_organization, CreateOrganizationInput(id=customer, name="Python example")
    )

    trial = GrantEntitlementInput(
        organization_id=customer,
        entitlement_definition_name="Workspace",
        plan_name="Trial",
        idempotency_key="signup",
    )
    for refusal in retrying(client.grant, trial).grant_entitlement.user_errors:
        raise SystemExit(refusal.message)

    for job in ("job-1", "job-2", "job-3"):
        charge = QuantityInput(
            organization_id=customer,
            limit_key="api_calls",
            quantity=Decimal(400),
            idempotency_key=job,
        )
        result = retrying(client.consume, charge).consume_quantity
        if result.balance:
            print(f"{job}: charged, {result.balance.available} left")
        elif result.user_errors[0].code == ErrorCode.LIMIT_EXCEEDED:
            print(f"{job}: over the limit")
        else:
            raise SystemExit(result.user_errors[0].message)


if __name__ == "__main__":
    main()

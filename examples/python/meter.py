"""Starts a trial and meters it. The client retries a write whose reply is lost."""

import os
import uuid

from grantbook import Client, LimitExceeded

SIGN_UP = """mutation ($id: ID!) {
  createOrganization(input: { id: $id, name: "Python example" }) { userErrors { message } }
}"""


def main() -> None:
    url = os.environ.get("GRANTBOOK_URL", "http://127.0.0.1:8000")
    with Client(url, os.environ["GRANTBOOK_KEY"]) as grantbook:
        customer = str(uuid.uuid4())
        # `graphql` sends a request once, and leaves its refusals to the caller.
        created = grantbook.graphql(SIGN_UP, {"id": customer})["createOrganization"]
        for refusal in created["userErrors"]:
            raise SystemExit(refusal["message"])

        grantbook.grant(customer, "Workspace", plan="Trial")
        for job in ("job-1", "job-2", "job-3"):
            try:
                receipt = grantbook.consume(customer, "api_calls", 400, idempotency_key=job)
                print(f"{job}: charged, {receipt.balance.available} left")
            except LimitExceeded as refusal:
                print(f"{job}: over the limit, with {refusal.available} left")


if __name__ == "__main__":
    main()

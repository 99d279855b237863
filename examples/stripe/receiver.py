"""Receives Stripe's webhooks, and makes Grantbook match each subscription that they name."""

import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import requests
import stripe
from flask import Flask, Response, request
from mapping import NotSynced, read_prices, sync_input

SYNC = """mutation ($input: SyncEntitlementInput!) {
  syncEntitlement(input: $input) { userErrors { code message } warnings { code message } }
}"""
TIMEOUT_SECONDS = 5


def required(name: str) -> str:
    if not (value := os.environ.get(name)):
        raise SystemExit(f"Set {name}.")
    return value


GRANTBOOK_URL = os.environ.get("GRANTBOOK_URL", "http://127.0.0.1:8000")
GRANTBOOK_KEY = required("GRANTBOOK_KEY")
WEBHOOK_SECRET = required("STRIPE_WEBHOOK_SECRET")
PRICES = read_prices(Path(__file__).with_name("prices.toml"))

stripe.enable_telemetry = False
client = stripe.StripeClient(
    required("STRIPE_API_KEY"),
    base_addresses={"api": os.environ.get("STRIPE_API_BASE", stripe.DEFAULT_API_BASE)},
    http_client=stripe.RequestsClient(timeout=TIMEOUT_SECONDS),
)
app = Flask(__name__)
app.config["MAX_CONTENT_LENGTH"] = 1 << 20


@app.post("/stripe")
def receive() -> Response:
    signature = request.headers.get("Stripe-Signature")
    try:
        # This also refuses a signature that is more than five minutes old.
        event = client.construct_event(request.get_data(), signature, WEBHOOK_SECRET)
    except (stripe.SignatureVerificationError, ValueError) as error:
        return answer(400, f"Not an event from Stripe: {error}")
    if not event.type.startswith("customer.subscription."):
        return answer(200, "Not about a subscription.")

    subscription_id = event.data.object["id"]
    # Events come late and out of order, so only the id is used. The time is taken before the
    # fetch, so that a slow reply cannot outrank one that was asked for later.
    as_of = datetime.now(UTC)
    try:
        subscription = client.v1.subscriptions.retrieve(subscription_id)
        if (given := sync_input(subscription, as_of, PRICES)) is None:
            return answer(200, "Nothing to sync.")
        sync(given)
    except stripe.StripeError as error:
        return answer(503, f"{subscription_id}: Fetching it from Stripe failed: {error}")
    except NotSynced as error:
        return answer(503, f"{subscription_id}: {error}")
    return answer(200, "Synced.")


def sync(given: dict[str, Any]) -> None:
    try:
        response = requests.post(
            f"{GRANTBOOK_URL}/graphql",
            json={"query": SYNC, "variables": {"input": given}},
            headers={"Authorization": f"Bearer {GRANTBOOK_KEY}"},
            timeout=TIMEOUT_SECONDS,
        )
        reply = response.json()
    except requests.RequestException as error:
        raise NotSynced(f"No answer from Grantbook: {error}") from error
    if "errors" in reply or not response.ok:
        raise NotSynced(f"Grantbook answered {response.status_code}: {response.text}")
    result = reply["data"]["syncEntitlement"]
    # A refusal can pass too: the organization gets created, or the old subscription ends.
    for refusal in result["userErrors"]:
        raise NotSynced(f"Grantbook refused with {refusal['code']}: {refusal['message']}")
    for warning in result["warnings"]:
        app.logger.warning("%s: %s: %s", given["externalId"], warning["code"], warning["message"])


def answer(status: int, text: str) -> Response:
    """Stripe sends the event again after any status but 2xx."""
    if status != 200:
        app.logger.error("%s", text)
    return Response(text, status, mimetype="text/plain")

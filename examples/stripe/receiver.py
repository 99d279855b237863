"""Receives Stripe's webhooks, and hands them to `grantbook.stripe`."""

import os
from pathlib import Path

import stripe
from flask import Flask, Response, request
from grantbook import Client
from grantbook.stripe import NotSynced, StripeSync, read_prices


def required(name: str) -> str:
    if not (value := os.environ.get(name)):
        raise SystemExit(f"Set {name}.")
    return value


WEBHOOK_SECRET = required("STRIPE_WEBHOOK_SECRET")

stripe.enable_telemetry = False
stripe_client = stripe.StripeClient(
    required("STRIPE_API_KEY"),
    base_addresses={"api": os.environ.get("STRIPE_API_BASE", stripe.DEFAULT_API_BASE)},
    http_client=stripe.RequestsClient(timeout=5),
)
grantbook = Client(
    os.environ.get("GRANTBOOK_URL", "http://127.0.0.1:8000"), required("GRANTBOOK_KEY")
)
billing = StripeSync(grantbook, stripe_client, read_prices(Path(__file__).with_name("prices.toml")))

app = Flask(__name__)
app.config["MAX_CONTENT_LENGTH"] = 1 << 20


@app.post("/stripe")
def receive() -> Response:
    signature = request.headers.get("Stripe-Signature")
    try:
        # This also refuses a signature that is more than five minutes old.
        event = stripe_client.construct_event(request.get_data(), signature, WEBHOOK_SECRET)
    except (stripe.SignatureVerificationError, ValueError) as error:
        return answer(400, f"Not an event from Stripe: {error}")
    try:
        return answer(200, "\n".join(map(str, billing.handle(event))))
    except NotSynced as error:
        return answer(503, error.message)


def answer(status: int, text: str) -> Response:
    """Stripe sends the event again after any status but 2xx."""
    if status != 200:
        app.logger.error("%s", text)
    return Response(text, status, mimetype="text/plain")

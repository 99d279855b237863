"""Webhook endpoints and their delivery logs."""

from datetime import datetime
from typing import Any

import strawberry
from strawberry import ID, Maybe

from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import doc, field, mutation, optional, outcome_part, related
from app.api.core.paging import connection, listed, page_request
from app.api.core.types import DeletePayload, Node, Payload
from app.api.events.feed import Event
from app.domain.core.callers import Role
from app.domain.core.ids import guid
from app.domain.events import webhooks as rules
from app.domain.events.webhooks import DeliveryStatus
from app.services.events import reads as events
from app.services.events import webhooks

_URL = "Where events are posted."
_DESCRIPTION = "What it is for."
_TYPES = "The types that it gets, each exact or like `entitlement.*`. Null means all."
_ENABLED = "While false, its deliveries wait. A 410 reply sets it so, and so does a restore."


@strawberry.type(description="One try at a delivery.")
class WebhookAttempt:
    attempted_at: datetime = doc("When it ended.")
    status_code: int | None = doc("The receiver's HTTP status. Null if there was no reply.")
    error: str | None = doc("Why there was no reply.")
    duration_ms: int = doc("How long it took, in milliseconds.")


@strawberry.type(description="The sending of one event to one endpoint.")
class WebhookDelivery(Node):
    status: DeliveryStatus = doc("Where it stands.")
    created_at: datetime = doc("When it was queued.")
    next_attempt_at: datetime | None = doc("When it is next tried. Null once it is finished.")
    attempts: list[WebhookAttempt] = doc("The tries so far, oldest first.")
    event = related(Event, "What is sent.", events.by_ids, "event_id")


@strawberry.type(description="A URL that is told of events, by Standard Webhooks.")
class WebhookEndpoint(Node):
    url: str = doc(_URL)
    description: str | None = doc(_DESCRIPTION)
    event_types: list[str] | None = doc(_TYPES)
    is_enabled: bool = doc(_ENABLED)
    is_paused: bool = doc(
        "Whether a restore disabled it. `grantbook webhooks resume` enables those."
    )
    created_at: datetime = doc("When it was added.")

    @field(
        connection("WebhookDelivery", WebhookDelivery, counted=False),
        "Its log, newest first. A finished delivery is kept for 31 days.",
        status="Only those that stand so.",
    )
    @staticmethod
    def deliveries(
        root: rules.WebhookEndpoint,
        info: Info,
        status: DeliveryStatus | None = None,
        first: int | None = None,
        after: str | None = None,
        last: int | None = None,
        before: str | None = None,
    ) -> Any:
        wanted = page_request("delivery", first, after, last, before, highest_first=True)
        return info.context.load(webhooks.delivery_pages, root.id, wanted, status)


@strawberry.input(description="A new webhook endpoint.")
class CreateWebhookEndpointInput(webhooks.NewEndpoint):
    url: str = doc(_URL)
    description: str | None = doc(_DESCRIPTION)
    event_types: list[str] | None = doc(_TYPES)


@strawberry.input(description="Changes to an endpoint. Fields left out stay as they are.")
class UpdateWebhookEndpointInput(webhooks.EndpointEdit):
    webhook_endpoint_id: ID = doc("The endpoint to change.")
    url: str | None = doc(_URL)
    description: Maybe[str | None] = doc(_DESCRIPTION)
    event_types: Maybe[list[str] | None] = doc(_TYPES)
    is_enabled: bool | None = doc(_ENABLED)


@strawberry.input(description="Names a webhook endpoint.")
class WebhookEndpointIdInput:
    webhook_endpoint_id: ID = doc("The endpoint's id.")


@strawberry.input(description="A request for an endpoint's next secret.")
class RotateWebhookSecretInput(WebhookEndpointIdInput):
    overlap_seconds: int | None = doc(
        "How long the old one signs too: a day by default, 7 at most."
    )


@strawberry.input(description="Names a webhook delivery.")
class WebhookDeliveryIdInput:
    webhook_delivery_id: ID = doc("The delivery's id.")


@strawberry.type(description="The outcome of a write to a webhook endpoint.")
class WebhookEndpointPayload(Payload):
    webhook_endpoint = outcome_part(optional(WebhookEndpoint), "Null if refused.", "endpoint")
    secret = outcome_part(str | None, "The signing secret. Shown only as it is made.", "secret")


@strawberry.type(description="A delivery that was queued.")
class WebhookDeliveryPayload(Payload):
    value: WebhookDelivery | None = doc("Null if refused.", name="webhookDelivery")


@strawberry.type
class Query:
    @field(optional(WebhookEndpoint), "One endpoint. Needs the ADMIN role.", id="Its id.")
    def webhook_endpoint(self, info: Info, id: ID) -> Any:
        return info.context.load(webhooks.by_ids, guid(id))

    webhook_endpoints = listed(
        connection("WebhookEndpoint", WebhookEndpoint),
        "The endpoints, oldest first. Needs the ADMIN role.",
        "webhook",
        webhooks.pages,
    )


@strawberry.type
class Mutation:
    @mutation(
        WebhookEndpointPayload,
        Role.ADMIN,
        "Adds an endpoint, for events from now on.",
        "webhook.created",
    )
    async def create_webhook_endpoint(
        self, info: Info, input: CreateWebhookEndpointInput
    ) -> Outcome:
        return await attempt(info, webhooks.create(info.context.session, input))

    @mutation(WebhookEndpointPayload, Role.ADMIN, "Edits an endpoint.", "webhook.updated")
    async def update_webhook_endpoint(
        self, info: Info, input: UpdateWebhookEndpointInput
    ) -> Outcome:
        return await attempt(info, webhooks.update(info.context.session, input))

    @mutation(DeletePayload, Role.ADMIN, "Deletes an endpoint and its log.", "webhook.deleted")
    async def delete_webhook_endpoint(self, info: Info, input: WebhookEndpointIdInput) -> Outcome:
        return await attempt(info, webhooks.delete(info.context.session, input.webhook_endpoint_id))

    @mutation(WebhookEndpointPayload, Role.ADMIN, "Makes a new secret.", "webhook.secret_rotated")
    async def rotate_webhook_secret(self, info: Info, input: RotateWebhookSecretInput) -> Outcome:
        session, given = info.context.session, input.webhook_endpoint_id
        return await attempt(info, webhooks.rotate_secret(session, given, input.overlap_seconds))

    @mutation(
        WebhookDeliveryPayload, Role.ADMIN, "Queues a test for one endpoint.", "webhook.tested"
    )
    async def send_test_webhook(self, info: Info, input: WebhookEndpointIdInput) -> Outcome:
        session, given = info.context.session, input.webhook_endpoint_id
        return await attempt(info, webhooks.send_test(session, given))

    @mutation(
        WebhookDeliveryPayload,
        Role.ADMIN,
        "Queues a delivery's event again, with the same `webhook-id`.",
    )
    async def redeliver_webhook(self, info: Info, input: WebhookDeliveryIdInput) -> Outcome:
        session, given = info.context.session, input.webhook_delivery_id
        return await attempt(info, webhooks.redeliver(session, given))

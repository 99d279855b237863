"""Keys, and webhooks' deliveries."""

from starlette.responses import Response

from app.domain.core.callers import Role
from app.web.console.forms import CONFIRMATION, Field, Form
from app.web.console.visit import Stop, Visit

_ROLES = {
    "READ": "Read: look and check",
    "METER": "Meter: also record usage",
    "WRITE": "Write: also manage organizations and what they hold",
    "ADMIN": "Admin: also the catalog, keys and webhooks",
}


async def keys(visit: Visit) -> Response:
    return visit.page(
        "keys.html", page=(await visit.query("Keys", after=visit.given.get("after")))["page"]
    )


async def create_key(visit: Visit) -> Response:
    visit.caller.require(Role.ADMIN)
    hint = "Its GUID, or external: and your id for it. Such a key can only read or meter."
    fields = [
        Field(
            "name", "Name", hint="Shown in the history beside all that it does.", is_required=True
        ),
        Field("role", "Role", "radio", is_required=True, options=_ROLES, default="READ"),
        Field("organizationId", "Only for one organization", hint=hint),
    ]
    form = Form(visit, "New key", fields, "/keys")
    if given := form.values():
        payload = await visit.write(
            "createApiKey", given | {"id": form.key}, "secret apiKey { name }"
        )
        if [error["field"] for error in payload["userErrors"]] == [["input", "id"]]:
            return visit.done(
                form.back, "That key was made already. Its secret is shown only once.", {}
            )
        if form.accepts(payload):
            return visit.page("secret.html", made=payload)
    return form.page("Create key")


async def revoke_key(visit: Visit) -> Response:
    key_id = visit.request.path_params["id"]
    if (
        key := next((each for each in await visit.every("Keys") if each["id"] == key_id), None)
    ) is None:
        raise Stop(404, "There is no such key.")
    form = Form(visit, f"Revoke the key {key['name']}", [CONFIRMATION], "/keys")
    if form.values() is not None and form.accepts(
        payload := await visit.write("revokeApiKey", {"apiKeyId": key_id})
    ):
        return visit.done(form.back, "The key was revoked.", payload)
    about = "Whatever uses it, or a token that it made, stops within 5 seconds."
    own = " You are signed in with it." * (key_id == visit.caller.key_id)
    return form.page("Revoke key", about=about + own, is_dangerous=True)


async def webhooks(visit: Visit) -> Response:
    status = "FAILED" if visit.given.get("failed") else None
    if only := visit.request.path_params.get("id"):
        endpoints = [
            await visit.one(
                "Webhook", "endpoint", id=only, status=status, after=visit.given.get("after")
            )
        ]
    else:
        endpoints = (await visit.query("Webhooks", status=status))["webhookEndpoints"]["nodes"]
    return visit.page("webhooks.html", endpoints=endpoints, only_failed=bool(status))


async def redeliver(visit: Visit) -> Response:
    payload = await visit.write(
        "redeliverWebhook", {"webhookDeliveryId": visit.request.path_params["id"]}
    )
    for error in payload["userErrors"]:
        raise Stop(422, error["message"])
    return visit.done("/webhooks", "The event will be sent again.", payload)

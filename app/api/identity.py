"""API keys, organization tokens and licences."""

from datetime import datetime

import strawberry
from strawberry import ID

from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import ORGANIZATION_ID, doc, mutation, optional, outcome_part
from app.api.core.links import organization_link
from app.api.core.paging import connection, listed
from app.api.core.types import EntityReferenceInput, Node, Payload
from app.domain.core.callers import Role
from app.services.identity import keys, licenses, tokens

_NAME = "What it is for. Shown as the actor of its writes."


@strawberry.type(description="An API key, without its secret.")
class ApiKey(Node):
    name: str = doc(_NAME)
    role: Role = doc("What it may do.")
    organization_id: ID | None = doc("The one organization that it reaches, if it is bound.")
    organization = organization_link()
    prefix: str = doc("The secret's first characters, to tell keys apart.")
    created_at: datetime = doc("When it was made.")
    revoked_at: datetime | None = doc("When it was revoked.")


@strawberry.input(description="A new API key.")
class CreateApiKeyInput(keys.NewKey):
    id: ID | None = doc("A GUID of your choosing, so that a retry makes no second key.")
    name: str = doc(_NAME)
    role: Role = doc("What it may do. A bound key has READ or METER.")
    organization_id: ID | None = doc(f"Binds it to one organization. {ORGANIZATION_ID}")


@strawberry.input(description="Names an API key.")
class ApiKeyIdInput:
    api_key_id: ID = doc("The key's id.")


@strawberry.type(description="The outcome of a write to an API key.")
class ApiKeyPayload(Payload):
    api_key = outcome_part(optional(ApiKey), "Null if refused.", "api_key")
    secret = outcome_part(str | None, "The bearer token. Shown only as the key is made.", "secret")


@strawberry.input(description="A request for an organization token.")
class CreateOrganizationTokenInput(tokens.TokenRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    ttl_seconds: int | None = doc("How long it works: 15 minutes by default, 24 hours at most.")
    beneficiary: EntityReferenceInput | None = doc(
        "The person who is signed in. The token then shows what is theirs, and can ask about "
        "nobody else."
    )
    is_admin: bool | None = doc(
        "Shows every person in the organization, whatever `beneficiary` is."
    )


@strawberry.type(description="A token for a browser.")
class OrganizationTokenPayload(Payload):
    token = outcome_part(str | None, "The bearer token. Null if refused.", "token")
    expires_at = outcome_part(datetime | None, "When it stops working.", "expires_at")


@strawberry.input(description="A request for a licence.")
class IssueLicenseInput(licenses.LicenseRequest):
    organization_id: ID = doc(ORGANIZATION_ID)
    ttl_seconds: int | None = doc(
        "The longest that it may last: 30 days by default, 10 years at most."
    )
    beneficiary: EntityReferenceInput | None = doc("Counts only what covers this beneficiary.")
    resource: EntityReferenceInput | None = doc("Counts only what covers this resource.")


@strawberry.type(description="A licence, for software that cannot call home.")
class LicensePayload(Payload):
    license = outcome_part(str | None, "A JWT, signed with EdDSA. Null if refused.", "license")
    expires_at = outcome_part(datetime | None, "When its last feature ends.", "expires_at")


@strawberry.type
class Query:
    api_keys = listed(
        connection("ApiKey", ApiKey),
        "The API keys, oldest first. Needs the ADMIN role.",
        "key",
        keys.pages,
    )


@strawberry.type
class Mutation:
    @mutation(ApiKeyPayload, Role.ADMIN, "Makes an API key.", "key.created")
    async def create_api_key(self, info: Info, input: CreateApiKeyInput) -> Outcome:
        return await attempt(info, keys.create(info.context.session, input))

    @mutation(
        ApiKeyPayload,
        Role.ADMIN,
        "Ends a key, and the tokens that it made, on every server within 5 seconds.",
        "key.revoked",
    )
    async def revoke_api_key(self, info: Info, input: ApiKeyIdInput) -> Outcome:
        return await attempt(info, keys.revoke(info.context.session, input.api_key_id))

    @mutation(
        OrganizationTokenPayload,
        Role.READ,
        "Makes a short-lived READ token for one organization. By default it shows the "
        "organization's answers and totals, and no person. A bound caller cannot make one.",
    )
    async def create_organization_token(
        self, info: Info, input: CreateOrganizationTokenInput
    ) -> Outcome:
        return await attempt(info, tokens.create(info.context.session, input))

    @mutation(
        LicensePayload,
        Role.WRITE,
        "Signs the features that an organization has, each until it is no longer paid for.",
        "license.issued",
    )
    async def issue_license(self, info: Info, input: IssueLicenseInput) -> Outcome:
        return await attempt(info, licenses.issue(info.context.session, input))

"""What a client needs to keep answers in memory: all of them at once, and word of changes."""

from datetime import datetime
from typing import Any

import strawberry
from strawberry import ID

from app.api.access import FeatureAccess
from app.api.core.context import Info
from app.api.core.fields import ORGANIZATION_ID, doc, field
from app.api.core.links import organization_link
from app.api.core.types import EntityReferenceInput
from app.domain.access.features import Question
from app.domain.core.entities import entity_key
from app.domain.core.ids import organization_ref
from app.services import access
from app.services.changes import waiting


@strawberry.type(description="One organization's answers for all features, at one instant.")
class Snapshot:
    organization_id: ID | None = doc(
        "The organization's GUID. Null if there is no such organization."
    )
    organization = organization_link()
    external_id: str | None = doc("Its id in your system, if it has one.")
    features: list[FeatureAccess] = doc(
        "An answer for every key that the caller may ask about, denials included, by key."
    )
    as_of: datetime = doc("The server's time, against which to judge `validUntil`.")
    valid_until: datetime | None = doc(
        "The next instant at which an answer could change with no write. Null means never."
    )


@strawberry.type(description="An organization whose answers may have changed.")
class ChangedOrganization:
    id: ID = doc("Its GUID.")
    organization = organization_link("id")
    external_id: str | None = doc("Its id in your system, as it is now.")
    is_usage_only: bool = doc("Whether only answers that have a `balance` may have changed.")


@strawberry.type(
    description="Proof that every snapshot which it does not name was current just now."
)
class Changes:
    cursor: str = doc("Pass it as `after` next time.")
    as_of: datetime = doc("The server's time.")
    is_everything: bool = doc(
        "Any answer may have changed: the catalog was edited, the cursor is too old or from before "
        "a restore, or more than 1,000 organizations changed."
    )
    is_all_usage: bool = doc(
        "Too many organizations had usage to list, so any `balance` may have changed."
    )
    organizations: list[ChangedOrganization] = doc("Those that changed, each once.")


@strawberry.type
class Query:
    @field(
        Snapshot,
        "All of an organization's answers, to keep until `validUntil` or until `changes` names it.",
        organization_id=ORGANIZATION_ID,
        beneficiary="Counts only what covers this beneficiary.",
        resource="Counts only what covers this resource.",
        after="A cursor from `changes`. The answers then include all that happened before it.",
    )
    def snapshot(
        self,
        info: Info,
        organization_id: ID,
        beneficiary: EntityReferenceInput | None = None,
        resource: EntityReferenceInput | None = None,
        after: str | None = None,
    ) -> Any:
        named = entity_key(beneficiary, "beneficiary"), entity_key(resource, "resource")
        question, context = (
            Question(organization_ref(organization_id), None, None, *named),
            info.context,
        )

        async def once_reached(cursor: str) -> access.Snapshot:
            await waiting.require_reached(context.session, cursor)
            found: access.Snapshot = await context.load(access.snapshots, question)
            return found

        return context.load(access.snapshots, question) if after is None else once_reached(after)

    @field(
        Changes,
        "Whose answers may have changed. Take a cursor first, and then your snapshots. "
        "It fails while the primary database is down.",
        after="The cursor of the last reply. Without one, the reply only gives the present cursor.",
        wait_seconds="How long to wait for a change, if there is none yet. It is cut to fit the "
        "server's request timeout. Usage alone ends a wait no sooner than after a second.",
    )
    async def changes(
        self, info: Info, after: str | None = None, wait_seconds: int | None = None
    ) -> Any:
        return await waiting.changes(info.context.session, after, wait_seconds)

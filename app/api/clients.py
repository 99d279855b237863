"""What a client needs to keep answers in memory: all of them at once, and word of changes."""

from dataclasses import replace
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
from app.domain.core.entities import Entity, entity_key
from app.domain.core.errors import invalid
from app.domain.core.ids import organization_ref
from app.services import access
from app.services.changes import waiting

_BENEFICIARY = "Counts only what covers this beneficiary."
_RESOURCE = "Counts only what covers this resource."
_AFTER = "A cursor from `changes`. The answers then include all that happened before it."
_MOST_SNAPSHOTS = 100


@strawberry.type(description="The answers of a snapshot that have one `allowedUntil`.")
class Ending:
    allowed_until: datetime = doc("From when they are a no, unless somebody writes.")
    keys: list[str] = doc("Their features' keys.")


@strawberry.input(description="Whose answers are wanted.")
class SnapshotInput:
    organization_id: ID = doc(ORGANIZATION_ID)
    beneficiary: EntityReferenceInput | None = doc(_BENEFICIARY)
    resource: EntityReferenceInput | None = doc(_RESOURCE)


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
    metered: list[FeatureAccess] = doc("Those of `features` that have a `balance`.")
    unmetered: list[FeatureAccess] | None = doc(
        "The others. In `snapshots`, null if `digest` is known or came earlier in the list."
    )
    digest: str = doc(
        "The same for any two snapshots whose unmetered answers have the same keys, reasons and "
        "values, as those of customers on one plan do."
    )
    endings: list[Ending] = doc("Each answer's `allowedUntil`, by instant.")
    group: str | None = doc(
        "Beneficiaries with the same group have the same answers, and usage moves nobody to "
        "another. Null if the answers are the same whoever is named."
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
    database_id: str | None = doc(
        "Tells this database, and its restored copies, from any other. Null for a bound caller."
    )
    is_everything: bool = doc(
        "Any answer may have changed: the catalog was edited, the cursor is too old or from before "
        "a restore, or more than 1,000 organizations changed."
    )
    is_all_usage: bool = doc(
        "Too many organizations had usage to list, so any `balance` may have changed."
    )
    organizations: list[ChangedOrganization] = doc("Those that changed, each once.")


def _question(
    organization_id: str, beneficiary: Entity | None, resource: Entity | None
) -> Question:
    named = entity_key(beneficiary, "beneficiary"), entity_key(resource, "resource")
    return Question(organization_ref(organization_id), None, None, *named)


@strawberry.type
class Query:
    @field(
        Snapshot,
        "All of an organization's answers, to keep until `validUntil` or until `changes` names it.",
        organization_id=ORGANIZATION_ID,
        beneficiary=_BENEFICIARY,
        resource=_RESOURCE,
        after=_AFTER,
    )
    def snapshot(
        self,
        info: Info,
        organization_id: ID,
        beneficiary: EntityReferenceInput | None = None,
        resource: EntityReferenceInput | None = None,
        after: str | None = None,
    ) -> Any:
        question, context = _question(organization_id, beneficiary, resource), info.context

        async def once_reached(cursor: str) -> Any:
            await waiting.require_reached(context.session, cursor)
            return await context.load(access.snapshots, question)

        return context.load(access.snapshots, question) if after is None else once_reached(after)

    @field(
        list[Snapshot],
        "Several snapshots in one request, in the order asked.",
        inputs=f"Up to {_MOST_SNAPSHOTS}.",
        after=_AFTER,
        known_digests="Digests whose `unmetered` answers the caller has.",
    )
    async def snapshots(
        self,
        info: Info,
        inputs: list[SnapshotInput],
        after: str | None = None,
        known_digests: list[str] | None = None,
    ) -> Any:
        if len(inputs) > _MOST_SNAPSHOTS:
            raise invalid("inputs", f"has {len(inputs):,} items; the most is {_MOST_SNAPSHOTS}.")
        questions = [_question(e.organization_id, e.beneficiary, e.resource) for e in inputs]
        if after is not None:
            await waiting.require_reached(info.context.session, after)
        found = await info.context.load_all((access.snapshots, ()), list(dict.fromkeys(questions)))
        known, listed = set(known_digests or ()), []
        for snapshot in map(found.__getitem__, questions):
            listed.append(replace(snapshot, is_known=snapshot.digest in known))
            known.add(snapshot.digest)
        return listed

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

"""Features and their values."""

from decimal import Decimal
from typing import Any

import strawberry
from strawberry import Maybe

from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import derived, doc, field, list_of, mutation, optional
from app.api.core.paging import connection, listed
from app.api.core.types import DeletePayload, Node, Payload
from app.domain.catalog.features import UNLIMITED, FeatureType, GivenValue, NewFeature
from app.domain.core.callers import Role
from app.domain.core.inputs import check_name
from app.services.catalog import reads as catalog
from app.services.catalog.writes import features

FEATURE_KEY = "The feature's key. Case matters."
_TYPE = "What kind of value it has."
_NAME = "Its name, for people."
_DESCRIPTION = "What it is, for people."
_UNIT = "What one is called, for people."
_LOW_AT = "A METERED feature's balance is low once this much is left. By default, at 80% used."
_INTERNAL = "Whether it is hidden from callers bound to an organization."


@strawberry.type(description="Something that an organization has or lacks, whatever granted it.")
class Feature(Node):
    key: str = doc("Unique in the catalog. Every limit key is the key of a METERED feature.")
    name: str | None = doc(_NAME)
    description: str | None = doc(_DESCRIPTION)
    type: FeatureType = doc(_TYPE)
    unit: str | None = doc(_UNIT)
    is_internal: bool = doc(_INTERNAL)
    low_at: Decimal | None = doc(_LOW_AT)


def _if_a(kind: type) -> Any:
    return lambda value: value if type(value) is kind and value != UNLIMITED else None


@strawberry.type(description="A feature's value. Only the field of its type is set.")
class FeatureValue:
    enabled = derived(bool, "Whether it is on, above 0 or not empty.", bool)
    number = derived(
        Decimal | None, "A NUMBER or METERED amount, unless unlimited.", _if_a(Decimal)
    )
    is_unlimited = derived(bool, "Whether the amount has no limit.", lambda v: v == UNLIMITED)
    text = derived(str | None, "A TEXT value.", _if_a(str))
    list = derived(optional(list_of(str)), "A LIST value.", _if_a(tuple))


@strawberry.input(description="A feature's value. Give the one field of its type.")
class FeatureValueInput(GivenValue):
    enabled: bool | None = doc("For a BOOLEAN.")
    number: Decimal | None = doc("For a NUMBER or METERED feature; 0 or more.")
    is_unlimited: bool | None = doc("True instead of a `number`, for no limit.")
    text: str | None = doc("For a TEXT; up to 1,000 characters.")
    list: Any = doc("For a LIST.", graphql_type=optional(list_of(str)))


@strawberry.input(description="A new feature.")
class CreateFeatureInput(NewFeature):
    key: str = doc("What programs ask for, such as `sso`. Case matters, and it never changes.")
    type: FeatureType = doc(_TYPE)
    name: str | None = doc(_NAME)
    description: str | None = doc(_DESCRIPTION)
    unit: str | None = doc(_UNIT)
    is_internal: bool | None = doc(_INTERNAL)
    low_at: Decimal | None = doc(_LOW_AT)


@strawberry.input(description="Changes to a feature. Fields left out stay, and null clears one.")
class UpdateFeatureInput(features.FeatureEdit):
    key: str = doc(FEATURE_KEY)
    name: Maybe[str | None] = doc(_NAME)
    description: Maybe[str | None] = doc(_DESCRIPTION)
    unit: Maybe[str | None] = doc(_UNIT)
    is_internal: bool | None = doc(_INTERNAL)
    low_at: Maybe[Decimal | None] = doc(_LOW_AT)


@strawberry.input(description="Names a feature.")
class FeatureKeyInput:
    key: str = doc(FEATURE_KEY)


@strawberry.type(description="The outcome of a write to a feature.")
class FeaturePayload(Payload):
    value: Feature | None = doc("Null if refused.", name="feature")


@strawberry.type
class Query:
    @field(optional(Feature), "One feature of the catalog.", key=FEATURE_KEY)
    def feature(self, info: Info, key: str) -> Any:
        return info.context.load(catalog.features, check_name(key, "key"))

    features = listed(
        connection("Feature", Feature),
        "The features, oldest first. A bound caller sees its own and those of public plans.",
        "feature",
        catalog.feature_pages,
    )


@strawberry.type
class Mutation:
    @mutation(FeaturePayload, Role.ADMIN, "Adds a feature.", "feature.created")
    async def create_feature(self, info: Info, input: CreateFeatureInput) -> Outcome:
        return await attempt(info, features.create(info.context.session, input))

    @mutation(FeaturePayload, Role.ADMIN, "Edits a feature.", "feature.updated")
    async def update_feature(self, info: Info, input: UpdateFeatureInput) -> Outcome:
        return await attempt(info, features.update(info.context.session, input))

    @mutation(
        DeletePayload,
        Role.ADMIN,
        "Deletes a feature that no plan version or override has.",
        "feature.deleted",
    )
    async def delete_feature(self, info: Info, input: FeatureKeyInput) -> Outcome:
        return await attempt(info, features.delete(info.context.session, input.key))

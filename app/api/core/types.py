"""Types that many nouns share."""

import operator
from typing import Any

import strawberry
from strawberry import ID
from strawberry.scalars import JSON

from app.api.core.codes import CAUSES, WARNING_CODES, glossary
from app.api.core.fields import doc
from app.api.core.links import facet_definition_link
from app.domain.catalog import facets
from app.domain.catalog.definitions import Definition
from app.domain.core import attributes, calendar, entities
from app.domain.core.calendar import TermUnit
from app.domain.core.errors import ErrorCode
from app.domain.entitlements.records import Entitlement


class RuntimeView(Entitlement):
    """An entitlement that `node` was asked for by its runtime id."""

    __slots__ = ()


# Any other record is shown by the type that has its class's name.
_TYPE_NAMES = {
    Entitlement: "EntitlementInstance",
    RuntimeView: "RuntimeEntitlement",
    Definition: "EntitlementDefinition",
}


@strawberry.interface(description="An object that `node` can fetch by its id.")
class Node:
    id: ID = doc("Unique across all types.")

    @staticmethod
    def resolve_type(record: Any, *_: Any) -> str:
        return _TYPE_NAMES.get(type(record), type(record).__name__)

    # True of any record. Strawberry would otherwise insist on instances of its own classes.
    is_type_of = staticmethod(operator.is_not)


@strawberry.input(
    description="A label on usage, such as its project. Each part has up to 200 characters."
)
class AttributeInput(attributes.Attribute):
    key: str = doc("What it tells, such as `project`. It needs no declaration.")
    value: str = doc("Its value, such as `p1`.")


@strawberry.type(description="A label on usage.")
class Attribute:
    key: str = doc("What it tells.")
    value: str | None = doc("Its value. In a report, null for the usage that lacks the key.")


@strawberry.type(description="A refusal that the caller can act on. Nothing was written.")
class UserError:
    code: ErrorCode = doc("The kind of refusal.")
    message: str = doc("The cause and the remedy, for a person.")
    field: list[str] | None = doc('The path to the value at fault, as in `["input", "endDate"]`.')
    cause: str | None = doc(glossary("A finer kind than `code`, if there is one.", CAUSES))
    facts: JSON | None = doc(
        "The values that `message` states, as strings, so that a program can word it afresh. For "
        "`INVALID_INPUT`, `problem` is the message without the field's name."
    )


@strawberry.type(name="Warning", description="Something worth knowing about a write that was made.")
class Caveat:
    code: str = doc(glossary("The kind of warning. More may be added.", WARNING_CODES))
    message: str = doc("What happened, for a person.")


@strawberry.type
class Payload:
    user_errors: list[UserError] = doc("Why the write was refused. Empty if it was made.")


@strawberry.type
class PayloadWithWarnings(Payload):
    warnings: list[Caveat] = doc("What is worth knowing about the write.")


@strawberry.type(description="The outcome of a delete.")
class DeletePayload(Payload):
    value: ID | None = doc("The id of what was deleted.", name="deletedId")


@strawberry.type(description="A length of time on the local calendar.")
class Term:
    count: int = doc("How many units.")
    unit: TermUnit = doc("The unit.")


@strawberry.input(description="A length of time on the local calendar, of at most 100 years.")
class TermInput(calendar.Term):
    count: int = doc("How many units; at least 1.")
    unit: TermUnit = doc("The unit.")


@strawberry.type(description="Something in the vendor's own system, such as a user or a device.")
class EntityReference:
    entity_type: str = doc("Its kind, in the vendor's words.")
    entity_id: str = doc("Its id in the vendor's system.")
    display_name: str | None = doc("A name for people.")


@strawberry.input(description="Something in the vendor's own system, matched by type and id.")
class EntityReferenceInput(entities.Entity):
    entity_type: str = doc("Its kind, such as `user`. Case matters.")
    entity_id: str = doc("Its id in the vendor's system. Case matters.")
    display_name: str | None = doc("A name for people.")


@strawberry.input(description="Values of one facet, which is named by id or by name.")
class FacetValuesInput(facets.FacetValues):
    facet_definition_id: ID | None = doc("The facet definition's id.")
    facet_definition_name: str | None = doc("The facet definition's name, in any case.")
    values: list[str] = doc(
        "In a write, the new values; none removes the facet. In a check or filter, values that "
        "must all be held; none asks for any value. Case matters."
    )


@strawberry.type(description="Values of one facet that belong to no stored entitlement.")
class FacetValues:
    facet_definition_id: ID = doc("The facet definition's id.")
    facet_definition_name: str = doc("The facet definition's name.")
    facet_definition = facet_definition_link()
    values: list[str] = doc("The values, in order.")

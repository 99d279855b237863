"""Facet definitions, and the values that entitlements hold."""

import strawberry
from strawberry import ID, Maybe

from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import doc, mutation
from app.api.core.links import definition_link, facet_definition_link
from app.api.core.types import DeletePayload, Node, Payload
from app.domain.catalog.facets import NewFacetDefinition
from app.domain.core.callers import Role
from app.services.catalog.writes import facets as facet_definitions

_NAME = "Unique within its entitlement definition, without regard to case."
_REQUIRED = "Whether every instance must have a value."
_INTERNAL = "Whether it is hidden from callers bound to an organization."
_MULTIPLE = "Whether an instance may have more than one value."
_ALLOWED = "The only values that it takes. Null means free text."


@strawberry.type(description="An attribute that the instances of one definition can carry.")
class FacetDefinition(Node):
    definition_id: ID = doc("The definition that it belongs to.", name="entitlementDefinitionId")
    entitlement_definition = definition_link("The definition that it belongs to.")
    name: str = doc(_NAME)
    is_active: bool = doc("Whether it takes new values. Values already held stay either way.")
    is_required: bool = doc(_REQUIRED)
    is_internal: bool = doc(_INTERNAL)
    allow_multiple_values: bool = doc(_MULTIPLE)
    allowed_values: list[str] | None = doc(_ALLOWED)


@strawberry.type(description="The values that one entitlement has for one facet.")
class FacetInstance(Node):
    facet_definition_id: ID = doc("The facet definition's id.")
    facet_definition_name: str = doc("The facet definition's name.")
    facet_definition = facet_definition_link()
    values: list[str] = doc("The values, in the order given, without repeats. Never empty.")


@strawberry.input(description="A new facet definition.")
class CreateFacetDefinitionInput(NewFacetDefinition):
    entitlement_definition_id: ID = doc("The definition that it belongs to.")
    name: str = doc(_NAME)
    is_required: bool = doc(_REQUIRED, default=False)
    is_internal: bool = doc(_INTERNAL, default=False)
    allow_multiple_values: bool = doc(_MULTIPLE, default=True)
    allowed_values: list[str] | None = doc(_ALLOWED)


@strawberry.input(description="Changes to a facet definition. Fields left out stay as they are.")
class UpdateFacetDefinitionInput(facet_definitions.FacetDefinitionEdit):
    facet_definition_id: ID = doc("The facet definition to change.")
    name: str | None = doc(_NAME)
    is_required: bool | None = doc(_REQUIRED)
    is_internal: bool | None = doc(_INTERNAL)
    allow_multiple_values: bool | None = doc(_MULTIPLE)
    allowed_values: Maybe[list[str] | None] = doc(_ALLOWED)


@strawberry.input(description="Names a facet definition.")
class FacetDefinitionIdInput:
    facet_definition_id: ID = doc("The facet definition's id.")


@strawberry.type(description="The outcome of a write to a facet definition.")
class FacetDefinitionPayload(Payload):
    value: FacetDefinition | None = doc("Null if refused.", name="facetDefinition")


@strawberry.type
class Mutation:
    @mutation(FacetDefinitionPayload, Role.ADMIN, "Adds a facet to a definition.", "facet.created")
    async def create_facet_definition(
        self, info: Info, input: CreateFacetDefinitionInput
    ) -> Outcome:
        return await attempt(info, facet_definitions.create(info.context.session, input))

    @mutation(
        FacetDefinitionPayload,
        Role.ADMIN,
        "Edits a facet, unless values that are held would contradict the edit.",
        "facet.updated",
    )
    async def update_facet_definition(
        self, info: Info, input: UpdateFacetDefinitionInput
    ) -> Outcome:
        return await attempt(info, facet_definitions.update(info.context.session, input))

    @mutation(FacetDefinitionPayload, Role.ADMIN, "Lets a facet take new values.", "facet.updated")
    async def activate_facet_definition(self, info: Info, input: FacetDefinitionIdInput) -> Outcome:
        session, given = info.context.session, input.facet_definition_id
        return await attempt(info, facet_definitions.set_active(session, given, True))

    @mutation(
        FacetDefinitionPayload,
        Role.ADMIN,
        "Stops a facet from taking new values, and from being required.",
        "facet.updated",
    )
    async def deactivate_facet_definition(
        self, info: Info, input: FacetDefinitionIdInput
    ) -> Outcome:
        session, given = info.context.session, input.facet_definition_id
        return await attempt(info, facet_definitions.set_active(session, given, False))

    @mutation(
        DeletePayload,
        Role.ADMIN,
        "Deletes a facet that no entitlement or plan uses.",
        "facet.deleted",
    )
    async def delete_facet_definition(self, info: Info, input: FacetDefinitionIdInput) -> Outcome:
        session, given = info.context.session, input.facet_definition_id
        return await attempt(info, facet_definitions.delete(session, given))

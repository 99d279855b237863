"""Entitlement definitions."""

from typing import Any

import strawberry
from strawberry import ID, Maybe

from app.api.catalog.facets import FacetDefinition
from app.api.catalog.plans import Plan
from app.api.core.context import Info, Outcome, attempt
from app.api.core.fields import PRIVATE, doc, field, mutation, optional, related
from app.api.core.paging import connection, listed
from app.api.core.types import DeletePayload, Node, PayloadWithWarnings
from app.domain.catalog.definitions import Definition, ModelType, NewDefinition
from app.domain.core.callers import Role
from app.domain.core.errors import invalid
from app.domain.core.ids import guid
from app.domain.core.inputs import lookup_key
from app.services.catalog import reads as catalog
from app.services.catalog.writes import definitions

_NAME = "Unique, without regard to case, Unicode form or surrounding space."
_MULTIPLE = "Whether an organization may hold several unrevoked instances, as with seats."
_TERM = "The length of a grant that has no end of its own and no plan with a term."
_STARTER = "Whether each new organization is granted this as it is created."
_STARTER_PLAN = (
    "The plan that new organizations get. It follows renames, and cannot be deactivated meanwhile."
)


@strawberry.type(description="Something that can be granted, such as a subscription or a pack.")
class EntitlementDefinition(Node):
    name: str = doc(_NAME)
    description: str | None = doc("What it is, for people.")
    model_type: ModelType = doc("What kind of thing it is.")
    is_active: bool = doc("Whether it can be granted. Instances already issued are unaffected.")
    allow_multiple_instances: bool = doc(_MULTIPLE)
    default_term_days: int | None = doc(_TERM)
    grant_on_organization_create: bool = doc(_STARTER)
    starter_plan_name: str | None = doc(f"{_STARTER_PLAN} {PRIVATE}")
    facet_definitions = related(
        list[FacetDefinition], "Its facets, oldest first.", catalog.facet_definitions_of
    )

    @field(
        list[Plan],
        "Its plans, deactivated ones too. A bound caller sees public plans and its own.",
        include_superseded="Whether to list older versions as well as the latest.",
    )
    @staticmethod
    def plans(root: Definition, info: Info, include_superseded: bool = False) -> Any:
        return info.context.load(catalog.plans_of, root.id, include_superseded)


@strawberry.input(description="A new entitlement definition.")
class CreateEntitlementDefinitionInput(NewDefinition):
    id: ID | None = doc("A GUID of your choosing. One is made if this is left out.")
    name: str = doc(_NAME)
    description: str | None = doc("What it is, for people.")
    model_type: ModelType = doc("What kind of thing it is.", default=ModelType.FEATURE)
    allow_multiple_instances: bool = doc(_MULTIPLE, default=False)
    default_term_days: int | None = doc(_TERM)
    grant_on_organization_create: bool = doc(_STARTER, default=False)
    starter_plan_name: str | None = doc(f"{_STARTER_PLAN} Create the plan next.")


@strawberry.input(description="Changes to a definition. Fields left out stay as they are.")
class UpdateEntitlementDefinitionInput(definitions.DefinitionEdit):
    entitlement_definition_id: ID = doc("The definition to change.")
    name: str | None = doc(_NAME)
    description: Maybe[str | None] = doc("What it is, for people. Null clears it.")
    model_type: ModelType | None = doc("What kind of thing it is.")
    allow_multiple_instances: bool | None = doc(_MULTIPLE)
    default_term_days: Maybe[int | None] = doc(f"{_TERM} Null clears it.")
    grant_on_organization_create: bool | None = doc(_STARTER)
    starter_plan_name: Maybe[str | None] = doc(f"{_STARTER_PLAN} Null clears it.")


@strawberry.input(description="Names an entitlement definition.")
class EntitlementDefinitionIdInput:
    entitlement_definition_id: ID = doc("The definition's id.")


@strawberry.type(description="The outcome of a write to an entitlement definition.")
class EntitlementDefinitionPayload(PayloadWithWarnings):
    value: EntitlementDefinition | None = doc("Null if refused.", name="entitlementDefinition")


@strawberry.type
class Query:
    @field(
        optional(EntitlementDefinition),
        "One definition, by id or by name.",
        id="Its id.",
        name="Its name, in any case.",
    )
    def entitlement_definition(
        self, info: Info, id: ID | None = None, name: str | None = None
    ) -> Any:
        if id is None and name is not None:
            return info.context.load(catalog.definitions_named, lookup_key(name, "name"))
        if id is None or name is not None:
            raise invalid("name", "or id must be given, but not both.")
        return guid(id) and info.context.load(catalog.definitions, guid(id))

    entitlement_definitions = listed(
        connection("EntitlementDefinition", EntitlementDefinition),
        "The definitions, oldest first. A bound caller sees its own and those of public plans.",
        "definition",
        catalog.definition_pages,
    )


@strawberry.type
class Mutation:
    @mutation(EntitlementDefinitionPayload, Role.ADMIN, "Adds a definition.", "definition.created")
    async def create_entitlement_definition(
        self, info: Info, input: CreateEntitlementDefinitionInput
    ) -> Outcome:
        return await attempt(info, definitions.create(info.context.session, input))

    @mutation(
        EntitlementDefinitionPayload,
        Role.ADMIN,
        "Edits a definition, unless stored data would contradict the edit.",
        "definition.updated",
    )
    async def update_entitlement_definition(
        self, info: Info, input: UpdateEntitlementDefinitionInput
    ) -> Outcome:
        return await attempt(info, definitions.update(info.context.session, input))

    @mutation(EntitlementDefinitionPayload, Role.ADMIN, "Allows new grants.", "definition.updated")
    async def activate_entitlement_definition(
        self, info: Info, input: EntitlementDefinitionIdInput
    ) -> Outcome:
        session, given = info.context.session, input.entitlement_definition_id
        return await attempt(info, definitions.set_active(session, given, True))

    @mutation(EntitlementDefinitionPayload, Role.ADMIN, "Stops new grants.", "definition.updated")
    async def deactivate_entitlement_definition(
        self, info: Info, input: EntitlementDefinitionIdInput
    ) -> Outcome:
        session, given = info.context.session, input.entitlement_definition_id
        return await attempt(info, definitions.set_active(session, given, False))

    @mutation(
        DeletePayload,
        Role.ADMIN,
        "Deletes a definition that was never granted, with its facets and plans.",
        "definition.deleted",
    )
    async def delete_entitlement_definition(
        self, info: Info, input: EntitlementDefinitionIdInput
    ) -> Outcome:
        session, given = info.context.session, input.entitlement_definition_id
        return await attempt(info, definitions.delete(session, given))

"""Editing entitlement definitions."""

from dataclasses import dataclass, replace

from app.domain.catalog.definitions import Definition, ModelType, NewDefinition, build_definition
from app.domain.catalog.facets import FacetDefinition
from app.domain.catalog.offers import Offer, check_starter, starter_caveats
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, ErrorCode, Refusal, quoted
from app.domain.core.inputs import Given, or_else, sent_or
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.core.transactions import EDITING_CATALOG, Write, transaction

_ID_FIELD = "entitlementDefinitionId"


@dataclass(kw_only=True)
class DefinitionEdit:
    entitlement_definition_id: str
    name: str | None = None
    description: Given[str | None] | None = None
    model_type: ModelType | None = None
    allow_multiple_instances: bool | None = None
    default_term_days: Given[int | None] | None = None
    grant_on_organization_create: bool | None = None
    starter_plan_name: Given[str | None] | None = None


async def create(session: Session, request: NewDefinition) -> tuple[Definition, list[Caveat]]:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        definition = build_definition(request)
        if (await catalog.definitions(write, [definition.id]))[0]:
            message = f"id {definition.id} already belongs to another definition."
            raise Refusal(ErrorCode.ALREADY_EXISTS, message, "id")
        await save(write, None, definition)
    return definition, starter_caveats(Offer(definition, [], []))


async def update(session: Session, request: DefinitionEdit) -> tuple[Definition, list[Caveat]]:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        offer = await catalog.require_offer(write, request.entitlement_definition_id, _ID_FIELD)
        old = offer.definition
        new = build_definition(
            NewDefinition(
                id=old.id,
                name=or_else(request.name, old.name),
                description=sent_or(request.description, old.description),
                model_type=or_else(request.model_type, old.model_type),
                allow_multiple_instances=or_else(
                    request.allow_multiple_instances, old.allow_multiple_instances
                ),
                default_term_days=sent_or(request.default_term_days, old.default_term_days),
                grant_on_organization_create=or_else(
                    request.grant_on_organization_create, old.grant_on_organization_create
                ),
                starter_plan_name=sent_or(request.starter_plan_name, old.starter_plan_name),
            )
        )
        new.number, new.is_active = old.number, old.is_active
        offer.definition = new
        if new.starter_plan_name not in (None, old.starter_plan_name) and offer.plans:
            check_starter(offer, offer.starter_plan, "starterPlanName")
        for facet in offer.facets:
            require_grantable_unasked(new, facet, "grantOnOrganizationCreate")
        if new.allow_multiple_instances != old.allow_multiple_instances:
            await set_exclusive(write, new)
        await save(write, old, new)
    return new, starter_caveats(offer)


def require_grantable_unasked(definition: Definition, facet: FacetDefinition, field: str) -> None:
    if definition.grant_on_organization_create and facet.is_required and facet.is_active:
        message = (
            f"{quoted(definition.name)} cannot both be granted to every new organization and "
            f"require facet {quoted(facet.name)}: such a grant has no value to give it."
        )
        raise Refusal(ErrorCode.INVALID_STATE, message, field)


async def set_exclusive(write: Write, definition: Definition) -> None:
    exclusive = not definition.allow_multiple_instances
    if exclusive:
        for name, holder, held in await write.fetch(
            "definitions.holder_of_several", id=definition.id
        ):
            message = (
                f"allowMultipleInstances cannot be turned off while organization {quoted(name)} "
                f"({holder}) holds {held} instances. Revoke all but one first."
            )
            raise Refusal(ErrorCode.INVALID_STATE, message, "allowMultipleInstances")
    await write.fetch("definitions.set_exclusive", id=definition.id, is_exclusive=exclusive)


async def set_active(session: Session, definition_id: str, active: bool) -> Definition:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        old = (await catalog.require_offer(write, definition_id, _ID_FIELD)).definition
        new = replace(old, is_active=active)
        await save(write, old, new)
    return new


async def delete(session: Session, definition_id: str) -> str:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        old = (await catalog.require_offer(write, definition_id, _ID_FIELD)).definition
        for (number,) in await write.fetch("definitions.first_use", id=old.id):
            raise in_use(old.name, f"entitlement #{number}", _ID_FIELD)
        for name, version in await write.fetch("plans.first_naming", id=old.id):
            raise in_use(old.name, f"version {version} of plan {quoted(name)}", _ID_FIELD)
        await write.fetch("definitions.delete", id=old.id)
        write.emit(EventType.DEFINITION_DELETED, {"before": old.snapshot(), "after": None})
    return old.id


def in_use(name: str, holder: str, field: str) -> Refusal:
    message = f"{quoted(name)} cannot be deleted, because {holder} uses it. Deactivate it instead."
    return Refusal(ErrorCode.INVALID_STATE, message, field)


def name_taken(noun: str, name: str) -> Refusal:
    message = f"name is taken: there is already {noun} named {quoted(name)}."
    return Refusal(ErrorCode.ALREADY_EXISTS, message, "name")


async def save(write: Write, old: Definition | None, new: Definition) -> None:
    if new == old:
        return
    [namesake] = await catalog.definitions_named(write, [new.name_key])
    if namesake and namesake.id != new.id:
        raise name_taken("an entitlement definition", namesake.name)
    new.number = (await write.fetch("definitions.save", row=new))[0][0]
    event = EventType.DEFINITION_UPDATED if old else EventType.DEFINITION_CREATED
    write.emit(event, {"before": old and old.snapshot(), "after": new.snapshot()})

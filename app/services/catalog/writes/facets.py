"""Editing facet definitions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.domain.catalog.facets import FacetDefinition, NewFacetDefinition, build_facet_definition
from app.domain.catalog.offers import Offer
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode, Refusal, not_found, quoted
from app.domain.core.ids import guid
from app.domain.core.inputs import Given, or_else, sent_or
from app.domain.events.records import EventType
from app.services.catalog import reads as catalog
from app.services.catalog.writes.definitions import in_use, name_taken, require_grantable_unasked
from app.services.core.session import Session
from app.services.core.transactions import EDITING_CATALOG, Write, transaction

_ID_FIELD = "facetDefinitionId"


@dataclass(kw_only=True)
class FacetDefinitionEdit:
    facet_definition_id: str
    name: str | None = None
    is_required: bool | None = None
    is_internal: bool | None = None
    allow_multiple_values: bool | None = None
    allowed_values: Given[Sequence[str] | None] | None = None


async def _require(write: Write, given: str) -> tuple[Offer, FacetDefinition]:
    facet_id = guid(given)
    facet = (await catalog.facet_definitions(write, [facet_id]))[0] if facet_id else None
    if facet is None:
        raise not_found(_ID_FIELD, "facet definition", given)
    return await catalog.require_offer(write, facet.definition_id, _ID_FIELD), facet


async def create(session: Session, request: NewFacetDefinition) -> FacetDefinition:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        given = request.entitlement_definition_id
        offer = await catalog.require_offer(write, given, "entitlementDefinitionId")
        facet = build_facet_definition(request, offer.definition.id)
        await save(write, offer, None, facet)
    return facet


async def update(session: Session, request: FacetDefinitionEdit) -> FacetDefinition:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        offer, old = await _require(write, request.facet_definition_id)
        wanted = NewFacetDefinition(
            entitlement_definition_id=old.definition_id,
            name=or_else(request.name, old.name),
            is_required=or_else(request.is_required, old.is_required),
            is_internal=or_else(request.is_internal, old.is_internal),
            allow_multiple_values=or_else(request.allow_multiple_values, old.allow_multiple_values),
            allowed_values=sent_or(request.allowed_values, old.allowed_values),
        )
        new = build_facet_definition(wanted, old.definition_id)
        new.id, new.is_active = old.id, old.is_active
        await require_no_contradiction(write, new)
        await save(write, offer, old, new)
    return new


async def require_no_contradiction(write: Write, facet: FacetDefinition) -> None:
    narrowings = [
        ("allowMultipleValues", "several", not facet.allow_multiple_values),
        ("allowedValues", "allowed", facet.allowed_values),
    ]
    for field, parameter, value in narrowings:
        if value:
            found = await write.fetch("facets.first_holder", id=facet.id, **{parameter: value})
            for holder, values in found:
                message = (
                    f"{field} cannot be narrowed so: {holder} holds "
                    f"{', '.join(map(quoted, values[:10]))}. Change that first."
                )
                raise Refusal(ErrorCode.INVALID_STATE, message, field)


async def set_active(session: Session, facet_id: str, active: bool) -> FacetDefinition:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        offer, old = await _require(write, facet_id)
        new = replace(old, is_active=active)
        await save(write, offer, old, new, _ID_FIELD)
    return new


async def delete(session: Session, facet_id: str) -> str:
    async with transaction(session, Role.ADMIN, EDITING_CATALOG) as write:
        _, old = await _require(write, facet_id)
        for holder, _ in await write.fetch("facets.first_holder", id=old.id):
            raise in_use(old.name, holder, _ID_FIELD)
        await write.fetch("facets.delete_definition", id=old.id)
        write.emit(EventType.FACET_DELETED, {"before": old.snapshot(), "after": None})
    return old.id


async def save(
    write: Write,
    offer: Offer,
    old: FacetDefinition | None,
    new: FacetDefinition,
    required_field: str = "isRequired",
) -> None:
    if new == old:
        return
    for other in offer.facets:
        if other.name_key == new.name_key and other.id != new.id:
            raise name_taken(f"a facet of {quoted(offer.definition.name)}", other.name)
    require_grantable_unasked(offer.definition, new, required_field)
    if new.is_required and new.is_active:
        lacking = await write.fetch(
            "facets.first_without", id=new.id, definition_id=new.definition_id
        )
        for (number,) in lacking:
            message = (
                f"Facet {quoted(new.name)} cannot be required while entitlement #{number} has no "
                "value for it. Make it optional, set the values, then require it."
            )
            raise Refusal(ErrorCode.INVALID_STATE, message, required_field)
    await write.fetch("facets.save_definition", row=new)
    event = EventType.FACET_UPDATED if old else EventType.FACET_CREATED
    write.emit(event, {"before": old and old.snapshot(), "after": new.snapshot()})

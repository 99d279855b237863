"""The part of the schema that a vendor's own graph can take in, by Apollo Federation.

It is copied from the main schema, resolvers and all. Every type but the entity and the scalars
gets a prefix, so that none can collide with one of the host's.
"""

from copy import copy
from functools import cache
from typing import Any

from graphql import (
    GraphQLArgument,
    GraphQLField,
    GraphQLInputObjectType,
    GraphQLList,
    GraphQLNonNull,
    GraphQLObjectType,
    GraphQLScalarType,
    GraphQLSchema,
    GraphQLString,
    GraphQLUnionType,
    get_named_type,
    get_nullable_type,
    is_specified_scalar_type,
    is_wrapping_type,
    print_type,
)

from app.api.schema import schema
from app.domain.core.callers import Forbidden
from app.domain.core.errors import invalid
from app.domain.core.ids import EXTERNAL_PREFIX, organization_ref
from app.services.organizations import reads as organizations

_ENTITY, _KEY, _PREFIX = "Organization", "externalId", "Grantbook"
_CONTRIBUTED = ("features", "balances", "entitlementInstances")
_LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.7", import: ["@key"])'


@cache
def _copied(type_: Any) -> Any:
    if is_wrapping_type(type_):
        return type(type_)(_copied(type_.of_type))
    if isinstance(type_, GraphQLScalarType):
        return type_
    if not isinstance(type_, GraphQLObjectType | GraphQLInputObjectType):
        # Strawberry's enums cannot be copied by their constructors.
        vars(renamed := object.__new__(type(type_))).update(vars(type_), name=_PREFIX + type_.name)
        return renamed

    def fields() -> dict[str, Any]:
        # An organization that is reached from below may have no key.
        kept = {n: f for n, f in type_.fields.items() if get_named_type(f.type).name != _ENTITY}
        return {name: _retyped(each) for name, each in kept.items()}

    changes = {"name": _PREFIX + type_.name, "fields": fields}
    changes |= {"interfaces": ()} if isinstance(type_, GraphQLObjectType) else {}
    return type(type_)(**{**type_.to_kwargs(), **changes})  # type: ignore[arg-type]


def _retyped(member: Any) -> Any:
    (member := copy(member)).type = _copied(member.type)
    if isinstance(member, GraphQLField):
        member.args = {name: _retyped(each) for name, each in member.args.items()}
    return member


@cache
def _entity() -> GraphQLObjectType:
    whole: Any = schema._schema.type_map[_ENTITY]
    fields = {name: _retyped(whole.fields[name]) for name in (_KEY, *_CONTRIBUTED)}
    for name, field in fields.items():
        # Or an organization that is unknown here would null the host's whole object.
        field.type = GraphQLNonNull(field.type) if name == _KEY else get_nullable_type(field.type)
    return GraphQLObjectType(_ENTITY, fields)


def sdl() -> str:
    types = GraphQLSchema(types=[_entity()]).type_map.values()
    own = [t for t in types if not (t.name.startswith("__") or is_specified_scalar_type(t))]
    text = "\n\n".join((_LINK, *map(print_type, own))) + "\n"
    return text.replace(f"type {_ENTITY} {{", f'type {_ENTITY} @key(fields: "{_KEY}") {{')


async def _entities(_: None, info: Any, representations: list[Any]) -> list[Any]:
    refs = []
    for each in representations:
        is_ours = isinstance(each, dict) and each.get("__typename") == _ENTITY
        if not (is_ours and isinstance(name := each.get(_KEY), str | None)):
            raise invalid("representations", f"must each be an {_ENTITY} with a text {_KEY}.")
        refs.append(organization_ref(EXTERNAL_PREFIX + (name or "")))
    found = await info.context.load_all((organizations.by_refs, ()), dict.fromkeys(refs))
    return [found[ref] for ref in refs]


def build(*, introspection: bool) -> GraphQLSchema:
    def service(*_: Any) -> dict[str, str]:
        if not introspection:
            raise Forbidden("Introspection is off: compose from `grantbook schema --subgraph`.")
        return {"sdl": sdl()}

    text = GraphQLField(GraphQLNonNull(GraphQLString), resolve=lambda found, _: found["sdl"])
    entity = GraphQLUnionType("_Entity", [_entity()], resolve_type=lambda *_: _ENTITY)
    listed = GraphQLNonNull(GraphQLList(GraphQLNonNull(GraphQLScalarType("_Any"))))
    fields = {
        "_service": GraphQLField(
            GraphQLNonNull(GraphQLObjectType("_Service", {"sdl": text})), resolve=service
        ),
        "_entities": GraphQLField(
            GraphQLNonNull(GraphQLList(entity)),
            {"representations": GraphQLArgument(listed)},
            _entities,
        ),
    }
    subgraph = GraphQLSchema(GraphQLObjectType("Query", fields))
    # Strawberry's resolvers find their argument converters there.
    subgraph._strawberry_schema = schema  # type: ignore[attr-defined]
    return subgraph

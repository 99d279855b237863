"""One field of a document, with all that can be known before a request comes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from types import NoneType
from typing import Any

from graphql import (
    FieldNode,
    GraphQLBoolean,
    GraphQLField,
    GraphQLID,
    GraphQLList,
    GraphQLNonNull,
    GraphQLObjectType,
    GraphQLString,
    is_leaf_type,
)
from graphql.execution.collect_fields import (
    FieldDetailsList,
)
from strawberry.types.field import StrawberryField

from app.execution.inputs import Arguments
from app.execution.loading import Related

_PLAIN: dict[Any, set[type]] = {GraphQLString: {str}, GraphQLID: {str}, GraphQLBoolean: {bool}}


@dataclass(frozen=True, slots=True)
class DirectCall:
    """A resolver that needs nothing from Strawberry's wrapper but its arguments converted."""

    declared: StrawberryField
    function: Callable[..., Any]
    takes_source: bool
    info_parameter: str | None
    arguments: Arguments | None


class Shape:
    """A field's type, unwrapped once."""

    __slots__ = ("as_they_are", "is_leaf", "is_required", "item", "named")

    def __init__(self, type_: Any) -> None:
        self.is_required = isinstance(type_, GraphQLNonNull)
        inner = type_.of_type if self.is_required else type_
        self.item = Shape(inner.of_type) if isinstance(inner, GraphQLList) else None
        self.named: Any = inner
        self.is_leaf = is_leaf_type(inner)
        # The Python types whose values are already what this type would make of them.
        plain = _PLAIN.get(inner, set())
        self.as_they_are = plain if self.is_required else plain | {NoneType}


@dataclass(slots=True)
class Field:
    key: str
    parent_type: GraphQLObjectType
    definition: GraphQLField
    details: FieldDetailsList
    nodes: list[FieldNode]
    shape: Shape
    # The first members of its GraphQLResolveInfo, which are the same in every request.
    info: tuple[Any, ...]
    # With none of these, the field is resolved as graphql-core would.
    read: Callable[[Any], Any] | None = None
    # The name of the attribute that `read` gets, if that is all that it does.
    attribute: str | None = None
    related: Related | None = None
    call: DirectCall | None = None
    # The `Selection` below it, for each type that has turned up.
    selections: dict[GraphQLObjectType, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.nodes[0].name.value

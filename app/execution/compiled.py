"""What the level executor works out once for a document: which fields, and how to get each."""

from collections.abc import Callable
from dataclasses import dataclass, field
from inspect import signature
from operator import attrgetter
from types import NoneType
from typing import Any

from graphql import (
    DirectiveNode,
    FieldNode,
    FragmentDefinitionNode,
    GraphQLBoolean,
    GraphQLField,
    GraphQLID,
    GraphQLList,
    GraphQLNonNull,
    GraphQLObjectType,
    GraphQLSchema,
    GraphQLString,
    VariableNode,
    Visitor,
    is_leaf_type,
    visit,
)
from graphql.execution.collect_fields import (
    FieldDetailsList,
    FragmentDetails,
    GroupedFieldSet,
    collect_fields,
    collect_subfields,
)
from graphql.execution.values import VariableValues
from graphql.pyutils import Path
from strawberry.schema.schema_converter import GraphQLCoreConverter
from strawberry.types.field import StrawberryField

from app.execution.documents import Operation
from app.execution.inputs import Arguments, Variables
from app.execution.loading import Related
from app.execution.tally import key_bytes

# One variant for each mix of values that a document's @skip and @include have been given.
_MOST_VARIANTS = 8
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
    related: Related | None = None
    call: DirectCall | None = None
    selections: dict[GraphQLObjectType, "Selection"] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.nodes[0].name.value


class Selection:
    __slots__ = ("blank", "fields", "key_bytes")

    def __init__(self, fields: list[Field]) -> None:
        self.fields = fields
        # Copied for each object, which fixes the order of its keys.
        self.blank: dict[str, Any] = dict.fromkeys(each.key for each in fields)
        self.key_bytes = key_bytes(self.blank)


class Compiled:
    def __init__(self, schema: GraphQLSchema, operation: Operation) -> None:
        self.schema = schema
        self.operation = operation.node
        self.variables = Variables(schema, operation.node)
        self.fragment_nodes = {
            node.name.value: node
            for node in operation.document.definitions
            if isinstance(node, FragmentDefinitionNode)
        }
        self._fragments = {
            name: FragmentDetails(node) for name, node in self.fragment_nodes.items()
        }
        visit(operation.document, finder := _SwitchFinder())
        self._switches = tuple(finder.names)
        self._roots: dict[tuple[Any, ...], Selection] = {}

    def root(self, variables: VariableValues) -> Selection:
        variant = tuple(map(variables.coerced.get, self._switches))
        if variant not in self._roots:
            if len(self._roots) >= _MOST_VARIANTS:
                self._roots.clear()
            root_type = self.schema.get_root_type(self.operation.operation)
            assert root_type
            found = collect_fields(
                self.schema, self._fragments, variables, root_type, self.operation
            )
            self._roots[variant] = self._selection(root_type, found.grouped_field_set)
        return self._roots[variant]

    def below(
        self, parent: Field, type_: GraphQLObjectType, variables: VariableValues
    ) -> Selection:
        """Compiled when first reached, so an interface costs only the types that turn up."""
        if (selection := parent.selections.get(type_)) is None:
            found = collect_subfields(
                self.schema, self._fragments, variables, self.operation, type_, parent.details
            )
            selection = parent.selections[type_] = self._selection(type_, found.grouped_field_set)
        return selection

    def _selection(self, type_: GraphQLObjectType, grouped: GroupedFieldSet) -> Selection:
        return Selection([self._field(type_, key, details) for key, details in grouped.items()])

    def _field(self, type_: GraphQLObjectType, key: str, details: FieldDetailsList) -> Field:
        nodes = [each.node for each in details]
        definition = self.schema.get_field(type_, nodes[0].name.value)
        assert definition
        # One info serves all of a field's parents, so its path holds only the field's own key.
        path = Path(None, key, type_.name)
        info = (
            nodes[0].name.value,
            nodes,
            definition.type,
            type_,
            path,
            self.schema,
            self.fragment_nodes,
        )
        made = Field(key, type_, definition, details, nodes, Shape(definition.type), info)
        declared = definition.extensions.get(GraphQLCoreConverter.DEFINITION_BACKREF)
        if made.name == "__typename":
            made.read = lambda _: type_.name
        elif declared and declared.is_basic_field:
            made.read = attrgetter(declared.python_name)
        elif declared and not declared.extensions and not declared.is_subscription:
            made.call = self._direct_call(declared, made)
            made.related = getattr(made.call and made.call.function, "related", None)
            made.read = getattr(made.call and made.call.function, "read", None)
        return made

    def _direct_call(self, declared: StrawberryField, made: Field) -> DirectCall | None:
        resolver = declared.base_resolver
        assert resolver
        function: Any = getattr(resolver.wrapped_func, "__func__", resolver.wrapped_func)
        source = resolver.self_parameter or resolver.root_parameter or resolver.parent_parameter
        first = next(iter(signature(function).parameters), None)
        if isinstance(resolver.wrapped_func, classmethod) or (source and source.name != first):
            return None
        info, node = resolver.info_parameter, made.nodes[0]
        arguments = (
            Arguments(self.schema, declared, made.definition, node) if declared.arguments else None
        )
        return DirectCall(
            declared, function, source is not None, info.name if info else None, arguments
        )


class _SwitchFinder(Visitor):
    def __init__(self) -> None:
        super().__init__()
        self.names: set[str] = set()

    def enter_directive(self, node: DirectiveNode, *_: Any) -> None:
        values = (argument.value for argument in node.arguments or ())
        self.names.update(value.name.value for value in values if isinstance(value, VariableNode))

"""What the level executor works out once for a document: which fields, and how to get each."""

from inspect import signature
from operator import attrgetter
from typing import Any

from graphql import (
    DirectiveNode,
    FragmentDefinitionNode,
    GraphQLObjectType,
    GraphQLSchema,
    VariableNode,
    Visitor,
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
from app.execution.fields import DirectCall, Field, Shape
from app.execution.inputs import Arguments, Variables
from app.execution.plain import OnePass, one_pass
from app.execution.tally import key_bytes

# One variant for each mix of values that a document's @skip and @include have been given.
_MOST_VARIANTS = 8
# Writing a selection's one pass takes as long as showing this many objects without it.
OBJECTS_BEFORE_ONE_PASS = 100
# A wider selection goes field by field, so that its size is judged sooner and others get turns.
_MOST_FIELDS_IN_ONE_PASS = 24


class Selection:
    __slots__ = ("_objects", "_pass", "blank", "fields", "key_bytes")

    def __init__(self, fields: list[Field]) -> None:
        self.fields = fields
        # Copied for each object, which fixes the order of its keys.
        self.blank: dict[str, Any] = dict.fromkeys(each.key for each in fields)
        self.key_bytes = key_bytes(self.blank)
        self._objects = 0
        self._pass: OnePass | None = None

    def pass_for(self, objects: int) -> OnePass | None:
        """None until it is worth writing, and if no field is plain."""
        if self._objects <= OBJECTS_BEFORE_ONE_PASS:
            self._objects += objects
            is_due = self._objects > OBJECTS_BEFORE_ONE_PASS
            if is_due and len(self.fields) <= _MOST_FIELDS_IN_ONE_PASS:
                self._pass = one_pass(self.fields)
        return self._pass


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
        selection: Selection | None = parent.selections.get(type_)
        if selection is None:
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
            made.read, made.attribute = attrgetter(declared.python_name), declared.python_name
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

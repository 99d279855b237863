"""Turns a request's variables and a field's arguments into what its resolver takes.

graphql-core and Strawberry walk the types afresh for each value, which costs more than a whole
access check. Here that walk is done once, into closures that know only the plain, valid case.
They raise on anything else, and the libraries then give the result or the error.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING
from functools import cache
from typing import Any, NoReturn

from graphql import (
    FieldNode,
    GraphQLField,
    GraphQLInputObjectType,
    GraphQLList,
    GraphQLNonNull,
    GraphQLSchema,
    ObjectValueNode,
    OperationDefinitionNode,
    Undefined,
    ValueNode,
    VariableNode,
    get_nullable_type,
)
from graphql.execution.get_variable_signature import get_variable_signature
from graphql.execution.values import (
    VariableValues,
    VariableValueSource,
    get_argument_values,
    get_variable_values,
)
from graphql.utilities.coerce_input_value import coerce_default_value, coerce_input_literal
from strawberry import Some
from strawberry.relay import GlobalID
from strawberry.types.arguments import convert_arguments
from strawberry.types.base import (
    StrawberryList,
    StrawberryMaybe,
    StrawberryOptional,
    get_object_definition,
)
from strawberry.types.field import StrawberryField
from strawberry.types.lazy_type import LazyType

from app.execution.errors import RequestError

Step = Callable[[Any], Any]
_NO_VARIABLES = VariableValues({}, {})


def _unusual(_: Any = None) -> NoReturn:
    raise ValueError


def _completer(members: Mapping[str, Any]) -> Step:
    """Adds the defaults to some arguments or input fields, and insists on the required ones."""
    found = {name: coerce_default_value(member) for name, member in members.items()}
    defaults = {name: value for name, value in found.items() if value is not Undefined}
    required = [name for name, member in members.items() if type(member.type) is GraphQLNonNull]

    def complete(given: dict[str, Any]) -> dict[str, Any]:
        values = defaults | given if defaults else given
        for name in required:
            if values.get(name) is None:
                _unusual()
        return values

    return complete


@cache
def _from_json(type_: Any) -> Step:
    inner = get_nullable_type(type_)
    if isinstance(inner, GraphQLList):
        item = _from_json(inner.of_type)

        def step(value: Any) -> Any:
            return list(map(item, value)) if type(value) is list else _unusual()

    elif isinstance(inner, GraphQLInputObjectType):
        fields, complete = inner.fields, _unusual if inner.is_one_of else _completer(inner.fields)

        def step(value: Any) -> Any:
            return complete({name: _from_json(fields[name].type)(v) for name, v in value.items()})

    else:
        step = inner.coerce_input_value
    absent: Step = _unusual if inner is not type_ else lambda _: None
    return lambda value: absent(value) if value is None else step(value)


def _from_literals(nodes: Iterable[Any], members: Mapping[str, Any]) -> Step:
    """From the variables, to the values of some argument nodes or object field nodes."""
    complete = _completer(members)
    parts = [(n.name.value, _from_literal(n.value, members[n.name.value].type)) for n in nodes]

    def step(variables: VariableValues) -> Any:
        given = {name: v for name, part in parts if (v := part(variables)) is not Undefined}
        return complete(given)

    return step


def _from_literal(node: ValueNode, type_: Any) -> Step:
    inner = get_nullable_type(type_)
    if isinstance(node, VariableNode):
        name = node.name.value
        return lambda variables: variables.coerced.get(name, Undefined)
    if isinstance(node, ObjectValueNode) and isinstance(inner, GraphQLInputObjectType):
        return _unusual if inner.is_one_of else _from_literals(node.fields, inner.fields)
    if hasattr(node, "value"):
        constant = coerce_input_literal(node, type_, _NO_VARIABLES)
        return _unusual if constant is Undefined else lambda _: constant
    return _unusual


def _to_python(type_: Any, schema: Any) -> Step | None:
    """Builds Strawberry's input objects. None where the value is used as it is."""
    if isinstance(type_, StrawberryOptional):
        inner = _to_python(type_.of_type, schema)
        if not isinstance(type_, StrawberryMaybe):
            return (lambda value: None if value is None else inner(value)) if inner else None
        if isinstance(type_.of_type, StrawberryOptional):
            return (lambda value: Some(inner(value))) if inner else Some
        return _unusual
    if isinstance(type_, StrawberryList):
        item = _to_python(type_.of_type, schema)
        return (lambda value: list(map(item, value))) if item else list
    if isinstance(type_, LazyType) or type_ is GlobalID:
        return _unusual
    return (lambda value: _builder(type_, schema)(value)) if get_object_definition(type_) else None


def _keywords(members: Iterable[Any], schema: Any) -> Step:
    name_of = schema.config.name_converter.get_graphql_name
    steps = {name_of(m): (m.python_name, _to_python(m.type, schema)) for m in members}

    def step(values: dict[str, Any]) -> dict[str, Any]:
        keywords = {}
        for name, value in values.items():
            keyword, convert = steps[name]
            keywords[keyword] = convert(value) if convert else value
        return keywords

    return step


@cache
def _builder(cls: Any, schema: Any) -> Step:
    definition = get_object_definition(cls, strict=True)
    if definition.from_input:
        return _unusual
    keywords = _keywords(definition.fields, schema)
    omitted = {
        field.python_name: None
        for field in definition.fields
        if field.default_value is MISSING and field.default_factory is MISSING
    }
    return lambda values: cls(**omitted | keywords(values))


class Variables:
    def __init__(self, schema: GraphQLSchema, operation: OperationDefinitionNode) -> None:
        self._schema = schema
        self._nodes = operation.variable_definitions or ()
        self._declared: list[tuple[Any, Step, bool]] = []
        for node in self._nodes:
            signature: Any = get_variable_signature(schema, node)
            optional = not node.default_value and type(signature.type) is not GraphQLNonNull
            self._declared.append((signature, _from_json(signature.type), optional))

    def coerce(self, given: dict[str, Any]) -> VariableValues:
        try:
            sources, coerced = {}, {}
            for signature, step, optional in self._declared:
                name = signature.name
                sources[name] = VariableValueSource(signature, given.get(name, Undefined))
                if name in given or not optional:
                    coerced[name] = step(given[name])
            return VariableValues(sources, coerced)
        except Exception:
            values = get_variable_values(self._schema, self._nodes, given, max_errors=50)
        if isinstance(values, list):
            raise RequestError("INVALID_INPUT", values)
        return values


class Arguments:
    def __init__(
        self, schema: GraphQLSchema, declared: StrawberryField, field: GraphQLField, node: FieldNode
    ) -> None:
        self._strawberry = schema._strawberry_schema  # type: ignore[attr-defined]
        self._declared, self._field, self._node = declared, field, node
        self._values = _from_literals(node.arguments or (), field.args)
        self._keywords = _keywords(declared.arguments, self._strawberry)

    def convert(self, variables: VariableValues) -> Any:
        try:
            values = self._values(variables)
        except Exception:
            values = get_argument_values(self._field, self._node, variables)
        try:
            return self._keywords(values)
        except Exception:
            scalars = self._strawberry.schema_converter.scalar_registry
            config = self._strawberry.config
            return convert_arguments(values, self._declared.arguments, scalars, config)

"""Turns a request's variables and a field's arguments into what its resolver takes."""

from typing import Any

from graphql import FieldNode, GraphQLField, GraphQLSchema, OperationDefinitionNode
from graphql.execution.values import VariableValues, get_argument_values, get_variable_values
from strawberry.types.arguments import convert_arguments
from strawberry.types.field import StrawberryField

from app.execution.errors import RequestError


class Variables:
    def __init__(self, schema: GraphQLSchema, operation: OperationDefinitionNode) -> None:
        self._schema = schema
        self._nodes = operation.variable_definitions or ()

    def coerce(self, given: dict[str, Any]) -> VariableValues:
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

    def convert(self, variables: VariableValues) -> dict[str, Any]:
        return convert_arguments(
            get_argument_values(self._field, self._node, variables),
            self._declared.arguments,
            self._strawberry.schema_converter.scalar_registry,
            self._strawberry.config,
        )

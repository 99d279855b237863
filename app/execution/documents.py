"""Parses, measures and validates each document once."""

import re
from dataclasses import dataclass, field
from typing import Any

from cachetools import LRUCache
from graphql import (
    ArgumentNode,
    DocumentNode,
    GraphQLError,
    GraphQLSchema,
    NoSchemaIntrospectionCustomRule,
    ObjectFieldNode,
    OperationDefinitionNode,
    OperationType,
    ValueNode,
    Visitor,
    parse,
    specified_rules,
    validate,
    visit,
)

from app.execution.ceilings import Ceilings, Measurer, Size
from app.execution.errors import RequestError

# In characters of source. A parsed document takes about a hundred times its source.
_CACHE_SIZE = 300_000
_CHARACTERS_PER_COMPILED_FIELD = 10
_TOO_MANY_TOKENS = re.compile(r"more than \d+ tokens")


@dataclass(slots=True)
class Operation:
    document: DocumentNode
    node: OperationDefinitionNode
    name: str | None
    size: Size
    # Of all the fields anywhere in its document.
    field_names: set[str]
    # Whatever the executor wants to keep between requests.
    compiled: Any = None

    @property
    def kind(self) -> str:
        return self.node.operation.value

    @property
    def is_mutation(self) -> bool:
        return self.node.operation is OperationType.MUTATION

    @property
    def is_subscription(self) -> bool:
        return self.node.operation is OperationType.SUBSCRIPTION


@dataclass(slots=True)
class _Document:
    weight: int
    operations: list[Operation] = field(default_factory=list)


class Documents:
    def __init__(self, schema: GraphQLSchema, ceilings: Ceilings, introspection: bool) -> None:
        self._schema = schema
        self._ceilings = ceilings
        self._introspection = introspection
        self._cache: LRUCache[str, _Document] = LRUCache(_CACHE_SIZE, lambda entry: entry.weight)

    def operation(self, source: str, name: str | None) -> Operation:
        try:
            document = self._cache[source]
        except KeyError:
            document = self._read(source)
            if document.weight <= _CACHE_SIZE // 4:
                self._cache[source] = document
        if name is None and len(document.operations) == 1:
            return document.operations[0]
        for operation in document.operations:
            if name is not None and operation.name == name:
                return operation
        if name is None:
            message = "The document must have one operation, or operationName must choose one."
        else:
            message = f"The document has no operation named {name[:100]!r}."
        raise RequestError("GRAPHQL_VALIDATION_FAILED", [message])

    def _read(self, source: str) -> _Document:
        try:
            tree = parse(
                source,
                max_lexical_tokens=self._ceilings.max_tokens,
                allow_empty_selection_sets=False,
            )
        except GraphQLError as error:
            if _TOO_MANY_TOKENS.search(error.message):
                raise self._ceilings.exceeded("max_tokens", "The document is too long") from None
            raise RequestError("GRAPHQL_PARSE_FAILED", [error]) from None
        document, measurer = _Document(len(source)), Measurer(tree, self._ceilings)
        for node in tree.definitions:
            if isinstance(node, OperationDefinitionNode):
                size = measurer.operation(node)
                name = node.name.value if node.name else None
                document.operations.append(Operation(tree, node, name, size, measurer.field_names))
                document.weight += size.fields * _CHARACTERS_PER_COMPILED_FIELD
        measurer.fragments()
        rules = [
            *specified_rules,
            *([] if self._introspection else [NoSchemaIntrospectionCustomRule]),
        ]
        if errors := validate(self._schema, tree, rules, hide_suggestions=not self._introspection):
            visit(tree, _FieldNamer(errors))
            raise RequestError("GRAPHQL_VALIDATION_FAILED", errors)
        return document


class _FieldNamer(Visitor):
    """graphql-core says where a bad literal is, but not which field it was meant for."""

    def __init__(self, errors: list[GraphQLError]) -> None:
        super().__init__()
        self._errors = {id(e.nodes[0]): e for e in errors if e.nodes}

    def enter(self, node: Any, _key: Any, parent: Any, _path: Any, ancestors: list[Any]) -> None:
        if isinstance(node, ValueNode) and (error := self._errors.get(id(node))):
            named = (
                n for n in (*ancestors, parent) if isinstance(n, ArgumentNode | ObjectFieldNode)
            )
            if path := [each.name.value for each in named]:
                error.message = f"{'.'.join(path)}: {error.message}"
                error.extensions = {"field": path}

"""Measures a request before anything costly is done with it."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from graphql import (
    DocumentNode,
    FieldNode,
    FragmentDefinitionNode,
    FragmentSpreadNode,
    InlineFragmentNode,
    ListValueNode,
    ObjectValueNode,
    OperationDefinitionNode,
    OperationType,
    SelectionSetNode,
    StringValueNode,
    ValueNode,
)

from app.execution.errors import OverCeiling


@dataclass(frozen=True, slots=True)
class Ceilings:
    max_tokens: int
    max_depth: int
    max_aliases: int
    max_fields: int
    max_mutations: int
    max_objects: int
    max_values: int
    max_reply_bytes: int
    max_list_items: int
    max_text_length: int
    max_json_depth: int

    @classmethod
    def of(cls, settings: object) -> "Ceilings":
        return cls(*(getattr(settings, field.name) for field in fields(cls)))

    def exceeded(self, name: str, what: str) -> OverCeiling:
        return OverCeiling(name, getattr(self, name), what)


class Size(NamedTuple):
    """Of a selection, with every fragment counted once for each place it is spread."""

    depth: int = 0
    fields: int = 0
    aliases: int = 0
    top_fields: int = 0
    introspects: bool = False


class Measurer:
    """Visits each fragment once, however often it is spread."""

    def __init__(self, document: DocumentNode, ceilings: Ceilings) -> None:
        self._ceilings = ceilings
        self._fragments = {
            node.name.value: node
            for node in document.definitions
            if isinstance(node, FragmentDefinitionNode)
        }
        self._sizes: dict[str, Size] = {}
        self.field_names: set[str] = set()

    def operation(self, node: OperationDefinitionNode) -> Size:
        for variable in node.variable_definitions or ():
            if variable.default_value:
                self._literal(variable.default_value, variable.variable.name.value, 1)
        size = self._checked(node.selection_set)
        ceilings = self._ceilings
        if node.operation == OperationType.MUTATION and size.top_fields > ceilings.max_mutations:
            raise ceilings.exceeded("max_mutations", f"The request has {size.top_fields} mutations")
        return size

    def fragments(self) -> None:
        """Validation reads unused fragments too."""
        for node in self._fragments.values():
            self._checked(node.selection_set)

    def _checked(self, selections: SelectionSetNode) -> Size:
        ceilings = self._ceilings
        try:
            size = self._measure(selections)
        except RecursionError:
            raise ceilings.exceeded("max_depth", "The fragments are nested too deeply") from None
        if size.depth > ceilings.max_depth:
            raise ceilings.exceeded("max_depth", f"The query is {size.depth} levels deep")
        if size.aliases > ceilings.max_aliases:
            raise ceilings.exceeded("max_aliases", "The query has too many aliases")
        if size.fields > ceilings.max_fields:
            raise ceilings.exceeded(
                "max_fields", "The query, fragments expanded, has too many fields"
            )
        return size

    def _measure(self, selections: SelectionSetNode | None) -> Size:
        parts = [self._part(node) for node in (selections.selections if selections else ())]
        if not parts:
            return Size()
        depths, fields, aliases, top_fields, introspects = zip(*parts, strict=True)
        return Size(max(depths), sum(fields), sum(aliases), sum(top_fields), any(introspects))

    def _part(self, node: object) -> Size:
        if isinstance(node, FieldNode):
            for argument in node.arguments or ():
                self._literal(argument.value, argument.name.value, 1)
            self.field_names.add(node.name.value)
            inner = self._measure(node.selection_set)
            introspects = inner.introspects or node.name.value in ("__schema", "__type")
            aliases = inner.aliases + (node.alias is not None)
            return Size(inner.depth + 1, inner.fields + 1, aliases, 1, introspects)
        if isinstance(node, InlineFragmentNode):
            return self._measure(node.selection_set)
        assert isinstance(node, FragmentSpreadNode)
        name = node.name.value
        if name not in self._sizes:
            # A cycle or an unknown name counts as nothing here; validation refuses both.
            self._sizes[name] = Size()
            if name in self._fragments:
                self._sizes[name] = self._measure(self._fragments[name].selection_set)
        return self._sizes[name]

    def _literal(self, node: ValueNode, path: str, depth: int) -> None:
        if isinstance(node, StringValueNode):
            check_input(node.value, self._ceilings, path)
        elif isinstance(node, ListValueNode):
            _check_container(len(node.values), self._ceilings, path, depth)
            for item in node.values:
                self._literal(item, path, depth + 1)
        elif isinstance(node, ObjectValueNode):
            _check_container(len(node.fields), self._ceilings, path, depth)
            for field in node.fields:
                self._literal(field.value, f"{path}.{field.name.value}", depth + 1)


def check_input(value: Any, ceilings: Ceilings, path: str, depth: int = 0) -> None:
    if type(value) is str:
        if len(value) > ceilings.max_text_length:
            raise ceilings.exceeded("max_text_length", f"{path} has {len(value)} characters")
    elif type(value) is dict:
        _check_container(len(value), ceilings, path, depth)
        for key, item in value.items():
            if type(item) is not str or len(item) > ceilings.max_text_length:
                check_input(item, ceilings, f"{path}.{key[:40]}", depth + 1)
    elif type(value) is list:
        _check_container(len(value), ceilings, path, depth)
        for item in value:
            check_input(item, ceilings, path, depth + 1)


def check_nesting(value: Any, ceilings: Ceilings, path: str, depth: int = 0) -> None:
    if type(value) in (dict, list):
        _check_container(0, ceilings, path, depth)
        for item in value.values() if type(value) is dict else value:
            check_nesting(item, ceilings, path, depth + 1)


def _check_container(length: int, ceilings: Ceilings, path: str, depth: int) -> None:
    if depth > ceilings.max_json_depth:
        raise ceilings.exceeded("max_json_depth", f"{path[:200]} is nested too deeply")
    if length > ceilings.max_list_items:
        raise ceilings.exceeded("max_list_items", f"{path} has {length} items")

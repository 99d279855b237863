"""Turns the exceptions left in a result into errors, and nulls what they take with them."""

from typing import Any

from graphql import GraphQLError, GraphQLList, GraphQLNonNull, is_leaf_type, located_error

from app.execution.compiled import Selection
from app.execution.fields import Field
from app.execution.tally import Tally

_Path = list[str | int]


def propagate(
    data: dict[str, Any],
    root: Selection,
    selections: dict[int, Selection],
    errors: list[GraphQLError],
    tally: Tally,
) -> bool:
    """Mends `data` in place and adds to `errors`. False if a failure reached the top."""

    def mend_object(shown: dict[str, Any], selection: Selection, path: _Path) -> None:
        for field in selection.fields:
            key = field.key
            shown[key] = mend(shown[key], field, field.definition.type, [*path, key])

    def mend(value: Any, field: Field, type_: Any, path: _Path) -> Any:
        required = isinstance(type_, GraphQLNonNull)
        inner = type_.of_type if required else type_
        try:
            if isinstance(value, Exception):
                tally.error(field.nodes, path)
                raise located_error(value, field.nodes, path)
            if value is None or is_leaf_type(inner):
                return value
            if isinstance(inner, GraphQLList):
                return [
                    mend(item, field, inner.of_type, [*path, i]) for i, item in enumerate(value)
                ]
            mend_object(value, field.selections.get(inner) or selections[id(value)], path)
            return value
        except GraphQLError as error:
            if required:
                raise
            errors.append(error)
            return None

    try:
        mend_object(data, root, [])
    except GraphQLError as error:
        errors.append(error)
        return False
    return True

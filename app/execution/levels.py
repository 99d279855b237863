"""Runs a plan level by level: each field once, for all of its parents together.

A level is a list of groups, and a group is the objects that share a selection, each with the
dict that will show it. A failure is left in its place as the exception itself, and `nulls.py`
turns those into errors afterwards, so the usual path keeps no paths and no futures.
"""

import asyncio
from collections.abc import Awaitable, Callable, Hashable
from functools import cache, partial
from itertools import chain, islice, repeat
from types import NoneType
from typing import Any

from graphql import (
    ExecutionResult,
    GraphQLBoolean,
    GraphQLError,
    GraphQLID,
    GraphQLInterfaceType,
    GraphQLList,
    GraphQLNonNull,
    GraphQLObjectType,
    GraphQLResolveInfo,
    GraphQLString,
    GraphQLUnionType,
    default_type_resolver,
)
from graphql.execution.executor import Executor
from graphql.execution.values import VariableValues, get_argument_values
from graphql.pyutils import Path, is_awaitable, is_iterable
from strawberry import Info

from app.execution import nulls
from app.execution.loading import Load, Loaders, Relation
from app.execution.plans import Field, Plan, Selection

Shown = dict[str, Any]
Group = tuple[Selection, list[Any], list[Shown]]

# Values that are already what their type would make of them.
_AS_THEY_ARE: dict[Any, set[type]] = {
    GraphQLString: {str},
    GraphQLID: {str},
    GraphQLBoolean: {bool},
}
_LISTS = {list, tuple}


_is_pending: Callable[[type], bool] = cache(lambda kind: hasattr(kind, "__await__"))
_is_absent: Callable[[type], bool] = cache(lambda kind: issubclass(kind, NoneType | Exception))


def _each(function: Callable[[Any], Any], values: list[Any]) -> list[Any]:
    results = []
    for value in values:
        try:
            results.append(function(value))
        except Exception as error:
            results.append(error)
    return results


async def _outcome(pending: Awaitable[Any]) -> Any:
    try:
        return await pending
    except Exception as error:
        return error


class Run:
    def __init__(self, plan: Plan, variables: VariableValues, context: Loaders, root: Any) -> None:
        self._plan, self._variables, self._context, self._root = plan, variables, context, root
        self._next: list[Group] = []
        self._failed = False
        # For `nulls.py`: the selection of each dict whose field has an abstract type.
        self._selections: dict[int, Selection] = {}

    async def result(self, serially: bool) -> ExecutionResult:
        try:
            root = self._plan.root(self._variables)
        except GraphQLError as error:
            return ExecutionResult(None, [error])
        data: Shown = {}
        errors: list[GraphQLError] = []
        for selection in [Selection([each]) for each in root.fields] if serially else [root]:
            shown = selection.blank.copy()
            self._next, self._failed = [(selection, [self._root], [shown])], False
            while self._next:
                await self._level()
            if self._failed and not nulls.propagate(shown, selection, self._selections, errors):
                return ExecutionResult(None, errors)
            data |= shown
        return ExecutionResult(data, errors or None)

    async def _level(self) -> None:
        groups, self._next = self._next, []
        columns = [
            (field, shown, self._resolve(field, sources))
            for selection, sources, shown in groups
            for field in selection.fields
        ]
        await self._settle([values for field, _, values in columns if field.read is None])
        for field, shown, values in columns:
            key, completed = field.key, await self._complete(field, field.definition.type, values)
            for target, value in zip(shown, completed, strict=True):
                target[key] = value

    def _resolve(self, field: Field, sources: list[Any]) -> list[Any]:
        if field.read:
            try:
                return list(map(field.read, sources))
            except Exception:
                return _each(field.read, sources)
        try:
            return _each(self._resolver(field), sources)
        except Exception as bad_arguments:
            return [bad_arguments] * len(sources)

    def _resolver(self, field: Field) -> Callable[[Any], Any]:
        if (call := field.call) is None:
            resolve, info = field.definition.resolve, self._info(field)
            given = get_argument_values(field.definition, field.nodes[0], self._variables)
            assert resolve
            return lambda source: resolve(source, info, **given)
        keywords = call.arguments.convert(self._variables) if call.arguments else {}
        if call.info_parameter:
            declared = field.definition.extensions["strawberry-definition"]
            keywords[call.info_parameter] = Info(self._info(field), declared)
        function = partial(call.function, **keywords) if keywords else call.function
        return function if call.takes_source else lambda _: function()

    def _info(self, field: Field) -> Any:
        """One for all of a field's parents, so its path holds only the field's own key."""
        plan = self._plan
        return GraphQLResolveInfo(
            field.name,
            field.nodes,
            field.definition.type,
            field.parent_type,
            Path(None, field.key, field.parent_type.name),
            plan.schema,
            plan.fragment_nodes,
            self._root,
            plan.operation,
            self._variables.coerced,  # type: ignore[arg-type]  # As Strawberry passes them.
            self._context,
            is_awaitable,
            None,
            None,  # type: ignore[arg-type]
        )

    async def _settle(self, columns: list[list[Any]]) -> None:
        """Replaces what is pending with its value, calling each relation once for all its keys."""
        keys: dict[Relation, dict[Hashable, None]] = {}
        loads: list[tuple[list[Any], int, Load[Any]]] = []
        others: list[tuple[list[Any], int]] = []
        for values in columns:
            for index, value in enumerate(values):
                if type(value) is Load:
                    loads.append((values, index, value))
                    keys.setdefault(value.relation, {})[value.key] = None
                elif _is_pending(type(value)):
                    others.append((values, index))
        alone = len(keys) + len(others) == 1
        load = self._context.load_all if alone else self._context.load_in_turn
        work = [*(load(*each) for each in keys.items()), *(values[i] for values, i in others)]
        if not work:
            return
        done = [await _outcome(work[0])] if alone else await asyncio.gather(*map(_outcome, work))
        loaded = dict(zip(keys, done, strict=False))
        for values, index, pending in loads:
            found = loaded[pending.relation]
            values[index] = pending.pick(found[pending.key]) if type(found) is dict else found
        for (values, index), value in zip(others, done[len(keys) :], strict=True):
            values[index] = value

    async def _complete(self, field: Field, type_: Any, values: list[Any]) -> list[Any]:
        required = type(type_) is GraphQLNonNull
        inner = type_.of_type if required else type_
        kinds = set(map(type, values))
        if kinds == _AS_THEY_ARE.get(inner):
            return values
        if any(map(_is_pending, kinds)):
            await self._settle([values])
            kinds = set(map(type, values))
        if any(map(_is_absent, kinds)):
            present = [value for value in values if not _is_absent(type(value))]
            done = iter(await self._complete(field, type_, present) if present else ())
            return [
                self._absent(field, value, required) if _is_absent(type(value)) else next(done)
                for value in values
            ]
        if type(inner) is GraphQLList:
            return await self._lists(field, type_, values, kinds)
        if isinstance(inner, GraphQLObjectType | GraphQLInterfaceType | GraphQLUnionType):
            return self._objects(field, inner, values)
        return self._leaves(inner, values)

    def _absent(self, field: Field, value: Exception | None, required: bool) -> Exception | None:
        if value is None and required:
            name = f"{field.parent_type}.{field.name}"
            value = TypeError(f"Cannot return null for non-nullable field {name}.")
        self._failed |= value is not None
        return value

    def _leaves(self, type_: Any, values: list[Any]) -> list[Any]:
        try:
            shown = list(map(type_.coerce_output_value, values))
            if None not in shown:
                return shown
        except Exception:
            pass
        self._failed = True
        return _each(partial(Executor.complete_leaf_value, type_), values)

    async def _lists(
        self, field: Field, type_: Any, values: list[Any], kinds: set[type]
    ) -> list[Any]:
        if not kinds <= _LISTS:
            name = f"{field.parent_type}.{field.name}"
            error = GraphQLError(f"Expected Iterable, but did not find one for field '{name}'.")
            lists = _each(lambda value: list(value) if is_iterable(value) else error, values)
            return await self._complete(field, type_, lists)
        item_type = (type_.of_type if type(type_) is GraphQLNonNull else type_).of_type
        items = iter(await self._complete(field, item_type, list(chain.from_iterable(values))))
        return [list(islice(items, len(value))) for value in values]

    def _objects(self, field: Field, type_: Any, values: list[Any]) -> list[Any]:
        if type(type_) is GraphQLObjectType:
            check = type_.is_type_of
            if not check or all(map(check, values, repeat(self._info(field)))):
                return self._enqueue(field, type_, values)
        # The rare way: each object's type is found and checked on its own.
        types = _each(partial(self._runtime_type, field, type_), values)
        shown = list(types)
        for found in dict.fromkeys(types):
            if isinstance(found, Exception):
                self._failed = True
                continue
            places = [index for index, each in enumerate(types) if each is found]
            targets = self._enqueue(field, found, [values[index] for index in places])
            for index, target in zip(places, targets, strict=True):
                shown[index] = target
                if type(target) is dict:
                    self._selections[id(target)] = field.selections[found]
        return shown

    def _runtime_type(self, field: Field, declared: Any, value: Any) -> GraphQLObjectType:
        info, schema, found = self._info(field), self._plan.schema, declared
        if type(declared) is not GraphQLObjectType:
            name = (declared.resolve_type or default_type_resolver)(value, info, declared)
            found = schema.get_type(name) if isinstance(name, str) else None
            if not isinstance(found, GraphQLObjectType) or not schema.is_sub_type(declared, found):
                raise TypeError(f"Abstract type '{declared}' was resolved to {name!r}.")
        if found.is_type_of and not found.is_type_of(value, info):
            raise TypeError(f"Expected value of type '{found}'.")
        assert isinstance(found, GraphQLObjectType)
        return found

    def _enqueue(self, field: Field, type_: GraphQLObjectType, values: list[Any]) -> list[Any]:
        if not values:
            return []
        self._context.count_shown(len(values))
        try:
            selection = self._plan.below(field, type_, self._variables)
        except GraphQLError as bad_directive:
            self._failed = True
            return [bad_directive] * len(values)
        copy = selection.blank.copy
        shown = [copy() for _ in values]
        self._next.append((selection, values, shown))
        return shown

"""Runs an operation level by level: each field once, for all of its parents together.

A level is a list of groups, and a group is the objects that share a selection, each with the
dict that will show it. A failure is left in its place as the exception itself, and `nulls.py`
turns those into errors afterwards, so the usual path keeps no paths and no futures.
"""

import asyncio
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from itertools import accumulate, chain, islice, pairwise, repeat
from operator import is_not
from types import NoneType
from typing import Any

from graphql import (
    ExecutionResult,
    GraphQLError,
    GraphQLObjectType,
    GraphQLResolveInfo,
    default_type_resolver,
)
from graphql.execution.executor import Executor
from graphql.execution.values import VariableValues, get_argument_values
from graphql.pyutils import is_awaitable, is_iterable
from strawberry import Info

from app.execution import nulls
from app.execution.compiled import Compiled, Selection
from app.execution.fields import Field, Shape
from app.execution.loading import Load, Loaders, Relation
from app.execution.plain import is_pending, is_special
from app.execution.tally import VALUES_PER_TURN

Shown = dict[str, Any]
Group = tuple[Selection, list[Any], list[Shown]]
# One field's values, and the objects that they go into. Until loaded, a related field has keys.
Column = tuple[Field, list[Shown], list[Any]]

_LISTS = {list, tuple}


def _as_list(field: Field, value: Any) -> list[Any]:
    if is_iterable(value):
        return list(value)
    name = f"{field.parent_type}.{field.name}"
    raise GraphQLError(f"Expected Iterable, but did not find one for field '{name}'.")


def _each(function: Callable[[Any], Any], values: list[Any]) -> list[Any]:
    results = []
    for value in values:
        try:
            results.append(function(value))
        except Exception as error:
            results.append(error)
    return results


class _Pending(Exception):
    """Raised before anything is completed, by a column that holds awaitables."""


async def _awaited(value: Any) -> Any:
    try:
        if is_pending(type(value)):
            value = await value
        if type(value) in _LISTS and any(map(is_awaitable, _flat(value))):
            return await asyncio.gather(*map(_awaited, value))
        return value
    except Exception as error:
        return error


def _flat(items: Iterable[Any]) -> Iterator[Any]:
    for item in items:
        yield from _flat(item) if type(item) in _LISTS else (item,)


class Run:
    def __init__(
        self, compiled: Compiled, variables: VariableValues, context: Loaders, root: Any
    ) -> None:
        self._compiled, self._variables, self._context, self._root = (
            compiled,
            variables,
            context,
            root,
        )
        self._request_info = (
            root,
            compiled.operation,
            variables.coerced,
            context,
            is_awaitable,
            None,
            None,
        )
        self._tally = context.tally
        self._next: list[Group] = []
        self._work = 0
        self._failed = False
        # For `nulls.py`: the selection of each dict whose field has an abstract type.
        self._selections: dict[int, Selection] = {}

    async def result(self, serially: bool) -> ExecutionResult:
        try:
            root = self._compiled.root(self._variables)
        except GraphQLError as error:
            return ExecutionResult(None, [error])
        data: Shown = {}
        errors: list[GraphQLError] = []
        for selection in [Selection([each]) for each in root.fields] if serially else [root]:
            self._tally.items(len(selection.fields))
            shown = selection.blank.copy()
            self._next, self._failed = [(selection, [self._root], [shown])], False
            while self._next:
                waiting: list[Column] = []
                for _ in self._level(waiting):
                    await asyncio.sleep(0)
                if waiting and (waiting := await self._load(waiting)):
                    await self._await(waiting)
            if self._failed and not await self._propagate(shown, selection, errors):
                return ExecutionResult(None, errors)
            data |= shown
        return ExecutionResult(data, errors or None)

    async def _propagate(self, shown: Shown, root: Selection, errors: list[GraphQLError]) -> bool:
        mend = partial(nulls.propagate, shown, root, self._selections, errors, self._tally)
        return await asyncio.to_thread(mend) if self._tally.values > VALUES_PER_TURN else mend()

    def _turn_is_over(self, values: list[Any]) -> bool:
        self._work += len(values)
        if self._work < VALUES_PER_TURN:
            return False
        self._work = 0
        return True

    def _level(self, waiting: list[Column]) -> Iterator[None]:
        """Shows what it can, and adds the rest to `waiting`. Yields when others are due a turn."""
        groups, self._next = self._next, []
        for selection, sources, shown in groups:
            fields = self._show_plain(selection, sources, shown)
            if fields is not selection.fields and self._turn_is_over(sources):
                yield
            for field in fields:
                if field.related:
                    waiting.append((field, shown, list(map(field.related.key_of, sources))))
                elif not self._show(column := (field, shown, self._resolve(field, sources))):
                    waiting.append(column)
                if self._turn_is_over(sources):
                    yield

    def _show_plain(
        self, selection: Selection, sources: list[Any], shown: list[Shown]
    ) -> list[Field]:
        """Returns the fields that are left to show."""
        if (one_pass := selection.pass_for(len(sources))) is None:
            return selection.fields
        try:
            items = one_pass.fill(sources, shown)
        except Exception:
            return selection.fields
        counted = selection.key_bytes + len("null,") * len(one_pass.rest)
        self._tally.filled(shown, items, counted * len(shown))
        return one_pass.rest

    def _show(self, column: Column) -> bool:
        """Completes a column into its objects, unless some of it is still to be awaited."""
        field, shown, values = column
        try:
            completed = self._complete(field, field.shape, values)
        except _Pending:
            return False
        key = field.key
        for target, value in zip(shown, completed):  # noqa: B905
            target[key] = value
        return True

    async def _load(self, columns: list[Column]) -> list[Column]:
        """Calls each relation once, with the keys of every field of the level. Returns the
        columns that still hold something to await."""
        wanted: dict[Relation, dict[Hashable, Any]] = {}
        relation: Relation | None = None
        for field, _, values in columns:
            if field.related:
                keys = wanted.setdefault(relation := field.related.relation, {})
                keys.update(dict.fromkeys(values))
                keys.pop(None, None)
            for value in () if field.related else values:
                if type(value) is Load:
                    if value.relation is not relation:
                        keys = wanted.setdefault(relation := value.relation, {})
                    keys[value.key] = None
            if self._turn_is_over(values):
                await asyncio.sleep(0)
        # One after another, so that a request never holds more than one connection.
        for each, keys in wanted.items():
            try:
                wanted[each] = await self._context.load_all(each, keys)
            except Exception as error:
                wanted[each] = dict.fromkeys(keys, error)
        self._tally.require_room()
        relation, waiting = None, []
        for column in columns:
            field, _, values = column
            if field.related:
                values[:] = field.related.pick(wanted[field.related.relation], values)
            for index, value in enumerate(() if field.related else values):
                if type(value) is Load:
                    if value.relation is not relation:
                        found = wanted[relation := value.relation]
                    values[index] = value.pick(found[value.key])
            if not self._show(column):
                waiting.append(column)
            if self._turn_is_over(values):
                await asyncio.sleep(0)
        return waiting

    async def _await(self, columns: list[Column]) -> None:
        """For async resolvers, which run side by side."""
        pending = [_awaited(value) for _, _, values in columns for value in values]
        done = iter([await pending[0]] if len(pending) == 1 else await asyncio.gather(*pending))
        for field, shown, values in columns:
            if not self._show((field, shown, list(islice(done, len(values))))):
                raise TypeError(f"{field.parent_type}.{field.name} gave an awaitable of one.")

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
            keywords[call.info_parameter] = Info(self._info(field), call.declared)
        function = partial(call.function, **keywords) if keywords else call.function
        return function if call.takes_source else lambda _: function()

    def _info(self, field: Field) -> Any:
        return GraphQLResolveInfo._make(field.info + self._request_info)

    def _complete(self, field: Field, shape: Shape, values: list[Any]) -> list[Any]:
        kinds = set(map(type, values))
        if kinds <= shape.as_they_are:
            self._tally.leaves(values)
            return values
        if special := list(filter(is_special, kinds)):
            if special == [NoneType] and not shape.is_required:
                done = iter(self._complete(field, shape, [v for v in values if v is not None]))
                return [None if value is None else next(done) for value in values]
            if any(map(is_pending, special)):
                raise _Pending
            present = [value for value in values if not is_special(type(value))]
            done = iter(self._complete(field, shape, present))
            return [
                self._absent(field, value, shape) if is_special(type(value)) else next(done)
                for value in values
            ]
        if shape.is_leaf:
            self._tally.leaves(leaves := self._leaves(field, shape.named, values))
            return leaves
        if shape.item is None:
            return self._objects(field, shape.named, values)
        if not kinds <= _LISTS:
            return self._complete(field, shape, _each(partial(_as_list, field), values))
        self._tally.items(sum(map(len, values)))
        items = self._complete(field, shape.item, flat := list(chain.from_iterable(values)))
        if items is flat:
            return values
        return [
            items[start:end] for start, end in pairwise(accumulate(map(len, values), initial=0))
        ]

    def _absent(self, field: Field, value: Exception | None, shape: Shape) -> Exception | None:
        if value is None and shape.is_required:
            name = f"{field.parent_type}.{field.name}"
            value = TypeError(f"Cannot return null for non-nullable field {name}.")
        self._failed |= value is not None
        return value

    def _leaves(self, field: Field, type_: Any, values: list[Any]) -> list[Any]:
        try:
            shown = list(map(type_.coerce_output_value, values))
            if None not in shown:
                return shown
        except Exception:
            pass
        self._failed = True
        return _each(partial(Executor.complete_leaf_value, type_), values)

    def _objects(self, field: Field, type_: Any, values: list[Any]) -> list[Any]:
        if type(type_) is GraphQLObjectType:
            check = type_.is_type_of
            # `is_not` is true of any record, so there is nothing to ask it.
            if not check or check is is_not or all(map(check, values, repeat(self._info(field)))):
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
        info, schema, found = self._info(field), self._compiled.schema, declared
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
        try:
            selection = self._compiled.below(field, type_, self._variables)
        except GraphQLError as bad_directive:
            self._failed = True
            return [bad_directive] * len(values)
        self._tally.objects(len(values), len(selection.fields), selection.key_bytes)
        shown = list(map(dict.copy, repeat(selection.blank, len(values))))
        if len(values) <= VALUES_PER_TURN:
            self._next += [(selection, values, shown)] if values else []
            return shown
        for start in range(0, len(values), VALUES_PER_TURN):
            part = slice(start, start + VALUES_PER_TURN)
            self._next.append((selection, values[part], shown[part]))
        return shown

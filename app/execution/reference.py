"""Runs an operation on graphql-core's own executor."""

import asyncio
from collections.abc import Callable, Sized
from functools import partial
from inspect import isawaitable
from typing import Any

from graphql import ExecutionResult, GraphQLError, GraphQLSchema
from graphql.execution.executor import Executor

from app.execution.documents import Operation
from app.execution.errors import RequestError
from app.execution.loading import Loaders
from app.execution.tally import VALUES_PER_TURN, key_bytes

_VALUES_PER_SLOW_TURN = VALUES_PER_TURN // 4


class _CountingExecutor(Executor[Any]):
    """graphql-core goes depth first. So that a level is counted before it is worked on, the
    objects of a large reply are counted as they are met, and then wait for their turn."""

    # The last turn that was given out, and how many values it holds.
    _turn: asyncio.Task[None] | None = None
    _turn_values = 0

    def execute_fields(self, parent: Any, source: Any, path: Any, fields: Any, more: Any) -> Any:
        tally = self.context_value.tally
        tally.objects(1 if path else 0, len(fields), key_bytes(fields))
        execute = partial(super().execute_fields, parent, source, path, fields, more)
        if tally.values <= VALUES_PER_TURN:
            return execute()
        self._turn_values += len(fields)
        if self._turn is None or self._turn.done() or self._turn_values > _VALUES_PER_SLOW_TURN:
            self._turn, self._turn_values = asyncio.create_task(_after(self._turn)), len(fields)
        return self._in_turn(self._turn, execute)

    async def _in_turn(self, turn: asyncio.Task[None], execute: Callable[[], Any]) -> Any:
        await asyncio.shield(turn)
        self.context_value.tally.require_room()
        result = execute()
        return await result if isawaitable(result) else result

    def complete_list_value(self, type_: Any, fields: Any, info: Any, *more: Any) -> Any:
        _, items, _ = more
        self.context_value.tally.items(len(items) if isinstance(items, Sized) else 0)
        return super().complete_list_value(type_, fields, info, *more)

    def complete_leaf_value(self, type_: Any, result: Any) -> Any:  # type: ignore[override]
        shown = super().complete_leaf_value(type_, result)
        self.context_value.tally.leaves([shown])
        return shown

    def handle_field_error(self, error: Exception, type_: Any, fields: Any, path: Any) -> None:
        """Once the reply is too large, this raises, and so the refusal goes all the way up."""
        tally = self.context_value.tally
        if isinstance(error, GraphQLError) and error.path:
            tally.require_room()
        else:
            tally.error([each.node for each in fields], path.as_list())
        super().handle_field_error(error, type_, fields, path)


async def _after(turn: asyncio.Task[None] | None) -> None:
    if turn:
        await turn
    await asyncio.sleep(0.001)


async def run(
    schema: GraphQLSchema,
    operation: Operation,
    variables: dict[str, Any],
    context: Loaders,
    root: Any,
) -> ExecutionResult:
    executor = _CountingExecutor.build(
        schema, operation.document, root, context, variables, operation.name
    )
    if isinstance(executor, list):
        raise RequestError("INVALID_INPUT", executor)
    result = executor.execute_operation()
    if isawaitable(result):
        result = await result
    assert isinstance(result, ExecutionResult)
    return result

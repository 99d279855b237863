"""Runs an operation on graphql-core's own executor."""

from inspect import isawaitable
from typing import Any

from graphql import ExecutionResult, GraphQLSchema
from graphql.execution.executor import Executor

from app.execution.documents import Operation
from app.execution.errors import RequestError
from app.execution.loading import Loaders


class _CountingExecutor(Executor[Any]):
    def complete_object_value(self, *arguments: Any, **options: Any) -> Any:
        self.context_value.count_shown(1)
        return super().complete_object_value(*arguments, **options)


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

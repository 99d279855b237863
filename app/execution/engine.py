"""The way in: from a document's text to a result."""

from collections.abc import AsyncGenerator
from inspect import isawaitable
from typing import Any

from graphql import ExecutionResult, GraphQLSchema, create_source_event_stream
from graphql.execution.executor import Executor

from app.execution import reference
from app.execution.ceilings import Ceilings, check_input
from app.execution.compiled import Compiled
from app.execution.documents import Documents, Operation
from app.execution.errors import RequestError
from app.execution.levels import Run
from app.execution.loading import Loaders


class Engine:
    def __init__(
        self,
        schema: GraphQLSchema,
        ceilings: Ceilings,
        *,
        introspection: bool,
        use_reference: bool,
    ) -> None:
        self.ceilings = ceilings
        self._schema = schema
        self._use_reference = use_reference
        self.operation = Documents(self._schema, ceilings, introspection).operation

    async def execute(
        self, operation: Operation, variables: dict[str, Any], context: Loaders, root: Any = None
    ) -> ExecutionResult:
        check_input(variables, self.ceilings, "variables")
        context.field_names = operation.field_names
        if self._use_reference or operation.size.introspects:
            result = await reference.run(self._schema, operation, variables, context, root)
        else:
            compiled = operation.compiled = operation.compiled or Compiled(self._schema, operation)
            run = Run(compiled, compiled.variables.coerce(variables), context, root)
            result = await run.result(serially=operation.is_mutation)
        context.tally.require_room()
        return result

    async def source_events(
        self, operation: Operation, variables: dict[str, Any], context: Loaders
    ) -> AsyncGenerator[Any, None] | ExecutionResult:
        """A subscription's events, each to be passed to `execute` as its root, or its errors."""
        check_input(variables, self.ceilings, "variables")
        executor = Executor.build(
            self._schema, operation.document, None, context, variables, operation.name
        )
        if isinstance(executor, list):
            raise RequestError("INVALID_INPUT", executor)
        stream: Any = create_source_event_stream(executor)
        return await stream if isawaitable(stream) else stream  # type: ignore[no-any-return]

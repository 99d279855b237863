from collections.abc import Sequence

from graphql import GraphQLError


class RequestError(Exception):
    """The request cannot be run at all, so its reply has errors and no data."""

    def __init__(self, code: str, errors: Sequence[GraphQLError | str]) -> None:
        self.code = code
        self.errors = [GraphQLError(e) if isinstance(e, str) else e for e in errors]
        for error in self.errors:
            error.extensions = {**(error.extensions or {}), "code": code}
        super().__init__(self.errors[0].message)


class OverCeiling(RequestError):
    def __init__(self, limit: str, value: float, what: str) -> None:
        message = f"{what}: the limit {limit} is {value}."
        error = GraphQLError(message, extensions={"limit": limit, "value": value})
        super().__init__("REQUEST_LIMIT_EXCEEDED", [error])
        self.limit = limit

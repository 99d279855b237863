"""Finds the organization in the claims of an identity provider's token."""

from typing import Any

from app.domain.core.callers import Unauthenticated


def external_id(claims: dict[str, Any], path: str) -> str:
    named = _at(claims, path)
    if named is None:
        raise Unauthenticated(f'The token has no "{path}" claim to name its organization.')
    if isinstance(named, list) and len(named) == 1:
        [named] = named
    if type(named) not in (str, int):
        raise Unauthenticated(f'The token\'s "{path}" claim must be one external id.')
    return str(named)


def _at(value: Any, path: str) -> Any:
    """A name may have dots of its own, as a URL does, so the longest that fits is tried first."""
    if not isinstance(value, dict):
        return None
    found, name = value.get(path), path
    while found is None and "." in name:
        name = name.rpartition(".")[0]
        found = _at(value.get(name), path[len(name) + 1 :])
    return found

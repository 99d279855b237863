"""Making ids, and reading the forms in which callers write them."""

import re
from typing import NamedTuple

from uuid_utils import uuid7

from app.domain.core.errors import invalid, quoted
from app.domain.core.inputs import is_storable

RUNTIME_PREFIX = "runtime:"
EXTERNAL_PREFIX = "external:"

_HEX = "[0-9a-fA-F]"
_GUID = re.compile(rf"(\{{)?({_HEX}{{8}}(?:-{_HEX}{{4}}){{3}}-{_HEX}{{12}})(?(1)\}})")


class OrganizationRef(NamedTuple):
    """At most one is set. With neither, it names no organization."""

    id: str | None = None
    external_id: str | None = None


def new_id() -> str:
    # Ordered by time, so that inserts land at the end of an index.
    return str(uuid7())


def guid(text: str) -> str | None:
    match = _GUID.fullmatch(text)
    return match[2].lower() if match else None


def entitlement_guid(text: str) -> str | None:
    return guid(text.removeprefix(RUNTIME_PREFIX))


def chosen_id(text: str | None, field: str = "id") -> str:
    if text is None:
        return new_id()
    if parsed := guid(text):
        return parsed
    raise invalid(field, f"must be a GUID; {quoted(text)} is not one.")


def organization_ref(text: str) -> OrganizationRef:
    if text.startswith(EXTERNAL_PREFIX) and is_storable(text):
        return OrganizationRef(external_id=text.removeprefix(EXTERNAL_PREFIX).strip())
    return OrganizationRef(id=guid(text))

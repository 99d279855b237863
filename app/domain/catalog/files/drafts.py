"""What a file asks for, as the API's own requests, and how that meets what is stored."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Generic, Protocol, TypeVar

from app.domain.catalog.definitions import NewDefinition
from app.domain.catalog.facets import NewFacetDefinition
from app.domain.catalog.features import NewFeature
from app.domain.catalog.files.notes import Node, Notes
from app.domain.catalog.plans import LimitFamily, NewPlan
from app.domain.core.calendar import Term, TermUnit
from app.domain.core.errors import Refusal, quoted
from app.domain.core.inputs import name_key

# Stands in for a faulty term, so that automatic renewal is not blamed for having none.
ANY_TERM = Term(1, TermUnit.MONTH)


class Named(Protocol):
    name: str
    name_key: str


Request = TypeVar("Request")
Built = TypeVar("Built")
Stored = TypeVar("Stored", bound=Named)


@dataclass(kw_only=True)
class Entry(Generic[Request]):
    """The ids in its request are blank: a file goes by names."""

    name: str
    node: Node
    request: Request
    is_active: bool = True
    renamed_from: str | None = None


@dataclass(kw_only=True)
class FeatureEntry(Entry[NewFeature]):
    family: LimitFamily | None


@dataclass(kw_only=True)
class AddOnNames:
    base: str
    available_for: Sequence[str] | None = None
    requires: Sequence[str] = ()
    excludes: Sequence[str] = ()


@dataclass(kw_only=True)
class PlanEntry(Entry[NewPlan]):
    add_on: AddOnNames | None
    # Definitions' names.
    only_with: str | None
    only_without: str | None


@dataclass(kw_only=True)
class DefinitionEntry(Entry[NewDefinition]):
    facets: list[Entry[NewFacetDefinition]]
    plans: list[PlanEntry]


@dataclass
class Draft:
    """What could be read of a file. It is applied only if its notes have no problem."""

    notes: Notes
    features: list[FeatureEntry] = field(default_factory=list)
    definitions: list[DefinitionEntry] = field(default_factory=list)


Listed = TypeVar("Listed", bound=Entry[Any])


def attribute(key: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", key)


def built(entry: Entry[Request], build: Callable[[Request], Built], notes: Notes) -> Built:
    """A rule stops at its first refusal. Leaving out each refused part in turn finds them all."""
    request: Any = entry.request
    while True:
        try:
            return build(request)
        except Refusal as refusal:
            key, *path = refusal.field
            name = attribute(key)
            if path and path[0].isdigit():
                rest: Any = list(getattr(request, name))
                item = rest.pop(int(path[0]))
                path[0] = item.facet_definition_name if name == "facets" else item.key
            else:
                [default] = (each.default for each in fields(request) if each.name == name)
                rest = ANY_TERM if name == "term" else default
            notes.problem(entry.node.at(key, *path), refusal.message)
            request = replace(request, **{name: rest})


def paired(
    entries: Sequence[Listed], stored: Iterable[Stored], notes: Notes
) -> tuple[list[tuple[Listed, Stored | None]], list[Stored]]:
    """Each entry with what it edits, in an order that frees a name before it is taken again;
    and what no entry lists. A rename is heeded only while its new name is free."""
    left = {each.name_key: each for each in stored}
    waiting = {name_key(entry.name): entry for entry in entries}
    pairs: list[tuple[Listed, Stored | None]] = []

    def former(entry: Listed) -> str:
        return name_key(entry.renamed_from or "")

    while key := next((k for k, e in waiting.items() if k not in left and former(e) in left), ""):
        entry = waiting.pop(key)
        pairs.append((entry, left.pop(former(entry))))
    for key, entry in waiting.items():
        if former(entry) != key and (other := left.get(former(entry))):
            message = (
                f"{quoted(other.name)} is not renamed, because {quoted(entry.name)} exists too. "
                "Take renamedFrom out, or choose a name that is free."
            )
            notes.warn(entry.node.at("renamedFrom"), "RENAME_IGNORED", message)
    pairs += [(entry, left.pop(key, None)) for key, entry in waiting.items()]
    return pairs, list(left.values())

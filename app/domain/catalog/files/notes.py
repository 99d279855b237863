"""A file's values with their lines, and what is found wrong with them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice, tee
from typing import NamedTuple

from app.domain.core.errors import Caveat, Refusal, quoted
from app.domain.core.spelling import Speller

MAX_PROBLEMS = 1_000
_CHOICES_SHOWN = 20


@dataclass(frozen=True, slots=True)
class Node:
    """A scalar stays text until its field says what it is, so `NO` can be a name."""

    line: int
    # The key that it stands under, for messages.
    name: str
    value: "str | list[Node] | dict[str, Node] | None"
    # Whether it is a null because nothing at all is written.
    is_blank: bool = False
    # Whether YAML would take its text for a number, true or false.
    is_literal: bool = False

    @property
    def entries(self) -> "dict[str, Node]":
        return self.value if isinstance(self.value, dict) else {}

    def holding(self, value: "str | list[Node] | dict[str, Node] | None") -> "Node":
        return Node(self.line, self.name, value)

    def at(self, *path: str) -> "Node":
        """What is under those keys. If nothing is, a null on the nearest line."""
        node = self
        for key in path:
            node = node.entries.get(key) or Node(node.line, key, None)
        return node


class Problem(NamedTuple):
    line: int
    message: str

    def __str__(self) -> str:
        return f"Line {self.line}: {self.message}"


class Unreadable(Exception):
    """A problem after which nothing more can be checked."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.problem = Problem(line, message)


@dataclass
class Notes:
    # A set, because a value that several plans inherit is checked with each.
    problems: set[Problem] = field(default_factory=set)
    warnings: list[Caveat] = field(default_factory=list)
    speller: Speller = field(default_factory=Speller, compare=False)

    def problem(self, node: Node, message: str) -> None:
        if len(self.problems) >= MAX_PROBLEMS:
            stop = f"Checking stopped here, after {MAX_PROBLEMS:,} problems. Mend those first."
            raise Unreadable(node.line, stop)
        self.problems.add(Problem(node.line, message))

    def warn(self, node: Node, code: str, message: str) -> None:
        warning = Caveat(code, str(Problem(node.line, message)))
        if len(self.warnings) < MAX_PROBLEMS and warning not in self.warnings:
            self.warnings.append(warning)

    @contextmanager
    def refusals(self, node: Node) -> Iterator[None]:
        """Notes a refusal on the line of its field, and goes on after the block."""
        try:
            yield
        except Refusal as refusal:
            self.problem(node.at(*refusal.field), refusal.message)

    def suggestion(self, given: str, choices: Iterable[str], otherwise: str = "") -> str:
        """The likeliest of the choices; else `otherwise`; else the choices themselves."""
        choices, listed = tee(choices)
        if near := self.speller.nearest(given, choices):
            return f"Did you mean {quoted(near)}?"
        names = list(islice(listed, _CHOICES_SHOWN + 1))
        if otherwise or not names:
            return otherwise or "There are none to choose from, so leave it out."
        shown = ", ".join(map(quoted, names[:_CHOICES_SHOWN]))
        return f"Choose from {shown}{', ...' if names[_CHOICES_SHOWN:] else '.'}"

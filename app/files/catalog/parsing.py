"""YAML text as nodes, within limits that hold while it is parsed."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import yaml

from app.domain.catalog.files.notes import Node, Notes, Unreadable
from app.domain.core.errors import quoted
from app.domain.core.inputs import is_storable

MAX_BYTES = 5_000_000
MAX_DEPTH = 20
MAX_VALUES = 250_000

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_STANDARD = "tag:yaml.org,2002:"
_TAGS = {None, "!", *(_STANDARD + t for t in ("str", "int", "float", "bool", "null", "map", "seq"))}
# What JSON and YAML 1.1, in which a catalog is exported, both read so.
_LITERAL = re.compile(r"true|false|-?(0|[1-9][0-9]{0,30})(\.[0-9]+(e[-+][0-9]+)?)?")
_TOO_DEEP = f"The file is nested more than {MAX_DEPTH} deep here. Check the indentation."
_SYNTAX_HINTS = {
    "\t": "Indent with spaces, not tabs.",
    "\xa0": "This line or the one above has a no-break space. Type an ordinary one.",
    "```": "Take out the ``` lines around the YAML.",
    "<<<<<<<": "Finish the merge that left this marker.",
}
_QUOTE_HINT = (
    "Check the indentation, and put quotes around text that has : # [ { , or starts oddly."
)


class Budget:
    """Aliases, `extends` and defaults can make a small file huge, so all of them count."""

    def __init__(self) -> None:
        self._values = self._characters = 0

    def spend(self, node: Node) -> None:
        """For a node and everything in it."""
        self._values += 1
        self._characters += len(node.value) if isinstance(node.value, str) else 0
        if self._values > MAX_VALUES or self._characters > MAX_BYTES:
            message = (
                f"With aliases and inherited values written out, the file has more than "
                f"{MAX_VALUES:,} values or {MAX_BYTES:,} characters. Split it by definition."
            )
            raise Unreadable(node.line, message)
        for part in _parts(node):
            self.spend(part)


def _parts(node: Node) -> list[Node]:
    return node.value if isinstance(node.value, list) else list(node.entries.values())


def _height(node: Node) -> int:
    return 1 + max(map(_height, _parts(node)), default=0)


def parse(text: str, notes: Notes, budget: Budget) -> Node:
    if not is_storable(text):
        line = next(n for n, each in enumerate(text.split("\n"), 1) if not is_storable(each))
        raise Unreadable(line, "This line has a character that is not text. Save it as UTF-8.")
    try:
        return _Parser(yaml.parse(text, _LOADER), notes, budget).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text) from None
    except yaml.reader.ReaderError as error:
        character = chr(error.character)
        line = text.count("\n", 0, max(text.find(character), 0)) + 1
        message = f"This line has the control character {character!a}. Take it out."
        raise Unreadable(line, message) from None


def _syntax_error(error: yaml.MarkedYAMLError, text: str) -> Unreadable:
    lines = text.splitlines() or [""]
    at, start = (
        min(mark.line if mark else 0, len(lines) - 1)
        for mark in (error.problem_mark, error.context_mark or error.problem_mark)
    )
    if "nesting depth" in (error.problem or ""):
        # The library reads ahead, and so can reach its own, higher limit first.
        return Unreadable(at + 1, _TOO_DEEP)
    # A faulty line often shows only on the next.
    near = "".join([lines[start], *lines[max(at - 1, 0) : at + 1]])
    hint = next((hint for sign, hint in _SYNTAX_HINTS.items() if sign in near), _QUOTE_HINT)
    context = f", {error.context} from line {start + 1}" if error.context and start != at else ""
    return Unreadable(at + 1, f"This is not valid YAML: {error.problem}{context}. {hint}")


class _Parser:
    def __init__(self, events: Iterator[Any], notes: Notes, budget: Budget) -> None:
        self._events, self._notes, self._budget = events, notes, budget
        self._anchors: dict[str, Node] = {}

    def document(self) -> Node:
        found = None
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self._node(next(self._events), "The file", 1)
                if found and node.value is not None:
                    message = "A second document starts here. Join the two, or apply each alone."
                    raise Unreadable(node.line, message)
                found = found if node.value is None else node
        if found is None:
            raise Unreadable(1, "The file is empty. `grantbook catalog export` writes one to edit.")
        return found

    def _node(self, event: Any, name: str, depth: int, line: int = 0) -> Node:
        here = Node(line or event.start_mark.line + 1, name, None)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event.anchor or "", here, depth)
        _require_depth(here, depth)
        if event.tag not in _TAGS:
            message = f"The tag {quoted(event.tag)} has no meaning here. If it is text, quote it."
            self._notes.problem(here, message)
        if isinstance(event, yaml.ScalarEvent):
            is_null = event.value in _NULLS and not event.style and event.tag != f"{_STANDARD}str"
            node = replace(here, is_blank=not event.value) if is_null else here.holding(event.value)
            if not (event.style or event.tag) and _LITERAL.fullmatch(event.value):
                node = replace(node, is_literal=True)
            self._budget.spend(node)
        else:
            self._budget.spend(here)
            if isinstance(event, yaml.SequenceStartEvent):
                node = here.holding([self._node(e, name, depth + 1) for e in self._until_end()])
            else:
                node = here.holding(self._mapping(depth))
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _until_end(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _alias(self, anchor: str, here: Node, depth: int) -> Node:
        if anchor not in self._anchors:
            message = (
                f"The alias {quoted('*' + anchor)} has no finished anchor above it. Put "
                f"{quoted('&' + anchor)} on an earlier value or, if this is text, quote it."
            )
            raise Unreadable(here.line, message)
        node = replace(self._anchors[anchor], line=here.line, name=here.name, is_blank=False)
        self._budget.spend(node)
        _require_depth(node, depth + _height(node) - 1)
        return node

    def _mapping(self, depth: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        sources: list[Node] = []
        for event in self._until_end():
            line = event.start_mark.line + 1
            if not isinstance(event, yaml.ScalarEvent):
                raise Unreadable(line, "A key must be plain text. Put quotes around this one.")
            key = event.value.strip()
            node = self._node(next(self._events), key, depth + 1, line)
            if key == "<<" and not event.style:
                # The first to have a key wins.
                for source in node.value if isinstance(node.value, list) else [node]:
                    if not isinstance(source.value, dict):
                        self._notes.problem(node, "<< merges mappings only. Give it one's alias.")
                    sources.append(source)
            elif (first := own.setdefault(key, node)) is not node:
                message = f"{quoted(key)} is already on line {first.line}. Keep one of the two."
                self._notes.problem(node, message)
        return {k: v for source in reversed(sources) for k, v in source.entries.items()} | own


def _require_depth(node: Node, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise Unreadable(node.line, _TOO_DEEP)

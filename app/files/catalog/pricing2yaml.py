"""Rewrites a Pricing2Yaml document in our own layout. Each value keeps its line."""

import re
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from app.domain.catalog.files.notes import Node, Notes, Unreadable
from app.domain.core.errors import quoted
from app.domain.core.inputs import name_key
from app.files.catalog.parsing import Budget
from app.files.catalog.shapes import FLAG, TEXT, WHOLE, choice, mapping

_SECTIONS = ("features", "usageLimits", "usageLimitsExtensions")
_LISTS = {"availableFor": "availableFor", "dependsOn": "requires", "excludes": "excludes"}
_MONTHLY = {"term": "1 month", "renewalPolicy": "AUTOMATIC"}
_PER = re.compile(r"/\s*(min|hour|day|week|month|year)(?:ute)?s?\b", re.IGNORECASE)


class _ValueType(StrEnum):
    BOOLEAN = "BOOLEAN"
    NUMERIC = "NUMERIC"
    TEXT = "TEXT"


class _LimitType(StrEnum):
    NON_RENEWABLE = "NON_RENEWABLE"
    RENEWABLE = "RENEWABLE"
    TIME_DRIVEN = "TIME_DRIVEN"
    RESPONSE_DRIVEN = "RESPONSE_DRIVEN"


_VALUE_TYPE, _LIMIT_TYPE = choice(_ValueType), choice(_LimitType)


@dataclass
class _Key:
    node: Node
    # None if it is faulty.
    type: str | None
    family: str | None = None
    reset_every: Node | None = None


def is_one(root: Node) -> bool:
    return "syntaxVersion" in root.entries or "saasName" in root.entries


def translated(root: Node, notes: Notes, budget: Budget) -> Node:
    version, product = root.at("syntaxVersion"), root.at("saasName")
    if not (
        isinstance(version.value, str) and re.fullmatch(r"[23](\.\d+)*", version.value.strip())
    ):
        found = quoted(version.value) if isinstance(version.value, str) else "missing"
        message = f"syntaxVersion is {found}. Bring the file up to Pricing2Yaml 2.x or 3.x."
        raise Unreadable(version.line, message)
    if not isinstance(product.value, str):
        raise Unreadable(product.line, "saasName is missing. Give it the name of the product.")
    return _Pricing(root, notes, budget).catalog(product.value.strip())


def _made(origin: Node, **fields: Any) -> Node:
    """A record on its origin's line, without the fields that have nothing to say."""
    entries = {
        key: part if isinstance(part, Node) else Node(origin.line, key, part)
        for key, part in fields.items()
    }
    return origin.holding(
        {key: node for key, node in entries.items() if node.value not in (None, "")}
    )


class _Pricing:
    def __init__(self, root: Node, notes: Notes, budget: Budget) -> None:
        self._root, self._notes, self._budget = root, notes, budget
        self._heed_typos(root, "features", "usageLimits", "plans", "addOns")
        self._plans = mapping(root.at("plans"), notes)
        self._add_ons = mapping(root.at("addOns"), notes)
        self._keys: dict[str, _Key] = {}
        for section in _SECTIONS[:2]:
            for key, node in mapping(root.at(section), notes).items():
                if first := self._keys.get(key):
                    message = f"{quoted(key)} is also a feature, on line {first.node.line}."
                    notes.problem(node, f"{message} They share one namespace, so rename one.")
                else:
                    self._keys[key] = self._key(key, node, section)

    def _heed_typos(self, node: Node, *read: str) -> None:
        """Other fields are ignored, which must not hide the misspelling of one that counts."""
        missing = [key for key in read if key not in node.entries]
        for key, part in mapping(node, self._notes).items():
            if key not in read and (near := self._notes.speller.nearest(key, missing, 0.85)):
                self._notes.problem(part, f"{quoted(key)} is not a field. Did you mean {near!r}?")

    def _needed(self, node: Node, key: str, example: str) -> Node:
        if (part := node.at(key)).value is None:
            self._notes.problem(node, f"{quoted(node.name)} needs its {key}, such as {example}.")
        return part

    def _key(self, key: str, node: Node, section: str) -> _Key:
        notes = self._notes
        self._heed_typos(node, "defaultValue", "trackable", "period")
        kind = _VALUE_TYPE.read(self._needed(node, "valueType", "BOOLEAN"), notes)
        if kind == "TEXT":
            sellers = (*self._plans.values(), *self._add_ons.values())
            values = [node.at("defaultValue"), *(s.at(section, key, "value") for s in sellers)]
            return _Key(node, "LIST" if any(type(v.value) is list for v in values) else "TEXT")
        if kind != "NUMERIC":
            return _Key(node, kind)
        if section == "features" or FLAG.read(node.at("trackable"), notes) is False:
            return _Key(node, "NUMBER")
        renewal = _LIMIT_TYPE.read(self._needed(node, "type", "RENEWABLE"), notes)
        if renewal in (None, "NON_RENEWABLE"):
            return _Key(node, "METERED", "CAPACITY")
        return _Key(node, "METERED", "QUOTA", self._window(node))

    def _window(self, node: Node) -> Node:
        period = node.at("period")
        if mapping(period, self._notes):
            count = WHOLE.read(period.at("value"), self._notes)
            count = 1 if count is None else count
            unit = TEXT.read(self._needed(period, "unit", "MONTH"), self._notes) or "month"
            unit = unit.strip().lower()
            if unit in ("sec", "second"):
                if count % 60:
                    message = "period must be whole minutes. Scale the limit to a minute or more."
                    self._notes.problem(period, message)
                count, unit = count // 60 or 1, "min"
        elif found := _PER.findall(TEXT.read(node.at("unit"), self._notes) or ""):
            count, unit = 1, found[-1].lower()
        else:
            count, unit = 1, "month"
            message = (
                f"{quoted(node.name)} does not say how often it refills, so it is monthly. "
                "Give it a period, or a unit like call/day."
            )
            self._notes.warn(node, "PERIOD_ASSUMED", message)
        return period.holding(f"{count} {'minute' if unit == 'min' else unit}")

    def catalog(self, product: str) -> Node:
        root = self._root
        features = {
            key: _made(
                about.node,
                type=about.type or "BOOLEAN",
                family=about.family,
                description=about.node.at("description"),
                unit=about.node.at("unit"),
            )
            for key, about in self._keys.items()
        }
        plans = {name: self._plan(node, **_MONTHLY) for name, node in self._plans.items()}
        definitions = {product: _made(root.at("saasName"), modelType="SUBSCRIPTION", plans=plans)}
        for name, node in self._add_ons.items():
            if name_key(name) == name_key(product):
                message = f"The add-on {quoted(name)} has the product's name. Rename one of them."
                self._notes.problem(node, message)
            else:
                plan = self._add_on(node, product)
                definitions[name] = _made(node, modelType="SUBSCRIPTION", plans={name: plan})
        return _made(root, features=features, definitions=definitions)

    def _add_on(self, node: Node, product: str) -> Node:
        if self._plans:
            lists = {ours: node.at(theirs) for theirs, ours in _LISTS.items()}
            return self._plan(node, addOn=_made(node, base=product, **lists))
        if ignored := [key for key in _LISTS if node.at(key).value]:
            message = (
                f"The file has no plans, so {quoted(node.name)} stands alone, and nothing "
                f"enforces its {' or '.join(ignored)}."
            )
            self._notes.warn(node, "TERMS_IGNORED", message)
        return self._plan(node, **_MONTHLY)

    def _plan(self, node: Node, **terms: Any) -> Node:
        """An add-on gives only what it names: its parent has the defaults."""
        self._heed_typos(node, *_SECTIONS, *_LISTS)
        is_add_on = "addOn" in terms
        defaults = {key: about.node.at("defaultValue") for key, about in self._keys.items()}
        values = {} if is_add_on else {k: v for k, v in defaults.items() if v.value is not None}
        own, extensions = self._own_values(node)
        features: dict[str, Node] = {}
        limits: dict[str, Node] = {}
        for key, given in (values | own).items():
            about, value = self._keys[key], Node(given.line, key, given.value)
            if about.type == "LIST" and value.value == "":
                value = value.holding([])
            more: dict[str, Any] = {}
            if key in extensions:
                more = {"combine": "ADD", "perUnit": "true"}
            elif is_add_on and about.type in ("NUMBER", "METERED"):
                more = {"combine": "RAISE_TO"}
            if about.type:
                target, main = (limits, "quantity") if about.family else (features, "value")
                fields = _made(value, resetEvery=about.reset_every, **more).entries
                target[key] = value.holding(fields | {main: value})
                self._budget.spend(value)
        description = node.at("description")
        return _made(node, description=description, features=features, limits=limits, **terms)

    def _own_values(self, node: Node) -> tuple[dict[str, Node], set[str]]:
        own: dict[str, Node] = {}
        for section in _SECTIONS:
            for key, given in mapping(node.at(section), self._notes).items():
                if key not in self._keys:
                    hint = self._notes.suggestion(
                        key, self._keys, "Declare it at the top of the file."
                    )
                    self._notes.problem(given, f"{quoted(key)} is no feature or limit. {hint}")
                elif key in own:
                    message = f"{quoted(key)} is already given on line {own[key].line}."
                    self._notes.problem(given, f"{message} Keep one of the two.")
                else:
                    own[key] = given.at("value") if isinstance(given.value, dict) else given
        return own, set(node.at(_SECTIONS[2]).entries)

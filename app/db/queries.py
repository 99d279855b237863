"""Loads the named queries in sql/queries.

A query starts at `-- name: x` and is called as `<file>.x`, whichever folder the file is in.
It takes `:parameters` by name.
`{{file.x}}` pastes in another entry. A line that ends in `-- if p` is kept only when `p` is
neither None nor False, and `-- unless p` is the reverse: each mix of filters is then its own
prepared statement, with a plan that fits it.

`python -m app.db.queries holdings.of_one_key scope` prints a statement for psql, with those
conditions on.
"""

import re
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parent.parent
SQL_DIR = _PACKAGE / "sql" if (_PACKAGE / "sql").is_dir() else _PACKAGE.parent / "sql"

_NAME = re.compile(r"^-- name: (\w+)\n", re.MULTILINE)
_INCLUDE = re.compile(r"\{\{([\w.]+)\}\}")
_CONDITION = re.compile(r"-- (if|unless) (\w+)$")
_PARAMETER = re.compile(r"(?<![:\w']):([a-z_]+)")


@cache
def sources() -> dict[str, str]:
    found: dict[str, str] = {}
    for path in (SQL_DIR / "queries").rglob("*.sql"):
        _, *parts = _NAME.split(path.read_text(encoding="utf-8"))
        for name, body in zip(parts[::2], parts[1::2], strict=True):
            lines = [line for line in body.splitlines() if not line.lstrip().startswith("--")]
            assert f"{path.stem}.{name}" not in found, f"{path} repeats the name {name}"
            found[f"{path.stem}.{name}"] = "\n".join(lines).strip()
    return found


@cache
def _conditions(name: str) -> tuple[str, ...]:
    source = sources()[name]
    own = [match[2] for line in source.splitlines() if (match := _CONDITION.search(line))]
    pasted = [found for entry in _INCLUDE.findall(source) for found in _conditions(entry)]
    return tuple(dict.fromkeys(own + pasted))


def _expand(name: str, given: tuple[str, ...]) -> str:
    lines = []
    for line in sources()[name].splitlines():
        match = _CONDITION.search(line)
        if match is None:
            lines.append(line)
        elif (match[2] in given) == (match[1] == "if"):
            lines.append(line[: match.start()])
    return _INCLUDE.sub(lambda match: _expand(match[1], given), "\n".join(lines))


@cache
def _compile(name: str, given: tuple[str, ...]) -> tuple[str, tuple[str, ...]]:
    text = _expand(name, given)
    order = tuple(dict.fromkeys(_PARAMETER.findall(text)))
    return _PARAMETER.sub(lambda match: f"${order.index(match[1]) + 1}", text), order


def bind(name: str, parameters: Mapping[str, Any]) -> tuple[str, list[Any]]:
    """The statement's text and its positional arguments."""
    given: tuple[str, ...] = ()
    for condition in _conditions(name):
        if (value := parameters.get(condition)) is not None and value is not False:
            given += (condition,)
    text, order = _compile(name, given)
    return text, list(map(parameters.__getitem__, order))


if __name__ == "__main__":
    print(_PARAMETER.sub(r":'\1'", _expand(sys.argv[1], tuple(sys.argv[2:]))) + ";")

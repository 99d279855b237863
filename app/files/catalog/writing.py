"""Writes a listing of the catalog as YAML that is easy to edit."""

from decimal import Decimal
from typing import Any

import yaml

from app.domain.core.amounts import plain
from app.files.catalog.shapes import TWO_MEANINGS

_TAG = "tag:yaml.org,2002:"
_WIDTH = 100
_HEAD = "# A Grantbook catalog. Edit it, then run: grantbook catalog apply FILE --dry-run\n"


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)


def _text(dumper: _Dumper, text: str) -> yaml.Node:
    style = None
    if not text.replace("\n", "").isprintable():
        # Only here is every character escaped that a reader might take for a line break.
        style = '"'
    elif "\n" in text:
        # A block that ends in blank lines would take in the one that follows it.
        style = '"' if text.endswith("\n\n") or not text.strip() else "|"
    return dumper.represent_scalar(f"{_TAG}str", text, style)


def _number(dumper: _Dumper, number: Decimal) -> yaml.Node:
    digits = plain(number)
    digits += "0" * bool(TWO_MEANINGS.fullmatch(digits))
    return dumper.represent_scalar(_TAG + ("float" if "." in digits else "int"), digits)


def _list(dumper: _Dumper, items: list[Any]) -> yaml.Node:
    fits = sum(len(item) + 2 if isinstance(item, str) else _WIDTH for item in items) < _WIDTH / 2
    return dumper.represent_sequence(f"{_TAG}seq", items, flow_style=fits)


_Dumper.add_representer(str, _text)
_Dumper.add_representer(Decimal, _number)
_Dumper.add_representer(list, _list)


def _section(name: str, entries: dict[str, Any]) -> str:
    return yaml.dump(
        {name: entries}, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=_WIDTH
    )


def write(listing: dict[str, Any]) -> str:
    """With a blank line before each definition but the first."""
    each = [
        _section("definitions", {name: fields}).removeprefix("definitions:\n")
        for name, fields in listing["definitions"].items()
    ]
    definitions = "definitions:\n" + "\n".join(each) if each else "definitions: {}\n"
    return "\n".join([_HEAD, _section("features", listing["features"]), definitions])

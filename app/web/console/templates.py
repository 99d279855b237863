"""Renders the templates, which escape everything that they are given."""

import operator
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from app.web.console import wording

_JINJA = Environment(
    loader=FileSystemLoader(Path(__file__).parent / "html"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
for _name in (
    "number",
    "day",
    "last_day",
    "moment",
    "words",
    "value",
    "term",
    "renewal",
    "held",
    "gives",
):
    _JINJA.filters[_name] = getattr(wording, _name)
_JINJA.filters["twice"] = lambda each: (each, each)
_JINJA.tests["has"] = operator.contains


def render(template: str, **values: Any) -> str:
    return _JINJA.get_template(template).render({"visit": None, "notice": None} | values)

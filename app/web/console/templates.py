"""Renders the templates, which escape everything that they are given."""

import operator
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette.requests import Request

from app.services.core.session import Runtime
from app.web.console import wording

ROOT = "/console"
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
    "cap",
    "scheduled",
    "override",
    "term",
    "renewal",
    "held",
    "condition",
):
    _JINJA.filters[_name] = getattr(wording, _name)
_JINJA.tests["has"] = operator.contains


def root_of(request: Request) -> str:
    """The console's path, as the browser sees it."""
    return f"{request.scope.get('root_path', '')}{ROOT}"


def render(request: Request, template: str, **values: Any) -> str:
    runtime: Runtime = request.app.state.runtime
    sandbox_now = runtime.is_sandbox and runtime.clock().isoformat()
    usual = {"visit": None, "notice": None, "root": root_of(request), "sandbox_now": sandbox_now}
    return _JINJA.get_template(template).render(usual | values)

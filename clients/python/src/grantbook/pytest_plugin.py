"""The `grantbook_sandbox` fixture. pytest finds it once the client is installed."""

from collections.abc import Iterator
from pathlib import Path

import pytest

from grantbook.testing import Sandbox, start_sandbox


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini(
        "grantbook_catalog",
        "The catalog file of each Grantbook sandbox, from the project's root.",
        default="catalog.yaml",
    )


@pytest.fixture
def grantbook_catalog(pytestconfig: pytest.Config) -> Path | None:
    """The catalog file of the sandbox. Override it to give some tests another, or None."""
    file = pytestconfig.rootpath / str(pytestconfig.getini("grantbook_catalog"))
    if not file.is_file():
        remedy = "Name your catalog file with grantbook_catalog in pytest's settings."
        pytest.fail(f"There is no {file}. {remedy}", pytrace=False)
    return file


@pytest.fixture
def grantbook_sandbox(grantbook_catalog: Path | None) -> Iterator[Sandbox]:
    """A client of a new Grantbook sandbox that has your catalog. Each test has its own."""
    with start_sandbox(grantbook_catalog) as sandbox:
        yield sandbox

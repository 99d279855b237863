from pathlib import Path

import pytest

from tests.external.programs import copy_of, run


@pytest.fixture(scope="session")
async def packages(tmp_path_factory):
    """A copy of partners/, with its npm packages installed."""
    folder = copy_of(Path(__file__).parent / "partners", tmp_path_factory.mktemp("partners"))
    await run("npm", "install", "--no-audit", "--prefer-offline", cwd=folder)
    return folder

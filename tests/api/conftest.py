import pytest


@pytest.fixture
async def org(api):
    return await api.organization(externalId="acme")


@pytest.fixture
async def pro(api):
    return await api.definition("Pro")

import re

from graphql import build_schema, is_specified_scalar_type

from app.api.core.codes import EVENT_TYPES, WARNING_CODES
from app.api.schema import sdl
from app.domain.events.records import EventType
from tests.support import ROOT
from tests.support.servers import grantbook


async def test_the_committed_schema_is_the_one_served(api):
    committed = (ROOT / "schema.graphql").read_text()
    assert (await grantbook("schema")).stdout == committed, "It is stale: run `make schema`."
    assert (await api.http.get("/schema.graphql")).text == committed


def test_every_element_is_described():
    elements = {}
    for name, type_ in build_schema(sdl()).type_map.items():
        if not name.startswith("__") and not is_specified_scalar_type(type_):
            elements[name] = type_
            for member, part in getattr(type_, "fields", getattr(type_, "values", {})).items():
                elements[f"{name}.{member}"] = part
                arguments = getattr(part, "args", {})
                elements |= {f"{name}.{member}({a})": each for a, each in arguments.items()}
    assert "Query.organizations(search)" in elements
    assert [name for name, element in elements.items() if not element.description] == []


def test_the_schema_opens_with_what_people_came_for():
    built = build_schema(sdl())
    assert re.findall(r"(?m)^type (\w+)", sdl())[:4] == [
        *("Query", "Mutation", "Subscription", "Organization")
    ]
    assert list(built.query_type.fields)[:7] == [
        *("organization", "organizations", "entitlementInstance"),
        *("entitlementInstanceByName", "entitlementInstances", "checkFeature", "checkAccess"),
    ]
    assert list(built.mutation_type.fields)[:4] == [
        *("grantEntitlement", "grantEntitlements", "renewEntitlement", "revokeEntitlement")
    ]


def test_every_warning_code_and_event_type_is_described():
    source = "".join(path.read_text() for path in (ROOT / "app").rglob("*.py"))
    given = re.findall(r'(?:Caveat\(|\.warn\([^"]*(?:"\w+"\), )?)\s*"([A-Z_]+)"', source)
    assert set(given) == set(WARNING_CODES)
    assert set(EVENT_TYPES) == set(EventType)

import json
import re

import pytest
from graphql import parse, validate

from app.api.schema import schema
from app.domain.events.records import EventType
from app.services import demo
from app.settings import Settings
from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# A GraphQL example, and the reply that the page shows right after it, if any.
EXAMPLE = re.compile(r"```graphql\n(.*?)```(?:\s*```json\n(.*?)```)?", re.DOTALL)


def page(name):
    return (ROOT / "docs" / name).read_text()


def note_ids(value, ids, name=""):
    """Lets an example use `$reservationId` for the id of the last `reservation` returned."""
    if isinstance(value, dict):
        ids |= {f"{name}Id": value["id"]} if "id" in value else {}
        for key, part in value.items():
            note_ids(part, ids, key)


@pytest.mark.parametrize(
    "path", [p for p in PAGES if EXAMPLE.search(p.read_text())], ids=lambda p: p.name
)
async def test_a_pages_examples_run_in_order_on_the_demo(api, path):
    await demo.load_if_empty(api.state.runtime)
    ids = {}
    for document, shown in EXAMPLE.findall(path.read_text()):
        if document.startswith("subscription"):
            assert validate(schema._schema, parse(document)) == []
            continue
        reply = await api.raw(document, **ids)
        assert "errors" not in reply, document
        if shown:
            assert reply == json.loads(shown), document
        else:
            assert not any(part and part.get("userErrors") for part in reply["data"].values()), (
                reply
            )
        note_ids(reply["data"], ids)


def test_every_setting_is_listed_with_its_default():
    rows = dict(re.findall(r"(?m)^\| `GRANTBOOK_(\w+)` \| ([^|]*) \|", page("configuration.md")))
    assert set(rows) == {name.upper() for name in Settings.model_fields}
    for name, field in Settings.model_fields.items():
        if isinstance(field.default, str | int | float):
            assert rows[name.upper()].strip("`") == str(field.default).lower(), name


def test_every_event_type_is_listed():
    assert [name for name in EventType if f"`{name}`" not in page("events.md")] == []


def test_links_lead_somewhere():
    for path in PAGES:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", path.read_text()):
            linked = path.parent / target if target else path
            assert linked.exists(), (path.name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", linked.read_text())
                assert anchor in [each.lower().replace(" ", "-") for each in headings], anchor

"""Plays the model's stories on an earlier commit and on this one, and compares every reply.

Run it in a checkout of the earlier commit with GRANTBOOK_TEST_REPLIES naming an empty folder,
and then here with the same folder.
"""

import json
import os
import re
from pathlib import Path

import pytest

from tests.model.driver import outline, play
from tests.model.server import serving

FOLDER = os.environ.get("GRANTBOOK_TEST_REPLIES")
STORIES = 12
_GUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_EVERYTHING = """query ($id: ID!) { organization(id: $id) {
    balances { limitKey granted used reserved available resetsAt carried carriedLapsesAt paid }
    features { key allowed message validUntil spendable }
    entitlementInstances(first: 50) { nodes { runtime {
        limits { key granted used reserved resetsAt carried paid }
        quantityLedger(first: 3) { nodes { operation quantity availableAfter } } } } } } }"""


@pytest.mark.skipif(not FOLDER, reason="It needs the replies of an earlier commit.")
@pytest.mark.parametrize("part", range(12))
async def test_every_reply_is_the_same(part, database_url):
    async with serving(database_url) as server:
        query, call, replies, owner = server.query, server.call, [], {}

        async def noted(document, /, **variables):
            replies.append([variables, reply := await query(document, **variables)])
            return reply

        async def followed(mutation, selection, given):
            payload = await call(mutation, selection, given)
            if mutation == "createOrganization":
                owner.update(payload["organization"])
            await noted(_EVERYTHING, **owner)
            return payload

        server.query, server.call, differences = noted, followed, []
        for seed in range(part * STORIES, (part + 1) * STORIES):
            replies.clear()
            story, failure = await play(server, *outline(seed))
            text = re.sub(r'"idempotencyKey": "\d+"', '"key": 0', json.dumps(replies))
            now, path = json.loads(_GUID.sub("id", text)), Path(FOLDER, f"{seed}.json")
            if not path.exists():
                path.write_text(json.dumps(now))
            pairs = zip(json.loads(path.read_text()), now, strict=False)
            for index, (before, after) in enumerate(pairs):
                if found := list(_differences(before, after)):
                    last = next(each for each, _ in reversed(now[: index + 1]) if "input" in each)
                    differences.append(
                        f"{seed}, reply {index}, at {server.clock.now}: {found} {last}"
                    )
                    break
            if failure:
                differences.append(f"{seed}: {story.log[-1]}: {failure}")
        assert not differences, "\n".join(differences)


def _differences(before, after, path=""):
    if isinstance(before, dict) and isinstance(after, dict):
        # A row that settles another now goes by its window's closing allowance.
        kind = str(before.get("operation") or before.get("type")).lower()
        if any(word in kind for word in ("commit", "release", "reverse")):
            for each in (before, before.get("data", {})):
                each.pop("availableAfter", None)
        for key in before:
            yield from _differences(before[key], after.get(key), f"{path}.{key}")
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        for index, pair in enumerate(zip(before, after, strict=True)):
            yield from _differences(*pair, f"{path}.{index}")
    elif before != after:
        yield path, before, after

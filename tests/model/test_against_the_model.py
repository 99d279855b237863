"""Drives the API with random writes, retries and clock jumps, and compares it with the model.

A failure shows its story's seed, and the fewest steps that cause it. To play only that story, set
GRANTBOOK_TEST_STORY to the seed.
"""

import os
from collections import Counter

import pytest

from tests.model.driver import tell
from tests.model.server import serving
from tests.support import LONG

# Many parts, so that the workers share them evenly and each database stays small.
PARTS, OPERATIONS = (50, 4_000) if LONG else (1, 1_300)
STORIES_AT_MOST = 200
# Any seed would do. From this one, the rarest kind succeeds within the quick run's share.
FIRST_SEED = 0 if LONG else 50
STORY = os.environ.get("GRANTBOOK_TEST_STORY")
KINDS = {
    *("grant", "add-on", "renew", "backfill", "extend", "suspend", "resume", "cancel", "revoke"),
    *("change plan: new period", "change plan: keep period", "change plan: period end"),
    *("leave a trial", "restart usage", "end add-ons", "quantity now", "quantity later"),
    *("unschedule", "migrate now", "migrate later", "attach", "detach"),
    *("override: SET", "override: AT_LEAST", "remove override"),
    *("sync: ACTIVE", "sync: SUSPENDED", "sync: CANCELLED", "sync: ENDED", "sync: stale"),
    *("consume", "reserve", "commit", "excess", "release", "return", "adjust", "reverse"),
    *("record now", "record late", "record ahead", "rollover", "capped"),
    *("set cap", "set usage", "paid at a rate", "billed", "corrected"),
    *("balance.low", "balance.exhausted", "ask of the past", "ask of the future"),
    *("retry", "clock job", "idle clock", "long history", "answer kept", "past kept", "dormant"),
}


async def explore(server, seeds):
    """Goes on past its share of operations while some kind has yet to succeed."""
    succeeded = Counter()
    for seed in seeds:
        succeeded += await tell(server, seed)
        if succeeded["operations"] >= OPERATIONS and succeeded.keys() >= KINDS:
            break
    assert KINDS - succeeded.keys() == set()
    assert succeeded["not tried"] < succeeded["operations"] / 15
    return succeeded


@pytest.mark.parametrize("part", range(1 if STORY else PARTS))
async def test_the_api_agrees_with_the_model_and_the_books_balance(part, database_url, request):
    seeds = range(FIRST_SEED + part * STORIES_AT_MOST, (part + 1) * STORIES_AT_MOST)
    async with serving(database_url) as server:
        succeeded = await (tell(server, int(STORY)) if STORY else explore(server, seeds))
        assert await server.faults() == []
    request.node.user_properties.append(("operations", succeeded["operations"]))

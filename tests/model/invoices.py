"""At a story's end: each billable unit is in one statement, and reports add up to the ledger."""

from collections import Counter, defaultdict

from tests.model.reference import DAY, HOUR
from tests.model.reference.windows import windows_of
from tests.model.server import instant, number
from tests.model.story import agree

_KEYS = "calls", "pool"
_STATEMENT = (
    "id limitKey entitlement { instance { id } } corrects { id } granted used overage newOverage"
)
_REPORT = """query ($org: ID!, $key: String!, $from: Date!, $to: Date!) { organization(id: $org) {
    usageReport(limitKey: $key, startDate: $from, endDate: $to, groupBy: BENEFICIARY, first: 250)
        { nodes { beneficiary { entityId } used } } } }"""


def _windows(story, key):
    """The moves of each entitlement's windows."""
    for g in story.account.grants:
        for window in windows_of(g, key):
            yield g, [move for move in window.moves if move.grant is g]


async def compare(story):
    # Usage that was recorded ahead comes due, and then every window ends.
    story.account.advance(story.now + 6)
    story.server.set_clock(story.now)
    await story.close()
    story.server.set_clock(story.now + 2 * HOUR)
    # By the id of each window's last statement.
    stated = {}
    for each in await story.server.api.statements(_STATEMENT, organizationId=story.org):
        earlier = stated.pop(each["corrects"]["id"])["billed"] if each["corrects"] else 0
        stated[each["id"]] = each | {"billed": earlier + number(each["newOverage"])}
        story.succeeded["corrected"] += bool(each["corrects"])
    for key in _KEYS:
        _compare_statements(story, key, [e for e in stated.values() if e["limitKey"] == key])
        await _compare_report(story, key)


def _compare_statements(story, key, stated):
    shown, expected = defaultdict(list), defaultdict(list)
    for each in stated:
        agree(0 <= each["billed"] <= number(each["overage"]), True, "billed", each)
        if used := number(each["used"]):
            shown[each["entitlement"]["instance"]["id"], used].append(each)
    for g, moves in _windows(story, key):
        if used := sum(move.used for move in moves):
            expected[story.ids[g], used].append({move.terms for move in moves if move.terms})
    counts = ({name: len(alike) for name, alike in each.items()} for each in (shown, expected))
    agree(*counts, "stated windows", key)
    for name, (terms, *others) in expected.items():
        [each, *_] = shown[name]
        most = max((allowed for _, allowed in terms), default=0)
        if not others:
            agree(each["billed"] <= most, True, "billed beyond its terms", each, terms)
        # The figure follows from the usage alone where the terms never changed.
        if not others and terms == {(granted := number(each["granted"]), most)}:
            agree(each["billed"], min(max(name[1] - granted, 0), most), "billed", each)
            story.succeeded["billed"] += bool(each["billed"])


async def _compare_report(story, key):
    expected = Counter()
    for _, moves in _windows(story, key):
        for move in moves:
            expected[move.member] += move.used + move.paid
    days = {"from": instant(story.origin - 400 * DAY), "to": instant(story.now + 2 * DAY)}
    days = {name: at[:10] for name, at in days.items()}
    found = await story.server.query(_REPORT, org=story.org, key=key, **days)
    shown = {
        (row["beneficiary"] or {}).get("entityId"): number(row["used"])
        for row in found["organization"]["usageReport"]["nodes"]
    }
    agree(shown, dict(+expected), "report", key)

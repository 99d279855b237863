"""Holds the server to what it said earlier: `validUntil` is never late, and the past stays."""

from tests.model.reference.catalog import BASES, TYPES
from tests.model.server import instant, person
from tests.model.story import agree
from tests.support.client import VALUE

_ABOUT = "organizationId: $org, beneficiary: $member"
_CHECKS = (
    *(
        f"""{key}: checkFeature(input: {{{_ABOUT}, key: "{key}"}})
            {{ reason validUntil {VALUE} balance {{ granted used reserved available }} }}"""
        for key in TYPES
    ),
    *(
        f"""{base}: checkAccess(input: {{{_ABOUT}, entitlementDefinitionName: "{base}",
            limitKey: "calls", quantity: 3}}) {{ reason validUntil }}"""
        for base in BASES
    ),
)
PRESENT = f"query ($org: ID!, $member: EntityReferenceInput) {{ {' '.join(_CHECKS)} }}"
PAST = f"""query ($org: ID!, $at: DateTime)
    {{ organization(id: $org) {{ features(at: $at) {{ key allowed {VALUE} }} }} }}"""


async def answers(story, member):
    return await story.server.query(PRESENT, org=story.org, member=person(member))


async def hold_to(story, earlier, member):
    """Time alone has passed since the earlier answers."""
    for key, answer in (await answers(story, member)).items():
        was = earlier[key]
        if was["validUntil"] is None or was["validUntil"] > instant(story.now):
            agree(answer | {"validUntil": was["validUntil"]}, was, "validUntil", key, member)
            story.succeeded["answer kept"] += 1


async def _features_at(story, at):
    return await story.server.query(PAST, org=story.org, at=instant(at))


async def remember(story, at):
    story.past[at] = await _features_at(story, at)


async def recall(story, random):
    if story.past:
        at = random.choice(list(story.past))
        agree(await _features_at(story, at), story.past[at], "the past", story.when(at))
        story.succeeded["past kept"] += 1

"""Plays seeded stories, and cuts one that fails down to the steps that matter."""

from contextlib import suppress
from datetime import datetime, timedelta
from random import Random
from zoneinfo import ZoneInfo

from tests.model import invoices, promises
from tests.model import metering_steps as meter
from tests.model import subscription_steps as subscription
from tests.model.comparison import compare_alerts, compare_another_instant, compare_present
from tests.model.reference import DAY, Unspecified
from tests.model.reference.calendar import ORIGIN, ZONES
from tests.model.reference.catalog import PLANS, SINGLE
from tests.model.server import instant
from tests.model.story import Disagreement, Setting, Story, agree
from tests.support import LONG

STEPS = 60
# Each write's own answer is compared too, so a long run does better to write more and look less.
LOOK_EVERY = 6 if LONG else 3
WEIGHTS = {
    subscription.grant: 3,
    subscription.add_on: 4,
    subscription.stock_up: 1,
    subscription.jump: 12,
    subscription.grow_old: 1,
    subscription.renew: 5,
    subscription.extend: 2,
    subscription.act: 4,
    subscription.revoke: 1,
    subscription.change_plan: 7,
    subscription.set_quantity: 3,
    subscription.unschedule: 1,
    subscription.migrate: 2,
    subscription.set_override: 3,
    subscription.remove_override: 2,
    subscription.attach: 3,
    subscription.detach: 1,
    subscription.sync: 5,
    subscription.retry: 2,
    meter.consume: 12,
    meter.reserve: 3,
    meter.finish: 7,
    meter.record: 6,
    meter.give_back: 2,
    meter.adjust: 2,
    meter.reverse: 3,
    meter.set_cap: 2,
    meter.set_usage: 2,
}


def outline(seed):
    """A story's setting, and its steps with a seed each.

    Each story leaves some kinds of step out, so that the others meet more often.
    """
    random = Random(seed)
    plans = random.sample(range(len(PLANS[SINGLE])), random.randint(2, 5))
    always = (subscription.jump, meter.consume)
    kinds = [kind for kind in WEIGHTS if kind in always or random.random() < 0.6]
    chosen = random.choices(kinds, [WEIGHTS[kind] for kind in kinds], k=STEPS - 1)
    zone = random.choice(ZONES)
    # Often at the zone's midnight near the end of a month, which a shorter month then lacks.
    day = datetime(2027, random.randint(3, 12), 1, tzinfo=ZoneInfo(zone)) - timedelta(
        random.randrange(4)
    )
    origin = (day - ORIGIN) // timedelta(minutes=1) + random.choice((0, 0, 150, 9 * DAY + 700))
    return Setting(plans, zone, origin), [
        (kind, random.getrandbits(32)) for kind in (subscription.grant, *chosen)
    ]


async def play(server, setting, steps):
    """Returns the story, and the disagreement that stopped it, if any."""
    given = {"name": "Acme", "timeZone": setting.zone}
    made = await server.call("createOrganization", "organization { id }", given)
    story = Story(server, made["organization"]["id"], setting)
    try:
        for step in steps:
            story.steps.append(step)
            kind, seed = step
            # No rule says what a change of terms does to a window that has usage before it opens.
            if story.account.early and kind.__module__ == subscription.__name__:
                kind = subscription.jump
            try:
                await kind(story, Random(seed))
                story.succeeded["operations"] += 1
            except Unspecified:
                story.log[-1] += " -> not tried"
                story.succeeded["not tried"] += 1
                if kind in (subscription.jump, subscription.grow_old, meter.record):
                    # A scheduled change led there, and the model has gone part of the way.
                    break
            if seed % LOOK_EVERY == 0 or step is steps[-1]:
                await compare_present(story, Random(seed + 1))
            if seed % (2 * LOOK_EVERY) == 1:
                with suppress(Unspecified):
                    await compare_another_instant(story, Random(seed + 2))
            if seed % (2 * LOOK_EVERY) == 2:
                await promises.recall(story, Random(seed + 3))
        await compare_alerts(story)
        with suppress(Unspecified):
            if story.steps == list(steps) and not story.log[-1].endswith("not tried"):
                await invoices.compare(story)
        # It reads the whole database, so it would cost too much after every story.
        if steps[0][1] % 4 == 0:
            agree(await server.faults(), [], "verify")
    except Disagreement as disagreement:
        return story, disagreement
    finally:
        await story.close()
    return story, None


async def reduce(server, setting, story, failure):
    steps = story.steps
    size = len(steps) // 2
    while size:
        for start in reversed(range(1, len(steps), size)):
            if start >= len(steps):
                continue
            fewer = steps[:start] + steps[start + size :]
            shorter, found = await play(server, setting, fewer)
            if found and found.subject == failure.subject:
                steps, story, failure = shorter.steps, shorter, found
        size //= 2
    return story, failure


async def tell(server, seed):
    """Returns what succeeded in the seed's story, or fails with the fewest steps that show why."""
    setting, steps = outline(seed)
    story, failure = await play(server, setting, steps)
    if failure:
        if failure.subject != "verify":
            story, failure = await reduce(server, setting, story, failure)
        raise AssertionError(
            "\n".join(
                (
                    f"Seed {seed}, from {instant(setting.origin)} in {setting.zone}:",
                    *story.log,
                    str(failure),
                )
            )
        )
    return story.succeeded

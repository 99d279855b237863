"""Random writes to entitlements, and the passing of time."""

from contextlib import suppress
from copy import deepcopy
from math import inf

from app.services import clock
from tests.model import promises
from tests.model.reference import DAY, Refused, add_ons, billing, lifecycle
from tests.model.reference.calendar import after
from tests.model.reference.catalog import ADD_ONS, BASES, FAMILIES, PLANS, SINGLE, TYPES, latest
from tests.model.server import instant, person
from tests.model.story import agree
from tests.support.client import value_of

MEMBERS = ("ann", "bob", "cy")
OFFSETS = (0, -DAY, -6 * DAY, -11 * DAY, DAY, 4 * DAY, 12 * DAY)
OVERRIDES = {
    "BOOLEAN": (True, False),
    "NUMBER": (0, 7, 30, inf),
    "METERED": (0, 3, 15, 15, inf),
    "TEXT": ("custom",),
    "LIST": ([], ["eu", "mars"]),
}


def pick(story, random, prefer=lambda g: True):
    """Mostly one that the write suits, since a refusal leads nowhere."""
    grants = story.account.grants
    suitable = [g for g in grants if not g.revoked and prefer(g)]
    return random.choice(suitable if random.random() < 0.9 and suitable else grants)


def pick_base(story, random):
    return pick(story, random, lambda g: not g.parent).base


def pick_plan(story, random, definition):
    return PLANS[definition][random.choice(story.plans)]


def label(plan):
    return f"{plan.definition}/{plan.name}" + "@1" * (
        not plan.base and plan is not latest(plan.definition, plan.name)
    )


async def edit(story, kind, g, write, mutation, **given):
    def step():
        lifecycle.keeping_fit(g, story.now, write, given.get("endAddOns"))

    def facts():
        return g.cancelled, g.lapsed(story.now)

    was_cancelled, was_lapsed = facts()
    given["entitlementId"] = story.ids[g]
    _, payload = await story.both(kind, step, mutation, "warnings { code }", **given)
    if payload:
        is_cancelled, is_lapsed = facts()
        warned = {warning["code"] for warning in payload["warnings"]}
        agree("CANCELLATION_LIFTED" in warned, was_cancelled and not is_cancelled, "lifted")
        if not g.suspended and not g.parent and g.start <= story.now and not g.revoked:
            agree("ACCESS_RESTORED" in warned, was_lapsed and not is_lapsed, "restored")
    return bool(payload)


async def issue(story, random, plan, parent=None, offsets=(0, 0, 0, *OFFSETS)):
    story.rewrite_from(start := story.now + random.choice(offsets))
    quantity = random.choice((1, 1, 2, 3))
    onto = f" onto #{parent.number}" if parent else ""
    story.note(f"grant {label(plan)} x{quantity}{onto} from {story.when(start)}")
    g, payload = await story.both(
        "add-on" if parent else "grant",
        lambda: lifecycle.grant(story.account, plan, start, quantity, parent),
        "grantEntitlement",
        "entitlementInstance { id }",
        organizationId=story.org,
        entitlementDefinitionName=plan.definition,
        planId=story.server.plan_ids[plan],
        startsAt=instant(start),
        quantity=quantity,
        parentEntitlementId=parent and story.ids[parent],
    )
    if g:
        story.ids[g] = payload["entitlementInstance"]["id"]


async def grant(story, random):
    if sum(not g.parent and not g.revoked for g in story.account.grants) < 4:
        await issue(story, random, pick_plan(story, random, random.choice(BASES)))


async def stock_up(story, random):
    """More of one plan than a denial needs as examples, most of them over already."""
    if len(story.account.grants) < 8:
        plan = latest("Pack", random.choice(("manual", "bare", "thrifty")))
        for _ in range(5):
            await issue(story, random, plan, offsets=range(-25 * DAY, 0, DAY))


async def add_on(story, random):
    parent = pick_base(story, random)
    if sum(not a.revoked for a in parent.add_ons) < 4:
        await issue(story, random, random.choice(ADD_ONS[parent.plan.definition]), parent)


async def jump(story, random):
    minutes = random.choice((1, 14, 15, DAY - 1, DAY, DAY, 2 * DAY, 3 * DAY, 7 * DAY, 16 * DAY))
    g = pick(story, random)
    edges = (g.period_at(story.now).end, g.last_moment, g.base.windows["calls"][-1].end)
    edge = random.choice(edges) - random.choice((0, 0, 1, 3))
    if random.random() < 0.4 and story.now < edge < inf:
        minutes = edge - story.now
    await wait(story, random, minutes)


async def grow_old(story, random):
    if story.now - story.origin < 300 * DAY:
        if random.random() < 0.4:
            await issue(story, random, latest("Pack", "daily"))
        await wait(story, random, random.choice((45, 130, 260)) * DAY)
        story.succeeded["long history"] += any(len(g.periods) > 120 for g in story.account.grants)


async def wait(story, random, minutes):
    job, member, left = random.random() < 0.5, random.choice((None, *MEMBERS[:1])), story.now
    said = random.random() < 0.4 and await promises.answers(story, member)
    story.account.advance(story.now + minutes)
    story.server.set_clock(story.now)
    story.note("the clock job runs" if job else "time has passed")
    story.succeeded["clock job" if job else "idle clock"] += 1
    if job:
        await clock.finish(story.server.api.state.runtime)
    if said:
        await promises.hold_to(story, said, member)
    elif random.random() < 0.5:
        await promises.remember(story, random.randrange(left, story.now))


async def renew(story, random):
    g, now = pick(story, random), story.now
    end = random.choice((None, now + random.choice(OFFSETS)))
    backfill = random.random() < 0.3
    # One that goes on from its old end covers the time since, and an earlier end uncovers some.
    if backfill or not g.lapsed(now) or (end is not None and end <= now):
        story.rewrite_from(g.start if g.never_starts else min(g.end, end or inf))
    story.note(f"renew #{g.number} to {story.when(end)} {backfill=}")
    await edit(
        story,
        "backfill" if backfill and g.lapsed(now) else "renew",
        g,
        lambda g: lifecycle.renew(g, now, end, backfill),
        "renewEntitlement",
        newEndsAt=instant(end),
        backfill=backfill,
    )


async def extend(story, random):
    g, now = pick(story, random), story.now
    end = min(g.period_at(now).end, now + 20 * DAY) + random.choice((0, DAY, 2 * DAY, 9 * DAY))
    story.rewrite_from(g.period_at(now).end)
    story.note(f"extend #{g.number} to {story.when(end)}")
    await edit(
        story,
        "extend",
        g,
        lambda g: lifecycle.extend(g, now, end),
        "extendEntitlement",
        newEndsAt=instant(end),
    )


async def act(story, random):
    verb = random.choice(("suspend", "resume", "resume", "cancel"))
    g = pick(story, random, lambda g: g.suspended == (verb == "resume"))
    story.note(f"{verb} #{g.number}")
    action = getattr(lifecycle, verb)
    await edit(story, verb, g, lambda g: action(g, story.now), f"{verb}Entitlement")


async def revoke(story, random):
    g, end_add_ons = pick(story, random), random.random() < 0.5
    story.note(f"revoke #{g.number} {end_add_ons=}")
    await edit(
        story,
        "revoke",
        g,
        lambda g: lifecycle.revoke(g, story.now),
        "revokeEntitlement",
        endAddOns=end_add_ons,
    )


async def change_plan(story, random):
    g, now = pick_base(story, random), story.now
    plan = pick_plan(story, random, g.plan.definition)
    how = random.choice(("new period", "keep period", "period end"))
    usage, end_add_ons = random.choice((None, None, "CARRY", "RESTART")), random.random() < 0.6
    story.note(f"change #{g.number} to {label(plan)}, {how}, {usage=} {end_add_ons=}")
    kinds = {
        "leave a trial": g.plan.is_trial,
        "restart usage": usage == "RESTART",
        "end add-ons": any(
            not a.revoked and not add_ons.is_sold_for(a.plan, plan) for a in g.add_ons
        ),
    }

    if how == "period end" and not g.lapsed(now):
        # In grace, the next period goes on from the end.
        story.rewrite_from(g.end)

    def write(g):
        if how == "period end" and not lifecycle.would_revive(g, now, plan):
            lifecycle.schedule_plan(g, now, plan, usage)
        else:
            lifecycle.change_plan(g, now, plan, how == "keep period", usage)

    was_made = await edit(
        story,
        f"change plan: {how}",
        g,
        write,
        "changePlan",
        planId=story.server.plan_ids[plan],
        when="PERIOD_END" if how == "period end" else None,
        keepPeriod=how == "keep period" or None,
        usage=usage,
        endAddOns=end_add_ons,
    )
    story.succeeded.update(kind for kind, applies in kinds.items() if applies and was_made)


async def set_quantity(story, random):
    g, quantity, later = pick(story, random), random.randint(1, 3), random.random() < 0.5
    story.note(f"set the quantity of #{g.number} to {quantity} {later=}")
    await edit(
        story,
        "quantity later" if later else "quantity now",
        g,
        lambda g: lifecycle.set_quantity(g, story.now, quantity, later),
        "setQuantity",
        quantity=quantity,
        when="PERIOD_END" if later else None,
    )


async def unschedule(story, random):
    g = pick(story, random, lambda g: g.waiting)
    story.note(f"unschedule #{g.number}")
    await edit(
        story,
        "unschedule",
        g,
        lambda g: lifecycle.unschedule(g, story.now),
        "cancelScheduledChange",
    )


async def migrate(story, random):
    old = pick_base(story, random).plan
    new = random.choice([plan for plan in PLANS[old.definition] if plan is not old])
    later, ids = random.random() < 0.4, story.server.plan_ids
    story.note(f"migrate {label(old)} to {label(new)} {later=}")

    def move(g):
        lifecycle.keeping_fit(
            g, story.now, lambda g: lifecycle.migrate(g, story.now, old, new, later)
        )

    subscribers = [g for g in story.account.grants if not g.revoked]
    subscribers = [g for g in subscribers if old is g.plan or old is g.next_plan]
    subscribers = [g for g in subscribers if not later or g.next_plan is not new]
    story.rewrite_from(min((g.end for g in subscribers if not g.lapsed(story.now)), default=inf))
    for g in subscribers[1:]:
        # So that none has moved if the rules turn out to be silent on another.
        with suppress(Refused):
            move(deepcopy(g))
    skipped = [g for g in subscribers if story.attempt(lambda g=g: move(g))[1]]
    moved = [g for g in subscribers if g not in skipped]
    given = {"fromPlanId": ids[old], "toPlanId": ids[new], "when": "PERIOD_END" if later else "NOW"}
    selection = "moved skipped { message entitlement { instance { id } } }"
    payload = await story.server.call("migratePlan", selection, given)
    left = [each["entitlement"]["instance"]["id"] for each in payload["skipped"]]
    expected = ([], len(moved), [story.ids[g] for g in skipped])
    agree((payload["userErrors"], payload["moved"], left), expected, "migratePlan", payload)
    story.succeeded["migrate later" if later else "migrate now"] += len(moved)


async def set_override(story, random):
    g, key = pick(story, random), random.choice([*TYPES, *FAMILIES])
    value = random.choice(OVERRIDES[TYPES[key]])
    mode = "SET" if key == "tier" else random.choice(("SET", "AT_LEAST"))
    end = story.now + random.choice((inf, inf, 15, 2 * DAY, 5 * DAY))
    story.note(f"override #{g.number} {key} {mode} {value} for {end - story.now} minutes")
    await edit(
        story,
        f"override: {mode}",
        g,
        lambda g: lifecycle.set_override(g, story.now, key, value, mode, end),
        "setOverride",
        key=key,
        value=value_of(value),
        mode=mode,
        endsAt=instant(end),
    )


async def remove_override(story, random):
    g = pick(story, random, lambda g: g.overrides)
    key = random.choice([override.key for override in g.overrides] or ["sso"])
    story.note(f"remove the override of #{g.number} {key}")
    await edit(
        story,
        "remove override",
        g,
        lambda g: lifecycle.remove_override(g, story.now, key),
        "removeOverride",
        key=key,
    )


async def attach(story, random):
    g, member = pick(story, random, lambda g: g.plan.seats), random.choice(MEMBERS)
    story.note(f"attach {member} to #{g.number}")
    await edit(
        story,
        "attach",
        g,
        lambda g: lifecycle.attach(g, story.now, member),
        "addBeneficiary",
        entity=person(member),
    )


async def detach(story, random):
    g = pick(story, random, lambda g: g.members)
    member = random.choice(g.members or MEMBERS)
    story.note(f"detach {member} from #{g.number}")
    await edit(
        story,
        "detach",
        g,
        lambda g: lifecycle.detach(g, member),
        "removeBeneficiary",
        entity=person(member),
    )


def compose(story, random):
    """A biller's view of a subscription, as of now or a little earlier."""
    name, definition = random.choice((("a", SINGLE), ("a", SINGLE), ("b", SINGLE), ("c", "Pack")))
    external_id, as_of = f"{story.org}-{name}", story.now - random.choice((0, 0, 5, DAY))
    earlier = [m for m in story.messages if m.external_id == external_id]
    last = max(earlier, key=lambda message: message.rank, default=None)
    plan = latest(definition, pick_plan(story, random, definition).name)
    if plan.name == "daily":
        plan = latest(definition, "monthly")
    if last and random.random() < 0.6:
        plan = latest(definition, last.plan_name)
    term = min(plan.term, 6 * DAY) if random.random() < 0.2 or plan.term == inf else plan.term
    # A biller's calendar is its own.
    start, end = (last.start, last.end) if last else (as_of, after(as_of, term, "UTC"))
    while end <= as_of:
        start, end = end, after(end, term, "UTC")
    sold = [each for each in ADD_ONS[definition][:2] if add_ons.is_sold_for(each, plan)]
    items = {each: random.randint(1, 2) for each in sold if random.random() < 0.4}
    status = random.choice(("ACTIVE",) * 4 + billing.STATUSES)
    quantity = random.randint(1, 3)
    message = billing.Message(
        external_id, definition, max(as_of, start), status, start, end, plan.name, quantity, items
    )
    # A biller has one view of each instant.
    return next((m for m in earlier if m.rank == message.rank), message)


async def sync(story, random):
    message = compose(story, random)
    if story.messages and random.random() < 0.2:
        message = random.choice(story.messages)
    items = {plan.name: quantity for plan, quantity in message.add_ons.items()}
    story.note(
        f"sync {message.external_id[-1]} {message.definition}/{message.plan_name}"
        f" x{message.quantity} {items} {message.status} as of {story.when(message.as_of)},"
        f" {story.when(message.start)} to {story.when(message.end)}"
    )
    with suppress(Refused):
        # On a copy first, in case the rules turn out to be silent.
        billing.sync(deepcopy(story.account), message)
    story.messages.append(message)
    # A biller's word goes for its whole period, and for the gap before it.
    story.rewrite_from(min(message.start, *(g.end for g in story.account.grants), inf))
    is_stale, refusals = story.attempt(lambda: billing.sync(story.account, message))
    payload = await story.server.call(
        "syncEntitlement",
        """warnings { code }
        runtimeEntitlement { instance { id }
            addOns { instance { id } entitlementDefinition { name } } }""",
        {
            "organizationId": story.org,
            "externalId": message.external_id,
            "entitlementDefinitionName": message.definition,
            "planName": message.plan_name,
            "quantity": message.quantity,
            "asOf": instant(message.as_of),
            "status": message.status,
            "periodStartsAt": instant(message.start),
            "periodEndsAt": instant(message.end),
            "addOns": [
                {"entitlementDefinitionName": plan.definition, "quantity": quantity}
                for plan, quantity in message.add_ons.items()
            ],
        },
    )
    agree([error["code"] for error in payload["userErrors"]], refusals, "sync", payload)
    if refusals:
        return
    agree({"code": "STALE"} in payload["warnings"], is_stale, "stale")
    story.succeeded["sync: stale" if is_stale else f"sync: {message.status}"] += 1
    shown = payload["runtimeEntitlement"]
    for g in [g for g in story.account.grants if g not in story.ids]:
        found = [
            a for a in shown["addOns"] if a["entitlementDefinition"]["name"] == g.plan.definition
        ]
        agree(bool(found) or not g.parent, True, "synced add-on", label(g.plan))
        story.ids[g] = (found[-1] if g.parent else shown)["instance"]["id"]


async def retry(story, random):
    recent = [made for made in story.made if story.now - made[0] < 30 * DAY]
    if recent:
        _, mutation, selection, given, payload = random.choice(recent)
        story.note(f"retry {mutation}")
        agree(await story.server.call(mutation, selection, given), payload, "retry")
        story.succeeded["retry"] += 1

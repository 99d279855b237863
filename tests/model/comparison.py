"""Asks the server everything about an organization, and holds it to the model."""

from collections import defaultdict
from math import inf

from tests.model.reference import DAY, features, metering
from tests.model.reference.catalog import BASES, FAMILIES, TYPES
from tests.model.reference.windows import limit_of
from tests.model.server import instant, number, person
from tests.model.story import agree
from tests.model.subscription_steps import MEMBERS, pick
from tests.support.client import VALUE, plain

STATES = ("SCHEDULED", "ACTIVE", "IN_GRACE", "EXPIRED", "SUSPENDED", "REVOKED")
TOTALS = ("granted", "used", "reserved", "available", "carried")
ANSWER = f"key allowed reason {VALUE} sources {{ entitlement {{ id }} }}"
PRESENT = f"""query ($org: ID!, $now: DateTime!, $filter: EntitlementFilter,
        $member: EntityReferenceInput, $feature: CheckFeatureInput!, $access: CheckAccessInput!) {{
    organization(id: $org) {{
        all: entitlementInstances(first: 250, filter: {{states: [{", ".join(STATES)}]}}) {{
            nodes {{ runtime {{
                effectiveState fromHistory: effectiveState(at: $now) endsAt quantity plan {{ id }}
                isDormant scheduledChange {{ effectiveAt quantity plan {{ id }} }}
                limits {{ key {" ".join(TOTALS)} }} }} }} }}
        filtered: entitlementInstances(first: 250, filter: $filter) {{ nodes {{ id }} }}
        balances {{ limitKey {" ".join(TOTALS)} overage percentReached }}
        features(beneficiary: $member) {{ {ANSWER} }} }}
    checkFeature(input: $feature) {{ {ANSWER} }}
    checkAccess(input: $access) {{ allowed }}
    organizationsNearLimit {{ nodes {{ id }} }}
    inGrace: entitlementInstances(filter: {{states: [IN_GRACE]}}) {{ nodes {{ id }} }} }}"""
ELSEWHEN = f"""query ($org: ID!, $at: DateTime!, $member: EntityReferenceInput,
        $feature: CheckFeatureInput!) {{
    organization(id: $org) {{
        all: entitlementInstances(first: 250, filter: {{states: [{", ".join(STATES)}]}}) {{
            nodes {{ runtime {{ effectiveState(at: $at) }} }} }}
        features(beneficiary: $member, at: $at) {{ {ANSWER} }} }}
    checkFeature(input: $feature) {{ {ANSWER} }} }}"""
FEED = """query ($org: ID!, $after: String) { events(organizationId: $org, after: $after,
    first: 250) { nodes { type data } pageInfo { hasNextPage endCursor } } }"""


def compare_entitlement(story, g, shown):
    now, name, plan_ids = story.now, f"#{g.number}", story.server.plan_ids
    agree((shown["effectiveState"], shown["fromHistory"]), (g.state(now),) * 2, "state", name)
    agree(shown["isDormant"], g.asleep(now), "dormancy", name)
    story.succeeded["dormant"] += g.asleep(now)
    agree(shown["endsAt"], instant(g.end), "end", name, g.end < inf and story.when(g.end))
    agree((shown["plan"]["id"], shown["quantity"]), (plan_ids[g.plan], g.quantity), "terms", name)
    change = g.waiting and {
        "effectiveAt": instant(min(g.takes_effect_at, g.calendar.end)),
        "quantity": g.waiting.quantity or g.quantity,
        "plan": g.waiting.plan and {"id": plan_ids[g.waiting.plan]},
    }
    agree(shown["scheduledChange"], change, "scheduled change", name)
    if g.base.never_starts or g.never_starts:
        return
    limits = {key: limit for key in FAMILIES if (limit := limit_of(g, key, now))}
    agree(sorted(each["key"] for each in shown["limits"]), sorted(limits), "limit keys", name)
    for each in shown["limits"]:
        limit = limits[each["key"]]
        if g.parent and g.revoked and any("calls" not in p.values for _, p in g.parent.plans):
            # It has had no windows of its parent's to follow.
            continue
        expected = [limit.granted, limit.used, limit.held, limit.available, limit.carried]
        agree([number(each[total]) for total in TOTALS], expected, "limit", name, each["key"])
        story.succeeded["rollover"] += limit.carried > 0


def compare_balances(account, shown):
    pools = {key: metering.pool(account, key, account.now) for key in sorted(FAMILIES)}
    agree([each["limitKey"] for each in shown], [key for key in pools if pools[key]], "balances")
    for each in shown:
        key = each["limitKey"]
        limits, tied_up = pools[key], metering.left_over(account, key, account.now)
        expected = {
            "granted": sum(limit.granted for limit in limits),
            "available": metering.available(limits, tied_up),
            "carried": sum(limit.carried for limit in limits),
            "overage": sum(max(-limit.available, 0) for limit in limits),
        }
        if key == "slots":
            expected["overage"] = max(-expected["available"], 0)
        agree({name: number(each[name]) for name in expected}, expected, "balance", key)
        taken = tied_up + sum(limit.used + limit.held for limit in limits)
        agree(number(each["used"]) + number(each["reserved"]), taken, "balance taken", key)


def compare_features(story, account, data, at, member, question):
    numbers = {f"runtime:{story.ids[g]}": g.number for g in story.account.grants}

    def read(answer):
        value = plain(answer["value"])
        givers = sorted(numbers[source["entitlement"]["id"]] for source in answer["sources"])
        return answer["allowed"], sorted(value) if isinstance(value, list) else value, givers

    about = (f"at {story.when(at)}", f"for {member}")
    shown = {each["key"]: read(each) for each in data["organization"]["features"]}
    for key in TYPES:
        expected = features.answer(account, key, at, member)
        agree(shown.get(key), expected if expected[2] else None, "features", key, *about)
    key, quantity = question
    expected = features.answer(account, key, at, member, quantity)
    agree(read(data["checkFeature"]), expected, "checkFeature", key, quantity, *about)
    t = account.now if at is None else at
    # No rule says which plan something had before it started, if that was changed since.
    is_known = all(t >= min(g.start, g.plans[-1][0]) for g in account.grants)
    if member is None and expected[1] is None and is_known:
        reason = features.denial(account, key, t)
        agree(data["checkFeature"]["reason"], reason, "denial", key, *about)


def ask_feature(story, random, at, member):
    key = random.choice(list(TYPES))
    quantity = random.choice((None, 1, 4, 9)) if TYPES[key] in ("NUMBER", "METERED") else None
    given = {"organizationId": story.org, "key": key, "quantity": quantity, "at": instant(at)}
    return (key, quantity), given | {"beneficiary": person(member)}


async def compare_present(story, random):
    account, now = story.account, story.now
    member = random.choice((None, None, *MEMBERS))
    question, feature = ask_feature(story, random, None, member)
    states, plan = random.sample(STATES, random.randint(1, 4)), pick(story, random).plan
    by_plan, is_on_plan = random.choice(
        (
            ({}, lambda g: True),
            ({"planId": story.server.plan_ids[plan]}, lambda g: g.plan is plan),
            ({"planName": plan.name}, lambda g: g.plan.name == plan.name),
            ({"renewsItself": True}, lambda g: g.automatic),
        )
    )
    base, key = random.choice(BASES), random.choice(list(FAMILIES))
    access = {"organizationId": story.org, "entitlementDefinitionName": base, "limitKey": key}
    data = await story.server.query(
        PRESENT,
        org=story.org,
        now=instant(now),
        filter={"states": states, **by_plan},
        member=person(member),
        feature=feature,
        access=access | {"quantity": 4},
    )
    shown = data["organization"]
    agree(len(shown["all"]["nodes"]), len(account.grants), "entitlements")
    for g, node in zip(account.grants, shown["all"]["nodes"], strict=True):
        compare_entitlement(story, g, node["runtime"])
    listed = [story.ids[g] for g in account.grants if g.state(now) in states and is_on_plan(g)]
    agree([node["id"] for node in shown["filtered"]["nodes"]], listed, "filter", states, by_plan)
    compare_balances(account, shown["balances"])
    near = [{"id": story.org}] * any(each["percentReached"] for each in shown["balances"])
    agree(data["organizationsNearLimit"]["nodes"], near, "near a limit")
    in_grace = [{"id": story.ids[g]} for g in account.grants if g.state(now) == "IN_GRACE"]
    agree(data["inGrace"]["nodes"], in_grace, "in grace")
    compare_features(story, account, data, None, member, question)
    among = [g.number for g in account.grants if g.base.plan.definition == base]
    expected = metering.would_pass(account, key, 4, among=among)
    agree(data["checkAccess"]["allowed"], expected, "checkAccess", base, key)


async def compare_another_instant(story, random):
    g = pick(story, random)
    edges = [t for period in g.periods[-3:] for t in (period.start, period.end) if t < inf]
    edges += [story.now + days * DAY for days in (-9, -4, -2, -1, 0, 1, 3, 8)]
    at = random.choice(edges) - random.choice((0, 1))
    # Seats that are lost in the future are not known now.
    member = random.choice((None, None, *MEMBERS)) if at <= story.now else None
    question, feature = ask_feature(story, random, at, member)
    data = await story.server.query(
        ELSEWHEN, org=story.org, at=instant(at), member=person(member), feature=feature
    )
    account = story.account.seen_from(at)
    states = [node["runtime"]["effectiveState"] for node in data["organization"]["all"]["nodes"]]
    agree(states, [g.state(at) for g in account.grants], "states", f"at {story.when(at)}")
    compare_features(story, account, data, at, member, question)
    story.succeeded["ask of the past" if at < story.now else "ask of the future"] += 1


async def compare_alerts(story):
    """Each of the pool's events follows the last row of the write that sent it."""
    sent, row, page = defaultdict(list), None, {"hasNextPage": True, "endCursor": None}
    while page["hasNextPage"]:
        feed = (await story.server.query(FEED, org=story.org, after=page["endCursor"]))["events"]
        page = feed["pageInfo"]
        for event in feed["nodes"]:
            row = event["data"].get("ledgerEntryId", row)
            if event["type"].startswith("balance."):
                sent[row].append((event["data"]["limitKey"], event["type"]))
    for row, (must, may, write) in story.alerts.items():
        events = sent.pop(row, [])
        agree(sorted(events), sorted(must | (may & set(events))), "alerts", "after", write)
        story.succeeded.update(name for _, name in events)
    agree(dict(sent), {}, "alerts with no write")

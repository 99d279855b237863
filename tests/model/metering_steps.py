"""Random writes to quantities."""

from functools import partial

from tests.model.reference import DAY, HOUR, alerts, assume, caps, metering
from tests.model.reference.catalog import FAMILIES
from tests.model.server import instant, number, person, span
from tests.model.story import agree
from tests.model.subscription_steps import MEMBERS, pick

AMOUNTS = (0.5, 1, 1, 2, 2, 3, 6, 11)
KEYS = (*FAMILIES, "calls")
ROWS = "ledgerEntries { id entitlementId quantity operation }"


def order(story, random):
    """A key, an amount, and perhaps a member and an entitlement."""
    key, amount = random.choice(KEYS), random.choice(AMOUNTS)
    member = random.choice((None, None, "ann", *MEMBERS))
    only = pick(story, random) if random.random() < 0.2 else None
    given = {
        "organizationId": story.org,
        "limitKey": key,
        "quantity": str(amount),
        "beneficiary": person(member),
        "entitlementId": only and story.ids[only],
    }
    text = f"{amount} {key} for {member}" + (f" from #{only.number}" if only else "")
    return (key, amount, member, only), given, text


def note_charges(story, moves, rows, kind="used"):
    numbers = {story.ids[g]: g.number for g in story.account.grants}
    shown = [(numbers[row["entitlementId"]], number(row["quantity"])) for row in rows]
    agree(shown, [(move.grant.number, move.taken) for move in moves], "ledger rows")
    if kind == "used":
        story.charges += zip(moves, (row["id"] for row in rows), strict=True)
        story.succeeded["paid at a rate"] += any(move.paid for move in moves)


def note_alerts(story, rows, must, may):
    story.alerts[rows[-1]["id"]] = must, may, story.log[-1]


async def meter(story, kind, key, write, mutation, more="", /, **given):
    outcome, payload = await story.both(
        kind, lambda: alerts.around(story.account, key, write), mutation, ROWS + more, **given
    )
    if not payload:
        return None, None
    if payload["ledgerEntries"]:
        note_alerts(story, payload["ledgerEntries"], *outcome[1:])
    return outcome[0], payload


async def consume(story, random):
    wanted, given, text = order(story, random)
    story.note(f"consume {text}")
    key, amount, member, _ = wanted
    bounds = caps.bearing_on(story.account, story.account, key, member, story.now)
    story.succeeded["capped"] += any(cap.room < amount for cap in bounds)
    moves, payload = await meter(
        story,
        "consume",
        wanted[0],
        lambda: metering.consume(story.account, *wanted),
        "consumeQuantity",
        **given,
    )
    if moves:
        note_charges(story, moves, payload["ledgerEntries"])


async def reserve(story, random):
    (wanted, given, text), minutes = order(story, random), random.choice((15, DAY))
    story.note(f"reserve {text}, for {minutes} minutes")
    hold, payload = await meter(
        story,
        "reserve",
        wanted[0],
        lambda: metering.reserve(story.account, *wanted, minutes),
        "reserveQuantity",
        " reservation { id }",
        ttlSeconds=minutes * 60,
        **given,
    )
    if hold:
        note_charges(story, hold.moves, payload["ledgerEntries"], "held")
        story.ids[hold] = payload["reservation"]["id"]


async def finish(story, random):
    holds = story.account.holds
    if not holds or (not holds[-1].is_open and random.random() < 0.8):
        return await reserve(story, random)
    hold = random.choice([hold for hold in holds if hold.is_open] + holds[-1:])
    cost, allow_excess = random.choice((0, 0, *AMOUNTS)), random.random() < 0.6
    allow_excess &= bool(cost)
    story.note(f"finish hold {holds.index(hold)} at {cost} {allow_excess=}")
    is_excess = cost > hold.amount
    moves, payload = await meter(
        story,
        "excess" if is_excess else "commit" if cost else "release",
        hold.moves[0].key,
        lambda: metering.commit(story.account, hold, cost, allow_excess),
        "commitReservation" if cost else "releaseReservation",
        reservationId=story.ids[hold],
        **({"quantity": str(cost), "allowExcess": allow_excess} if cost else {}),
    )
    if payload:
        rows = [row for row in payload["ledgerEntries"] if row["operation"] != "RELEASE"]
        note_charges(story, moves, rows)
    return None


async def record(story, random):
    records, expected = [], []
    for _ in range(random.choice((1, 1, 3))):
        wanted, given, text = order(story, random)
        ago = random.choice((0, 0, 1, 15, DAY, 2 * DAY, 5 * DAY, 12 * DAY, 31 * DAY, -3, -5, -6))
        t = story.now - ago
        t = t if metering.is_settled(story.account, t) else story.now
        story.note(f"record {text} at {story.when(t)}")
        records.append(
            given | {"occurredAt": instant(t) if ago else None, "idempotencyKey": story.key()}
        )
        write = partial(metering.record, story.account, *wanted, t)
        expected.append(story.attempt(partial(alerts.around, story.account, wanted[0], write)))
        if expected[-1][0]:
            story.succeeded[
                "record " + ("late" if t < story.now else "ahead" if t > story.now else "now")
            ] += 1
    selection = f"results {{ isDuplicate userErrors {{ code message }} {ROWS} }}"
    results = (await story.server.call("recordUsage", selection, {"records": records}))["results"]
    for result, (outcome, refusals) in zip(results, expected, strict=True):
        agree([error["code"] for error in result["userErrors"]], refusals, "recordUsage", result)
        if outcome:
            note_charges(story, outcome[0], result["ledgerEntries"])
            note_alerts(story, result["ledgerEntries"], *outcome[1:])
    if random.random() < 0.2:
        again = await story.server.call("recordUsage", selection, {"records": records})
        repeats = [result | {"isDuplicate": not result["userErrors"]} for result in results]
        agree(again["results"], repeats, "records sent again")


async def give_back(story, random):
    g = pick(story, random, lambda g: g.windows["slots"][0].moves)
    amount, member = random.choice(AMOUNTS[:5]), random.choice((None, None, "ann"))
    story.note(f"return {amount} to #{g.number} for {member}")
    await meter(
        story,
        "return",
        "slots",
        lambda: metering.give_back(story.account, g, amount, member),
        "returnQuantity",
        organizationId=story.org,
        entitlementId=story.ids[g],
        limitKey="slots",
        quantity=str(amount),
        beneficiary=person(member),
    )


async def adjust(story, random):
    g, key = pick(story, random), random.choice(KEYS)
    delta = random.choice(AMOUNTS) * random.choice((1, -1))
    story.note(f"adjust {key} of #{g.number} by {delta}")
    await meter(
        story,
        "adjust",
        key,
        lambda: metering.adjust(story.account, g, key, delta),
        "adjustQuantity",
        entitlementId=story.ids[g],
        limitKey=key,
        delta=str(delta),
        reason="model",
    )


async def reverse(story, random):
    if not story.charges:
        return await consume(story, random)
    (move, row), amount = random.choice(story.charges), random.choice(AMOUNTS[:6])
    story.note(f"reverse {amount} {move.key} of #{move.grant.number} at {story.when(move.at)}")
    return await meter(
        story,
        "reverse",
        move.key,
        lambda: metering.reverse(story.account, move, amount),
        "reverseQuantity",
        ledgerEntryId=row,
        quantity=str(amount),
    )


async def set_cap(story, random):
    key, member = random.choice(KEYS), random.choice((None, "ann", "ann"))
    lengths = (None, False), (DAY, False), (2 * DAY, True), (HOUR, True)
    length, is_rolling = random.choice(lengths[:1] if key == "slots" else lengths)
    most = random.choice((None, 2, 5, 9, 20))
    story.note(f"cap {key} for {member} at {most} every {length} {is_rolling=}")

    def write():
        story.account.caps[name := (key, member, length, is_rolling)] = most
        if most is None:
            del story.account.caps[name]

    given = {"beneficiary": person(member), "every": span(length), "isRolling": is_rolling}
    await story.both(
        "set cap", write, "setCap", organizationId=story.org, limitKey=key, quantity=most, **given
    )


async def set_usage(story, random):
    amount, as_of = random.choice(AMOUNTS), story.now - random.choice((0, 0, 3 * DAY))
    story.note(f"report {amount} slots as of {story.when(as_of)}")
    limits = metering.pool(story.account, "slots", story.now)
    assume(amount != sum(limit.used for limit in limits) and len(limits) == 1)
    assume(as_of >= story.account.reported_at or not alerts.reached(story.account, "slots"))
    await meter(
        story,
        "set usage",
        "slots",
        lambda: metering.set_usage(story.account, amount, as_of),
        "setUsage",
        organizationId=story.org,
        limitKey="slots",
        quantity=str(amount),
        asOf=instant(as_of),
    )

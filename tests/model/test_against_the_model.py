"""Drives the API with random writes, retries and clock jumps, and compares it with the model."""

import asyncio
import itertools
from contextlib import AsyncExitStack
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from math import inf

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from app.db.connection import connect
from app.services.verification import verify
from tests.model.reference import DAY, FAMILIES, PLANS, Hold, Model, Refused
from tests.support import LONG
from tests.support.client import limit, policy
from tests.support.servers import Clock, in_process

ORIGIN = datetime(2027, 1, 1, tzinfo=UTC)
ANY = st.integers(0, 50)
KEYS = st.sampled_from(list(FAMILIES))
NAMES = st.sampled_from(list(PLANS))
AMOUNTS = st.sampled_from(["0.5", "1", "2", "3", "6", "11"])
OFFSETS = st.sampled_from([0, -DAY, -6 * DAY, -11 * DAY, DAY, 4 * DAY, 12 * DAY])
EVERYTHING = """query ($org: ID!, $amount: Decimal!, $now: DateTime!) {
    organization(id: $org) {
        all: entitlementInstances(filter: {states: [SCHEDULED, ACTIVE, IN_GRACE, EXPIRED,
                SUSPENDED, REVOKED]}) { nodes { runtime { effectiveState endsAt
            fromHistory: effectiveState(at: $now) limits { key granted used reserved } } } }
        inForce: entitlementInstances(filter: {states: [ACTIVE, IN_GRACE]}) { nodes { id } }
        balance(limitKey: "calls") { available }
        slots: balance(limitKey: "slots") { available } }
    checkAccess(input: {organizationId: $org, entitlementDefinitionName: "Pro",
        limitKey: "calls", quantity: $amount}) { allowed } }"""


def instant(minutes):
    return None if minutes == inf else (ORIGIN + timedelta(minutes=minutes)).isoformat()


def number(amount):
    return inf if amount is None else Fraction(amount)


def days(minutes):
    return {"count": minutes // DAY, "unit": "DAY"} if minutes and minutes < inf else None


async def make_catalog(api):
    definition = await api.definition(allowMultipleInstances=True)
    for name, plan in PLANS.items():
        limits = [
            limit(
                None if amount == inf else amount,
                FAMILIES[key],
                key,
                resetEvery=days(plan.reset) if key == "calls" else None,
                allowOverage=plan.overage == key,
            )
            for key, amount in plan.amounts.items()
        ]
        renewal = policy(plan.mode, plan.lead // DAY)
        terms = {"term": days(plan.term), "graceDays": plan.grace // DAY}
        await api.plan(definition, name, **terms, renewalPolicy=renewal, limits=limits)


class Machine(RuleBasedStateMachine):
    def __init__(self, run, api, clock):
        super().__init__()
        self.run, self.api, self.clock = run, api, clock
        clock.now = ORIGIN
        self.org = run(api.organization())
        self.model, self.ids, self.charges, self.made = Model(), {}, [], []
        self.keys = itertools.count()

    def both(self, step, mutation, selection="__typename", **given):
        """Does one thing to the model and to the server, which must agree on any refusal."""
        try:
            result, expected = step(), []
        except Refused as refusal:
            result, expected = None, [str(refusal)]
        self.model.settle()
        given["idempotencyKey"] = str(next(self.keys))
        payload = self.run(self.api.call(mutation, selection, **given))
        assert [error["code"] for error in payload["userErrors"]] == expected, payload
        if expected:
            return None, None
        self.made.append((mutation, selection, given, payload))
        return result, payload

    def pick(self, index):
        g = self.model.grants[index % len(self.model.grants)]
        return g, {"entitlementId": self.ids[g]}

    def note_charges(self, moves, rows, kind):
        expected = [(self.ids[move.grant], getattr(move, kind)) for move in moves]
        assert [(row["entitlementId"], number(row["quantity"])) for row in rows] == expected
        if kind == "used":
            self.charges += zip(moves, (row["id"] for row in rows), strict=True)

    @initialize(name=NAMES)
    def begin(self, name):
        self.grant(name, 0)

    @precondition(lambda self: len(self.model.grants) < 4)
    @rule(name=NAMES, offset=OFFSETS)
    def grant(self, name, offset):
        start = self.model.now + offset
        _, payload = self.both(
            lambda: self.model.grant(PLANS[name], start),
            "grantEntitlement",
            "entitlementInstance { id }",
            organizationId=self.org,
            entitlementDefinitionName="Pro",
            planName=name,
            startsAt=instant(start),
        )
        self.ids[self.model.grants[-1]] = payload["entitlementInstance"]["id"]

    @rule(
        minutes=st.sampled_from([1, 14, 15, DAY - 1, DAY, 3 * DAY, 7 * DAY, 16 * DAY]),
        job=st.booleans(),
    )
    def jump(self, minutes, job):
        self.model.now += minutes
        self.model.settle()
        self.clock.advance(minutes=minutes)
        if job:
            self.run(self.api.run_clock_job())

    @rule(which=ANY, offset=st.none() | OFFSETS)
    def renew(self, which, offset):
        g, given = self.pick(which)
        end = None if offset is None else self.model.now + offset
        given |= {} if end is None else {"newEndsAt": instant(end)}
        self.both(lambda: self.model.renew(g, end), "renewEntitlement", **given)

    @rule(which=ANY, verb=st.sampled_from(["resume", "suspend", "resume", "cancel", "revoke"]))
    def act(self, which, verb):
        g, given = self.pick(which)
        self.both(lambda: self.model.act(g, verb), f"{verb}Entitlement", **given)

    @rule(which=ANY, name=NAMES)
    def change_plan(self, which, name):
        g, given = self.pick(which)
        self.both(
            lambda: self.model.change_plan(g, PLANS[name]), "changePlan", planName=name, **given
        )

    @rule(key=KEYS, amount=AMOUNTS, which=st.none() | ANY)
    def consume(self, key, amount, which):
        g, given = (None, {}) if which is None else self.pick(which)
        moves, payload = self.both(
            lambda: self.model.spend(key, number(amount), g, "used"),
            "consumeQuantity",
            "ledgerEntries { id entitlementId quantity }",
            **{"organizationId": self.org, "limitKey": key, "quantity": amount} | given,
        )
        if moves:
            self.note_charges(moves, payload["ledgerEntries"], "used")

    @rule(key=KEYS, amount=AMOUNTS, minutes=st.sampled_from([15, DAY]))
    def reserve(self, key, amount, minutes):
        moves, payload = self.both(
            lambda: self.model.spend(key, number(amount), None, "held"),
            "reserveQuantity",
            "reservation { id } ledgerEntries { id entitlementId quantity }",
            organizationId=self.org,
            limitKey=key,
            quantity=amount,
            ttlSeconds=minutes * 60,
        )
        if moves:
            self.note_charges(moves, payload["ledgerEntries"], "held")
            self.model.holds.append(Hold(moves, self.model.now + minutes))
            self.ids[self.model.holds[-1]] = payload["reservation"]["id"]

    @precondition(lambda self: self.model.holds)
    @rule(which=ANY, amount=st.none() | AMOUNTS)
    def finish(self, which, amount):
        hold = self.model.holds[-1 - which % len(self.model.holds)]
        moves, payload = self.both(
            lambda: self.model.finish(hold, number(amount or 0)),
            "commitReservation" if amount else "releaseReservation",
            "ledgerEntries { id entitlementId quantity operation }",
            reservationId=self.ids[hold],
            **({"quantity": amount} if amount else {}),
        )
        if payload:
            charged = [row for row in payload["ledgerEntries"] if row["operation"] == "COMMIT"]
            self.note_charges(moves, charged, "used")

    @rule(which=ANY, amount=AMOUNTS)
    def give_back(self, which, amount):
        g, given = self.pick(which)
        given |= {"organizationId": self.org, "limitKey": "slots", "quantity": amount}
        self.both(lambda: self.model.give_back(g, number(amount)), "returnQuantity", **given)

    @rule(which=ANY, key=KEYS, amount=AMOUNTS, sign=st.sampled_from(["", "-"]))
    def adjust(self, which, key, amount, sign):
        g, given = self.pick(which)
        given |= {"limitKey": key, "delta": sign + amount, "reason": "model"}
        self.both(
            lambda: self.model.adjust(g, key, number(sign + amount)), "adjustQuantity", **given
        )

    @precondition(lambda self: self.charges)
    @rule(which=ANY, amount=AMOUNTS)
    def reverse(self, which, amount):
        move, row = self.charges[which % len(self.charges)]
        given = {"ledgerEntryId": row, "quantity": amount}
        self.both(lambda: self.model.reverse(move, number(amount)), "reverseQuantity", **given)

    @rule(which=ANY)
    def retry(self, which):
        mutation, selection, given, payload = self.made[which % len(self.made)]
        assert self.run(self.api.call(mutation, selection, **given)) == payload

    @invariant()
    def answers_agree(self):
        model = self.model
        data = self.run(self.api.query(EVERYTHING, org=self.org, amount=4, now=instant(model.now)))
        organization, pool = data["organization"], model.in_force()
        for g, node in zip(model.grants, organization["all"]["nodes"], strict=True):
            shown, state = node["runtime"], g.state(model.now)
            assert (shown["effectiveState"], shown["fromHistory"]) == (state, state)
            assert shown["endsAt"] == instant(g.end)
            for each in [] if g.never_starts else shown["limits"]:
                totals = tuple(number(each[name]) for name in ("granted", "used", "reserved"))
                assert totals == model.totals(g, each["key"]), each
        assert [node["id"] for node in organization["inForce"]["nodes"]] == [
            self.ids[g] for g in pool
        ]
        for field, key, less in (("balance", "calls", 0), ("slots", "slots", model.left_over())):
            balance = organization[field] and number(organization[field]["available"])
            assert balance == (sum(model.available(g, key) for g in pool) - less if pool else None)
        assert data["checkAccess"]["allowed"] == model.can_spend(pool, "calls", 4)


def explore(database_url):
    clock = Clock(ORIGIN.isoformat())
    with asyncio.Runner() as runner:
        stack = AsyncExitStack()
        try:
            api = runner.run(stack.enter_async_context(in_process(database_url, clock)))
            runner.run(make_catalog(api))
            run_state_machine_as_test(
                lambda: Machine(runner.run, api, clock),
                settings=settings(max_examples=600 if LONG else 25, stateful_step_count=50),
            )
        finally:
            runner.run(stack.aclose())


async def test_the_api_agrees_with_the_model_and_the_books_balance(database_url):
    await asyncio.to_thread(explore, database_url)
    async with connect(database_url) as connection:
        assert [fault async for step in verify(connection) for fault in step.faults] == []

"""The server under test, with the model's catalog, and how the model's terms are sent to it."""

from contextlib import asynccontextmanager, contextmanager
from datetime import timedelta
from functools import cache
from math import inf

import aiohttp
import structlog

from app.db.connection import connect
from app.services.verification import verify
from tests.model.reference import DAY, HOUR
from tests.model.reference.calendar import MONTH, ORIGIN
from tests.model.reference.catalog import ADD_ONS, BASES, FAMILIES, FEATURES, LOW_AT, PLANS, SINGLE
from tests.support.client import entity, limit, mutation_document, policy, value_of
from tests.support.servers import Clock, in_process

document = cache(mutation_document)


def instant(minutes):
    return None if minutes in (None, inf) else (ORIGIN + timedelta(minutes=minutes)).isoformat()


def number(amount):
    return inf if amount is None else float(amount)


def person(member):
    return member and entity(member)


def span(minutes):
    if minutes in (None, inf):
        return None
    if minutes == MONTH:
        return {"count": 1, "unit": "MONTH"}
    if minutes == 7 * DAY:
        return {"count": 1, "unit": "WEEK"}
    length, unit = (HOUR, "HOUR") if minutes % DAY else (DAY, "DAY")
    return {"count": minutes // length, "unit": unit}


def finite(amount):
    return None if amount == inf else amount


def terms_of(plan):
    limits, features = [], []
    for key, value in plan.values.items():
        more = {"perUnit": key in plan.per_unit}
        # Each kind has its own default, which is left to apply.
        if plan.base and key in FAMILIES and key in plan.raises:
            more["combine"] = "RAISE_TO"
        if plan.base and FEATURES.get(key) == "NUMBER" and key not in plan.raises:
            more["combine"] = "ADD"
        if key in FEATURES:
            features.append({"key": key, "value": value_of(value), **more})
            continue
        if key == "calls":
            more["resetEvery"] = span(plan.reset)
        if key == "calls" and plan.rollover:
            more["rollover"] = {
                "windows": plan.rollover[0],
                "maxQuantity": finite(plan.rollover[1]),
            }
        more |= {"allowOverage": plan.overage == key, "perBeneficiary": plan.caps.get(key)}
        more["caps"] = [
            {"quantity": most, "every": span(length), "isRolling": rolls, "isPerBeneficiary": each}
            for its_key, most, length, rolls, each in plan.paces
            if its_key == key
        ]
        if plan.overage == key:
            more["maxOverage"] = finite(plan.max_overage)
        if key == "calls":
            more["followsCalendar"] = plan.calendar
            more["rate"] = plan.rate and {"limitKey": "pool", "quantity": plan.rate * 4, "per": 4}
        limits.append(limit(finite(value), FAMILIES[key], key, **more))
    return {
        "term": span(plan.term),
        "graceDays": plan.grace // DAY,
        "renewalPolicy": policy(plan.mode, plan.lead // DAY),
        "maxBeneficiaries": plan.seats,
        "isTrial": plan.is_trial,
        "limits": limits,
        "features": features,
    }


async def make_catalog(api):
    """Returns each plan's id."""
    for key, kind in FEATURES.items():
        await api.feature(key, kind)
    for key, amount in LOW_AT.items():
        await api.feature(key, "METERED", lowAt=amount)
    definitions, ids, versions = {}, {}, {}
    for base in BASES:
        for plan in PLANS[base] + ADD_ONS[base]:
            if plan.definition not in definitions:
                made = await api.definition(plan.definition, allowMultipleInstances=base != SINGLE)
                definitions[plan.definition] = made
            terms = terms_of(plan)
            if plan.needs_suite is not None:
                terms["onlyWith" if plan.needs_suite else "onlyWithout"] = definitions[SINGLE]
            if plan.base:
                terms["addOn"] = {
                    "baseDefinitionId": definitions[base],
                    "availableFor": plan.available_for,
                    "requires": plan.requires and [definitions[plan.requires]],
                    "excludes": plan.excludes and [definitions[plan.excludes]],
                }
            if older := versions.get((base, plan.name)):
                ids[plan] = (await api.ok("revisePlan", planId=older, **terms))["plan"]["id"]
            else:
                ids[plan] = await api.plan(definitions[plan.definition], plan.name, **terms)
            versions[base, plan.name] = ids[plan]
    return ids


class Server:
    def __init__(self, api, http, clock, connection, plan_ids):
        self.api, self.http, self.clock, self.connection = api, http, clock, connection
        self.plan_ids, self.now = plan_ids, 0

    def set_clock(self, minutes):
        self.now, self.clock.now = minutes, ORIGIN + timedelta(minutes=minutes)

    async def query(self, query, /, **variables):
        async with self.http.post(
            "/graphql", json={"query": query, "variables": variables}
        ) as sent:
            reply = await sent.json()
        assert "errors" not in reply, reply["errors"]
        return reply["data"]

    async def call(self, mutation, selection, given):
        return (await self.query(document(mutation, selection), input=given))[mutation]

    async def faults(self):
        return [fault async for step in verify(self.connection) for fault in step.faults]


@contextmanager
def only_warnings():
    """A line for each request would bury a failure's story."""
    before = structlog.get_config()
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger("warning"))
    try:
        yield
    finally:
        structlog.configure(**before)


@asynccontextmanager
async def serving(database_url):
    clock = Clock(ORIGIN.isoformat())
    with only_warnings():
        async with (
            in_process(database_url, clock) as api,
            # The tests' usual client costs more than the server does.
            aiohttp.ClientSession(api.url, headers=api.headers) as http,
            connect(database_url) as connection,
        ):
            yield Server(api, http, clock, connection, await make_catalog(api))

"""One organization's life, lived by the model and by the server at once."""

from collections import Counter
from itertools import count
from typing import NamedTuple

from tests.model.reference import DAY, Refused
from tests.model.reference.account import Account

KEYS = count()


class Setting(NamedTuple):
    # Places in the list of plans.
    plans: list
    zone: str
    origin: int


class Story:
    def __init__(self, server, org, setting):
        self.server, self.org, self.plans, self.origin = server, org, setting.plans, setting.origin
        self.account = Account(self.origin, setting.zone)
        server.set_clock(self.origin)
        self.ids, self.charges, self.made, self.messages = {}, [], [], []
        self.steps, self.log, self.succeeded = [], [], Counter()
        # By a write's last ledger row: the pool's events that must follow it, and those that may.
        self.alerts = {}
        # What the server said of some instants, once they were past.
        self.past = {}

    @property
    def now(self):
        return self.account.now

    def note(self, text):
        days, minutes = divmod(self.now - self.origin, DAY)
        self.log.append(f"day {days} +{minutes}: {text}")

    def when(self, t):
        """For the log."""
        return t and "day {} +{}".format(*divmod(t - self.origin, DAY))

    def rewrite_from(self, t):
        """For a write that changes the past on purpose."""
        self.past = {at: said for at, said in self.past.items() if at < t}

    def key(self):
        return str(next(KEYS))

    def attempt(self, step):
        """The model's result, and its refusals."""
        try:
            result = step()
        except Refused as refusal:
            return None, [str(refusal)]
        self.account.settle()
        return result, []

    async def both(self, kind, step, mutation, selection="__typename", /, **given):
        """Does one thing to the model and to the server, which must agree on any refusal."""
        result, refusals = self.attempt(step)
        self.log[-1] += f" -> {refusals[0]}" if refusals else ""
        given = {name: value for name, value in given.items() if value is not None}
        given["idempotencyKey"] = self.key()
        payload = await self.server.call(mutation, selection, given)
        agree([error["code"] for error in payload["userErrors"]], refusals, mutation, payload)
        if refusals:
            return None, None
        self.succeeded[kind] += 1
        self.made.append((self.now, mutation, selection, given, payload))
        return result, payload

    async def close(self):
        """Leaves nothing for a later story's clock job or migration to find."""
        query = """query ($id: ID!) { organization(id: $id) { entitlementInstances(first: 250)
            { nodes { id runtime { parent { id } } } } } }"""
        found = (await self.server.query(query, id=self.org))["organization"]
        for node in found["entitlementInstances"]["nodes"]:
            if not node["runtime"]["parent"]:
                given = {"entitlementId": node["id"]}
                await self.server.call("revokeEntitlement", "__typename", given)


class Disagreement(AssertionError):
    def __init__(self, subject, message):
        super().__init__(message)
        self.subject = subject


def agree(shown, expected, subject, *details):
    if shown != expected:
        about = " ".join(map(str, (subject, *details)))
        raise Disagreement(subject, f"{about}: the server has {shown}, the model {expected}")

"""Reads of several requests in one statement: each is answered as if it had been alone."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from app.db.connection import Connection
from app.domain.core.callers import CLOCK
from app.services.core import shared_reads
from app.services.core.session import Session
from app.services.core.shared_reads import SharedReads
from tests.support import eventually

NAME = "query ($id: ID!) { organization(id: $id) { name } }"


@pytest.fixture
def patient(monkeypatch):
    monkeypatch.setattr(shared_reads, "PATIENCE_SECONDS", 60)
    monkeypatch.setattr(shared_reads, "SPLIT_SECONDS", 60)


@pytest.fixture
def held_up(monkeypatch, statements):
    """Runs a request whose first statement has its rows, but hands them over only at the end."""
    fetch, gates = Connection.fetch, []

    async def slow(self, query, /, **parameters):
        rows = await fetch(self, query, **parameters)
        if gates and not query.startswith("identity."):
            await gates.pop().wait()
        return rows

    monkeypatch.setattr(Connection, "fetch", slow)

    @asynccontextmanager
    async def hold(request):
        gates.append(gate := asyncio.Event())
        task = asyncio.ensure_future(request)
        await eventually(lambda: asyncio.sleep(0, not gates))
        try:
            yield task
        finally:
            statements.clear()
            gate.set()

    return hold


async def waiting(api, *requests):
    """Sends requests, and returns once all of them wait behind a statement."""
    tasks = [asyncio.ensure_future(each) for each in requests]
    lanes = api.state.runtime.shared(SharedReads)._lanes.values()
    await eventually(lambda: asyncio.sleep(0, sum(len(n.waiting) for n in lanes) == len(tasks)))
    return asyncio.gather(*tasks)


async def test_checks_by_many_keys_about_many_organizations_take_one_statement(
    api, pro, patient, held_up, statements
):
    owners = [await api.organization() for _ in range(6)]
    for each in owners[::2]:
        await api.grant(each)
    callers = [await api.with_key("READ") for _ in owners]
    async with held_up(callers[0].reason(owners[0])):
        asked = [*zip(callers, owners, strict=True)] * 2
        batch = await waiting(api, *(caller.reason(each) for caller, each in asked))
    assert await batch == ["GRANTED", "NOT_GRANTED"] * 6
    assert len(statements) == 1


async def test_a_shared_statement_is_linked_to_each_request_that_it_serves(
    api, org, patient, held_up, links
):
    first, *others = (api.query(NAME.replace("query", f"query {n}"), id=org) for n in "ABC")
    async with held_up(first):
        batch = await waiting(api, *others)
    await batch
    assert links("organizations.by_refs") == ["query B", "query C"]


async def test_no_read_joins_a_statement_that_began_before_a_write(api, org, pro, patient, held_up):
    held = await api.grant(org)
    async with held_up(api.reason(org)) as early:
        await api.act("suspendEntitlement", held)
        late = await waiting(api, api.reason(org), api.reason(org))
    assert (await early, await late) == ("GRANTED", ["SUSPENDED"] * 2)


async def test_a_batch_is_judged_no_earlier_than_its_last_request_came(
    api, org, pro, clock, patient, held_up
):
    await api.grant(org, endsAt="2027-03-10T12:00:01Z")
    async with held_up(api.reason(org)) as early:
        clock.advance(seconds=1)
        late = await waiting(api, api.reason(org), api.reason(org, at="2027-03-10T12:00:00Z"))
    assert (await early, await late) == ("GRANTED", ["EXPIRED", "GRANTED"])


async def test_a_bound_caller_gets_nothing_from_the_batch_of_another(api, org, patient, held_up):
    other = await api.organization("Other")
    callers = [api, await api.with_key("READ", org), await api.with_key("READ", other)]
    async with (
        held_up(callers[0].raw(NAME, id=org)),
        held_up(callers[1].raw(NAME, id=org)),
        held_up(callers[2].raw(NAME, id=other)),
    ):
        batch = await waiting(api, *(c.query(NAME, id=o) for c in callers for o in (org, other)))
    names = [each and each["name"] for each in await batch]
    assert names == ["Acme", "Other", "Acme", None, None, "Other"]


async def test_a_slow_statement_holds_up_no_later_request(api, org, held_up):
    async with held_up(api.query(NAME, id=org)) as slow:
        assert await api.query(NAME, id=org) == {"name": "Acme"}
        assert not slow.done()
    await slow


async def test_a_bad_id_spoils_no_other_in_its_batch(api, org, patient, held_up, statements):
    async with held_up(api.query(NAME, id=org)):
        batch = await waiting(api, *(api.query(NAME, id=each) for each in (org, "external:\x00")))
    assert (await batch, len(statements)) == ([{"name": "Acme"}, None], 1)


class Relation:
    """A batch function that knows nothing of sharing."""

    def __init__(self, api):
        self.runtime, self.calls, self.gate = api.state.runtime, [], asyncio.Event()

    async def __call__(self, session, keys):
        self.calls.append(keys)
        if "fault" in keys:
            raise ZeroDivisionError
        await (self.gate.wait() if "slow" in keys else asyncio.sleep(0))
        return [[key] for key in keys]

    def ask(self, *keys):
        shared = self.runtime.shared(SharedReads)
        return asyncio.ensure_future(
            shared.load(Session(self.runtime, CLOCK), self, list(keys), (), 1000)
        )


async def test_requests_for_one_key_get_objects_of_their_own(api):
    relation = Relation(api)
    _, [one], [two], [three] = await asyncio.gather(*map(relation.ask, "abbb"))
    assert relation.calls == [["a"], ["b"]]
    assert one == two == three and len({id(one), id(two), id(three)}) == 3


async def test_one_that_fails_hangs_up_or_is_slow_spoils_no_other_in_its_batch(api):
    for culprit in ("fault", "slow"):
        relation = Relation(api)
        _, bad, gone, good = map(relation.ask, ("first", culprit, "gone", "good"))
        await eventually(lambda calls=relation.calls: asyncio.sleep(0, len(calls) > 1))
        gone.cancel()
        assert (await good, relation.calls[1]) == ([["good"]], [culprit, "gone", "good"])
        relation.gate.set()
        [outcome] = await asyncio.gather(bad, return_exceptions=True)
        assert isinstance(outcome, ZeroDivisionError if culprit == "fault" else list)


async def test_a_huge_request_goes_alone(api):
    relation = Relation(api)
    await asyncio.gather(*(relation.ask(*keys) for keys in ("a", "b", range(500), "c")))
    assert sorted(map(len, relation.calls)) == [1, 2, 500]

"""Requests that want the same relation at the same moment share one call of its batch function.

A lone request goes at once. Those that come while it runs form the next batch, so none joins a
statement that has begun, and each sees every write that was acknowledged before it.

They share only if their source, sight and instant are the same. A query has no instant until
something asks for it, so those who share their first read are given theirs together.
"""

import asyncio
import pickle
from collections.abc import Awaitable, Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from app import tracing
from app.db.errors import Unavailable
from app.services.core.detached import spawn
from app.services.core.session import Runtime, Session

Batch = Callable[..., Awaitable[Sequence[Any]]]
F = TypeVar("F", bound=Batch)

# A request with more keys than this gains little, and would slow the others.
MOST_KEYS_OF_ONE = 100
MOST_KEYS = 1_000
# After this long, a batch stops waiting for the statement ahead of it.
PATIENCE_SECONDS = 0.05
# After this long, a shared statement is dropped and each asks alone, in case one is to blame.
SPLIT_SECONDS = 0.5

_unshared: set[Batch] = set()


def unshared(batch: F) -> F:
    """Marks a batch function that runs a statement for each key, so that sharing gains nothing."""
    _unshared.add(batch)
    return batch


class _Ask(NamedTuple):
    session: Session
    keys: list[Hashable]
    # Its values, or None if it must ask alone after all.
    answer: "asyncio.Future[Sequence[Any] | None]"
    span: Any


@dataclass(slots=True)
class _Lane:
    name: Hashable
    batch: Batch
    arguments: tuple[Hashable, ...]
    most_keys: int
    running: int = 0
    waiting: list[_Ask] = field(default_factory=list)
    start: asyncio.Handle | None = None


class SharedReads:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._lanes: dict[Hashable, _Lane] = {}

    async def load(
        self,
        session: Session,
        batch: Batch,
        keys: list[Hashable],
        arguments: tuple[Hashable, ...],
        most_keys: int,
    ) -> Sequence[Any]:
        """`most_keys` is how many one statement may be given, lest it load too many rows."""
        if len(keys) > MOST_KEYS_OF_ONE or batch in _unshared:
            return await batch(session, keys, *arguments)
        reader = session.source, session.caller.sight, session.fixed_instant
        name: Any = batch, arguments, reader
        if (lane := self._lanes.get(name)) is None:
            lane = self._lanes[name] = _Lane(name, batch, arguments, min(most_keys, MOST_KEYS))
            # Those who shared their last read are woken together, and all about to ask.
            if not session.has_company:
                lane.running = 1
                try:
                    return await batch(session, keys, *arguments)
                finally:
                    self._finished(lane)
        loop = asyncio.get_running_loop()
        lane.waiting.append(ask := _Ask(session, keys, loop.create_future(), tracing.current()))
        if lane.start is None:
            delay = PATIENCE_SECONDS if lane.running else 0
            lane.start = loop.call_later(delay, self._start, lane)
        values = await ask.answer
        return await batch(session, keys, *arguments) if values is None else values

    def _finished(self, lane: _Lane) -> None:
        lane.running -= 1
        self._start(lane)

    def _start(self, lane: _Lane) -> None:
        if lane.start:
            lane.start.cancel()
        groups: list[list[_Ask]] = []
        room = 0
        for ask in lane.waiting:
            if not ask.answer.done():
                if (room := room - len(ask.keys)) < 0:
                    groups.append([])
                    room = lane.most_keys - len(ask.keys)
                groups[-1].append(ask)
        lane.waiting, lane.start = [], None
        lane.running += len(groups)
        for group in groups:
            spawn(self._answer(lane, group))
        if not lane.running:
            del self._lanes[lane.name]

    async def _answer(self, lane: _Lane, asks: list[_Ask]) -> None:
        try:
            if len(asks) > 1:
                async with asyncio.timeout(SPLIT_SECONDS):
                    await self._share(lane, asks)
        except Unavailable as outage:
            for ask in asks:
                if not ask.answer.done():
                    ask.answer.set_exception(Unavailable(str(outage)))
        except Exception:
            pass  # Each asks alone, and so gets only an error that is its own.
        finally:
            for ask in asks:
                if not ask.answer.done():
                    ask.session.has_company = False
                    ask.answer.set_result(None)
            self._finished(lane)

    async def _share(self, lane: _Lane, asks: list[_Ask]) -> None:
        session = Session(self._runtime, asks[0].session.caller, asks[0].session.source)
        session.now = asks[0].session.fixed_instant or session.now
        # One whose instant was fixed while it waited, by another of its fields, cannot take this.
        asks = [ask for ask in asks if ask.session.fixed_instant in (None, session.now)]
        for ask in asks:
            ask.session.now, ask.session.has_company = session.now, True
        tracing.serving(ask.span for ask in asks)
        keys = list(dict.fromkeys(key for ask in asks for key in ask.keys))
        found = dict(zip(keys, await lane.batch(session, keys, *lane.arguments), strict=True))
        unclaimed, copies = set(keys), {}
        for ask in asks:
            values = [found[key] for key in ask.keys]
            if not unclaimed.issuperset(ask.keys):
                # No two requests get the same object, so that neither can change the other's.
                if (wanted := tuple(ask.keys)) not in copies:
                    copies[wanted] = pickle.dumps(values, pickle.HIGHEST_PROTOCOL)
                values = pickle.loads(copies[wanted])
            unclaimed.difference_update(ask.keys)
            if not ask.answer.done():
                ask.answer.set_result(values)

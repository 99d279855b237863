"""Hands the feed to this process's subscribers: one poll serves them all."""

import asyncio
from collections import deque
from collections.abc import AsyncGenerator

from app.db.errors import Unavailable
from app.domain.core.callers import CLOCK
from app.domain.events.cursors import FeedPlace
from app.domain.events.records import Event
from app.services.core.paging import PageRequest
from app.services.core.session import Runtime, Session
from app.services.core.single_flight import SingleFlight
from app.services.events import publishing, retention
from app.services.events import reads as events
from app.services.organizations import reads as organizations

# The most events held for one subscriber. One that falls further behind reads from the database.
BUFFER_SIZE = 100
_POLL_SIZE = 1_000
RETRY_SECONDS = 1


class _Inbox:
    def __init__(self) -> None:
        self.events: deque[Event] = deque()
        self.is_behind = True
        self.woken = asyncio.Event()

    def put(self, event: Event) -> None:
        if len(self.events) >= BUFFER_SIZE:
            self.events.clear()
            self.is_behind = True
        self.events.append(event)
        self.woken.set()


class Broadcast:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        # By organization id, with None for those who follow everything.
        self.inboxes: dict[str | None, set[_Inbox]] = {}
        self._position: int | None = None
        self._last_head: int | None = None
        self._single_flight = SingleFlight()

    async def poll(self) -> None:
        head = self._last_head = await publishing.publish(self._runtime)
        if not self.inboxes:
            self._position = None
        while self._position is not None and self._position < head:
            page_request = PageRequest("feed", _POLL_SIZE, self._position)
            fresh = await events.feed(Session(self._runtime, CLOCK), page_request, None)
            for event in fresh:
                for key in {None, event.organization_id}:
                    for inbox in self.inboxes.get(key, ()):
                        inbox.put(event)
            self._position = fresh[-1].number if fresh else head

    async def follow(
        self, session: Session, organization: str | None, after: int | None, known_gap: int
    ) -> AsyncGenerator[Event, None]:
        """Checks the arguments now, and gives the events after a position, or from now on.

        Waits out an outage, since clients take an error as the end of a subscription.
        """
        key, last_head, has_waited = session.caller.organization_id, self._last_head, False
        while True:
            try:
                if organization is not None:
                    key = (await organizations.require(session, organization)).id
                head = await publishing.checked_head(session, after)
                break
            except Unavailable:
                has_waited = True
                await asyncio.sleep(RETRY_SECONDS)
        if after is None:
            # Other servers may have written during the wait.
            after = min(head, last_head) if has_waited and last_head is not None else head
        return self._stream(session, key, FeedPlace(after, known_gap), head)

    async def _stream(
        self, session: Session, key: str | None, place: FeedPlace, head: int
    ) -> AsyncGenerator[Event, None]:
        inbox = _Inbox()
        self.inboxes.setdefault(key, set()).add(inbox)
        if self._position is None:
            self._position = head
        try:
            while True:
                await self._wait(inbox)
                try:
                    batch = await self._take(session, key, inbox, place)
                except Unavailable:
                    inbox.is_behind = True
                    await asyncio.sleep(RETRY_SECONDS)
                    continue
                for event in batch:
                    place = FeedPlace(event.number, place.known_gap)
                    yield event
        finally:
            self.inboxes[key].discard(inbox)
            if not self.inboxes[key]:
                del self.inboxes[key]

    @staticmethod
    async def _wait(inbox: _Inbox) -> None:
        while not (inbox.events or inbox.is_behind):
            inbox.woken.clear()
            await inbox.woken.wait()

    async def _take(
        self, session: Session, key: str | None, inbox: _Inbox, place: FeedPlace
    ) -> list[Event]:
        batch = [event for event in inbox.events if event.number > place.position]
        inbox.events.clear()
        if inbox.is_behind:
            # Whatever is published from here on reaches the inbox, so nothing falls between.
            inbox.is_behind = False
            batch = await events.feed(
                session, PageRequest("feed", BUFFER_SIZE, place.position), key
            )
            await retention.require_whole(session, key, place)
            inbox.is_behind |= len(batch) > BUFFER_SIZE
        if not (batch and session.caller.is_bound):
            return batch
        alike = (session.caller.sight, batch[0].number, batch[-1].number)
        return await self._single_flight.once(alike, lambda: events.visible(session, batch))

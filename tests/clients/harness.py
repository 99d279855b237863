"""A client in a process of its own, and a proxy that can fail between it and a real server."""

import asyncio
import itertools
import json
import re
import time
from collections import Counter
from datetime import timedelta

import httpx
from starlette.requests import Request
from starlette.responses import Response

from tests.support import eventually
from tests.support.servers import Clock


class RunningClock(Clock):
    """It ticks, and is months from the machine's, as a client must not mind."""

    def __call__(self):
        return self.now + timedelta(seconds=time.monotonic() - self._set_at)

    def set(self, instant):
        super().set(instant)
        self._set_at = time.monotonic()


class Raised(Exception):
    pass


class Driven:
    """Has the client's methods by their TypeScript names, and gives their results as JSON."""

    def __init__(self, process):
        self.process, self._numbers, self._waiting = process, itertools.count(), {}
        self._reading = asyncio.create_task(self._read())

    async def _read(self):
        async for line in self.process.stdout:
            number, outcome = json.loads(line)
            self._waiting.pop(number).set_result(outcome)

    def __getattr__(self, name):
        async def call(*arguments, hold=None, **options):
            self._waiting[number := next(self._numbers)] = reply = asyncio.Future()
            line = json.dumps([number, hold and hold["id"], name, arguments, options])
            self.process.stdin.write(f"{line}\n".encode())
            outcome = await asyncio.wait_for(asyncio.shield(reply), 30)
            if "error" in outcome:
                raise Raised(*outcome["error"].values())
            return outcome["result"]

        return call

    async def says(self, organization, key, **who):
        """The reason, with a question mark if the answer is stale."""
        answer = await self.check(organization, key, **who)
        return answer["reason"] + "?" * answer["isStale"]

    async def comes_to_say(self, organization, key, expected):
        async def does():
            return await self.says(organization, key) == expected

        await eventually(does)

    async def kill(self):
        if self.process.returncode is None:
            self.process.kill()
        await self.process.wait()


class Proxy:
    """An ASGI application. `faults` has, by operation or for "*", what is done to its replies."""

    def __init__(self, http, target):
        self._http, self.target = http, target
        self.faults, self.seen = {}, Counter()
        self._pending = set()

    def fail(self, fault):
        """From now on, and for the requests that are waiting too."""
        self.faults["*"] = fault
        for each in self._pending:
            each.cancel()

    def once(self, operation, fault):
        async def and_no_more(forward):
            del self.faults[operation]
            return await fault(forward)

        self.faults[operation] = and_no_more

    async def __call__(self, scope, receive, send):
        if scope["type"] != "http":
            return
        request = Request(scope, receive)
        body = await request.body()
        self.seen[operation := re.search(rb"(?:query|mutation) (\w*)", body)[1].decode()] += 1

        async def forward():
            headers = {n: v for n, v in request.headers.items() if n != "host"}
            try:
                reply = await self._http.post(
                    f"{self.target}/graphql", content=body, headers=headers
                )
            except httpx.HTTPError:
                return await down(None)
            return Response(reply.content, reply.status_code, media_type="application/json")

        response = None
        while response is None:
            fault = self.faults.get(operation) or self.faults.get("*")
            self._pending.add(task := asyncio.create_task(fault(forward) if fault else forward()))
            await asyncio.wait([task])
            self._pending.discard(task)
            response = None if task.cancelled() else task.result()
        await response(scope, receive, send)


async def down(forward):
    return Response("<h1>Bad Gateway</h1>", 502, media_type="text/html")


async def silent(forward):
    await asyncio.Future()


async def reply_lost(forward):
    await forward()
    return await down(forward)

"""Runs the Python client for the scenarios: a call on each line in, its outcome on a line out."""

import asyncio
import dataclasses
import inspect
import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from decimal import Decimal
from functools import partial

import grantbook
from grantbook import testing


def snake(name):
    return re.sub("[A-Z]", lambda found: f"_{found[0].lower()}", name)


def keywords(options):
    return {snake(name): value for name, value in options.items()}


def shown(value):
    if isinstance(value, grantbook.Hold | grantbook.AsyncHold):
        holds[value.id] = value
        return {"id": value.id}
    if dataclasses.is_dataclass(value):
        camel = lambda name: re.sub("_(.)", lambda found: found[1].upper(), name)  # noqa: E731
        return {camel(f.name): getattr(value, f.name) for f in dataclasses.fields(value)}
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


async def check_at_once(organizations, key):
    with ThreadPoolExecutor(len(organizations)) as threads:
        blocking = partial(asyncio.get_running_loop().run_in_executor, threads, client.check)
        check = client.check if kind == "asyncio" else blocking
        answers = await asyncio.gather(*(check(each, key) for each in organizations))
    return sorted({each.reason + "?" * each.is_stale for each in answers})


async def run(number, hold, name, arguments, options):
    try:
        if name == "lost":
            result = [each.error.code for each in lost]
        elif name == "checkAtOnce":
            result = await check_at_once(*arguments)
        else:
            arguments = [timedelta(**arguments[0])] if name == "advanceClock" else arguments
            call = getattr(holds[hold] if hold else client, snake(name))
            if kind == "asyncio":
                result = call(*arguments, **keywords(options))
                result = await result if inspect.isawaitable(result) else result
            else:
                result = await asyncio.to_thread(call, *arguments, **keywords(options))
        outcome = {"result": result}
    except grantbook.GrantbookError as error:
        facts = {"code": error.code, "available": getattr(error, "available", None)}
        outcome = {"error": {"name": type(error).__name__, **facts}}
    except Exception as error:
        outcome = {"error": {"name": repr(error)}}
    print(json.dumps([number, outcome], default=shown), flush=True)


async def main():
    running = []
    while line := await asyncio.to_thread(sys.stdin.readline):
        running.append(asyncio.create_task(run(*json.loads(line))))


kind, url, key, options = json.loads(sys.argv[1])
holds, lost = {}, []
options = keywords(options) | {"on_lost_usage": lost.append}
if url is None:
    features = {k: testing.Metered(*v) if type(v) is list else v for k, v in key.items()}
    made = testing.AsyncFakeClient if kind == "asyncio" else testing.FakeClient
    client = made({"external:acme": features}, **options)
else:
    client = (grantbook.AsyncClient if kind == "asyncio" else grantbook.Client)(url, key, **options)
asyncio.run(main())

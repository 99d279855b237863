"""One request by someone who is signed in: what it asks of the API, and the page that it gets."""

import base64
import hashlib
import hmac
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import orjson
from graphql import get_named_type
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from app.api.schema import schema
from app.db.replicas import PRIMARY_ONLY
from app.domain.core.callers import Caller, Role
from app.services.core.rehearsals import rehearsal
from app.services.core.session import Runtime, Session
from app.web.console.templates import render, root_of
from app.web.console.wording import Words
from app.web.graphql.operations import Runner

_NOTICE = "grantbook_notice"
_MOST_NOTICE_CHARACTERS = 2_000
_OPERATIONS = (Path(__file__).parent / "operations.graphql").read_text(encoding="utf-8")
_STATUSES = {"FORBIDDEN": 403, "UNAVAILABLE": 503, "INTERNAL_SERVER_ERROR": 500}

Data = dict[str, Any]


class Stop(Exception):
    """Ends a request with an error page."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


@cache
def _mutation(name: str, selection: str) -> str:
    assert schema._schema.mutation_type
    field = schema._schema.mutation_type.fields[name]
    selection += " userErrors { code field message cause facts }"
    if "warnings" in get_named_type(field.type).fields:
        selection += " warnings { message }"
    kind = field.args["input"].type
    return f"mutation ($input: {kind}) {{ {name}(input: $input) {{ {selection} }} }}"


def set_cookie(
    request: Request, reply: Response, name: str, value: str, seconds: int | None = None
) -> None:
    # The server speaks plain HTTP, so it goes by what the browser or the proxy says.
    said = request.headers.get("origin", ""), request.headers.get("x-forwarded-proto", "")
    is_https = any(each.startswith("https") for each in said)
    reply.set_cookie(name, value, seconds, path=root_of(request), secure=is_https, httponly=True)


class Visit:
    def __init__(self, request: Request, runner: Runner, session: Session, cookie: str) -> None:
        self.request, self._runner, self._cookie = request, runner, cookie
        self.root = root_of(request)
        self.caller: Caller = session.caller
        self._runtime: Runtime = session.runtime
        self.now: datetime = session.now
        self.given: Mapping[str, str] = request.query_params
        self.form: dict[str, str] = {}
        self.words = Words([])
        self._lists: dict[str, list[Data]] = {}
        self._rehearsed: Callable[[], Runtime] | None = None

    def sign(self, text: str) -> str:
        """With the cookie, which no other site can read."""
        return hmac.new(self._cookie.encode(), text.encode(), hashlib.sha256).hexdigest()

    def has(self, role: str) -> bool:
        return self.caller.has(Role(role))

    def session(self) -> Session:
        return Session(self._rehearsed() if self._rehearsed else self._runtime, self.caller)

    async def _run(self, document: str, name: str | None, variables: Data) -> Data:
        call = self._runner.prepare(
            {"query": document, "operationName": name, "variables": variables}
        )
        # So that a page always shows what was just done.
        call.read_after = PRIMARY_ONLY
        reply = await self._runner.run(call, self.session())
        for error in reply.get("errors", ()):
            raise Stop(_STATUSES.get(error["extensions"]["code"], 400), error["message"])
        data: Data = reply["data"]
        return data

    async def query(self, name: str, /, **variables: Any) -> Data:
        return await self._run(_OPERATIONS, name, variables)

    async def every(self, name: str) -> list[Data]:
        """All the nodes of an operation's `page`."""
        if name in self._lists:
            return self._lists[name]
        nodes: list[Data] = []
        page = {"hasNextPage": True, "endCursor": None}
        while page["hasNextPage"]:
            found = (await self.query(name, after=page["endCursor"]))["page"]
            nodes, page = nodes + found["nodes"], found["pageInfo"]
        return self._lists.setdefault(name, nodes)

    @asynccontextmanager
    async def rehearsing(self) -> AsyncIterator[None]:
        """What is written in the block is seen by its reads, and is then undone."""
        async with rehearsal(self._runtime) as self._rehearsed:
            try:
                yield
            finally:
                self._rehearsed = None

    def chosen(self, name: str, options: Mapping[str, tuple[str, Any]]) -> Any:
        """What a parameter stands for. Each option is a label and that."""
        if (option := options.get(self.given.get(name, ""))) is None:
            raise Stop(400, f"That is no choice of {name}.")
        return option[1]

    async def one(self, name: str, noun: str, /, **variables: Any) -> Data:
        """An operation's first field, which is null for what is not there."""
        found: Data | None = next(iter((await self.query(name, **variables)).values()))
        if found is None:
            raise Stop(404, f"There is no such {noun}, or this key does not reach it.")
        return found

    async def write(self, mutation: str, given: Data, selection: str = "") -> Data:
        payload: Data = (await self._run(_mutation(mutation, selection), None, {"input": given}))[
            mutation
        ]
        return payload

    def link(self, **changes: str | None) -> str:
        """This page, with other parameters."""
        given = {name: value for name, value in {**self.given, **changes}.items() if value}
        return "?" + urlencode(given)

    def page(self, template: str, status: int = 200, **values: Any) -> Response:
        values |= {"visit": self, "notice": self._notice(), "words": self.words}
        reply = HTMLResponse(render(self.request, template, **values), status)
        if _NOTICE in self.request.cookies:
            reply.delete_cookie(_NOTICE, self.root)
        return reply

    def done(self, path: str, message: str, payload: Data) -> Response:
        """Goes to another page, so that a reload repeats nothing, and says there what was done."""
        warnings = [self.words.plain(each["message"]) for each in payload.get("warnings", ())]
        while len(text := orjson.dumps([message, warnings])) > _MOST_NOTICE_CHARACTERS:
            warnings = [each[: len(each) * 3 // 4] for each in warnings[:10]]
        notice, reply = (
            base64.urlsafe_b64encode(text).decode(),
            RedirectResponse(self.root + path, 303),
        )
        set_cookie(self.request, reply, _NOTICE, f"{self.sign(notice)}.{notice}", 60)
        return reply

    def _notice(self) -> Any:
        signature, _, notice = self.request.cookies.get(_NOTICE, "").partition(".")
        with suppress(TypeError):
            if hmac.compare_digest(signature, self.sign(notice)):
                return orjson.loads(base64.urlsafe_b64decode(notice))
        return None

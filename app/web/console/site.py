"""The console's routes, signing in, and what guards every page."""

import hmac
from collections.abc import Awaitable, Callable
from dataclasses import replace
from datetime import timedelta
from http import HTTPStatus
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

from app.domain.core.callers import Forbidden, Unauthenticated
from app.execution.errors import RequestError
from app.services.identity.passes import Purpose
from app.settings import Settings
from app.web.console import admin, catalog, changes, customers, granting
from app.web.console.templates import render
from app.web.console.visit import ROOT, Stop, Visit, is_https
from app.web.gate import REJECTIONS, Gate, status_and_headers
from app.web.graphql.operations import Runner, read_body

COOKIE = "grantbook_console"
_SIGN_IN = f"{ROOT}/sign-in"
_HEADERS = {
    "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "cache-control": "no-store",
    "referrer-policy": "same-origin",
}
_ELSEWHERE = "That form was not sent from this page. Go back, reload, and try again."

Page = Callable[[Visit], Awaitable[Response]]
_GET, _POST, _BOTH = ["GET"], ["POST"], ["GET", "POST"]


async def _sign_out(visit: Visit) -> Response:
    (reply := RedirectResponse(_SIGN_IN, 303)).delete_cookie(COOKIE, ROOT)
    return reply


async def _not_found(visit: Visit) -> Response:
    raise Stop(404, "There is no such page.")


_PAGES: list[tuple[str, Page, list[str]]] = [
    ("", customers.listing, _GET),
    ("/", customers.listing, _GET),
    ("/sign-out", _sign_out, _POST),
    ("/customers/new", granting.create_customer, _BOTH),
    ("/customers/{id}", customers.one, _GET),
    ("/customers/{id}/grant", granting.grant, _BOTH),
    ("/entitlements/{id}/{action}", changes.change, _BOTH),
    ("/catalog", catalog.price_list, _GET),
    ("/keys", admin.keys, _GET),
    ("/keys/new", admin.create_key, _BOTH),
    ("/keys/{id}/revoke", admin.revoke_key, _BOTH),
    ("/webhooks", admin.webhooks, _GET),
    ("/webhooks/{id}", admin.webhooks, _GET),
    ("/deliveries/{id}/redeliver", admin.redeliver, _POST),
    ("/{rest:path}", _not_found, _GET),
]


class Console:
    def __init__(self, gate: Gate, runner: Runner, settings: Settings) -> None:
        self._gate, self._runner, self._settings = gate, runner, settings

    def routes(self) -> list[BaseRoute]:
        files = StaticFiles(directory=Path(__file__).parent / "static")
        return [
            Mount(f"{ROOT}/static", files, name="static"),
            self._route(_SIGN_IN, self._sign_in, _BOTH),
            *(
                self._route(ROOT + path, self._visit(page), methods)
                for path, page, methods in _PAGES
            ),
        ]

    def _route(
        self, path: str, answer: Callable[[Request], Awaitable[Response]], methods: list[str]
    ) -> Route:
        async def endpoint(request: Request) -> Response:
            try:
                reply = await self._runner.in_time(answer(request))
            except Stop as stop:
                reply = _error(request, stop.status, str(stop))
            except (*REJECTIONS, RequestError) as rejection:
                reply = _error(request, status_and_headers(rejection)[0], str(rejection))
            reply.headers.update(_HEADERS)
            return reply

        return Route(path, endpoint, methods=methods, name="console")

    async def _form(self, request: Request) -> dict[str, str]:
        headers = request.headers
        if site := headers.get("sec-fetch-site"):
            is_ours = site in ("same-origin", "none")
        else:
            is_ours = "origin" not in headers or headers["origin"].partition("://")[
                2
            ] == headers.get("host")
        if not is_ours:
            raise Stop(403, _ELSEWHERE)
        declared = int(headers.get("content-length", 0))
        body = await read_body(request.receive, declared, self._settings.max_body_bytes)
        return dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))

    def _visit(self, page: Page) -> Callable[[Request], Awaitable[Response]]:
        async def answer(request: Request) -> Response:
            cookie = request.cookies.get(COOKIE, "")
            try:
                session = await self._gate.enter(cookie, Purpose.CONSOLE)
            except (Unauthenticated, Forbidden):
                wanted = request.url.path + (f"?{request.url.query}" if request.url.query else "")
                back = (
                    ""
                    if wanted in (ROOT, f"{ROOT}/sign-out")
                    else f"?{urlencode({'next': wanted})}"
                )
                return RedirectResponse(_SIGN_IN + back, 303)
            request.scope["noted"]["caller"] = session.caller.name
            visit = request.state.visit = Visit(request, self._runner, session, cookie)
            if request.method == "POST":
                visit.form = await self._form(request)
                if not hmac.compare_digest(
                    visit.form.get("proof", "").encode(), visit.sign("form").encode()
                ):
                    raise Stop(403, _ELSEWHERE)
            return await page(visit)

        return answer

    async def _sign_in(self, request: Request) -> Response:
        if request.method != "POST":
            return HTMLResponse(render("sign_in.html"))
        key = (await self._form(request)).get("key", "").strip()
        try:
            session = await self._gate.enter(key or "none")
        except (Unauthenticated, Forbidden) as rejection:
            return HTMLResponse(render("sign_in.html", problem=str(rejection)), 401)
        ends = session.now + timedelta(minutes=self._settings.console_session_minutes)
        caller = replace(session.caller, expires_at=min(ends, session.caller.expires_at or ends))
        wanted = request.query_params.get("next", "")
        reply = RedirectResponse(
            wanted if wanted.startswith((f"{ROOT}/", f"{ROOT}?")) else ROOT, 303
        )
        cookie = await self._gate.authenticator.pass_for(caller, Purpose.CONSOLE)
        reply.set_cookie(COOKIE, cookie, path=ROOT, secure=is_https(request), httponly=True)
        return reply


def _error(request: Request, status: int, message: str) -> Response:
    visit, title = getattr(request.state, "visit", None), HTTPStatus(status).phrase
    return HTMLResponse(render("error.html", visit=visit, title=title, message=message), status)

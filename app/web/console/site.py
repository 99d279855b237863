"""The console's routes, signing in, and what guards every page."""

import hmac
import secrets
from collections.abc import Awaitable, Callable
from dataclasses import replace
from datetime import timedelta
from http import HTTPStatus
from pathlib import Path
from urllib.parse import parse_qs, urlencode

from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

from app.domain.core.callers import Forbidden, Unauthenticated
from app.execution.errors import RequestError
from app.services.identity.passes import Purpose
from app.settings import Settings
from app.web.console import admin, catalog, changes, customers, entitlements, granting, history
from app.web.console.templates import ROOT, render, root_of
from app.web.console.visit import Stop, Visit, set_cookie
from app.web.console.wording import Words
from app.web.gate import REJECTIONS, Gate, status_and_headers
from app.web.graphql.operations import Runner, read_body

COOKIE = "grantbook_console"
_TICKET, _ORIGIN = "grantbook_ticket", "grantbook_origin"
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
    (reply := RedirectResponse(f"{visit.root}/sign-in", 303)).delete_cookie(COOKIE, visit.root)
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
    ("/customers/{id}/{action}", changes.of_organization, _BOTH),
    ("/entitlements", entitlements.listing, _GET),
    ("/entitlements/{id}", entitlements.one, _GET),
    ("/entitlements/{id}/{action}", changes.of_entitlement, _BOTH),
    ("/activity", history.activity, _GET),
    ("/catalog", catalog.price_list, _GET),
    ("/catalog/plans/{id}", catalog.edit_plan, _BOTH),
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
            self._route(f"{ROOT}/sign-in", self._sign_in, _BOTH),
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
        declared = int(request.headers.get("content-length", 0))
        body = await read_body(request.receive, declared, self._settings.max_body_bytes)
        sent: dict[str, list[str]] = parse_qs(body.decode(errors="replace"), keep_blank_values=True)
        # A group of ticks sends its name once for each.
        form = {name: "\n".join(values) for name, values in sent.items()}
        if not _is_from_our_page(request, form):
            raise Stop(403, _ELSEWHERE)
        return form

    def _visit(self, page: Page) -> Callable[[Request], Awaitable[Response]]:
        async def answer(request: Request) -> Response:
            cookie = request.cookies.get(COOKIE, "")
            try:
                session = await self._gate.enter(cookie, Purpose.CONSOLE)
            except (Unauthenticated, Forbidden):
                root, query = root_of(request), request.url.query
                wanted = request.url.path + (f"?{query}" if query else "")
                back = "" if wanted in (root, f"{root}/sign-out") else urlencode({"next": wanted})
                return RedirectResponse(f"{root}/sign-in{back and '?'}{back}", 303)
            request.scope["noted"]["caller"] = session.caller.name
            visit = request.state.visit = Visit(request, self._runner, session, cookie)
            if request.method == "POST":
                visit.form = await self._form(request)
                if not hmac.compare_digest(
                    visit.form.get("proof", "").encode(), visit.sign("form").encode()
                ):
                    raise Stop(403, _ELSEWHERE)
            visit.words = Words(await visit.every("Features"))
            return await page(visit)

        return answer

    async def _sign_in(self, request: Request) -> Response:
        if request.method != "POST":
            return _sign_in_page(request)
        key = (await self._form(request)).get("key", "").strip()
        try:
            session = await self._gate.enter(key or "none")
        except (Unauthenticated, Forbidden) as rejection:
            return _sign_in_page(request, 401, problem=str(rejection))
        length = timedelta(minutes=self._settings.console_session_minutes)
        ends = session.runtime.real_clock() + length
        caller = replace(session.caller, expires_at=min(ends, session.caller.expires_at or ends))
        root, wanted = root_of(request), request.query_params.get("next", "")
        reply = RedirectResponse(
            wanted if wanted.startswith((f"{root}/", f"{root}?")) else root, 303
        )
        cookie = await self._gate.authenticator.pass_for(caller, Purpose.CONSOLE)
        set_cookie(request, reply, COOKIE, cookie)
        set_cookie(request, reply, _ORIGIN, request.headers.get("origin", ""))
        return reply


def _sign_in_page(request: Request, status: int = 200, **values: str) -> Response:
    ticket = request.cookies.get(_TICKET) or secrets.token_urlsafe()
    reply = HTMLResponse(render(request, "sign_in.html", ticket=ticket, **values), status)
    set_cookie(request, reply, _TICKET, ticket)
    return reply


def _is_from_our_page(request: Request, form: dict[str, str]) -> bool:
    """Over plain HTTP a browser says only its origin, and a proxy may have rewritten the host.

    The sign-in form then shows a ticket that no other site can read, and its origin is remembered.
    """
    headers, cookies = request.headers, request.cookies
    if site := headers.get("sec-fetch-site"):
        return site in ("same-origin", "none")
    if (origin := headers.get("origin")) is None or origin.partition("://")[2] == headers.get(
        "host"
    ):
        return True
    given, known = (form["ticket"], _TICKET) if "ticket" in form else (origin, _ORIGIN)
    return bool(given) and hmac.compare_digest(given.encode(), cookies.get(known, "").encode())


def _error(request: Request, status: int, message: str) -> Response:
    visit, title = getattr(request.state, "visit", None), HTTPStatus(status).phrase
    return HTMLResponse(
        render(request, "error.html", visit=visit, title=title, message=message), status
    )

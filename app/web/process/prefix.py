"""Serving under a path, such as /grantbook, whether or not the proxy takes that off."""

from collections.abc import Awaitable

from starlette.types import ASGIApp, Receive, Scope, Send


class UnderPrefix:
    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self._app, self._prefix = app, prefix

    def __call__(self, scope: Scope, receive: Receive, send: Send) -> Awaitable[None]:
        if "path" in scope:
            # ASGI wants the root in the path too. Links are then made from `root_path`.
            scope["root_path"] = self._prefix
            if not scope["path"].startswith(f"{self._prefix}/"):
                rest = "/" if scope["path"] == self._prefix else scope["path"]
                scope["path"] = self._prefix + rest
        return self._app(scope, receive, send)

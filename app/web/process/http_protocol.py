"""uvicorn sends a reply's head and its body apart. One send saves a tenth of a small request."""

import asyncio
from typing import cast

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

_INTERIM = b"HTTP/1.1 1"


class _Replies:
    """Stands in for a connection's transport, and keeps each head back until its body comes."""

    def __init__(self, transport: asyncio.Transport) -> None:
        self._transport = transport
        self._head: bytes | None = None
        self._is_in_body = False

    def write(self, data: bytes) -> None:
        if self._head:
            head, self._head = self._head, None
            self._transport.writelines((head, data))
        elif self._is_in_body or data.startswith(_INTERIM):
            self._transport.write(data)
        else:
            self._head, self._is_in_body = data, True

    def end_reply(self) -> None:
        if self._head and not self._transport.is_closing():
            self._transport.write(self._head)
        self._head, self._is_in_body = None, False

    def close(self) -> None:
        self.end_reply()
        self._transport.close()

    def is_closing(self) -> bool:
        return self._transport.is_closing()


class HttpProtocol(HttpToolsProtocol):
    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._replies = _Replies(transport)

    def on_headers_complete(self) -> None:
        super().on_headers_complete()
        if self.cycle:
            self.cycle.transport = cast(asyncio.Transport, self._replies)

    def on_response_complete(self) -> None:
        self._replies.end_reply()
        super().on_response_complete()

    def shutdown(self) -> None:
        super().shutdown()
        # An event stream would never finish, and its client knows to reconnect.
        if self.cycle and self.cycle.scope.get("is_endless"):
            self.transport.abort()

"""uvicorn's WebSocket protocol, with a close that clients recover from."""

from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets import CloseCode

_FAREWELL_SECONDS = 0.5


class SocketProtocol(WebSocketsSansIOProtocol):
    def shutdown(self) -> None:
        """A peer that has stopped reading must not keep the server from stopping."""
        super().shutdown()
        self.loop.call_later(_FAREWELL_SECONDS, self.transport.abort)

    def keepalive_timeout(self) -> None:
        """uvicorn would send 1011, after which graphql-ws clients never reconnect."""
        if self.close_sent or self.transport.is_closing():
            return
        self.stop_keepalive()
        self.conn.fail(CloseCode.TRY_AGAIN_LATER, "A ping was not answered in time.")
        self.transport.write(b"".join(self.conn.data_to_send()))
        self.close_sent = True
        self.transport.close()
        # Closing waits to send what is buffered, which a frozen peer may never take.
        self.close_timer = self.loop.call_later(self.close_timeout, self.transport.abort)

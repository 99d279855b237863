"""Loopback stand-ins for a network that loses things without a word."""

import asyncio
from contextlib import asynccontextmanager, suppress


class Relay:
    """Passes connections on to a port. With no port, it accepts them and never answers."""

    def __init__(self, to):
        self._to, self._era, self._writers = to, 0, []
        self.accepted = 0

    def forget_connections(self):
        """As a firewall does: those that are open stay open, and carry nothing more."""
        self._era += 1

    async def _accept(self, reader, writer):
        self.accepted += 1
        self._writers.append(writer)
        if self._to:
            era = self._era
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._to)
            self._writers.append(far_writer)
            await asyncio.gather(
                self._copy(reader, far_writer, era), self._copy(far_reader, writer, era)
            )

    async def _copy(self, reader, writer, era):
        with suppress(ConnectionError):
            while data := await reader.read(65536):
                if era == self._era:
                    writer.write(data)
        if era == self._era:
            writer.close()


@asynccontextmanager
async def relay(to=None):
    opened = Relay(to)
    server = await asyncio.start_server(opened._accept, "127.0.0.1", 0)
    opened.port = server.sockets[0].getsockname()[1]
    try:
        yield opened
    finally:
        server.close()
        for writer in opened._writers:
            writer.transport.abort()

import asyncio
import json
from contextlib import asynccontextmanager

import pytest
from websockets import ConnectionClosed, connect


class Socket:
    """A graphql-transport-ws client."""

    def __init__(self, connection):
        self.connection = connection

    async def send(self, **message):
        await self.connection.send(json.dumps(message))

    async def receive(self):
        return json.loads(await asyncio.wait_for(self.connection.recv(), 20))

    async def start(self, query, name="1", **variables):
        await self.send(type="subscribe", id=name, payload={"query": query, "variables": variables})

    async def edge(self):
        message = await self.receive()
        assert message["type"] == "next", message
        assert "errors" not in message["payload"], message
        return message["payload"]["data"]["events"]

    async def close_code(self):
        with pytest.raises(ConnectionClosed) as closed:
            await self.receive()
        return closed.value.rcvd.code


@asynccontextmanager
async def open_socket(api, greet=True, protocol="graphql-transport-ws", **options):
    url = api.url.replace("http", "ws") + "/graphql"
    async with connect(
        url, subprotocols=[protocol], proxy=None, compression=None, **options
    ) as connection:
        socket = Socket(connection)
        if greet:
            await socket.send(
                type="connection_init", payload={"Authorization": f"Bearer {api.token}"}
            )
            assert (await socket.receive())["type"] == "connection_ack"
        yield socket

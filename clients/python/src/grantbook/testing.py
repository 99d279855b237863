"""Clients for your own unit tests. They are the real ones, over a server that is a few dicts.

grantbook = FakeClient({"external:acme": {"sso": True, "credits": Metered(100)}})
"""

from decimal import Decimal
from typing import Unpack

from grantbook.answers import Fallback
from grantbook.client import AsyncClient, Client, _Base
from grantbook.copies import Mark
from grantbook.core import Core
from grantbook.fake_server import FakeServer, Features, Metered
from grantbook.options import Options, Settings
from grantbook.sandbox import Sandbox, start_sandbox
from grantbook.values import Data

__all__ = ["AsyncFakeClient", "FakeClient", "Features", "Metered", "Sandbox", "start_sandbox"]


class _Fake(_Base):
    def __init__(self, features: Features | None = None, **options: Unpack[Options]) -> None:
        """`features` has each organization's values by key. A key that none has is unknown."""
        self._server = server = FakeServer(features or {})
        self._core = Core(lambda: server, Settings(**Options(write_timeout_seconds=0) | options))

    def set(self, organization: str, key: str, value: Fallback | Metered) -> None:
        self._server.features.setdefault(organization, {})[key] = value
        self._read_again()

    def set_down(self, is_down: bool = True) -> None:
        """An outage: checks give stale answers or fallbacks, and writes raise Unavailable."""
        self._server.is_down = is_down
        self._read_again()

    def used(self, organization: str, key: str) -> Decimal:
        """What has been consumed, committed and tracked."""
        self._core.wait(self._core.outbox.flush)
        return self._server.used(organization, key)

    @property
    def calls(self) -> list[tuple[str, Data]]:
        """The name and the input of each write, such as ("Grant", {...}). A grant gives nothing."""
        return self._server.calls

    def _read_again(self) -> None:
        async def mark() -> None:
            self._core.checks.wrote(Mark(None))

        self._core.wait(mark)


class FakeClient(_Fake, Client):
    pass


class AsyncFakeClient(_Fake, AsyncClient):
    pass

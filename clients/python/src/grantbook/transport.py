"""Sends one GraphQL request, and turns whatever goes wrong into one of our errors."""

import asyncio
import json
import re
from contextlib import suppress
from functools import cache
from importlib.resources import files
from ipaddress import ip_address
from typing import Protocol

import httpx

from grantbook.errors import GrantbookError, KeyRefused, Unavailable
from grantbook.values import Data, as_json

UNREACHABLE = "UNREACHABLE"
_LIMITS = httpx.Limits(max_connections=None, max_keepalive_connections=None)
_DEFINITION = re.compile(r"^(?:query|mutation|fragment) (\w+).*?(?=\n\n|\Z)", re.M | re.S)


@cache
def _definitions() -> dict[str, str]:
    text = files("grantbook").joinpath("operations.graphql").read_text(encoding="utf-8")
    return {found[1]: " ".join(found[0].split()) for found in _DEFINITION.finditer(text)}


@cache
def document(name: str) -> str:
    """An operation of operations.graphql, with the fragments that it uses."""
    names = [name]
    for each in names:
        names += sorted(set(re.findall(r"\.\.\.(\w+)", _definitions()[each])) - set(names))
    return " ".join(_definitions()[each] for each in names)


class Transport(Protocol):
    async def send(
        self, query: str, variables: Data, seconds: float, *, on_primary: bool = False
    ) -> Data:
        """The reply's data."""

    async def close(self) -> None: ...


def endpoint_of(url: str) -> str:
    return url.rstrip("/").removesuffix("/graphql") + "/graphql"


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host.rstrip(".").rpartition(".")[2] == "localhost"


class HttpTransport:
    """Its callers bound how many requests they have open, since httpx's own queue is slow."""

    def __init__(self, url: str, key: str) -> None:
        self._url, self._key = httpx.URL(endpoint_of(url)), key
        self._client: httpx.AsyncClient | None = None

    @property
    def _http(self) -> httpx.AsyncClient:
        """Made at first use, because a fork's child may never need it."""
        if self._client is None:
            # Loading the certificates takes longer than a request.
            how: Data = {"verify": self._url.scheme == "https", "limits": _LIMITS}
            if _is_loopback(self._url.host):
                # With a transport of its own, httpx passes over HTTP_PROXY.
                how = {"transport": httpx.AsyncHTTPTransport(**how)}
            headers = {"authorization": f"Bearer {self._key}", "content-type": "application/json"}
            self._client = httpx.AsyncClient(headers=headers, timeout=None, **how)
        return self._client

    async def send(
        self, query: str, variables: Data, seconds: float, *, on_primary: bool = False
    ) -> Data:
        body = json.dumps({"query": query, "variables": variables}, default=as_json)
        http, headers = self._http, {"x-read-after": "primary"} if on_primary else {}
        try:
            async with asyncio.timeout(seconds):
                response = await http.post(self._url, content=body, headers=headers)
        except (httpx.HTTPError, TimeoutError) as error:
            cause = str(error) or f"no answer in {seconds:g} seconds"
            raise Unavailable(UNREACHABLE, f"Grantbook cannot be reached: {cause}") from None
        return _data_of(response)

    async def close(self) -> None:
        if self._client:
            await self._client.aclose()


def _data_of(response: httpx.Response) -> Data:
    status = response.status_code
    try:
        if not (errors := (reply := response.json()).get("errors")):
            return dict(reply["data"])
        code, message = errors[0]["extensions"]["code"], errors[0]["message"]
    except (ValueError, LookupError, TypeError, AttributeError):
        # A proxy speaks for a server that is down, with any status.
        raise Unavailable(UNREACHABLE, f"The reply, a {status}, is not Grantbook's.") from None
    if code in ("UNAUTHENTICATED", "FORBIDDEN"):
        refusal = KeyRefused(code, message)
        refusal.database_id = errors[0]["extensions"].get("databaseId")
        raise refusal
    is_passing = status >= 500 or status == 429 or code in ("UNAVAILABLE", "INTERNAL_SERVER_ERROR")
    raise (Unavailable if is_passing else GrantbookError)(code, message)

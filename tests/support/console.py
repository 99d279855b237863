"""Uses the console over HTTP, the way a browser with no script would."""

import html
import re
from contextlib import asynccontextmanager

from tests.support.servers import http_client


def text_of(reply):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", reply.text)).split())


def hidden_in(reply):
    found = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', reply.text)
    return {name: html.unescape(value) for name, value in found}


class Console:
    def __init__(self, http):
        self.http = http

    async def get(self, path="", **given):
        return await self.http.get(f"/console{path}", params=given or None, follow_redirects=True)

    async def send(self, page, **typed):
        """Sends a page's form."""
        return await self.http.post(page.url, data=hidden_in(page) | typed, follow_redirects=True)

    async def review(self, path, given=None, **typed):
        """Fills in a form. Returns the text of its review, and a function that confirms it."""
        page = await self.send(await self.get(path, **given or {}), **typed)

        async def confirm():
            return text_of(await self.send(page, **typed))

        return text_of(page), confirm


@asynccontextmanager
async def signed_in(api):
    async with http_client(api.url) as http:
        assert (await http.post("/console/sign-in", data={"key": api.token})).status_code == 303
        yield Console(http)

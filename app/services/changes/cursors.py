"""A client's place in the feed. It is encrypted, since a position counts everyone's events."""

import base64
import binascii
import os
import struct
from functools import lru_cache
from typing import NamedTuple

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESSIV

from app.domain.core.errors import invalid
from app.services.core.session import Session
from app.services.identity.passes import secret_for

_START = struct.Struct("!8sQ")
_SHORTEST = 16 + _START.size


class Place(NamedTuple):
    position: int
    # Differs if the feed up to there is not the one that the client followed.
    mark: str


@lru_cache(maxsize=4)
def _cipher(secret: str) -> AESSIV:
    return AESSIV(bytes.fromhex(secret))


async def write(session: Session, place: Place) -> str:
    """A bound caller's is new each time, or it would show whether others have been active."""
    noise = os.urandom(8) if session.caller.is_bound else b""
    text = _START.pack(noise, place.position) + place.mark.encode()
    cipher = _cipher(await secret_for(session.runtime, "changes"))
    return base64.urlsafe_b64encode(cipher.encrypt(text.ljust(66), None)).decode()


async def read(session: Session, cursor: str) -> Place | None:
    """None if it is from another database."""
    try:
        sealed = base64.b64decode(cursor, b"-_", validate=True)
    except (binascii.Error, ValueError):
        sealed = b""
    if len(sealed) < _SHORTEST:
        raise invalid("after", "is not a cursor; pass one exactly as `changes` returned it.")
    try:
        text = _cipher(await secret_for(session.runtime, "changes")).decrypt(sealed, None)
    except InvalidTag:
        return None
    return Place(_START.unpack_from(text)[1], text[_START.size :].decode().rstrip())

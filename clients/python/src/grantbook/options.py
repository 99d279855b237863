"""What a client can be told when it is made."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import Literal, TypedDict

from grantbook.answers import Fallback
from grantbook.errors import LostUsage


@dataclass(frozen=True, kw_only=True)
class Settings:
    # A folder in which unsent usage and the last answers survive a restart. By default usage alone
    # is kept, in a folder that the client picks. False keeps nothing on disk.
    store: str | PathLike[str] | Literal[False] | None = None
    # By key, the value to give if the server is down and there is no copy. Else that is a denial.
    fallback: Mapping[str, Fallback] = field(default_factory=dict)
    # Called on a thread of its own, for usage that was refused or could not be kept.
    on_lost_usage: Callable[[LostUsage], object] | None = None
    # How long a check waits for the server, and how late a reply to `changes` may be.
    timeout_seconds: float = 2
    write_timeout_seconds: float = 10
    wait_seconds: int = 25
    max_stale_seconds: float = 86_400
    max_copies: int = 10_000
    # Records that wait in memory.
    max_queued: int = 100_000


class Options(TypedDict, total=False):
    """The same, as keyword arguments."""

    store: str | PathLike[str] | Literal[False] | None
    fallback: Mapping[str, Fallback]
    on_lost_usage: Callable[[LostUsage], object] | None
    timeout_seconds: float
    write_timeout_seconds: float
    wait_seconds: int
    max_stale_seconds: float
    max_copies: int
    max_queued: int

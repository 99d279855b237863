"""A reader's place in the feed."""

from typing import NamedTuple

FEED = "feed"


class FeedPlace(NamedTuple):
    position: int
    # The reader knows that events up to here may have been dropped.
    known_gap: int = 0

    @property
    def kind(self) -> str:
        """Of the cursors that follow it, which must carry a gap that still lies ahead."""
        return f"{FEED}~{self.known_gap}" if self.known_gap > self.position else FEED


class CursorRefused(Exception):
    """The feed cannot go on from a cursor as if nothing had happened."""

    code: str
    cause: str

    def __init__(self, resume_after: FeedPlace) -> None:
        super().__init__(f"{self.cause} pass extensions.resumeAfter as `after`.")
        self.resume_after = resume_after


class CursorExpired(CursorRefused):
    code = "CURSOR_EXPIRED"
    cause = (
        "Quantity events after this cursor have been dropped for their age. The ledger still "
        "has the facts. To go on without them,"
    )


class CursorUndone(CursorRefused):
    code = "INVALID_INPUT"
    cause = (
        "This database was restored from a backup that is older than the cursor, so the last "
        "events that its reader saw are undone here. To go on from the backup's last event,"
    )

"""What became of each subscription."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from grantbook.errors import GrantbookError


class Outcome(StrEnum):
    LINKED = "linked"
    UPDATED = "updated"
    STOPPED = "stopped"
    SKIPPED = "skipped"
    FAILED = "failed"


@dataclass(slots=True)
class Result:
    subscription: str
    # The external id of the organization that it names.
    organization: str
    outcome: Outcome
    detail: str
    warnings: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        said = " ".join([self.detail, *self.warnings])
        return f"{self.subscription} for {self.organization!r}: {self.outcome}. {said}"


class NotSynced(GrantbookError):
    """Answer the webhook with a 5xx status, so that Stripe sends the event again."""

    def __init__(self, message: str, results: Sequence[Result] = ()) -> None:
        super().__init__("NOT_SYNCED", message)
        self.results = list(results)

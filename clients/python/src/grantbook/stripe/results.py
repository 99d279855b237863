"""What became of each subscription, purchase and window."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum

from grantbook.errors import GrantbookError, Refusal
from grantbook.stripe.mapping import Unmapped


class Outcome(StrEnum):
    LINKED = "linked"
    UPDATED = "updated"
    STOPPED = "stopped"
    BILLED = "billed"
    SKIPPED = "skipped"
    FAILED = "failed"


@dataclass(slots=True)
class Result:
    # Its id, or that of a Checkout Session or of a window.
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


@contextmanager
def noting_failure(result: Result, *more: type[Exception]) -> Iterator[None]:
    """What is wrong with one subscription holds up no other. An outage ends the run."""
    failures: tuple[type[Exception], ...] = Unmapped, Refusal, *more
    try:
        yield
    except failures as error:
        result.outcome, result.detail = Outcome.FAILED, str(error)

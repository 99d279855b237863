"""A client for Grantbook. It holds the server's answers, never its rules."""

from grantbook.answers import (
    Answer,
    Balance,
    Entitlement,
    Plan,
    PlanFeature,
    Receipt,
    Token,
    Warning,
)
from grantbook.client import AsyncClient, AsyncHold, Client, Hold
from grantbook.errors import (
    GrantbookError,
    KeyRefused,
    LimitExceeded,
    NotEntitled,
    Refusal,
    Unavailable,
    UnknownFeature,
)
from grantbook.usage import LostUsage

__all__ = [
    "Answer",
    "AsyncClient",
    "AsyncHold",
    "Balance",
    "Client",
    "Entitlement",
    "GrantbookError",
    "Hold",
    "KeyRefused",
    "LimitExceeded",
    "LostUsage",
    "NotEntitled",
    "Plan",
    "PlanFeature",
    "Receipt",
    "Refusal",
    "Token",
    "Unavailable",
    "UnknownFeature",
    "Warning",
]

"""A client for Grantbook. It holds the server's answers, never its rules."""

from grantbook.answers import (
    Answer,
    Balance,
    Cost,
    Entitlement,
    Organization,
    Plan,
    PlanFeature,
    Receipt,
    Statement,
    Token,
    UsageRow,
    Warning,
)
from grantbook.client import AsyncClient, AsyncHold, Client, Hold
from grantbook.errors import (
    GrantbookError,
    KeyRefused,
    LimitExceeded,
    LostUsage,
    NotEntitled,
    Refusal,
    Unavailable,
    UnknownFeature,
)

__all__ = [
    "Answer",
    "AsyncClient",
    "AsyncHold",
    "Balance",
    "Client",
    "Cost",
    "Entitlement",
    "GrantbookError",
    "Hold",
    "KeyRefused",
    "LimitExceeded",
    "LostUsage",
    "NotEntitled",
    "Organization",
    "Plan",
    "PlanFeature",
    "Receipt",
    "Refusal",
    "Statement",
    "Token",
    "Unavailable",
    "UnknownFeature",
    "UsageRow",
    "Warning",
]

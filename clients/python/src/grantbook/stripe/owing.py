"""What Grantbook's statements say is owed, window by window."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from grantbook.client import Client
from grantbook.values import EXACT, Data

_STATEMENTS = """query ($id: ID, $after: String) {
  statements(organizationId: $id, first: 250, after: $after) {
    pageInfo { hasNextPage endCursor }
    nodes {
      windowId limitKey startsAt endsAt newOverage
      feature { name } plan { id name } organization { id externalId } entitlement { externalIds }
    }
  }
}"""
_ORGANIZATION = "query ($id: ID!) { organization(id: $id) { id } }"
_LAST_ROW = """query ($id: ID!, $key: String!, $until: DateTime!) {
  organization(id: $id) {
    ledger(filter: {limitKey: $key, until: $until}, first: 1) {
      nodes { availableAfter occurredAt }
    }
  }
}"""


@dataclass(slots=True)
class Window:
    """All but `owed` is from its last statement."""

    id: str
    organization: str
    key: str
    name: str
    plan_id: str
    plan: str
    starts_at: datetime
    ends_at: datetime
    subscriptions: list[str]
    owed: Decimal


def windows(grantbook: Client, organization: str | None) -> list[Window]:
    found: dict[str, Window] = {}
    for each in _statements(grantbook, organization and f"external:{organization}"):
        earlier, owner = found.get(each["windowId"]), each["organization"]
        plan = each["plan"] or {"id": "", "name": ""}
        found[each["windowId"]] = Window(
            each["windowId"],
            owner["externalId"] or owner["id"],
            each["limitKey"],
            (each["feature"] or {}).get("name") or each["limitKey"],
            plan["id"],
            plan["name"],
            datetime.fromisoformat(each["startsAt"]),
            datetime.fromisoformat(each["endsAt"]),
            # Another biller's ids may be among them.
            [name for name in each["entitlement"]["externalIds"] if name.startswith("sub_")],
            EXACT.add(earlier.owed if earlier else 0, Decimal(each["newOverage"])),
        )
    return list(found.values())


def knows(grantbook: Client, organization: str) -> bool:
    return any(grantbook.graphql(_ORGANIZATION, {"id": f"external:{organization}"}).values())


def _statements(grantbook: Client, organization: str | None) -> Iterator[Data]:
    info = {"hasNextPage": True, "endCursor": None}
    while info["hasNextPage"]:
        [page] = grantbook.graphql(
            _STATEMENTS, {"id": organization, "after": info["endCursor"]}
        ).values()
        info = page["pageInfo"]
        yield from page["nodes"]


def overdrawn_at(
    grantbook: Client, organization: str, key: str, until: datetime
) -> datetime | None:
    """The time of a key's last usage before an instant, if that left it below zero."""
    wanted = {"id": f"external:{organization}", "key": key, "until": until}
    [found] = grantbook.graphql(_LAST_ROW, wanted).values()
    for row in found["ledger"]["nodes"]:
        if Decimal(row["availableAfter"] or 0) < 0:
            return datetime.fromisoformat(row["occurredAt"])
    return None

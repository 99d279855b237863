"""Links rows to their billing systems' subscriptions, so that the first message finds each."""

from collections.abc import Sequence

from app.domain.core.errors import quoted
from app.domain.entitlements import billing
from app.domain.entitlements.records import Entitlement
from app.domain.transfer import Findings, Problem
from app.services.core.transactions import Write

# Each with its row.
Linked = Sequence[tuple[int, Entitlement]]


def _bases(linked: Linked) -> Linked:
    """An add-on that its parent's subscription lists has no link of its own."""
    names = {e.parent.id: e.parent.external_id for _, e in linked if e.parent}
    names |= {e.id: e.external_id for _, e in linked}
    own = [(row, e) for row, e in linked if names.get(e.parent_id or "") != e.external_id]
    return sorted(own, key=lambda each: each[1].revoked_at is not None)


async def check(write: Write, linked: Linked, findings: Findings) -> list[Entitlement]:
    """Returns those that are to be linked."""
    bases = _bases(linked)
    known = await write.fetch(
        "billing.known",
        organization_ids=[e.organization_id for _, e in bases],
        external_ids=[e.external_id for _, e in bases],
    )
    taken = {tuple(each): "its billing system has already sent messages about" for each in known}
    found = []
    for row, e in bases:
        if (place := (e.organization_id, e.external_id)) not in taken:
            taken[place] = f"row {row} has too"
            found.append(e)
        elif not e.revoked_at:
            cause = f"It is {quoted(e.external_id or '')}, which {taken[place]}."
            findings.problems.append(Problem(row, "billing_id", cause))
    return found


async def store(write: Write, linked: Sequence[Entitlement]) -> None:
    rows = [
        {"organization_id": e.organization_id, "external_id": e.external_id, "entitlement_id": e.id}
        | billing.as_imported(e)._asdict()
        for e in linked
    ]
    await write.fetch("billing.save_messages", rows=rows)

"""Links rows to their billing systems' subscriptions, so that the first message finds each."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from app.domain.core.errors import quoted
from app.domain.entitlements import billing
from app.domain.entitlements.records import Entitlement, State
from app.domain.transfer import Findings, Problem
from app.services.core.transactions import Write

# Each with its row.
Linked = Sequence[tuple[int, Entitlement]]
# An organization's id, and the biller's id for a subscription.
Subscription = tuple[str, str | None]


class Known(NamedTuple):
    has_had_a_message: bool
    entitlement_id: str | None
    # None if that entitlement is revoked.
    definition_id: str | None


async def known(write: Write, wanted: Collection[Subscription]) -> dict[Subscription, Known]:
    rows = await write.fetch(
        "billing.known",
        organization_ids=[owner for owner, _ in wanted],
        external_ids=[name for _, name in wanted],
    )
    return {(row[0], row[1]): Known(row[2] != billing.IMPORTED, *row[3:]) for row in rows}


def _bases(linked: Linked) -> Linked:
    """An add-on that its parent's subscription lists has no link of its own."""
    names = {e.parent.id: e.parent.external_id for _, e in linked if e.parent}
    names |= {e.id: e.external_id for _, e in linked}
    own = [(row, e) for row, e in linked if names.get(e.parent_id or "") != e.external_id]
    return sorted(own, key=lambda each: each[1].revoked_at is not None)


async def check(write: Write, linked: Linked, findings: Findings) -> list[Entitlement]:
    """Returns those that are to be linked."""
    bases = _bases(linked)
    stored = await known(write, [(e.organization_id, e.external_id) for _, e in bases])
    taken = {
        place: "its billing system has already sent messages about"
        if each.has_had_a_message
        else "a stored entitlement has too"
        for place, each in stored.items()
    }
    live = await write.fetch("billing.live", external_ids=[e.external_id for _, e in bases])
    serving = {
        (name, kind): (owner, f"entitlement #{number}") for name, kind, owner, number in live
    }
    found = []
    for row, e in bases:
        if (place := (e.organization_id, e.external_id)) not in taken:
            taken[place] = f"row {row} has too"
            found.append(e)
            if not e.revoked_at and e.term_state(write.now) != State.EXPIRED:
                own = e.organization_id, f"row {row}"
                owner, holder = serving.setdefault((e.external_id, e.definition_id), own)
                if owner != e.organization_id:
                    cause = (
                        f"It is {quoted(e.external_id or '')}, which {holder} has too, in another"
                    )
                    cause += " organization. A subscription serves one, so empty this cell."
                    findings.problems.append(Problem(row, "billing_id", cause))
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

"""Which entitlement a billing system's subscription speaks for."""

from datetime import datetime
from typing import NamedTuple

from app.domain.catalog.offers import Offer
from app.domain.core.errors import Caveat, ErrorCode, Refusal, quoted
from app.domain.core.inputs import lookup_key
from app.domain.entitlements.billing import Message
from app.domain.entitlements.grants import already_granted
from app.domain.entitlements.records import Entitlement, State
from app.services.core.transactions import Write
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.billing_requests import SyncRequest


class Link(NamedTuple):
    """What is known of one subscription."""

    entitlement: Entitlement | None = None
    last: Message | None = None
    is_unlinked: bool = False

    @property
    def has_ended(self) -> bool:
        """Or never began."""
        return not (self.entitlement and self.last) or self.last.has_ended

    def obstacle(self, message: Message) -> list[Caveat] | None:
        """None if the message counts. A repeat of the last has no warning."""
        if self.is_unlinked:
            return [stale("Its entitlement was unlinked by hand.")]
        if self.last and message.rank <= self.last.rank:
            cause = f"A later message has been applied, as of {self.last.as_of.isoformat()}."
            return [stale(cause)] if message.rank < self.last.rank else []
        if self.entitlement and self.entitlement.revoked_at:
            return [stale(f"Its entitlement #{self.entitlement.number} was revoked.")]
        return None


def stale(cause: str) -> Caveat:
    return Caveat("STALE", f"{cause} Nothing changed.")


async def link_of(write: Write, external_id: str) -> Link:
    names = {"organization_id": write.organization.id, "external_id": external_id}
    for entitlement_id, is_unlinked, *last in await write.fetch("billing.last_message", **names):
        [e] = await entitlements.by_ids(write, [entitlement_id]) if entitlement_id else [None]
        is_its_own = e and (is_unlinked or e.external_id == external_id)
        return Link(e if is_its_own else None, Message(*last), is_unlinked)
    return Link()


async def settled_by(write: Write, e: Entitlement, name: str, link: Link) -> datetime | None:
    """The periods that had ended by this instant are history, which no message rewrites."""
    if e.external_id in (None, name):
        return link.last and min(link.last.as_of, write.now)
    # A subscription that takes over may share the other's last period, and so its usage.
    theirs = (await link_of(write, e.external_id or "")).last
    return theirs and min(theirs.period_starts_at, write.now)


async def rival(write: Write, external_id: str, definition: str | None) -> int | None:
    """The number of another organization's entitlement whose link to it has not ended."""
    # The organization's lock does not keep two of them from linking at once.
    await write.fetch("locks.subscription", external_id=external_id)
    key = definition and lookup_key(definition, "entitlementDefinitionName")
    live = await write.fetch("billing.live", external_ids=[external_id], name_key=key)
    return next((number for *_, owner, number in live if owner != write.organization.id), None)


def taken(external_id: str, number: int) -> Refusal:
    message = (
        f"Subscription {quoted(external_id)} gives entitlement #{number} to another organization. "
        "To move it, send ENDED for that organization first."
    )
    return Refusal(ErrorCode.ALREADY_GRANTED, message, "externalId")


async def save(write: Write, external_id: str, e: Entitlement | None, message: Message) -> None:
    names = {"organization_id": write.organization.id, "external_id": external_id}
    row = names | {"entitlement_id": e and e.id} | message._asdict()
    await write.fetch("billing.save_messages", rows=[row])


async def was_imported_as(
    write: Write, holder: Entitlement, offer: Offer, request: SyncRequest, message: Message
) -> bool:
    """Whether an entitlement plainly came from the subscription whose end is the first we hear."""
    if holder.external_id or offer.definition.allow_multiple_instances:
        return False
    plan, named = offer.plan(holder.plan_id), request.plan_name
    if named is None and len(offer.on_sale) == 1:
        named = offer.on_sale[0].name
    if (plan and plan.name_key) != (named and lookup_key(named, "planName")):
        return False
    ends = await write.fetch("billing.imported_end", id=holder.id)
    return any(message.ends_import(holder, end) for (end,) in ends)


async def takes_over(write: Write, holder: Entitlement, offer: Offer, message: Message) -> bool:
    """Whether a subscription gets the one instance that the definition allows."""
    if holder.external_id is None:
        return True
    theirs = (await link_of(write, holder.external_id)).last
    assert theirs
    if message.displaces(theirs, holder.term_state(write.now) == State.EXPIRED, write.now):
        return True
    if not message.gives_access(write.now):
        return False
    # Refused, not remembered, so that the biller sends it again.
    held_by = f"one from subscription {quoted(holder.external_id)}"
    remedy = "Send this again once that one has ended."
    raise already_granted(offer.definition, held_by, remedy, "entitlementDefinitionName")


async def renewing_import(write: Write, offer: Offer) -> list[Caveat]:
    """Where several instances are allowed, nothing says which one a subscription is for."""
    place = {"organization_id": write.organization.id, "definition_id": offer.definition.id}
    return [
        Caveat(
            "NOT_LINKED",
            f"The imported entitlement #{number} follows no subscription, and goes on renewing. "
            "If it was for this one, revoke it.",
        )
        for (number,) in await write.fetch("billing.renewing_import", now=write.now, **place)
    ]

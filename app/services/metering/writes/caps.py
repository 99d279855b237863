"""Setting a custom cap."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from app.domain.catalog.features import FeatureType
from app.domain.catalog.spending import MAX_CAPS, check_cap_quantity
from app.domain.core.amounts import ZERO
from app.domain.core.attributes import Attribute, check_attribute
from app.domain.core.calendar import Term, check_term
from app.domain.core.callers import Role
from app.domain.core.entities import Entity, entity_key
from app.domain.core.errors import Cause, invalid, not_found, within
from app.domain.core.inputs import MAX_REASON_LENGTH, check_name, optional_text
from app.domain.events.records import EventType
from app.domain.metering.caps import CapTerms
from app.domain.metering.tallies import CapWindow
from app.services.catalog.kept import KeptCatalog
from app.services.core.session import Session
from app.services.core.transactions import (
    EDITING_CATALOG,
    READING_CATALOG,
    by_organization,
    writing,
)
from app.services.metering.reads import limits
from app.services.metering.reads.caps import subject_columns
from app.services.metering.writes.settling import Receipt
from app.services.organizations import reads as organizations


@dataclass(kw_only=True)
class CapRequest:
    organization_id: str
    limit_key: str
    beneficiary: Entity | None = None
    every: Term | None = None
    is_rolling: bool | None = None
    quantity: Decimal | None = None
    attribute: Attribute | None = None
    is_alert: bool | None = None
    reason: str | None = None
    idempotency_key: str | None = None

    def window(self) -> CapWindow | None:
        if self.every is None:
            if self.is_rolling:
                raise invalid("isRolling", "needs every, the window's length.").because(
                    Cause.NO_WINDOW
                )
            return None
        with within("every"):
            every = check_term(self.every)
        return CapWindow(every.count, every.unit, bool(self.is_rolling))


async def set_cap(session: Session, request: CapRequest) -> Receipt:
    session.caller.require(Role.WRITE)
    key, window = check_name(request.limit_key, "limitKey"), request.window()
    quantity = None if request.quantity is None else check_cap_quantity(request.quantity)
    by = entity_key(request.beneficiary, "beneficiary")
    attribute = check_attribute(request.attribute, "attribute") if request.attribute else None
    if by and attribute:
        raise invalid("attribute", "cannot be given together with beneficiary.")
    reason = optional_text(request.reason, "reason", MAX_REASON_LENGTH)
    feature = (await session.runtime.shared(KeptCatalog).part(session, None, ())).features.get(key)
    if feature is None or feature.type != FeatureType.METERED:
        raise not_found("limitKey", "METERED feature", key)
    if window and quantity is not None and feature.is_capacity:
        raise invalid("every", "is not for a CAPACITY, which is held and not spent. Leave it out.")
    if attribute and quantity is not None and feature.is_capacity:
        raise invalid("attribute", "is not for a CAPACITY, which can be freed with no attributes.")
    is_first = quantity is not None and not feature.has_caps
    if is_first:
        # The catalog's lock holds up every grant, so a mistyped id must not get that far.
        await organizations.require(session, request.organization_id)
    begin = EDITING_CATALOG if is_first else READING_CATALOG
    named = by_organization(request.organization_id)
    async with writing(session, Role.WRITE, named, begin) as write:
        if is_first:
            await write.fetch("features.note_caps", key=key)
        owner = write.organization.id
        if await write.recall("setCap", request) is None:
            terms = CapTerms(ZERO, window, by, None, attribute, bool(request.is_alert))
            parts: dict[str, Any] = dict(
                zip(CapWindow._fields, window or (0, "", False), strict=True)
            )
            parts |= subject_columns(by, attribute) | {"is_alert": terms.is_alert}
            [(was, others)] = await write.fetch(
                "caps.set", organization_id=owner, key=key, quantity=quantity, **parts
            )
            if others >= MAX_CAPS and quantity is not None:
                raise invalid("every", f"would make more than {MAX_CAPS} caps. Remove one first.")
            if was != quantity:
                data = terms.snapshot()
                data |= {"before": {"quantity": was}, "after": {"quantity": quantity}}
                write.emit(EventType.CAP_CHANGED, data | {"limitKey": key, "reason": reason}, owner)
            write.remember([])
        [balance] = await limits.balances(write, [owner], key)
    return Receipt(key=key, balances={key: balance})

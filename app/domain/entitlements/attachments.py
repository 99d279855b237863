"""Beneficiaries and covered resources: things in the vendor's system that a grant applies to."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from app.domain.core.entities import Entity
from app.domain.core.errors import Cause, Caveat, ErrorCode, Refusal
from app.domain.entitlements.records import Entitlement


class Kind(StrEnum):
    BENEFICIARY = "BENEFICIARY"
    RESOURCE = "RESOURCE"


@dataclass(slots=True)
class Attachment:
    number: int
    entity: Entity
    attached_at: datetime


def require_seats(entitlement: Entitlement, wanted: int, field: str) -> None:
    seats = entitlement.max_beneficiaries
    if seats is not None and wanted > seats:
        message = (
            f"That makes {wanted:,} beneficiaries, and maxBeneficiaries is {seats:,}. "
            "Remove some, or use a larger plan or quantity."
        )
        refusal = Refusal(ErrorCode.LIMIT_EXCEEDED, message, field)
        raise refusal.because(Cause.TOO_FEW_SEATS, beneficiaries=wanted, seats=seats)


def change_seats(entitlement: Entitlement, old_seats: int | None, taken: int) -> list[Caveat]:
    """Follows a change of plan that brings in seats, or does away with them."""
    seats = entitlement.max_beneficiaries
    if old_seats is None and seats is not None and not entitlement.had_beneficiaries:
        message = "The new plan has seats, so it covers nobody until beneficiaries are added."
        return [Caveat("BENEFICIARIES_ONLY", message)]
    if old_seats is not None and seats is None:
        if taken and entitlement.had_beneficiaries:
            message = (
                "The new plan has no seats, but it still covers only its beneficiaries. "
                "setCoverage makes it cover everyone."
            )
            return [Caveat("BENEFICIARIES_ONLY", message)]
        entitlement.had_beneficiaries = False
    return []


def covers_everything(entitlement: Entitlement, kind: Kind) -> bool:
    """Goes by whether one was ever attached, so that removing the last widens nothing."""
    if kind == Kind.RESOURCE:
        return not entitlement.had_resources
    return not entitlement.had_beneficiaries and entitlement.max_beneficiaries is None

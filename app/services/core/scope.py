"""What a caller bound to one organization may see. Every read passes its rows through here.

Lists, counts and the catalog must also be narrowed before paging, so their SQL has lines marked
`-- if scope`, which `Session.fetch` switches on. Lines marked `-- if own_id` leave out the people
whom a browser's token may not see.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from app.domain.core.callers import Caller, Forbidden
from app.domain.core.ids import OrganizationRef
from app.domain.entitlements.records import Entitlement, Outline, Provenance
from app.domain.events.records import Event
from app.domain.metering.caps import CapTerms
from app.domain.metering.counters import Operation
from app.domain.metering.ledger import LedgerEntry, Reservation
from app.domain.organizations import Organization

Owned = TypeVar("Owned", Organization, Entitlement, Outline, Provenance, LedgerEntry, Reservation)

_HIDDEN: dict[type, tuple[str, ...]] = {
    Entitlement: ("notes",),
    Outline: ("notes",),
    Provenance: ("issued_by", "source_data"),
    LedgerEntry: ("source_data",),
}
_BY_STAFF = (Operation.ADJUST, Operation.REVERSE)
_HIDDEN_IN_EVENTS = frozenset({"notes", "reason"})


def reaches(caller: Caller, organization_id: str | None) -> bool:
    return caller.organization_id is None or caller.organization_id == organization_id


def is_named(organization: Organization, ref: OrganizationRef) -> bool:
    external_id = organization.external_id
    return ref.id == organization.id or (external_id is not None and ref.external_id == external_id)


def require_unbound(caller: Caller) -> None:
    if caller.is_bound:
        raise Forbidden("This is not open to a caller that is bound to one organization.")


def require_sight(caller: Caller, member: tuple[str, str] | None) -> None:
    if not caller.sees(member):
        raise Forbidden("Only a token with isAdmin, or that beneficiary's own, may ask this.")


def require_may_check(caller: Caller, member: tuple[str, str] | None) -> None:
    """A token that names nobody may check anyone."""
    if caller.beneficiary:
        require_sight(caller, member)


def require_attributes(caller: Caller, member: tuple[str, str] | None) -> None:
    if not caller.sees_attributes(member):
        raise Forbidden(
            "Only a token with isAdmin may ask by attributes, apart from its own beneficiary's."
        )


def sees_cap(caller: Caller, terms: CapTerms) -> bool:
    return caller.sees(terms.beneficiary) and (caller.sees_people or terms.attribute is None)


def admit(caller: Caller, records: list[Owned]) -> list[Owned]:
    """Drops other organizations' records, and blanks the vendor's private fields in the rest."""
    if caller.organization_id is None:
        return records
    admitted = []
    for record in records:
        owner = record.id if isinstance(record, Organization) else record.organization_id
        if owner == caller.organization_id:
            for name in _HIDDEN.get(type(record), ()):
                setattr(record, name, None)
            if isinstance(record, LedgerEntry):
                record.reason = None if record.operation in _BY_STAFF else record.reason
                if not caller.sees_attributes(record.beneficiary_key):
                    record.attributes = None
            admitted.append(record)
    return admitted


def admit_events(
    caller: Caller, events: Iterable[Event], public_facet_ids: Collection[str]
) -> list[Event]:
    """Copies what it changes, because subscribers share one event."""
    if not caller.is_bound:
        return list(events)
    return [
        replace(event, actor=None, data=_redacted(caller, event.data, public_facet_ids))
        for event in events
        if reaches(caller, event.organization_id)
        if event.type.startswith("resource.") or _is_seen(caller, event.data.get("entity"))
        if caller.sees_people or not ("attribute" in event.data or "newOverage" in event.data)
    ]


def _is_seen(caller: Caller, entity: dict[str, Any] | None) -> bool:
    return entity is None or caller.sees((entity["entityType"], entity["entityId"]))


def _redacted(caller: Caller, data: dict[str, Any], public: Collection[str]) -> dict[str, Any]:
    shown: dict[str, Any] = {}
    for key, value in data.items():
        if key == "facets":
            # By today's flags: a facet made internal later is hidden in older events too.
            shown[key] = [f for f in value if f["facetDefinitionId"] in public]
        elif key == "beneficiaries":
            shown[key] = [each for each in value if _is_seen(caller, each)]
        elif key == "attributes":
            shown |= {key: value} if caller.sees_people or "entity" in data else {}
        elif key not in _HIDDEN_IN_EVENTS:
            shown[key] = _redacted(caller, value, public) if isinstance(value, dict) else value
    return shown

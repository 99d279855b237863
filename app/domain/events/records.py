from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any


class EventType(StrEnum):
    ORGANIZATION_CREATED = "organization.created"
    ORGANIZATION_UPDATED = "organization.updated"
    ORGANIZATION_ARCHIVED = "organization.archived"
    ORGANIZATION_UNARCHIVED = "organization.unarchived"
    ORGANIZATION_ERASED = "organization.erased"
    ENTITY_ERASED = "entity.erased"
    DEFINITION_CREATED = "definition.created"
    DEFINITION_UPDATED = "definition.updated"
    DEFINITION_DELETED = "definition.deleted"
    FACET_CREATED = "facet.created"
    FACET_UPDATED = "facet.updated"
    FACET_DELETED = "facet.deleted"
    FEATURE_CREATED = "feature.created"
    FEATURE_UPDATED = "feature.updated"
    FEATURE_DELETED = "feature.deleted"
    PLAN_CREATED = "plan.created"
    PLAN_REVISED = "plan.revised"
    PLAN_UPDATED = "plan.updated"
    PLAN_DELETED = "plan.deleted"
    GRANTED = "entitlement.granted"
    RENEWED = "entitlement.renewed"
    SUSPENDED = "entitlement.suspended"
    RESUMED = "entitlement.resumed"
    CANCELLED = "entitlement.cancelled"
    REVOKED = "entitlement.revoked"
    PLAN_CHANGED = "entitlement.plan_changed"
    QUANTITY_CHANGED = "entitlement.quantity_changed"
    EXTENDED = "entitlement.extended"
    START_CORRECTED = "entitlement.start_corrected"
    CHANGE_SCHEDULED = "entitlement.change_scheduled"
    CHANGE_UNSCHEDULED = "entitlement.change_unscheduled"
    OVERRIDE_SET = "override.set"
    OVERRIDE_REMOVED = "override.removed"
    OVERRIDE_EXPIRED = "override.expired"
    FACETS_CHANGED = "entitlement.facets_changed"
    NOTES_CHANGED = "entitlement.notes_changed"
    COVERAGE_CHANGED = "entitlement.coverage_changed"
    BENEFICIARY_ADDED = "beneficiary.added"
    BENEFICIARY_REMOVED = "beneficiary.removed"
    RESOURCE_ADDED = "resource.added"
    RESOURCE_REMOVED = "resource.removed"
    STARTED = "entitlement.started"
    RENEWAL_DUE = "entitlement.renewal_due"
    EXPIRING_SOON = "entitlement.expiring_soon"
    ENTERED_GRACE = "entitlement.entered_grace"
    EXPIRED = "entitlement.expired"
    CONSUMED = "quantity.consumed"
    RETURNED = "quantity.returned"
    ADJUSTED = "quantity.adjusted"
    REVERSED = "quantity.reversed"
    RESERVED = "quantity.reserved"
    COMMITTED = "quantity.committed"
    RELEASED = "quantity.released"
    RESERVATION_EXTENDED = "quantity.extended"
    LIMIT_APPROACHED = "limit.approached"
    LIMIT_REACHED = "limit.reached"
    BALANCE_LOW = "balance.low"
    BALANCE_EXHAUSTED = "balance.exhausted"
    CAP_CHANGED = "cap.changed"
    CAP_REACHED = "cap.reached"
    STATEMENT_ISSUED = "statement.issued"
    KEY_CREATED = "key.created"
    KEY_REVOKED = "key.revoked"
    LICENSE_ISSUED = "license.issued"
    LICENSE_KEY_ROTATED = "license.key_rotated"
    WEBHOOK_CREATED = "webhook.created"
    WEBHOOK_UPDATED = "webhook.updated"
    WEBHOOK_DELETED = "webhook.deleted"
    WEBHOOK_SECRET_ROTATED = "webhook.secret_rotated"
    WEBHOOK_TESTED = "webhook.tested"
    CLOCK_ADVANCED = "clock.advanced"


@dataclass(slots=True)
class Event:
    id: str
    type: str
    organization_id: str | None
    entitlement_id: str | None
    actor: str | None
    occurred_at: datetime
    data: dict[str, Any]
    # What a cursor points at: the order of writing in a history, the position in the feed.
    number: int = 0

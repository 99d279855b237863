"""The REST route's replies. The OpenAPI document is generated from these."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema
from pydantic.alias_generators import to_pascal

from app.domain.core.amounts import plain

# A value's number is its place here, counted from 0. Clients depend on it: only ever append.
NUMBERING = {
    "ModelType": "FEATURE SUBSCRIPTION LICENSE SERVICE_CONTRACT CREDIT_PACK",
    "Status": "ACTIVE SUSPENDED REVOKED",
    "EffectiveState": "SCHEDULED ACTIVE IN_GRACE EXPIRED SUSPENDED REVOKED",
    "SourceType": "API MANUAL AUTOMATION IMPORT BILLING",
    "PeriodStatus": "UPCOMING CURRENT ENDED VOIDED",
    "LimitFamily": "BALANCE QUOTA CAPACITY",
    "Operation": "CONSUME REVERSE RETURN ADJUST RESERVE COMMIT RELEASE",
    "RenewalMode": "NONE MANUAL AUTOMATIC EXTERNAL",
    "Action": "RENEW SUSPEND RESUME CANCEL REVOKE SET_FACETS ATTACH CONSUME RESERVE ADJUST "
    "DETACH CHANGE_PLAN SET_QUANTITY OVERRIDE EXTEND CANCEL_SCHEDULED_CHANGE",
    "OverrideMode": "SET AT_LEAST",
    "ErrorType": "NOT_FOUND",
    "Severity": "ERROR WARNING",
}


def _numbered(enum: str) -> tuple[PlainSerializer, WithJsonSchema]:
    names = NUMBERING[enum].split()
    legend = ", ".join(f"{number} {name}" for number, name in enumerate(names))
    schema = {"type": "integer", "minimum": 0, "description": f"{legend}. More may be added."}
    return PlainSerializer(lambda name: names.index(name), int), WithJsonSchema(schema)


Amount = Annotated[
    Decimal,
    PlainSerializer(plain, str),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]
Source = Annotated[str, *_numbered("SourceType")]


class _Model(BaseModel):
    model_config = ConfigDict(
        alias_generator=to_pascal,
        populate_by_name=True,
        from_attributes=True,
        json_schema_serialization_defaults_required=True,
    )


class Entity(_Model):
    entity_type: str
    entity_id: str
    display_name: str | None


class Attachment(_Model):
    entity: Entity
    attached_at: datetime


class Period(_Model):
    sequence: int = Field(validation_alias="number")
    starts_at: datetime
    ends_at: datetime | None
    status: Annotated[str, *_numbered("PeriodStatus")]
    plan_id: str | None


class Limit(_Model):
    key: str
    limit_family: Annotated[str, *_numbered("LimitFamily")]
    unit: str | None
    granted: Amount | None
    used: Amount
    reserved: Amount
    available: Amount | None
    resets_at: datetime | None


class LedgerEntry(_Model):
    id: str
    limit_key: str
    operation: Annotated[str, *_numbered("Operation")]
    quantity: Amount
    available_after: Amount | None
    reason: str | None
    source_type: Source
    occurred_at: datetime


class Facet(_Model):
    facet_definition_id: str
    facet_definition_name: str
    values: list[str]


class FeatureValue(_Model):
    enabled: bool
    number: Amount | None
    is_unlimited: bool
    text: str | None
    list: tuple[str, ...] | None


class Override(_Model):
    key: str
    value: FeatureValue
    mode: Annotated[str, *_numbered("OverrideMode")]
    starts_at: datetime
    ends_at: datetime | None
    reason: str | None = Field(description="Null for a caller bound to an organization.")


class ScheduledChange(_Model):
    effective_at: datetime
    plan_id: str | None
    quantity: int


class Detail(_Model):
    id: str
    entitlement_number: int
    entitlement_model_id: str
    entitlement_model_display_name: str
    entitlement_model_description: str | None
    model_type: Annotated[str, *_numbered("ModelType")]
    plan_id: str | None
    plan_display_name: str | None
    plan_description: str | None
    plan_version: int | None
    owner: Entity
    status: Annotated[str, *_numbered("Status")]
    effective_state: Annotated[str, *_numbered("EffectiveState")]
    starts_at: datetime
    ends_at: datetime | None
    grace_ends_at: datetime | None
    cancelled_at: datetime | None
    suspended_at: datetime | None
    revoked_at: datetime | None
    issued_at: datetime
    issued_by: str | None = Field(description="Null for a caller bound to an organization.")
    source_type: Source
    source_data: Any = Field(description="Null for a caller bound to an organization.")
    issued_terms_text: str | None
    issued_terms_captured_at: datetime | None
    renewal_policy_id: str | None
    renewal_policy_key: str | None
    renewal_mode_snapshot: Annotated[str, *_numbered("RenewalMode")]
    renewal_lead_days: int
    external_renewal_policy_key: str | None
    facets: list[Facet]
    periods: list[Period] = Field(description="Oldest first; the latest 10,000.")
    limits: list[Limit]
    quantity_ledger: list[LedgerEntry] = Field(description="Newest first; the latest 50.")
    covered_resources: list[Attachment] = Field(description="Oldest first; the first 10,000.")
    covered_resource_count: int
    beneficiaries: list[Attachment] = Field(description="Oldest first; the first 10,000.")
    beneficiary_count: int
    available_actions: list[Annotated[str, *_numbered("Action")]]
    row_version: str
    quantity: int
    external_id: str | None
    parent_id: str | None
    add_on_ids: list[str]
    overrides: list[Override]
    scheduled_change: ScheduledChange | None


class Notice(_Model):
    type: Annotated[str, *_numbered("ErrorType")]
    severity: Annotated[str, *_numbered("Severity")]
    message: str


class Envelope(_Model):
    data: Detail | None
    errors: list[Notice] = []
    warnings: list[Notice] = []


class Problem(BaseModel):
    type: str
    title: str
    status: int
    detail: str
    instance: str

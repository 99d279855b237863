"""Entitlement definitions: the things that can be granted."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from app.domain.core.calendar import Term, TermUnit, check_term
from app.domain.core.ids import chosen_id
from app.domain.core.inputs import (
    MAX_NOTES_LENGTH,
    check_name,
    name_key,
    optional_name,
    optional_text,
)


class ModelType(StrEnum):
    FEATURE = "FEATURE"
    SUBSCRIPTION = "SUBSCRIPTION"
    LICENSE = "LICENSE"
    SERVICE_CONTRACT = "SERVICE_CONTRACT"
    CREDIT_PACK = "CREDIT_PACK"


@dataclass(kw_only=True)
class NewDefinition:
    id: str | None = None
    name: str
    description: str | None = None
    model_type: ModelType = ModelType.FEATURE
    allow_multiple_instances: bool = False
    default_term_days: int | None = None
    grant_on_organization_create: bool = False
    starter_plan_name: str | None = None


@dataclass(slots=True)
class Definition:
    id: str
    number: int
    name: str
    name_key: str
    description: str | None
    model_type: ModelType
    is_active: bool
    allow_multiple_instances: bool
    default_term_days: int | None
    grant_on_organization_create: bool
    starter_plan_name: str | None

    @property
    def default_term(self) -> Term | None:
        days = self.default_term_days
        return None if days is None else Term(days, TermUnit.DAY)

    def snapshot(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "name": self.name,
            "description": self.description,
            "modelType": self.model_type,
            "isActive": self.is_active,
            "allowMultipleInstances": self.allow_multiple_instances,
            "defaultTermDays": self.default_term_days,
            "grantOnOrganizationCreate": self.grant_on_organization_create,
            "starterPlanName": self.starter_plan_name,
        }


def build_definition(request: NewDefinition) -> Definition:
    name = check_name(request.name, "name")
    definition = Definition(
        id=chosen_id(request.id),
        number=0,
        name=name,
        name_key=name_key(name),
        description=optional_text(request.description, "description", MAX_NOTES_LENGTH),
        model_type=request.model_type,
        is_active=True,
        allow_multiple_instances=request.allow_multiple_instances,
        default_term_days=request.default_term_days,
        grant_on_organization_create=request.grant_on_organization_create,
        starter_plan_name=optional_name(request.starter_plan_name, "starterPlanName"),
    )
    if term := definition.default_term:
        check_term(term, "defaultTermDays")
    return definition

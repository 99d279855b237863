"""A small vendor's catalog and customers. The GraphiQL examples rely on its names and ids."""

from datetime import timedelta
from decimal import Decimal
from typing import Any

from app.domain.catalog.definitions import ModelType, NewDefinition
from app.domain.catalog.facets import FacetValues, NewFacetDefinition
from app.domain.catalog.plans import LimitFamily, NewPlan, NewRenewalPolicy, PlanLimit, RenewalMode
from app.domain.core.calendar import Term, TermUnit, local_date
from app.domain.core.callers import Caller, Role
from app.domain.core.entities import Entity
from app.domain.core.ids import new_id
from app.domain.core.inputs import name_key
from app.domain.entitlements.grants import Grant, issue
from app.domain.entitlements.records import SourceType
from app.domain.organizations import NewOrganization
from app.services.catalog import reads as catalog
from app.services.catalog.writes import definitions, plans
from app.services.catalog.writes import facets as facet_definitions
from app.services.core.paging import Window
from app.services.core.session import Runtime, Session
from app.services.core.transactions import by_organization, writing
from app.services.entitlements.writes import grants, onboarding
from app.services.metering.writes import spending
from app.services.organizations import reads as organizations

_MONTH, _YEAR = Term(1, TermUnit.MONTH), Term(1, TermUnit.YEAR)


async def load_if_empty(runtime: Runtime) -> bool:
    session = Session(runtime, Caller("demo", "demo", Role.ADMIN))
    [customers] = await organizations.pages(session, [Window("demo", 1)], None, True)
    if customers.nodes or await catalog.offers(session):
        return False
    await _catalog(session)
    await _customers(session)
    return True


def _values(name: str, *values: str) -> list[FacetValues]:
    return [FacetValues(facet_definition_name=name, values=values)]


def _api_calls(quantity: int, family: LimitFamily = LimitFamily.QUOTA) -> PlanLimit:
    return PlanLimit(key="api_calls", family=family, quantity=Decimal(quantity), unit="calls")


async def _catalog(session: Session) -> None:
    async def define(name: str, kind: ModelType, description: str, **more: Any) -> str:
        request = NewDefinition(name=name, model_type=kind, description=description, **more)
        return (await definitions.create(session, request)).id

    async def facet(owner: str, name: str, **more: Any) -> None:
        request = NewFacetDefinition(entitlement_definition_id=owner, name=name, **more)
        await facet_definitions.create(session, request)

    async def plan(owner: str, name: str, **more: Any) -> None:
        await plans.create(session, NewPlan(entitlement_definition_id=owner, name=name, **more))

    free = ModelType.FEATURE
    await define("Community", free, "What every customer has.", grant_on_organization_create=True)
    beta = await define("Beta Access", free, "Features before release.", default_term_days=90)
    await facet(beta, "Features")

    workspace = await define("Workspace", ModelType.SUBSCRIPTION, "The product itself.")
    await facet(workspace, "Modules", allowed_values=["reports", "sso", "audit-log"])
    await facet(workspace, "Region", allowed_values=["eu", "us"], allow_multiple_values=False)
    await facet(workspace, "Cost center", is_internal=True)
    await plan(
        workspace,
        "Trial",
        term=Term(30, TermUnit.DAY),
        renewal_policy=NewRenewalPolicy(key="no-renewal", mode=RenewalMode.NONE),
        facets=_values("Modules", "reports"),
        limits=[_api_calls(1_000)],
    )
    await plan(
        workspace,
        "Team",
        term=_MONTH,
        grace_days=7,
        terms_text="Billed monthly. Cancel at any time.",
        renewal_policy=NewRenewalPolicy(key="monthly", mode=RenewalMode.AUTOMATIC),
        facets=_values("Modules", "reports", "sso"),
        limits=[
            _api_calls(100_000),
            PlanLimit(key="projects", family=LimitFamily.CAPACITY, quantity=Decimal(20)),
        ],
    )

    seats = await define("Editor Seats", ModelType.LICENSE, "For named users.")
    await plan(seats, "Five seats", term=_YEAR, max_beneficiaries=5)
    support = await define("Priority Support", ModelType.SERVICE_CONTRACT, "A four-hour response.")
    reminder = NewRenewalPolicy(key="invoiced", mode=RenewalMode.MANUAL, lead_days=30)
    await plan(support, "Annual", term=_YEAR, grace_days=14, renewal_policy=reminder)
    pack = await define(
        "Top-up", ModelType.CREDIT_PACK, "Extra calls.", allow_multiple_instances=True
    )
    await plan(pack, "50k calls", term=_YEAR, limits=[_api_calls(50_000)])


async def _customers(session: Session) -> None:
    for name, external_id, zone in (
        ("Alder Analytics", "alder", "Europe/Oslo"),
        ("Harbor Logistics", "harbor", "America/New_York"),
        ("Kestrel Labs", "kestrel", "Asia/Tokyo"),
    ):
        request = NewOrganization(name=name, external_id=external_id, time_zone=zone)
        await onboarding.create_organization(session, request)

    async def grant(owner: str, name: str, days_ago: int, example: int = 0, **more: Any) -> None:
        async with writing(session, Role.WRITE, by_organization(f"external:{owner}")) as write:
            [offer] = await catalog.offers(write, name_keys=[name_key(name)])
            start = local_date(write.now, write.organization.time_zone) - timedelta(days=days_ago)
            wanted = Grant(start_date=start, source_type=SourceType.MANUAL, **more)
            chosen = f"de300000-0000-4000-8000-{example:012}" if example else new_id()
            new = issue(wanted, write.organization, offer, write.caller.name, write.now, chosen)
            await grants.store(write, [new])

    users = [Entity(entity_type="user", entity_id=f"u-{number}") for number in (101, 102, 103)]
    await grant("alder", "Workspace", 100, 3, plan_name="Team", facets=_values("Region", "eu"))
    await grant("alder", "Priority Support", 340, 1, plan_name="Annual", notes="PO 4471")
    await grant("alder", "Editor Seats", 100, plan_name="Five seats", beneficiaries=users)
    await grant("alder", "Top-up", 5, plan_name="50k calls")
    await grant("harbor", "Workspace", 25, 4, plan_name="Trial", facets=_values("Region", "us"))
    await grant("kestrel", "Priority Support", 370, plan_name="Annual")
    await grant("kestrel", "Beta Access", 10, 2, facets=_values("Features", "ai-search", "export"))
    for owner, key, quantity in (
        ("alder", "api_calls", 42_000),
        ("alder", "projects", 7),
        ("harbor", "api_calls", 640),
    ):
        spend = spending.PoolRequest(
            organization_id=f"external:{owner}", limit_key=key, quantity=Decimal(quantity)
        )
        await spending.consume(session, spend)

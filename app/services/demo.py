"""A small vendor's catalog and customers. The GraphiQL examples rely on its names and ids."""

from datetime import timedelta
from decimal import Decimal
from enum import Enum, auto
from functools import partial
from pathlib import Path
from typing import Any

from app.domain.catalog.facets import FacetValues
from app.domain.catalog.features import GivenValue
from app.domain.core.calendar import local_date
from app.domain.core.callers import Caller, Role
from app.domain.core.entities import Entity
from app.domain.core.ids import new_id
from app.domain.core.inputs import name_key
from app.domain.entitlements.grants import Grant, issue
from app.domain.entitlements.records import SourceType
from app.domain.organizations import NewOrganization
from app.domain.transfer import FileError
from app.files.catalog import reading
from app.services.catalog import reads as catalog
from app.services.catalog.files import writes as catalog_files
from app.services.core.paging import PageRequest
from app.services.core.session import Runtime, Session
from app.services.core.transactions import by_organization, writing
from app.services.entitlements.writes import granting, onboarding, overrides
from app.services.entitlements.writes.core import grants
from app.services.metering.writes import spending
from app.services.organizations import reads as organizations

# In the package once it is installed, and beside it in a checkout.
_PACKAGE = Path(__file__).parent.parent
_ROOT = _PACKAGE if (_PACKAGE / "examples").is_dir() else _PACKAGE.parent
CATALOG = _ROOT / "examples" / "catalog.yaml"

_CALLER = Caller("demo", "demo", Role.ADMIN)
_ALDER_SINCE_DAYS = 100
# Alder's calls in each week since. They stop short of the present window, whatever the date.
_WEEKLY_CALLS = (
    2_100,
    5_400,
    7_900,
    9_300,
    12_600,
    11_800,
    14_200,
    15_900,
    13_700,
    17_500,
    18_800,
    19_400,
)


class Contents(Enum):
    NOTHING = auto()
    DEMO = auto()
    OWN = auto()


async def contents(runtime: Runtime) -> Contents:
    session, one = Session(runtime, _CALLER), [PageRequest("demo", 1)]
    [customers] = await organizations.pages(session, one, None, True)
    if not (customers.nodes or (await catalog.definition_pages(session, one))[0].nodes):
        return Contents.NOTHING
    is_demo = await session.fetch("locks.owner", entitlement=_example_id(1))
    return Contents.DEMO if is_demo else Contents.OWN


async def load_if_empty(runtime: Runtime) -> bool:
    session = Session(runtime, _CALLER)
    if await contents(runtime) != Contents.NOTHING:
        return False
    report = await catalog_files.apply(session, reading.read_bytes(CATALOG.read_bytes()))
    if report.problems:
        raise FileError(f"The demo cannot load {CATALOG}. {report.problems[0]}")
    # With no changes, a server that started at the same moment is loading it.
    if report.changes:
        await _past(session)
        await _present(Session(runtime, _CALLER))
    return bool(report.changes)


def _earlier(session: Session, days: int) -> Session:
    then = session.now - timedelta(days=days)
    return Session(Runtime(session.runtime.db, lambda: then, is_sandbox=False), _CALLER)


def _example_id(number: int) -> str:
    return f"de300000-0000-4000-8000-{number:012}"


def _values(name: str, *values: str) -> list[FacetValues]:
    return [FacetValues(facet_definition_name=name, values=values)]


async def _grant(
    session: Session, owner: str, name: str, days_ago: int, example: int = 0, **more: Any
) -> None:
    async with writing(session, Role.WRITE, by_organization(f"external:{owner}")) as write:
        [offer] = await catalog.offers(write, name_keys=[name_key(name)])
        start = local_date(write.now, write.organization.time_zone) - timedelta(days=days_ago)
        wanted = Grant(start_date=start, source_type=SourceType.MANUAL, **more)
        chosen = _example_id(example) if example else new_id()
        new = issue(wanted, write.organization, offer, write.caller.name, write.now, chosen)
        await grants.store(write, [new])


async def _consume(session: Session, owner: str, key: str, quantity: int) -> None:
    request = spending.PoolRequest(
        organization_id=f"external:{owner}", limit_key=key, quantity=Decimal(quantity)
    )
    await spending.consume(session, request)


async def _past(session: Session) -> None:
    start = _earlier(session, _ALDER_SINCE_DAYS)
    for name, external_id, zone in (
        ("Alder Analytics", "alder", "Europe/Oslo"),
        ("Harbor Logistics", "harbor", "America/New_York"),
        ("Kestrel Labs", "kestrel", "Asia/Tokyo"),
    ):
        request = NewOrganization(name=name, external_id=external_id, time_zone=zone)
        await onboarding.create_organization(start, request)
    await _grant(
        start, "alder", "Workspace", 0, 3, plan_name="Team", facets=_values("Region", "eu")
    )
    for week, calls in enumerate(_WEEKLY_CALLS, 1):
        await _consume(_earlier(session, _ALDER_SINCE_DAYS - 7 * week), "alder", "api_calls", calls)


async def _present(session: Session) -> None:
    grant = partial(_grant, session)
    users = [Entity(entity_type="user", entity_id=f"u-{number}") for number in (101, 102, 103)]
    await grant("alder", "Priority Support", 340, 1, plan_name="Annual", notes="PO 4471")
    await grant("alder", "Editor Seats", 100, plan_name="Five seats", beneficiaries=users)
    await grant("alder", "Top-up", 5, plan_name="50k calls")
    await grant("harbor", "Workspace", 25, 4, plan_name="Trial", facets=_values("Region", "us"))
    await grant("kestrel", "Priority Support", 370, plan_name="Annual")
    await grant("kestrel", "Beta Access", 10, 2, facets=_values("Features", "ai-search", "export"))
    add_on = granting.GrantRequest(
        organization_id="external:alder", entitlement_definition_name="Large Meetings", quantity=2
    )
    await granting.grant(session, add_on)
    promise = overrides.SetRequest(
        entitlement_id=_example_id(3),
        key="history_days",
        value=GivenValue(number=Decimal(365)),
        reason="Agreed when they moved over",
    )
    await overrides.set_override(session, promise)
    await _consume(session, "alder", "api_calls", 42_000)
    await _consume(session, "alder", "projects", 7)
    await _consume(session, "harbor", "api_calls", 640)

"""grantbook usage and statements"""

from datetime import date
from pathlib import Path
from typing import Any

import click

from app.cli.databases import database_options, on_database
from app.cli.outputs import (
    DAY,
    chosen_format,
    entity,
    filter_option,
    output_options,
    pair,
    write_table,
)
from app.cli.support import load_settings
from app.domain.core.attributes import Attribute
from app.domain.core.calendar import end_of_day, start_of_day
from app.domain.organizations import Organization
from app.services.catalog import reads as catalog
from app.services.core.paging import MAX_PAGE_SIZE, PageRequest
from app.services.core.session import Session
from app.services.metering.reads import reports
from app.services.metering.reads import statements as reads
from app.services.metering.reads.reports import Group, Interval, Report, RowOrder
from app.services.organizations import reads as organizations

_OWNER = ["organization", "external_id", "organization_id"]
_FIGURES = ["granted", "used", "carried_over", "expired", "overage", "new_overage"]
_EVERY_ROW = PageRequest("usage", 2**31, sort_key=RowOrder.PLACE)
_organization = filter_option(
    "--organization", metavar="ID", help="Only this GUID or external:<id>."
)

Rows = list[list[Any]]


def _owner(organization: Organization) -> list[str | None]:
    return [organization.name, organization.external_id, organization.id]


def _attributes(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> list[Attribute]:
    if not all("=" in each for each in given):
        raise click.BadParameter("write it as KEY=VALUE")
    return [Attribute(*each.split("=", 1)) for each in given]


@click.command()
@click.argument("key")
@click.option("--from", "first", required=True, **DAY, help="The first day, in each one's zone.")
@click.option("--to", "last", required=True, **DAY, help="The last day.")
@click.option(
    "--interval", type=click.Choice(Interval, case_sensitive=False), help="Default: one total."
)
@click.option(
    "--by",
    multiple=True,
    type=click.Choice(Group, case_sensitive=False),
    help="Group by this; may be repeated.",
)
@click.option("--by-attribute", multiple=True, metavar="KEY", help="Group by this too.")
@_organization
@filter_option("--beneficiary", metavar="TYPE:ID", callback=pair(":"), help="Only their usage.")
@click.option(
    "--attribute", multiple=True, metavar="KEY=VALUE", callback=_attributes, help="Only with this."
)
@output_options
@database_options
def usage(kind: str | None, output: Path | None, organization: str | None, **flags: Any) -> None:
    """Write what each organization used of the limit KEY."""
    chosen, by = chosen_format(kind, output, flags.pop("force")), entity(flags.pop("beneficiary"))
    names = "key", "first", "last", "interval", "by", "by_attribute"
    asked: list[Any] = [*map(flags.pop, names), by, flags.pop("attribute")]
    report = reports.prepare(*asked)

    async def run(session: Session) -> Rows:
        async with session.runtime.db.transaction("locks.begin_snapshot"):
            await catalog.require_feature(session, report.key)
            if organization is not None:
                return await _usage(
                    session, [await organizations.require(session, organization)], report
                )
            rows, wanted = Rows(), PageRequest("organization", MAX_PAGE_SIZE)
            while owners := (await organizations.pages(session, [wanted], None, True))[0].nodes:
                rows += await _usage(session, owners, report)
                wanted = wanted.following(owners[-1])
            return rows

    rows, headings = on_database(load_settings(**flags), run), [*_OWNER, "start_date", "end_date"]
    headings += ["beneficiary_type", "beneficiary_id"] * (Group.BENEFICIARY in report.groups)
    headings += ["action"] * (Group.ACTION in report.groups)
    headings += [*(f"attribute:{key}" for key in report.attribute_keys), "used"]
    write_table([[*headings], *rows], "Usage", chosen, output)
    click.echo(f"Rows: {len(rows):,}.", err=True)


async def _usage(session: Session, owners: list[Organization], report: Report) -> Rows:
    pages = await reports.pages(session, [(o.id, o.time_zone) for o in owners], report, _EVERY_ROW)
    rows = []
    for owner, page in zip(owners, pages, strict=True):
        for each in page.nodes:
            row: list[Any] = [*_owner(owner), each.start_date, each.end_date]
            if Group.BENEFICIARY in report.groups:
                row += each.beneficiary.key if each.beneficiary else (None, None)
            if Group.ACTION in report.groups:
                row.append(each.action_key)
            rows.append([*row, *(label.value for label in each.attributes), each.used])
    return rows


@click.command()
@_organization
@filter_option("--key", metavar="KEY", help="Only those of this limit.")
@click.option("--issued-from", **DAY, help="Only those issued on this day or later, in UTC.")
@click.option("--issued-to", **DAY, help="Only those issued on this day or earlier.")
@output_options
@database_options
def statements(
    kind: str | None,
    output: Path | None,
    organization: str | None,
    key: str | None,
    issued_from: date | None,
    issued_to: date | None,
    **flags: Any,
) -> None:
    """Write the statements, in the order of issue. Bill the sum of new_overage."""
    chosen = chosen_format(kind, output, flags.pop("force"))
    if issued_from and issued_to and issued_to < issued_from:
        raise click.BadParameter("it is before --issued-from", param_hint="--issued-to")
    since = start_of_day(issued_from, "UTC") if issued_from else None
    until = end_of_day(issued_to, "UTC") if issued_to else None

    async def run(session: Session) -> Rows:
        rows, wanted = Rows(), PageRequest("statement", 5_000)
        matching = reads.Wanted(organization, key, since, until)
        async with session.runtime.db.transaction("locks.begin_snapshot"):
            offers = await catalog.offers(session)
            plans = {p.id: (o.definition.name, p.name, p.version) for o in offers for p in o.plans}
            while found := (await reads.pages(session, [wanted], matching))[0].nodes:
                ids = [each.organization_id for each in found]
                for each, owner in zip(
                    found, await organizations.by_ids(session, ids), strict=True
                ):
                    assert owner
                    plan = plans.get(each.plan_id or "", (None, None, None))
                    times = (t.isoformat() for t in (each.starts_at, each.ends_at, each.issued_at))
                    row = [each.id, *_owner(owner), each.entitlement_id, *plan, each.limit_key]
                    figures = (getattr(each, name) for name in _FIGURES)
                    rows.append([*row, *times, *figures, each.corrects_id, each.window_id])
                wanted = wanted.following(found[-1])
        return rows

    rows = on_database(load_settings(**flags), run)
    headings = ["id", *_OWNER, "entitlement_id", "entitlement", "plan", "plan_version", "key"]
    headings += ["starts_at", "ends_at", "issued_at", *_FIGURES, "corrects", "window_id"]
    write_table([[*headings], *rows], "Statements", chosen, output)
    click.echo(f"Statements: {len(rows):,}.", err=True)

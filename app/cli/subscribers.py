"""grantbook catalog migrate"""

from typing import Any

import click

from app.cli.databases import (
    database_options,
    on_database,
)
from app.cli.support import load_settings, progress_bar
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import Plan
from app.domain.core.errors import quoted
from app.domain.core.inputs import name_key
from app.domain.entitlements.grants import Grant
from app.services.catalog import reads as catalog
from app.services.core.paging import PageRequest
from app.services.core.session import Session
from app.services.entitlements.writes import subscribers
from app.services.entitlements.writes.core.grants import offer_for
from app.services.entitlements.writes.plan_changes import Timing
from app.services.organizations import reads as organizations

_PAGE_SIZE = 100


def _versions(offer: Offer, given: str) -> list[Plan]:
    """`Team` is every version of a plan, oldest first, and `Team@2` is one."""
    latest = {plan.name_key: plan for plan in offer.plans if plan.is_latest}
    name, _, version = (given, "", "") if name_key(given) in latest else given.rpartition("@")
    named = latest.get(name_key(name))
    found = [p for p in offer.plans if named and p.lineage_id == named.lineage_id]
    if found := [plan for plan in found if version in ("", str(plan.version))]:
        return found
    known = ", ".join(f"{quoted(p.name)} (up to @{p.version})" for p in latest.values()) or "none"
    raise click.ClickException(
        f"{quoted(offer.definition.name)} has no plan {quoted(given)}. Its plans: {known}."
    )


@click.command()
@click.argument("entitlement", metavar="DEFINITION")
@click.option(
    "--from", "source", required=True, metavar="PLAN[@N]", help="Without @N, all versions."
)
@click.option("--to", "target", metavar="PLAN[@N]", help="Default: that plan's latest version.")
@click.option("--at-period-end", is_flag=True, help="Move each when their next period starts.")
@click.option("--dry-run", is_flag=True, help="Show what would happen, and write nothing.")
@database_options
def migrate(
    entitlement: str,
    source: str,
    target: str | None,
    at_period_end: bool,
    dry_run: bool,
    **flags: Any,
) -> None:
    """Move the subscribers of a plan of DEFINITION to another plan or version.

    It can be interrupted and run again. It exits 1 if anyone was skipped.
    """

    async def run(session: Session) -> tuple[Plan, int, int]:
        offer = await offer_for(session, Grant(entitlement_definition_name=entitlement))
        old = _versions(offer, source)
        latest = next(p for p in offer.plans if p.is_latest and p.lineage_id == old[0].lineage_id)
        new = _versions(offer, target)[-1] if target else latest
        ids = [plan.id for plan in old if plan.id != new.id]
        when, moved, skipped = Timing.PERIOD_END if at_period_end else Timing.NOW, 0, 0
        with progress_bar() as bar:
            total = sum(await catalog.subscriber_counts(session, ids))
            task = bar.add_task("Trying" if dry_run else "Moving", total=total)
            for plan_id in ids:
                request = subscribers.MigrationRequest(
                    from_plan_id=plan_id, to_plan_id=new.id, when=when, dry_run=dry_run
                )
                page_request: PageRequest | None = PageRequest("subscriber", _PAGE_SIZE)
                while page_request:
                    done = await subscribers.migrate(session, request, page_request)
                    await _list(session, done.skipped)
                    moved, skipped = moved + done.moved, skipped + len(done.skipped)
                    bar.advance(task, len(nodes := done.page.nodes))
                    page_request = (
                        page_request._replace(after=nodes[-1].number)
                        if done.page.has_next_page
                        else None
                    )
        return new, moved, skipped

    new, moved, skipped = on_database(load_settings(**flags), run)
    verb = ("Would schedule", "Scheduled") if at_period_end else ("Would move", "Moved")
    click.echo(
        f"{verb[not dry_run]} to version {new.version} of {quoted(new.name)}: {moved:,}. "
        f"Skipped: {skipped:,}.{' Nothing was written.' if dry_run else ''}"
    )
    if skipped:
        raise click.exceptions.Exit(1)


async def _list(session: Session, skipped: list[subscribers.Obstacle]) -> None:
    ids = [each.entitlement.organization_id for each in skipped]
    owners = await organizations.by_ids(session, ids) if ids else []
    for (e, cause), owner in zip(skipped, owners, strict=True):
        print(f"SKIPPED #{e.number} of {quoted(owner.name if owner else '')}: {cause}")

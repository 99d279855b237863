"""grantbook catalog migrate"""

from pathlib import Path
from typing import Any

import click

from app.cli import impacts
from app.cli.databases import (
    database_options,
    on_database,
)
from app.cli.impacts import Owners
from app.cli.support import load_settings, progress_bar
from app.domain.catalog.offers import Offer
from app.domain.catalog.plans import Plan
from app.domain.core.errors import quoted
from app.domain.core.inputs import name_key
from app.domain.entitlements.grants import Grant
from app.services.catalog import reads as catalog
from app.services.core.paging import MAX_PAGE_SIZE, PageRequest
from app.services.core.session import Session
from app.services.entitlements.writes import subscribers
from app.services.entitlements.writes.core.grants import offer_for
from app.services.entitlements.writes.plan_changes import Timing
from app.services.entitlements.writes.subscribers import Route
from app.services.previews import migrations
from app.services.previews.migrations import Trial

_FIRST_PAGE = PageRequest("subscriber", MAX_PAGE_SIZE)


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
@click.option("--dry-run", is_flag=True, help="Show who would lose what, and write nothing.")
@impacts.impact_options
@database_options
def migrate(
    entitlement: str,
    source: str,
    target: str | None,
    at_period_end: bool,
    dry_run: bool,
    impact_file: Path | None,
    force: bool,
    **flags: Any,
) -> None:
    """Move the subscribers of a plan of DEFINITION to another plan or version.

    It can be interrupted and run again. It exits 1 if anyone was skipped.
    """
    impacts.check_options(impact_file, force, dry_run)

    async def run(session: Session) -> tuple[Plan, Trial, Owners]:
        offer = await offer_for(session, Grant(entitlement_definition_name=entitlement))
        old = _versions(offer, source)
        latest = next(p for p in offer.plans if p.is_latest and p.lineage_id == old[0].lineage_id)
        subscribers.require_active(new := _versions(offer, target)[-1] if target else latest)
        ids = [plan.id for plan in old if plan.id != new.id]
        route = Route(ids, new, Timing.PERIOD_END if at_period_end else Timing.NOW)
        done, wanted = await migrations.new_trial(session, new), _FIRST_PAGE
        with progress_bar() as bar:
            total = sum(await catalog.subscriber_counts(session, ids))
            task = bar.add_task("Trying" if dry_run else "Moving", total=total)
            while page := (await subscribers.page_of(session, ids, wanted)).nodes:
                move = migrations.try_moving if dry_run else subscribers.migrate
                await move(session, route, page, done)
                bar.advance(task, len(page))
                wanted = wanted.following(page[-1])
        return new, done, await impacts.owners_in(session, [done])

    new, done, owners = on_database(load_settings(**flags), run)
    impacts.list_skipped(done, owners)
    if dry_run:
        impacts.list_hurt(done, owners)
    if impact_file:
        impacts.write(impact_file, [done], owners)
    verb = ("Would schedule", "Scheduled") if at_period_end else ("Would move", "Moved")
    click.echo(
        f"{verb[not dry_run]} to version {new.version} of {quoted(new.name)}: {done.moved:,}. "
        f"Skipped: {len(done.skipped):,}.{' Nothing was written.' if dry_run else ''}"
    )
    if done.skipped:
        raise click.exceptions.Exit(1)

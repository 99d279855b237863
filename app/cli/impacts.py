"""Tells who would be hurt by a move to another plan version."""

from collections.abc import Sequence
from pathlib import Path

import click

from app.cli.databases import Command
from app.cli.outputs import write_table
from app.cli.support import require_writable
from app.domain.core.errors import quoted
from app.domain.organizations import Organization
from app.files.cells import Table
from app.services.core.session import Session
from app.services.entitlements.writes.subscribers import Moves
from app.services.organizations import reads as organizations
from app.services.previews.migrations import Trial

_MOST_LISTED = 20
_COLUMNS = (
    *("organization", "external_id", "organization_id", "entitlement", "plan", "effective_at"),
    *("aspect", "name", "detail", "effect", "before", "after", "message"),
)

Owners = dict[str, Organization]


def impact_options(command: Command) -> Command:
    file = click.option(
        "--impact-file",
        type=click.Path(dir_okay=False, path_type=Path),
        metavar="CSV",
        help="With --dry-run, write each loss of each organization to this file.",
    )
    force = click.option("--force", is_flag=True, help="Replace that file if it exists.")
    return file(force(command))


def check_options(file: Path | None, force: bool, dry_run: bool) -> None:
    if file and not dry_run:
        raise click.UsageError("--impact-file needs --dry-run.")
    if file:
        require_writable(file, force)


async def owners_in(session: Session, trials: Sequence[Trial]) -> Owners:
    ids = {each.entitlement.organization_id for trial in trials for each in trial.skipped}
    ids |= {each.organization_id for trial in trials for each in trial.hurt}
    return {each.id: each for each in await organizations.by_ids(session, list(ids)) if each}


def list_skipped(moves: Moves, owners: Owners) -> None:
    for e, cause in moves.skipped:
        click.echo(f"SKIPPED #{e.number} of {quoted(owners[e.organization_id].name)}: {cause}")


def list_hurt(trial: Trial, owners: Owners) -> None:
    click.echo(f"Organizations that would be hurt: {len(trial.hurt):,}.")
    for loss in trial.losses:
        click.echo(f"{loss.organization_count:>9,}  {loss.kind.message}")
    for impact in trial.hurt[:_MOST_LISTED]:
        losses = " ".join(each.message for each in impact.losses)
        click.echo(f"HURT {quoted(owners[impact.organization_id].name)}: {losses}")
    if (more := len(trial.hurt) - _MOST_LISTED) > 0:
        click.echo(f"And {more:,} more. --impact-file lists them all.")


def write(file: Path, trials: Sequence[Trial], owners: Owners) -> None:
    write_table(_table(trials, owners), "Impact", "csv", file)


def _table(trials: Sequence[Trial], owners: Owners) -> Table:
    yield list(_COLUMNS)
    for trial in trials:
        for impact in trial.hurt:
            owner, plan = owners[impact.organization_id], (trial.definition_name, trial.plan_name)
            whose = owner.name, owner.external_id, owner.id, *plan, impact.effective_at.isoformat()
            for each in impact.losses:
                kind = (part or None for part in each.kind)
                yield [*whose, *kind, each.before, each.after, each.message]

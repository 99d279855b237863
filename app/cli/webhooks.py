"""grantbook webhooks"""

from typing import Any

import click

from app.cli.databases import database_options, on_database
from app.cli.support import command_line, load_settings
from app.services.events import webhooks as service
from app.settings import Settings


@click.group()
def webhooks() -> None:
    """Resume the webhooks of a restored database."""


@webhooks.command()
@database_options
def resume(**flags: Any) -> None:
    """Enable the endpoints that a restore paused, and send what has waited."""
    count = on_database(load_settings(**flags), lambda session: service.resume_paused(session))
    click.echo(f"Webhook endpoints resumed: {count:,}.")


def paused_notice(count: int, settings: Settings) -> str:
    return (
        f"Webhook endpoints paused by the restore: {count:,}. Their deliveries wait. "
        "If this database replaces the original, run:\n"
        f"    {command_line(settings, 'webhooks resume')}"
    )

"""grantbook keys"""

from typing import Any

import click

from app.cli.databases import (
    database_options,
    on_database,
)
from app.cli.support import load_settings
from app.domain.core.callers import Role
from app.services.core.paging import PageRequest
from app.services.identity import keys as service
from app.services.identity import licenses


@click.group()
def keys() -> None:
    """Make, list and revoke API keys."""


@keys.command()
@click.option(
    "--name", required=True, help="What the key is for; shown as the actor of its writes."
)
@click.option("--role", required=True, type=click.Choice(Role, case_sensitive=False))
@click.option("--organization", metavar="ID", help="Bind it to this GUID or external:<id>.")
@database_options
def create(name: str, role: Role, organization: str | None, **flags: Any) -> None:
    """Make a key. Its secret, alone, goes to standard output."""
    request = service.NewKey(name=name, role=role, organization_id=organization)
    settings = load_settings(**flags)
    made = on_database(settings, lambda session: service.create(session, request), creates_if=bool)
    click.echo(f"Made {role} key {made.api_key.id}. Its secret is shown only once:", err=True)
    click.echo(made.secret)


@keys.command("list")
@database_options
def list_keys(**flags: Any) -> None:
    """List the keys, without their secrets."""
    everything = [PageRequest("key", 2**31)]
    settings = load_settings(**flags)
    [page] = on_database(settings, lambda session: service.pages(session, everything))
    line = "{:36}  {:10}  {:5}  {:36}  {:10}  {:7}  {}".format
    click.echo(line("ID", "PREFIX", "ROLE", "ORGANIZATION", "CREATED", "STATUS", "NAME"))
    for key in page.nodes:
        status, made = "revoked" if key.revoked_at else "active", str(key.created_at.date())
        click.echo(
            line(key.id, key.prefix, key.role, key.organization_id or "-", made, status, key.name)
        )


@keys.command()
@click.argument("key_id", metavar="ID")
@database_options
def revoke(key_id: str, **flags: Any) -> None:
    """End a key on every server within 5 seconds."""
    settings = load_settings(**flags)
    key = on_database(settings, lambda session: service.revoke(session, key_id)).api_key
    click.echo(f"Revoked key {key.id} ({key.name}).")


@keys.command("rotate-license")
@click.option("--void-old", is_flag=True, help="Also stop publishing the earlier keys.")
@database_options
def rotate_license(void_old: bool, **flags: Any) -> None:
    """Sign licences with a new key from now on."""
    settings = load_settings(**flags)
    made = on_database(settings, lambda session: licenses.rotate(session, void_old=void_old))
    click.echo(f"Licences are now signed with key {made}.")

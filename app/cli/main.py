"""The grantbook command."""

import io
import signal
import sys
from typing import Any

import click

from app.cli import (
    catalog,
    exporting,
    importing,
    keys,
    maintenance,
    serve,
    stopping,
    usage,
    webhooks,
)
from app.db.errors import SetupError, Unavailable
from app.domain.core.errors import Refusal
from app.domain.transfer import FileError


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except Refusal as refusal:
            # Without the API's name for the field, which is not the flag's.
            cause = refusal.message.removeprefix(f"{''.join(refusal.field[-1:])}: ")
            raise click.ClickException(cause) from None
        except (SetupError, Unavailable, FileError) as error:
            raise click.ClickException(" ".join(str(error).split())) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}") from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(
    package_name="grantbook", prog_name="grantbook", message="%(prog)s %(version)s"
)
def main() -> None:
    """Grantbook: a self-hosted entitlement server."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name that the terminal cannot show must not crash a command that has done its work.
            stream.reconfigure(errors="backslashreplace")
    stopping.exit_on_sigterm(128 + signal.SIGTERM)


for command in (
    serve.serve,
    keys.keys,
    webhooks.webhooks,
    catalog.catalog,
    importing.import_file,
    exporting.export,
    usage.usage,
    usage.statements,
    *maintenance.COMMANDS,
):
    main.add_command(command)

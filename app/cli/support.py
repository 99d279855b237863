"""What the commands share: settings, output files and progress."""

import difflib
import os
import shlex
import sys
from pathlib import Path
from typing import Any

import click
from pydantic import ValidationError
from rich.console import Console
from rich.progress import Progress

from app.settings import Settings


def _warn_of_misspelt_variables() -> None:
    """Only near misses: Kubernetes, for one, sets variables of its own with this prefix."""
    known = [name.upper() for name in Settings.model_fields]
    for variable in os.environ:
        name = variable.upper().removeprefix("GRANTBOOK_")
        if name != variable.upper() and name not in known:
            for near in difflib.get_close_matches(name, known, 1, 0.85):
                hint = f"Did you mean GRANTBOOK_{near}?"
                click.echo(f"Warning: {variable} is not a setting. {hint}", err=True)


def load_settings(**flags: Any) -> Settings:
    _warn_of_misspelt_variables()
    given = {name: value for name, value in flags.items() if value is not None}
    if "data_dir" in given:
        # A flag outranks the environment, so --data-dir means embedded even with a URL set there.
        given.setdefault("database_url", None)
    try:
        return Settings(**given)
    except ValidationError as invalid:
        error = invalid.errors()[0]
        cause = error["msg"].removeprefix("Value error, ")
        if not error["loc"]:
            raise click.ClickException(f"Bad settings: {cause}.") from None
        name = str(error["loc"][0])
        source = f"GRANTBOOK_{name.upper()}"
        if flags.get(name) is not None:
            source = "--" + name.replace("_", "-")
        raise click.ClickException(f"Bad setting {source}: {cause}.") from None


def require_writable(file: Path, force: bool) -> None:
    if not file.parent.is_dir():
        raise click.ClickException(f"There is no folder {file.parent}.")
    if file.exists() and not file.is_file():
        raise click.ClickException(f"{file} is not a regular file.")
    if file.exists() and not force:
        raise click.ClickException(f"{file} exists; choose another name, or pass --force.")


def progress_bar() -> Progress:
    console = Console(stderr=True)
    return Progress(console=console, transient=True, disable=not console.is_terminal)


def command_line(settings: Settings, words: str) -> str:
    """Another command on the same database, without a URL that may hold a password."""
    program = sys.argv[0] if sys.argv[0].endswith("grantbook") else "grantbook"
    folder = shlex.quote(str(settings.data_dir.resolve()))
    where = "--database-url URL" if settings.database_url else f"--data-dir {folder}"
    return f"{shlex.quote(program)} {words} {where}"

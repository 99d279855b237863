"""Runs a command in this process, where a test can set its clock and watch its work."""

import asyncio
from subprocess import CompletedProcess

from click.testing import CliRunner

from app.cli.main import main

# Without the group's own callback, which sets a signal handler and so needs the main thread.
_COMMANDS = type(main)(commands=main.commands)


async def command(*arguments):
    """One at a time: it swaps the process's standard streams."""
    arguments = list(map(str, arguments))
    done = await asyncio.to_thread(CliRunner().invoke, _COMMANDS, arguments, catch_exceptions=False)
    return CompletedProcess(arguments, done.exit_code, done.stdout, done.stderr)

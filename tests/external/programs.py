import asyncio
import os
import shutil
import subprocess

_NO_TELEMETRY = {"APOLLO_TELEMETRY_DISABLED": "1", "DO_NOT_TRACK": "1"}


async def run(*command, api=None, timeout=600, **options):
    server = {"GRANTBOOK_URL": api.url, "GRANTBOOK_KEY": api.token} if api else {}
    result = await asyncio.to_thread(
        subprocess.run,
        list(map(str, command)),
        env=os.environ | server | _NO_TELEMETRY,
        capture_output=True,
        text=True,
        timeout=timeout,
        **options,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def copy_of(folder, tmp_path):
    """So that what is installed or generated stays out of the checkout."""
    leftovers = shutil.ignore_patterns("node_modules", ".venv")
    return shutil.copytree(folder, tmp_path / folder.name, ignore=leftovers)

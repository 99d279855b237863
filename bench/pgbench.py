"""Runs the statements of the release's consume, on its tables, with no Grantbook in between."""

import json
import os
import re
import sys
import tempfile
import uuid
from typing import Any

from app.db.connection import to_json
from app.db.pool import SERVER_SETTINGS
from bench.harness import (
    BIN,
    CONNECTIONS,
    FIRST_RELEASE,
    Figure,
    Load,
    guid,
    output,
    release_folder,
)

_SAMPLE = 7
_KEY = "the-key"
_NEW_ID = re.compile(r"[0-9a-f]{8}-[0-9a-f]{4}-7[0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12}")


_RECORD = """
import asyncio, sys
from app.db.connection import to_json
from bench.pgbench import _record
sys.stdout.buffer.write(to_json(asyncio.run(_record(sys.argv[1]))))"""


def _record(url: str) -> list[tuple[str, list[Any]]]:
    """What the release sends, from its own recorder, so that the baseline holds still."""
    return json.loads(output(sys.executable, "-c", _RECORD, url, cwd=release_folder(FIRST_RELEASE)))


def _expression(value: Any, variables: dict[str, str]) -> str:
    """SQL for an argument, with the sample's ids and key swapped for each transaction's own."""
    name, cast = f"v{len(variables)}", ""
    if isinstance(value, list) and isinstance(value[0], str):
        text, cast = "{" + ",".join(value) + "}", "::uuid[]"
    elif isinstance(value, list | dict):
        text, cast = to_json(value).decode(), "::jsonb"
    else:
        text, cast = str(value), "::uuid" if value == guid(1, _SAMPLE) else ""
    template = _NEW_ID.sub("%3$s", text).replace(_KEY, "%3$s")
    template = template.replace(guid(1, _SAMPLE), guid(1, 0)[:-12] + "%1$s")
    template = template.replace(guid(5, _SAMPLE * 10), guid(5, 0)[:-12] + "%2$s")
    variables[name] = template
    if template == text:
        return f":{name}"
    unique = "(:run::text || lpad(:serial::text, 12, '0'))"
    owner, held = (f"lpad(:{number}::text, 12, '0')" for number in ("owner", "held"))
    return f"(format(:{name}::text, {owner}, {held}, {unique}){cast})"


def consumes(url: str, first: int, last: int) -> Load:
    variables: dict[str, str] = {}
    lines = [
        rf"\set owner random({first}, {last})",
        r"\set held :owner * 10",
        r"\set done :done + 1",
        r"\set serial :done * 100 + :client_id",
    ]
    for text, arguments in _record(url):
        parts = {f"${n}": _expression(each, variables) for n, each in enumerate(arguments, 1)}
        lines.append(re.sub(r"\$\d+", lambda match, parts=parts: parts[match[0]], text) + ";")

    def run(seconds: int) -> Figure:
        given = variables | {"done": "0", "run": str(uuid.uuid4())[:-12]}
        settings = " ".join(
            f"-c {name}=" + value.replace(" ", r"\ ") for name, value in SERVER_SETTINGS.items()
        )
        with tempfile.NamedTemporaryFile("w") as script:
            script.write("\n".join(lines) + "\n")
            script.flush()
            text = output(
                *(BIN / "pgbench", "-n", "-M", "prepared", "-c", CONNECTIONS, "-T", seconds),
                *(f"-D{name}={value}" for name, value in given.items()),
                *("-f", script.name, url),
                env=os.environ | {"PGOPTIONS": settings},
            )
        return Figure(float(re.findall(r"tps = ([\d.]+)", text)[0]))

    return run

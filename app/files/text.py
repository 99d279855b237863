"""Turns a file's bytes into text."""

import json

from app.domain.transfer import FileError


def decode(data: bytes, encoding: str | None) -> str:
    """Unicode tells its own form, and a code page must be named."""
    name = encoding or json.detect_encoding(data)
    try:
        # Ctrl-Z is how some old programs end a file.
        return data.decode(name).lstrip("\ufeff").rstrip("\x1a\x00")
    except LookupError:
        raise FileError(f"--encoding {encoding} is not an encoding that Python knows.") from None
    except UnicodeDecodeError as error:
        line = len(f"{error.object[: error.start].decode(name, 'replace')}.".splitlines())
        raise FileError(
            f"Line {line} is not valid {name}. Save the file as UTF-8, or name its code page with "
            "--encoding, such as cp1252 for Western Windows."
        ) from None

"""Which tables and sequences are Grantbook's, in a schema that may hold other people's too.

The migrations' text is read rather than run, so that a backup needs no right to write.
"""

import re
from collections.abc import Iterable

from app.db.migrations import Migration

HISTORY = "grantbook_migrations"

_NOT_CODE = re.compile(r"--[^\n]*|/\*.*?\*/|'[^']*'|(\$\w*\$).*?\1", re.DOTALL)
_KIND = r"(?:table|sequence) (?:if (?:not )?exists )?"
_CREATE = re.compile(rf"create (?:unlogged )?{_KIND}(\w+)")
_RENAME = re.compile(rf"alter {_KIND}(\w+) rename to (\w+)")
_DROP = re.compile(rf"drop {_KIND}(\w+(?: ?, ?\w+)*)")


def names(applied: Iterable[Migration]) -> list[str]:
    """What these migrations leave behind, less the sequences that come with a column."""
    found = {HISTORY}
    for migration in applied:
        code = _NOT_CODE.sub(" ", migration.text).lower().replace('"', "")
        for statement in (" ".join(part.split()) for part in code.split(";")):
            if created := _CREATE.match(statement):
                found.add(created[1])
            elif (renamed := _RENAME.match(statement)) and renamed[1] in found:
                found.remove(renamed[1])
                found.add(renamed[2])
            elif dropped := _DROP.match(statement):
                found.difference_update(re.findall(r"\w+", dropped[1]))
    return sorted(found)

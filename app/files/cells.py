"""How text is put into a cell so that it comes back the same."""

import re

# A spreadsheet would run these as formulas. The last four are their full-width forms.
_FORMULA_STARTS = "=+-@\uff1d\uff0b\uff0d\uff20"
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
# Backslashes are special only just before a bar, so that Windows paths need no escaping.
_BAR = re.compile(r"(\\*+)\|")


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return not bare or bare[0] in _FORMULA_STARTS or bare != bare.strip() or "\r" in bare


def guard(text: str) -> str:
    """For CSV: an apostrophe marks text that must be taken exactly as it follows."""
    return "'" + text if _needs_guard(text) else text


def unguard(cell: str) -> str | None:
    """None for an empty cell."""
    if cell[:1] == "'" and _needs_guard(cell[1:]):
        return cell[1:]
    text = cell.strip()
    if text[:1] == "=" and (kept_as_text := _TEXT_FORMULA.fullmatch(text)):
        text = kept_as_text[1]
    return text.replace("\r\n", "\n").replace("\r", "\n") or None


def join_values(values: list[str]) -> str:
    def escaped(value: str) -> str:
        return _BAR.sub(lambda bar: bar[1] * 2 + "\\|", value)

    # The space keeps a final backslash from escaping the separator.
    return "|".join(escaped(v) + (" " if v.endswith("\\") else "") for v in values).rstrip(" ")


def split_values(cell: str) -> list[str]:
    if "\\|" in cell:
        # NUL cannot be stored, so it is free to stand for a separator.
        marked = _BAR.sub(lambda bar: bar[1][: len(bar[1]) // 2] + "\0|"[len(bar[1]) % 2], cell)
        parts = marked.split("\0") if "\0" not in cell else [cell]
    else:
        parts = cell.split("|")
    return [value for part in parts if (value := part.strip())]

"""Decodes a text file the way it was saved."""

import codecs
import re
from contextlib import suppress

from app.domain.transfer import FileError, Findings

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_CODE_PAGES = (
    "cp1250",
    "cp1251",
    "cp1252",
    "cp1253",
    "cp1254",
    "cp932",
    "gbk",
    "cp949",
    "mac-roman",
)
_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,20}")
_ACCENTED = "À-ÖØ-öø-ÿŒœŠšŽž"
# What Western text never has: long runs of accented letters, symbols inside a word, an accented
# capital after a small letter, or the two letters that UTF-8 read as a code page is full of.
_NOT_WESTERN = re.compile(
    rf"[{_ACCENTED}]{{4}}|[a-z][À-ÖØ-ÞŒŠŽŸ]|[ÃÂ][^\x00-\x7f{_ACCENTED}]"
    rf"|[\x80-\x9f¤¦¨¬¯¸ƒ†‡ˆ‰‹˜›ÐÞðþ]|[A-Za-z{_ACCENTED}][£¥§±²³¶¹¼½¾¿¡×÷][A-Za-z{_ACCENTED}]"
    r"|[A-Za-z][¹¿¥]"
)


def decode(data: bytes, encoding: str | None, findings: Findings) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError:
        raise FileError(f"--encoding {encoding} is not an encoding that Python knows.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if chosen:
            raise FileError(f"Line {line} is not valid {chosen}.") from None
        if _is_mostly_utf8(data):
            raise FileError(
                f"The file seems to be UTF-8, but line {line} has bytes that are not. If it is in "
                "a code page such as gbk, pass --encoding."
            ) from None
        text = _code_page(data, line, findings)
    # Ctrl-Z is how some old programs end a file.
    return text.lstrip("\ufeff").rstrip("\x1a\x00")


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:200]
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    return "utf-16-be" if start[::2].count(0) > len(start) / 4 else None


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode(errors="replace")
    bad, plain = text.count("\ufffd"), len(text.encode("ascii", "ignore"))
    return len(text) - plain - bad > bad


def _code_page(data: bytes, line: int, findings: Findings) -> str:
    """A file does not name its code page. The commonest is taken, aloud, if the text fits it."""
    words = list(dict.fromkeys(_WORD.findall(data)))
    odd = next((word for word in words if not _is_western(word)), None)
    if odd is None:
        findings.warnings.append(
            f"The file is not UTF-8, so it was read as Windows-1252: line {line} has "
            f"{words[0].decode('cp1252')!r}. If that is wrong, pass --encoding."
        )
        return data.decode("cp1252")
    readings = []
    for name in _OTHER_CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings.append(f"{odd.decode(name)!r} in {name}")
    line = data.count(b"\n", 0, data.index(odd)) + 1
    raise FileError(
        f"The file is not UTF-8, and its code page is unclear: line {line} has "
        f"{', '.join(readings) or ascii(odd)}. Pass --encoding, or save the file as UTF-8."
    )


def _is_western(word: bytes) -> bool:
    try:
        return not _NOT_WESTERN.search(word.decode("cp1252"))
    except UnicodeDecodeError:
        return False

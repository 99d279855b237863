"""Guessing what a misspelt name was meant to be."""

import difflib
from collections.abc import Iterable

# In pairs of characters compared, which comes to a few tenths of a second.
_MOST_EFFORT = 10_000_000
_EFFORT_OF_A_NAME = 8


class Speller:
    """For one file. It gives up after a fixed effort, or thousands of mistakes among thousands of
    names would take minutes."""

    def __init__(self) -> None:
        self._effort_left = _MOST_EFFORT

    def nearest(self, given: str, choices: Iterable[str], cutoff: float = 0.7) -> str | None:
        given, folded = given[:200].casefold(), {}
        for choice in choices:
            self._effort_left -= (len(given) + _EFFORT_OF_A_NAME) * (
                len(choice) + _EFFORT_OF_A_NAME
            )
            if self._effort_left < 0:
                return None
            folded[choice.casefold()] = choice
        near = difflib.get_close_matches(given, folded, 1, cutoff)
        return folded[near[0]] if near else None

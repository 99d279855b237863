"""Guessing what a misspelt name was meant to be."""

from collections.abc import Iterable
from itertools import islice

from rapidfuzz import fuzz, process

# About a tenth of a second.
_MOST_COMPARISONS = 200_000
_MOST_CHARACTERS = 200


class Speller:
    """For one file. It gives up after a fixed effort, so that thousands of mistakes among
    thousands of names cost no more than reading them."""

    def __init__(self) -> None:
        self._comparisons_left = _MOST_COMPARISONS

    def nearest(self, given: str, choices: Iterable[str], cutoff: float = 0.7) -> str | None:
        names = list(islice(choices, self._comparisons_left))
        self._comparisons_left -= len(names)
        near = self._comparisons_left and process.extractOne(
            given, names, scorer=fuzz.ratio, processor=_folded, score_cutoff=cutoff * 100
        )
        return near[0] if near else None


def _folded(name: str) -> str:
    return name[:_MOST_CHARACTERS].casefold()

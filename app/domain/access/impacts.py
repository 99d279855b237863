"""What an organization would gain and lose: the differences between two inventories."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple

from app.domain.access.inventories import MOST_ROLLED, Aspect, Figure, Inventory, Item
from app.domain.catalog.features import UNLIMITED, in_words
from app.domain.catalog.spending import Rate
from app.domain.core.amounts import ZERO
from app.domain.core.calendar import Term
from app.domain.core.errors import quoted


class Effect(StrEnum):
    GAINED = "GAINED"
    LOST = "LOST"
    MORE = "MORE"
    LESS = "LESS"
    CHANGED = "CHANGED"


_SUBJECTS = {
    Aspect.OVERDRAFT: "the usage over the limit of {name}",
    Aspect.FEATURE: "{name}",
    Aspect.LIMIT: "{name}",
    Aspect.RATE: "the price of {name}",
    Aspect.CAP: "the cap on {name} {detail}",
    Aspect.REFILL: "the time between refills of {name}",
    Aspect.OVERAGE: "the overage allowed on {name}",
    Aspect.ROLLOVER: "the {detail} {name} rolls over",
    Aspect.SEATS: "the seats of {name}",
    Aspect.FACET: "the facet {name} {detail}",
    Aspect.ADD_ON: "the add-on {name}",
}
_ORDER = {aspect: place for place, aspect in enumerate(_SUBJECTS)}
_LESS_IS_BETTER = (Aspect.OVERDRAFT, Aspect.RATE, Aspect.REFILL)
# These are terms of a limit, so they are compared only while it is held. The last four also mean
# nothing once it is unlimited.
_TERMS = (Aspect.CAP, Aspect.RATE, Aspect.REFILL, Aspect.OVERAGE, Aspect.ROLLOVER)
_IF_MISSING = {Aspect.CAP: UNLIMITED, Aspect.OVERDRAFT: ZERO}


class Kind(NamedTuple):
    """What differs and in which direction, whatever the figures."""

    aspect: Aspect
    name: str
    detail: str
    effect: Effect

    @property
    def subject(self) -> str:
        return _SUBJECTS[self.aspect].format(name=quoted(self.name), detail=self.detail)

    @property
    def is_loss(self) -> bool:
        """Another text or list may be worse, so that counts too."""
        better = Effect.LESS if self.aspect in _LESS_IS_BETTER else Effect.MORE
        return self.effect not in (Effect.GAINED, better)

    @property
    def message(self) -> str:
        if self.aspect == Aspect.OVERDRAFT and self.effect == Effect.MORE:
            return f"Goes over the limit of {quoted(self.name)}"
        if self.aspect == Aspect.RATE and self.effect in (Effect.GAINED, Effect.LOST):
            can = "Can now" if self.effect == Effect.GAINED else "Can no longer"
            return f"{can} buy more {quoted(self.name)}"
        verbs = {Effect.GAINED: "Gains", Effect.LOST: "Loses", Effect.CHANGED: "Sees a change in"}
        verbs |= {Effect.MORE: "Sees a rise in", Effect.LESS: "Sees a fall in"}
        return f"{verbs[self.effect]} {self.subject}"


@dataclass(frozen=True, slots=True)
class Difference:
    kind: Kind
    old: Figure | None
    new: Figure | None

    @property
    def before(self) -> str | None:
        return None if self.old is None else _words(self.old)

    @property
    def after(self) -> str | None:
        return None if self.new is None else _words(self.new)

    @property
    def message(self) -> str:
        said, only = self.kind.message, self.old or self.new
        if self.kind.aspect == Aspect.OVERDRAFT and not self.old:
            return f"{said} by {self.after}."
        if self.old is not None and self.new is not None:
            return f"{said}, from {self.before} to {self.after}."
        return f"{said} ({_words(only)})." if only and only is not True else f"{said}."


class Impact(NamedTuple):
    organization_id: str
    effective_at: datetime
    differences: list[Difference]

    @property
    def losses(self) -> list[Difference]:
        return [each for each in self.differences if each.kind.is_loss]


class Loss(NamedTuple):
    kind: Kind
    organization_count: int


def losses_in(impacts: Iterable[Impact]) -> list[Loss]:
    counts = Counter(each.kind for impact in impacts for each in impact.losses)
    return sorted(map(Loss._make, counts.items()), key=lambda loss: _place(loss.kind))


def between(before: Inventory, after: Inventory) -> list[Difference]:
    return sorted(_differences(before, after), key=lambda each: _place(each.kind))


def _place(kind: Kind) -> tuple[object, ...]:
    return _ORDER[kind.aspect], *kind[1:]


def _differences(before: Inventory, after: Inventory) -> Iterator[Difference]:
    changed = [item for item, figure in after.items() if before.get(item) != figure]
    for item in (*changed, *(before.keys() - after.keys())):
        missing = _IF_MISSING.get(item[0])
        old, new = before.get(item, missing), after.get(item, missing)
        if _is_comparable(item, before, after) and (effect := _effect(old, new)):
            yield Difference(Kind(*item, effect), old, new)


def _is_comparable(item: Item, before: Inventory, after: Inventory) -> bool:
    aspect, name, _ = item
    if aspect == Aspect.SEATS or item[2] == MOST_ROLLED:
        return item in before and item in after
    if aspect not in _TERMS:
        return True
    old, new = (each.get((Aspect.LIMIT, name, "")) for each in (before, after))
    return None not in (old, new) and (aspect == Aspect.CAP or new != UNLIMITED)


def _effect(old: Figure | None, new: Figure | None) -> Effect | None:
    if old is None or new is None:
        return Effect.GAINED if old is None else Effect.LOST
    if isinstance(old, Rate) and isinstance(new, Rate) and old.limit_key != new.limit_key:
        return Effect.CHANGED
    if (was := _size(old)) == (will_be := _size(new)):
        return None
    if isinstance(was, str) or not (was < will_be or will_be < was):
        return Effect.CHANGED
    return Effect.MORE if was < will_be else Effect.LESS


def _size(figure: Figure) -> Any:
    if isinstance(figure, Rate):
        return Fraction(figure.quantity) / Fraction(figure.per or 1)
    if isinstance(figure, Term):
        return figure.length
    return set(figure) if isinstance(figure, tuple) else figure


def _words(figure: Figure) -> str:
    if isinstance(figure, Term):
        return f"{figure.count} {figure.unit.lower()}{'s' * (figure.count != 1)}"
    return str(figure) if isinstance(figure, Rate) else in_words(figure)

"""What applying a file changed, as records and as a diff."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Any

from app.domain.catalog.files import listing
from app.domain.catalog.files.listing import Catalog, Fields
from app.domain.catalog.files.notes import Problem
from app.domain.catalog.offers import Offer
from app.domain.core.amounts import plain
from app.domain.core.errors import Caveat

_BY_KEY = ("facets", "features", "limits")


class Part(StrEnum):
    FEATURE = "FEATURE"
    DEFINITION = "DEFINITION"
    FACET = "FACET"
    PLAN = "PLAN"


class Effect(StrEnum):
    ADDED = "ADDED"
    CHANGED = "CHANGED"
    DEACTIVATED = "DEACTIVATED"


_MARKS = {Effect.ADDED: "+", Effect.CHANGED: "~", Effect.DEACTIVATED: "-"}


@dataclass(frozen=True, slots=True)
class Change:
    part: Part
    effect: Effect
    name: str
    details: list[str]
    definition_name: str | None = None
    new_version: int | None = None
    subscriber_count: int | None = None

    def heading(self) -> str:
        owner = f" of {self.definition_name!r}" if self.definition_name else ""
        remarks = [f"version {self.new_version}"] if self.new_version else []
        if (count := self.subscriber_count) is not None:
            stay = (
                "subscriber keeps what it has" if count == 1 else "subscribers keep what they have"
            )
            remarks.append(f"{count:,} {stay}" if count else "no subscribers")
        ending = f" ({'; '.join(remarks)})" if remarks else ""
        return f"{_MARKS[self.effect]} {self.part.lower()} {self.name!r}{owner}{ending}"


@dataclass(frozen=True, slots=True)
class Report:
    """With any problem, there are no changes."""

    changes: list[Change]
    problems: list[Problem]
    warnings: list[Caveat]

    @property
    def diff(self) -> str:
        return "".join(
            f"{change.heading()}\n" + "".join(f"    {line}\n" for line in change.details)
            for change in self.changes
        )


def between(before: Catalog, after: Catalog, subscribers: Mapping[str, int]) -> list[Change]:
    """`subscribers` is by lineage id."""
    found: list[Change | None] = []
    for key, feature in after.features.items():
        old = before.features.get(key)
        was = listing.of_feature(old, before.families.get(key)) if old else None
        now = listing.of_feature(feature, after.families.get(key))
        found.append(_change(Part.FEATURE, key, was, now))
    for key, offer in after.offers.items():
        found += _of_definition(before.offers.get(key), offer)
        found += _of_plans(before.offers.get(key), offer, after, subscribers)
    return [change for change in found if change]


def _of_definition(old: Offer | None, new: Offer) -> Iterator[Change | None]:
    def fields(record: Any, describe: Any) -> Fields:
        return {"name": record.name, **describe(record)}

    name = new.definition.name
    was = fields(old.definition, listing.of_definition) if old else None
    yield _change(Part.DEFINITION, name, was, fields(new.definition, listing.of_definition))
    facets = {facet.id: fields(facet, listing.of_facet) for facet in (old.facets if old else ())}
    for facet in new.facets:
        now = fields(facet, listing.of_facet)
        yield _change(Part.FACET, facet.name, facets.get(facet.id), now, name)


def _of_plans(
    old: Offer | None, new: Offer, now: Catalog, subscribers: Mapping[str, int]
) -> Iterator[Change | None]:
    earlier = {plan.lineage_id: plan for plan in (listing.latest_plans(old) if old else ())}
    for plan in listing.latest_plans(new):
        fields = {"name": plan.name, **listing.of_plan(plan, now)}
        if (last := earlier.get(plan.lineage_id)) is None:
            yield _change(Part.PLAN, plan.name, None, fields, new.definition.name)
        elif last != plan:
            # With today's names, so that the rename of something else shows only there.
            was = {"name": last.name, **listing.of_plan(last, now)}
            yield Change(
                Part.PLAN,
                _effect(was, fields),
                plan.name,
                _details(was, fields),
                new.definition.name,
                None if plan.id == last.id else plan.version,
                subscribers[plan.lineage_id],
            )


def _change(
    part: Part, name: str, was: Fields | None, now: Fields, owner: str | None = None
) -> Change | None:
    if was == now:
        return None
    if was is None:
        named = {} if part == Part.FEATURE else {"name": name}
        return Change(part, Effect.ADDED, name, _details(named, now), owner)
    return Change(part, _effect(was, now), name, _details(was, now), owner)


def _effect(was: Fields, now: Fields) -> Effect:
    is_ended = was.get("isActive", True) and not now.get("isActive", True)
    return Effect.DEACTIVATED if is_ended else Effect.CHANGED


def _details(was: Fields, now: Fields) -> list[str]:
    old, new, lines = _flat(was), _flat(now), []
    for key in old | new:
        if old.get(key) != new.get(key):
            sides = (("-", old), ("+", new))
            lines += [f"{mark} {key}: {side[key]}" for mark, side in sides if key in side]
    return lines


def _flat(fields: Fields) -> dict[str, str]:
    flat: dict[str, str] = {}
    for name, value in fields.items():
        if name in _BY_KEY:
            flat |= {f"{name}.{key}": _shown(part) for key, part in value.items()}
        else:
            flat[name] = _shown(value)
    return flat


def _shown(value: Any) -> str:
    """On one line, whatever the text holds."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_shown(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list):
        return (
            f"[{', '.join(repr(v) if type(v) is str and ',' in v else _shown(v) for v in value)}]"
        )
    if isinstance(value, str):
        return value if value and value.isprintable() and value == value.strip() else repr(value)
    if isinstance(value, Decimal):
        return plain(value)
    return "null" if value is None else str(value).lower()

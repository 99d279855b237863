"""The price map: what each of Stripe's prices sells, and how the vendor treats late payers."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any, Self

_SETTINGS: dict[str, type] = {
    "plans": dict,
    "add_ons": dict,
    "packs": dict,
    "packs_since": date,
    "overage": dict,
    "overage_since": date,
    "seat_prices": list,
    "ignored": list,
    "access_while_past_due": bool,
    "past_due_days": int,
    "paused_collection_ends_access": bool,
}
_NAMES: dict[str, type] = {"definition": str, "plan": str}
_PLAN_TERMS = _NAMES | {"trial_plan": str, "seats": int, "resource": str, "resource_type": str}
_KINDS = {
    dict: "a table",
    list: "a list of price ids",
    date: "a date with no quotes, such as 2027-01-31",
    bool: "true or false",
    int: "a whole number above 0",
    str: "a name in quotes",
}


@dataclass(frozen=True, slots=True)
class Product:
    """What one price sells."""

    definition: str
    plan: str
    trial_plan: str | None = None
    # How many seats each unit of the price includes.
    seats: int = 1
    # The key, in the subscription's metadata, of the one resource that it covers.
    resource: str | None = None
    resource_type: str | None = None


@dataclass(frozen=True, slots=True)
class Prices:
    plans: Mapping[str, Product] = field(default_factory=dict)
    add_ons: Mapping[str, Product] = field(default_factory=dict)
    packs: Mapping[str, Product] = field(default_factory=dict)
    packs_since: date | None = None
    # By key, and then by plan in lower case, or "" for every plan. None is not billed.
    overage: Mapping[str, Mapping[str, str | None]] = field(default_factory=dict)
    overage_since: date | None = None
    seat_prices: frozenset[str] = frozenset()
    ignored: frozenset[str] = frozenset()
    access_while_past_due: bool = False
    past_due_days: int | None = None
    paused_collection_ends_access: bool = False

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> Self:
        """Takes what the file holds. Raises ValueError, with the cause."""
        _check(given, _SETTINGS, "")
        if given.get("access_while_past_due") and "past_due_days" in given:
            raise ValueError("access_while_past_due has no end, so leave out past_due_days or it.")
        if given.get("packs") and "packs_since" not in given:
            cause = "[packs] needs packs_since, the first day whose purchases are granted."
            raise ValueError(f"{cause} Without it, reconcile would grant all the old ones again.")
        if given.get("overage") and "overage_since" not in given:
            cause = "[overage] needs overage_since, the first day whose ending windows are billed."
            raise ValueError(f"{cause} Without it, bill would charge for all the old ones again.")
        parts, places = dict(given), dict[str, str]()
        parts["overage"] = {k: _by_plan(k, v) for k, v in given.get("overage", {}).items()}
        for name in ("plans", "add_ons", "packs", "seat_prices", "ignored"):
            for price in (listed := given.get(name, ())):
                if not isinstance(price, str):
                    raise ValueError(f"{name} must be {_KINDS[list]}.")
                if places.setdefault(price, name) != name:
                    raise ValueError(f"{price} is in both {places[price]} and {name}.")
            if _SETTINGS[name] is list:
                parts[name] = frozenset(listed)
            else:
                terms = _PLAN_TERMS if name == "plans" else _NAMES
                parts[name] = {price: _product(price, listed[price], terms) for price in listed}
        return cls(**parts)

    @property
    def needs_invoices(self) -> bool:
        return self.past_due_days is not None or self.paused_collection_ends_access


def read_prices(path: str | PathLike[str]) -> Prices:
    """Reads a TOML file. Raises ValueError, with the file's name and the cause."""
    try:
        # Windows editors put a mark first, which tomllib does not expect.
        return Prices.from_dict(tomllib.loads(Path(path).read_text(encoding="utf-8-sig")))
    except UnicodeDecodeError:
        raise ValueError(f"{Path(path).name}: It is not UTF-8. Save it as that.") from None
    except (OSError, ValueError) as error:
        raise ValueError(f"{Path(path).name}: {error}") from None


def _product(price: str, given: object, terms: Mapping[str, type]) -> Product:
    if not isinstance(given, dict) or not given.keys() >= _NAMES.keys():
        raise ValueError(f"{price} needs a definition and a plan.")
    _check(given, terms, f"{price}: ")
    if "resource_type" in given and "resource" not in given:
        raise ValueError(f"{price}: resource_type needs resource.")
    return Product(**given)


def _by_plan(key: str, given: object) -> dict[str, str | None]:
    prices: dict[str, Any] = given if isinstance(given, dict) else {"": given}
    if not all(each is False or (each and isinstance(each, str)) for each in prices.values()):
        raise ValueError(f"[overage] {key} must be a price id, false, or a table of those by plan.")
    return {plan.strip().casefold(): price or None for plan, price in prices.items()}


def _check(given: Mapping[str, Any], kinds: Mapping[str, type], place: str) -> None:
    for name, value in given.items():
        if name not in kinds:
            raise ValueError(f"{place}{name} is not a setting. These are: {', '.join(kinds)}.")
        if type(value) is not kinds[name] or value == "" or (type(value) is int and value < 1):
            raise ValueError(f"{place}{name} must be {_KINDS[kinds[name]]}.")

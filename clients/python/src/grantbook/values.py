"""What a caller passes, as the server wants it, and the reverse."""

import uuid
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Context, Decimal, InvalidOperation
from typing import Any

Data = dict[str, Any]
Amount = int | float | str | Decimal
# A type and an id. A bare id is of the type "user".
Entity = str | tuple[str, str]
# A value of None is left out.
Attributes = Mapping[str, str | None]

# Wider than any amount, whatever the caller's own context is.
EXACT = Context(prec=60)
_PLACES, _WHOLE_DIGITS = 9, 20
_MOST_ATTRIBUTES, _LONGEST_ATTRIBUTE = 10, 200


def exact(amount: Amount) -> Decimal:
    """A float is rounded to the server's nine places. Anything else must fit as it is."""
    try:
        value = Decimal(f"{amount:.{_PLACES}f}" if isinstance(amount, float) else amount)
    except InvalidOperation:
        raise ValueError(f"{amount!r} is not an amount.") from None
    if not value.is_finite() or value < 0 or value.adjusted() >= _WHOLE_DIGITS:
        raise ValueError(f"An amount has no sign, and up to 20 digits: not {amount!r}.")
    if type(amount) is not int and EXACT.remainder(value.scaleb(_PLACES, EXACT), 1):
        raise ValueError(f"An amount has at most nine places, and {amount!r} has more.")
    return value


def entity(given: Entity | None) -> Data | None:
    if given is None:
        return None
    match ("user", given) if isinstance(given, str) else given:
        case tuple((str(kind), str(name))):
            return {"entityType": kind, "entityId": name}
    raise TypeError(f"A member or resource is a string or a (type, id) tuple, not {given!r}.")


def attributes_of(pairs: Iterable[tuple[str, str | None]]) -> list[Data] | None:
    """They are checked here, since tracked usage that the server refuses later is lost."""
    if len(kept := [pair for pair in pairs if pair[1] is not None]) > _MOST_ATTRIBUTES:
        raise ValueError(f"There are {len(kept)} attributes; the most is {_MOST_ATTRIBUTES}.")
    for text in (text for pair in kept for text in pair):
        if not isinstance(text, str):
            raise TypeError(f"An attribute's key and value are strings, and {text!r} is not.")
        if not 0 < len(text.strip()) <= _LONGEST_ATTRIBUTE:
            raise ValueError(
                f"An attribute's key and value have 1 to {_LONGEST_ATTRIBUTE} characters."
            )
    return [{"key": key, "value": value} for key, value in sorted(kept)] or None


def as_json(value: object) -> str:
    if isinstance(value, datetime) and value.tzinfo is None:
        raise ValueError(f"{value} has no time zone, so it names no instant.")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Decimal):
        return f"{value:f}"
    raise TypeError(f"{type(value).__name__} has no JSON form.")


def given(**fields: Any) -> Data:
    return {name: value for name, value in fields.items() if value is not None}


def amount_of(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def instant_of(text: str | None) -> datetime | None:
    return None if text is None else datetime.fromisoformat(text)


def new_key() -> str:
    return f"client:{uuid.uuid4()}"

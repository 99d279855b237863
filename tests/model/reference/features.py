"""What an organization has of a feature, whatever granted it."""

from math import inf

from tests.model.reference import metering
from tests.model.reference.catalog import FAMILIES, TYPES

# From the closest to the furthest.
_DENIALS = {
    "SUSPENDED": "SUSPENDED",
    "SCHEDULED": "NOT_STARTED",
    "EXPIRED": "EXPIRED",
    "REVOKED": "REVOKED",
    "ACTIVE": "DORMANT",
    "IN_GRACE": "DORMANT",
}


def sources(account, key, t, member):
    giving = [g for g in account.grants if g.value(key, t) is not None]
    if TYPES[key] == "METERED":
        # It lifts its parent's limit, which is of no use to someone whom that does not cover.
        giving = [g for g in giving if key not in g.plan.raises or g.parent.covers(member)]
    return [g for g in giving if g.gives(t, member)]


def is_added(plan, key):
    """A number that only an override gives has the default, which is to raise."""
    return key not in plan.raises and (key in plan.values or key in FAMILIES)


def merge_subscription(grants, key, t):
    values = [g.value(key, t) for g in grants]
    if TYPES[key] not in ("NUMBER", "METERED"):
        return merge(values, key)
    adds = [bool(g.parent) and is_added(g.plan_at(t), key) for g in grants]
    highest = max((v for v, add in zip(values, adds, strict=True) if not add), default=0)
    return highest + sum(v for v, add in zip(values, adds, strict=True) if add)


def merge(values, key):
    """Of values that come oldest first."""
    return {
        "BOOLEAN": any,
        "NUMBER": max,
        "METERED": sum,
        "TEXT": lambda texts: texts[-1],
        "LIST": lambda lists: sorted({item for items in lists for item in items}),
    }[TYPES[key]](values)


def value(account, key, t, member):
    """By the terms alone, or None if nothing gives it."""
    giving = sources(account, key, t, member)
    bases = sorted({g.base for g in giving}, key=lambda g: g.number)
    merged = [merge_subscription([g for g in giving if g.base is base], key, t) for base in bases]
    return merge(merged, key) if merged else None


def denial(account, key, t):
    """Why it is denied to the whole organization, when nothing in force gives it."""
    is_metered = TYPES[key] == "METERED"
    values = {g: g.value(key, t) for g in account.grants}
    states = {g.state(t) for g, given in values.items() if given or (is_metered and given == 0)}
    return next((_DENIALS[state] for state in _DENIALS if state in states), "NOT_GRANTED")


def answer(account, key, at, member, quantity=None):
    """Whether it is allowed, its value, and the numbers of the grants that give it."""
    t = account.now if at is None else at
    found, giving = value(account, key, t, member), sources(account, key, t, member)
    if found is None:
        allowed = False
    elif TYPES[key] == "METERED" and at is None:
        found = sum(limit.granted for limit in metering.pool(account, key, t, member))
        allowed = metering.would_pass(account, key, quantity or 1 / 64, member)
    elif TYPES[key] in ("NUMBER", "METERED"):
        plans = [g.limit_terms(key, t) for g in giving] if key in FAMILIES else []
        beyond = sum(plan.max_overage for plan in plans if plan.overage == key)
        if key == "calls" and any(plan.rate for plan in plans):
            beyond = inf if sources(account, "pool", t, member) else 0
        allowed = found + beyond >= (quantity or 0.5)
    else:
        allowed = bool(found)
    # One that has it off is no source, unless all have.
    giving = [
        g for g in giving if TYPES[key] == "METERED" or g.value(key, t) or g.override(key, t)
    ] or giving
    return allowed, found, [g.number for g in giving]

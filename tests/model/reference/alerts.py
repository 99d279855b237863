"""When the pool's events are due."""

from math import inf

from tests.model.reference import metering
from tests.model.reference.catalog import LOW_AT

SHARES = {"balance.low": 0.8, "balance.exhausted": 1}


def reached(account, key):
    """One overdrawn quota or balance takes nothing from the others."""
    limits = metering.pool(account, key, account.now)
    in_use = used = sum(limit.used for limit in limits)
    if key != "slots":
        limits = [each for each in limits[:-1] if not _is_spent_for_good(each)] + limits[-1:]
    granted = sum(max(limit.granted, 0) for limit in limits)
    if key == "slots":
        granted = sum(limit.granted for limit in limits)
        used += metering.left_over(account, key, account.now, ("used",))
    elif granted:
        used = sum(min(limit.used, max(limit.granted, 0)) for limit in limits)
    if not (limits and (used or in_use)) or granted == inf:
        return set()
    marks = {name: round(share * granted, 3) for name, share in SHARES.items()}
    if key in LOW_AT:
        marks["balance.low"] = granted - LOW_AT[key]
    return {name for name, mark in marks.items() if used >= mark}


def _is_spent_for_good(limit):
    may_refill = limit.refills or (limit.grant.base.billed and limit.end < inf)
    return limit.used >= limit.granted and not may_refill


def makeup(account, key):
    return [(each.grant, each.window) for each in metering.pool(account, key, account.now)]


def _due(account, key, before, limits):
    """A pool that sank with no write to its quantities, as by a downgrade, is found by the next.
    Once other limits have come or gone, it is left open whether that is news."""
    after, (sent, known) = reached(account, key), account.alerts.get(key, (set(), limits))
    account.alerts[key] = after, limits
    must, may = (after - (before & sent),) * 2 if known == limits else (after - before, after)
    return {(key, each) for each in must}, {(key, each) for each in may}


def _moved(account, key):
    moves = [m for g in account.grants for w in g.windows[key] for m in w.moves] + account.early
    return [(m.used, m.held) for m in moves if m.key == key]


def around(account, key, write):
    """Returns the write's result, the events that it must send, and those that it may."""
    keys = dict.fromkeys((key, "calls", "pool"))
    before = {k: (reached(account, k), set(makeup(account, k)), _moved(account, k)) for k in keys}
    result, must, may = write(), set(), set()
    for each, (was, limits, moves) in before.items():
        if each == key or moves != _moved(account, each):
            certain, possible = _due(account, each, was, limits)
            must, may = must | certain, may | possible
    return result, must, may

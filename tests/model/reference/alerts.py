"""When the pool's events are due."""

from math import inf

from tests.model.reference import metering

SHARES = {"balance.low": 0.8, "balance.exhausted": 1}


def reached(account, key):
    """One overdrawn quota or balance takes nothing from the others."""
    limits = metering.pool(account, key, account.now)
    granted = sum(max(limit.granted, 0) for limit in limits)
    used = sum(limit.used for limit in limits)
    if key == "slots":
        granted = sum(limit.granted for limit in limits)
        used += metering.left_over(account, key, account.now, ("used",))
    elif granted:
        used = sum(min(limit.used, max(limit.granted, 0)) for limit in limits)
    if not (limits and used) or granted == inf:
        return set()
    return {name for name, share in SHARES.items() if used >= round(share * granted, 3)}


def makeup(account, key):
    return [(each.grant, each.window) for each in metering.pool(account, key, account.now)]


def around(account, key, write):
    """Returns the write's result, the events that it must send, and those that it may.

    A pool that sank with no write to its quantities, as by a downgrade, is found by the next one.
    Once other limits have come or gone, it is left open whether that is news.
    """
    before, limits = reached(account, key), set(makeup(account, key))
    result = write()
    after, (sent, known) = reached(account, key), account.alerts.get(key, (set(), limits))
    account.alerts[key] = after, limits
    if known == limits:
        return result, after - (before & sent), after - (before & sent)
    return result, after - before, after

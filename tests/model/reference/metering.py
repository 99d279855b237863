"""Spending from an organization's pool of one limit."""

from dataclasses import dataclass
from math import inf

from tests.model.reference import DAY, Refused, assume, require
from tests.model.reference.windows import Move, limit_of, taken, total, window_at, window_holding


@dataclass(eq=False)
class Hold:
    moves: list
    expires: int
    is_open: bool = True
    # Committed or released. One that has only expired can still be charged as an excess.
    has_ended: bool = False

    def close(self):
        self.is_open = False
        for move in self.moves:
            move.held = 0


def pool(account, key, t, member=None, among=None, now=None):
    """The limits in force, in the order that they are spent."""
    grants = [g for g in account.grants if among is None or g.number in among]
    limits = [limit_of(g, key, t, member, now or account.now) for g in grants if g.gives(t, member)]
    return sorted(filter(None, limits), key=lambda limit: limit.urgency)


def left_over(account, key, t, kinds=("used", "held"), member=None):
    """The capacity that is tied up where no limit is in force."""
    if key != "slots":
        return 0
    outside = [
        g
        for g in account.grants
        if g.asleep(t, member) or not (g.in_force(t) and limit_of(g, key, t))
    ]
    return sum(total(g, window_at(g, key, t), kind) for g in outside for kind in kinds)


def available(limits, tied_up=0):
    amounts = [limit.available for limit in limits]
    if limits[0].key == "slots" or max(amounts) <= 0:
        return sum(amounts) - tied_up
    return sum(amount for amount in amounts if amount > 0)


def divide(limits, amount, member, tied_up=0, force=False):
    """Each limit's share of an amount."""
    shares = [0] * len(limits)

    def fill(room):
        for index, limit in enumerate(limits):
            shares[index] += max(min(room(limit) - shares[index], amount - sum(shares)), 0)

    may_overdraw = force or any(limit.allows_overage for limit in limits)
    require(may_overdraw or amount <= available(limits, tied_up), "LIMIT_EXCEEDED")
    fill(lambda limit: min(limit.available, limit.room_for(member)))
    fill(lambda limit: limit.room_for(member) if limit.allows_overage else 0)
    if force:
        fill(lambda limit: limit.available)
        fill(lambda limit: inf if limit.allows_overage else 0)
        fill(lambda limit: inf)
    require(sum(shares) == amount, "LIMIT_EXCEEDED")
    return [(limit, share) for limit, share in zip(limits, shares, strict=True) if share]


def holder(g, key, t, member=None):
    """Whose limit an entitlement names: an add-on that raises one has none of its own."""
    raises = key in g.plan.raises and g.in_force(t) and g.covers(member)
    return g.parent if raises else g


def shares_of(account, key, amount, t, member=None, only=None, force=False):
    then = account.seen_from(t)
    among = only and [holder(then.grants[only.number], key, t, member).number]
    limits = pool(then, key, t, member, among, account.now)
    require(limits, "NOT_ENTITLED")
    return divide(
        limits, amount, member, 0 if only else left_over(then, key, t, member=member), force
    )


def would_pass(account, key, amount, member=None, among=None):
    limits = pool(account, key, account.now, member, among)
    tied_up = left_over(account, key, account.now, member=member) if among is None else 0
    if among is not None and not would_pass(account, key, amount, member):
        return False
    try:
        return bool(limits and divide(limits, amount, member, tied_up))
    except Refused:
        return False


def charge(limit, member=None, **amounts):
    limit.window.moves.append(Move(limit.grant, limit.key, limit.t, member, **amounts))
    return limit.window.moves[-1]


def consume(account, key, amount, member, only):
    shares = shares_of(account, key, amount, account.now, member, only)
    return [charge(limit, member, used=share) for limit, share in shares]


def reserve(account, key, amount, member, only, minutes):
    shares = shares_of(account, key, amount, account.now, member, only)
    moves = [charge(limit, member, held=share) for limit, share in shares]
    account.holds.append(Hold(moves, account.now + minutes))
    return account.holds[-1]


def is_settled(account, t):
    """Whether the windows of an instant are as they were, or as they will be."""
    return t >= account.now or all(g.rewritten_at <= t for g in account.grants)


def record(account, key, amount, member, only, t):
    require(-30 * DAY <= t - account.now <= 5, "INVALID_INPUT")
    moves = []
    for limit, share in shares_of(account, key, amount, t, member, only, force=True):
        g = account.grants[limit.grant.number]
        window = window_at(g, key, t)
        is_early = t > account.now and limit.window.start > window.start
        moves.append(Move(g, key, limit.window.start if is_early else t, member, used=share))
        (account.early if is_early else window.moves).append(moves[-1])
    return moves


def commit(account, hold, cost, allow_excess):
    """Returns the moves that it charged."""
    require(hold.is_open or (allow_excess and not hold.has_ended), "INVALID_STATE")
    require(allow_excess or cost <= sum(move.held for move in hold.moves), "INVALID_INPUT")
    assume(cost <= sum(move.held for move in hold.moves) or is_settled(account, hold.moves[0].at))
    for move in hold.moves:
        move.used = min(cost, move.held)
        cost -= move.used
    hold.close()
    hold.has_ended = True
    charged, first = [move for move in hold.moves if move.used], hold.moves[0]
    if cost and not pool(account, first.key, first.at, first.member):
        # What covered it has gone, but the work was done.
        last = hold.moves[-1]
        charged.append(Move(last.grant, last.key, last.at, last.member, used=cost))
        window_holding(last).moves.append(charged[-1])
    elif cost:
        shares = shares_of(account, first.key, cost, first.at, first.member, force=True)
        charged += [charge(limit, first.member, used=share) for limit, share in shares]
    return charged


def give_back(account, g, amount, member):
    g = holder(g, "slots", account.now)
    window = window_at(g, "slots", account.now)
    has_limit = not g.revoked and limit_of(g, "slots", account.now)
    require(has_limit or taken(g, window), "NOT_ENTITLED")
    require(amount <= min(total(g, window, "used"), taken(g, window, member)), "INVALID_INPUT")
    window.moves.append(Move(g, "slots", account.now, member, used=-amount))


def adjust(account, g, key, delta):
    require(g.own_state(account.now) not in ("EXPIRED", "REVOKED"), "INVALID_STATE")
    limit = limit_of(holder(g, key, account.now), key, account.now)
    require(limit, "NOT_FOUND")
    require(limit.granted < inf, "INVALID_INPUT")
    assume(key != "calls" or not g.parent or g.start <= account.now)
    room = max(limit.granted if limit.allows_overage else limit.available, 0)
    require(-delta <= room, "LIMIT_EXCEEDED")
    charge(limit, extra=delta)


def reverse(account, move, amount):
    require(amount <= move.used, "LIMIT_EXCEEDED")
    if move.key == "slots":
        window = window_at(move.grant, "slots", account.now)
        in_use = min(total(move.grant, window, "used"), taken(move.grant, window, move.member))
        require(amount <= in_use, "LIMIT_EXCEEDED")
    move.used -= amount

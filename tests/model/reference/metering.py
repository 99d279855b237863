"""Spending from an organization's pool of one limit."""

from dataclasses import dataclass
from math import inf

from tests.model.reference import DAY, Refused, assume, caps, require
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
            move.held = move.paid_held = 0

    @property
    def amount(self):
        return sum(m.held + m.paid_held for m in self.moves if m.key == self.moves[0].key)


def pool(account, key, t, member=None, among=None, now=None):
    """The limits in force."""
    grants = [g for g in account.grants if among is None or g.number in among]
    limits = [limit_of(g, key, t, member, now or account.now) for g in grants if g.gives(t, member)]
    return list(filter(None, limits))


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


def divide(limits, bounds, amount, force, is_rated):
    """Each limit's share of an amount, in the order that they are first drawn on."""
    lots = [
        (at, each.grant.number, n, most)
        for n, each in enumerate(limits)
        for at, most in each.lots()
    ]
    lots.sort(key=lambda lot: lot[:2])
    shares = dict.fromkeys((n for _, _, n, _ in lots), 0)

    def fill(room, is_capped):
        for _, number, n, most in lots:
            mine = [cap for cap in bounds if is_capped and number in cap.grants]
            wanted = amount - sum(shares.values()), room(limits[n], most) - shares[n]
            more = max(min([*wanted, *(cap.room for cap in mine)]), 0)
            shares[n] += more
            for cap in mine:
                cap.room -= more

    for is_capped in (True, False) if force else (True,):
        fill(lambda _, most: most, is_capped)
        if not is_rated:
            fill(lambda each, _: each.available + each.overage if each.overage else 0, is_capped)
    if force and not is_rated:
        fill(lambda each, _: inf if each.allows_overage else 0, False)
        fill(lambda *_: inf, False)
    return [(limits[n], share) for n, share in shares.items() if share]


def holder(g, key, t, member=None):
    """Whose limit an entitlement names: an add-on that raises one has none of its own."""
    raises = key in g.plan.raises and g.in_force(t) and g.covers(member)
    return g.parent if raises else g


def _draw(account, then, key, amount, t, member, among, force):
    """Each limit, its share, and how much more is paid for on it. Those that pay come last."""
    limits = pool(then, key, t, member, among, account.now)
    require(limits, "NOT_ENTITLED")
    bounds = caps.bearing_on(account, then, key, member, t)
    rated = [each for each in limits if key == "calls" and each.plan.rate]
    payer = max(rated, key=lambda each: each.grant.number, default=None)
    can_pay = payer and pool(then, "pool", t, member, None, account.now)
    shares = divide(limits, bounds, amount, force, bool(can_pay if force else payer))
    found, rest = [[*share, 0] for share in shares], amount - sum(share for _, share in shares)
    if rest and can_pay:
        rooms = [cap.room for cap in bounds if payer.grant.number in cap.grants]
        require(force or rest <= min(rooms, default=inf), "LIMIT_EXCEEDED")
        found += [] if any(limit is payer for limit, _ in shares) else [[payer, 0, 0]]
        next(each for each in found if each[0] is payer)[2] = rest
        return found + _draw(account, then, "pool", rest * payer.plan.rate, t, member, None, force)
    require(not rest, "LIMIT_EXCEEDED")
    if key == "slots" and not force:
        tied_up = left_over(then, key, t, member=member) if among is None else 0
        require(amount <= available(limits, tied_up), "LIMIT_EXCEEDED")
    return found


def shares_of(account, key, amount, t, member=None, only=None, force=False):
    then = account.seen_from(t)
    among = only and [holder(then.grants[only.number], key, t, member).number]
    return _draw(account, then, key, amount, t, member, among, force)


def would_pass(account, key, amount, member=None, among=None):
    if among is not None and not would_pass(account, key, amount, member):
        return False
    try:
        return bool(_draw(account, account, key, amount, account.now, member, among, False))
    except Refused:
        return False


def charge(limit, member=None, **amounts):
    limit.window.moves.append(Move(limit.grant, limit.key, limit.t, member, **amounts))
    limit.window.moves[-1].counts_at = limit.now
    limit.window.moves[-1].terms = limit.granted, limit.overage
    return limit.window.moves[-1]


def as_action(moves):
    """The rows of an action that is paid for are reversed together."""
    for move in moves:
        move.action = moves if any(m.key != moves[0].key for m in moves) else None
        move.whole = move.used, move.paid
    return moves


def consume(account, key, amount, member, only):
    shares = shares_of(account, key, amount, account.now, member, only)
    return as_action([charge(limit, member, used=n, paid=paid) for limit, n, paid in shares])


def reserve(account, key, amount, member, only, minutes):
    shares = shares_of(account, key, amount, account.now, member, only)
    moves = [charge(limit, member, held=n, paid_held=paid) for limit, n, paid in shares]
    account.holds.append(Hold(moves, account.now + minutes))
    return account.holds[-1]


def set_usage(account, amount, as_of):
    """Only where one limit is in play, since a return's order is the server's to choose."""
    limits = pool(account, "slots", account.now)
    assume(len(limits) == 1 and not left_over(account, "slots", account.now))
    if as_of >= account.reported_at:
        account.reported_at = as_of
        charge(limits[0], used=amount - limits[0].used)


def is_settled(account, t):
    """Whether the windows of an instant are as they were, or as they will be."""
    return t >= account.now or all(g.rewritten_at <= t for g in account.grants)


def record(account, key, amount, member, only, t):
    require(-30 * DAY <= t - account.now <= 5, "INVALID_INPUT")
    moves = []
    for limit, share, paid in shares_of(account, key, amount, t, member, only, force=True):
        g = account.grants[limit.grant.number]
        window = window_at(g, limit.key, t)
        is_early = t > account.now and limit.window.start > window.start
        at = limit.window.start if is_early else t
        moves.append(Move(g, limit.key, at, member, used=share, paid=paid, counts_at=t))
        moves[-1].terms = limit.granted, limit.overage
        (account.early if is_early else window.moves).append(moves[-1])
    return as_action(moves)


def commit(account, hold, cost, allow_excess):
    """Returns the moves that it charged."""
    first, own = hold.moves[0], [move for move in hold.moves if move.key == hold.moves[0].key]
    require(hold.is_open or (allow_excess and not hold.has_ended), "INVALID_STATE")
    require(allow_excess or cost <= hold.amount, "INVALID_INPUT")
    t = account.now if pool(account, first.key, account.now, first.member) else first.at
    assume(cost <= hold.amount or is_settled(account, t))
    for move in own:
        move.used = min(cost, move.held)
        cost -= move.used
    was_paid = sum(move.paid_held for move in own)
    for move in (move for move in own if move.paid_held):
        move.paid = min(cost, move.paid_held)
        cost -= move.paid
        owed = sum(m.held for m in hold.moves[len(own) :]) * move.paid / was_paid
        for paying in hold.moves[len(own) :]:
            paying.used = min(owed, paying.held)
            owed -= paying.used
    hold.close()
    hold.has_ended = True
    charged = [move for move in hold.moves if move.taken]
    if cost and not pool(account, first.key, t, first.member):
        # What covered it has gone, but the work was done.
        last = own[-1]
        charged.append(
            Move(last.grant, last.key, last.at, last.member, cost, counts_at=account.now)
        )
        window_holding(last).moves.append(charged[-1])
    elif cost:
        shares = shares_of(account, first.key, cost, t, first.member, force=True)
        charged += [charge(limit, first.member, used=n, paid=paid) for limit, n, paid in shares]
    return as_action(charged)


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
    require(amount <= move.taken, "LIMIT_EXCEEDED")
    if move.action:
        _reverse_action(move, amount)
        return
    if move.key == "slots":
        window = window_at(move.grant, "slots", account.now)
        in_use = min(total(move.grant, window, "used"), taken(move.grant, window, move.member))
        require(amount <= in_use, "LIMIT_EXCEEDED")
    move.used -= amount


def _reverse_action(move, amount):
    """The other key gets back the same part of what was paid, its last moves first."""

    def priced(each):
        return each.whole[1] if each.key == "calls" else each.whole[0]

    left = {each: each.taken / sum(each.whole) for each in move.action}

    def kept(moves):
        return sum(priced(each) * left[each] for each in moves)

    left[move] = (move.taken - amount) / sum(move.whole)
    ours = [each for each in move.action if each.key == move.key and priced(each)]
    theirs = [each for each in move.action if each.key != move.key and priced(each)]
    due = kept(ours) / sum(map(priced, ours)) * sum(map(priced, theirs))
    for each in reversed(theirs):
        left[each] -= min(max(kept(theirs) - due, 0) / priced(each), left[each])
    assume(all(whole * part % 0.5 == 0 for each, part in left.items() for whole in each.whole))
    for each, part in left.items():
        each.used, each.paid = (whole * part for whole in each.whole)

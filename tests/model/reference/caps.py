"""How fast a pool may be spent."""

from dataclasses import dataclass
from math import inf

from tests.model.reference.calendar import on_calendar
from tests.model.reference.windows import limit_of, reset_of


@dataclass(eq=False)
class Cap:
    room: float
    # Those whose limits it bounds.
    grants: list


def counts(at, length, is_rolling, zone, now):
    """A rolling window may count a move for a sixtieth longer."""
    if is_rolling:
        return now < (at // (length / 60) + 1) * (length / 60) + length
    return on_calendar(length, zone, at) == on_calendar(length, zone, now)


def _timed(account, key, grants, member, most, length, is_rolling, t):
    now, zone = account.now, account.zone
    if t < now and not counts(t, length, is_rolling, zone, now):
        return []
    used = sum(
        m.taken
        for m in _moves(account, key, member)
        if m.grant.number in grants and counts(m.counts_at, length, is_rolling, zone, now)
    )
    return [Cap(max(most - used, 0), grants)]


def _moves(account, key, member):
    moves = {m for g in account.grants for w in g.windows[key] for m in w.moves} | {*account.early}
    return [m for m in moves if m.key == key and member in (None, m.member) and m.taken]


def _share(moves, member):
    """A member never has more of a capacity than is in use."""
    return min(sum(m.taken for m in moves if whose in (None, m.member)) for whose in (member, None))


def _shortest_start(live, t):
    """Of the shortest window, if another opened before it."""
    windows = []
    for g, limit in live.items():
        start, end = max(limit.window.start, g.base.start), limit.window.end
        if limit.key == "calls" and not reset_of(g.base):
            end = min(end, g.base.end)
        windows.append((end - start if t < end else inf, start))
    length, start = min(windows, default=(inf, 0))
    return start if length < inf and any(other < start for _, other in windows) else None


def _live(account, then, key, member, t):
    limits = {g: limit_of(g, key, t, member, account.now) for g in then.grants}
    live = {g: limit for g, limit in limits.items() if limit and g.in_force(t)}
    return {g: limit for g, limit in live.items() if not g.asleep(t, member)}


def _start_now(account, key, member):
    return _shortest_start(_live(account, account, key, member, account.now), account.now)


def bearing_on(account, then, key, member, t):
    """`then` is the account as it is at `t`. Caps count what the account has spent by now."""
    everyone = [g.number for g in account.grants]
    own = {name[1:]: most for name, most in account.caps.items() if name[0] == key}
    live, found = _live(account, then, key, member, t), []
    for (whose, length, is_rolling), most in own.items():
        if whose in (None, member) and length:
            found += _timed(account, key, everyone, whose, most, length, is_rolling, t)
        elif whose in (None, member):
            if key == "slots":
                used = sum(_share(g.windows[key][0].moves, whose) for g in then.grants)
            elif (start := _shortest_start(live, t)) is not None and start == _start_now(
                account, key, member
            ):
                used = sum(m.taken for m in _moves(account, key, whose) if m.counts_at >= start)
            else:
                used = sum(limit.taken_by(whose) for limit in live.values())
            found.append(Cap(max(most - used, 0), everyone))
    for g, limit in live.items():
        if member and key in limit.plan.caps and (member, None, False) not in own:
            found.append(
                Cap(
                    max(
                        limit.plan.caps[key] - min(limit.taken_by(member), limit.taken_by(None)), 0
                    ),
                    [g.number],
                )
            )
        family = [each.number for each in (g, *g.add_ons)]
        for its_key, most, length, is_rolling, each in limit.plan.paces:
            if its_key == key and (
                not each or (member and (member, length, is_rolling) not in own)
            ):
                whose = member if each else None
                found += _timed(account, key, family, whose, most, length, is_rolling, t)
    return found

"""How fast a pool may be spent."""

from dataclasses import dataclass
from math import inf

from tests.model.reference.calendar import on_calendar
from tests.model.reference.windows import limit_of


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
    """Late usage must fit the window of its own instant, and the present one if it counts there."""
    now, zone = account.now, account.zone
    moves = [m for m in _moves(account, key, member) if m.grant.number in grants]

    def used_at(at):
        part = length / 60
        until = (at // part + 1) * part if is_rolling and at < now else inf
        found = (m for m in moves if counts(m.counts_at, length, is_rolling, zone, at))
        return sum(m.taken for m in found if m.counts_at < until)

    instants = (t, now) if t < now and counts(t, length, is_rolling, zone, now) else (t,)
    return [Cap(max(most - max(map(used_at, instants)), 0), grants)]


def _moves(account, key, member):
    moves = {m for g in account.grants for w in g.windows[key] for m in w.moves} | {*account.early}
    return [m for m in moves if m.key == key and member in (None, m.member) and m.taken]


def _share(moves, member):
    """A member never has more of a capacity than is in use."""
    return min(sum(m.taken for m in moves if whose in (None, m.member)) for whose in (member, None))


def _shortest(live, t):
    """The bounds of the shortest window, if another opened before it."""
    windows = []
    for g, limit in live.items():
        start, end = max(limit.window.start, g.base.start), limit.end
        windows.append((end - start if t < end else inf, start))
    length, start = min(windows, default=(inf, 0))
    is_outlasted = length < inf and any(other < start for _, other in windows)
    return (start, start + length) if is_outlasted else None


def _live(account, then, key, member, t):
    limits = {g: limit_of(g, key, t, member, account.now) for g in then.grants}
    live = {g: limit for g, limit in limits.items() if limit and g.in_force(t)}
    return {g: limit for g, limit in live.items() if not g.asleep(t, member)}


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
            elif window := _shortest(live, t):
                moves = _moves(account, key, whose)
                used = sum(m.taken for m in moves if window[0] <= m.counts_at < window[1])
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

"""What each write does to an entitlement's timeline. A refusal comes before any change."""

from copy import deepcopy
from dataclasses import replace
from math import inf

from tests.model.reference import add_ons, assume, require, windows
from tests.model.reference.calendar import after
from tests.model.reference.catalog import FAMILIES, SINGLE
from tests.model.reference.grants import Grant, Override, Period, Waiting


def issue_periods(g, now):
    while g.automatic and after(g.end, g.last_plan.lead, g.zone, -1) <= now:
        g.periods.append(Period(g.end, g.end_of_next_term(), is_automatic=True))


def settle(g, now):
    issue_periods(g, now)
    windows.follow_periods(g, now if not g.waiting else min(now, g.takes_effect_at))
    if g.waiting and not g.revoked and (due := g.takes_effect_at) <= now:
        windows.roll(g, due)
        taken_back = []
        known, change, g.waiting = add_ons.misfits(g, now), g.waiting, None
        if change.plan:
            since = max(due, g.plans[-1][0])
            taken_back = windows.rewind(g, since)
            # No rule says whether a back-dated restart forgets what was used after its instant.
            assume(change.usage != "RESTART" or not any(window.moves for window in taken_back))
            # Nor whether it revokes an add-on that would not fit, but has lapsed meanwhile.
            lapsed = [a for a in g.add_ons if a.lapsed(now) and not a.revoked]
            assume(all(add_ons.is_sold_for(a.plan, change.plan) for a in lapsed))
            put_on(g, change.plan, since, change.usage, is_new_period=True, period_end=due)
            end_misfits(g, now, known)
        if change.quantity:
            g.quantities.append((max(due, g.quantities[-1][0]), change.quantity))
        unseat(g)
        issue_periods(g, now)
        windows.follow_periods(g, now)
        windows.refile(g, taken_back, now)
    windows.roll(g, now)


def unseat(g):
    del g.members[min(g.seats(), len(g.members)) :]


def end_misfits(base, now, known):
    while found := add_ons.misfits(base, now) - known:
        revoke_all([a for a in base.add_ons if a.number in found], now)


def keeping_fit(g, now, write, end_add_ons=False):
    """Tries a write on a copy first, and refuses it if it strands an add-on that must not end."""
    trial = deepcopy(g)
    write(trial)
    had_plan = trial.waiting and trial.waiting.plan
    for each in (trial.base, *trial.base.add_ons):
        settle(each, now)
    # What a scheduled plan strands was agreed to when it was scheduled.
    may_end = end_add_ons or (had_plan and not trial.waiting)
    for later in (False, True):
        new = add_ons.misfits(trial.base, now, later) - add_ons.misfits(g.base, now, later)
        require(g.number not in new and (may_end or not new), "INVALID_STATE")
    known = add_ons.misfits(g.base, now)
    write(g)
    issue_periods(g, now)
    end_misfits(g.base, now, known)


def issue(account, plan, start, end, quantity, parent=None):
    periods = [Period(start, end)]
    terms = [(-inf, plan)], [(-inf, quantity)]
    g = Grant(len(account.grants), *terms, periods, start, account.now, account.zone, parent)
    g.term_anchor = start
    windows.open_windows(g)
    account.grants.append(g)
    if parent:
        parent.add_ons.append(g)
    return g


def grant(account, plan, start, quantity, parent=None):
    same = [g for g in account.grants if g.plan.definition == plan.definition and not g.revoked]
    require(not same or SINGLE not in plan.definition, "ALREADY_GRANTED")
    end = after(start, plan.term, account.zone)
    if parent:
        require(not parent.revoked, "NOT_FOUND")
        # Without its moves, which play no part.
        trial, now = deepcopy(parent, {id(parent.windows): {}}), account.now
        trial.add_ons.append(
            Grant(-1, [(-inf, plan)], [], [Period(start, end)], 0, 0, account.zone)
        )
        require(add_ons.misfits(trial, now) <= add_ons.misfits(parent, now), "INVALID_STATE")
    return issue(account, plan, start, end, quantity, parent)


def end_at(g, end):
    g.periods = [p for p in g.periods if p.start < end]
    g.periods[-1].end = end


def start_period(g, start, end):
    """A period that does not go on from the last one's end."""
    if g.billed and (reset := windows.reset_of(g)):
        # Cut this short, the present window would become a stub of the one before.
        window = windows.window_at(g, "calls", start - 0.5)
        assume(window.start <= g.period_at(start - 0.5).start or start - window.start > reset / 8)
    if g.never_starts:
        g.periods = [Period(g.start, g.start)]
    last_moment = g.last_moment if start >= g.end and not g.never_starts else -inf
    g.periods = [p for p in g.periods if p.start < start]
    if g.periods:
        last = g.periods[-1]
        last.end, last.grace_end = min(last.end, start), max(last.grace_end, last_moment)
    g.periods.append(Period(start, end))
    g.cancelled_at, g.dormant, g.kept_grace = inf, False, None


def renew(g, now, end, backfill):
    require(not g.revoked and g.mode != "NONE", "INVALID_STATE")
    term = g.next_plan.term
    has_term = term < inf or (g.waiting and g.waiting.plan)
    require(end is not None or (g.end < inf and has_term), "INVALID_INPUT")
    is_waiting = g.never_starts and now < g.start
    is_late = g.lapsed(now) and not is_waiting and not backfill
    if is_late and (g.never_starts or end is None or end > now):
        require(end is None or end > now, "INVALID_INPUT")
        assume(now > g.start)
        start_period(g, now, after(now, term, g.zone) if end is None else end)
        g.anchor = g.term_anchor = now
        windows.restart(g, "calls", now)
        return
    require(end is None or end > g.anchor, "INVALID_INPUT")
    end = g.end_of_next_term() if end is None else end
    if g.never_starts or min(end, g.end) < now:
        g.rewritten_at = now
    if g.never_starts or end >= g.end:
        g.cancelled_at, g.dormant = inf, False
    g.kept_grace = None
    old_end = g.end
    if end > g.end:
        # Periods that are filled in under an earlier plan redraw the windows that it left.
        assume(g.plans[-1][0] <= g.end or not g.rolls_over)
        g.periods.append(Period(g.end, end))
    elif end < g.end:
        assume(not any(a.waiting and end <= a.waiting.after for a in (g, *g.add_ons)))
        assume(end > g.plans[-1][0] or not (g.rolls_over or g.billed))
        end_at(g, end)
        if g.periods[-1].is_automatic:
            g.periods[-1].is_automatic = None  # Issued by a policy, but dated by hand.
        if not windows.reset_of(g):
            taken_back = windows.rewind(g, end - 0.5)
            issue_periods(g, now)
            windows.follow_periods(g, now)
            windows.refile(g, taken_back, now)
    windows.follow_end(g, old_end, now)


def extend(g, now, end):
    require(not g.revoked and g.end < inf and not g.never_starts, "INVALID_STATE")
    present = g.period_at(now)
    require(end > present.end, "INVALID_INPUT")
    if present.end <= now:
        g.rewritten_at = now
    present.first_end = min(present.first_end, present.end)
    more, present.end = end - present.end, end
    g.dormant, g.kept_grace = False, None
    for period in g.periods[g.periods.index(present) + 1 :]:
        period.start += more
        period.end += more
        period.is_automatic = False
    windows.follow_end(g, end - more, now)


def suspend(g, now):
    require(g.own_state(now) in ("SCHEDULED", "ACTIVE", "IN_GRACE"), "INVALID_STATE")
    g.suspensions.append((now, True))
    g.suspended_by_hand = True


def resume(g, now):
    require(g.own_state(now) == "SUSPENDED", "INVALID_STATE")
    # No rule says whether the wait for the biller returns.
    assume(g.biller_suspended_at == inf)
    g.suspensions.append((now, False))
    g.suspended_by_hand = False


def cancel(g, now):
    require(g.own_state(now) not in ("EXPIRED", "REVOKED") and not g.cancelled, "INVALID_STATE")
    require(min(g.end, g.base.end) < inf or now < g.start, "INVALID_STATE")
    # No rule says whether periods that never started stay apart if it is revived.
    assume(now >= g.start or len(g.periods) == 1)
    if g.parent and g.end == inf and now >= g.start:
        assume(g.parent.end > now)
        end_at(g, g.parent.end)
    g.cancelled_at, g.kept_grace = now, None


def revoke_all(grants, now):
    for g in grants:
        if not g.revoked:
            g.revoked_at, g.waiting = now, None
            revoke_all(g.add_ons, now)


def revoke(g, now):
    require(not g.revoked, "INVALID_STATE")
    revoke_all([g], now)


def assume_windows_fit(g, plan):
    """The model has no billed quota that is longer than the term."""
    resets = [plan.reset, *(old.reset for _, old in g.plans)]
    assume(not g.billed or all((reset or 0) <= plan.term for reset in resets))


def put_on(g, plan, t, usage, is_new_period=False, period_end=inf):
    """The part that every change of plan shares."""
    old = g.plan
    assume("calls" in old.values or not (g.override("calls", t) or g.rolls_over))
    assume_windows_fit(g, plan)
    by_periods = g.limit_terms("calls", t) and not windows.reset_of(g)
    g.plans.append((t, plan))
    if old.seats and not plan.seats and not g.members:
        g.had_members = False
    start = max(t, g.start)
    restarts = usage == "RESTART" or (usage is None and old.is_trial)
    if restarts or (is_new_period and plan.reset not in (None, old.reset)):
        g.anchor = start
    if restarts:
        windows.restart(g, "calls", start)
        if old.is_trial and plan is not old:
            windows.restart(g, "pool", t)
    else:
        windows.carry_over(g, start, period_end if by_periods else inf)


def require_seats(g, plan, quantity=None):
    require(len(g.members) <= g.seats(plan, quantity), "LIMIT_EXCEEDED")


def change_plan(g, now, plan, keep_period, usage):
    require(not g.revoked, "INVALID_STATE")
    require(plan is not g.plan or usage == "RESTART", "INVALID_INPUT")
    old_end = g.end
    if keep_period:
        require_seats(g, plan)
    reschedule(g, now, plan=None, usage=None)
    if keep_period:
        swap_plan(g, now, plan, usage)
        return
    start, lapsed, period_end = max(now, g.start), g.lapsed(now), runs_out_at(g, now)
    end, is_paid = after(start, plan.term, g.zone), not (g.plan.is_trial or g.never_starts)
    require(not (is_paid and now < old_end and end < old_end < inf), "INVALID_STATE")
    require_seats(g, plan)
    start_period(g, start, end)
    g.term_anchor = start
    for each in (g, *g.add_ons):
        if each.waiting and (each is g or each.end == inf):
            each.waiting = replace(each.waiting, after=start) if g.end < inf else None
    if lapsed:
        g.anchor = start
    put_on(g, plan, now, usage, is_new_period=True, period_end=period_end)
    if lapsed:
        windows.restart(g, "calls", start)


def swap_plan(g, now, plan, usage):
    if (now >= g.end or g.never_starts) and g.kept_grace is None:
        g.dormant, g.kept_grace = True, g.plan.grace
    for period in g.periods:
        if period.is_automatic:
            # Issued by another plan's policy.
            period.is_automatic = None
    put_on(g, plan, now, usage, period_end=runs_out_at(g, now))


def runs_out_at(g, now):
    """Past its period, a quota that goes by periods has no window, unless a biller is awaited."""
    period = g.period_at(now)
    return inf if period.end <= now and g.awaits_biller(period) else period.end


def reschedule(g, now, **parts):
    """Edits what waits. Periods that were issued for another plan are issued again."""
    before = g.next_plan
    assume(not g.dormant or g.plan.mode != "NONE" or not (g.waiting or parts.get("plan")))
    change = g.waiting or Waiting(g.calendar.period_at(now).start)
    for name, value in parts.items():
        setattr(change, name, value)
    g.waiting = change if change.plan or change.quantity else None
    ahead = [period for period in g.periods[1:] if period.start > now]
    if len(ahead) == 1 and g.next_plan is not before:
        assume(ahead[0].is_automatic is not None and g.plan.mode != "NONE" and g.end < inf)
        if ahead[0].is_automatic and not g.cancelled and g.next_plan.term != before.term:
            g.periods.pop()


def has_next_period(g, now):
    return g.calendar.period_at(now).end < inf


def would_revive(g, now, plan):
    """Nobody renews such a plan, so the one that follows would issue its own periods."""
    modes = g.plan.mode, plan.mode
    return modes == ("NONE", "AUTOMATIC") and g.lapsed(now) and not (g.cancelled or g.billed)


def schedule_plan(g, now, plan, usage):
    assume(not would_revive(g, now, plan))
    require(not g.revoked, "INVALID_STATE")
    require(plan is not g.plan or usage == "RESTART", "INVALID_INPUT")
    require(has_next_period(g, now), "INVALID_STATE")
    require_seats(g, plan, g.waiting and g.waiting.quantity)
    assume_windows_fit(g, plan)
    reschedule(g, now, plan=plan, usage=usage)


def set_quantity(g, now, quantity, later):
    require(not g.revoked, "INVALID_STATE")
    require(not later or has_next_period(g, now), "INVALID_STATE")
    require_seats(g, g.next_plan if later else g.plan, quantity)
    reschedule(g, now, quantity=quantity if later and quantity != g.quantity else None)
    if not later:
        g.quantities.append((now, quantity))


def unschedule(g, now):
    require(not g.revoked and g.waiting, "INVALID_STATE")
    reschedule(g, now, plan=None, quantity=None)


def migrate(g, now, old, plan, later):
    """Any refusal skips the subscriber."""
    require(g.plan.seats or g.had_members or not plan.seats, "would cover nobody")
    if g.plan is not old:
        if g.plan is plan:
            require(has_next_period(g, now), "INVALID_STATE")
            require_seats(g, plan, g.waiting.quantity)
            reschedule(g, now, plan=None, usage=None)
        else:
            assume(g.waiting.usage or not g.plan.is_trial or old.is_trial == plan.is_trial)
            schedule_plan(g, now, plan, g.waiting.usage)
        return
    if later:
        scheduled = g.waiting and g.waiting.plan
        require(not scheduled or scheduled is old, "has another plan scheduled")
        schedule_plan(g, now, plan, g.waiting.usage if scheduled else "CARRY")
        return
    require_seats(g, plan)
    is_scheduled = g.next_plan is plan or (g.waiting and g.waiting.plan is old)
    assume(not g.waiting or (g.periods[-1].start <= now and plan.is_trial == g.plan.is_trial))
    swap_plan(g, now, plan, "CARRY")
    if is_scheduled:
        reschedule(g, now, plan=None, usage=None)


def set_override(g, now, key, value, mode, end):
    require(not g.revoked, "INVALID_STATE")
    require(key not in FAMILIES or g.value(key, now) is not None, "INVALID_INPUT")
    while (old := g.override(key, now)) and old.end <= end:
        old.end = now
    g.overrides.append(Override(key, value, mode, now, end))


def remove_override(g, now, key):
    require(not g.revoked, "INVALID_STATE")
    require(g.override(key, now), "NOT_FOUND")
    while old := g.override(key, now):
        old.end = now


def attach(g, now, member):
    require(g.own_state(now) in ("SCHEDULED", "ACTIVE", "IN_GRACE"), "INVALID_STATE")
    if member in g.members:
        return
    require(len(g.members) < g.seats(), "LIMIT_EXCEEDED")
    g.members.append(member)
    g.had_members = True


def detach(g, member):
    require(not g.revoked, "INVALID_STATE")
    require(member in g.members, "NOT_FOUND")
    g.members.remove(member)

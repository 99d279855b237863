"""An entitlement that follows a billing system's messages."""

from dataclasses import dataclass
from math import inf

from tests.model.reference import add_ons, assume, lifecycle, metering, require, windows
from tests.model.reference.calendar import DAY
from tests.model.reference.catalog import SINGLE, latest

STATUSES = ("ACTIVE", "SUSPENDED", "CANCELLED", "ENDED")


@dataclass
class Message:
    external_id: str
    definition: str
    as_of: int
    status: str
    start: int
    end: int
    plan_name: str
    quantity: int
    # The quantity of each add-on's plan.
    add_ons: dict

    @property
    def rank(self):
        return self.as_of, self.start, self.end, STATUSES.index(self.status)

    def __deepcopy__(self, _):
        return self


def sync(account, message):
    """Returns whether the message was stale."""
    now, last = account.now, account.messages.get(message.external_id)
    g = next((g for g in account.grants if g.external_id == message.external_id), None)
    if last and message.rank <= last.rank:
        return message.rank < last.rank
    if g and g.revoked:
        return True
    held = [h for h in account.grants if h.plan.definition == SINGLE and not h.revoked]
    if held and not g and message.definition == SINGLE:
        theirs = account.messages.get(held[0].external_id)
        is_paid = message.status in ("ACTIVE", "CANCELLED") and now < message.end
        is_later = theirs and message.as_of >= theirs.as_of
        if theirs and theirs.status == "ENDED":
            takes_over = is_later or is_paid
        else:
            has_stopped = theirs and (theirs.status == "SUSPENDED" or held[0].lapsed(now))
            takes_over = has_stopped and is_later and is_paid
        if message.status == "ENDED" or (theirs and not takes_over and not is_paid):
            account.messages[message.external_id] = message
            return message.status != "ENDED"
        require(takes_over or not theirs, "ALREADY_GRANTED")
        g = held[0]
    # It would reach into periods that are history, where the model's messages have no business.
    if g and (theirs := account.messages.get(g.external_id)):
        settled = theirs.as_of if g.external_id == message.external_id else theirs.start
        ended = [p for p in g.periods if message.start < p.end <= settled]
        end = min(message.end, message.as_of) if message.status == "ENDED" else message.end
        assume(all((p.start, p.end) == (message.start, end) for p in ended))
    account.messages[message.external_id] = message
    match(account, g, message)
    return False


def match(account, g, message):
    now, start, has_ended = account.now, message.start, message.status == "ENDED"
    end = min(message.end, message.as_of) if has_ended else message.end
    assume(start < end)
    takes_over = g and g.external_id != message.external_id
    # A new subscription is to the plan's latest version.
    is_on_it = g and g.plan.name == message.plan_name and not (takes_over and g.billed)
    plan = g.plan if is_on_it else latest(message.definition, message.plan_name)
    assume((plan.reset or 0) <= plan.term)
    # What comes with a new period has held since its start, however late the message is.
    since = now if g and not takes_over and start == g.period_at(start).start else start
    known = add_ons.misfits(g, now) if g else set()
    if g:
        window = windows.window_at(g, "calls", now)
        old_end = min(window.end, g.end if not windows.reset_of(g) else inf)
        follow(g, now, plan, message, end, since)
        if takes_over:
            keep_usage(g, window, old_end, now)
    else:
        (g := lifecycle.issue(account, plan, start, end, message.quantity)).billed = True
        windows.open_windows(g)
    g.external_id, g.billed = message.external_id, True
    if message.status in ("CANCELLED", "ENDED"):
        g.cancelled_at = max(min(g.cancelled_at, message.as_of), g.start)
    if not g.suspended_by_hand:
        g.suspensions.append((now, suspends := message.status == "SUSPENDED"))
        g.biller_suspended_at = min(g.biller_suspended_at, now) if suspends else inf
    if not has_ended:
        match_add_ons(account, g, message, since)
    lifecycle.end_misfits(g, now, known)


def follow(g, now, plan, message, end, since):
    start, last = message.start, g.period_at(message.start)
    # A period that is back-dated over other changes rewrites them, in ways that no rule gives.
    assume(not g.waiting and not g.never_starts and start >= g.start)
    assume(since >= max(g.plans[-1][0], g.quantities[-1][0], g.anchor))
    assume(since > g.plans[-1][0] or (g.billed and start == last.start and since == now))
    assume(g.periods[-1] is last or g.periods[-1].start > now)
    # Windows that were counted by hand would be counted again, from the biller's period.
    assume(g.billed or ((start != last.start or start == g.anchor) and not g.rolls_over))
    assume(end > g.plans[-1][0] or not g.rolls_over)
    # No rule says what is carried into the windows that a new plan has after the end.
    assume(end > since or plan is g.plan or not g.rolls_over or windows.reset_of(g))
    # What no biller had yet was not waiting for one.
    suspended_at = g.biller_suspended_at
    g.biller_suspended_at = suspended_at if g.billed else -inf
    old_end, g.billed = g.end, True
    g.periods = [period for period in g.periods if period.start <= start]
    has_lapsed = start > last.end and start >= g.last_moment
    is_new = start != last.start
    if not is_new:
        if end != last.end:
            last.first_end = inf if message.status == "ACTIVE" else min(last.first_end, last.end)
        last.end = end
    else:
        cancelled_at = g.cancelled_at
        lifecycle.start_period(g, start, end)
        g.cancelled_at = cancelled_at
    g.biller_suspended_at = suspended_at
    if message.status in ("ACTIVE", "SUSPENDED"):
        g.cancelled_at = inf
    g.rewritten_at, g.anchor = now, start if has_lapsed else g.anchor
    if is_new:
        windows.count_from(g, start, has_lapsed, now)
    else:
        windows.follow_end(g, old_end, now)
    for add_on in g.add_ons:
        lifecycle.settle(add_on, now)
    if plan is not g.plan:
        taken_back = windows.rewind(g, since)
        lifecycle.put_on(g, plan, since, None, period_end=end if end <= since else inf)
        windows.refile(g, taken_back, now)
    g.quantities.append((since, message.quantity))
    lifecycle.unseat(g)


def keep_usage(g, old, old_end, now):
    """What was used since the biller's window opened stays used."""
    every, new = g.windows["calls"], windows.window_at(g, "calls", now)
    if new is old:
        return
    # Windows that agree to within a day count as one, and an adjustment takes back the rollover.
    assume(not g.rolls_over or min(abs(new.start - old.start), abs(new.end - old_end)) > DAY)
    if old not in every or any(w.is_fresh for w in every[every.index(old) + 1 :]):
        return
    late = [move for move in old.moves if move.at >= new.start]
    # No rule says what a subscription keeps of a quota that the one before it lacked.
    assume(not late or all("calls" in plan.values for _, plan in g.plans[-2:]))
    # Where a window's usage lies on both sides, an adjustment stands in for the later part.
    assume(not {m.grant for m in late} & {m.grant for m in old.moves if m not in late})
    old.moves = [move for move in old.moves if move not in late]
    new.moves += late


def match_add_ons(account, g, message, since):
    held = {a.plan: a for a in g.add_ons if not a.revoked}
    unlisted = [a for a in g.add_ons if a.billed and a.plan not in message.add_ons]
    lifecycle.revoke_all(unlisted, account.now)
    for plan, quantity in message.add_ons.items():
        if a := held.get(plan):
            assume(a.billed and not a.cancelled and a.end == inf and not a.waiting)
            assume(sum(b.plan is plan and not b.revoked for b in g.add_ons) == 1)
            a.quantities.append((max(since, a.quantities[-1][0]), quantity))
        else:
            assume(not any(b.plan.excludes and not b.revoked for b in g.add_ons))
            gone = [b for b in g.add_ons if b.plan is plan and b.billed]
            (a := lifecycle.issue(account, plan, since, inf, quantity, g)).billed = True
            if gone and (had := windows.limit_of(gone[-1], "calls", account.now)):
                assume(all("calls" in earlier.values for _, earlier in g.plans))
                spent = had.used + had.held - windows.total(gone[-1], had.window, "extra")
                metering.charge(windows.limit_of(a, "calls", account.now), extra=-max(spent, 0))

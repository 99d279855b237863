"""Gives each add-on its parent, then holds what the whole file leaves against the add-ons' terms.

Judging the result, and not each row in turn, frees the rows' order and keeps the cost linear.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from app.domain.catalog.plans import AddOnTerms
from app.domain.core.calendar import TICK
from app.domain.core.errors import Refusal
from app.domain.entitlements import notices
from app.domain.entitlements.add_ons import Portfolio
from app.domain.entitlements.grants import Issue
from app.domain.entitlements.records import Entitlement, State
from app.domain.transfer import Findings, Problem, Record
from app.services.core.transactions import Write
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.core import grants
from app.services.transfer.importing.offers import Offers
from app.services.transfer.importing.problems import note
from app.services.transfer.importing.repeats import Placed

# After a problem in one of these, what a row was meant to give an add-on is unknown.
_DECISIVE = ("organization", "external_id", "plan", "id", "parent_id", "grantbook_status")


class _Row(NamedTuple):
    """All that is kept of a record, so that the rest can be freed."""

    row: int
    parent_id: str | None


def _terms(new: Issue) -> AddOnTerms | None:
    return new.plan.add_on if new.plan else None


def parents_first(issues: list[Issue]) -> None:
    """Moves only the add-ons that stand before their parents."""
    if any(new.entitlement.parent_id for new in issues):
        position = {new.entitlement.id: index for index, new in enumerate(issues)}

        def turn(new: Issue) -> tuple[int, int]:
            own = position[new.entitlement.id]
            parent = position.get(new.entitlement.parent_id or "", -1)
            return (parent, 1) if parent > own else (own, 0)

        issues.sort(key=turn)


class AddOns:
    def __init__(self, write: Write, offers: Offers, findings: Findings) -> None:
        self._write, self._offers, self._findings = write, offers, findings
        self._stored_parents: list[Entitlement] = []
        self._rows: dict[str, _Row] = {}
        # Pairs of organization and definition with a faulty row.
        self._doubtful: set[tuple[str, str]] = set()

    async def find_parents(self, placed: Sequence[Placed]) -> None:
        """Call it before any row is issued, since a plan that is created needs its base."""
        named = {record.parent_id for record, _, _ in placed if record.parent_id}
        bases = {r.id: offer.definition.id for r, _, offer in placed if r.id and r.id in named}
        self._stored_parents = [e for e in await entitlements.by_ids(self._write, list(named)) if e]
        self._offers.bases = bases | {e.id: e.definition_id for e in self._stored_parents}

    def expect(self, row: Placed, new: Issue | None) -> None:
        """Takes note of a new row, and of what it gave."""
        record, owner, offer = row
        if new is None:
            self._doubtful.add((owner.id, offer.definition.id))
        else:
            self._rows[new.entitlement.id] = _Row(record.row, record.parent_id)

    async def place(self, issues: Sequence[Issue]) -> None:
        by_owner = defaultdict(list)
        for new in issues:
            by_owner[new.entitlement.organization_id].append(new)
        adds_on = any(map(_terms, issues))
        found = await entitlements.portfolios(
            self._write, list(by_owner), even_without_add_ons=adds_on
        )
        for e in self._stored_parents:
            if e.organization_id in found:
                found[e.organization_id].entitlements.setdefault(e.id, e)
        offers = self._offers.by_id
        names = {key: offer.definition.name for key, offer in offers.items()}
        plans = {plan.id: plan for offer in offers.values() for plan in offer.plans}
        faulty = {each.row for each in self._findings.problems if each.column in _DECISIVE}
        for owner_id, new_ones in by_owner.items():
            portfolio = found.pop(owner_id)
            portfolio.names, portfolio.plans = names, plans
            sound = []
            for new in new_ones:
                if self._row(new).row in faulty:
                    self._doubt(new)
                else:
                    sound.append(new)
            known = portfolio.misfits()
            self._judge(portfolio, self._join(portfolio, sound), known)

    def _row(self, new: Issue) -> _Row:
        """What every new organization is granted has no row."""
        return self._rows.get(new.entitlement.id) or _Row(0, None)

    def _doubt(self, new: Issue) -> None:
        self._doubtful.add((new.entitlement.organization_id, new.entitlement.definition_id))

    def _follows_from_another(self, new: Issue) -> bool:
        """Whether a problem of this add-on may be only the echo of one that is already listed."""
        terms, owner_id = _terms(new), new.entitlement.organization_id
        needs = (terms.base_definition_id, *terms.requires) if terms else ()
        return any((owner_id, needed) in self._doubtful for needed in needs)

    def _join(self, portfolio: Portfolio, issues: list[Issue]) -> list[Issue]:
        """Puts them in the portfolio, but for those whose parent is wrong."""
        held = portfolio.entitlements
        held |= {new.entitlement.id: new.entitlement for new in issues if not _terms(new)}
        # By definition, and by whether they are revoked.
        bases: dict[tuple[str, bool], list[Entitlement]] = defaultdict(list)
        for e in held.values():
            bases[e.definition_id, bool(e.revoked_at)].append(e)
        joined = []
        for new in issues:
            e, record = new.entitlement, self._row(new)
            try:
                if terms := _terms(new):
                    found = _candidates(e, terms, record.parent_id, held, bases)
                    self._attach(
                        new, portfolio.only_parent(found, terms, record.parent_id, "entitlement")
                    )
                    held[e.id] = e
                else:
                    grants.require_no_parent(record.parent_id)
                joined.append(new)
            except Refusal as refusal:
                if not self._follows_from_another(new):
                    note(self._findings, Record(record.row), refusal)
                self._doubt(new)
        return joined

    def _attach(self, new: Issue, parent: Entitlement) -> None:
        e = new.entitlement
        e.parent, e.parent_id = parent, parent.id
        if e.cancelled_at and not (e.never_starts or e.ends_at) and parent.ends_at:
            # As when it is cancelled through the API: it does not renew with its parent.
            new.timeline.set_end(max(parent.ends_at, e.cancelled_at + TICK))
            e.notices_left = notices.at_issue(e, self._write.now)

    def _judge(self, portfolio: Portfolio, issues: list[Issue], known: dict[str, str]) -> None:
        if not any(e.parent_id for e in portfolio.entitlements.values()):
            return
        now, ever = portfolio.misfits(), portfolio.misfits(backdated=True)
        later = portfolio.misfits(scheduled=True, backdated=True)
        new_ids = {new.entitlement.id for new in issues}
        excluded = _excluded(portfolio, now.keys() - new_ids - known.keys())
        for new in issues:
            e, row = new.entitlement, self._row(new).row
            if e.revoked_at or e.term_state(portfolio.now) == State.EXPIRED:
                continue
            if cause := ever.get(e.id) or excluded.get((e.parent_id, e.definition_id)):
                if not self._follows_from_another(new):
                    self._findings.problems.append(Problem(row, "entitlement", f"{cause}."))
            elif e.id in now:
                self._findings.warnings.append(f"Row {row}: {now[e.id]}, which has since lapsed.")
            if e.id in later and not cause and e.parent and e.parent.next_plan_id:
                caveat = grants.end_with_change(new, later[e.id])
                self._findings.warnings.append(f"Row {row}: {caveat.message}")


def _candidates(
    e: Entitlement,
    terms: AddOnTerms,
    parent_id: str | None,
    held: dict[str, Entitlement],
    bases: dict[tuple[str, bool], list[Entitlement]],
) -> list[Entitlement]:
    """Only an add-on that is revoked itself can have a revoked parent."""
    base = terms.base_definition_id
    if parent_id is None:
        return bases[base, False] or (bases[base, True] if e.revoked_at else [])
    named = held.get(parent_id)
    if named and named.definition_id == base and (e.revoked_at or not named.revoked_at):
        return [named]
    return []


def _excluded(portfolio: Portfolio, broken: set[str]) -> dict[tuple[str | None, str], str]:
    """A stored add-on can only be broken by a rival. The causes, by the rival's parent and kind."""
    found = {}
    for key in broken:
        e = portfolio.entitlements[key]
        terms = portfolio.plans[e.plan_id or ""].add_on
        for rival in terms.excludes if terms else ():
            for parent_id in (None, e.parent_id):
                found[parent_id, rival] = (
                    f"{portfolio.name(e.definition_id)}, held as #{e.number}, excludes "
                    f"{portfolio.name(rival)}"
                )
    return found

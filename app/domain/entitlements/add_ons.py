"""Which add-ons fit together with what an organization holds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from app.domain.catalog.plans import AddOnTerms, Plan
from app.domain.core.errors import ErrorCode, Refusal, invalid, not_found, quoted
from app.domain.core.ids import entitlement_guid
from app.domain.entitlements.records import Entitlement, State

_PARENT = "parentEntitlementId"

# A parent's id, or None for what stands alone, and a definition's id.
_Place = tuple[str | None, str]


@dataclass(slots=True)
class Portfolio:
    """One organization's entitlements by id, with their plans and their definitions' names."""

    now: datetime
    entitlements: dict[str, Entitlement] = field(default_factory=dict)
    plans: dict[str, Plan] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)

    def name(self, definition_id: str) -> str:
        return quoted(self.names[definition_id])

    def parent_for(self, terms: AddOnTerms, given: str | None, plan_field: str) -> Entitlement:
        unrevoked = [e for e in self.entitlements.values() if not e.revoked_at]
        found = [e for e in unrevoked if e.definition_id == terms.base_definition_id]
        if given is not None:
            found = [e for e in found if e.id == entitlement_guid(given)]
        return self.only_parent(found, terms, given, plan_field)

    def only_parent(
        self, found: Sequence[Entitlement], terms: AddOnTerms, given: str | None, plan_field: str
    ) -> Entitlement:
        """`found` are the instances of the base that could be meant."""
        base = self.name(terms.base_definition_id)
        if given is not None and not found:
            raise not_found(_PARENT, f"unrevoked {base} of that organization", given)
        if not found:
            message = f"This is an add-on to {base}, which the organization does not hold."
            raise Refusal(ErrorCode.INVALID_STATE, f"{message} Grant that first.", plan_field)
        if len(found) > 1:
            raise invalid(_PARENT, f"is needed: the organization holds {len(found)} of {base}.")
        if found[0].parent_id:
            raise invalid(_PARENT, f"must not be an add-on, as this {base} is.")
        return found[0]

    def misfits(self, *, scheduled: bool = False, backdated: bool = False) -> dict[str, str]:
        """Why each add-on that breaks its terms does so: now, or after the scheduled changes.

        With `backdated`, what it requires may have lapsed since it started.
        """
        held: list[Entitlement] = []
        lapsed: dict[_Place, datetime] = {}
        for e in self.entitlements.values():
            if e.revoked_at:
                continue
            if e.term_state(self.now) != State.EXPIRED:
                held.append(e)
            elif backdated and not e.never_starts and (end := e.grace_ends_at or e.ends_at):
                place = e.parent_id, e.definition_id
                lapsed[place] = max(end, lapsed.get(place, end))
        found: dict[str, str] = {}
        while True:
            counts = Counter((e.parent_id, e.definition_id) for e in held)
            causes = {e.id: self._cause(e, counts, lapsed, scheduled) for e in held if e.parent_id}
            if not any(causes.values()):
                return found
            found |= {key: cause for key, cause in causes.items() if cause}
            # Once those are gone, what required them is stranded too.
            held = [e for e in held if e.id not in found] if scheduled else []

    def names_in_cause(self, add_on_id: str) -> list[str]:
        """Lists the definitions that the cause of an add-on's misfit can name."""
        e = self.entitlements[add_on_id]
        plans = (self._plan(e, scheduled) for scheduled in (False, True))
        terms = [plan.add_on for plan in plans if plan and plan.add_on]
        ids = [each for t in terms for each in (t.base_definition_id, *t.requires, *t.excludes)]
        return [self.names[each] for each in (e.definition_id, *ids)]

    def _plan(self, e: Entitlement, scheduled: bool) -> Plan | None:
        return self.plans.get((scheduled and e.next_plan_id) or e.plan_id or "")

    def _cause(
        self, e: Entitlement, held: Counter[_Place], lapsed: dict[_Place, datetime], scheduled: bool
    ) -> str | None:
        plan, parent = self._plan(e, scheduled), self.entitlements.get(e.parent_id or "")
        if not (plan and parent and (terms := plan.add_on)):
            return None
        name, under = self.name(e.definition_id), self._plan(parent, scheduled)
        sold_for = terms.available_for
        if sold_for is not None and not (under and under.lineage_id in sold_for):
            target = f"plan {quoted(under.name)}" if under else "an entitlement with no plan"
            return f"{name} is not sold for {target} of {self.name(parent.definition_id)}"

        def is_beside(other: str) -> bool:
            itself = int(other == e.definition_id)
            return held[None, other] + held[parent.id, other] > itself

        def was_beside(other: str) -> bool:
            ends = lapsed.get((None, other)), lapsed.get((parent.id, other))
            return any(end and end > e.starts_at for end in ends)

        for needed in terms.requires:
            if not (needed == parent.definition_id or is_beside(needed) or was_beside(needed)):
                return f"{name} requires {self.name(needed)}"
        for rival in terms.excludes:
            if is_beside(rival):
                return f"{name} excludes {self.name(rival)}"
        return None

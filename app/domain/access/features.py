"""Whether an organization has a feature, whatever granted it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from app.domain.access.endings import Endings
from app.domain.access.reasons import ALLOWING, CLOSENESS, Reason, explain, verdict
from app.domain.catalog.features import (
    UNLIMITED,
    Combine,
    FeatureType,
    PlanFeature,
    Value,
    in_words,
)
from app.domain.catalog.merging import Share, merge
from app.domain.core.amounts import SMALLEST, ZERO, check_positive, plain
from app.domain.core.attributes import Attribute, Attributes, check_attributes
from app.domain.core.calendar import FOREVER, check_instant
from app.domain.core.entities import Entity, EntityKey, entity_key
from app.domain.core.errors import quoted
from app.domain.core.ids import OrganizationRef, organization_ref
from app.domain.core.inputs import check_name
from app.domain.entitlements.overrides import Override
from app.domain.entitlements.records import Entitlement
from app.domain.metering.balances import Balance, counted, pooled
from app.domain.metering.drawing import paying, rated, spendable
from app.domain.metering.holdings import Holding, View
from app.domain.metering.pools import Pool
from app.domain.metering.shortfalls import eases_at, shortfall


@dataclass(kw_only=True)
class FeatureRequest:
    organization_id: str
    key: str
    beneficiary: Entity | None = None
    resource: Entity | None = None
    quantity: Decimal | None = None
    at: datetime | None = None
    attributes: Sequence[Attribute] | None = None


class Question(NamedTuple):
    """With no key, it asks for every feature that the organization has."""

    organization: OrganizationRef
    key: str | None = None
    at: datetime | None = None
    beneficiary: EntityKey | None = None
    resource: EntityKey | None = None
    quantity: Decimal | None = None
    attributes: Attributes = ()

    def view(self, now: datetime) -> View:
        return View(now, self.at, self.beneficiary, self.resource, self.attributes)


def prepare(request: FeatureRequest) -> Question:
    return Question(
        organization_ref(request.organization_id),
        check_name(request.key, "key"),
        request.at and check_instant(request.at, "at"),
        entity_key(request.beneficiary, "beneficiary"),
        entity_key(request.resource, "resource"),
        None if request.quantity is None else check_positive(request.quantity, "quantity"),
        check_attributes(request.attributes),
    )


class FeatureSource(NamedTuple):
    entitlement: Entitlement
    value: Value
    is_override: bool
    plan_id: str | None


@dataclass(slots=True, eq=False)
class Giver:
    """An entitlement in one view, with what is the same for all of its features."""

    holding: Holding
    reason: Reason
    next_change: datetime | None
    plan_id: str | None
    planned: Mapping[str, PlanFeature]
    overridden: Mapping[str, Override]


# With no share, it gives the whole value.
Gift = tuple[Giver, Share | None]


@dataclass(slots=True)
class Access:
    key: str
    reason: Reason
    value: Value | None = None
    valid_until: datetime | None = None
    balance: Balance | None = None
    _gifts: Sequence[Gift] = ()
    _cause: str | None = None
    # None if the caller may not ask about it, and for an unmetered key of `Organization.features`.
    type: FeatureType | None = None
    # Of a metered feature's answer.
    view: View | None = None
    # What was asked, with the organization's id. None if no plan could change the answer.
    question: Question | None = None
    # None with `at`, and for a denial.
    endings: Endings | None = None

    @property
    def allowed_until(self) -> datetime | None:
        if not (self.endings and self.allowed):
            return None
        ends = [self.endings.of(self.key)]
        payer = rated(self.balance.limits) if self.balance else None
        if payer and payer[0].left <= 0:
            limit, key = payer[0], payer[1].limit_key
            ends.append(Endings(limit.paying[key].holdings, limit.view).of(key))
        return min(filter(None, ends), default=None)

    @property
    def spendable(self) -> Decimal | None:
        if self.view is None or self.view.at or self.type != FeatureType.METERED:
            return None
        return spendable(self.balance.limits) if self.balance else ZERO

    @property
    def allowed(self) -> bool:
        return self.reason in ALLOWING

    @property
    def message(self) -> str:
        if self._cause:
            return self._cause
        if self.value is None or (self.reason == Reason.GRANTED and self.value is True):
            return explain(self.reason, self.key)
        if self.reason == Reason.GRANTED:
            payer = self.balance and rated(self.balance.limits)
            price = f", and then costs {payer[1]}" if payer else ""
            return f"{quoted(self.key)} is {in_words(self.value)}{price}."
        if self.reason == Reason.NOT_GRANTED:
            return f"{quoted(self.key)} is {in_words(self.value) if self.value == 0 else 'off'}."
        return explain(self.reason, self.key)

    @property
    def sources(self) -> list[FeatureSource]:
        """Where some give it, one that gives it as off has no part in the answer."""
        found = []
        for of, share in sorted(self._gifts, key=lambda gift: gift[0].holding.entitlement.number):
            value, e = share.value if share else self.value, of.holding.entitlement
            assert value is not None
            found.append(FeatureSource(e, value, self.key in of.overridden, of.plan_id))
        return [source for source in found if source.value or source.is_override] or found


def _feature_keys(holding: Holding, beyond: object = None) -> list[str]:
    """Lists the unmetered keys of its overrides and its plans, but for one plan's values."""
    keys = [key for values in holding.features.values() if values is not beyond for key in values]
    if overrides := holding.timeline.overrides:
        keys += [each.key for each in overrides if not holding.is_metered(each.key)]
    return keys


def _feature_share(
    holding: Holding, planned: PlanFeature | None, override: Override | None, view: View
) -> Share | None:
    if planned is None:
        return holding.share(override.value, False) if override else None
    value = holding.times_quantity(planned.value, view) if planned.per_unit else planned.value
    value = override.applied_to(value) if override else value
    return holding.share(value, planned.combine == Combine.ADD)


class Answers:
    """One organization's answers, for one view."""

    def __init__(self, holdings: Sequence[Holding], view: View) -> None:
        self._view = view
        self._givers: dict[Holding, Giver] = {}
        for h in holdings:
            terms = (plan_id := h.plan_id(view)), h.features.get(plan_id, {}), h.overrides(view)
            reason = Reason.DORMANT if h.is_dormant(view) else verdict(h, view)
            self._givers[h] = Giver(h, reason, h.next_change(view), *terms)

    def unmetered(self) -> list[Access]:
        """For each key that is given, or that may be once time has passed."""
        if not self._givers:
            return []
        # Most keys come from the largest plan and nowhere else, and so need no merging.
        main = max(self._givers.values(), key=lambda giver: len(giver.planned))
        shared = {key: [main] for key, _, _, per_unit in main.planned.values() if per_unit}
        for holding, giver in self._givers.items():
            for key in _feature_keys(holding, beyond=main.planned if giver is main else None):
                givers = shared.setdefault(key, [main] if key in main.planned else [])
                if giver not in givers[:1] + givers[-1:]:
                    givers.append(giver)
        counts, reason, until = main.reason in ALLOWING, main.reason, main.next_change
        gifts, off = ((main, None),) if counts else (), Reason.NOT_GRANTED
        return [
            Access(key, reason if value else off, value if counts else None, until, None, gifts)
            for key, value, _, _ in main.planned.values()
            if key not in shared
        ] + [self._merged(key, givers) for key, givers in shared.items()]

    def _merged(self, key: str, givers: Iterable[Giver]) -> Access:
        """From those that give the key, or ever did or will."""
        view, reason, until = self._view, Reason.NOT_GRANTED, FOREVER
        gifts: list[Gift] = []
        shares = []
        for giver in givers:
            holding, planned = giver.holding, giver.planned.get(key)
            if giver.next_change and giver.next_change < until:
                until = giver.next_change
            if holding.timeline.overrides:
                until = min([until, *holding.changes(key, view)])
            if share := _feature_share(holding, planned, giver.overridden.get(key), view):
                if giver.reason in ALLOWING:
                    gifts.append((giver, share))
                    shares.append(share)
                # An expired add-on that had it on says more than a plan that has it off.
                if share.value and CLOSENESS[giver.reason] < CLOSENESS[reason]:
                    reason = giver.reason
        value = merge(shares) if shares else None
        return Access(key, reason, value, None if until is FOREVER else until, None, gifts)

    def of(self, key: str, quantity: Decimal | None = None) -> Access:
        naming = [giver for holding, giver in self._givers.items() if key in _feature_keys(holding)]
        value = (access := self._merged(key, naming)).value
        if value and quantity and type(value) is Decimal and value < quantity:
            access.reason = Reason.LIMIT_EXCEEDED
            access._cause = (
                f"Asked for {plain(quantity)} of {quoted(key)}, which is {plain(value)}."
            )
        return access

    def of_metered(
        self, pool: Pool, reserved_until: datetime | None, quantity: Decimal | None = None
    ) -> Access:
        view, givers = self._view, self._givers
        limits = counted(pool.limits(view))
        sources = (source for limit in limits if limit.is_in_force for source in limit.sources)
        gifts = [(givers[holding], share) for holding, share in sources]
        changes = [*pool.changes(view), reserved_until]
        if not gifts:
            others = (s.reason for h, s in givers.items() if h.limit_terms(pool.key, view))
            # An add-on that covers someone whom its parent does not has nothing to raise for them.
            denials = (r if r not in ALLOWING else Reason.NOT_A_BENEFICIARY for r in others)
            reason = min(denials, key=CLOSENESS.__getitem__, default=Reason.NOT_GRANTED)
            return Access(pool.key, reason, None, min(filter(None, changes), default=None))
        reason = min((giver.reason for giver, _ in gifts), key=CLOSENESS.__getitem__)
        access = Access(pool.key, reason, _gifts=gifts, type=FeatureType.METERED, view=view)
        if view.at:
            access.value = merge([share for _, share in gifts], pooled=True)
            assert isinstance(access.value, Decimal)
            beyond = sum((each.max_overage for each in limits if each.is_in_force), ZERO)
            if payer := rated(limits):
                beyond = UNLIMITED if paying(*payer) else ZERO
            if access.value + beyond < (quantity or SMALLEST):
                access._cause = f"{quoted(pool.key)} is limited to {in_words(access.value)} then."
        else:
            access.balance = balance = pooled(limits)
            assert balance
            access.value = UNLIMITED if balance.granted is None else balance.granted
            access._cause = lack.message if (lack := shortfall(limits, quantity)) else None
            changes += eases_at(limits)
        access.reason = Reason.LIMIT_EXCEEDED if access._cause else reason
        access.valid_until = min(filter(None, changes), default=None)
        return access

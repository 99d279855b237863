"""The calls that always go to the server. `Client` and `AsyncClient` both offer these."""

import asyncio
import uuid
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any, Literal

from grantbook.answers import (
    Entitlement,
    Organization,
    Plan,
    Receipt,
    Statement,
    Token,
    UsageRow,
    entitlement_of,
    organization_of,
    plan_of,
    receipt_of,
    statement_of,
    usage_row_of,
)
from grantbook.copies import Mark, names_of
from grantbook.errors import Refusal, Unavailable
from grantbook.requests import Requests
from grantbook.store import COMMIT
from grantbook.values import (
    Amount,
    Attributes,
    Data,
    Entity,
    as_json,
    attributes_of,
    entity,
    exact,
    given,
    new_key,
)

Unit = Literal["MINUTE", "HOUR", "DAY", "WEEK", "MONTH", "YEAR"]
Timing = Literal["NOW", "PERIOD_END"]


class Calls:
    def __init__(self, requests: Requests) -> None:
        self._requests, self._meter = requests, requests.meter

    async def consume(
        self,
        organization: str,
        key: str,
        quantity: Amount = 1,
        *,
        member: Entity | None = None,
        attributes: Attributes | None = None,
        idempotency_key: str | None = None,
    ) -> Receipt:
        """Charges all of it, or raises LimitExceeded or NotEntitled and charges nothing."""
        wanted = _quantity(organization, key, quantity, member, attributes)
        return receipt_of(await self._meter("Consume", organization, wanted, idempotency_key))

    async def give_back(
        self,
        organization: str,
        key: str,
        quantity: Amount = 1,
        *,
        member: Entity | None = None,
        idempotency_key: str | None = None,
    ) -> Receipt:
        """Frees capacity, as when a project is deleted."""
        wanted = _quantity(organization, key, quantity, member)
        return receipt_of(await self._meter("Return", organization, wanted, idempotency_key))

    async def set_usage(
        self,
        organization: str,
        key: str,
        quantity: Amount,
        *,
        as_of: datetime | None = None,
        idempotency_key: str | None = None,
    ) -> Receipt:
        """States how much of a capacity is in use. A report older than the last changes nothing."""
        wanted = _quantity(organization, key, quantity, None) | given(asOf=as_of)
        return receipt_of(await self._meter("SetUsage", organization, wanted, idempotency_key))

    async def set_cap(
        self,
        organization: str,
        key: str,
        quantity: Amount | None,
        *,
        member: Entity | None = None,
        attribute: tuple[str, str] | None = None,
        every: tuple[int, Unit] | None = None,
        rolling: bool = False,
        alert: bool = False,
        idempotency_key: str | None = None,
    ) -> Receipt:
        """Bounds spending in a window like (5, "HOUR"), or in the limit's own. None lifts it."""
        wanted = given(
            organizationId=organization,
            limitKey=key,
            quantity=None if quantity is None else exact(quantity),
            beneficiary=entity(member),
            every=every and {"count": every[0], "unit": every[1]},
            isRolling=rolling,
            attribute=attribute and {"key": attribute[0], "value": attribute[1]},
            isAlert=alert or None,
        )
        return receipt_of(await self._meter("SetCap", organization, wanted, idempotency_key))

    async def reserve(
        self,
        organization: str,
        key: str,
        quantity: Amount,
        member: Entity | None,
        attributes: Attributes | None,
        ttl_seconds: int | None,
        idempotency_key: str | None,
    ) -> Data:
        wanted = _quantity(organization, key, quantity, member, attributes)
        wanted |= given(ttlSeconds=ttl_seconds)
        hold = (await self._meter("Reserve", organization, wanted, idempotency_key))["reservation"]
        # A key that was used before gives the hold as it now is, and work on that is never paid.
        if (status := hold["status"]) != "HELD":
            refusal = Refusal("INVALID_STATE", f"This key's hold is {status}. Use a new key.")
            refusal.hold_status = status
            raise refusal
        return dict(hold)

    async def extend(self, organization: str, hold_id: str, ttl_seconds: int | None) -> Data:
        wanted = given(reservationId=hold_id, ttlSeconds=ttl_seconds)
        return dict((await self._meter("Extend", organization, wanted))["reservation"])

    async def commit(
        self, organization: str, hold_id: str, quantity: Amount | None
    ) -> Receipt | None:
        """The work is done, so it is charged even past the hold, and even after an outage."""
        amount = None if quantity is None else as_json(exact(quantity))
        wanted = given(
            reservationId=hold_id, quantity=amount, allowExcess=True, idempotencyKey=new_key()
        )
        try:
            return receipt_of(await self._meter(COMMIT, organization, wanted))
        except (Unavailable, asyncio.CancelledError):
            self._requests.outbox.add(
                [{"operation": COMMIT, "input": wanted, "organization": organization}]
            )
            return None

    async def release(self, organization: str, hold_id: str) -> None:
        """A hold that cannot be released runs out by itself, or has already."""
        with suppress(Unavailable, Refusal):
            await self._meter("Release", organization, {"reservationId": hold_id})

    async def grant(
        self,
        organization: str,
        definition: str,
        *,
        plan: str | None = None,
        quantity: int | None = None,
        start: date | datetime | None = None,
        end: date | datetime | None = None,
        members: Sequence[Entity] | None = None,
        resources: Sequence[Entity] | None = None,
        facets: Mapping[str, Sequence[str]] | None = None,
        parent_id: str | None = None,
        notes: str | None = None,
        idempotency_key: str | None = None,
    ) -> Entitlement:
        """A date as `end` is the last day covered. By default it runs from now for its term."""
        values = facets and [
            {"facetDefinitionName": n, "values": list(v)} for n, v in facets.items()
        ]
        wanted = given(
            organizationId=organization,
            entitlementDefinitionName=definition,
            planName=plan,
            quantity=quantity,
            beneficiaries=members and list(map(entity, members)),
            coveredResources=resources and list(map(entity, resources)),
            facets=values or None,
            parentEntitlementId=parent_id,
            notes=notes,
            idempotencyKey=idempotency_key or new_key(),
            **_when(start, "startDate", "startsAt"),
            **_when(end, "endDate", "endsAt"),
        )
        return entitlement_of(await self._requests.change("Grant", wanted))

    async def renew(
        self,
        entitlement_id: str,
        *,
        end: date | datetime | None = None,
        idempotency_key: str | None = None,
    ) -> Entitlement:
        """Until `end`, or else for one more term."""
        new_end = _when(end, "newEndDate", "newEndsAt")
        return await self._act("Renew", entitlement_id, idempotency_key, **new_end)

    async def revoke(
        self,
        entitlement_id: str,
        *,
        reason: str | None = None,
        end_add_ons: bool | None = None,
        idempotency_key: str | None = None,
    ) -> Entitlement:
        """Ends access now, and for good."""
        how = {"reason": reason, "endAddOns": end_add_ons}
        return await self._act("Revoke", entitlement_id, idempotency_key, **how)

    async def cancel(
        self, entitlement_id: str, *, reason: str | None = None, idempotency_key: str | None = None
    ) -> Entitlement:
        """Lets access run to the end of what has been issued, and stops renewals."""
        return await self._act("Cancel", entitlement_id, idempotency_key, reason=reason)

    async def change_plan(
        self,
        entitlement_id: str,
        plan: str,
        *,
        quantity: int | None = None,
        when: Timing | None = None,
        keep_period: bool | None = None,
        end: date | datetime | None = None,
        end_add_ons: bool | None = None,
        idempotency_key: str | None = None,
    ) -> Entitlement:
        """By default a new period starts now, unless that would bring the end forward."""
        how = {
            "quantity": quantity,
            "when": when,
            "keepPeriod": keep_period,
            "endAddOns": end_add_ons,
        }
        how |= _when(end, "newEndDate", "newEndsAt")
        return await self._act("ChangePlan", entitlement_id, idempotency_key, planName=plan, **how)

    async def set_quantity(
        self,
        entitlement_id: str,
        quantity: int,
        *,
        when: Timing | None = None,
        idempotency_key: str | None = None,
    ) -> Entitlement:
        """Sets how many units, such as seats, it has."""
        how = {"quantity": quantity, "when": when}
        return await self._act("SetQuantity", entitlement_id, idempotency_key, **how)

    async def add_member(
        self, entitlement_id: str, member: Entity, *, idempotency_key: str | None = None
    ) -> Entitlement:
        """Gives a seat. From the first one on, the entitlement covers only its members."""
        return await self._act("AddMember", entitlement_id, idempotency_key, member=member)

    async def remove_member(
        self, entitlement_id: str, member: Entity, *, idempotency_key: str | None = None
    ) -> Entitlement:
        return await self._act("RemoveMember", entitlement_id, idempotency_key, member=member)

    async def _act(
        self, operation: str, entitlement_id: str, key: str | None, /, **how: Any
    ) -> Entitlement:
        member = how.pop("member", None)
        wanted = given(entitlementId=entitlement_id, entity=entity(member), **how)
        wanted["idempotencyKey"] = key or new_key()
        return entitlement_of(await self._requests.change(operation, wanted, member))

    async def create_organization(
        self, name: str, *, external_id: str | None = None, time_zone: str | None = None
    ) -> Organization:
        """It gets the starter plans. Other calls can then name it `external:<external_id>`."""
        chosen = str(uuid.uuid4())
        wanted = given(id=chosen, name=name, externalId=external_id, timeZone=time_zone)
        try:
            made = await self._requests.write("CreateOrganization", wanted)
        except Refusal as refusal:
            # Only this call's own first try, whose reply was lost, can have taken that id.
            if refusal.field[-1:] != ("id",):
                raise
            made = await self._requests.retrying("FindOrganization", {"id": chosen})
        finally:
            self._requests.changed(Mark(set(names_of(chosen, external_id))))
        return organization_of(made["organization"])

    async def sync(
        self,
        organization: str,
        definition: str | None,
        *,
        external_id: str,
        status: Literal["ACTIVE", "SUSPENDED", "CANCELLED", "ENDED"],
        as_of: datetime,
        period_starts_at: datetime | None = None,
        period_ends_at: datetime | None,
        plan: str | None = None,
        quantity: int | None = None,
        add_ons: Mapping[str, int | tuple[str, int]] | None = None,
        resources: Sequence[Entity] | None = None,
    ) -> Entitlement | None:
        """Makes an entitlement match a billing system's subscription. None if it has none.

        `add_ons` has, for each definition, its quantity, or its plan and its quantity.
        `resources`, if given, are all that it covers. An empty list covers every resource.
        With no definition, the message only suspends, cancels or ends.
        """
        items = [
            given(entitlementDefinitionName=name, planName=its_plan, quantity=count)
            for name, terms in (add_ons or {}).items()
            for its_plan, count in [terms if isinstance(terms, tuple) else (None, terms)]
        ]
        wanted = given(
            organizationId=organization,
            entitlementDefinitionName=definition,
            externalId=external_id,
            status=status,
            asOf=as_of,
            periodStartsAt=period_starts_at,
            periodEndsAt=period_ends_at,
            planName=plan,
            quantity=quantity,
            addOns=items,
            coveredResources=None if resources is None else list(map(entity, resources)),
        )
        payload = await self._requests.change("Sync", wanted)
        return entitlement_of(payload) if payload["entitlementInstance"] else None

    async def instance_by_name(self, organization: str, definition: str) -> Entitlement | None:
        """The oldest that is in force, or else the oldest that is not revoked."""
        asked = {"organizationId": organization, "name": definition}
        [found] = (await self._requests.retrying("InstanceByName", asked)).values()
        return entitlement_of({"entitlementInstance": found}) if found else None

    async def plans(self, definition: str | None = None) -> list[Plan]:
        """The public plans in order, for a pricing table. It always asks the server."""
        found = await self._requests.retrying("Plans", given(name=definition))
        return list(map(plan_of, found["plans"]))

    async def offers(
        self,
        organization: str,
        key: str,
        *,
        quantity: Amount | None = None,
        member: Entity | None = None,
        resource: Entity | None = None,
    ) -> list[Plan]:
        """The public plans that would each turn a no into a yes. It always asks the server."""
        asked = given(
            organizationId=organization,
            key=key,
            quantity=None if quantity is None else exact(quantity),
            beneficiary=entity(member),
            resource=entity(resource),
        )
        found = await self._requests.retrying("Offers", {"input": asked})
        return list(map(plan_of, found["checkFeature"]["offers"]))

    async def usage_report(
        self,
        organization: str,
        key: str,
        start: date,
        end: date,
        *,
        interval: Literal["DAY", "MONTH"] | None = None,
        group_by: Sequence[Literal["BENEFICIARY", "ACTION"]] = (),
        group_by_attributes: Sequence[str] = (),
        member: Entity | None = None,
        attributes: Attributes | None = None,
    ) -> list[UsageRow]:
        """Usage from the day `start` to the day `end`, in up to three groupings."""
        asked = given(
            id=organization,
            key=key,
            start=start,
            end=end,
            interval=interval,
            groupBy=group_by,
            groupByAttributes=group_by_attributes,
            beneficiary=entity(member),
            attributes=attributes_of((attributes or {}).items()),
        )
        return list(map(usage_row_of, await self._requests.edges("UsageReport", asked)))

    async def statements(
        self, organization: str | None = None, *, key: str | None = None, after: str | None = None
    ) -> list[Statement]:
        """All of them in the order of issue, or those after the `cursor` of one."""
        asked = given(id=organization, key=key, after=after)
        return list(map(statement_of, await self._requests.edges("Statements", asked)))

    async def create_token(
        self,
        organization: str,
        *,
        member: Entity | None = None,
        is_admin: bool = False,
        ttl_seconds: int | None = None,
    ) -> Token:
        """For a browser. It sees no person but `member`, or else all of them with `is_admin`."""
        whose = {"beneficiary": entity(member), "isAdmin": is_admin}
        made = await self._requests.write(
            "CreateToken", given(organizationId=organization, ttlSeconds=ttl_seconds, **whose)
        )
        return Token(made["token"], datetime.fromisoformat(made["expiresAt"]))

    async def advance_clock(self, to: datetime | timedelta) -> datetime:
        """Moves a sandbox's clock forward, to an instant or by a span. Returns the new time."""
        return await self._requests.advance_clock(to)

    async def graphql(self, query: str, variables: Mapping[str, Any] | None = None) -> Data:
        """The data of any other request. It is sent once, and its `userErrors` are left to you."""
        return await self._requests.graphql(query, dict(variables or {}))

    async def flush(self) -> bool:
        """Sends the usage that is waiting. False if some has yet to arrive."""
        return await self._requests.outbox.flush()


def _quantity(
    organization: str,
    key: str,
    quantity: Amount,
    member: Entity | None,
    attributes: Attributes | None = None,
) -> Data:
    return given(
        organizationId=organization,
        limitKey=key,
        quantity=exact(quantity),
        beneficiary=entity(member),
        attributes=attributes_of((attributes or {}).items()),
    )


def _when(when: date | None, day_field: str, instant_field: str) -> Data:
    return {instant_field if isinstance(when, datetime) else day_field: when}

"""The calls that always go to the server. `Client` and `AsyncClient` both offer these."""

import asyncio
import random
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from typing import Any, Literal

from grantbook.answers import Entitlement, Plan, Receipt, Token, entitlement_of, plan_of, receipt_of
from grantbook.checks import Checks
from grantbook.copies import names_of
from grantbook.errors import Refusal, Unavailable, error_in
from grantbook.options import Settings
from grantbook.store import COMMIT
from grantbook.transport import Transport, document
from grantbook.usage import Outbox, new_key
from grantbook.values import Amount, Data, Entity, as_json, entity, exact, given

Unit = Literal["MINUTE", "HOUR", "DAY", "WEEK", "MONTH", "YEAR"]

_PAUSES_SECONDS = (0.1, 0.4, 1)


class Calls:
    def __init__(
        self, transport: Transport, checks: Checks, outbox: Outbox, settings: Settings
    ) -> None:
        self._transport, self._checks, self._outbox = transport, checks, outbox
        self._seconds = settings.write_timeout_seconds

    async def consume(
        self,
        organization: str,
        key: str,
        quantity: Amount = 1,
        *,
        member: Entity | None = None,
        idempotency_key: str | None = None,
    ) -> Receipt:
        """Charges all of it, or raises LimitExceeded or NotEntitled and charges nothing."""
        wanted = _quantity(organization, key, quantity, member)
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
        every: tuple[int, Unit] | None = None,
        rolling: bool = False,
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
        )
        return receipt_of(await self._meter("SetCap", organization, wanted, idempotency_key))

    async def reserve(
        self,
        organization: str,
        key: str,
        quantity: Amount,
        member: Entity | None,
        ttl_seconds: int | None,
        idempotency_key: str | None,
    ) -> Data:
        wanted = _quantity(organization, key, quantity, member) | given(ttlSeconds=ttl_seconds)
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
            self._outbox.add([{"operation": COMMIT, "input": wanted, "organization": organization}])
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
        return entitlement_of(await self._change("Grant", wanted))

    async def renew(
        self,
        entitlement_id: str,
        *,
        end: date | datetime | None = None,
        idempotency_key: str | None = None,
    ) -> Entitlement:
        """Until `end`, or else for one more term."""
        wanted = given(entitlementId=entitlement_id, **_when(end, "newEndDate", "newEndsAt"))
        wanted["idempotencyKey"] = idempotency_key or new_key()
        return entitlement_of(await self._change("Renew", wanted))

    async def revoke(
        self,
        entitlement_id: str,
        *,
        reason: str | None = None,
        end_add_ons: bool | None = None,
        idempotency_key: str | None = None,
    ) -> Entitlement:
        wanted = given(entitlementId=entitlement_id, reason=reason, endAddOns=end_add_ons)
        wanted["idempotencyKey"] = idempotency_key or new_key()
        return entitlement_of(await self._change("Revoke", wanted))

    async def sync(
        self,
        organization: str,
        definition: str,
        *,
        external_id: str,
        status: Literal["ACTIVE", "SUSPENDED", "CANCELLED", "ENDED"],
        as_of: datetime,
        period_starts_at: datetime,
        period_ends_at: datetime | None,
        plan: str | None = None,
        quantity: int | None = None,
        add_ons: Mapping[str, int | tuple[str, int]] | None = None,
        resources: Sequence[Entity] | None = None,
    ) -> Entitlement | None:
        """Makes an entitlement match a billing system's subscription. None if it has none.

        `add_ons` has, for each definition, its quantity, or its plan and its quantity.
        `resources`, if given, are all that it covers. An empty list covers every resource.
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
        payload = await self._change("Sync", wanted)
        return entitlement_of(payload) if payload["entitlementInstance"] else None

    async def instance_by_name(self, organization: str, definition: str) -> Entitlement | None:
        """The oldest that is in force, or else the oldest that is not revoked."""
        asked = {"organizationId": organization, "name": definition}
        [found] = (await self._send(document("InstanceByName"), asked)).values()
        return entitlement_of({"entitlementInstance": found}) if found else None

    async def plans(self, definition: str | None = None) -> list[Plan]:
        """The public plans in order, for a pricing table. It always asks the server."""
        found = await self._send(document("Plans"), given(name=definition))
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
        found = await self._send(document("Offers"), {"input": asked})
        return list(map(plan_of, found["checkFeature"]["offers"]))

    async def create_token(self, organization: str, *, ttl_seconds: int | None = None) -> Token:
        """For a browser, which can then read that one organization."""
        made = await self._write(
            "CreateToken", given(organizationId=organization, ttlSeconds=ttl_seconds)
        )
        return Token(made["token"], datetime.fromisoformat(made["expiresAt"]))

    async def graphql(self, query: str, variables: Mapping[str, Any] | None = None) -> Data:
        """The data of any other request. It is sent once, and its `userErrors` are left to you."""
        try:
            return await self._transport.send(
                query, dict(variables or {}), self._seconds, on_primary=True
            )
        finally:
            if "mutation" in query:
                self._changed(None)

    async def flush(self) -> bool:
        """Stores and sends the usage that is waiting. False if some has yet to arrive."""
        return await self._outbox.flush()

    async def _meter(
        self, operation: str, organization: str, wanted: Data, idempotency_key: str | None = None
    ) -> Data:
        try:
            return await self._write(
                operation, {"idempotencyKey": idempotency_key or new_key()} | wanted
            )
        finally:
            self._checks.wrote(names_of(organization), is_usage_only=True)

    async def _change(self, operation: str, wanted: Data) -> Data:
        names = names_of(wanted.get("organizationId"))
        try:
            payload = await self._write(operation, wanted)
            names += names_of((payload["entitlementInstance"] or {}).get("organizationId"))
            return payload
        finally:
            self._changed(names)

    def _changed(self, names: list[str] | None) -> None:
        self._checks.wrote(names, is_usage_only=False)
        # Or later usage would join a sum that is dated before the change.
        self._outbox.seal()

    async def _write(self, operation: str, wanted: Data) -> Data:
        try:
            [payload] = (await self._send(document(operation), {"input": wanted})).values()
        except Unavailable as outage:
            outage.idempotency_key = wanted.get("idempotencyKey")
            raise
        if error := error_in(payload):
            raise error
        return dict(payload)

    async def _send(self, query: str, variables: Data) -> Data:
        """Tries again while the server is unavailable, within the time that a write may take."""
        now = asyncio.get_running_loop().time
        ends_at = now() + self._seconds
        for pause in _PAUSES_SECONDS:
            try:
                return await self._transport.send(
                    query, variables, self._seconds / 2, on_primary=True
                )
            except Unavailable:
                if now() + pause + self._seconds / 2 > ends_at:
                    break
                await asyncio.sleep(pause * random.uniform(0.5, 1))
        return await self._transport.send(
            query, variables, max(ends_at - now(), 0.1), on_primary=True
        )


def _quantity(organization: str, key: str, quantity: Amount, member: Entity | None) -> Data:
    return given(
        organizationId=organization,
        limitKey=key,
        quantity=exact(quantity),
        beneficiary=entity(member),
    )


def _when(when: date | None, day_field: str, instant_field: str) -> Data:
    return {instant_field if isinstance(when, datetime) else day_field: when}

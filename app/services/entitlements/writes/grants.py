"""Granting entitlements."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass

from app.domain.catalog import facets
from app.domain.catalog.offers import Offer
from app.domain.core.callers import Role
from app.domain.core.errors import Caveat, invalid, not_found, within
from app.domain.core.ids import guid
from app.domain.core.inputs import lookup_key
from app.domain.entitlements import notices
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.grants import Grant, Issue, already_granted, issue
from app.domain.entitlements.records import Entitlement
from app.domain.events.records import EventType
from app.domain.organizations import Organization
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.core.transactions import Write, by_organization, writing
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes import timelines
from app.services.organizations import reads as organizations

MAX_GRANTS = 1_000


@dataclass(kw_only=True)
class GrantRequest(Grant):
    organization_id: str
    idempotency_key: str | None = None


@dataclass(kw_only=True)
class BulkGrantRequest:
    organization_id: str
    grants: Sequence[Grant]
    idempotency_key: str | None = None


async def grant(session: Session, request: GrantRequest) -> tuple[Entitlement, list[Caveat]]:
    [entitlement], caveats = await _grant(session, "grantEntitlement", request)
    return entitlement, caveats


async def grant_many(
    session: Session, request: BulkGrantRequest
) -> tuple[list[Entitlement], list[Caveat]]:
    return await _grant(session, "grantEntitlements", request)


async def preview(session: Session, request: GrantRequest) -> tuple[Issue, list[Caveat]]:
    session.caller.require(Role.WRITE)
    organization = await organizations.require(session, request.organization_id)
    [planned] = await _decide(session, organization, request)
    return planned, planned.caveats


async def _grant(
    session: Session, mutation: str, request: GrantRequest | BulkGrantRequest
) -> tuple[list[Entitlement], list[Caveat]]:
    async with writing(session, Role.WRITE, by_organization(request.organization_id)) as write:
        if earlier := await write.recall(mutation, request):
            found = await entitlements.by_ids(write, earlier["ids"])
            return [each for each in found if each], earlier["caveats"]
        issues = await _decide(write, write.organization, request)
        await store(write, issues)
        caveats = list(dict.fromkeys(c for each in issues for c in each.caveats))
        write.remember(caveats, ids=[each.entitlement.id for each in issues])
    return [each.entitlement for each in issues], caveats


async def _decide(
    session: Session, organization: Organization, request: GrantRequest | BulkGrantRequest
) -> list[Issue]:
    grants = [request] if isinstance(request, GrantRequest) else request.grants
    if not 1 <= len(grants) <= MAX_GRANTS:
        raise invalid(
            "grants", f"must have from 1 to {MAX_GRANTS:,} items; it has {len(grants):,}."
        )
    organization.require_active()
    holders = await exclusive_holders(session, [organization.id])
    offers: dict[tuple[str | None, str | None], Offer] = {}
    issues = []
    for index, wanted in enumerate(grants):
        with within() if wanted is request else within("grants", index):
            key = wanted.entitlement_definition_id, wanted.entitlement_definition_name
            offer = offers[key] = offers.get(key) or await _offer(session, wanted)
            issues.append(issue(wanted, organization, offer, session.caller.name, session.now))
            claim(
                holders, issues[-1], f"one from item {index} of this call", wanted.definition_field
            )
        await asyncio.sleep(0)  # A large call must not keep other requests waiting.
    return issues


async def _offer(session: Session, wanted: Grant) -> Offer:
    given_id, name = wanted.entitlement_definition_id, wanted.entitlement_definition_name
    if given_id is not None and name is None:
        found = await catalog.offers(session, ids=[guid(given_id)])
    elif given_id is None and name is not None:
        found = await catalog.offers(session, name_keys=[lookup_key(name, wanted.definition_field)])
    else:
        problem = "or entitlementDefinitionId must be given, but not both."
        raise invalid("entitlementDefinitionName", problem)
    if not found:
        raise not_found(wanted.definition_field, "entitlement definition", given_id or name or "")
    return found[0]


async def exclusive_holders(
    session: Session, organization_ids: Sequence[str]
) -> dict[tuple[str, str], str]:
    """What already fills each organization's one place for a definition, in words."""
    rows = await session.fetch("entitlements.exclusive", organization_ids=organization_ids)
    return {(row[0], row[1]): f"entitlement #{row[3]} ({row[2]})" for row in rows}


def claim(
    holders: dict[tuple[str, str], str],
    new: Issue,
    label: str,
    field: str,
    remedy: str = "Renew that one, or revoke it first.",
) -> None:
    definition = new.offer.definition
    if not definition.allow_multiple_instances:
        place = new.entitlement.organization_id, definition.id
        if place in holders:
            raise already_granted(definition, holders[place], remedy, field)
        holders[place] = label


async def store(write: Write, issues: Sequence[Issue]) -> None:
    if not issues:
        return
    rows, periods, suspensions, facet_rows, attachments = [], [], [], [], []
    for each in issues:
        e, definition = each.entitlement, each.offer.definition
        rows.append(
            {
                "entitlement": e,
                "provenance": each.provenance,
                "is_exclusive": not definition.allow_multiple_instances,
                "wake_at": notices.wake_at(e),
            }
        )
        periods += timelines.span_rows(e, each.timeline.periods)
        suspensions += timelines.span_rows(e, each.timeline.suspensions)
        facet_rows += timelines.facet_rows(e, each.facets, each.facet_ids)
        attachments += timelines.attachment_rows(e, Kind.BENEFICIARY, each.beneficiaries, write.now)
        attachments += timelines.attachment_rows(e, Kind.RESOURCE, each.resources, write.now)
        after = e.snapshot() | {
            "facets": facets.snapshot(each.facets, each.offer.facets),
            "beneficiaries": [entity.snapshot() for entity in each.beneficiaries],
            "coveredResources": [entity.snapshot() for entity in each.resources],
        }
        data = {"before": None, "after": after, "sourceType": each.provenance.source_type}
        timelines.emit(write, EventType.GRANTED, e, definition, data)
    numbers = {row[0]: row[1] for row in await write.fetch("entitlements.insert", rows=rows)}
    for each in issues:
        each.entitlement.number = numbers[each.entitlement.id]
    await timelines.insert_rows(write, "entitlements.save_periods", periods)
    await timelines.insert_rows(write, "entitlements.save_suspensions", suspensions)
    await timelines.insert_rows(write, "facets.set_values", facet_rows)
    await timelines.insert_rows(write, "attachments.insert", attachments)

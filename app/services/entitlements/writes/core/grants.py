"""Deciding new entitlements, and storing them."""

import asyncio
from collections.abc import Callable, Sequence
from copy import copy

from app.domain.catalog import facets
from app.domain.catalog.offers import Offer, lacks_plan
from app.domain.core.errors import Caveat, ErrorCode, Refusal, invalid, not_found, quoted, within
from app.domain.core.ids import guid
from app.domain.core.inputs import lookup_key
from app.domain.entitlements import notices
from app.domain.entitlements.add_ons import Portfolio
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.grants import Grant, Issue, already_granted, issue
from app.domain.entitlements.reaches import Reach
from app.domain.entitlements.timeline import Timeline
from app.domain.events.records import EventType
from app.domain.organizations import Organization
from app.services.catalog import reads as catalog
from app.services.core.session import Session
from app.services.core.transactions import Write
from app.services.entitlements.reads import records as entitlements
from app.services.entitlements.writes.core import rows, upkeep
from app.services.entitlements.writes.core.edits import Edits


async def decide(
    session: Session,
    organization: Organization,
    grants: Sequence[tuple[Grant, tuple[str | int, ...]]],
    prepare: Callable[[Timeline], None] | None = None,
) -> list[Issue]:
    """Each grant comes with its place in the input."""
    organization.require_active()
    holders = await exclusive_holders(session, [organization.id])
    offers: dict[tuple[str | None, str | None], Offer] = {}
    issues = []
    for index, (wanted, path) in enumerate(grants):
        with within(*path):
            key = wanted.entitlement_definition_id, wanted.entitlement_definition_name
            offer = offers[key] = offers.get(key) or await offer_for(session, wanted)
            wanted, actor = with_plan(wanted, offer), session.caller.name
            issues.append(issue(wanted, organization, offer, actor, session.now, None, prepare))
            _require_no_revival(wanted, issues[-1])
            claim(
                holders, issues[-1], f"one from item {index} of this call", wanted.definition_field
            )
        await asyncio.sleep(0)  # A large call must not keep other requests waiting.
    [portfolio] = (await portfolios_for(session, issues)).values()
    for (wanted, path), new in zip(grants, issues, strict=True):
        with within(*path):
            place(portfolio, new, wanted.parent_entitlement_id, wanted.plan_field)
        await asyncio.sleep(0)
    return issues


def _require_no_revival(wanted: Grant, new: Issue) -> None:
    """An end that is past may be a former customer's, whom the plan would renew for good."""
    field = "endDate" if wanted.end_date else "endsAt" if wanted.ends_at else None
    if field and any(each.code == "RENEWED_AUTOMATICALLY" for each in new.caveats):
        remedy = "Leave it out to renew from the start, or import the row with --past-ends."
        raise invalid(field, f"is past, and the plan renews automatically. {remedy}")


def with_plan(wanted: Grant, offer: Offer) -> Grant:
    """An add-on's plan goes without saying if there is only one."""
    if wanted.plan_id is not None or wanted.plan_name is not None:
        return wanted
    if not offer.on_sale and offer.is_add_on:
        name = quoted(offer.definition.name)
        raise invalid("planName", f"is needed: the add-on {name} has no active plan.")
    if not offer.on_sale:
        return wanted
    if len(offer.on_sale) > 1 or not offer.is_add_on:
        raise lacks_plan(offer)
    (wanted := copy(wanted)).plan_id = offer.on_sale[0].id
    return wanted


async def portfolios_for(session: Session, issues: Sequence[Issue]) -> dict[str, Portfolio]:
    """By organization id: what new entitlements must fit with. Empty if add-ons play no part."""
    owners = list({each.entitlement.organization_id for each in issues})
    adds_on = any(each.plan and each.plan.add_on for each in issues)
    found = await entitlements.portfolios(session, owners, even_without_add_ons=adds_on)
    if adds_on or any(portfolio.entitlements for portfolio in found.values()):
        await entitlements.describe(session, list(found.values()), [i.entitlement for i in issues])
    return found


def place(portfolio: Portfolio, new: Issue, parent_id: str | None, field: str) -> None:
    """Gives an add-on its parent, and refuses a grant that would break any add-on's terms."""
    e, terms = new.entitlement, new.plan.add_on if new.plan else None
    if terms:
        e.parent = portfolio.parent_for(terms, parent_id, field)
        e.parent_id = e.parent.id
    else:
        require_no_parent(parent_id)
    if not portfolio.names:
        return
    known = portfolio.misfits()
    portfolio.entitlements[e.id] = e
    for key, cause in portfolio.misfits().items():
        if key not in known:
            del portfolio.entitlements[e.id]
            raise Refusal(ErrorCode.INVALID_STATE, f"{cause}.", field)
    if (
        e.parent
        and e.parent.next_plan_id
        and (later := portfolio.misfits(scheduled=True).get(e.id))
    ):
        end_with_change(new, later)


def require_no_parent(parent_id: str | None) -> None:
    if parent_id is not None:
        raise invalid("parentEntitlementId", "is for add-ons only, and this plan is not one.")


def end_with_change(new: Issue, cause: str) -> Caveat:
    """For an add-on that will not fit the plan that its parent is about to take."""
    new.entitlement.revokes_at = new.entitlement.stranded_at
    message = f"It ends with its parent's scheduled change of plan: {cause}."
    new.caveats.append(caveat := Caveat("ENDS_WITH_CHANGE", message))
    return caveat


async def offer_for(session: Session, wanted: Grant) -> Offer:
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
    session: Session, organization_ids: Sequence[str], *, dry_run: bool = False
) -> dict[tuple[str, str], str]:
    """What already fills each organization's one place for a definition, in words."""
    held = await session.fetch("entitlements.exclusive", organization_ids=organization_ids)
    freed = [row[2] for row in held if row[4] and row[4] <= session.now]
    if freed and isinstance(session, Write) and not dry_run:
        # The index that allows one instance goes by what is recorded.
        await (edits := Edits(session)).load(freed)
        await edits.save()
    return {(r[0], r[1]): f"entitlement #{r[3]} ({r[2]})" for r in held if r[2] not in freed}


def claim(
    holders: dict[tuple[str, str], str],
    new: Issue,
    label: str,
    field: str,
    remedy: str = "Renew that one or change its plan, or else revoke it first.",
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
    new, facet_rows, attachments = [], [], []
    for each in issues:
        e, definition = each.entitlement, each.offer.definition
        new.append(
            {
                "entitlement": e,
                "provenance": each.provenance,
                "is_exclusive": not definition.allow_multiple_instances,
                "wake_at": notices.wake_at(each.timeline),
            }
        )
        facet_rows += rows.facet_rows(e, each.facets, ids=each.facet_ids)
        attachments += rows.attachment_rows(e, Kind.BENEFICIARY, each.beneficiaries, write.now)
        attachments += rows.attachment_rows(e, Kind.RESOURCE, each.resources, write.now)
        after = e.snapshot() | {
            "parentId": e.parent_id,
            "facets": facets.snapshot(each.facets, each.offer.facets),
            "beneficiaries": [entity.snapshot() for entity in each.beneficiaries],
            "coveredResources": [entity.snapshot() for entity in each.resources],
        }
        data = {"before": None, "after": after, "sourceType": each.provenance.source_type}
        rows.emit(write, EventType.GRANTED, e, definition, data)
    numbers = {row[0]: row[1] for row in await write.fetch("entitlements.insert", rows=new)}
    for each in issues:
        each.entitlement.number = numbers[each.entitlement.id]
    await rows.save_histories(write, [(each.timeline, set()) for each in issues])
    await rows.insert(write, "facets.set_values", facet_rows)
    await rows.insert(write, "attachments.insert", attachments)
    write.defer(upkeep.follow, [Reach(each, write.now) for each in numbers])

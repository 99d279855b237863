import asyncio
import itertools

import pytest

from tests.support.client import MONTH, YEAR, entity, facet, limit, policy


def spans(detail):
    return [
        (period["startsAt"][:10], period["endsAt"] and period["endsAt"][:10], period["status"])
        for period in detail["periods"]["nodes"]
    ]


async def state_at(api, entitlement, at):
    found = await api.detail(entitlement, f'effectiveState(at: "{at}")')
    return found["effectiveState"]


async def test_monthly_terms_count_from_the_anchor_not_from_a_short_month(api, org, clock):
    clock.set("2024-01-31T00:00:00Z")
    granted = await api.grant_on_plan(org, term=MONTH)
    await api.act("renewEntitlement", granted)
    assert spans(await api.act("renewEntitlement", granted)) == [
        ("2024-01-31", "2024-02-29", "CURRENT"),
        ("2024-02-29", "2024-03-31", "UPCOMING"),
        ("2024-03-31", "2024-04-30", "UPCOMING"),
    ]


async def test_a_timely_renewal_continues_and_a_lapsed_one_starts_anew(api, org, clock):
    clock.set("2025-01-01T00:00:00Z")
    timely = await api.grant_on_plan(org, term=YEAR)
    lapsed = await api.grant_on_plan(org, "Other", term=YEAR, graceDays=5)
    clock.set("2025-11-01T00:00:00Z")
    assert (await api.act("renewEntitlement", timely))["endsAt"][:10] == "2027-01-01"
    clock.set("2026-04-01T00:00:00Z")
    renewed = await api.act("renewEntitlement", lapsed)
    assert renewed["startsAt"][:10] == "2025-01-01"
    assert spans(renewed) == [
        ("2025-01-01", "2026-01-01", "ENDED"),
        ("2026-04-01", "2027-04-01", "CURRENT"),
    ]
    for at, state in [
        ("2024-12-31", "SCHEDULED"),
        ("2025-12-31", "ACTIVE"),
        ("2026-01-05", "IN_GRACE"),
        ("2026-01-06", "EXPIRED"),
        ("2026-04-01", "ACTIVE"),
        ("2027-04-01", "IN_GRACE"),
    ]:
        assert await state_at(api, lapsed, f"{at}T00:00:00Z") == state


async def test_grace_runs_from_the_end_instant_for_exactly_its_days(api, org, clock):
    granted = await api.grant_on_plan(org, term=MONTH, graceDays=7)
    for now, reason, valid_until in [
        ("2027-04-10T11:59:59.999999Z", "GRANTED", "2027-04-10T12:00:00+00:00"),
        ("2027-04-10T12:00:00Z", "IN_GRACE", "2027-04-17T12:00:00+00:00"),
        ("2027-04-17T11:59:59.999999Z", "IN_GRACE", "2027-04-17T12:00:00+00:00"),
        ("2027-04-17T12:00:00Z", "EXPIRED", None),
    ]:
        clock.set(now)
        decision = await api.check(org)
        assert (decision["reason"], decision["validUntil"]) == (reason, valid_until)
    clock.set("2027-04-15T00:00:00Z")
    assert (await api.act("renewEntitlement", granted))["endsAt"] == "2027-05-10T12:00:00+00:00"


async def test_expiry_needs_no_background_job(api, org, clock):
    granted = await api.grant_on_plan(org, term=MONTH, graceDays=7, limits=[limit(5)])
    clock.advance(days=60)
    assert await api.reason(org) == "EXPIRED"
    spend = {"organizationId": org, "limitKey": "credits", "quantity": 1}
    assert await api.refused("consumeQuantity", **spend) == "NOT_ENTITLED limitKey"
    refusal = await api.refused("addBeneficiary", entitlementId=granted, entity=entity("ann"))
    assert refusal == "INVALID_STATE entitlementId"


async def test_a_new_end_extends_shortens_or_removes(api, org, pro):
    granted = await api.grant(org, startDate="2027-01-01", endDate="2027-06-30")
    await api.act("renewEntitlement", granted, newEndDate="2027-12-31")
    shortened = await api.ok("renewEntitlement", entitlementId=granted, newEndDate="2027-04-30")
    assert [warning["code"] for warning in shortened["warnings"]] == ["TERM_SHORTENED"]
    assert spans(shortened["runtimeEntitlement"]) == [
        ("2027-01-01", "2027-05-01", "CURRENT"),
        ("2027-07-01", "2028-01-01", "VOIDED"),
    ]
    for given in ({"newEndDate": "2026-12-31"}, {}):
        refusal = await api.refused("renewEntitlement", entitlementId=granted, **given)
        assert refusal == "INVALID_INPUT newEndDate"
    assert (await api.act("renewEntitlement", granted, newEndDate=None))["endsAt"] is None
    assert await state_at(api, granted, "2500-01-01T00:00:00Z") == "ACTIVE"


async def test_terms_count_from_a_hand_picked_end(api, org):
    granted = await api.grant_on_plan(org, term=MONTH, grant={"endDate": "2027-05-30"})
    ends = [(await api.act("renewEntitlement", granted))["endsAt"][:10] for _ in range(2)]
    assert ends == ["2027-06-30", "2027-07-31"]


async def test_suspension_stops_access_while_the_term_runs(api, org, clock):
    granted = await api.grant_on_plan(org, term=MONTH)
    clock.set("2027-03-12T00:00:00Z")
    await api.act("suspendEntitlement", granted, reason="Unpaid")
    assert await api.reason(org) == "SUSPENDED"
    clock.set("2027-03-20T00:00:00Z")
    assert (await api.act("resumeEntitlement", granted))["endsAt"][:10] == "2027-04-10"
    assert await api.reason(org) == "GRANTED"
    then = await api.check(org, at="2027-03-15T00:00:00Z")
    assert (then["reason"], then["validUntil"]) == ("SUSPENDED", "2027-03-20T00:00:00+00:00")


async def test_cancelling_runs_out_the_periods_issued_with_no_grace_or_renewal(api, org, clock):
    granted = await api.grant_on_plan(
        org, term=MONTH, graceDays=7, renewalPolicy=policy("AUTOMATIC")
    )
    clock.set("2027-04-20T00:00:00Z")
    cancelled = await api.act("cancelEntitlement", granted)
    assert (cancelled["endsAt"][:10], cancelled["graceEndsAt"]) == ("2027-05-10", None)
    assert await api.reason(org) == "GRANTED"
    assert await state_at(api, granted, "2027-05-10T12:00:00Z") == "EXPIRED"
    assert (await api.act("renewEntitlement", granted))["cancelledAt"] is None
    assert await state_at(api, granted, "2040-01-01T00:00:00Z") == "ACTIVE"


async def test_cancelling_in_grace_ends_it_but_keeps_what_was_enjoyed(api, org, clock):
    granted = await api.grant_on_plan(org, term=MONTH, graceDays=7)
    clock.set("2027-04-12T00:00:00Z")
    assert (await api.act("cancelEntitlement", granted))["effectiveState"] == "EXPIRED"
    assert await state_at(api, granted, "2027-04-11T00:00:00Z") == "IN_GRACE"


@pytest.mark.parametrize(
    ("renewed_on", "state", "period"),
    [
        ("2027-04-01", "SCHEDULED", ("2027-06-01", "2027-07-01", "UPCOMING")),
        ("2027-05-15", "ACTIVE", ("2027-05-15", "2027-06-15", "CURRENT")),
    ],
)
async def test_cancelled_before_its_start_it_never_starts(
    api, org, clock, renewed_on, state, period
):
    granted = await api.grant_on_plan(org, term=MONTH, grant={"startDate": "2027-05-01"})
    cancelled = await api.act("cancelEntitlement", granted)
    assert spans(cancelled) == [("2027-05-01", "2027-06-01", "VOIDED")]
    clock.set(f"{renewed_on}T00:00:00Z")
    assert await api.reason(org) == "EXPIRED"
    renewed = await api.act("renewEntitlement", granted)
    assert (renewed["effectiveState"], spans(renewed)[-1]) == (state, period)


async def test_what_has_no_end_cannot_be_cancelled(api, org, pro):
    granted = await api.grant(org)
    assert "CANCEL" not in (await api.detail(granted))["availableActions"]
    refusal = await api.refused("cancelEntitlement", entitlementId=granted)
    assert (refusal, "Revoke it" in api.last_message) == ("INVALID_STATE entitlementId", True)


async def test_automatic_renewal_reads_the_same_before_and_after_the_job(api, serve, org, clock):
    clock.set("2027-01-31T00:00:00Z")
    granted = await api.grant_on_plan(org, term=MONTH, renewalPolicy=policy("AUTOMATIC", 3))
    clock.set("2027-04-26T23:59:59Z")
    assert (await api.detail(granted))["endsAt"][:10] == "2027-04-30"
    clock.set("2027-04-27T00:00:00Z")
    unrecorded = await api.detail(granted)
    assert spans(unrecorded)[2:] == [
        ("2027-03-31", "2027-04-30", "CURRENT"),
        ("2027-04-30", "2027-05-31", "UPCOMING"),
    ]
    assert (await api.check(org))["validUntil"] is None
    servers = [api, await serve(), await serve()]
    await asyncio.gather(*(server.run_clock_job() for server in servers))
    assert await api.detail(granted) == unrecorded
    renewals = (await api.history(granted, "type actor occurredAt"))[1:]
    assert renewals == [
        {"type": "entitlement.renewed", "actor": "clock", "occurredAt": f"{day}T00:00:00+00:00"}
        for day in ("2027-02-25", "2027-03-28", "2027-04-27")
    ]


async def test_a_stale_row_version_is_a_conflict_and_quantities_do_not_change_it(api, org):
    granted = await api.grant_on_plan(org, limits=[limit(5)])
    version = (await api.detail(granted))["rowVersion"]
    await api.consume(org, 1)
    edit = {"entitlementId": granted, "notes": "new", "expectedRowVersion": version}
    replies = await asyncio.gather(*(api.call("setEntitlementNotes", **edit) for _ in range(5)))
    codes = [error["code"] for reply in replies for error in reply["userErrors"]]
    assert codes == ["VERSION_CONFLICT"] * 4


async def test_every_change_is_retried_safely_and_bumps_the_version_once(api, org, pro):
    await api.facet(pro, "Tier")
    await api.plan(pro, term=MONTH)
    await api.plan(pro, "Annual", term=YEAR)
    granted = await api.grant(org, planName="Standard")
    changes = {
        "renewEntitlement": {},
        "suspendEntitlement": {},
        "resumeEntitlement": {},
        "setFacetValues": {"facets": [facet("Tier", "a")]},
        "setEntitlementNotes": {"notes": "n"},
        "addBeneficiary": {"entity": entity("ann")},
        "removeBeneficiary": {"entity": entity("ann")},
        "addCoveredResource": {"entity": entity("pc")},
        "removeCoveredResource": {"entity": entity("pc")},
        "changePlan": {"planName": "Annual"},
        "cancelEntitlement": {},
        "revokeEntitlement": {},
    }
    for mutation, given in changes.items():
        version = (await api.detail(granted))["rowVersion"]
        stale = await api.refused(mutation, entitlementId=granted, expectedRowVersion="0", **given)
        assert stale == "VERSION_CONFLICT expectedRowVersion"
        given |= {"expectedRowVersion": version, "idempotencyKey": "once"}
        first = await api.act(mutation, granted, **given)
        assert first["rowVersion"] != version
        assert await api.act(mutation, f"runtime:{granted}", **given) == first
    assert len(await api.history(granted)) == 1 + len(changes)


async def test_an_entitlement_of_another_organization_is_not_found(api, org, pro):
    granted, other = await api.grant(org), await api.organization("Other")
    for owner in (other, "nonsense", "external:other"):
        refusal = await api.refused(
            "revokeEntitlement", entitlementId=granted, organizationId=owner
        )
        assert refusal == "NOT_FOUND entitlementId"
    await api.act("revokeEntitlement", granted, organizationId="external:acme")


async def test_an_event_says_who_when_before_and_after(api, org, pro, clock):
    granted = await api.grant(org, endDate="2027-06-30")
    clock.advance(hours=1)
    await (await api.with_key("WRITE")).act("renewEntitlement", granted, newEndDate="2027-12-31")
    event = (await api.history(granted, "actor occurredAt data"))[1]
    assert (event["actor"], event["occurredAt"]) == ("WRITE", "2027-03-10T13:00:00+00:00")
    assert event["data"]["before"]["endsAt"] == "2027-07-01T00:00:00+00:00"
    assert event["data"]["after"]["endsAt"] == "2028-01-01T00:00:00+00:00"


async def test_changing_plan_leaves_no_gap_and_keeps_the_history(api, org, pro, clock):
    for name in ("Tier", "Watermark", "Region"):
        await api.facet(pro, name)
    trial = {"facets": [facet("Tier", "trial"), facet("Watermark", "on")], "termsText": "As is"}
    await api.plan(pro, "Trial", term=MONTH, renewalPolicy=policy("NONE"), **trial)
    await api.plan(
        pro, "Paid", term=YEAR, graceDays=7, termsText="SLA", facets=[facet("Tier", "paid")]
    )
    granted = await api.grant(org, planName="Trial", facets=[facet("Region", "eu")])
    assert (
        await api.refused("renewEntitlement", entitlementId=granted)
        == "INVALID_STATE entitlementId"
    )
    clock.set("2027-03-20T08:00:00Z")
    paid = await api.act("changePlan", granted, planName="paid")
    assert spans(paid) == [
        ("2027-03-10", "2027-03-20", "ENDED"),
        ("2027-03-20", "2028-03-20", "CURRENT"),
    ]
    assert (paid["plan"]["name"], paid["issuedTermsText"]) == ("Paid", "SLA")
    for at in ("2027-03-20T07:59:59.999999Z", "2027-03-20T08:00:00Z"):
        assert await state_at(api, granted, at) == "ACTIVE"
    held = await api.instance(granted, "facetInstances { facetDefinitionName values }")
    assert held["facetInstances"] == [facet("Tier", "paid"), facet("Region", "eu")]
    assert (await api.history(granted, "data"))[1]["data"]["before"]["termsText"] == "As is"
    foreign = await api.plan(await api.definition("Other"))
    for given, expected in [
        ({"planId": foreign}, "NOT_FOUND planId"),
        ({"planName": "Paid"}, "INVALID_INPUT planName"),
        ({}, "INVALID_INPUT planId"),
    ]:
        assert await api.refused("changePlan", entitlementId=granted, **given) == expected


SITUATIONS = {
    "scheduled": ("2027-04-01", []),
    "active": ("2027-03-01", []),
    "in grace": ("2027-02-08", []),
    "expired": ("2026-01-01", []),
    "suspended": ("2027-03-01", ["suspendEntitlement"]),
    "cancelled": ("2027-03-01", ["cancelEntitlement"]),
    "cancelled before its start": ("2027-04-01", ["cancelEntitlement"]),
    "cancelled and suspended": ("2027-03-01", ["cancelEntitlement", "suspendEntitlement"]),
    "revoked": ("2027-03-01", ["revokeEntitlement"]),
}


@pytest.mark.parametrize(
    ("situation", "mode"), list(itertools.product(SITUATIONS, ["MANUAL", "NONE"]))
)
async def test_an_action_is_available_exactly_when_its_mutation_goes_through(
    api, org, situation, mode
):
    definition = await api.definition(allowMultipleInstances=True)
    await api.plan(
        definition, term=MONTH, graceDays=7, renewalPolicy=policy(mode), limits=[limit(5)]
    )
    await api.plan(definition, "Other")
    spend = {"organizationId": org, "limitKey": "credits", "quantity": 1}
    attempts = {
        "RENEW": ("renewEntitlement", {}),
        "SUSPEND": ("suspendEntitlement", {}),
        "RESUME": ("resumeEntitlement", {}),
        "CANCEL": ("cancelEntitlement", {}),
        "REVOKE": ("revokeEntitlement", {}),
        "SET_FACETS": ("setFacetValues", {"facets": []}),
        "ATTACH": ("addBeneficiary", {"entity": entity("bob")}),
        "CONSUME": ("consumeQuantity", spend),
        "RESERVE": ("reserveQuantity", spend),
        "ADJUST": ("adjustQuantity", {"limitKey": "credits", "delta": 1, "reason": "r"}),
        "DETACH": ("removeBeneficiary", {"entity": entity("ann")}),
        "CHANGE_PLAN": ("changePlan", {"planName": "Other"}),
        "SET_QUANTITY": ("setQuantity", {"quantity": 2}),
        "OVERRIDE": ("setOverride", {"key": "credits", "value": {"number": 5}}),
        "EXTEND": ("extendEntitlement", {"newEndDate": "2031-01-01"}),
        "CANCEL_SCHEDULED_CHANGE": ("cancelScheduledChange", {}),
    }
    every = await api.query('{ __type(name: "EntitlementAction") { enumValues { name } } }')
    assert list(attempts) == [value["name"] for value in every["enumValues"]]
    start, steps = SITUATIONS[situation]
    for action, (mutation, given) in attempts.items():
        granted = await api.grant(
            org, planName="Standard", startDate=start, beneficiaries=[entity("ann")]
        )
        for step in steps:
            await api.ok(step, "__typename", entitlementId=granted)
        offered = (await api.detail(granted, "availableActions"))["availableActions"]
        errors = (await api.call(mutation, "__typename", entitlementId=granted, **given))[
            "userErrors"
        ]
        assert (action in offered) == (errors == []), (action, errors)
        assert all(error["code"] in ("INVALID_STATE", "NOT_ENTITLED") for error in errors)


async def test_available_actions_heed_the_callers_role(api, org):
    granted = await api.grant_on_plan(org, limits=[limit(5)])
    for role, expected in [("READ", []), ("METER", ["CONSUME", "RESERVE"])]:
        caller = await api.with_key(role)
        assert (await caller.detail(granted))["availableActions"] == expected


async def test_shortening_keeps_a_cancellation_so_it_can_end_an_automatic_renewal(api, org, clock):
    granted = await api.grant_on_plan(org, term=MONTH, renewalPolicy=policy("AUTOMATIC", 7))
    clock.set("2027-04-05T00:00:00Z")
    shorten = {"entitlementId": granted, "newEndDate": "2027-04-09"}
    [warning] = (await api.ok("renewEntitlement", **shorten))["warnings"]
    assert warning["message"].endswith("to end it then, cancel it first.")
    await api.act("cancelEntitlement", granted)
    shortened = (await api.ok("renewEntitlement", **shorten))["runtimeEntitlement"]
    assert shortened["endsAt"] == "2027-04-10T00:00:00+00:00"
    assert await state_at(api, granted, "2027-04-10T00:00:00Z") == "EXPIRED"
    assert (await api.ok("renewEntitlement", **shorten))["runtimeEntitlement"][
        "cancelledAt"
    ] is None

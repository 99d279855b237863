import asyncio

from tests.support import UNKNOWN_ID
from tests.support.client import MONTH, code_of, entity, facet, limit


async def test_each_denial_has_its_reason(api, org, pro):
    assert await api.reason(UNKNOWN_ID) == await api.reason("x") == "UNKNOWN_ORGANIZATION"
    assert await api.reason(org, "Nope") == "UNKNOWN_DEFINITION"
    assert await api.reason(org) == "NOT_GRANTED"
    granted = await api.grant(org, startDate="2027-04-01")
    assert await api.check("external:acme", "PRO") == {
        "allowed": False,
        "reason": "NOT_STARTED",
        "message": "'PRO' has not started yet.",
        "validUntil": "2027-04-01T00:00:00+00:00",
        "entitlement": {"instance": {"id": granted}},
    }
    assert await api.reason(org, at="2027-04-01T00:00:00Z") == "GRANTED"
    await api.act("revokeEntitlement", granted)
    assert await api.reason(org) == await api.reason(org, at="2027-04-01T00:00:00Z") == "REVOKED"


async def test_a_denial_is_that_of_the_instance_that_came_closest(api, org):
    await api.facet(await api.definition(allowMultipleInstances=True), "Tier")
    asked = {"facets": [facet("Tier", "a")], "beneficiary": entity("ann"), "resource": entity("pc")}
    has_tier = {"facets": [facet("Tier", "a")]}
    for given, then, reason in [
        ({}, "revokeEntitlement", "REVOKED"),
        ({"startDate": "2020-01-01", "endDate": "2020-01-01"}, None, "EXPIRED"),
        ({"startDate": "2030-01-01"}, None, "NOT_STARTED"),
        ({}, "suspendEntitlement", "SUSPENDED"),
        ({"facets": [facet("Tier", "b")]}, None, "FACET_MISMATCH"),
        (has_tier | {"beneficiaries": [entity("bob")]}, None, "NOT_A_BENEFICIARY"),
        (has_tier | {"coveredResources": [entity("mac")]}, None, "RESOURCE_NOT_COVERED"),
        (has_tier, None, "GRANTED"),
    ]:
        granted = await api.grant(org, **given)
        if then:
            await api.act(then, granted)
        decision = await api.check(org, **asked)
        assert (decision["reason"], decision["entitlement"]["instance"]["id"]) == (reason, granted)


async def test_one_instance_must_meet_every_condition(api, org):
    await api.facet(await api.definition(allowMultipleInstances=True), "Modules")
    await api.grant(org, facets=[facet("Modules", "a")])
    await api.grant(org, facets=[facet("Modules", "b", "c")])
    assert await api.reason(org, facets=[facet("modules", "c", "b")]) == "GRANTED"
    for wanted in (facet("Modules", "a", "b"), facet("Modules", "A"), facet("Unknown")):
        assert await api.reason(org, facets=[wanted]) == "FACET_MISMATCH"


async def test_removing_the_last_attachment_never_widens_access(api, org, pro):
    granted = await api.grant(org)
    for kind, condition, denial in [
        ("Beneficiary", "beneficiary", "NOT_A_BENEFICIARY"),
        ("CoveredResource", "resource", "RESOURCE_NOT_COVERED"),
    ]:
        one, other = {condition: entity("one")}, {condition: entity("other")}
        attachment = {"entitlementId": granted, "entity": entity("one")}
        assert await api.reason(org, **other) == "GRANTED"
        await api.ok(f"add{kind}", **attachment)
        before = await api.detail(granted), await api.history(granted)
        await api.ok(f"add{kind}", **attachment)
        assert (await api.detail(granted), await api.history(granted)) == before
        assert (await api.reason(org, **one), await api.reason(org, **other)) == ("GRANTED", denial)
        await api.ok(f"remove{kind}", **attachment)
        assert await api.refused(f"remove{kind}", **attachment) == "NOT_FOUND entity"
        assert await api.reason(org, **one) == await api.reason(org, **other) == denial


async def test_one_seat_goes_to_one_of_those_who_ask_at_once(api, serve, org):
    granted, other = await api.grant_on_plan(org, maxBeneficiaries=1), await serve()
    assert await api.reason(org, beneficiary=entity("0")) == "NOT_A_BENEFICIARY"
    replies = await asyncio.gather(
        *(
            server.call("addBeneficiary", entitlementId=granted, entity=entity(str(n)))
            for n, server in enumerate([api, other] * 4)
        )
    )
    codes = [error["code"] for reply in replies for error in reply["userErrors"]]
    assert codes == ["LIMIT_EXCEEDED"] * 7
    seats = await api.detail(granted, "beneficiaries { totalCount nodes { entity { entityId } } }")
    assert seats["beneficiaries"]["totalCount"] == 1
    holder = seats["beneficiaries"]["nodes"][0]["entity"]["entityId"]
    assert await api.reason(org, beneficiary=entity(holder)) == "GRANTED"


async def test_a_plan_with_fewer_seats_than_are_taken_is_refused(api, org, pro):
    await api.plan(pro, "One", maxBeneficiaries=1)
    two = {"beneficiaries": [entity("ann"), entity("bob")]}
    grant = {"organizationId": org, "entitlementDefinitionId": pro, "planName": "One"}
    assert await api.refused("grantEntitlement", **grant, **two) == "LIMIT_EXCEEDED beneficiaries"
    granted = await api.grant(org, planId=await api.plan(pro, "Any"), **two)
    refusal = await api.refused("changePlan", entitlementId=granted, planName="One")
    assert refusal == "LIMIT_EXCEEDED planName"


async def test_a_quantity_is_pooled_over_the_instances_that_meet_the_other_conditions(api, org):
    await api.plan(await api.definition(allowMultipleInstances=True), limits=[limit(10)])
    await api.grant(org, planName="Standard")
    await api.grant(org, planName="Standard", beneficiaries=[entity("ann")])
    await api.grant_on_plan(org, "Elsewhere", limits=[limit(100)])
    for who, quantity, reason in [
        ("ann", 20, "GRANTED"),
        ("ann", "20.000000001", "LIMIT_EXCEEDED"),
        ("bob", 11, "LIMIT_EXCEEDED"),
        ("bob", None, "GRANTED"),
    ]:
        asked = {"beneficiary": entity(who), "limitKey": "credits", "quantity": quantity}
        assert await api.reason(org, **asked) == reason
    assert await api.reason(org, limitKey="unknown") == "LIMIT_EXCEEDED"


async def test_valid_until_heeds_holds_and_refills(api, org, clock):
    await api.grant_on_plan(org, limits=[limit(10, "QUOTA", resetEvery=MONTH)])
    await api.reserve(org, 10, ttlSeconds=60)
    held = await api.check(org, limitKey="credits")
    assert (held["allowed"], held["validUntil"]) == (False, "2027-03-10T12:01:00+00:00")
    clock.advance(seconds=60)
    freed = await api.check(org, limitKey="credits")
    assert (freed["allowed"], freed["validUntil"]) == (True, "2027-04-10T12:00:00+00:00")


async def test_checks_of_every_kind_share_one_statement(api, org, statements):
    await api.grant_on_plan(org, limits=[limit(10)])
    conditions = [
        "",
        'at: "2020-01-01T00:00:00Z"',
        'facets: [{facetDefinitionName: "Tier", values: []}]',
        'beneficiary: {entityType: "user", entityId: "ann"}',
        'limitKey: "credits", quantity: 11',
    ]
    checks = [
        f'c{n}: checkAccess(input: {{organizationId: "external:acme", '
        f'entitlementDefinitionName: "Pro", {condition}}}) {{ reason entitlement {{ endsAt }} }}'
        for n, condition in enumerate(conditions)
    ]
    statements.clear()
    data = await api.query("{" + " ".join(checks) + "}")
    assert [decision["reason"] for decision in data.values()] == [
        "GRANTED",
        "NOT_STARTED",
        "FACET_MISMATCH",
        "GRANTED",
        "LIMIT_EXCEEDED",
    ]
    assert statements == ["holdings.since", "plans.contents"]
    statements.clear()
    assert await api.query("{" + " ".join(checks) + "}") == data
    assert statements == ["holdings.since"]


async def test_a_malformed_check_is_an_error_and_not_a_denial(api, org):
    query = "query ($input: CheckAccessInput!) { checkAccess(input: $input) { allowed } }"
    for given, field in [
        ({"at": "2027-01-01T00:00:00Z", "limitKey": "k"}, "at"),
        ({"quantity": 1}, "limitKey"),
        ({"limitKey": "k", "quantity": "NaN"}, "quantity"),
        ({"entitlementDefinitionName": "\x00"}, "entitlementDefinitionName"),
    ]:
        asked = {"organizationId": org, "entitlementDefinitionName": "Pro"} | given
        reply = await api.raw(query, input=asked)
        assert (code_of(reply), reply["data"]) == ("INVALID_INPUT", None)
        assert reply["errors"][0]["extensions"]["field"] == ["input", field]


async def test_a_server_whose_clock_lags_still_honours_a_fresh_grant_or_revoke(
    api, org, pro, clock
):
    granted = await api.grant(org)
    clock.advance(seconds=-1)
    assert await api.reason(org) == "GRANTED"
    clock.advance(seconds=2)
    await api.act("revokeEntitlement", granted)
    clock.advance(seconds=-1)
    assert await api.reason(org) == "REVOKED"

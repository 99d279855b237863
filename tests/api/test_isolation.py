"""Every way into the schema, as each role and as callers bound to an organization."""

import json
import re

import pytest
from graphql import get_named_type, is_abstract_type, is_leaf_type, is_required_argument

from app.api.schema import schema
from tests.support import UNKNOWN_ID
from tests.support.client import MONTH, code_of, entity, facet, limit, values_of

SCHEMA = schema._schema
ROLES = ["READ", "METER", "WRITE", "ADMIN"]

ORG = 'organizationId: "$org"'
HELD = 'entitlementId: "$entitlement"'
DEFINITION = 'entitlementDefinitionId: "$definition"'
FACET = 'facetDefinitionId: "$facet"'
SPEND = f'{ORG}, limitKey: "credits", quantity: 1, idempotencyKey: "k"'
ENTITY = f'{HELD}, entity: {{entityType: "t", entityId: "i"}}'
GRANT = f'{ORG}, entitlementDefinitionName: "Pro"'
ENDPOINT = 'webhookEndpointId: "$unknown"'

# The least role that may use each root field, and arguments that aim it at one organization.
QUERIES = {
    "node": ("READ", 'id: "runtime:$entitlement"'),
    "organization": ("READ", 'id: "$org"'),
    "organizations": ("READ", "includeArchived: true"),
    "organizationsNearLimit": ("READ", "first: 50"),
    "organizationErasedAt": ("READ", 'externalId: "gone"'),
    "entitlementDefinition": ("READ", 'id: "$definition"'),
    "entitlementDefinitions": ("READ", "first: 50"),
    "entitlementInstance": ("READ", 'id: "$entitlement"'),
    "entitlementInstanceByName": ("READ", GRANT),
    "entitlementInstances": ("READ", "first: 50"),
    "runtimeEntitlement": ("READ", "number: $number"),
    "checkAccess": ("READ", f"input: {{{GRANT}}}"),
    "checkFeature": ("READ", f'input: {{{ORG}, key: "seen"}}'),
    "feature": ("READ", 'key: "seen"'),
    "features": ("READ", "first: 50"),
    "plans": ("READ", ""),
    "snapshot": ("READ", ORG),
    "snapshots": ("READ", f"inputs: [{{{ORG}}}]"),
    "changes": ("READ", ""),
    "sandbox": ("READ", ""),
    "statements": ("READ", ORG),
    "previewGrant": ("WRITE", f"input: {{{GRANT}}}"),
    "previewPlanChange": ("WRITE", 'input: {entitlementId: "$entitlement", planId: "$unknown"}'),
    "exportCatalog": ("ADMIN", ""),
    "apiKeys": ("ADMIN", "first: 1"),
    "events": ("READ", ORG),
    "webhookEndpoint": ("ADMIN", 'id: "$unknown"'),
    "webhookEndpoints": ("ADMIN", "first: 1"),
}
MUTATIONS = {
    "consumeQuantity": ("METER", SPEND),
    "returnQuantity": ("METER", SPEND),
    "setUsage": ("METER", SPEND),
    "setCap": ("WRITE", SPEND),
    "reserveQuantity": ("METER", SPEND),
    "recordUsage": ("METER", f"records: [{{{SPEND}}}]"),
    "commitReservation": ("METER", 'reservationId: "$reservation"'),
    "extendReservation": ("METER", 'reservationId: "$reservation"'),
    "releaseReservation": ("METER", 'reservationId: "$reservation"'),
    "adjustQuantity": ("WRITE", f'{HELD}, limitKey: "credits", delta: 1, reason: "r"'),
    "reverseQuantity": ("WRITE", 'ledgerEntryId: "$charge"'),
    "createOrganization": ("WRITE", 'name: "New"'),
    "updateOrganization": ("WRITE", ORG),
    "archiveOrganization": ("WRITE", ORG),
    "unarchiveOrganization": ("WRITE", ORG),
    "eraseOrganization": ("ADMIN", 'organizationId: "$unknown"'),
    "eraseEntity": ("ADMIN", f'{ORG}, entity: {{entityType: "t", entityId: "i"}}'),
    "issueLicense": ("WRITE", ORG),
    "createOrganizationToken": ("READ", ORG),
    "grantEntitlement": ("WRITE", GRANT),
    "grantEntitlements": ("WRITE", f"{ORG}, grants: []"),
    "renewEntitlement": ("WRITE", HELD),
    "suspendEntitlement": ("WRITE", HELD),
    "resumeEntitlement": ("WRITE", HELD),
    "cancelEntitlement": ("WRITE", HELD),
    "revokeEntitlement": ("WRITE", HELD),
    "changePlan": ("WRITE", HELD),
    "extendEntitlement": ("WRITE", HELD),
    "setQuantity": ("WRITE", f"{HELD}, quantity: 2"),
    "cancelScheduledChange": ("WRITE", HELD),
    "setOverride": ("WRITE", f'{HELD}, key: "seen", value: {{text: "x"}}'),
    "removeOverride": ("WRITE", f'{HELD}, key: "seen"'),
    "migratePlan": ("WRITE", 'fromPlanId: "$plan", toPlanId: "$plan"'),
    "syncEntitlement": (
        "WRITE",
        f'{GRANT}, externalId: "s", status: ENDED, asOf: "2027-01-01T00:00:00Z", '
        'periodStartsAt: "2027-01-01T00:00:00Z"',
    ),
    "applyCatalog": ("ADMIN", 'file: "features: {}", dryRun: true'),
    "advanceClock": ("ADMIN", 'to: "2030-01-01T00:00:00Z"'),
    "createFeature": ("ADMIN", 'key: "new", type: BOOLEAN'),
    "updateFeature": ("ADMIN", 'key: "seen"'),
    "deleteFeature": ("ADMIN", 'key: "seen"'),
    "setFacetValues": ("WRITE", f"{HELD}, facets: []"),
    "setEntitlementNotes": ("WRITE", HELD),
    "setCoverage": ("WRITE", f"{HELD}, coversEveryResource: true"),
    "addBeneficiary": ("WRITE", ENTITY),
    "removeBeneficiary": ("WRITE", ENTITY),
    "addCoveredResource": ("WRITE", ENTITY),
    "removeCoveredResource": ("WRITE", ENTITY),
    "createEntitlementDefinition": ("ADMIN", 'name: "New"'),
    "updateEntitlementDefinition": ("ADMIN", DEFINITION),
    "activateEntitlementDefinition": ("ADMIN", DEFINITION),
    "deactivateEntitlementDefinition": ("ADMIN", DEFINITION),
    "deleteEntitlementDefinition": ("ADMIN", DEFINITION),
    "createFacetDefinition": ("ADMIN", f'{DEFINITION}, name: "New"'),
    "updateFacetDefinition": ("ADMIN", FACET),
    "activateFacetDefinition": ("ADMIN", FACET),
    "deactivateFacetDefinition": ("ADMIN", FACET),
    "deleteFacetDefinition": ("ADMIN", FACET),
    "createPlan": ("ADMIN", f'{DEFINITION}, name: "New"'),
    "revisePlan": ("ADMIN", 'planId: "$plan"'),
    "updatePlan": ("ADMIN", 'planId: "$plan"'),
    "activatePlan": ("ADMIN", 'planId: "$plan"'),
    "deactivatePlan": ("ADMIN", 'planId: "$plan"'),
    "deletePlan": ("ADMIN", 'planId: "$plan"'),
    "createApiKey": ("ADMIN", 'name: "New", role: READ'),
    "revokeApiKey": ("ADMIN", 'apiKeyId: "$unknown"'),
    "createWebhookEndpoint": ("ADMIN", 'url: ""'),
    "updateWebhookEndpoint": ("ADMIN", ENDPOINT),
    "deleteWebhookEndpoint": ("ADMIN", ENDPOINT),
    "rotateWebhookSecret": ("ADMIN", ENDPOINT),
    "sendTestWebhook": ("ADMIN", ENDPOINT),
    "redeliverWebhook": ("ADMIN", 'webhookDeliveryId: "$unknown"'),
}
UNBOUND_ONLY = {"createOrganizationToken", "organizationErasedAt"}
# Scoped like the query of the same name; tests/web/test_subscriptions.py holds it to that.
SUBSCRIPTIONS = {"events"}
NESTED_ARGUMENTS = {
    "Organization.entitlementInstanceByName": '(entitlementDefinitionName: "Pro")',
    "Organization.balance": '(limitKey: "credits")',
    "Organization.usage": '(limitKey: "credits", startDate: "2027-03-10", endDate: "2027-03-10")',
    "Organization.usageReport": (
        '(limitKey: "credits", startDate: "2027-03-10", endDate: "2027-03-10", groupBy: ACTION)'
    ),
    "Organization.usageByBeneficiary": (
        '(limitKey: "credits", startDate: "2027-03-10", endDate: "2027-03-10")'
    ),
    "EntitlementDefinition.plans": "(includeSuperseded: true)",
}


def everything(type_, depth, above=()):
    """Selects all that can be reached from a type, so that a new field is walked too."""
    if is_abstract_type(type_):
        options = SCHEMA.get_possible_types(type_)
        parts = (f"... on {each} {everything(each, depth, above)}" for each in options)
        return "{ " + " ".join(parts) + " }"
    parts = ["__typename"]
    for name, field in type_.fields.items():
        named, arguments = get_named_type(field.type), NESTED_ARGUMENTS.get(f"{type_}.{name}", "")
        assert arguments or not any(map(is_required_argument, field.args.values())), name
        if is_leaf_type(named):
            parts.append(f"{type_}_{name}: {name}")
        elif depth and named not in above and name != "edges":
            # These two only sort the answers of `features`, which is walked in full.
            deeper = 0 if name in ("metered", "unmetered") else depth - 1
            below = everything(named, deeper, (*above, type_))
            parts.append(f"{type_}_{name}: {name}{arguments} {below}")
    return "{ " + " ".join(parts) + " }"


def documents(ids, depth):
    for keyword, root, rules in [
        ("query", SCHEMA.query_type, QUERIES),
        ("mutation", SCHEMA.mutation_type, MUTATIONS),
    ]:
        for name, (role, arguments) in rules.items():
            arguments = re.sub(r"\$(\w+)", lambda m: ids.get(m[1], UNKNOWN_ID), arguments)
            arguments = arguments if keyword == "query" else f"input: {{{arguments}}}"
            reach = depth if ROLES.index(role) < 2 else 0
            reach = min(reach, 2) if name == "snapshots" else reach
            returned = get_named_type(root.fields[name].type)
            selection = "" if is_leaf_type(returned) else everything(returned, reach)
            call = f"{name}({arguments})" if arguments else name
            yield name, role, f"{keyword} {{ {call} {selection} }}"


def unlisted(name, reply):
    """A snapshot has every key that is not internal, so that a client can tell a typo."""
    if name not in ("snapshot", "snapshots"):
        return reply
    assert not re.search('"Feature_key": ?"PRIVATE unsold"', reply)
    return reply.replace("PRIVATE unsold", "")


@pytest.fixture
async def api(serve):
    return await serve(max_aliases=10**5, max_fields=10**5, max_tokens=10**6)


@pytest.fixture
async def ids(api):
    """Acme's data. PRIVATE marks what only the vendor may see, and ACME what Acme may too."""
    vendor = api.using((await api.ok("createApiKey", name="PRIVATE key", role="ADMIN"))["secret"])
    org = await vendor.organization("ACME Ltd", externalId="ACME")
    definition = await vendor.definition(description="ACME product")
    await vendor.definition("PRIVATE product")
    public = await vendor.facet(definition, "ACME tier")
    internal = await vendor.facet(definition, "PRIVATE facet")
    values = [facet("ACME tier", "ACME gold"), facet("PRIVATE facet", "PRIVATE value")]
    seen = await vendor.feature("seen", "TEXT", name="ACME feature")
    secret = await vendor.feature("PRIVATE flag", isInternal=True)
    unsold = await vendor.feature("PRIVATE unsold")
    await vendor.feature("PRIVATE meter", "METERED", isInternal=True)
    limits = [limit(100, "CAPACITY"), limit(1, key="PRIVATE meter")]
    gives = {"limits": limits, "features": values_of({"seen": "ACME text", "PRIVATE flag": True})}
    plan = await vendor.plan(definition, "ACME plan", term=MONTH, facets=values, **gives)
    sibling = await vendor.plan(definition, "PRIVATE sibling")
    rival = await vendor.definition("PRIVATE rival")
    terms = {"availableFor": ["ACME plan", "PRIVATE sibling"], "excludes": [rival]}
    await vendor.add_on(definition, "ACME extra", **terms)
    unissued = (await vendor.ok("revisePlan", planId=plan, name="PRIVATE plan"))["plan"]["id"]
    private = {"sourceData": "PRIVATE source", "idempotencyKey": "k"}
    held = await vendor.grant(
        org, planId=plan, notes="PRIVATE note", beneficiaries=[entity("ACME")], **private
    )
    await vendor.act("setFacetValues", held, facets=[facet("PRIVATE facet", "PRIVATE other")])
    await vendor.grant(org, "ACME extra", notes="PRIVATE addon")
    await vendor.override(held, "seen", "ACME deal", reason="PRIVATE deal")
    await vendor.override(held, "PRIVATE flag", False)
    await vendor.act("setQuantity", held, quantity=3, when="PERIOD_END")
    hidden = await vendor.consume(org, 1, limitKey="PRIVATE meter")
    await vendor.act("setEntitlementNotes", held, notes="PRIVATE later")
    await vendor.act("cancelEntitlement", held, reason="PRIVATE reason")
    await vendor.ok("updateFacetDefinition", facetDefinitionId=internal, isInternal=True)
    await vendor.consume(org, 1, idempotencyKey="k")
    charge = await vendor.consume(org, 5, sourceData="PRIVATE usage", reason="ACME job")
    instances = (await api.instance(held))["facetInstances"]
    return {
        "org": org,
        "definition": definition,
        "facet": public,
        "plan": plan,
        "entitlement": held,
        "number": "1",
        "charge": charge["ledgerEntries"][0]["id"],
        "reservation": await vendor.reserve(org, 1),
        "facet_instance": instances[0]["id"],
        "event": (await api.history(held, "id"))[0]["id"],
        "hidden_facet": internal,
        "hidden_facet_instance": instances[1]["id"],
        "hidden_plan": unissued,
        "hidden_sibling": sibling,
        "feature": seen,
        "hidden_key": (await api.query("{ apiKeys { nodes { id } } }"))["nodes"][0]["id"],
        "hidden_feature": secret,
        "hidden_unsold": unsold,
        "hidden_charge": hidden["ledgerEntries"][0]["id"],
    }


def test_every_root_field_has_a_stated_rule():
    assert set(QUERIES) == set(SCHEMA.query_type.fields)
    assert set(MUTATIONS) == set(SCHEMA.mutation_type.fields)
    assert set(SCHEMA.subscription_type.fields) == SUBSCRIPTIONS
    fields = SCHEMA.query_type.fields | SCHEMA.mutation_type.fields
    for name, (role, _) in (QUERIES | MUTATIONS).items():
        assert (f"Needs the {role} role" in fields[name].description) == (role != "READ"), name


async def test_each_role_may_use_exactly_its_fields(api, ids):
    for role in ROLES:
        caller = await api.with_key(role)
        for name, needed, document in documents(ids, 0):
            reply = await caller.raw(document)
            expected = "FORBIDDEN" if ROLES.index(role) < ROLES.index(needed) else None
            assert (code_of(reply) if "errors" in reply else None) == expected, (role, name, reply)


async def test_to_an_outsider_another_organization_is_as_if_it_did_not_exist(api, ids, sql):
    other = await api.organization("Other")
    token = (await api.ok("createOrganizationToken", organizationId=other))["token"]
    outsiders = [await api.with_key("METER", other), api.using(token)]
    events = await sql.fetchval("SELECT count(*) FROM events")
    aimed, astray = documents(ids, 3), documents({"number": "999"}, 3)
    for (name, _, real), (_, _, unknown) in zip(aimed, astray, strict=True):
        for outsider in outsiders:
            seen = (await outsider.post(real)).text
            assert not re.search("ACME|PRIVATE|GRAPHQL_|INTERNAL_", unlisted(name, seen)), name
            for each in ids.values():
                seen = seen.replace(each, UNKNOWN_ID) if len(each) > 1 else seen
            # A bound caller's cursor is new each time: tests/api/test_changes.py covers it.
            assert name == "changes" or seen == (await outsider.post(unknown)).text, name
    assert await sql.fetchval("SELECT count(*) FROM events") == events

    outsider = outsiders[0]
    for node_id in (*ids.values(), "external:ACME"):
        assert await outsider.query("query ($id: ID!) { node(id: $id) { id } }", id=node_id) is None
    start = await api.query("{ organizations(last: 1) { edges { cursor } } }")
    assert await outsider.query(
        """query ($cursor: String) { organizations(before: $cursor) { totalCount nodes { id } }
            found: organizations(search: "acme") { totalCount }
            entitlementDefinitions { totalCount }
            entitlementInstances(filter: {beneficiary: {entityType: "user", entityId: "ACME"}})
                { totalCount } entitlementDefinition(name: "Pro") { id } }""",
        cursor=start["edges"][0]["cursor"],
    ) == {
        "organizations": {"totalCount": 1, "nodes": []},
        "found": {"totalCount": 0},
        "entitlementDefinitions": {"totalCount": 0},
        "entitlementInstances": {"totalCount": 0},
        "entitlementDefinition": None,
    }
    assert await outsider.reason(other, "PRIVATE product") == await outsider.reason(other, "Nope")
    theirs = {"limitKey": "credits", "quantity": 1, "entitlementId": ids["entitlement"]}
    refusal = await outsider.refused("consumeQuantity", organizationId=other, **theirs)
    assert refusal == "NOT_FOUND entitlementId"


async def test_a_bound_caller_sees_its_own_data_but_nothing_private(api, ids):
    partner, seen, vendor_sees = await api.with_key("METER", ids["org"]), "", ""
    for name, role, document in documents(ids, 5):
        reply = await partner.raw(document)
        is_forbidden = role in ("WRITE", "ADMIN") or name in UNBOUND_ONLY
        is_forbidden &= name != "previewPlanChange"
        assert ("errors" in reply) == is_forbidden, (name, reply)
        seen += unlisted(name, json.dumps(reply))
        vendor_sees += (await api.post(document)).text if name in QUERIES else ""
    any_node = f"query ($id: ID!) {{ node(id: $id) {everything(SCHEMA.type_map['Node'], 1)} }}"
    for name, node_id in ids.items():
        node = await partner.query(any_node, id=node_id)
        assert (node is None) == (name.startswith("hidden") or name == "number"), name
        seen += json.dumps(node)

    def marks(word, text):
        return set(re.findall(rf"{word} (\w+)", text))

    assert marks("ACME", seen) == {"Ltd", "product", "tier", "gold", "plan", "job"} | {
        "feature",
        "text",
        "deal",
        "extra",
    }
    assert marks("PRIVATE", seen) == set()
    planted = "key product facet value plan source note other later reason usage"
    planted += " flag unsold meter sibling rival addon deal"
    assert marks("PRIVATE", vendor_sees) == set(planted.split())


async def test_a_public_plan_leads_to_nothing_private(api, ids):
    hidden = {"features": values_of({"PRIVATE flag": True, "seen": "PUBLIC"}), "isPublic": True}
    hidden |= {"limits": [limit(1, key="PRIVATE meter")], "facets": [facet("PRIVATE facet", "x")]}
    rival = await api.definition("PRIVATE needed")
    old = await api.plan(ids["definition"], "PRIVATE draft", onlyWithout=rival, **hidden)
    await api.grant(await api.organization("Other"), planId=old)
    await api.ok("revisePlan", planId=old, name="PUBLIC plan")
    terms = {"availableFor": ["PUBLIC plan", "PRIVATE sibling"], "requires": [rival]}
    await api.add_on(ids["definition"], "PUBLIC extra", isPublic=True, **terms)
    await api.ok("deactivatePlan", planId=await api.plan(rival, "PRIVATE retired", isPublic=True))
    stranger, seen = await api.with_key("READ", await api.organization("Stranger")), ""
    for name, _, document in documents(ids, 6):
        if name in ("plans", "features", "entitlementDefinitions"):
            reply = await stranger.raw(document)
            assert "errors" not in reply
            seen += json.dumps(reply)
    assert set(re.findall(r"(?:PUBLIC|PRIVATE) \w+", seen)) == {"PUBLIC plan", "PUBLIC extra"}
    assert set(re.findall(r'subscriberCount": (\d+)', seen)) == {"0"}


async def test_an_internal_facet_cannot_be_probed_by_a_filter_or_a_check(api, ids):
    partner = await api.with_key("READ", ids["org"])
    by_id = {"facetDefinitionId": ids["hidden_facet"], "values": []}
    for probe in (facet("PRIVATE facet", "PRIVATE other"), by_id):
        assert await api.listed(facet=probe) == [ids["entitlement"]]
        assert await partner.listed(facet=probe) == []
        assert await api.reason(ids["org"], facets=[probe]) == "GRANTED"
        assert await partner.reason(ids["org"], facets=[probe]) == "FACET_MISMATCH"
    path = f"/api/workspace/entitlement-operations/entitlements/{ids['entitlement']}"
    detail = (await partner.http.get(path, headers=partner.headers)).text
    assert ("ACME gold" in detail, "PRIVATE" in detail) == (True, False)


async def test_an_internal_feature_cannot_be_probed_or_spent(api, ids):
    partner = await api.with_key("METER", ids["org"])
    for key in ("PRIVATE flag", "PRIVATE meter", "PRIVATE unsold", "typo"):
        answer = await partner.has(ids["org"], key)
        assert (answer["reason"], answer["value"]) == ("NOT_GRANTED", None), key
        assert await partner.balance(ids["org"], key) is None
        spend = {"organizationId": ids["org"], "limitKey": key, "quantity": 1}
        assert await partner.refused("consumeQuantity", **spend) == "NOT_ENTITLED limitKey"
    assert (await api.has(ids["org"], "PRIVATE meter"))["reason"] == "LIMIT_EXCEEDED"
    assert await partner.listed(featureKey="PRIVATE meter") == []
    assert await api.listed(featureKey="PRIVATE meter") == [ids["entitlement"]]
    by_actor = '{ events(filter: {actor: "PRIVATE key"}) { nodes { id } } }'
    assert [bool((await each.query(by_actor))["nodes"]) for each in (partner, api)] == [False, True]
    assert await partner.listed(planName="PRIVATE plan") == []
    assert await api.listed(planName="PRIVATE plan") == [ids["entitlement"]]


async def test_a_bound_callers_replay_of_an_internal_consume_is_refused_like_any_other(api, org):
    await api.grant_on_plan(org, limits=[limit(10)])
    await api.ok("updateFeature", key="credits", isInternal=True)
    await api.consume(org, 1, idempotencyKey="vendors")
    bound, replies = await api.with_key("METER", org), []
    for key, quantity in (("vendors", 1), ("vendors", 2), ("new", 1)):
        given = {"organizationId": org, "limitKey": "credits", "quantity": quantity}
        replies.append(await bound.call("consumeQuantity", **given, idempotencyKey=key))
    assert replies[0] == replies[1] == replies[2]
    assert replies[0]["userErrors"][0]["code"] == "NOT_ENTITLED"

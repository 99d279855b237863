"""Drives the API over HTTP, the way a program would."""

import json
from fractions import Fraction
from math import inf

from graphql import get_named_type

from app.api.schema import schema
from app.services import clock

ADMIN_KEY = "admin-key-for-the-tests"

INSTANCE = """id organizationId entitlementDefinitionId startDate endDate notes isInForce
    daysRemaining facetInstances { id facetDefinitionId facetDefinitionName values }"""
DETAIL = """id entitlementNumber status effectiveState startsAt endsAt graceEndsAt cancelledAt
    rowVersion availableActions plan { id name version } issuedTermsText
    periods { nodes { sequence startsAt endsAt status } }
    limits { key granted used reserved available resetsAt }"""
BALANCE = "granted used reserved available"
VALUE = "value { enabled number isUnlimited text list }"
WARNINGS = "warnings { code message }"
SELECTIONS = {
    "OrganizationPayload": "organization { id name externalId timeZone isArchived }",
    "EntitlementDefinitionPayload": """entitlementDefinition
        { id name description isActive allowMultipleInstances defaultTermDays }""",
    "FacetDefinitionPayload": "facetDefinition { id name isActive isRequired allowedValues }",
    "PlanPayload": """plan { id name version graceDays isActive term { count unit }
        renewalPolicy { id mode } limits { key quantity }
        facets { facetDefinitionName values } }""",
    "FeaturePayload": "feature { id key type name unit isInternal }",
    "DeletePayload": "deletedId",
    "ClockPayload": "now",
    "EntitlementPayload": f"""entitlementInstance {{ {INSTANCE} }}
        runtimeEntitlement {{ {DETAIL} }} {WARNINGS}""",
    "EntitlementsPayload": f"entitlementInstances {{ id }} {WARNINGS}",
    "QuantityPayload": f"""ledgerEntries {{ id entitlementId operation quantity availableAfter }}
        reservation {{ id status quantity expiresAt }} balance {{ {BALANCE} }} {WARNINGS}""",
    "RecordUsagePayload": "results { isDuplicate }",
    "ApiKeyPayload": "apiKey { id role revokedAt } secret",
    "LicensePayload": "license expiresAt",
    "OrganizationTokenPayload": "token expiresAt",
    "WebhookEndpointPayload": "webhookEndpoint { id url isEnabled eventTypes } secret",
    "WebhookDeliveryPayload": "webhookDelivery { id status }",
}
MONTH = {"count": 1, "unit": "MONTH"}
YEAR = {"count": 1, "unit": "YEAR"}


def mutation_document(name, selection=None):
    field = schema._schema.mutation_type.fields[name]
    selection = selection or SELECTIONS[get_named_type(field.type).name]
    return f"""mutation ($input: {field.args["input"].type}) {{
        {name}(input: $input) {{ {selection} userErrors {{ code message field }} }} }}"""


def facet(name, *values):
    return {"facetDefinitionName": name, "values": list(values)}


def entity(entity_id, entity_type="user"):
    return {"entityType": entity_type, "entityId": entity_id}


def limit(quantity, family="BALANCE", key="credits", **more):
    return {"key": key, "family": family, "quantity": quantity, **more}


def value_of(value):
    """A FeatureValueInput. `inf` is unlimited."""
    if value == inf:
        return {"isUnlimited": True}
    return {{bool: "enabled", int: "number", str: "text", list: "list"}[type(value)]: value}


def values_of(values, **more):
    return [{"key": key, "value": value_of(value), **more} for key, value in values.items()]


def plain(value):
    """The reverse of `value_of`."""
    if value is None or value["isUnlimited"]:
        return value and inf
    if value["number"] is not None:
        return Fraction(value["number"])
    return next((value[k] for k in ("text", "list") if value[k] is not None), value["enabled"])


def codes(payload):
    return [warning["code"] for warning in payload["warnings"]]


def policy(mode, lead_days=0):
    return {"key": mode.lower(), "mode": mode, "leadDays": lead_days}


def code_of(reply):
    return reply["errors"][0]["extensions"]["code"]


class Api:
    def __init__(self, http, token, state=None):
        self.http, self.token, self.state = http, token, state
        self.url = str(http.base_url).rstrip("/")
        self.headers = {"authorization": f"Bearer {token}"}

    def using(self, token):
        return Api(self.http, token, self.state)

    async def with_key(self, role, organization=None):
        made = await self.ok("createApiKey", name=role, role=role, organizationId=organization)
        return self.using(made["secret"])

    async def post(self, query, variables=None, **more):
        body = json.dumps({"query": query, "variables": variables, **more})
        headers = self.headers | {"content-type": "application/json"}
        return await self.http.post("/graphql", content=body, headers=headers)

    async def raw(self, query, /, **variables):
        return (await self.post(query, variables)).json()

    async def query(self, query, /, **variables):
        """The data, or the one root field's value."""
        reply = await self.raw(query, **variables)
        assert "errors" not in reply, reply["errors"]
        data = reply["data"]
        return next(iter(data.values())) if len(data) == 1 else data

    async def call(self, mutation, selection=None, /, **given):
        return await self.query(mutation_document(mutation, selection), input=given)

    async def ok(self, mutation, selection=None, /, **given):
        payload = await self.call(mutation, selection, **given)
        assert payload["userErrors"] == [], payload["userErrors"]
        return payload

    async def refused(self, mutation, /, **given):
        """The refusal's code and field path, as `CODE a.b`. Its message is in `last_message`."""
        [error] = (await self.call(mutation, **given))["userErrors"]
        self.last_message = error["message"]
        assert error["field"][0] == "input"
        return f"{error['code']} {'.'.join(error['field'][1:])}"

    async def organization(self, name="Acme", **more):
        return (await self.ok("createOrganization", name=name, **more))["organization"]["id"]

    async def definition(self, name="Pro", **more):
        made = await self.ok("createEntitlementDefinition", name=name, **more)
        return made["entitlementDefinition"]["id"]

    async def facet(self, definition, name, **more):
        made = await self.ok(
            "createFacetDefinition", entitlementDefinitionId=definition, name=name, **more
        )
        return made["facetDefinition"]["id"]

    async def plan(self, definition, name="Standard", **more):
        made = await self.ok("createPlan", entitlementDefinitionId=definition, name=name, **more)
        return made["plan"]["id"]

    async def feature(self, key, kind="BOOLEAN", **more):
        return (await self.ok("createFeature", key=key, type=kind, **more))["feature"]["id"]

    async def add_on(self, base, name, **more):
        """Makes a definition with one plan, which is an add-on. Returns the definition's id."""
        terms = {k: more.pop(k) for k in ("availableFor", "requires", "excludes") if k in more}
        definition = await self.definition(name)
        await self.plan(definition, name, addOn={"baseDefinitionId": base, **terms}, **more)
        return definition

    async def override(self, entitlement, key, value, **more):
        return await self.act("setOverride", entitlement, key=key, value=value_of(value), **more)

    async def has(self, organization, key, **more):
        """The answer of `checkFeature`, with plain values."""
        query = f"""query ($input: CheckFeatureInput!) {{ checkFeature(input: $input) {{
            allowed reason message validUntil {VALUE} balance {{ {BALANCE} overage }}
            sources {{ entitlement {{ instance {{ id }} }} {VALUE} isOverride }} }} }}"""
        found = await self.query(query, input={"organizationId": organization, "key": key, **more})
        assert found["allowed"] == (found["reason"] in ("GRANTED", "IN_GRACE"))
        sources = {s["entitlement"]["instance"]["id"]: plain(s["value"]) for s in found["sources"]}
        overridden = any(source["isOverride"] for source in found["sources"])
        return found | {
            "value": plain(found["value"]),
            "sources": sources,
            "isOverride": overridden,
        }

    async def value(self, organization, key, **more):
        return (await self.has(organization, key, **more))["value"]

    async def features(self, organization, **more):
        query = f"""query ($id: ID!, $at: DateTime, $beneficiary: EntityReferenceInput) {{
            organization(id: $id) {{ features(at: $at, beneficiary: $beneficiary) {{ key {VALUE} }}
            }} }}"""
        found = (await self.query(query, id=organization, **more))["features"]
        return {each["key"]: plain(each["value"]) for each in found}

    async def grant(self, organization, name="Pro", **more):
        made = await self.ok(
            "grantEntitlement",
            "entitlementInstance { id }",
            organizationId=organization,
            entitlementDefinitionName=name,
            **more,
        )
        return made["entitlementInstance"]["id"]

    async def grant_on_plan(self, organization, name="Pro", grant=None, **plan):
        """Makes a definition with one plan, and grants it."""
        plan_id = await self.plan(await self.definition(name), **plan)
        return await self.grant(organization, name, planId=plan_id, **(grant or {}))

    async def act(self, mutation, entitlement, **more):
        return (await self.ok(mutation, entitlementId=entitlement, **more))["runtimeEntitlement"]

    async def instance(self, entitlement, selection=INSTANCE):
        query = f"query ($id: ID!) {{ entitlementInstance(id: $id) {{ {selection} }} }}"
        return await self.query(query, id=entitlement)

    async def detail(self, entitlement, selection=DETAIL):
        query = f"query ($id: ID) {{ runtimeEntitlement(id: $id) {{ {selection} }} }}"
        return await self.query(query, id=entitlement)

    async def by_name(self, organization, name="Pro"):
        query = f"""query ($id: ID!, $name: String!) {{ entitlementInstanceByName(
            organizationId: $id, entitlementDefinitionName: $name) {{ {INSTANCE} }} }}"""
        return await self.query(query, id=organization, name=name)

    async def check(self, organization, name="Pro", **more):
        query = """query ($input: CheckAccessInput!) { checkAccess(input: $input)
            { allowed reason message validUntil entitlement { instance { id } } } }"""
        given = {"organizationId": organization, "entitlementDefinitionName": name, **more}
        return await self.query(query, input=given)

    async def reason(self, organization, name="Pro", **more):
        decision = await self.check(organization, name, **more)
        assert decision["allowed"] == (decision["reason"] in ("GRANTED", "IN_GRACE"))
        return decision["reason"]

    async def listed(self, **conditions):
        query = """query ($filter: EntitlementFilter)
            { entitlementInstances(filter: $filter, first: 250) { totalCount nodes { id } } }"""
        page = await self.query(query, filter=conditions)
        assert min(page["totalCount"], 250) == len(page["nodes"])
        return [node["id"] for node in page["nodes"]]

    async def history(self, entitlement, selection="type"):
        found = await self.detail(entitlement, f"history(first: 250) {{ nodes {{ {selection} }} }}")
        nodes = found["history"]["nodes"]
        return [node["type"] for node in nodes] if selection == "type" else nodes

    async def feed(self, after=None, selection="type", **more):
        """Follows the feed to its end. Returns the events and the cursor to go on from."""
        query = f"""query ($after: String, $organizationId: ID, $first: Int = 250) {{
            events(after: $after, organizationId: $organizationId, first: $first)
            {{ nodes {{ {selection} }} pageInfo {{ hasNextPage endCursor }} }} }}"""
        nodes, has_more = [], True
        while has_more:
            page = await self.query(query, after=after, **more)
            nodes += page["nodes"]
            has_more, after = (
                page["pageInfo"]["hasNextPage"],
                page["pageInfo"]["endCursor"] or after,
            )
        return [node["type"] for node in nodes] if selection == "type" else nodes, after

    async def balance(self, organization, key="credits"):
        query = f"""query ($id: ID!, $key: String!)
            {{ organization(id: $id) {{ balance(limitKey: $key) {{ {BALANCE} }} }} }}"""
        return (await self.query(query, id=organization, key=key))["balance"]

    async def available(self, organization, key="credits"):
        return (await self.balance(organization, key))["available"]

    async def consume(self, organization, quantity, mutation="consumeQuantity", **more):
        given = {"organizationId": organization, "limitKey": "credits", "quantity": quantity}
        return await self.ok(mutation, **given | more)

    async def reserve(self, organization, quantity, **more):
        made = await self.consume(organization, quantity, "reserveQuantity", **more)
        return made["reservation"]["id"]

    async def run_clock_job(self):
        await clock.catch_up(self.state.runtime)

    async def statements(self, selection, **wanted):
        """Runs the jobs, and lists the statements that there then are."""
        await clock.finish(self.state.runtime)
        query = f"""query ($organizationId: ID, $limitKey: String, $after: String) {{
            statements(organizationId: $organizationId, limitKey: $limitKey, first: 250,
                after: $after) {{ nodes {{ {selection} }}
                pageInfo {{ hasNextPage endCursor }} }} }}"""
        nodes, info = [], {"hasNextPage": True, "endCursor": None}
        while info["hasNextPage"]:
            page = await self.query(query, after=info["endCursor"], **wanted)
            nodes, info = nodes + page["nodes"], page["pageInfo"]
        return nodes

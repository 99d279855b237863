"""Records what a release serves and stores: `python -m tests.released.snapshot`.

The folder that it writes is committed with the release and never edited. The tests hold every
later version to it.
"""

import asyncio
import json
import re
import subprocess
import tempfile
from importlib.metadata import version
from pathlib import Path
from unittest.mock import patch

import asyncpg

from app.api.schema import sdl
from app.db.binaries import NEW_FOLDER_MAJOR, bin_dir
from app.db.embedded import embedded
from app.services import demo, erasure
from app.services.events import retention
from tests.support.client import MONTH, entity, limit, mutation_document, values_of
from tests.support.databases import Cluster
from tests.support.servers import Clock, grantbook, in_process

START, NOW = "2027-03-10T12:00:00Z", "2027-04-20T12:00:00Z"
EXAMPLE = "de300000-0000-4000-8000-00000000000"
ALDER = {"organizationId": "external:alder", "limitKey": "api_calls"}
QUARRY = "external:quarry"
RETRIED = [
    (
        "consumeQuantity",
        "ledgerEntries { id quantity }",
        ALDER | {"quantity": "1.50", "sourceData": {"job": 1}},
    ),
    (
        "renewEntitlement",
        "runtimeEntitlement { id }",
        {"entitlementId": f"{EXAMPLE}1", "newEndsAt": "2030-01-01T00:00:00+01:00"},
    ),
    (
        "grantEntitlement",
        "entitlementInstance { id }",
        {
            "organizationId": "external:harbor",
            "entitlementDefinitionName": "Top-up",
            "startDate": "2027-06-01",
            "endDate": None,
            "coveredResources": [entity("pc-1", "device")],
        },
    ),
]
QUESTION = """{
  organizations(includeArchived: true) { edges { cursor node { id name externalId timeZone
    archivedAt balances { limitKey granted used reserved available carried paid
      caps { quantity used isCustom resetsAt } }
    features { key allowed validUntil value { ...Value } }
    then: features(at: "2027-03-11T00:00:00Z") { key value { ...Value } }
    usageByBeneficiary(limitKey: "credits", startDate: "2027-03-01", endDate: "2027-04-30") {
      nodes { beneficiary { entityId } used } } } } }
  features { nodes { id key type name unit isInternal } }
  entitlementDefinitions { nodes { id name description modelType isActive allowMultipleInstances
    defaultTermDays grantOnOrganizationCreate
    facetDefinitions { id name isRequired isInternal allowMultipleValues allowedValues }
    plans(includeSuperseded: true) { id name version isPublic position metadata onlyWithout { id }
      term { count unit } graceDays termsText
      maxBeneficiaries renewalPolicy { id key mode leadDays } facets { facetDefinitionId values }
      limits { key family quantity unit allowOverage perBeneficiary rollover { windows }
        caps { quantity } rate { limitKey quantity } }
      features { key combine perUnit value { ...Value } } addOn { availableFor } } } }
  entitlementInstances(
      filter: {states: [SCHEDULED, ACTIVE, IN_GRACE, EXPIRED, SUSPENDED, REVOKED]}) {
    nodes { id startDate endDate notes facetInstances { id facetDefinitionId values }
      runtime { entitlementNumber effectiveState then: effectiveState(at: "2027-03-11T00:00:00Z")
        startsAt endsAt graceEndsAt cancelledAt issuedAt issuedBy sourceType issuedTermsText
        rowVersion plan { id } periods { nodes { sequence startsAt endsAt status } }
        quantity externalId parent { id } scheduledChange { effectiveAt quantity plan { id } }
        overrides { key mode endsAt reason value { ...Value } }
        limits { key granted used reserved resetsAt }
        quantityLedger { nodes { id operation quantity availableAfter sourceData occurredAt
          actionId paid paidFor { cost } } }
        beneficiaries { nodes { entity { entityId } } }
        coveredResources { nodes { entity { entityId } } } } } }
  events(first: 250) { edges { cursor node { id type actor occurredAt data } } }
  apiKeys { nodes { id name role organizationId } }
  webhookEndpoints { nodes { id url eventTypes deliveries { nodes { id status event { id } } } } }
}
fragment Value on FeatureValue { enabled number isUnlimited text list }"""


async def subscribe(api):
    """A customer with what the demo lacks: billing, seats, rollover and members."""
    await api.organization("Quarry Software", externalId="quarry")
    await api.feature("margin", "NUMBER", isInternal=True)
    credits = limit(1000, "QUOTA", resetEvery=MONTH, rollover={"windows": 1}, perBeneficiary=300)
    assistant = await api.grant_on_plan(
        QUARRY, "Assistant", limits=[credits], features=values_of({"margin": 7})
    )
    await api.act("setQuantity", assistant, quantity=3)
    for member in ("u-201", "u-202", "u-203"):
        await api.consume(QUARRY, 50, beneficiary=entity(member))
    for external_id, status in (("sub_0", "ENDED"), ("sub_1", "ACTIVE")):
        await api.ok(
            "syncEntitlement",
            organizationId=QUARRY,
            externalId=external_id,
            status=status,
            asOf=START,
            entitlementDefinitionName="Workspace",
            planName="Business",
            periodStartsAt=START,
            periodEndsAt="2028-03-10T12:00:00Z",
        )


async def spend(api):
    """Leaves a rate, caps of both kinds and a gauge."""
    paced = [{"quantity": 50, "every": {"count": 5, "unit": "HOUR"}, "isRolling": True}]
    images = limit(2, "QUOTA", "images", rate={"limitKey": "credits", "quantity": 10}, caps=paced)
    await api.grant_on_plan(QUARRY, "Images", limits=[images], isPublic=True, metadata={"eur": 9})
    await api.ok("setCap", organizationId=QUARRY, limitKey="credits", quantity=900)
    await api.consume(QUARRY, 5, limitKey="images")
    await api.ok("setUsage", organizationId=QUARRY, limitKey="projects", quantity=4)


async def forget(api):
    """Leaves dropped events, one erasure that is done, and one that is under way."""
    await api.feed()
    await retention.sweep(api.state.runtime, 30)
    gone = await api.organization("Gone", externalId="gone")
    for mutation in ("archiveOrganization", "eraseOrganization"):
        await api.ok(mutation, organizationId=gone)
    await api.ok("eraseEntity", organizationId=QUARRY, entity=entity("u-202"))
    with patch.object(erasure, "_run"):
        await api.ok("eraseEntity", organizationId=QUARRY, entity=entity("u-203"))


async def record(url, folder):
    clock = Clock(START)
    async with in_process(url, clock) as api:
        await demo.load_if_empty(api.state.runtime)
        await api.ok("createWebhookEndpoint", url="https://hooks.invalid/", eventTypes=["limit.*"])
        await subscribe(api)
        plan = (await api.detail(f"{EXAMPLE}3"))["plan"]["id"]
        await api.ok("revisePlan", planId=plan, graceDays=3)
        await api.act("suspendEntitlement", f"{EXAMPLE}1")
        await api.act("revokeEntitlement", f"{EXAMPLE}2", reason="Ended")
        clock.advance(days=2)
        await api.act("resumeEntitlement", f"{EXAMPLE}1")
        await api.act("changePlan", f"{EXAMPLE}4", planName="Team")
        await api.act("cancelEntitlement", f"{EXAMPLE}4")
        await api.ok("reserveQuantity", **ALDER, quantity=5)
        await api.ok("archiveOrganization", organizationId="external:kestrel")
        clock.set(NOW)
        await api.run_clock_job()
        [charge, *_] = (await api.ok("consumeQuantity", **ALDER, quantity=90_000))["ledgerEntries"]
        await api.ok("reverseQuantity", ledgerEntryId=charge["id"], quantity="0.25")
        await api.ok("reserveQuantity", **ALDER, quantity=7)
        await api.ok(
            "adjustQuantity",
            entitlementId=f"{EXAMPLE}3",
            limitKey="projects",
            delta=5,
            reason="Gift",
        )
        await api.consume(QUARRY, 20, beneficiary=entity("u-201"))
        await spend(api)
        await api.act("changePlan", f"{EXAMPLE}3", planName="Business", when="PERIOD_END")
        await api.ok("issueLicense", organizationId=QUARRY)
        await grantbook("keys", "rotate-license", "--database-url", url)
        await forget(api)
        key = (await api.ok("createApiKey", name="Fixture", role="ADMIN"))["secret"]
        asked = [
            {
                "query": mutation_document(name, selection),
                "variables": {"input": given | {"idempotencyKey": "k"}},
            }
            for name, selection, given in RETRIED
        ]
        for each in [*asked, question := {"query": QUESTION, "variables": {}}]:
            reply = (await api.post(**each)).json()
            assert "errors" not in reply, reply["errors"]
            each["data"] = reply["data"]
        license_keys = (await api.http.get("/.well-known/jwks.json")).json()
    answers = {"now": NOW, "key": key, "licenseKeys": license_keys, "requests": [*asked, question]}
    (folder / "answers.json").write_text(json.dumps(answers, separators=(",", ":")) + "\n")


async def empty_tables(url):
    sql = await asyncpg.connect(url)
    names = [row[0] for row in await sql.fetch("SELECT relname FROM pg_stat_user_tables")]
    empty = [name for name in names if not await sql.fetch(f"SELECT FROM {name} LIMIT 1")]
    await sql.close()
    return empty


async def main():
    folder = Path(__file__).parent / version("grantbook")
    folder.mkdir()
    for older in folder.parent.glob("*/schema.graphql"):
        older.unlink()
    (folder / "schema.graphql").write_text(sdl())
    with tempfile.TemporaryDirectory() as data_dir, embedded(Path(data_dir)) as url:
        async with Cluster(url) as cluster, cluster.database() as database_url:
            await record(database_url, folder)
            assert not (empty := await empty_tables(database_url)), f"Fill {empty} too."
            command = [
                bin_dir(NEW_FOLDER_MAJOR) / "pg_dump",
                "--no-owner",
                "--rows-per-insert=1000",
                database_url,
            ]
            dump = subprocess.check_output(command, text=True)
    # Without comments and psql's own commands, any driver can run it.
    (folder / "data.sql").write_text(re.sub(r"(?m)^(--.*|\\.*|)\n", "", dump))


if __name__ == "__main__":
    asyncio.run(main())

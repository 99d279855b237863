"""Whether each order and filter costs the same with ten times the organizations."""

from datetime import UTC, datetime, timedelta

from bench.harness import Options, alternate, compare, grantbook, guid, psql, seeded, settle, wrk
from bench.workloads import body

_SIZES = 4_000, 40_000
# Ten events for each organization, a minute apart. The rare things are as few at either size.
_MORE = """UPDATE entitlements SET suspended_at = now() WHERE number % 100 = 1 AND number < 2000;
    INSERT INTO events (id, type, organization_id, actor, occurred_at, data, position)
    SELECT gen_random_uuid(),
           CASE WHEN number < 20 THEN 'plan.created' ELSE 'entitlement.granted' END,
           organization_id, CASE WHEN number < 20 THEN 'ann' ELSE 'bench' END,
           now() - (max(number) OVER () - number) * interval '1 minute', '{}', number
    FROM entitlements"""


def _lists() -> list[str]:
    now = datetime.now(UTC)
    day = now.date() + timedelta(days=100)
    span = (f'"{(now - timedelta(days=days)).isoformat()}"' for days in (10, 9))
    return [
        *(f"organizations(orderBy: {{field: {field}}})" for field in ("NAME", "CREATED_AT")),
        *(
            f"entitlementInstances(orderBy: {{field: {field}, direction: DESC}})"
            for field in ("ISSUED_AT", "START_DATE", "END_DATE")
        ),
        f'entitlementInstances(orderBy: {{field: END_DATE}}, filter: {{endsOnOrAfter: "{day}"}})',
        'entitlementInstances(filter: {featureKey: "credits"})',
        'entitlementInstances(filter: {featureKey: "rare"}, orderBy: {field: END_DATE})',
        "entitlementInstances(filter: {states: [SUSPENDED]})",
        'events(filter: {types: ["plan.*"]}, last: 50)',
        'events(filter: {actor: "ann"}, last: 50)',
        "events(filter: {{since: {}, until: {}}})".format(*span),
    ]


def run(options: Options) -> None:
    urls = [seeded(options.cluster_url, size) for size in _SIZES]
    for url in urls:
        psql(url, "-c", _MORE)
    with grantbook(urls[0]) as small, grantbook(urls[1]) as large:
        for server, url in zip((small, large), urls, strict=True):
            server.write("createFeature", key="rare", type="BOOLEAN")
            server.define("Rare", features=[{"key": "rare", "value": {"enabled": True}}])
            for number in range(1, 21):
                names = {"entitlementDefinitionName": "Rare", "planName": "Rare"}
                server.write("grantEntitlement", organizationId=guid(1, number), **names)
            settle(url)
        for field in _lists():
            request = body(f"{{ list: {field} {{ nodes {{ id }} }} }}")
            if not large.ask(request)["list"]["nodes"]:
                raise SystemExit(f"{field} found nothing.")
            figures = alternate(
                options, small=wrk(small, [request], 1), large=wrk(large, [request], 1)
            )
            label = f"`{field}`, 40,000 organizations"
            compare(label, figures["large"], figures["small"], "4,000", 0.8)

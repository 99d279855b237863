"""The page of 50 organizations with no GraphQL, key, log or rule: what the same stack can do."""

import base64
import os
from typing import Any

import asyncpg
import orjson
import uvicorn

from app.db.pool import SERVER_SETTINGS

_ORGANIZATIONS = """SELECT id::text, name FROM organizations
    WHERE archived_at IS NULL AND number > $1 ORDER BY number LIMIT 50"""
_ENTITLEMENTS = """SELECT e.* FROM unnest($1::text[]::uuid[]) k (id), LATERAL (
    SELECT organization_id::text, id::text, start_date::text, end_date::text, notes,
           definition_id::text
    FROM entitlements WHERE organization_id = k.id AND revoked_at IS NULL
    ORDER BY number LIMIT 50) e"""
_DEFINITIONS = "SELECT id::text, name FROM definitions WHERE id = ANY ($1::text[]::uuid[])"
_FACETS = """SELECT f.entitlement_id::text, f.id::text, d.id::text, d.name, f.facet_values
    FROM facet_instances f JOIN facet_definitions d ON d.id = f.facet_definition_id
    WHERE f.entitlement_id = ANY ($1::text[]::uuid[]) ORDER BY d.number"""

_pools: list[Any] = []


async def _page(db: Any, after: int) -> list[dict[str, Any]]:
    organizations = await db.fetch(_ORGANIZATIONS, after)
    held: dict[str, list[Any]] = {row[0]: [] for row in organizations}
    entitlements = await db.fetch(_ENTITLEMENTS, list(held))
    rows = await db.fetch(_DEFINITIONS, list({row[5] for row in entitlements}))
    definitions = {id_: {"id": id_, "name": name} for id_, name in rows}
    facets: dict[str, list[Any]] = {row[1]: [] for row in entitlements}
    for owner, id_, facet_id, name, values in await db.fetch(_FACETS, list(facets)):
        facets[owner].append(
            {
                "id": id_,
                "facetDefinitionId": facet_id,
                "facetDefinitionName": name,
                "values": values,
            }
        )
    for owner, id_, start, end, notes, definition_id in entitlements:
        held[owner].append(
            {
                "id": id_,
                "startDate": start,
                "endDate": end,
                "notes": notes,
                "entitlementDefinition": definitions[definition_id],
                "facetInstances": facets[id_],
            }
        )
    return [
        {"id": id_, "name": name, "entitlementInstances": {"nodes": held[id_]}}
        for id_, name in organizations
    ]


async def application(scope: Any, receive: Any, send: Any) -> None:
    if not _pools:
        url = os.environ["DATABASE_URL"]
        _pools.append(await asyncpg.create_pool(url, server_settings=SERVER_SETTINGS))
    cursor = orjson.loads((await receive())["body"]).get("variables", {}).get("after")
    after = int(base64.urlsafe_b64decode(cursor).split(b":")[1]) if cursor else 0
    async with _pools[0].acquire() as db:
        body = orjson.dumps({"data": {"it": {"nodes": await _page(db, after)}}})
    headers = [(b"content-type", b"application/json"), (b"content-length", b"%d" % len(body))]
    await send({"type": "http.response.start", "status": 200, "headers": headers})
    await send({"type": "http.response.body", "body": body})


if __name__ == "__main__":
    uvicorn.run(application, port=int(os.environ["PORT"]), lifespan="off", access_log=False)

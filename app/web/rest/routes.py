"""The REST route for one entitlement's detail, and its OpenAPI document."""

from functools import cache
from http import HTTPStatus
from importlib.metadata import version
from itertools import chain
from typing import Any
from urllib.parse import quote

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema
from starlette.requests import Request
from starlette.responses import Response

from app.domain.catalog.features import UNLIMITED, Value, parts
from app.domain.core.ids import entitlement_guid
from app.domain.entitlements.attachments import Kind
from app.domain.entitlements.records import Entitlement
from app.execution.ceilings import Ceilings
from app.execution.errors import RequestError
from app.execution.tally import Tally, key_bytes
from app.services import access
from app.services.catalog import reads as catalog
from app.services.core.paging import PageRequest
from app.services.core.session import Session
from app.services.entitlements.reads import attachments, timelines
from app.services.entitlements.reads import records as entitlements
from app.services.metering.reads import ledger, limits
from app.services.organizations import reads as organizations
from app.web.gate import REJECTIONS, Gate, bearer, status_and_headers
from app.web.graphql.operations import MARKER_HEADER, read_marker
from app.web.rest.models import Detail, Envelope, Notice, Problem

PATH = "/api/workspace/entitlement-operations/entitlements/{entitlementId}"

_PROBLEM_JSON = "application/problem+json"
_NO_STORE = {"cache-control": "no-store"}
_LEDGER_ROWS = 50
_MOST_ITEMS = 10_000


def problem(request: Request, rejection: Exception) -> Response:
    status, headers = status_and_headers(rejection)
    body = Problem(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        detail=str(rejection),
        instance=quote(request.scope["path"]),
    )
    return Response(body.model_dump_json(), status, headers | _NO_STORE, _PROBLEM_JSON)


async def entitlement_detail(request: Request) -> Response:
    gate: Gate = request.app.state.gate
    token = bearer(request.headers.get("authorization")) or request.query_params.get("access_token")
    entitlement_id = entitlement_guid(request.path_params["entitlementId"])
    try:
        session = await gate.enter(token)
        request.scope["noted"]["caller"] = session.caller.name
        session.allow_replica(read_marker(request.headers.get(MARKER_HEADER), "X-Read-After"))
        e = (await entitlements.by_ids(session, [entitlement_id]))[0] if entitlement_id else None
        envelope = Envelope(data=await _detail(session, e) if e else None)
        ceilings = Ceilings.of(request.app.state.settings)
        _count(Tally(ceilings), [envelope.data])
    except (*REJECTIONS, RequestError) as rejection:
        return problem(request, rejection)
    if e is None:
        message = "No entitlement within the caller's reach has that id."
        envelope.errors = [Notice(type="NOT_FOUND", severity="ERROR", message=message)]
    body = envelope.model_dump_json(by_alias=True)
    return Response(body, 200 if e else 404, _NO_STORE, "application/json")


def _count(tally: Tally, values: list[Any]) -> None:
    """Goes down a level at a time, like the executor, before anything is encoded."""
    while values:
        models = [vars(value) for value in values if isinstance(value, BaseModel)]
        lists = [value for value in values if isinstance(value, list)]
        tally.leaves([value for value in values if not isinstance(value, BaseModel | list)])
        for model in models:
            tally.objects(1, len(model), key_bytes(model))
        tally.items(sum(map(len, lists)))
        values = [*chain(*(model.values() for model in models), *lists)]


def _value(value: Value) -> dict[str, Any]:
    return parts(value) | {"enabled": bool(value), "is_unlimited": value == UNLIMITED}


async def _detail(session: Session, e: Entitlement) -> Detail:
    ids, whole = [e.id], PageRequest("rest", _MOST_ITEMS)
    [model] = await catalog.definitions(session, [e.definition_id])
    [owner] = await organizations.by_ids(session, [e.organization_id])
    [issued] = await entitlements.provenance(session, ids)
    assert model and owner and issued
    plan = (await catalog.plans(session, [e.plan_id]))[0] if e.plan_id else None
    policy = plan and plan.renewal_policy
    [periods] = await timelines.period_pages(session, ids, whole._replace(from_end=True))
    [entries] = await ledger.pages(
        session, ids, PageRequest("rest", _LEDGER_ROWS, highest_first=True)
    )
    [resources] = await attachments.pages(session, ids, whole, Kind.RESOURCE)
    [beneficiaries] = await attachments.pages(session, ids, whole, Kind.BENEFICIARY)
    instants = ("starts", "ends", "grace_ends", "cancelled", "suspended", "revoked", "issued")
    return Detail.model_validate(
        {
            "id": e.id,
            "entitlement_number": e.number,
            "entitlement_model_id": model.id,
            "entitlement_model_display_name": model.name,
            "entitlement_model_description": model.description,
            "model_type": model.model_type,
            "plan_id": e.plan_id,
            "plan_display_name": plan and plan.name,
            "plan_description": plan and plan.description,
            "plan_version": plan and plan.version,
            "owner": owner.reference,
            "status": e.status,
            "effective_state": e.state(session.now),
            **{f"{name}_at": getattr(e, f"{name}_at") for name in instants},
            "issued_by": issued.issued_by,
            "source_type": issued.source_type,
            "source_data": issued.source_data,
            "issued_terms_text": issued.terms_text,
            "issued_terms_captured_at": issued.terms_captured_at,
            "renewal_policy_id": policy and policy.id,
            "renewal_policy_key": policy and policy.key,
            "renewal_mode_snapshot": e.renewal_mode,
            "renewal_lead_days": e.lead_days,
            "external_renewal_policy_key": policy and policy.external_policy_key,
            "facets": (await entitlements.facets_of(session, ids))[0],
            "periods": periods.nodes,
            "limits": [
                {
                    "key": limit.terms.key,
                    "limit_family": limit.terms.family,
                    "unit": limit.terms.unit,
                    "granted": limit.granted,
                    "used": limit.counter.used,
                    "reserved": limit.counter.reserved,
                    "available": limit.available,
                    "resets_at": limit.resets_at,
                }
                for limit in (await limits.of_entitlements(session, [limits.place_of(e)]))[0]
            ],
            "quantity_ledger": entries.nodes,
            "covered_resources": resources.nodes,
            "covered_resource_count": (await attachments.counts(session, ids, Kind.RESOURCE))[0],
            "beneficiaries": beneficiaries.nodes,
            "beneficiary_count": (await attachments.counts(session, ids, Kind.BENEFICIARY))[0],
            "available_actions": (await access.available_actions(session, ids))[0],
            "row_version": e.version_token,
            "quantity": e.quantity,
            "external_id": e.external_id,
            "parent_id": e.parent_id,
            "add_on_ids": [each.id for each in (await entitlements.add_ons_of(session, ids))[0]],
            "overrides": [
                {"value": _value(o.value)}
                | {
                    name: getattr(o, name)
                    for name in ("key", "mode", "starts_at", "ends_at", "reason")
                }
                for o in (await timelines.running_overrides(session, ids))[0]
            ],
            "scheduled_change": e.scheduled
            and {
                "effective_at": e.change_expected_at,
                "plan_id": e.next_plan_id,
                "quantity": e.scheduled.quantity or e.quantity,
            },
        }
    )


@cache
def openapi() -> dict[str, Any]:
    _, schemas = models_json_schema(
        [(Envelope, "serialization"), (Problem, "serialization")],
        ref_template="#/components/schemas/{model}",
    )

    def reply(description: str, model: str, media_type: str) -> dict[str, Any]:
        schema = {"$ref": f"#/components/schemas/{model}"}
        return {"description": description, "content": {media_type: {"schema": schema}}}

    operation = {
        "operationId": "getEntitlement",
        "summary": "One entitlement in full",
        "description": "Enums are integers in Grantbook's own numbering, which never changes.",
        "security": [{"bearer": []}, {"accessToken": []}],
        "parameters": [
            {"name": "entitlementId", "in": "path", "required": True, "schema": {"type": "string"}}
        ],
        "responses": {
            "200": reply("The entitlement.", "Envelope", "application/json"),
            "400": reply("X-Read-After is not a marker.", "Problem", _PROBLEM_JSON),
            "401": reply("No token, or a bad one.", "Problem", _PROBLEM_JSON),
            "403": reply("The caller may not read.", "Problem", _PROBLEM_JSON),
            "404": reply("Unknown, or another organization's.", "Envelope", "application/json"),
            "422": reply("The reply would be too large.", "Problem", _PROBLEM_JSON),
            "429": reply("Too many requests.", "Problem", _PROBLEM_JSON),
            "503": reply("The database is unavailable.", "Problem", _PROBLEM_JSON),
        },
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "Grantbook", "version": version("grantbook")},
        "paths": {PATH: {"get": operation}},
        "components": {
            "schemas": schemas["$defs"],
            "securitySchemes": {
                "bearer": {"type": "http", "scheme": "bearer"},
                "accessToken": {"type": "apiKey", "in": "query", "name": "access_token"},
            },
        },
    }

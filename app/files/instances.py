"""A JSON array of instances, shaped like the API's."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import fields
from functools import lru_cache
from typing import Any, BinaryIO

import orjson

from app.domain.catalog.features import GivenValue
from app.domain.core.calendar import NO_END
from app.domain.core.entities import Entity
from app.domain.core.errors import quoted
from app.domain.entitlements.overrides import OverrideMode
from app.domain.transfer import (
    ENTITY_COLUMNS,
    OVERRIDE_COLUMNS,
    FileError,
    Findings,
    Problem,
    Record,
    RecordFacet,
    RecordOverride,
    RecordUsage,
)
from app.files import dates
from app.files.cells import Cell, Numeric, join_values, write_number, write_value
from app.files.columns import require_once
from app.files.fields import Filler, as_guid
from app.files.headings import Layout
from app.files.json_arrays import items
from app.files.unread import SAMPLED_ROWS, Unread

# The key for each field of Record.
KEYS = {
    "id": "id",
    "organization_id": "organizationId",
    "organization": "organizationName",
    "external_id": "organizationExternalId",
    "time_zone": "timeZone",
    "definition_id": "entitlementDefinitionId",
    "entitlement": "entitlementDefinitionName",
    "plan": "planName",
    "start_date": "startDate",
    "end_date": "endDate",
    "notes": "notes",
    "grantbook_status": "grantbookStatus",
    "facets": "facetInstances",
    "quantity": "quantity",
    "parent_id": "parentId",
    "overrides": "overrides",
    "starts_at": "startsAt",
    "ends_at": "endsAt",
    "billing_id": "billingId",
    "beneficiaries": "beneficiaries",
    "covered_resources": "coveredResources",
    "without_starters": "withoutStarters",
    "usage": "usage",
}
_FIELDS = {key.lower(): field for field, key in KEYS.items()} | {
    "parententitlementid": "parent_id",
    "endedat": "ended_at",
    "cancelrequestedat": "cancel_requested_at",
    "cancelatperiodend": "cancel_at_period_end",
    "autorenew": "auto_renew",
}
_SCALARS = ("quantity", "cancel_at_period_end", "auto_renew")
_LISTS = ("without_starters", *ENTITY_COLUMNS.values())
_MOST_NESTED = 3
_OVERRIDE_KEYS = {"key", "value", "mode", "enddate"}


class _Spelt(str):
    """One of our keys in its plain spelling, or another as it is written."""

    written: str
    plain: str


@lru_cache(maxsize=10_000)
def _spelt(written: str) -> _Spelt:
    plain = "".join(filter(str.isalnum, written)).lower()
    key = _Spelt(plain if plain in _KNOWN else written)
    key.written, key.plain = written, plain
    return key


def _plain_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len({_spelt(key).plain for key, _ in pairs}) < len(pairs):
        keys = [key for key, _ in pairs]
        raise FileError(f"An object has the same key twice, among {quoted(', '.join(keys))}.")
    return {_spelt(key): value for key, value in pairs}


_KNOWN = {*_FIELDS, *_OVERRIDE_KEYS, "facetdefinitionid", "facetdefinitionname", "values"}
_KNOWN |= {"entitytype", "entityid", "displayname", *RecordUsage._fields}


def _text(value: Any) -> str | ValueError:
    if type(value) in (str, int):
        return str(value)
    return ValueError(f"{quoted(json.dumps(value))} is not text.")


def _scalar(value: Any) -> str | ValueError:
    if type(value) is float:
        return Numeric(value)
    return json.dumps(value) if type(value) is bool else _text(value)


def _flat(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    """A key within an object that is not ours is named `outer.inner`."""
    if isinstance(value, dict) and key not in ("facetinstances", "overrides"):
        for name, part in value.items():
            yield from _flat(f"{getattr(key, 'written', key)}.{name.written}", part)
    elif isinstance(value, list) and key not in _FIELDS and any(type(v) is dict for v in value):
        for index, part in enumerate(value[:_MOST_NESTED]):
            yield from _flat(f"{key}.{index}", part)
    else:
        yield key, value


class _Keys(Layout):
    """JSON has its own names for the columns."""

    def column(self, heading: Cell, position: int | None = None) -> str | None:
        # `plan` is read as in a sheet, or the row would be granted with no features.
        if self.names(heading) or str(heading).lower() == "plan" or ":" in str(heading):
            return super().column(heading)
        return _FIELDS.get(str(heading))


def records(
    text: str, layout: Layout, order: dates.Order | None, findings: Findings
) -> Iterator[Record]:
    layout = _Keys(**{each.name: getattr(layout, each.name) for each in fields(layout)})
    # Each key seen, with its place among them and its field.
    keys: dict[str, tuple[int, str | None]] = {}
    unread, filler = Unread(layout, findings, "Key"), Filler(layout, order, findings)
    for number, item in enumerate(items(text, _plain_keys, _FIELDS, findings), 1):
        if not isinstance(item, dict):
            raise FileError(f"Item {number} of the array is not an object.")
        record = Record(number)
        for key, value in (pair for each in item.items() for pair in _flat(*each)):
            if key not in keys:
                keys[key] = len(keys), layout.column(key)
                filler.expect(key, keys[key][1] or "")
                if keys[key][1] and (layout.named or layout.constants):
                    require_once([field for _, field in keys.values()], layout)
            position, field = keys[key]
            if field:
                _set(record, field, value, filler)
                if number < SAMPLED_ROWS and isinstance(value, str | int) and value != "":
                    unread.sample(position, str(value))
            elif value is not None and value != "":
                unread.see(number, position, key, str(value))
        filler.finish(record)
        unread.end_row(record)
        yield record
    if keys:
        layout.require_headings(list(keys), 0)
        unread.finish(list(keys))


def _set(record: Record, field: str, value: Any, filler: Filler) -> None:
    try:
        if value is None:
            record.end_date = NO_END if field == "end_date" else record.end_date
        elif field == "facets":
            record.facets += _facets(value)
        elif field == "overrides":
            _fill_overrides(record, value, filler)
        elif field == "usage":
            _fill_usage(record, value, filler)
        elif field in ENTITY_COLUMNS.values() and _are(dict, value):
            setattr(record, field, list(map(_entity, value)))
        elif (":" in field or field in _LISTS) and _are(str, value):
            filler.fill(record, field, join_values(value))
        elif value != "" or field == "notes":
            is_scalar = field in _SCALARS or ":" in field
            filler.fill(record, field, _scalar(value) if is_scalar else _text(value))
    except ValueError as error:
        filler.findings.problems.append(Problem(record.row, field, str(error)))


def _are(kind: type, value: Any) -> bool:
    return isinstance(value, list) and all(type(each) is kind for each in value)


def _entity(item: dict[str, Any]) -> Entity:
    kind, name, shown = map(item.get, ("entitytype", "entityid", "displayname"))
    if not (type(kind) is str and type(name) in (str, int) and isinstance(shown, str | None)):
        raise ValueError("It must be a list of objects with entityType and entityId.")
    return Entity(entity_type=kind, entity_id=str(name), display_name=shown)


def _fill_usage(record: Record, given: Any, filler: Filler) -> None:
    parts = RecordUsage._fields
    if not _are(dict, given) or not all(
        type(item.get("key")) is str and item.keys() <= {"key", *parts} for item in given
    ):
        raise ValueError("It must be a list of objects with key, and used or remaining.")
    for item in given:
        for part in (each for each in parts if item.get(each) is not None):
            filler.fill(record, f"{part}:{item['key'].strip()}", _scalar(item[part]))


def _fill_overrides(record: Record, items: Any, filler: Filler) -> None:
    shape = "It must be a list of objects with key and value, and at most mode and endDate besides."
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise ValueError(shape)
    for item in items:
        key, value = item.get("key"), item.get("value")
        if not isinstance(key, str) or value is None or item.keys() - _OVERRIDE_KEYS:
            raise ValueError(shape)
        if (key := key.strip()) in record.overrides:
            raise ValueError(f"{quoted(key)} appears twice.")
        cells = {"value": value, "mode": item.get("mode"), "end_date": item.get("enddate")}
        if isinstance(value, list):
            if not all(type(each) in (str, int) for each in value):
                raise ValueError(f"The values of {quoted(key)} must be text.")
            record.overrides[key] = RecordOverride(GivenValue(list=list(map(str, value))))
            del cells["value"]
        for part, cell in cells.items():
            if cell is not None:
                filler.fill(record, OVERRIDE_COLUMNS[part] + key, _scalar(cell))


def _facets(items: Any) -> list[RecordFacet]:
    shape = (
        "It must be a list of objects with facetDefinitionName or facetDefinitionId, and values."
    )
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise ValueError(shape)
    facets = []
    for position, item in enumerate(items):
        name, values = item.get("facetdefinitionname") or "", item.get("values")
        own_id, definition_id = (
            as_guid(str(item[key])) if item.get(key) else None
            for key in ("id", "facetdefinitionid")
        )
        if not isinstance(values, list) or not isinstance(name, str) or not (name or definition_id):
            raise ValueError(shape)
        if not all(type(value) in (str, int) for value in values):
            raise ValueError(f"The values of {quoted(name)} must be text.")
        facets.append(RecordFacet(name, list(map(str, values)), position, own_id, definition_id))
    return facets


def _json_value(value: GivenValue) -> Any:
    """Numbers are strings, as in the API, so that no reader rounds them."""
    if value.list is not None:
        return value.list
    return write_value(value) if value.enabled is None else value.enabled


def write(records: Iterable[Record], target: BinaryIO) -> None:
    target.write(b"[")
    for index, record in enumerate(records):
        item = {key: getattr(record, field) for field, key in KEYS.items()}
        item["endDate"] = None if record.end_date == NO_END else record.end_date
        item["grantbookStatus"] = "|".join(record.grantbook_status) or None
        item["facetInstances"] = [
            {
                "id": facet.id,
                "facetDefinitionId": facet.definition_id,
                "facetDefinitionName": facet.name,
                "values": facet.values,
            }
            for facet in record.facets
        ]
        item["overrides"] = [
            {
                "key": key,
                "value": each.value and _json_value(each.value),
                "mode": each.mode or OverrideMode.SET,
                "endDate": each.end_date,
            }
            for key, each in record.overrides.items()
        ]
        for field in ENTITY_COLUMNS.values():
            entities = getattr(record, field)
            item[KEYS[field]] = entities and [each.snapshot() for each in entities]
        item["usage"] = [
            {"key": key}
            | {n: v if v is None else write_number(v) for n, v in each._asdict().items()}
            for key, each in (record.usage or {}).items()
        ]
        target.write((b",\n" if index else b"\n") + orjson.dumps(item))
    target.write(b"\n]\n")

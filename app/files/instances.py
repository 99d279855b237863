"""A JSON array of instances, shaped like the API's."""

import json
import re
from collections.abc import Iterable, Iterator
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
from app.files.cells import Cell, Numeric, join_values, write_number, write_value
from app.files.columns import Columns
from app.files.fields import Filler, as_guid
from app.files.headings import STATUS, Layout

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
# How other systems' replies say that there is another page.
_MORE = re.compile(
    r'"(has_?more": true|done": false|next(_?(offset|page|records_?url))?": "?[\w/[])', re.I
)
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
        for index, part in enumerate(value):
            yield from _flat(f"{key}.{index}", part)
    else:
        yield key, value


class Keys(Layout):
    """JSON has its own names for the columns."""

    def own(self, heading: Cell) -> str | None:
        # `plan` is read as in a sheet, or the row would be granted with no features.
        if str(heading).lower() == "plan" or ":" in str(heading):
            return super().own(heading)
        return _FIELDS.get(str(heading))


def _arrays(value: dict[str, Any], path: str = "") -> Iterator[tuple[str, dict[str, Any], str]]:
    """Each array that may hold the rows: its path, and the object and key that it is under."""
    for key, part in value.items():
        name = path + getattr(key, "written", key)
        if isinstance(part, dict):
            yield from _arrays(part, f"{name}.")
        elif _are(dict, part):
            yield name, value, key


def items(text: str, path: str | None, findings: Findings) -> list[Any]:
    try:
        whole = json.loads(text, object_pairs_hook=_plain_keys)
    except (ValueError, RecursionError) as error:
        raise FileError(f"The file is not a JSON array of instances: {error}.") from None
    if isinstance(whole, list):
        if path:
            raise FileError("The file is an array itself, so leave out --rows.")
        return whole
    found = {name: (owner, key) for name, owner, key in _arrays(whole)}
    filled = [name for name, (owner, key) in found.items() if owner[key]] or list(found)
    # As in {"data": [...]}, where nothing else could be meant.
    if path is None and len(filled) == 1 and found[filled[0]][0] is whole:
        path = None if found[filled[0]][1] in _FIELDS else filled[0]
    if path not in found:
        named = f"Name the array of rows with --rows: {', '.join(map(quoted, filled[:20]))}. Or, if"
        raise FileError(f"{named if filled else 'If'} it is one object, put [ and ] around it.")
    owner, key = found[path]
    rows: list[Any] = owner.pop(key)
    if _MORE.search(json.dumps(whole)):
        findings.warnings.append("The file is one page, and says that more follow. Import each.")
    return rows


def records(rows: list[Any], columns: Columns, filler: Filler) -> Iterator[Record]:
    """Empties the list as it goes, so that a large file is never in memory twice."""
    places: dict[str, int] = {}
    rows.reverse()
    for number in range(1, len(rows) + 1):
        if not isinstance(item := rows.pop(), dict):
            raise FileError(f"Item {number} of the array is not an object.")
        record, values = Record(number), {}
        for key, value in (pair for each in item.items() for pair in _flat(*each)):
            if (at := places.get(key)) is None:
                at = places[key] = len(places)
                columns.add(key)
                filler.expect(key, columns.read[at] or "", at)
            values[at] = value
            if (survey := columns.surveys[at]) and value not in (None, "", []):
                survey.see(number, value if isinstance(value, str) else json.dumps(value))
        for field, positions in columns.sources.items():
            for at in positions:
                is_filled = values.get(at) is not None and _set(
                    record, field, values[at], filler, at
                )
                if is_filled and field != "ended_at":
                    break
        if not filler.finish(record):
            columns.note_no_end(record)
            if any(values.get(at, "") is None for at in columns.sources.get("end_date", ())):
                record.end_date = NO_END
        yield record
    if places:
        columns.finish("Item", says_who_has_what=True)


def _set(record: Record, field: str, value: Any, filler: Filler, at: int) -> bool:
    """False if the value says nothing."""
    try:
        if field == "facets":
            record.facets += _facets(value)
        elif field == "overrides":
            _fill_overrides(record, value, filler)
        elif field == "usage":
            _fill_usage(record, value, filler)
        elif field in ENTITY_COLUMNS.values() and _are(dict, value):
            setattr(record, field, list(map(_entity, value)))
        elif (":" in field or field in _LISTS) and _are(str, value):
            return filler.fill(record, field, join_values(value), at)
        elif value == "" and field != "notes":
            return False
        else:
            is_scalar = field in _SCALARS or ":" in field or field == STATUS
            return filler.fill(record, field, _scalar(value) if is_scalar else _text(value), at)
    except ValueError as error:
        filler.findings.problems.append(Problem(record.row, field, str(error)))
    return True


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

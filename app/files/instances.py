"""A JSON array of instances, shaped like the API's."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

import orjson

from app.domain.catalog.features import GivenValue
from app.domain.core.calendar import NO_END
from app.domain.core.errors import quoted
from app.domain.entitlements.overrides import OverrideMode
from app.domain.transfer import (
    OVERRIDE_COLUMNS,
    FileError,
    Findings,
    Problem,
    Record,
    RecordFacet,
    RecordOverride,
)
from app.files import dates
from app.files.cells import Cell, Numeric, join_values, write_value
from app.files.columns import require_once, set_constants
from app.files.fields import as_guid, fill
from app.files.headings import Layout
from app.files.ignored import Ignored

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
}
_FIELDS = {key.lower(): field for field, key in KEYS.items()} | {"parententitlementid": "parent_id"}
_MOST_NESTED = 3
_OVERRIDE_KEYS = {"key", "value", "mode", "enddate"}


def _plain_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    plain = {"".join(filter(str.isalnum, key)).lower(): (key, value) for key, value in pairs}
    if len(plain) < len(pairs):
        keys = [key for key, _ in pairs]
        raise FileError(f"An object has the same key twice, among {quoted(', '.join(keys))}.")
    return {name if name in _KNOWN else key: value for name, (key, value) in plain.items()}


_KNOWN = {*_FIELDS, *_OVERRIDE_KEYS, "facetdefinitionid", "facetdefinitionname", "values"}


def _items(text: str) -> Iterator[Any]:
    """One at a time, so that a large array is never all in memory."""
    decoder = json.JSONDecoder(object_pairs_hook=_plain_keys)
    tokens = re.compile(r"\s*([\[\],]?)\s*")

    def token(start: int, expected: str) -> tuple[str, int]:
        found = tokens.match(text, start)
        if not found or not found[1] or found[1] not in expected:
            raise json.JSONDecodeError(f"Expecting {' or '.join(map(repr, expected))}", text, start)
        return found[1], found.end()

    try:
        last, position = token(0, "[")
        if text.startswith("]", position):
            last, position = token(position, "]")
        while last != "]":
            item, position = decoder.raw_decode(text, position)
            yield item
            last, position = token(position, ",]")
        if position < len(text):
            raise json.JSONDecodeError("Extra data", text, position)
    except (ValueError, RecursionError) as error:
        raise FileError(f"The file is not a JSON array of instances: {error}.") from None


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
    if isinstance(value, dict) and key not in _FIELDS:
        for name, part in value.items():
            yield from _flat(f"{key}.{name}", part)
    elif isinstance(value, list) and key not in _FIELDS and any(type(v) is dict for v in value):
        for index, part in enumerate(value[:_MOST_NESTED]):
            yield from _flat(f"{key}.{index}", part)
    else:
        yield key, value


class _Keys(Layout):
    """JSON has its own names for the columns."""

    def column(self, heading: Cell, position: int | None = None) -> str | None:
        # `plan` is read as in a sheet, or the row would be granted with no features.
        if self.names(heading) or str(heading).lower() == "plan":
            return super().column(heading)
        return _FIELDS.get(str(heading))


def records(
    text: str, layout: Layout, order: dates.Order | None, findings: Findings
) -> Iterator[Record]:
    layout = _Keys(layout.named, layout.constants)
    # Each key seen, with its place among them and its field.
    keys: dict[str, tuple[int, str | None]] = {}
    ignored = Ignored(layout, findings, "Key")
    for number, item in enumerate(_items(text), 1):
        if not isinstance(item, dict):
            raise FileError(f"Item {number} of the array is not an object.")
        record = Record(number)
        for key, value in (pair for each in item.items() for pair in _flat(*each)):
            if key not in keys:
                keys[key] = len(keys), layout.column(key)
                if keys[key][1] and (layout.named or layout.constants):
                    require_once([field for _, field in keys.values()], layout)
            position, field = keys[key]
            if field:
                _set(record, field, value, order, findings)
            elif value is not None:
                ignored.see(number, position, key, str(value))
        set_constants(record, layout, order, findings)
        yield record
    if keys:
        layout.require_headings(list(keys), 0)
        ignored.finish(list(keys), has_end=any(field == "end_date" for _, field in keys.values()))


def _set(
    record: Record, field: str, value: Any, order: dates.Order | None, findings: Findings
) -> None:
    try:
        if value is None:
            record.end_date = NO_END if field == "end_date" else record.end_date
        elif field == "facets":
            record.facets += _facets(value)
        elif field == "overrides":
            _fill_overrides(record, value, order, findings)
        elif ":" in field and isinstance(value, list) and all(type(v) is str for v in value):
            fill(record, field, join_values(value), order, findings)
        elif value != "" or field == "notes":
            is_scalar = field == "quantity" or ":" in field
            fill(record, field, _scalar(value) if is_scalar else _text(value), order, findings)
    except ValueError as error:
        findings.problems.append(Problem(record.row, field, str(error)))


def _fill_overrides(
    record: Record, items: Any, order: dates.Order | None, findings: Findings
) -> None:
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
                fill(record, OVERRIDE_COLUMNS[part] + key, _scalar(cell), order, findings)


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
        target.write((b",\n" if index else b"\n") + orjson.dumps(item))
    target.write(b"\n]\n")

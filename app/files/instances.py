"""A JSON array of instances, shaped like the API's."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

import orjson

from app.domain.core.calendar import NO_END
from app.domain.core.errors import quoted
from app.domain.transfer import FileError, Findings, Problem, Record, RecordFacet
from app.files import dates
from app.files.columns import as_guid, fill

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
}
_FIELDS = {key.lower(): field for field, key in KEYS.items()}


def _plain_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    plain = {"".join(filter(str.isalnum, key)).lower(): (key, value) for key, value in pairs}
    if len(plain) < len(pairs):
        keys = [key for key, _ in pairs]
        raise FileError(f"An object has the same key twice, among {quoted(', '.join(keys))}.")
    return {name if name in _KNOWN else key: value for name, (key, value) in plain.items()}


_KNOWN = {*_FIELDS, "facetdefinitionid", "facetdefinitionname", "values"}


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


def records(text: str, order: dates.Order | None, findings: Findings) -> Iterator[Record]:
    for number, item in enumerate(_items(text), 1):
        if not isinstance(item, dict):
            raise FileError(f"Item {number} of the array is not an object.")
        record = Record(number)
        for key, value in item.items():
            if (field := _FIELDS.get(key)) is None:
                findings.warn_once(key, f"Key {quoted(key)} is unknown and was ignored.")
            elif value is None:
                record.end_date = NO_END if field == "end_date" else record.end_date
            elif field == "facets":
                try:
                    record.facets = _facets(value)
                except ValueError as error:
                    findings.problems.append(Problem(number, field, str(error)))
            elif value != "" or field == "notes":
                fill(record, field, _text(value), order, findings)
        yield record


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
        target.write((b",\n" if index else b"\n") + orjson.dumps(item))
    target.write(b"\n]\n")

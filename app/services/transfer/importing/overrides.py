"""Gives new entitlements the overrides that their rows have."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime

from app.domain.catalog.features import Feature, FeatureType, GivenValue, Value, check_value
from app.domain.catalog.plans import Plan
from app.domain.core.calendar import FOREVER, NO_END, check_date, last_day_covered
from app.domain.core.errors import Refusal, invalid, quoted
from app.domain.entitlements.grants import Issue
from app.domain.entitlements.overrides import Override, OverrideMode, lacks_limit
from app.domain.events.records import EventType
from app.domain.transfer import OVERRIDE_COLUMNS, Findings, Record, RecordOverride
from app.services.core.transactions import Write
from app.services.entitlements.writes.core import rows
from app.services.transfer.importing.dates import instant
from app.services.transfer.importing.offers import UnknownNames
from app.services.transfer.importing.problems import note

_AMOUNT = ("number", "is_unlimited"), "'unlimited' or a number with one meaning, like 1000 or 2.5"
# For each type: the readings of a cell that suit it, and those in words.
_READINGS = {
    FeatureType.BOOLEAN: (("enabled",), "true or false"),
    FeatureType.NUMBER: _AMOUNT,
    FeatureType.METERED: _AMOUNT,
    FeatureType.TEXT: (("text",), "text"),
    FeatureType.LIST: (("list",), "a list"),
}


def _value(feature: Feature, given: RecordOverride) -> Value:
    read = given.value or (GivenValue(text="", list=()) if given.mode else GivenValue())
    members, in_words = _READINGS[feature.type]
    suited = {name: part for name in members if (part := getattr(read, name)) is not None}
    if not suited:
        found = quoted(read.text) if read.text else "empty" if not read.list else "a list"
        problem = f"is {found}, but the {feature.type} feature {quoted(feature.key)} takes"
        raise invalid("value", f"{problem} {in_words}.")
    return check_value(feature, GivenValue(**suited))


class Overrides:
    def __init__(self, features: Mapping[str, Feature], findings: Findings, now: datetime) -> None:
        self._features, self._findings, self._now = features, findings, now
        self._unknown = UnknownNames()

    def add(self, record: Record, new: Issue, *, is_new_definition: bool) -> None:
        for key, given in record.overrides.items():
            column, feature = OVERRIDE_COLUMNS["value"] + key, self._features.get(key)
            if is_new_definition and (feature is None or lacks_limit(feature, new.plan)):
                warning = f"Column {quoted(column)} was ignored for new definitions, which lack it."
                self._findings.warn_once(column, warning)
                continue
            try:
                self._add(record, new, self._feature(key, new.plan), given)
            except Refusal as refusal:
                part = "end_date" if refusal.field[-1] == "endDate" else "value"
                note(self._findings, record, refusal, OVERRIDE_COLUMNS[part] + key)

    def _feature(self, key: str, plan: Plan | None) -> Feature:
        if (feature := self._features.get(key)) is None:
            raise self._unknown("feature", key, self._features, "createFeature adds one.", "key")
        if lacks_limit(feature, plan):
            problem = "is METERED, and this row's plan has no such limit to say how it refills."
            raise invalid("key", f"{problem} Grant a pack or an add-on that has it instead.")
        return feature

    def _add(self, record: Record, new: Issue, feature: Feature, given: RecordOverride) -> None:
        value, ends_at, overrides = _value(feature, given), None, new.timeline.overrides
        if given.end_date and given.end_date != NO_END:
            last = check_date(given.end_date, "endDate")
            ends_at = instant(last, new.entitlement.time_zone, is_end=True)
        if (ends_at or FOREVER) <= self._now:
            self._findings.warnings.append(
                f"Row {record.row}: Its override of {quoted(feature.key)} ended on "
                f"{given.end_date}, and was left out."
            )
            return
        mode, sequence = given.mode or OverrideMode.SET, len(overrides) + 1
        overrides.append(Override(sequence, self._now, ends_at, feature.key, value, mode, None))

    def differences(self, record: Record, running: Sequence[Override], zone: str) -> Iterator[str]:
        """The columns in which a row differs from the overrides that are stored."""
        stored = {each.key: each for each in running}
        for key, given in record.overrides.items():
            if not ((held := stored.get(key)) and self._has_value(held, given)):
                yield OVERRIDE_COLUMNS["value"] + key
                continue
            if given.mode not in (None, held.mode):
                yield OVERRIDE_COLUMNS["mode"] + key
            if given.end_date not in (
                None,
                held.ends_at,
                last_day_covered(held.ends_at, zone) or NO_END,
            ):
                yield OVERRIDE_COLUMNS["end_date"] + key

    def _has_value(self, held: Override, given: RecordOverride) -> bool:
        try:
            return _value(self._features[held.key], given) == held.value
        except Refusal:
            return False


def announce(write: Write, issues: Sequence[Issue]) -> None:
    for new in issues:
        e = new.entitlement
        for override in new.timeline.overrides:
            data = {
                "before": e.snapshot() | {"override": None},
                "after": e.snapshot() | {"override": override.snapshot()},
                "featureKey": override.key,
            }
            rows.emit(write, EventType.OVERRIDE_SET, e, new.offer.definition, data)

"""An organization's usage over time, and its ledger."""

from datetime import date
from decimal import Decimal
from typing import Any

import strawberry

from app.api.core.context import Info
from app.api.core.fields import declare_enum, doc, field
from app.api.core.paging import connection, page_request, paged
from app.api.core.types import Attribute, AttributeInput, EntityReference, EntityReferenceInput
from app.api.metering.reads import LedgerConnection, LedgerFilter
from app.domain.organizations import Organization
from app.services.metering.reads import ledger, reports
from app.services.metering.reads.reports import Group, Interval, RowOrder

_USED = "What was consumed or committed, less later reversals of that."
_SPAN = {
    "limit_key": "The limit's key.",
    "start_date": "The first day, in its time zone.",
    "end_date": "The last day.",
}
_BENEFICIARY = "Only what was charged in this beneficiary's name."

declare_enum(
    Group,
    "UsageGroup",
    "What a report can group by, beside attributes.",
    BENEFICIARY="In whose name it was charged.",
    ACTION="The key of the action that it paid for at a rate.",
)


@strawberry.type(description="What an organization used of one limit in a day or month.")
class UsageBucket:
    start_date: date = doc("The bucket's first day.")
    end_date: date = doc("The bucket's last day.")
    used: Decimal = doc(_USED)
    returned: Decimal = doc("The capacity that was returned in it.")


@strawberry.type(description="What one beneficiary used of one limit.")
class BeneficiaryUsage:
    beneficiary: EntityReference = doc("Who used it.")
    used: Decimal = doc(_USED)


@strawberry.type(description="The usage of one group in one bucket.")
class UsageRow:
    start_date: date = doc("The bucket's first day.")
    end_date: date = doc("The bucket's last day.")
    beneficiary: EntityReference | None = doc("Null if it named none, or is not grouped by that.")
    action_key: str | None = doc("Null if it paid for no action, or is not grouped by that.")
    attributes: list[Attribute] = doc("One for each of `groupByAttributes`, in that order.")
    used: Decimal = doc(_USED)


@strawberry.type
class UsageFields:
    """The fields of Organization that tell of usage."""

    ledger = paged(
        LedgerConnection,
        "The ledger rows of all its entitlements, newest first.",
        "ledger",
        ledger.pages_of_organizations,
        filter_type=LedgerFilter,
        newest_first=True,
    )

    @field(
        connection("UsageRow", UsageRow, counted=False),
        "Its usage by bucket and group, with the latest write. The groups add up to the total, and "
        "those with no usage are left out.",
        interval="The width of a bucket; 1,000 buckets at most. None gives one for all the days.",
        group_by="With `groupByAttributes`, up to three things to group by.",
        group_by_attributes="Attribute keys to group by.",
        beneficiary=_BENEFICIARY,
        attributes="Only what has all of these attributes.",
        **_SPAN,
    )
    @staticmethod
    def usage_report(
        root: Organization,
        info: Info,
        limit_key: str,
        start_date: date,
        end_date: date,
        interval: Interval | None = None,
        group_by: list[Group] | None = None,
        group_by_attributes: list[str] | None = None,
        beneficiary: EntityReferenceInput | None = None,
        attributes: list[AttributeInput] | None = None,
        first: int | None = None,
        after: str | None = None,
    ) -> Any:
        how = interval, group_by, group_by_attributes, beneficiary, attributes
        report = reports.prepare(limit_key, start_date, end_date, *how)
        wanted = page_request("usage", first, after, sort_key=RowOrder.PLACE)
        return info.context.load(reports.pages, (root.id, root.time_zone), report, wanted)

    @field(
        list[UsageBucket],
        "Usage over time in its time zone, with empty buckets too; 1,000 buckets at most.",
        interval="The width of a bucket.",
        beneficiary=_BENEFICIARY,
        **_SPAN,
    )
    @staticmethod
    def usage(
        root: Organization,
        info: Info,
        limit_key: str,
        start_date: date,
        end_date: date,
        interval: Interval = Interval.DAY,
        beneficiary: EntityReferenceInput | None = None,
    ) -> Any:
        report = reports.prepare(limit_key, start_date, end_date, interval, beneficiary=beneficiary)
        return info.context.load(reports.buckets, (root.id, root.time_zone), report)

    @field(
        connection("BeneficiaryUsage", BeneficiaryUsage, counted=False),
        "Its beneficiaries by what they used, the most first. A cursor is a place in that ranking.",
        **_SPAN,
    )
    @staticmethod
    def usage_by_beneficiary(
        root: Organization,
        info: Info,
        limit_key: str,
        start_date: date,
        end_date: date,
        first: int | None = None,
        after: str | None = None,
    ) -> Any:
        report = reports.prepare(limit_key, start_date, end_date, groups=[Group.BENEFICIARY])
        wanted = page_request("rank", first, after)
        return info.context.load(reports.pages, (root.id, root.time_zone), report, wanted)

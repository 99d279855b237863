"""The catalog as a file."""

import asyncio
from dataclasses import dataclass
from typing import Any

import strawberry

from app.api.core.context import Info, Outcome, UserError, attempt
from app.api.core.fields import declare_enum, derived, doc, field, mutation
from app.api.core.paging import PageInfo, page_request
from app.api.core.types import PayloadWithWarnings
from app.api.entitlements.impacts import MigrationImpact
from app.domain.catalog.files.changes import Effect, Part, Report
from app.domain.catalog.files.drafts import Draft
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode
from app.files.catalog import reading, writing
from app.services.catalog.files import reads, writes
from app.services.core.paging import Page
from app.services.entitlements.writes.subscribers import Subscriber
from app.services.previews import migrations
from app.services.previews.migrations import Trial

_MOST_TRIED = 5_000

declare_enum(
    Part,
    "CatalogPart",
    "A kind of thing in the catalog.",
    FEATURE="A feature.",
    DEFINITION="An entitlement definition.",
    FACET="A facet definition.",
    PLAN="A plan, which may be an add-on.",
)
declare_enum(
    Effect,
    "CatalogEffect",
    "What a file does to one thing in the catalog.",
    ADDED="It is new.",
    CHANGED="It is edited, renamed or activated.",
    DEACTIVATED="It is taken out of use, and kept.",
)


@strawberry.type(description="One difference between a file and the catalog.")
class CatalogChange:
    part: Part = doc("What kind of thing differs.")
    effect: Effect = doc("What happens to it.")
    name: str = doc("Its name or key, after any rename.")
    entitlement_definition_name = derived(
        str | None, "The definition that a facet or plan belongs to.", lambda c: c.definition_name
    )
    new_version: int | None = doc("The version that an existing plan gets, if it gets one.")
    subscriber_count: int | None = doc(
        "How many unrevoked entitlements are on any version of an existing plan. None is moved."
    )
    details: list[str] = doc("A line for each value that goes (`-`) or comes (`+`).")


@strawberry.type(description="Something in a file that keeps it from being applied.")
class CatalogProblem:
    line: int = doc("Where it is, counting from 1.")
    message: str = doc("The cause and a suggestion, for a person.")


@strawberry.input(description="A catalog file to apply.")
class ApplyCatalogInput:
    file: str = doc("The file's text: Grantbook's own YAML, or Pricing2Yaml 2.x or 3.x.")
    dry_run: bool | None = doc("True reports the same, and writes nothing.")


@strawberry.type(description="What moving subscribers to the versions that a file makes would do.")
class CatalogImpact:
    plans: list[MigrationImpact] = doc("One for each plan that gets a new version.")
    page: PageInfo = doc("Whether more subscribers are left to try.", name="pageInfo")


@dataclass(slots=True)
class _Applied:
    draft: Draft
    report: Report


@dataclass(slots=True)
class _Tried:
    plans: list[Trial]
    page: Page[Subscriber]


@strawberry.type(description="The outcome of applying a catalog file.")
class ApplyCatalogPayload(PayloadWithWarnings):
    changes = derived(
        list[CatalogChange],
        "What changed, or would. Empty if refused.",
        lambda outcome: outcome.value.report.changes,
    )
    diff = derived(str, "The same changes as text for a person.", lambda o: o.value.report.diff)
    problems = derived(
        list[CatalogProblem],
        "The `userErrors` again, with each line as a number.",
        lambda outcome: outcome.value.report.problems,
    )

    @field(
        CatalogImpact | None,
        f"What moving the subscribers of each revised plan would do, for {_MOST_TRIED:,} of them "
        "at a time. Nobody is moved. Null if refused.",
        after="The `endCursor` that a dry run of the same file gave.",
    )
    @staticmethod
    async def impact(root: Any, info: Info, after: str | None = None) -> Any:
        draft, report, trials = root.value.draft, root.value.report, dict[str, Trial]()
        if report.problems:
            return None
        wanted = page_request("subscriber", None, after)._replace(size=_MOST_TRIED)
        last = await migrations.try_catalog(
            info.context.session, draft, report.changes, wanted, trials
        )
        return _Tried(list(trials.values()), last)


@strawberry.type
class Query:
    @field(str, "The whole catalog as YAML that `applyCatalog` reads. Needs the ADMIN role.")
    async def export_catalog(self, info: Info) -> Any:
        return await asyncio.to_thread(writing.write, await reads.export(info.context.session))


@strawberry.type
class Mutation:
    @mutation(
        ApplyCatalogPayload,
        Role.ADMIN,
        "Makes the catalog match a file, all or nothing. Each edit emits its usual event.",
    )
    async def apply_catalog(self, info: Info, input: ApplyCatalogInput) -> Outcome:
        session = info.context.session
        # Before the work of reading it.
        session.caller.require(Role.ADMIN)
        draft = await asyncio.to_thread(reading.read, input.file)
        outcome = await attempt(info, writes.apply(session, draft, dry_run=bool(input.dry_run)))
        report = outcome.value
        errors = [
            UserError(ErrorCode.INVALID_INPUT, str(problem), ["input", "file"])
            for problem in report.problems
        ]
        return Outcome(_Applied(draft, report), report.warnings, errors)

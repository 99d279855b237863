"""What the feed says has changed between two places."""

from typing import NamedTuple

from app.domain.events.records import EventType
from app.services.changes.cursors import Place
from app.services.core.session import Runtime, Session
from app.services.events import publishing

MOST_ORGANIZATIONS = 1_000
MOST_EVENTS = 20_000
# These change no answer, or come with another event that does.
_IDLE_TYPES = (
    *(EventType.NOTES_CHANGED, EventType.RENEWAL_DUE, EventType.EXPIRING_SOON),
    *(EventType.LIMIT_APPROACHED, EventType.LIMIT_REACHED, EventType.LICENSE_ISSUED),
    *(EventType.BALANCE_LOW, EventType.BALANCE_EXHAUSTED, EventType.STATEMENT_ISSUED),
)


class ChangedOrganization(NamedTuple):
    id: str
    external_id: str | None
    is_usage_only: bool


class Changed(NamedTuple):
    is_everything: bool = False
    is_all_usage: bool = False
    organizations: tuple[ChangedOrganization, ...] = ()

    @property
    def is_more_than_usage(self) -> bool:
        return self.is_everything or not all(each.is_usage_only for each in self.organizations)


NOTHING, EVERYTHING = Changed(), Changed(is_everything=True)


async def head(runtime: Runtime) -> Place:
    """On the primary, and past every write that has been acknowledged."""
    [(position, mark, is_behind)] = await runtime.db.fetch("changes.head")
    if is_behind:
        await publishing.publish(runtime)
        [(position, mark, _)] = await runtime.db.fetch("changes.head")
    return Place(position, mark)


async def between(
    session: Session, after: Place | None, until: Place, organization_id: str | None
) -> Changed:
    """For one organization, or with None for all."""
    if after == until:
        return NOTHING
    if after is None or after.position > until.position:
        return EVERYTHING
    [(mark, has_gap, has_catalog_edit, changed, used)] = await session.fetch(
        "changes.between",
        after=after.position,
        head=until.position,
        organization_id=organization_id,
        idle_types=_IDLE_TYPES,
        most=MOST_ORGANIZATIONS,
        most_events=MOST_EVENTS,
    )
    if mark != after.mark or has_gap or has_catalog_edit or changed is None:
        return EVERYTHING
    found = {row[0]: ChangedOrganization(*row) for row in (*(used or ()), *changed)}
    if used is not None and len(found) <= MOST_ORGANIZATIONS:
        return Changed(organizations=tuple(found.values()))
    rest = tuple(each for each in found.values() if not each.is_usage_only)
    # Where the list was cut, any of those that are missing may be more than usage.
    return EVERYTHING if len(changed) > MOST_ORGANIZATIONS else Changed(False, True, rest)

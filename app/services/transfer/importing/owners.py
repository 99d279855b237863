"""Finds, or plans to create, the organization of each record."""

from collections.abc import Sequence

from app.domain.core.errors import ErrorCode, Refusal, invalid, quoted
from app.domain.core.ids import EXTERNAL_PREFIX
from app.domain.core.inputs import check_name, is_storable, name_key
from app.domain.organizations import NewOrganization, Organization, build_organization
from app.domain.transfer import Findings, Record
from app.services.core.transactions import Write


class Owners:
    def __init__(self, write: Write, findings: Findings) -> None:
        self._now, self._findings = write.now, findings
        self.existing: list[Organization] = []
        self.new: dict[str, Organization] = {}
        self._by_id: dict[str | None, Organization] = {}
        self._by_external_id: dict[str | None, Organization] = {}
        self._by_name: dict[str, list[Organization]] = {}

    async def load(self, write: Write, records: Sequence[Record], *, lock: bool) -> None:
        def distinct(values: set[str | None]) -> list[str]:
            return [value for value in values if value and is_storable(value)]

        rows = await write.fetch(
            "transfer.organizations",
            ids=distinct({record.organization_id for record in records}),
            external_ids=distinct({record.external_id for record in records}),
            name_keys=[name_key(name) for name in distinct({r.organization for r in records})],
            lock=lock,
        )
        self.existing = [Organization(*row) for row in rows]
        for organization in self.existing:
            self._index(organization)

    def _index(self, organization: Organization) -> None:
        self._by_id[organization.id] = organization
        if organization.external_id:
            self._by_external_id[organization.external_id] = organization
        self._by_name.setdefault(organization.name_key, []).append(organization)

    def of(self, record: Record) -> Organization:
        """Records with an id must come first, so that those with only a name can join them."""
        by_external_id = self._by_external_id.get(record.external_id)
        if record.organization_id:
            found = self._by_id.get(record.organization_id)
            if by_external_id and by_external_id is not found:
                problem = f"belongs to {by_external_id.id}, not to the organization id of this row."
                raise invalid("externalId", problem)
        elif record.external_id:
            found = by_external_id
        elif record.organization:
            found = self._named(record.organization)
        else:
            raise invalid("name", "is needed, unless there is an external id.")
        if found is None:
            return self._create(record)
        if record.organization and record.organization != found.name:
            self._note_other_name(record, found)
        return found

    def archive(self, record: Record, organization: Organization) -> None:
        if organization.id in self.new:
            organization.archived_at = self._now
        elif not organization.archived_at:
            warning = f"Row {record.row}: {quoted(organization.name)} exists, and was not archived."
            self._findings.warn_once(f"archive {organization.id}", warning)

    def _named(self, name: str) -> Organization | None:
        namesakes = self._by_name.get(name_key(check_name(name, "name")), [])
        if len(namesakes) > 1:
            problem = f"{quoted(name)} fits {len(namesakes)} organizations; give an external id."
            raise invalid("name", problem)
        return namesakes[0] if namesakes else None

    def _note_other_name(self, record: Record, found: Organization) -> None:
        if name_key(given := record.organization or "") == found.name_key:
            return
        if found.id in self.new and found.name == found.external_id:
            found.name, found.name_key = check_name(given, "name"), name_key(given)
            self._by_name.setdefault(found.name_key, []).append(found)
        elif found.id in self.new:
            raise invalid(
                "name", f"is {quoted(given)}, but another row has {quoted(found.name)} for this id."
            )
        else:
            warning = (
                f"Row {record.row} calls {quoted(found.name)} {quoted(given)}; the name was kept."
            )
            self._findings.warn_once(found.id, warning)

    def _create(self, record: Record) -> Organization:
        if not (name := record.organization or record.external_id):
            message = "No organization has this id, and there is no name to create one with."
            raise Refusal(ErrorCode.NOT_FOUND, message, "organizationId")
        if (record.external_id or "").startswith(EXTERNAL_PREFIX) and not record.organization_id:
            raise invalid("externalId", f"must be the id alone, without {EXTERNAL_PREFIX!r}.")
        request = NewOrganization(
            id=record.organization_id,
            name=name,
            external_id=record.external_id and check_name(record.external_id, "externalId"),
            time_zone=record.time_zone,
        )
        organization = build_organization(request, self._now)
        if any(each.id not in self.new for each in self._by_name.get(organization.name_key, ())):
            self._findings.warnings.append(
                f"Row {record.row} creates {quoted(name)} beside an organization of that name, "
                "because their ids differ."
            )
        self.new[organization.id] = organization
        self._index(organization)
        return organization

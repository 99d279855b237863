"""All of one organization's answers, and what lets a client keep them cheaply."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from app.domain.access.features import Access
from app.domain.entitlements.attachments import Kind, covers_everything
from app.domain.metering.holdings import Holding, View


class Ending(NamedTuple):
    allowed_until: datetime
    keys: list[str]


def _digest(parts: Iterable[object]) -> str:
    return hashlib.blake2b("\n".join(map(str, parts)).encode(), digest_size=12).hexdigest()


@dataclass(slots=True)
class Snapshot:
    """An answer for every key that the caller may ask about, in order."""

    organization_id: str | None
    external_id: str | None
    features: list[Access]
    view: View
    valid_until: datetime | None
    holdings: Sequence[Holding]
    # Whether the caller has the unmetered answers already.
    is_known: bool = False
    _own_digest: str = ""

    @property
    def as_of(self) -> datetime:
        return self.view.now

    @property
    def metered(self) -> list[Access]:
        return [each for each in self.features if each.balance]

    @property
    def unmetered(self) -> list[Access] | None:
        return None if self.is_known else [each for each in self.features if not each.balance]

    @property
    def digest(self) -> str:
        plain = (each for each in self.features if not each.balance)
        self._own_digest = self._own_digest or _digest(
            f"{each.key} {each.type} {each.reason} {each.value!r}" for each in plain
        )
        return self._own_digest

    @property
    def endings(self) -> list[Ending]:
        keys = defaultdict(list)
        for each in self.features:
            if until := each.allowed_until:
                keys[until].append(each.key)
        return [Ending(*each) for each in sorted(keys.items())]

    @property
    def group(self) -> str | None:
        """Answers differ between beneficiaries by what covers them, and by caps of their own."""
        limits = [limit for each in self.features if each.balance for limit in each.balance.limits]
        if any(cap.terms.beneficiary for limit in limits for cap in limit.caps):
            return _digest([self.view.beneficiary])
        choosy = [
            h for h in self.holdings if not covers_everything(h.entitlement, Kind.BENEFICIARY)
        ]
        may_be_capped = any(
            limit.feature.has_caps or limit.terms.per_beneficiary is not None for limit in limits
        )
        if not (choosy or may_be_capped):
            return None
        return _digest(h.entitlement.id for h in choosy if h.covers(Kind.BENEFICIARY, self.view))

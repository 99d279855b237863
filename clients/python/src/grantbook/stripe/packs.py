"""Packs that are bought once through Checkout: granted when paid, and revoked if that is undone."""

from collections import Counter

from grantbook.client import Client
from grantbook.stripe.fetching import Fetcher, Purchase
from grantbook.stripe.lookups import Lookups
from grantbook.stripe.mapping import Unmapped
from grantbook.stripe.prices import Prices
from grantbook.stripe.results import Outcome, Result, noting_failure


class Packs:
    def __init__(self, grantbook: Client, stripe: Fetcher, prices: Prices, is_dry: bool) -> None:
        self._grantbook, self._stripe, self._prices = grantbook, stripe, prices
        self._lookups, self._is_dry = Lookups(grantbook), is_dry

    def apply(self, purchase: Purchase) -> Result:
        result = Result(purchase.id, purchase.organization, Outcome.SKIPPED, "")
        with noting_failure(result):
            result.outcome, result.detail = self._follow(purchase)
        return result

    def _follow(self, purchase: Purchase) -> tuple[Outcome, str]:
        assert self._prices.packs_since
        if purchase.created_at.date() < self._prices.packs_since:
            return Outcome.SKIPPED, "It is from before packs_since."
        held = self._lookups.packs(purchase.organization).get(purchase.id, [])
        if purchase.undone_by:
            return self._revoke(purchase, held)
        if held:
            return Outcome.UPDATED, "It has been granted."
        bought = Counter[str]()
        for price, count in purchase.items:
            bought[price] += count * (price in self._prices.packs)
        if not (bought := +bought):
            return Outcome.SKIPPED, "It has no price from [packs]."
        if not purchase.is_paid:
            return Outcome.SKIPPED, "It is not paid yet."
        if purchase.mode != "payment":
            raise Unmapped("It sells a pack beside a subscription, so grant the pack by hand.")
        if self._lookups.was_erased(purchase.organization, purchase.created_at):
            return Outcome.SKIPPED, "Its organization was erased."
        return self._grant(purchase, bought)

    def _grant(self, purchase: Purchase, bought: Counter[str]) -> tuple[Outcome, str]:
        packs = [(self._prices.packs[price], count) for price, count in sorted(bought.items())]
        grants = self._lookups.grants_for(purchase, packs)
        if not self._is_dry:
            ids = self._lookups.grant(purchase, grants)
            # A refund that came since the fetch found nothing to revoke.
            if (now := self._stripe.purchase(purchase.id)).undone_by:
                return self._revoke(now, [(each, False) for each in ids])
        return Outcome.LINKED, ", ".join(f"{n} of {pack.plan!r}" for pack, n in packs) + "."

    def _revoke(self, purchase: Purchase, held: list[tuple[str, bool]]) -> tuple[Outcome, str]:
        cause = f"Its payment was {purchase.undone_by}."
        for entitlement_id, is_revoked in held:
            if not (is_revoked or self._is_dry):
                key = f"stripe {entitlement_id}"
                self._grantbook.revoke(
                    entitlement_id, reason=cause, end_add_ons=True, idempotency_key=key
                )
        return Outcome.STOPPED if held else Outcome.SKIPPED, cause

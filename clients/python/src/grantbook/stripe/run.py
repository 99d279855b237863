"""Brings Grantbook in step with some subscriptions, in an order that locks nobody out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from grantbook.client import Client
from grantbook.stripe.fetching import Fetcher, Subscription
from grantbook.stripe.lookups import Link, Lookups, Place
from grantbook.stripe.mapping import Message, Unmapped, message_for
from grantbook.stripe.prices import Prices
from grantbook.stripe.results import Outcome, Result, noting_failure
from grantbook.values import Data

_TICK = timedelta(microseconds=1)


@dataclass(slots=True)
class _Job:
    sub: Subscription
    message: Message
    links: list[Link]
    result: Result
    # Where its terms belong, if it has any.
    place: Place | None = None
    # The subscription of this run that has that place instead.
    duplicate_of: str | None = None


@dataclass(slots=True)
class Run:
    grantbook: Client
    stripe: Fetcher
    prices: Prices
    # Taken before the subscriptions were fetched, so that a slow run cannot undo a later one.
    as_of: datetime
    is_dry: bool = False
    creates_organizations: bool = False
    # Those that changed in Stripe while they were being linked, and must be synced again.
    outdated: list[Subscription] = field(default_factory=list)
    _lookups: Lookups = field(init=False)
    _holders: dict[Place, str] = field(default_factory=dict)
    _subscriptions: set[str] = field(default_factory=set)

    def apply(self, subs: Sequence[Subscription], advance: Callable[[int], None]) -> list[Result]:
        """`advance` is told of two steps for each subscription."""
        self._lookups, results, jobs = Lookups(self.grantbook), [], []
        for sub in sorted(subs, key=lambda each: (each.created_at, each.id)):
            results.append(result := Result(sub.id, sub.organization, Outcome.SKIPPED, ""))
            with noting_failure(result):
                jobs.append(self._job(sub, result))
            advance(1)
        advance(len(subs) - len(jobs))
        self._subscriptions = {job.sub.id for job in jobs}
        self._put_payers_first(jobs)
        giving = [job for job in jobs if job.message.gives_access(self.as_of)]
        stopped = [job for job in jobs if not job.message.gives_access(self.as_of)]
        giving.sort(key=lambda job: all(link.place != job.place for link in job.links))
        for job in giving:
            for link in job.links:
                if link.place != job.place and self._is_exclusive(link.place):
                    self._holders[link.place] = job.sub.id

        def each(some: Sequence[_Job], step: Callable[[_Job], None], counts: int = 1) -> None:
            for job in some:
                with noting_failure(job.result):
                    step(job)
                advance(counts)

        each([job for job in stopped if job.links], self._stop)
        each(giving, self._give)
        each([job for job in giving if job.result.outcome != Outcome.FAILED], self._leave, 0)
        # Those that moved away have made room. A retry must outrank the end that was just sent.
        self.as_of += _TICK
        each([job for job in giving if job.duplicate_of], self._give, 0)
        each([job for job in reversed(stopped) if not job.links], self._end_import)
        for job in stopped:
            if job.message.problem:
                job.result.outcome, job.result.detail = Outcome.FAILED, job.message.problem
        return results

    def _job(self, sub: Subscription, result: Result) -> _Job:
        links = self._lookups.links(sub.id)
        here = (link.opened_at for link in links if link.place.organization == sub.organization)
        message = message_for(sub, self.prices, self.stripe, self.as_of, next(here, None))
        job = _Job(sub, message, links, result)
        if message.terms:
            found = self._lookups.definition(message.terms.definition)
            job.place = Place(
                sub.organization, found["name"] if found else message.terms.definition
            )
        return job

    def _is_exclusive(self, place: Place) -> bool:
        return not (self._lookups.definition(place.definition) or {}).get("allowMultipleInstances")

    def _put_payers_first(self, jobs: Sequence[_Job]) -> None:
        """No event comes when a late payer's days run out, so a paid duplicate takes over now."""
        live = [job for job in jobs if job.message.gives_access(self.as_of)]
        places = (job.place for job in live if not job.message.is_forgiven)
        paid = {place for place in places if place and self._is_exclusive(place)}
        for job in live:
            if job.message.is_forgiven and job.place in paid:
                job.message = replace(job.message, status="SUSPENDED")

    def _stop(self, job: _Job) -> None:
        message = job.message
        for link in job.links:
            if link.place.organization != job.sub.organization:
                self._end(job, link)
            else:
                its_own = message if link.place == job.place else replace(message, terms=None)
                self._send(job, link.organization_id, link.place, its_own)
        job.result.outcome, job.result.detail = Outcome.STOPPED, message.cause

    def _give(self, job: _Job) -> None:
        place, terms, result = job.place, job.message.terms, job.result
        assert place and terms
        is_linked = any(link.place == place for link in job.links)
        job.duplicate_of = self._holders.get(place)
        if job.duplicate_of:
            result.detail = (
                f"It is a duplicate of {job.duplicate_of}, and takes over when that ends."
            )
            return
        elsewhere = [link for link in job.links if link.place.organization != place.organization]
        if terms.counts_seats or self.is_dry or elsewhere:
            self._lookups.check(terms)
        if not (is_linked or self._has_organization(job, place)):
            result.detail = "Its organization was erased."
            return
        # A subscription serves one organization at a time.
        for link in elsewhere:
            self._end(job, link)
            job.links.remove(link)
            self._holders.pop(link.place, None)
        if not self._send(job, f"external:{place.organization}", place, job.message):
            result.detail = "Grantbook does not follow it."
            return
        result.outcome = Outcome.UPDATED if is_linked else Outcome.LINKED
        # An event that came since the fetch found no link, and so could stop nothing.
        if not (is_linked or self.is_dry) and self.stripe.subscription(job.sub.id) != job.sub:
            self.outdated.append(job.sub)
        until = f"{job.message.ends_at:%Y-%m-%d %H:%M} UTC"
        result.detail = f"{terms.quantity} of {place.definition!r}, {terms.plan!r}, until {until}."
        if self._is_exclusive(place):
            self._holders[place] = job.sub.id

    def _has_organization(self, job: _Job, place: Place) -> bool:
        """False if it was erased. Raises if it is missing, and is not to be created."""
        sub = job.sub
        exists, held = self._lookups.holder(place)
        other = held.subscription if held and held.is_in_force and self.is_dry else None
        if other and other not in self._subscriptions and self._is_exclusive(place):
            raise Unmapped(f"Its {place.definition!r} follows the subscription {other!r}.")
        if exists:
            return True
        if self._lookups.was_erased(sub.organization, sub.created_at):
            return False
        if not self.creates_organizations:
            raise Unmapped("No organization has that external id.")
        job.result.warnings.append("Its organization is new.")
        if not self.is_dry:
            name = sub.customer and self.stripe.customer_name(sub.customer)
            self._lookups.create_organization(sub.organization, name or sub.organization)
        return True

    def _leave(self, job: _Job) -> None:
        """Ends what it gave elsewhere. Within one organization, a sync has done that already."""
        for link in job.links:
            is_here = link.place.organization == job.sub.organization
            if link.place != job.place:
                if job.duplicate_of or not is_here:
                    self._end(job, link)
                self._holders.pop(link.place, None)

    def _end(self, job: _Job, link: Link) -> None:
        if not link.has_ended:
            end = min(self.as_of, job.sub.stops_at or self.as_of)
            self._send(job, link.organization_id, link.place, Message("ENDED", end, end))
            owner = link.place.organization or link.organization_id
            job.result.warnings.append(
                f"It no longer gives {link.place.definition!r} to {owner!r}."
            )

    def _end_import(self, job: _Job) -> None:
        """The server knows whether an entitlement that follows no subscription was this one."""
        job.result.detail = f"{job.message.cause} It gave nothing, and takes nothing over."
        sold = sorted({each.definition for each in self.prices.plans.values()})
        for place in [job.place] if job.place else [Place(job.sub.organization, n) for n in sold]:
            holder = None if place in self._holders else self._lookups.holder(place)[1]
            if not holder or not holder.is_in_force or holder.subscription:
                continue
            may_end = job.sub.status == "canceled" and job.place and self._is_exclusive(place)
            if may_end and self.is_dry:
                job.result.detail = f"It will end {place.definition!r} if that was imported for it."
            elif may_end and self._send(job, f"external:{place.organization}", place, job.message):
                job.result.outcome = Outcome.STOPPED
                job.result.detail = f"It ends the {place.definition!r} that was imported for it."
            else:
                job.result.warnings.append(f"The organization keeps its own {place.definition!r}.")

    def _send(self, job: _Job, organization: str, place: Place, message: Message) -> bool:
        """Whether an entitlement now follows the message."""
        if self.is_dry:
            return True
        terms: Data = {}
        if message.terms:
            _, plan, quantity, add_ons, resources, _ = message.terms
            terms = {"plan": plan, "quantity": quantity, "add_ons": add_ons, "resources": resources}
        synced = self.grantbook.sync(
            organization,
            place.definition if terms else None,
            external_id=job.sub.id,
            status=message.status,
            as_of=self.as_of,
            period_starts_at=message.starts_at,
            period_ends_at=message.ends_at,
            **terms,
        )
        warnings = synced.warnings if synced else ()
        job.result.warnings += [f"{each.code}: {each.message}" for each in warnings]
        return synced is not None and all(each.code != "STALE" for each in warnings)

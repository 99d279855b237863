"""The snapshots that a client holds. A change marks one to be read again, and never deletes it."""

from collections import OrderedDict
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from math import inf
from typing import NamedTuple
from weakref import WeakValueDictionary

from grantbook.answers import Answer, answer_of
from grantbook.clock import ServerClock, elapsed, seconds_of
from grantbook.values import Data, Entity, entity

# An organization, alone or with a member and a resource.
Scope = str | tuple[str, Entity | None, Entity | None]

_EXTERNAL = "external:"
# Customers on one plan have the same keys end together.
_shared_keys: Callable[[tuple[str, ...]], frozenset[str]] = lru_cache(maxsize=1_000)(frozenset)


def names_of(organization_id: str | None, external_id: str | None = None) -> list[str]:
    """What an organization goes by. The first may be a GUID in any case, or `external:...`."""
    names = [] if external_id is None else [_EXTERNAL + external_id]
    if organization_id:
        is_guid = not organization_id.startswith(_EXTERNAL)
        names.append(organization_id.lower() if is_guid else organization_id)
    return names


def parts_of(scope: Scope) -> tuple[str, Entity | None, Entity | None]:
    return (scope, None, None) if isinstance(scope, str) else scope


def without_member(scope: Scope) -> Scope:
    organization, _, resource = parts_of(scope)
    return organization if resource is None else (organization, None, resource)


class Mark(NamedTuple):
    """Word that some answers may have changed."""

    # None stands for every organization.
    names: set[str] | None
    is_usage_only: bool = False
    # Set if it is the client's own write, and may have taken a yes away: from one member or from
    # all, or by spending the last of a key.
    takes_away: bool = False
    member: Entity | None = None
    spent_key: str | None = None


class Table(dict[str, Answer]):
    """The unmetered answers with one digest. `shown` is kept only if they are to be stored."""

    __slots__ = ("__weakref__", "digest", "shown")

    def __init__(self, digest: str, shown: list[Data], keeps_shown: bool) -> None:
        super().__init__((each.key, each) for each in map(answer_of, shown))
        self.digest, self.shown = digest, shown if keeps_shown else []


class Balances:
    """The metered answers, which members of one group share, so that one read renews them all."""

    __slots__ = ("__weakref__", "answers", "is_used", "marked_at", "spent_keys", "until")

    def fill(self, answers: Iterable[Answer], until: float) -> None:
        self.answers, self.until = {each.key: each for each in answers}, until
        self.marked_at, self.is_used = inf, False
        self.spent_keys: tuple[str, ...] = ()


class Copy:
    __slots__ = (
        *("_endings", "balances", "is_for_everyone", "is_in_doubt", "is_used", "marked_at"),
        *("names", "scope", "table", "unmetered", "until"),
    )

    def __init__(self, scope: Scope, snapshot: Data, table: Table, balances: Balances) -> None:
        self.scope, self.table, self.balances = scope, table, balances
        said = names_of(snapshot["organizationId"], snapshot["externalId"])
        self.names = tuple({*names_of(parts_of(scope)[0]), *said})
        self.is_for_everyone = snapshot["group"] is None
        self._endings = [
            (datetime.fromisoformat(each["allowedUntil"]), _shared_keys(tuple(each["keys"])))
            for each in snapshot["endings"]
        ]
        # An answer with an end is this organization's own, so it is made when it is first wanted.
        self.unmetered: dict[str, Answer] = {} if self._endings else table
        # By the server's clock, until when its answers hold.
        self.until = seconds_of(snapshot["validUntil"]) if snapshot["validUntil"] else inf
        balances.fill(map(self._with_end, map(answer_of, snapshot["metered"])), self.until)
        # By `elapsed`, when it was first known to be out of date.
        self.marked_at = inf
        self.is_used = self.is_in_doubt = False

    def _with_end(self, answer: Answer) -> Answer:
        ends = (until for until, keys in self._endings if answer.key in keys)
        return replace(answer, allowed_until=end) if (end := next(ends, None)) else answer

    def answer(self, key: str) -> Answer | None:
        if key not in self.table:
            return self.balances.answers.get(key)
        if key not in self.unmetered:
            self.unmetered[key] = self._with_end(self.table[key])
        return self.unmetered[key]

    def mark(self, mark: Mark) -> bool:
        """Whether it should be read again now, and not at its next check."""
        balances, now = self.balances, elapsed()
        is_due, balances.is_used = balances.is_used, False
        balances.until, balances.marked_at = -inf, min(balances.marked_at, now)
        if mark.spent_key in balances.answers and mark.spent_key not in balances.spent_keys:
            balances.spent_keys, is_due = (*balances.spent_keys, mark.spent_key), True
        if mark.is_usage_only:
            return is_due
        self.until, self.marked_at = -inf, min(self.marked_at, now)
        if mark.takes_away and entity(mark.member) in (None, entity(parts_of(self.scope)[1])):
            self.is_in_doubt = True
        return self.is_used or self.is_in_doubt


class Copies:
    """Any thread may call `fresh`. The rest is for the client's own thread."""

    def __init__(self, clock: ServerClock, most: int) -> None:
        self._clock, self._most = clock, most
        self._by_scope: OrderedDict[Scope, Copy] = OrderedDict()
        self._by_name: dict[str, dict[Scope, Copy]] = {}
        self._by_group: WeakValueDictionary[object, Balances] = WeakValueDictionary()
        # By `elapsed`, until when the server is trusted to have told of every change.
        self.trusted_until = -inf

    def fresh(self, scope: Scope, key: str) -> Answer | None:
        """The answer, if it can be given with no I/O."""
        copy = self._by_scope.get(scope) or self.find(scope)
        if copy is None or (now := elapsed()) >= self.trusted_until:
            return None
        copy.is_used = True
        if (now := now + self._clock.offset) >= copy.until:
            return None
        if (answer := copy.unmetered.get(key)) is not None:
            return answer
        if key in copy.table:
            return copy.answer(key)
        # The answer is read last, since the client's thread renews it before its time.
        if now >= (balances := copy.balances).until:
            return None
        balances.is_used = True
        return balances.answers.get(key)

    def find(self, scope: Scope) -> Copy | None:
        """The organization's own copy serves its members, if they all have the same answers."""
        if (copy := self._by_scope.get(scope)) or isinstance(scope, str):
            return copy
        copy = self._by_scope.get(without_member(scope))
        return copy if copy and copy.is_for_everyone and isinstance(scope[1], str | tuple) else None

    def add(self, scope: Scope, snapshot: Data, table: Table) -> Copy:
        organization, member, resource = parts_of(scope)
        balances = Balances()
        if snapshot["group"] is None:
            self._drop(scope)
            scope = without_member(scope)
        elif member is not None and snapshot["group"]:
            group = organization, resource, snapshot["group"]
            balances = self._by_group.setdefault(group, balances)
        self.put(copy := Copy(scope, snapshot, table, balances))
        return copy

    def put(self, copy: Copy) -> None:
        self._drop(copy.scope)
        while len(self._by_scope) >= max(self._most, 1):
            # The oldest goes, unless it was used since it last came up.
            if (oldest := next(iter(self._by_scope.values()))).is_used:
                oldest.is_used = False
                self._by_scope.move_to_end(oldest.scope)
            else:
                self._drop(oldest.scope)
        self._by_scope[copy.scope] = copy
        for name in copy.names:
            self._by_name.setdefault(name, {})[copy.scope] = copy

    def _drop(self, scope: Scope) -> None:
        if copy := self._by_scope.pop(scope, None):
            for name in copy.names:
                del self._by_name[name][scope]
                if not self._by_name[name]:
                    del self._by_name[name]

    def of(self, names: set[str] | None) -> list[Copy]:
        """With no names, all of them."""
        named = self._by_scope if names is None else {}
        for name in names or ():
            named |= self._by_name.get(name, {})
        return list(named.values())

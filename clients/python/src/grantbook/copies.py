"""The snapshots that a client holds. A change marks one to be read again, and never deletes it."""

from collections import OrderedDict
from collections.abc import Iterable, Iterator
from math import inf
from weakref import WeakValueDictionary

from grantbook.answers import Answer, answer_of
from grantbook.clock import ServerClock, elapsed, seconds_of
from grantbook.values import Data, Entity

# An organization, alone or with a member and a resource.
Scope = str | tuple[str, Entity | None, Entity | None]

_EXTERNAL = "external:"


def names_of(organization_id: str | None, external_id: str | None = None) -> list[str]:
    """What an organization goes by. The first may be a GUID in any case, or `external:...`."""
    names = [] if external_id is None else [_EXTERNAL + external_id]
    if organization_id:
        is_guid = not organization_id.startswith(_EXTERNAL)
        names.append(organization_id.lower() if is_guid else organization_id)
    return names


class _Table(dict[str, Answer]):
    """Unlike a plain dict, it can be held weakly."""

    __slots__ = ("__weakref__",)


_tables: WeakValueDictionary[tuple[int, ...], _Table] = WeakValueDictionary()


class Copy:
    __slots__ = (
        *("is_used", "marked_at", "metered", "metered_until", "names", "unmetered", "until"),
    )

    def __init__(self, scope: Scope, snapshot: Data) -> None:
        answers = list(map(answer_of, snapshot["features"]))
        self.metered = {each.key: each for each in answers if each.balance}
        plain = [each for each in answers if not each.balance]
        # A table keeps its answers alive, so their ids tell it from any other.
        table = _Table((each.key, each) for each in plain)
        self.unmetered = _tables.setdefault(tuple(map(id, plain)), table)
        asked = names_of(scope if isinstance(scope, str) else scope[0])
        self.names = tuple({*asked, *names_of(snapshot["organizationId"], snapshot["externalId"])})
        # By the server's clock, until when each kind of answer holds.
        until = snapshot["validUntil"]
        self.until = self.metered_until = seconds_of(until) if until else inf
        # By `elapsed`, when it was first known to be out of date.
        self.marked_at = inf
        self.is_used = False

    def answer(self, key: str) -> Answer | None:
        return self.unmetered.get(key) if key in self.unmetered else self.metered.get(key)

    def mark(self, is_usage_only: bool) -> None:
        self.metered_until = -inf
        if not is_usage_only:
            self.until, self.marked_at = -inf, min(self.marked_at, elapsed())


class Copies:
    """Any thread may call `fresh`. The rest is for the client's own thread."""

    def __init__(self, clock: ServerClock, most: int) -> None:
        self._clock, self._most = clock, most
        self._by_scope: OrderedDict[Scope, Copy] = OrderedDict()
        self._by_name: dict[str, list[Copy]] = {}
        # By `elapsed`, until when the server is trusted to have told of every change.
        self.trusted_until = -inf

    def fresh(self, scope: Scope, key: str) -> Answer | None:
        """The answer, if it can be given with no I/O."""
        copy = self._by_scope.get(scope)
        if copy is None or (now := elapsed()) >= self.trusted_until:
            return None
        copy.is_used = True
        if (answer := copy.unmetered.get(key)) is not None:
            return answer if now + self._clock.offset < copy.until else None
        return copy.metered.get(key) if now + self._clock.offset < copy.metered_until else None

    def get(self, scope: Scope) -> Copy | None:
        return self._by_scope.get(scope)

    def items(self) -> Iterator[tuple[Scope, Copy]]:
        return iter(list(self._by_scope.items()))

    def put(self, scope: Scope, copy: Copy) -> None:
        while scope not in self._by_scope and len(self._by_scope) >= max(self._most, 1):
            # The oldest goes, unless it was used since it last came up.
            oldest, its_copy = next(iter(self._by_scope.items()))
            if its_copy.is_used:
                its_copy.is_used = False
                self._by_scope.move_to_end(oldest)
            else:
                self._forget_names(self._by_scope.pop(oldest))
        if old := self._by_scope.get(scope):
            self._forget_names(old)
        self._by_scope[scope] = copy
        for name in copy.names:
            self._by_name.setdefault(name, []).append(copy)

    def _forget_names(self, copy: Copy) -> None:
        for name in copy.names:
            self._by_name[name].remove(copy)
            if not self._by_name[name]:
                del self._by_name[name]

    def mark(self, names: Iterable[str] | None, is_usage_only: bool) -> None:
        """With no names, all of them."""
        named = (copy for name in names or () for copy in self._by_name.get(name, ()))
        for copy in self._by_scope.values() if names is None else named:
            copy.mark(is_usage_only)

"""Dataloaders: a resolver names a batch function and a key, and the keys are loaded together."""

import asyncio
from collections.abc import Awaitable, Callable, Container, Generator, Hashable, Iterable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from strawberry.dataloader import DataLoader

from app.execution.ceilings import Ceilings
from app.execution.tally import Tally

T = TypeVar("T")

# Called as batch(scope, keys, *arguments) with distinct keys; returns a value for each, in order.
Batch = Callable[..., Awaitable[Sequence[T]]]
Relation = tuple[Batch[Any], tuple[Hashable, ...]]


def _part_of(loaded: Any, part: str) -> Any:
    return loaded if loaded is None or isinstance(loaded, Exception) else getattr(loaded, part)


class Load(Generic[T]):
    """A value that is yet to be loaded. The level executor collects these; others await them."""

    __slots__ = ("key", "loaders", "part", "relation")

    def __init__(
        self, loaders: "Loaders", relation: Relation, key: Hashable, part: str | None = None
    ) -> None:
        self.loaders = loaders
        self.relation = relation
        self.key = key
        self.part = part

    def pick(self, loaded: Any) -> Any:
        return loaded if self.part is None else _part_of(loaded, self.part)

    def __await__(self) -> Generator[Any, None, Any]:
        loaded = yield from self.loaders.data_loader(self.relation).load(self.key).__await__()
        return self.pick(loaded)


class Related(NamedTuple):
    """A field that loads by one attribute of its object, so a level needs no `Load` for each."""

    relation: Relation
    key_of: Callable[[Any], Hashable]
    part: str | None

    def pick(self, found: dict[Hashable, Any], keys: list[Hashable]) -> list[Any]:
        values = list(map(found.get, keys))
        return values if self.part is None else [_part_of(each, self.part) for each in values]


class Loaders:
    """One operation's loaders, and the tally of its reply."""

    def __init__(self, scope: object, ceilings: Ceilings) -> None:
        self.scope = scope
        self.tally = Tally(ceilings)
        # The names of the fields in its document, so that no more is loaded than needed.
        self.field_names: Container[str] = ()
        self._turn: asyncio.Lock | None = None
        self._values: dict[Relation, dict[Hashable, Any]] = {}
        self._data_loaders: dict[Relation, DataLoader[Hashable, Any]] = {}

    def load(self, batch: Batch[T], key: Hashable, *arguments: Hashable) -> Load[T]:
        return Load(self, (batch, arguments), key)

    def clear(self) -> None:
        """After a write, nothing loaded before it can be trusted."""
        self._values, self._data_loaders = {}, {}

    async def load_all(self, relation: Relation, keys: Iterable[Hashable]) -> dict[Hashable, Any]:
        known = self._values.setdefault(relation, {})
        if missing := [key for key in keys if key not in known]:
            step = self._keys_at_once(relation[1])
            for start in range(0, len(missing), step):
                self.tally.require_room()
                part = missing[start : start + step]
                values = await self.call(relation, part, step)
                known.update(zip(part, values, strict=True))
                self.tally.loaded(values)
        return known

    async def call(self, relation: Relation, keys: list[Hashable], most_keys: int) -> Sequence[Any]:
        """One call of a batch function. A subclass may add others' keys, up to `most_keys`."""
        return await relation[0](self.scope, keys, *relation[1])

    def _keys_at_once(self, arguments: tuple[Hashable, ...]) -> int:
        """As many as cannot load more rows than a reply may have, if each fills its page."""
        size = 1
        for each in arguments:
            size = max(size, len(each) if type(each) is tuple else getattr(each, "size", 1))
        return self.tally.ceilings.max_objects // size or 1

    def data_loader(self, relation: Relation) -> DataLoader[Hashable, Any]:
        if relation not in self._data_loaders:
            turn = self._turn = self._turn or asyncio.Lock()

            async def load(keys: list[Hashable]) -> list[Any]:
                # In turn, so that a request never holds more than one connection.
                async with turn:
                    known = await self.load_all(relation, keys)
                return [known[key] for key in keys]

            self._data_loaders[relation] = DataLoader(load)
        return self._data_loaders[relation]

"""A schema with every shape of field, whose resolvers fail where a seed says so."""

import asyncio
import enum
import random
from typing import Annotated

import strawberry
from strawberry import Info, Maybe
from strawberry.extensions import FieldExtension

from app.execution.loading import Loaders


class World(Loaders):
    def __init__(self, ceilings, seed, failure_rate, is_async):
        super().__init__(self, ceilings)
        self.seed, self.failure_rate, self.is_async = seed, failure_rate, is_async
        self.writes = []

    def make(self, label, build):
        """Builds a value now, later or in a batch; or fails in one of three ways."""
        rng = random.Random(f"{self.seed}/{label}")

        def outcome():
            if rng.random() >= self.failure_rate:
                return build(rng, label)
            if (way := rng.randrange(3)) == 0:
                raise ValueError(label)
            return None if way == 1 else ValueError(label)

        async def later():
            await asyncio.sleep(0)
            return outcome()

        way = rng.randrange(3) if self.is_async else 0
        return outcome() if way == 0 else later() if way == 1 else self.load(echo, Box(outcome()))


class Box:
    def __init__(self, value):
        self.value = value


async def echo(world, boxes):
    return [box.value for box in boxes]


@strawberry.enum
class Size(enum.Enum):
    SMALL = "s"
    LARGE = "l"


@strawberry.input
class Inner:
    size: Size = Size.SMALL
    label: Maybe[str | None] = None
    counts: list[int] | None = None


@strawberry.input
class Outer:
    need: int
    renamed: str | None = strawberry.field(name="other", default="fallback")
    inner: Inner | None = None
    inners: list[Inner] = strawberry.field(default_factory=list)


class Shout(FieldExtension):
    def resolve(self, next_, source, info, **arguments):
        return next_(source, info, **arguments).upper()


def relation(type_, name, build):
    def resolve(root, info: Info):
        world = info.context
        return world.make(f"{getattr(root, 'id', '')}.{name}", lambda *given: build(world, *given))

    return strawberry.field(resolve, graphql_type=type_)


def animal(world, rng, label, kind=None):
    broken = rng.random() < world.failure_rate
    kind = kind or rng.choice([Cat, Dog])
    return kind(id=label, legs="many" if broken else 4, size=rng.choice(list(Size)), nickname=None)


def cat(world, rng, label):
    return animal(world, rng, label, Cat)


def several(item):
    def build(world, rng, label):
        def one(index):
            try:
                return world.make(f"{label}[{index}]", lambda *given: item(world, *given))
            except ValueError as error:
                return error

        items = [one(index) for index in range(rng.randrange(3))]
        return iter(items) if not world.is_async and rng.random() < 0.2 else items

    return build


CAT = Annotated["Cat", strawberry.lazy(__name__)]
ANIMAL = Annotated["Animal", strawberry.lazy(__name__)]


@strawberry.interface
class Animal:
    id: strawberry.ID
    legs: int
    size: Size
    nickname: str | None
    friend = relation(ANIMAL | None, "friend", animal)
    mother = relation(ANIMAL, "mother", animal)

    @strawberry.field
    def repeat(
        self, given: Outer | None = None, times: int = 2, size: Size | None = None
    ) -> str | None:
        inners = [given.inner, *given.inners] if given else []
        parts = [
            each and (each.size, each.label and [each.label.value], each.counts) for each in inners
        ]
        return repr((given and (given.need, given.renamed), parts, times, size))


@strawberry.type
class Cat(Animal):
    kittens = relation(list[CAT], "kittens", several(cat))
    rivals = relation(list[CAT | None] | None, "rivals", several(cat))
    lives = relation(list[list[int] | None], "lives", several(several(lambda *_: 9)))


@strawberry.type
class Dog(Animal):
    pack = relation(list[ANIMAL | None], "pack", several(animal))
    tricks = relation(list[str] | None, "tricks", several(lambda *_: "sit"))

    @strawberry.field(extensions=[Shout()])
    def bark(self, word: str = "woof") -> str:
        return word


Pet = Annotated[Cat | Dog, strawberry.union("Pet")]


@strawberry.type
class Query:
    cat = relation(Cat | None, "cat", cat)
    animals = relation(list[Animal] | None, "animals", several(animal))
    pets = relation(list[Pet | None], "pets", several(animal))


def write(type_, name):
    def resolve(info: Info, note: int = 0):
        world = info.context
        world.writes.append((name, note))
        return world.make(f"{name}{len(world.writes)}", lambda *given: animal(world, *given))

    return strawberry.field(resolve, graphql_type=type_)


@strawberry.type
class Mutation:
    adopt = write(Animal, "adopt")
    foster = write(Animal | None, "foster")


schema = strawberry.Schema(Query, Mutation, types=[Cat, Dog])

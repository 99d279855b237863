"""The level executor against graphql-core, on generated documents with injected failures."""

import json
import random
from collections import Counter

import pytest

from app.api.core.context import Context
from app.api.schema import schema
from app.domain.core.callers import COMMAND_LINE
from app.execution import compiled
from app.execution.ceilings import Ceilings
from app.execution.engine import Engine
from app.execution.errors import RequestError
from app.services import demo
from app.services.core.session import Session
from app.settings import Settings
from tests.execution import zoo
from tests.execution.generator import Generator
from tests.support import LONG

CEILINGS = Ceilings.of(Settings())
SCALE = 20 if LONG else 1

# A failure makes graphql-core abandon awaitables that it has already asked for.
pytestmark = pytest.mark.filterwarnings(
    "ignore:coroutine .* was never awaited", "ignore:Exception ignored in. <coroutine object"
)


def engines(of):
    return [
        Engine(of._schema, CEILINGS, introspection=True, use_reference=each)
        for each in (False, True)
    ]


async def reply(engine, document, variables, context):
    try:
        return (
            await engine.execute(engine.operation(document, None), variables, context)
        ).formatted
    except RequestError as error:
        return {"refused": error.code, "errors": [each.formatted for each in error.errors]}


def visible_nulls(result):
    """Which of several racing failures nulls a parent is a matter of timing, in graphql-core too.

    So this keeps each null that an error explains, and the error too where it is the null's own.
    """
    nulls = {}
    for error in result.get("errors", ()):
        value, path = result["data"], list(error.get("path", ()))
        for depth, key in enumerate(path):
            if value is None:
                path = path[:depth]
                break
            value = value[key]
        nulls[tuple(path)] = error if path == error.get("path") else "from below"
    return nulls


def assert_same(ours, theirs, exactly, document):
    if exactly or "refused" in theirs:
        assert json.dumps(ours) == json.dumps(theirs), document
    else:
        assert json.dumps(ours["data"]) == json.dumps(theirs["data"]), document
        assert visible_nulls(ours) == visible_nulls(theirs), document


@pytest.fixture(autouse=True)
def _one_pass_from_the_start(monkeypatch):
    monkeypatch.setattr(compiled, "OBJECTS_BEFORE_ONE_PASS", 0)


def kind_of(result):
    if "refused" in result:
        return result["refused"]
    return "clean" if "errors" not in result else "no data" if result["data"] is None else "partial"


@pytest.mark.parametrize("is_async", [False, True])
@pytest.mark.parametrize("operation", ["query", "mutation"])
async def test_every_shape_of_field_gives_the_same_result(operation, is_async):
    both, seen = engines(zoo.schema), Counter()
    for seed in range(120 * SCALE):
        rng = random.Random(seed)

        def sample(name, type_name, rng=rng):
            return rng.randrange(5) if type_name == "Int" else rng.choice("xyz")

        document, variables = Generator(zoo.schema._schema, rng, sample).document(operation)
        # The second and third runs use what was compiled, with other switches and failures.
        for run, failure_rate in enumerate((0, 0.05, 0.3)):
            worlds = [zoo.World(CEILINGS, f"{seed}/{run}", failure_rate, is_async) for _ in both]
            ours, theirs = [
                await reply(engine, document, variables, world)
                for engine, world in zip(both, worlds, strict=True)
            ]
            assert_same(ours, theirs, not is_async, document)
            assert worlds[0].writes == worlds[1].writes
            seen[kind_of(ours)] += 1
            variables = {name: not v if type(v) is bool else v for name, v in variables.items()}
    assert min(seen["clean"], seen["partial"], seen["no data"]) > 10, seen
    assert seen["GRAPHQL_VALIDATION_FAILED"] < seen.total() / 10, seen


class Failing(Context):
    def __init__(self, session, seed):
        super().__init__(session, CEILINGS)
        self.seed = seed

    async def load_all(self, relation, keys):
        name = f"{relation[0].__module__}.{relation[0].__name__}"
        if random.Random(f"{self.seed}/{name}").random() < 0.08:
            raise ValueError(name)
        return await super().load_all(relation, keys)


async def test_the_real_schema_gives_the_same_result(api):
    runtime = api.state.runtime
    await demo.load_if_empty(runtime)
    ids = [
        "external:alder",
        *(f"{p}de300000-0000-4000-8000-00000000000{n}" for p in ("", "runtime:") for n in (1, 3)),
    ]
    by_name = {"organizationId": ["external:alder"], "limitKey": ["api_calls"], "id": ids}
    by_name |= {"after": [None], "before": [None], "last": [None], "number": [None]}
    by_type = {
        "Int": [1, 3],
        "Date": ["2027-03-01", "2027-06-01"],
        "DateTime": ["2027-01-01T00:00:00Z"],
    }
    by_type |= {"Decimal": [1], "JSON": [1], "ID": [None], "String": ["Workspace", "Top-up"]}
    both, seen = engines(schema), Counter()
    for seed in range(150 * SCALE):
        rng = random.Random(seed)

        def sample(name, type_name, rng=rng):
            return rng.choice(by_name.get(name) or by_type[type_name])

        document, variables = Generator(schema._schema, rng, sample).document("query")
        ours, theirs = [
            await reply(engine, document, variables, Failing(Session(runtime, COMMAND_LINE), seed))
            for engine in both
        ]
        assert_same(ours, theirs, False, document)
        seen[kind_of(ours)] += 1
    assert min(seen["clean"], seen["partial"], seen["no data"]) > 5, seen

"""The price list: the same plans and add-ons, once for each of two bases."""

from dataclasses import dataclass, field, replace
from math import inf

from tests.model.reference import DAY, HOUR
from tests.model.reference.calendar import MONTH

FAMILIES = {"pool": "BALANCE", "calls": "QUOTA", "slots": "CAPACITY"}
FEATURES = {"sso": "BOOLEAN", "guests": "NUMBER", "tier": "TEXT", "regions": "LIST"}
TYPES = FEATURES | dict.fromkeys(FAMILIES, "METERED")
# The pool is low with this much left. The others are at 80%.
LOW_AT = {"pool": 3}
# An organization holds one Suite, and any number of Packs.
SINGLE, BASES = "Suite", ("Suite", "Pack")


@dataclass(eq=False)
class Plan:
    name: str
    values: dict
    term: float = inf
    grace: int = 0
    mode: str = "MANUAL"
    lead: int = 0
    reset: int | None = None
    overage: str | None = None
    # For how many windows, and how much in all.
    rollover: tuple | None = None
    caps: dict = field(default_factory=dict)
    # Each is a key, an amount, a length, whether it is rolling and whether it is for each member.
    paces: tuple = ()
    max_overage: float = inf
    # What a call beyond the limit costs of the pool.
    rate: float | None = None
    calendar: bool = False
    per_unit: tuple = ()
    seats: int | None = None
    is_trial: bool = False
    # For a Pack: whether it gives only with a Suite in force, or only without one.
    needs_suite: bool | None = None
    definition: str = ""
    # The rest is for add-ons.
    base: str | None = None
    raises: tuple = ()
    available_for: tuple | None = None
    requires: str | None = None
    excludes: str | None = None

    def __deepcopy__(self, _):
        return self


def gives(pool=None, calls=None, slots=None, **features):
    limits = {"pool": pool, "calls": calls, "slots": slots}
    return {key: amount for key, amount in limits.items() if amount is not None} | features


def automatic(days, lead=0):
    return {"term": days * DAY, "mode": "AUTOMATIC", "lead": lead * DAY}


# A repeated name is that plan's next version.
_BASE_PLANS = [
    Plan("manual", gives(10, 10, 3, sso=False, guests=5), 10 * DAY, 3 * DAY, reset=4 * DAY),
    Plan(
        "auto",
        gives(5, 20, 5, sso=True, guests=10, tier="gold", regions=["eu"]),
        **automatic(7, lead=1),
        grace=DAY,
        overage="pool",
    ),
    Plan("endless", gives(7, 4, inf, guests=inf, regions=[]), reset=3 * DAY),
    Plan("trial", gives(2, 6, 1, tier="try"), 5 * DAY, 2 * DAY, "NONE", is_trial=True),
    Plan("bare", gives(3, guests=0, tier="basic"), 6 * DAY, DAY),
    Plan("saver", gives(4, 8, 2), **automatic(8), reset=2 * DAY, rollover=(2, 12)),
    Plan(
        "saver",
        gives(6, 5, 2, sso=True),
        **automatic(4),
        grace=DAY,
        reset=2 * DAY,
        rollover=(3, inf),
        caps={"calls": 4},
    ),
    Plan("thrifty", gives(4, 9, 4), 3 * DAY, 2 * DAY, rollover=(1, inf), caps={"slots": 2}),
    Plan(
        "team",
        gives(6, 5, 2, guests=3, regions=["us", "eu"]),
        **automatic(6, lead=2),
        reset=3 * DAY,
        seats=1,
        per_unit=("calls", "slots", "guests"),
        caps={"calls": 3, "pool": 4},
    ),
    Plan(
        "burst",
        gives(inf, 4, 1),
        9 * DAY,
        DAY,
        "EXTERNAL",
        reset=18 * HOUR,
        overage="calls",
        caps={"calls": 6},
    ),
    Plan("monthly", gives(5, 9, 3, sso=True), MONTH, DAY, "AUTOMATIC", 5 * DAY, rollover=(2, inf)),
    Plan("season", gives(8, 7, 2, guests=2), 100 * DAY, reset=MONTH, rollover=(3, 15)),
    Plan("daily", gives(3, 6, 2), **automatic(1), reset=MONTH, rollover=(12, inf)),
    Plan(
        "free",
        gives(2, 4, 2, guests=1, tier="free"),
        reset=2 * DAY,
        rollover=(3, inf),
        needs_suite=False,
    ),
    Plan(
        "paced",
        gives(20, 12, 2),
        **automatic(9),
        overage="pool",
        max_overage=3,
        paces=(
            ("calls", 4, DAY, False, False),
            ("pool", 6, 2 * DAY, True, False),
            ("pool", 3, DAY, False, True),
        ),
    ),
    Plan(
        "priced",
        gives(14, 2, 2),
        **automatic(6),
        rate=2,
        paces=(("calls", 7, 5 * HOUR, True, False),),
    ),
    Plan(
        "weekly", gives(9, 6, 2), 30 * DAY, reset=7 * DAY, calendar=True, rate=1, rollover=(1, inf)
    ),
    Plan("extra", gives(9, 5, 1, sso=True), **automatic(3), rollover=(2, inf), needs_suite=True),
]
_METERED = (
    "manual",
    "auto",
    "endless",
    "saver",
    "thrifty",
    "monthly",
    "season",
    "daily",
    "free",
    "extra",
    "paced",
    "priced",
    "weekly",
    "team",
    "burst",
)
_ADD_ONS = [
    Plan(
        "boost",
        gives(2, 3, 1, guests=2, regions=["asia"]),
        per_unit=("calls", "guests"),
        available_for=(*_METERED, "trial"),
        paces=(("pool", 1, 7 * DAY, False, False),),
    ),
    Plan(
        "lift",
        gives(calls=12, slots=4, guests=8, tier="platinum"),
        raises=("calls", "slots", "guests"),
        available_for=_METERED[:-1],
    ),
    Plan("pass", gives(3, sso=True, tier="silver"), 4 * DAY, DAY, requires="boost"),
    Plan(
        "rival", gives(guests=4, sso=False), **automatic(5), per_unit=("guests",), excludes="lift"
    ),
]


def _onto(base, plan):
    requires, excludes = (name and f"{base} {name}" for name in (plan.requires, plan.excludes))
    definition = f"{base} {plan.name}"
    return replace(plan, definition=definition, base=base, requires=requires, excludes=excludes)


PLANS = {base: [replace(plan, definition=base) for plan in _BASE_PLANS] for base in BASES}
for _plan in PLANS[SINGLE]:
    _plan.needs_suite = None
ADD_ONS = {base: [_onto(base, plan) for plan in _ADD_ONS] for base in BASES}


def latest(definition, name):
    return [plan for plan in PLANS[definition] if plan.name == name][-1]

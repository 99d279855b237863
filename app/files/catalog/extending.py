"""Writes out the plans that extend others."""

from app.domain.catalog.files.notes import Node, Notes
from app.domain.core.errors import quoted
from app.domain.core.inputs import name_key
from app.files.catalog.parsing import Budget
from app.files.catalog.shapes import in_full

# These say what a plan is, and not what it gives.
_NOT_INHERITED = (
    *("extends", "renamedFrom", "description", "isTrial"),
    *("isActive", "isPublic", "position", "metadata"),
)
# Merged key by key, with the field that a bare value stands for.
_BY_KEY = {"features": "value", "limits": "quantity", "facets": ""}

# The names of a definition and of one of its plans.
Address = tuple[str, str]


def flattened(root: Node, notes: Notes, budget: Budget) -> Node:
    definitions = root.at("definitions").entries
    plans = {
        (owner, name): plan
        for owner, definition in definitions.items()
        for name, plan in definition.at("plans").entries.items()
    }
    bases = _bases(plans, notes)
    for address in list(bases):
        # Up to a plan that is complete, and then back down.
        chain = {}
        while address in bases:
            chain[address] = bases.pop(address)
            address = chain[address]
        if address in chain:
            message = f"{quoted(address[1])} extends itself, directly or not. Break the circle."
            notes.problem(plans[address].at("extends"), message)
            continue
        for child, base in reversed(chain.items()):
            _refuse_blanks(plans[base], plans[child], notes)
            plans[child] = _extended(plans[base], plans[child], child[0])
            budget.spend(plans[child])
    written = {
        owner: _with(
            definition,
            "plans",
            {name: plans[owner, name] for name in definition.at("plans").entries},
        )
        for owner, definition in definitions.items()
    }
    return _with(root, "definitions", written)


def _with(node: Node, key: str, entries: dict[str, Node]) -> Node:
    return node.holding(node.entries | {key: node.at(key).holding(entries)}) if entries else node


def _bases(plans: dict[Address, Node], notes: Notes) -> dict[Address, Address]:
    """A plan of the same definition, or else the only one of that name in the file."""
    # By name, within each definition and, under None, within the file.
    namesakes: dict[tuple[str | None, str], list[Address]] = {}
    for address in plans:
        for owner in (address[0], None):
            namesakes.setdefault((owner, name_key(address[1])), []).append(address)
    bases = {}
    for address, plan in plans.items():
        if not isinstance(name := (node := plan.at("extends")).value, str):
            continue
        near, anywhere = (
            namesakes.get((owner, name_key(name)), []) for owner in (address[0], None)
        )
        near, far = ([each for each in group[:3] if each != address] for group in (near, anywhere))
        if len(found := near or far or anywhere) == 1:
            bases[address] = found[0]
        elif found:
            message = f"Several plans are named {quoted(name)}. Rename the one that is meant."
            notes.problem(node, message)
        else:
            hint = notes.suggestion(name, (each[1] for each in plans if each != address))
            notes.problem(node, f"No plan in this file is named {quoted(name)}. {hint}")
    return bases


def _refuse_blanks(base: Node, plan: Node, notes: Notes) -> None:
    """A key with nothing after it is a null, as when its entries are all commented out."""
    for key in (plan.entries.keys() & base.entries.keys()) - set(_NOT_INHERITED):
        if (own := plan.entries[key]).is_blank and base.entries[key].value:
            cause = f"{quoted(key)} is empty, which would drop what the plan inherits."
            notes.problem(own, f"{cause} Take the line out, or write null.")
        _refuse_blanks(base.entries[key], own, notes)


def _extended(base: Node, plan: Node, owner: str) -> Node:
    inherited = {key: node for key, node in base.entries.items() if key not in _NOT_INHERITED}
    # A paid plan may extend the free one that gives way to it.
    for key in ("onlyWith", "onlyWithout"):
        if isinstance(named := base.at(key).value, str) and name_key(named) == name_key(owner):
            del inherited[key]
    fields = inherited | plan.entries
    for key, short in _BY_KEY.items():
        if isinstance((own := plan.at(key)).value, dict):
            fields[key] = own.holding(_by_key(base.at(key).entries, own.value, short))
    return plan.holding(fields)


def _by_key(inherited: dict[str, Node], own: dict[str, Node], short: str) -> dict[str, Node]:
    merged = inherited | own
    for key in inherited.keys() & own.keys():
        if own[key].value is None:
            del merged[key]
        elif short:
            fields = in_full(inherited[key], short) | in_full(own[key], short)
            merged[key] = own[key].holding(fields)
    return merged

"""Which add-ons fit their parent, and each other."""


def is_sold_for(plan, base_plan):
    return plan.available_for is None or base_plan.name in plan.available_for


def fits(plan, base_plan, others):
    return (
        is_sold_for(plan, base_plan)
        and plan.requires in (None, *others)
        and plan.excludes not in others
    )


def misfits(base, now, later=False):
    """The numbers of those held against their terms: now, or on the plan that is scheduled."""
    held = [a for a in base.add_ons if not a.revoked and not a.lapsed(now)]
    plan, found = base.next_plan if later else base.plan, set()
    # Later, what required one that has gone is stranded too.
    for _ in range(2 if later else 1):
        others = [a.plan.definition for a in held if a.number not in found]
        found |= {a.number for a in held if not fits(a.plan, plan, others)}
    return found

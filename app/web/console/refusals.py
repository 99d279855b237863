"""The API's refusals, said to someone who sees a form and not the mutation's input."""

import re

# Those that speak of the input's shape. The API still decides: one that is not here is shown whole.
_REWORDINGS = {
    r"value must have only number .* it has nothing\.": "Write a number, or tick isUnlimited.",
    r"isRolling needs every, .*": "To count back, fill in “In every”.",
    r"That makes (\S+) beneficiaries, and maxBeneficiaries is (\S+)\. .*": (
        r"That needs \1 seats, and it would have \2. Remove a beneficiary, or give it more seats."
    ),
    r"(A new period would bring the end forward, .*?\.) Pass .*": (
        r"\1 Keep the present dates, wait for the next period, or give the new last day."
    ),
    r"newEndDate cannot be given with keepPeriod .*": "This is only for a new period.",
    r"Only (\S+) of that row's \S+ is left to reverse\.": (
        r"At most \1 of this charge can be refunded."
    ),
}


def reworded(message: str, field: str) -> str:
    """`field` is the API's name for what is at fault, if the message is shown beside that."""
    for pattern, template in _REWORDINGS.items():
        if found := re.fullmatch(pattern, message):
            return found.expand(template)
    if not (field and message.startswith(f"{field} ")):
        return message
    rest = message.removeprefix(f"{field} ")
    return rest if rest.startswith(("'", '"')) else f"This {rest}"

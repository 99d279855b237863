"""The API's refusals, said to someone who sees a form and not the mutation's input."""

from app.domain.core.errors import Cause
from app.web.console.wording import Data

# These speak of the input's shape. Any other refusal is shown in the API's words.
_REWORDINGS = {
    Cause.NO_NUMBER: "Write a number, or tick isUnlimited.",
    Cause.NO_WINDOW: "To count back, fill in “In every”.",
    Cause.TOO_FEW_SEATS: (
        "That needs {beneficiaries} seats, and it would have {seats}. "
        "Remove a beneficiary, or give it more seats."
    ),
    Cause.PAID_TIME_LOST: (
        "A new period would bring the end forward, from {endDate} to {newEndDate}. "
        "Keep the present dates, wait for the next period, or give the new last day."
    ),
    Cause.END_IS_KEPT: "This is only for a new period.",
    Cause.MORE_THAN_CHARGED: "At most {left} of this charge can be refunded.",
}


def reworded(error: Data, is_at_field: bool) -> str:
    facts = error["facts"] or {}
    if template := _REWORDINGS.get(error["cause"]):
        return template.format_map(facts)
    if is_at_field and (problem := facts.get("problem")):
        return str(problem if problem.startswith(("'", '"')) else f"This {problem}")
    return str(error["message"])

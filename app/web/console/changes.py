"""The forms that change one entitlement."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from starlette.responses import Response

from app.domain.catalog.features import FeatureType
from app.domain.core.calendar import check_date, end_of_day
from app.domain.core.callers import Role
from app.domain.core.errors import Refusal
from app.files.cells import read_value
from app.web.console import reviews, wording
from app.web.console.forms import CONFIRMATION, REASON, Field, Form
from app.web.console.visit import Data, Stop, Visit

Fields = Callable[[Visit, Data], Awaitable[Sequence[Field]]]

_END = Field("newEndDate", "New last day", "date")
_WHEN = Field(
    "when",
    "When",
    "radio",
    default="NOW",
    options={"NOW": "Now", "PERIOD_END": "When the next period starts"},
)
_END_ADD_ONS = Field("endAddOns", "End any add-on that no longer fits", "tick")
_TIMINGS: dict[str, tuple[str, Data]] = {
    "keep": ("Now, and keep the present dates", {"keepPeriod": True}),
    "later": ("When the next period starts", {"when": "PERIOD_END"}),
    "new": ("Now, and start a new period", {}),
}
# For each type of feature: the members of a value that suit it, and those in words.
_AMOUNT = ("number", "isUnlimited"), "a number in digits alone, or unlimited"
_VALUES = {
    FeatureType.BOOLEAN: (("enabled",), "on or off"),
    FeatureType.NUMBER: _AMOUNT,
    FeatureType.METERED: _AMOUNT,
    FeatureType.TEXT: (("text",), "text"),
    FeatureType.LIST: (("list",), "values parted by |"),
}


@dataclass
class Change:
    label: str
    # What must be among its availableActions.
    action: str
    mutation: str
    about: str
    outcome: str
    fields: Sequence[Field] | Fields
    review: Callable[[Visit, Data, Data], Awaitable[Data | None]] | None = None
    is_dangerous: bool = False


async def _plan_fields(visit: Visit, e: Data) -> list[Field]:
    # After a first click, the plan that was sent is the present one.
    present, sent = (e["plan"] or {}).get("id"), visit.form.get("planId")
    others = (
        p for p in e["model"]["plans"] if p["id"] == sent or (p["isActive"] and p["id"] != present)
    )
    plans = {plan["id"]: f"{plan['name']} (version {plan['version']})" for plan in others}
    timings = {name: label for name, (label, _) in _TIMINGS.items()}
    is_over = e["effectiveState"] == "EXPIRED" or (e["plan"] and e["plan"]["isTrial"])
    return [
        Field(
            "planId",
            "New plan",
            "select",
            "" if plans else "This product has no other plan on sale.",
            True,
            plans,
        ),
        Field(
            "when",
            "When",
            "radio",
            is_required=True,
            options=timings,
            default="new" if is_over else "keep",
        ),
        *([_END_ADD_ONS] if e["addOns"] else []),
        REASON,
    ]


async def _seat_fields(_: Visit, e: Data) -> list[Field]:
    hint = "Multiplies the plan's seats, and all that it gives for each unit."
    return [Field("quantity", "Units", "count", hint, True, default=str(e["quantity"])), _WHEN]


async def _override_fields(visit: Visit, e: Data) -> list[Field]:
    features = {each["key"]: each for each in await visit.every("Features")}
    names = {
        key: f"{each['name'] or key} ({each['type'].lower()})" for key, each in features.items()
    }

    def as_value(text: str) -> Data:
        if (feature := features.get(visit.form.get("key", ""))) is None:
            return {}
        (members, expected), read = _VALUES[feature["type"]], read_value(text)
        found = vars(read) | {"isUnlimited": read.is_unlimited}
        for name in (name for name in members if found[name] is not None):
            return {name: str(found[name]) if isinstance(found[name], Decimal) else found[name]}
        raise ValueError(f"This feature takes {expected}.")

    def as_end(text: str) -> str:
        try:
            return end_of_day(
                check_date(date.fromisoformat(text), "This"), e["instance"]["timeZone"]
            ).isoformat()
        except Refusal as refusal:
            raise ValueError(refusal.message) from None

    modes = {"SET": "Exactly this, even if the plan gives more", "AT_LEAST": "At least this"}
    hint = "on or off; a number or unlimited; text; or a list parted by |."
    return [
        Field("key", "Feature", "select", is_required=True, options=names),
        Field("value", "Value", hint=hint, is_required=True, parse=as_value),
        Field("mode", "Rule", "radio", options=modes, default="SET"),
        Field("endsAt", "Last day", "date", "Empty means no end.", parse=as_end),
        REASON,
    ]


async def _removal_fields(visit: Visit, e: Data) -> list[Field]:
    keys, wanted = [each["key"] for each in e["overrides"]], visit.given.get("key", "")
    options = {key: key for key in (*keys, wanted) if key}
    return [Field("key", "Feature", "select", is_required=True, options=options, default=wanted)]


async def _adjustment_fields(_: Visit, e: Data) -> list[Field]:
    limits = {
        each["key"]: f"{each['key']} ({wording.number(each['available'])} left)"
        for each in e["limits"]
    }
    return [
        Field("limitKey", "Limit", "select", is_required=True, options=limits),
        Field("delta", "Amount to add", "amount", "Start with - to take some away.", True),
        replace(REASON, is_required=True, hint="The customer can see this in the ledger."),
    ]


CHANGES = {
    "renew": Change(
        "Renew",
        "RENEW",
        "renewEntitlement",
        "Issues another period, and lifts any cancellation.",
        "was renewed",
        [
            replace(_END, hint="Empty adds one term."),
            Field(
                "backfill",
                "If it has lapsed, go on from the old end, as for a late payment",
                "tick",
            ),
        ],
        reviews.renewal,
    ),
    "extend": Change(
        "Extend",
        "EXTEND",
        "extendEntitlement",
        "Gives more time in the present period. Nothing refills.",
        "was extended",
        [replace(_END, is_required=True), REASON],
    ),
    "plan": Change(
        "Change plan",
        "CHANGE_PLAN",
        "changePlan",
        "You will see what is gained and lost before anything changes.",
        "was moved to the new plan",
        _plan_fields,
        reviews.plan_change,
    ),
    "seats": Change(
        "Set seats",
        "SET_QUANTITY",
        "setQuantity",
        "Changes how many units they have. The dates stay.",
        "was given the new number of units",
        _seat_fields,
    ),
    "override": Change(
        "Override a feature",
        "OVERRIDE",
        "setOverride",
        "Gives this customer a value of their own, through renewals and changes of plan.",
        "was given the override",
        _override_fields,
    ),
    "unoverride": Change(
        "Remove an override",
        "OVERRIDE",
        "removeOverride",
        "The plan's value applies again.",
        "no longer has that override",
        _removal_fields,
    ),
    "adjust": Change(
        "Adjust a balance",
        "ADJUST",
        "adjustQuantity",
        "Adds to what is granted, or takes from it. For a quota, only in the present window.",
        "was adjusted",
        _adjustment_fields,
    ),
    "unschedule": Change(
        "Drop the scheduled change",
        "CANCEL_SCHEDULED_CHANGE",
        "cancelScheduledChange",
        "It stays as it is when the next period starts.",
        "has no change scheduled",
        [REASON],
    ),
    "suspend": Change(
        "Suspend",
        "SUSPEND",
        "suspendEntitlement",
        "Stops access at once, until you resume it. The term keeps running.",
        "was suspended",
        [REASON],
    ),
    "resume": Change(
        "Resume", "RESUME", "resumeEntitlement", "Restores access.", "was resumed", [REASON]
    ),
    "cancel": Change(
        "Cancel",
        "CANCEL",
        "cancelEntitlement",
        "Access runs to the present end, with no grace, and it does not renew by itself.",
        "was cancelled",
        [REASON],
        reviews.cancellation,
    ),
    "revoke": Change(
        "Revoke",
        "REVOKE",
        "revokeEntitlement",
        "Ends access at once and for good, with all its add-ons. To pause it, suspend it instead.",
        "was revoked",
        [REASON, CONFIRMATION],
        is_dangerous=True,
    ),
}


async def change(visit: Visit) -> Response:
    params = visit.request.path_params
    if (wanted := CHANGES.get(params["action"])) is None:
        raise Stop(404, "There is no such page.")
    e = await visit.one("Held", "entitlement", id=params["id"])
    owner, name = e["instance"]["organization"], e["model"]["name"]
    back = f"/customers/{owner['id']}"
    visit.caller.require(Role.WRITE)
    # What is sent goes to the API even so: it may be a second click on what the first one did.
    if visit.request.method != "POST" and wanted.action not in e["availableActions"]:
        closed = f"“{wanted.label}” does not apply to {name} as it is now."
        return visit.done(back, "", {"warnings": [{"message": closed}]})
    fields = await wanted.fields(visit, e) if callable(wanted.fields) else wanted.fields
    form = Form(visit, wanted.label, fields, back)
    form.hidden["version"] = visit.form.get("version") or e["rowVersion"]
    given, is_plan = form.values(), wanted.mutation == "changePlan"
    review = await wanted.review(visit, e, given) if wanted.review and given is not None else None
    if given is not None and (review is None or form.is_reviewed()):
        given |= _TIMINGS[given.pop("when")][1] if is_plan else {}
        given |= {"entitlementId": params["id"], "idempotencyKey": form.key}
        if wanted.mutation != "adjustQuantity":
            given["expectedRowVersion"] = form.hidden["version"]
        if form.accepts(payload := await visit.write(wanted.mutation, given)):
            waits = given.get("when") == "PERIOD_END"
            outcome = "will change when its next period starts" if waits else wanted.outcome
            return visit.done(back, f"{name} {outcome}.", payload)
        form.hidden["version"] = e["rowVersion"]
    if "sure" in form.typed:
        form.typed["sure"] = ""
    button = "Review" if is_plan and not review else wanted.label
    shown = {"about": wanted.about, "is_dangerous": wanted.is_dangerous, "review": review}
    return form.page(button, "change.html", owner=owner, held=e, **shown)

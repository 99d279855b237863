"""The forms that change an entitlement or an organization. Each shows its result first."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from starlette.responses import Response

from app.api.schema import schema
from app.domain.core.calendar import NO_END
from app.domain.core.callers import Role
from app.web.console import questions, reviews
from app.web.console.forms import CONFIRMATION, REASON, Field, Form
from app.web.console.questions import LAST_DAY
from app.web.console.visit import Data, Stop, Visit
from app.web.console.wording import Words


@dataclass
class Change:
    label: str
    # What must be among an entitlement's availableActions.
    action: str
    mutation: str
    about: str
    outcome: str
    fields: Sequence[Field] | Callable[[Visit, Data], Sequence[Field]]
    as_input: Callable[[Data, Data], Data] = lambda given, _: given
    suits: Callable[[Data], object] = lambda _: True
    # False if it is offered only beside the thing that it acts on.
    is_in_menu: bool = True
    is_dangerous: bool = False
    # What it does with its input, if the differences in a review might not show that.
    result: Callable[[Data, Data, Words], str] = lambda *_: ""
    # For a mutation that has no row version to refuse a stale form by.
    sends_only_edits: bool = False
    # A lasting harm that its title does not suggest. Whoever goes on must tick that they know.
    caution: Callable[[Data], str] = lambda _: ""

    def is_open(self, e: Data) -> bool:
        return self.action in e["availableActions"] and bool(self.suits(e))


def _attaching(noun: str, usual_type: str, api_noun: str, covers_all: str) -> dict[str, Change]:
    narrowing = (
        f"Adding a first {noun} locks out every other {noun}. "
        "From then on this entitlement covers only those that it lists. "
        f"If you remove them all, it covers no {noun}."
    )
    return {
        f"add-{noun}": Change(
            f"Add a {noun}",
            "ATTACH",
            f"add{api_noun}",
            f"Puts one more {noun} on the list of those that it covers.",
            f"now covers that {noun}",
            questions.new_entity(usual_type),
            questions.as_entity,
            is_in_menu=False,
            result=lambda given, *_: f"It will cover {reviews.entity(given)}.",
            caution=lambda e: narrowing if e[covers_all] else "",
        ),
        f"cover-every-{noun}": Change(
            f"Cover every {noun}",
            "DETACH",
            "setCoverage",
            f"Its list is kept, and counts again once you add a {noun}.",
            f"now covers every {noun}",
            [],
            lambda *_: {covers_all: True},
            lambda e: not (e[covers_all] or (noun == "beneficiary" and e["maxBeneficiaries"])),
            result=lambda *_: f"It will cover every {noun}, listed or not.",
        ),
        f"remove-{noun}": Change(
            f"Remove a {noun}",
            "DETACH",
            f"remove{api_noun}",
            "What it has used stays in the ledger.",
            f"no longer covers that {noun}",
            questions.attached_entity,
            questions.as_entity,
            is_in_menu=False,
            result=lambda given, *_: f"It will no longer cover {reviews.entity(given)}.",
        ),
    }


CHANGES = {
    "renew": Change(
        "Renew",
        "RENEW",
        "renewEntitlement",
        "Issues another period, and lifts any cancellation.",
        "was renewed",
        [
            replace(LAST_DAY, hint="Empty adds one term."),
            Field(
                "backfill",
                "If it has lapsed, go on from the old end, as for a late payment",
                "tick",
            ),
        ],
    ),
    "extend": Change(
        "Extend",
        "EXTEND",
        "extendEntitlement",
        "Gives more time in the present period. Nothing refills.",
        "was extended",
        [replace(LAST_DAY, is_required=True), REASON],
    ),
    "plan": Change(
        "Change plan",
        "CHANGE_PLAN",
        "changePlan",
        "Moves it to another plan, with no moment without access.",
        "was moved to the new plan",
        questions.plan,
        questions.as_plan_change,
        questions.other_plans,
    ),
    "seats": Change(
        "Set seats",
        "SET_QUANTITY",
        "setQuantity",
        "Changes how many beneficiaries it can cover. The dates stay.",
        "has the new number of seats",
        questions.seats,
        suits=questions.seats_in_each,
    ),
    "quantity": Change(
        "Set quantity",
        "SET_QUANTITY",
        "setQuantity",
        "Changes how many of it the organization has. The dates stay.",
        "has the new quantity",
        questions.quantity,
        suits=lambda e: e["plan"] and not e["maxBeneficiaries"],
    ),
    "facets": Change(
        "Change facets",
        "SET_FACETS",
        "setFacetValues",
        "A facet that is left empty is removed.",
        "has the new facets",
        questions.facets,
        questions.as_facets,
        questions.editable_facets,
    ),
    "override": Change(
        "Override a feature",
        "OVERRIDE",
        "setOverride",
        "Gives this organization a value of its own, through renewals and changes of plan.",
        "was given the override",
        questions.override,
        questions.as_override,
    ),
    "unoverride": Change(
        "Remove an override",
        "OVERRIDE",
        "removeOverride",
        "The plan's value applies again.",
        "no longer has that override",
        questions.override_removal,
        is_in_menu=False,
    ),
    "adjust": Change(
        "Adjust a balance",
        "ADJUST",
        "adjustQuantity",
        "Adds to what is granted, or takes from it. For a quota, only in the present window.",
        "was adjusted",
        questions.adjustment,
    ),
    "refund": Change(
        "Refund a charge",
        "",
        "reverseQuantity",
        "Gives usage back to the window that it was charged in. No money moves.",
        "was given the refund",
        questions.refund,
        is_in_menu=False,
        result=reviews.refunded,
    ),
    **_attaching("beneficiary", "user", "Beneficiary", "coversEveryone"),
    **_attaching("resource", "", "CoveredResource", "coversEveryResource"),
    "notes": Change(
        "Edit notes",
        "SET_FACETS",
        "setEntitlementNotes",
        "The organization does not see them.",
        "has the new notes",
        lambda _, e: [Field("notes", "Notes", "note", default=e["instance"]["notes"] or "")],
        lambda given, _: {"notes": None} | given,
    ),
    "unlink": Change(
        "Unlink from billing",
        "CHANGE_PLAN",
        "changePlan",
        "Later messages about its subscription change nothing. It renews as its plan says.",
        "no longer follows its subscription",
        [REASON],
        questions.as_unlinking,
        lambda e: e["externalId"] and e["plan"],
    ),
    "unschedule": Change(
        "Drop the scheduled change",
        "CANCEL_SCHEDULED_CHANGE",
        "cancelScheduledChange",
        "It stays as it is when the next period starts.",
        "has no change scheduled",
        lambda _, e: [*questions.ending_add_ons(e), REASON],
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
    ),
    "uncancel": Change(
        "Undo the cancellation",
        "RENEW",
        "renewEntitlement",
        "Keeps the present last day, and issues no period.",
        "is no longer cancelled",
        [],
        lambda _, e: {"newEndsAt": e["endsAt"]} if e["endsAt"] else {"newEndDate": str(NO_END)},
        lambda e: e["cancelledAt"] and e["effectiveState"] != "EXPIRED",
    ),
    "revoke": Change(
        "Revoke",
        "REVOKE",
        "revokeEntitlement",
        "Ends access at once, with its own add-ons, and cannot be undone. To pause it, suspend it.",
        "was revoked",
        lambda _, e: [
            *questions.ending_add_ons(e, "Also end any other add-on that requires it"),
            REASON,
        ],
        is_dangerous=True,
    ),
}
ORGANIZATION_CHANGES = {
    "edit": Change(
        "Edit details",
        "",
        "updateOrganization",
        "Entitlements that it already has keep their time zone.",
        "has the new details",
        lambda _, owner: questions.details(owner),
        sends_only_edits=True,
    ),
    "cap": Change(
        "Set a cap",
        "",
        "setCap",
        "Bounds how fast the organization, one beneficiary or one attribute may spend. "
        "A cap applies, and shows under Balances, only while the organization has the feature.",
        "has its caps changed",
        questions.cap,
        questions.as_cap,
        lambda owner: not owner["isArchived"],
        result=reviews.capped,
    ),
    "archive": Change(
        "Archive",
        "",
        "archiveOrganization",
        "Denies all its checks until you unarchive it. Nothing is deleted.",
        "was archived",
        [],
        suits=lambda owner: not owner["isArchived"],
        is_dangerous=True,
    ),
    "unarchive": Change(
        "Unarchive",
        "",
        "unarchiveOrganization",
        "What it holds counts again.",
        "was unarchived",
        [],
        suits=lambda owner: owner["isArchived"],
    ),
}


def _wanted(visit: Visit, changes: dict[str, Change]) -> Change:
    if (wanted := changes.get(visit.request.path_params["action"])) is None:
        raise Stop(404, "There is no such page.")
    visit.caller.require(Role.WRITE)
    return wanted


async def of_entitlement(visit: Visit) -> Response:
    wanted, entry = _wanted(visit, CHANGES), visit.given.get("entry", "")
    found = await visit.query("Held", id=visit.request.path_params["id"], entry=entry)
    if (e := found["runtimeEntitlement"]) is None:
        raise Stop(404, "There is no such entitlement, or this key does not reach it.")
    owner, charge, name = (
        e["instance"]["organization"],
        found["charge"] or {},
        e["definition"]["name"],
    )
    e["charge"] = charge if charge.get("entitlementId") == e["instance"]["id"] else None
    back = f"/customers/{owner['id']}"
    if visit.given.get("from") == "entitlement":
        back = f"/entitlements/{e['instance']['id']}"
    # What is sent goes to the API even so: it may be a second click on what the first one did.
    is_open = wanted.suits(e) if visit.request.method == "POST" else wanted.is_open(e)
    if wanted.action and not (is_open or (wanted is CHANGES["plan"] and visit.form)):
        closed = f"“{wanted.label}” does not apply to {name} as it is now."
        return visit.done(back, "", {"warnings": [{"message": closed}]})
    if wanted is CHANGES["override"] and not visit.given.get("key"):
        return visit.page("choose_feature.html", owner=owner)
    return await _answer(visit, wanted, name, back, owner, e)


async def of_organization(visit: Visit) -> Response:
    wanted = _wanted(visit, ORGANIZATION_CHANGES)
    owner = await visit.one("Owner", "organization", id=visit.request.path_params["id"])
    return await _answer(visit, wanted, owner["name"], f"/customers/{owner['id']}", owner, None)


async def _answer(
    visit: Visit, wanted: Change, name: str, back: str, owner: Data, e: Data | None
) -> Response:
    subject, held_id = e or owner, e["instance"]["id"] if e else None
    fields = wanted.fields(visit, subject) if callable(wanted.fields) else wanted.fields
    if caution := wanted.caution(subject):
        fields = [*fields, replace(CONFIRMATION, label="I understand that this locks others out")]
    form, review = Form(visit, wanted.label, fields, back), None
    version = form.hidden["version"] = visit.form.get("version") or subject.get("rowVersion", "")
    if (typed := form.edits() if wanted.sends_only_edits else form.values()) is not None:
        usual = {"entitlementId": held_id, "organizationId": owner["id"]}
        usual |= {"idempotencyKey": form.key, "expectedRowVersion": version}
        given = _taken_by(wanted.mutation, usual) | wanted.as_input(typed, subject)
        if form.is_reviewed():
            payload = await visit.write(wanted.mutation, given)
        else:
            payload, review = await reviews.rehearse(
                visit, wanted.mutation, given, owner["id"], held_id
            )
        if not form.accepts(payload):
            del form.hidden["reviewed"]
            form.hidden["version"], review = subject.get("rowVersion", ""), None
        elif review is None:
            waits = given.get("when") == "PERIOD_END"
            outcome = "will change when its next period starts" if waits else wanted.outcome
            return visit.done(back, f"{name} {outcome}.", payload)
    shown = {
        "about": wanted.about,
        "caution": caution,
        "is_dangerous": (wanted.is_dangerous or caution) and review,
        "review": review,
        "result": review and wanted.result(given, subject, visit.words),
    }
    button = wanted.label.replace("Edit", "Save") if review else "Review"
    return form.page(button, "change.html", owner=owner, held=e, **shown)


def _taken_by(mutation: str, values: Data) -> Data:
    assert schema._schema.mutation_type
    known = schema._schema.mutation_type.fields[mutation].args["input"].type.of_type.fields
    return {name: value for name, value in values.items() if name in known and value}

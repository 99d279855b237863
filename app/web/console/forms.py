"""A form: its fields, what was typed into them, and the refusals that belong to each."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from starlette.responses import Response

from app.domain.core.ids import guid, new_id
from app.web.console.refusals import reworded
from app.web.console.visit import Data, Visit

_PATTERNS = {
    "count": (r"\d{1,9}", "Write a whole number, of nine digits at most."),
    "amount": (r"[+-]?\d+(\.\d+)?", "Write a number in digits alone, like 1500 or 2.5."),
}
_STALE = (
    "Someone changed this since you opened the page, so nothing was done. "
    "It is shown as it is now: check it, and send the form again."
)


@dataclass
class Field:
    """`name` is that of the API's input field."""

    name: str
    label: str
    # One of text, note, date, count, amount, select, radio, tick, ticks, lines and fixed.
    kind: str = "text"
    hint: str = ""
    is_required: bool = False
    options: Mapping[str, str] = field(default_factory=dict)
    default: str = ""
    parse: Callable[[str], Any] | None = None
    # An input object whose refusals are shown at this field.
    stands_for: str = ""

    def read(self, text: str) -> Any:
        """Raises ValueError."""
        if self.kind in ("ticks", "lines"):
            return [line.strip() for line in text.split("\n") if line.strip()]
        if not text and self.is_required:
            raise ValueError("Tick this to go on." if self.kind == "tick" else "This is needed.")
        if not text or self.kind == "tick":
            return bool(text) or None
        if self.kind in ("select", "radio") and text not in self.options:
            raise ValueError("Choose one of these.")
        if self.kind == "date":
            try:
                text = str(date.fromisoformat(text))
            except ValueError:
                raise ValueError("Write the date as 2027-01-31.") from None
        if self.kind in _PATTERNS and not re.fullmatch(_PATTERNS[self.kind][0], text, re.ASCII):
            raise ValueError(_PATTERNS[self.kind][1])
        return (self.parse or (int if self.kind == "count" else str))(text)


REASON = Field("reason", "Reason", hint="Kept in the history.")
CONFIRMATION = Field("sure", "I understand that this cannot be undone", "tick", is_required=True)


class Form:
    def __init__(self, visit: Visit, title: str, fields: Sequence[Field], back: str) -> None:
        """`back` is where it leads when it is done, or given up."""
        self.visit, self.title, self.fields, self.back = visit, title, fields, back
        self.is_sent = visit.request.method == "POST"
        self.typed = {
            each.name: visit.form.get(each.name, "") if self.is_sent else each.default
            for each in fields
        }
        # By field name, and "" for the form as a whole.
        self.problems: dict[str, str] = {}
        # Sent again by a double click or a reload, so that it acts once.
        self.key = guid(visit.form.get("once", "")) or new_id()
        self.hidden: dict[str, str] = {}
        # The fields behind the input's list of facets, in its order.
        self.facets_sent = [each.name for each in fields if each.name.startswith("facet ")]

    def values(self) -> Data | None:
        """Those that are filled in, or None if the form is yet to be sent or to be mended."""
        found = {}
        for each in self.fields if self.is_sent else ():
            try:
                found[each.name] = each.read(self.typed[each.name].replace("\r\n", "\n").strip())
            except ValueError as error:
                self.problems[each.name] = str(error)
        filled = {
            name: value for name, value in found.items() if value is not None and name != "sure"
        }
        return filled if self.is_sent and not self.problems else None

    def edits(self) -> Data | None:
        """Like `values`, but only what differs from the form as it was opened: None if emptied.

        Sending the rest would undo what someone else has changed since.
        """
        for each in self.fields:
            name = f"was_{each.name}"
            self.hidden[name] = self.visit.form.get(name, each.default)
        if (filled := self.values()) is None:
            return None
        edited = (name for name, text in self.typed.items() if text != self.hidden[f"was_{name}"])
        return {name: filled.get(name) for name in edited}

    def is_reviewed(self) -> bool:
        """Whether what is sent is what was shown for review."""
        # The first of two clicks can take away the need for the tick.
        answers = {name: text for name, text in self.typed.items() if name != CONFIRMATION.name}
        self.hidden["reviewed"] = self.visit.sign(repr(answers))
        return self.visit.form.get("reviewed") == self.hidden["reviewed"]

    def accepts(self, payload: Data) -> bool:
        """Puts each refusal by its field."""
        labels = {each.name: each.label for each in self.fields}
        shown_at = {n: f.name for f in self.fields for n in (f.name, f.stands_for) if n and f.label}
        for error in payload["userErrors"]:
            path = (error["field"] or [])[1:]
            places = (self._facet_at(path), *reversed(path))
            name = next((shown_at[each] for each in places if each in shown_at), "")
            message = reworded(error, bool(name))
            message = self.visit.words.plain(message, labels)
            self.problems[name] = _STALE if error["code"] == "VERSION_CONFLICT" else message
            if error["code"] == "IDEMPOTENCY_CONFLICT":
                self.key = new_id()
                self.problems[name] = (
                    "This form has been used already. To act once more, send it again."
                )
        return not payload["userErrors"]

    def _facet_at(self, path: list[str]) -> str:
        return self.facets_sent[int(path[1])] if path[:1] == ["facets"] and path[1:] else ""

    def page(self, button: str, template: str = "form.html", **values: Any) -> Response:
        defaults = {"about": "", "caution": "", "is_dangerous": False, "owner": None, "held": None}
        status = 422 if self.problems else 200
        return self.visit.page(template, status, form=self, button=button, **defaults | values)

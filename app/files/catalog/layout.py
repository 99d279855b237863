"""The fields of our own catalog file, from which its JSON Schema is made too."""

import json

from app.domain.catalog.definitions import ModelType
from app.domain.catalog.features import Combine, FeatureType
from app.domain.catalog.plans import LimitFamily, RenewalMode
from app.domain.core.inputs import name_key
from app.files.catalog.shapes import (
    AMOUNT,
    ANYTHING,
    FLAG,
    TERM,
    TEXT,
    TEXTS,
    WHOLE,
    Shape,
    choice,
    named,
    record,
    several,
)

_DESCRIPTION = TEXT, "What it is, for people."
_RENAMED = TEXT, "The name that it has had until now."
_ACTIVE = FLAG, "False keeps it in the catalog, but takes it out of use."
_PER_UNIT = FLAG, "Whether the amount is multiplied by the entitlement's quantity."
# Read later, as the type of its feature.
_VALUE = Shape(lambda node, _: None if node.value is None else node, TEXTS.schema)

_FEATURE = record(
    {
        "type": (choice(FeatureType), "Write BOOLEAN, NUMBER, TEXT, LIST or METERED."),
        "family": (choice(LimitFamily), "How a METERED feature is used up."),
        "name": (TEXT, "Its name, for people."),
        "description": _DESCRIPTION,
        "unit": (TEXT, "What one is called, for people."),
        "isInternal": (FLAG, "Whether it is hidden from callers bound to an organization."),
        "lowAt": (AMOUNT, "A METERED feature's balance is low at this much left, and not at 80%."),
    },
    short="type",
)
_FACET = record(
    {
        "renamedFrom": _RENAMED,
        "allowedValues": (TEXTS, "The values that it takes. Leave it out for free text."),
        "allowMultipleValues": (FLAG, "False limits it to one value."),
        "isRequired": (FLAG, "Whether every entitlement must have a value."),
        "isInternal": (FLAG, "Whether it is hidden from callers bound to an organization."),
        "isActive": _ACTIVE,
    }
)
_POLICY = record(
    {
        "mode": (choice(RenewalMode), "Write NONE, MANUAL, AUTOMATIC or EXTERNAL."),
        "key": (TEXT, "Your name for the policy. By default, the mode in small letters."),
        "leadDays": (WHOLE, "How many days before the end a renewal falls due."),
        "externalPolicyKey": (TEXT, "The policy's id in another system."),
    },
    short="mode",
)
_ADD_ON = record(
    {
        "base": (TEXT, "Name the definition that it is granted onto."),
        "availableFor": (TEXTS, "The base's plans that it is sold for. Leave it out for all."),
        "requires": (TEXTS, "Definitions that the organization must hold too."),
        "excludes": (TEXTS, "Definitions that cannot be held with it."),
    },
    short="base",
)
_GIVEN = record(
    {
        "value": (_VALUE, "Write true or false, a number, text or a list, to suit the feature."),
        "combine": (choice(Combine), "How an add-on's number meets its base's: RAISE_TO if unset."),
        "perUnit": _PER_UNIT,
    },
    short="value",
)
_ROLLOVER = record(
    {
        "windows": (WHOLE, "Write for how many more windows unused quota is kept."),
        "maxQuantity": (AMOUNT, "The most that is carried in all."),
    },
    short="windows",
)
_CAP = record(
    {
        "quantity": (AMOUNT, "Write the most that may be spent in one window."),
        "every": (TERM, "Write the window's length, such as 1 day."),
        "isRolling": (FLAG, "Whether the window looks back from now, and follows no calendar."),
        "isPerBeneficiary": (FLAG, "Whether each named beneficiary has this cap separately."),
    },
    required=("quantity", "every"),
)
_RATE = record(
    {
        "limitKey": (TEXT, "Name the METERED feature that pays."),
        "quantity": (AMOUNT, "Write how much of that it costs."),
        "per": (AMOUNT, "How many that price is for. By default, 1."),
    },
    required=("limitKey", "quantity"),
)
_LIMIT = record(
    {
        "quantity": (AMOUNT, "Write a number, or unlimited."),
        "resetEvery": (TERM, "How often a QUOTA refills. By default, with each period."),
        "allowOverage": (FLAG, "Whether it may go below zero."),
        "combine": (choice(Combine), "How an add-on's amount meets its base's: ADD if unset."),
        "perUnit": _PER_UNIT,
        "perBeneficiary": (AMOUNT, "The most that one named beneficiary may take in a window."),
        "rollover": (_ROLLOVER, "Keeps what a QUOTA's window leaves unused."),
        "followsCalendar": (FLAG, "Whether a QUOTA refills at the calendar's own boundaries."),
        "maxOverage": (AMOUNT, "How far below zero it may go in each window."),
        "caps": (several(_CAP), "How fast it may be spent."),
        "rate": (_RATE, "What each further one costs, once the quantity is spent."),
        "unit": (TEXT, "What one is called. By default, the feature's unit."),
    },
    short="quantity",
)
_PLAN = record(
    {
        "renamedFrom": _RENAMED,
        "extends": (TEXT, "Another plan in this file, whose values it starts from."),
        "description": _DESCRIPTION,
        "isActive": _ACTIVE,
        "isPublic": (
            FLAG,
            "Whether any organization's browser may read it, as for a pricing table.",
        ),
        "position": (WHOLE, "Its place among the plans, lowest first."),
        "metadata": (ANYTHING, "Your own data about it, such as a price label."),
        "isTrial": (FLAG, "Whether usage starts afresh when a subscriber leaves it."),
        "addOn": (_ADD_ON, "Makes it an add-on, which is granted onto a parent."),
        "onlyWith": (TEXT, "It is dormant unless an instance of this definition is in force."),
        "onlyWithout": (TEXT, "It is dormant while an instance of this definition is in force."),
        "term": (TERM, "The length of a period, such as 1 month."),
        "graceDays": (WHOLE, "How many days access goes on after the end."),
        "renewalPolicy": (_POLICY, "How it is renewed. By default, by hand."),
        "termsText": (TEXT, "The terms that each entitlement captures when it is issued."),
        "maxBeneficiaries": (WHOLE, "How many seats it gives, times the quantity."),
        "facets": (named(TEXTS, name_key), "The facet values that a grant gets by default."),
        "features": (named(_GIVEN), "Values of features that are not METERED, by key."),
        "limits": (named(_LIMIT), "Quantities of METERED features, by key."),
    }
)
_DEFINITION = record(
    {
        "renamedFrom": _RENAMED,
        "description": _DESCRIPTION,
        "modelType": (choice(ModelType), "What kind of thing it is. A label only."),
        "isActive": _ACTIVE,
        "allowMultipleInstances": (FLAG, "Whether an organization may hold several."),
        "defaultTermDays": (WHOLE, "The length of a grant whose plan has no term."),
        "grantOnOrganizationCreate": (FLAG, "Whether every new organization gets it."),
        "starterPlanName": (TEXT, "The plan that every new organization gets."),
        "facets": (named(_FACET, name_key), "Its facets, by name."),
        "plans": (named(_PLAN, name_key), "Its plans, by name."),
    }
)
CATALOG = record(
    {
        "$schema": (TEXT, "Where an editor finds this schema."),
        "features": (named(_FEATURE), "Every feature that this file's plans give, by key."),
        "definitions": (named(_DEFINITION, name_key), "What can be granted, by name."),
    }
)


def json_schema() -> str:
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "Grantbook catalog"}
    return json.dumps(head | CATALOG.schema, indent=2) + "\n"

"""Small catalog files, and applying them through the API."""

from textwrap import dedent

REPORT = """diff warnings { code message } problems { line message }
    changes { part effect name entitlementDefinitionName newVersion subscriberCount details }"""

# Every field that a file can have, written as `export` writes it.
EVERY_FIELD = """\
# A Grantbook catalog. Edit it, then run: grantbook catalog apply FILE --dry-run

features:
  sso: BOOLEAN
  seats:
    type: NUMBER
    name: Seats
    description: For named people.
    unit: people
    isInternal: true
  tier: TEXT
  formats: LIST
  calls:
    type: METERED
    family: QUOTA
    unit: calls
  disks:
    type: METERED
    family: CAPACITY
  unsold: METERED

definitions:
  Backup:
    plans:
      Nightly:
        addOn:
          base: App
          availableFor: [Pro]
          requires: [Basics]
          excludes: [Retired]
        features:
          seats:
            value: 2.5
            combine: ADD
            perUnit: true
        limits:
          disks:
            quantity: 3
            combine: RAISE_TO
            perUnit: true

  App:
    description: The product.
    modelType: SUBSCRIPTION
    allowMultipleInstances: true
    defaultTermDays: 30
    facets:
      Region:
        allowedValues: [eu, 'NO']
        allowMultipleValues: false
        isRequired: true
      Note:
        isInternal: true
        isActive: false
    plans:
      Trial:
        isActive: false
        isTrial: true
        renewalPolicy: NONE
      Pro:
        description: For teams.
        term: 3 months
        graceDays: 7
        renewalPolicy:
          mode: EXTERNAL
          key: billed
          leadDays: 3
          externalPolicyKey: price_1
        termsText: |-
          First line.
          Second line.
        maxBeneficiaries: 5
        facets:
          Region: ['NO']
          Note: [old]
        features:
          sso: false
          seats: unlimited
          tier: unlimited
          formats: []
        limits:
          calls:
            quantity: 12345678901234567890.123456789
            resetEvery: 6 hours
            allowOverage: true
            perBeneficiary: 10
            rollover:
              windows: 2
              maxQuantity: 50
            unit: null
          disks: unlimited

  Basics:
    grantOnOrganizationCreate: true
    starterPlanName: Free
    plans:
      Free:
        onlyWithout: App
      Bonus:
        onlyWith: App

  Retired:
    isActive: false
"""


async def attempt(api, file, **more):
    return await api.call("applyCatalog", REPORT, file=dedent(file), **more)


async def apply(api, file, **more):
    return await api.ok("applyCatalog", REPORT, file=dedent(file), **more)


async def problems(api, file):
    """By line. Also checks that the refusal wrote nothing."""
    before, (_, cursor) = await export(api), await api.feed()
    report = await attempt(api, file)
    assert (report["changes"], await export(api)) == ([], before)
    assert (await api.feed(cursor))[0] == []
    assert [error["message"] for error in report["userErrors"]] == [
        f"Line {each['line']}: {each['message']}" for each in report["problems"]
    ]
    return [(each["line"], each["message"]) for each in report["problems"]]


async def export(api):
    return await api.query("{ exportCatalog }")


def assert_problems(found, *expected):
    """Each expected problem is a line and a part of its message."""
    assert [line for line, _ in found] == [line for line, _ in expected], found
    for (_, message), (_, part) in zip(found, expected, strict=True):
        assert part in message

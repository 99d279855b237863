# yaml-language-server: $schema=../catalog.schema.json
#
# The demo's price list: a made-up product for meetings and projects.
# Change a number, then see what that would do:
#   grantbook catalog apply examples/catalog.yaml --data-dir .data --dry-run

features:
  sso:
    type: BOOLEAN
    name: Single sign-on
  audit_log:
    type: BOOLEAN
    name: Audit log
  participants:
    type: NUMBER
    name: Participants in a meeting
    unit: people
  history_days:
    type: NUMBER
    name: How long recordings are kept
    unit: days
  support_channel:
    type: TEXT
    name: Where to get help
  export_formats:
    type: LIST
    name: Export formats
  api_calls:
    type: METERED
    family: QUOTA
    name: API calls
    unit: calls
  projects:
    type: METERED
    family: CAPACITY
    name: Active projects

definitions:
  Community:
    description: What every organization has.
    grantOnOrganizationCreate: true
    starterPlanName: Free
    plans:
      Free:
        description: For organizations with no workspace, or whose workspace has ended.
        onlyWithout: Workspace
        features:
          participants: 4
          history_days: 1
          support_channel: forum
        limits:
          api_calls: {quantity: 100, resetEvery: 1 month}
          projects: 1

  Beta Access:
    description: Features before release.
    defaultTermDays: 90
    facets:
      Features: {}

  Workspace:
    description: The app itself.
    modelType: SUBSCRIPTION
    facets:
      Modules:
        allowedValues: [reports, sso, audit-log]
      Region:
        allowedValues: [eu, us]
        allowMultipleValues: false
      Cost center:
        isInternal: true
    plans:
      Trial:
        description: Thirty days to try it, with no card.
        isTrial: true
        term: 30 days
        renewalPolicy: {mode: NONE, key: no-renewal}
        facets:
          Modules: [reports]
        features:
          participants: 10
          history_days: 7
          support_channel: forum
          export_formats: [csv]
        limits:
          api_calls: 1_000

      Starter:
        description: For a few people and a few projects.
        isPublic: true
        position: 1
        metadata: {price: $20 a month}
        term: 1 month
        graceDays: 7
        renewalPolicy: {mode: AUTOMATIC, key: monthly}
        termsText: Billed monthly. Cancel at any time.
        facets:
          Modules: [reports]
        features:
          participants: 25
          history_days: 30
          support_channel: email
          export_formats: [csv]
        limits:
          api_calls: 10_000
          projects: 3

      Team:
        extends: Starter
        description: For a department that signs in through its own directory.
        isPublic: true
        position: 2
        metadata: {price: $90 a month}
        facets:
          Modules: [reports, sso]
        features:
          sso: true
          participants: 100
          history_days: 90
          export_formats: [csv, pdf]
        limits:
          api_calls: 100_000
          projects: 20

      Business:
        extends: Team
        description: For a whole company, by the year.
        isPublic: true
        position: 3
        metadata: {price: $4000 a year}
        term: 1 year
        graceDays: 30
        renewalPolicy: {mode: AUTOMATIC, key: yearly}
        termsText: Billed yearly. Calls above the quota are invoiced each month.
        facets:
          Modules: [reports, sso, audit-log]
        features:
          audit_log: true
          participants: 300
          history_days: unlimited
          support_channel: phone
          export_formats: [csv, pdf, parquet]
        limits:
          api_calls:
            quantity: 1_000_000
            resetEvery: 1 month
            allowOverage: true
            rollover: {windows: 2, maxQuantity: 500_000}
          projects: unlimited

  Large Meetings:
    description: Fifty more participants for each one bought.
    modelType: SUBSCRIPTION
    plans:
      Large Meetings:
        addOn: {base: Workspace, availableFor: [Team, Business]}
        isPublic: true
        position: 4
        metadata: {price: $15 a month}
        features:
          participants: {value: 50, combine: ADD, perUnit: true}

  Extra Projects:
    description: Five more projects for each one bought.
    modelType: SUBSCRIPTION
    plans:
      Extra Projects:
        addOn: {base: Workspace, availableFor: [Starter, Team]}
        isPublic: true
        position: 5
        metadata: {price: $5 a month}
        limits:
          projects: {quantity: 5, perUnit: true}

  Compliance:
    description: The audit log, and recordings kept for seven years.
    modelType: SUBSCRIPTION
    plans:
      Compliance:
        addOn: {base: Workspace, availableFor: [Team]}
        isPublic: true
        position: 6
        metadata: {price: $40 a month}
        features:
          audit_log: true
          history_days: 2_557

  Editor Seats:
    description: For named users.
    modelType: LICENSE
    plans:
      Five seats:
        term: 1 year
        maxBeneficiaries: 5

  Priority Support:
    description: A four-hour response.
    modelType: SERVICE_CONTRACT
    plans:
      Annual:
        term: 1 year
        graceDays: 14
        renewalPolicy: {mode: MANUAL, key: invoiced, leadDays: 30}

  Top-up:
    description: Extra calls.
    modelType: CREDIT_PACK
    allowMultipleInstances: true
    plans:
      50k calls:
        isPublic: true
        position: 7
        metadata: {price: $25}
        term: 1 year
        limits:
          api_calls: {quantity: 50_000, perUnit: true}

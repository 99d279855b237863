"""Publishes the domain's enums."""

from app.api.core.fields import declare_enum
from app.domain.access.reasons import Reason
from app.domain.catalog.definitions import ModelType
from app.domain.catalog.features import Combine, FeatureType
from app.domain.catalog.plans import LimitFamily, RenewalMode
from app.domain.core.calendar import TermUnit
from app.domain.core.callers import Role
from app.domain.core.errors import ErrorCode
from app.domain.entitlements.actions import Action
from app.domain.entitlements.billing import SyncStatus
from app.domain.entitlements.overrides import OverrideMode
from app.domain.entitlements.records import SourceType, State, Status
from app.domain.entitlements.timeline import PeriodStatus
from app.domain.events.webhooks import DeliveryStatus
from app.domain.metering.counters import Operation
from app.domain.metering.ledger import ReservationStatus
from app.services.core.paging import Direction
from app.services.entitlements.reads import lists
from app.services.entitlements.writes.plan_changes import Timing, UsageOnChange
from app.services.metering.reads.reports import Interval
from app.services.organizations import reads as organizations

declare_enum(
    ErrorCode,
    "ErrorCode",
    "Why a write was refused.",
    INVALID_INPUT="A value breaks a rule.",
    NOT_FOUND="An id or name matches nothing within the caller's reach.",
    ALREADY_EXISTS="The name, id or attachment is taken.",
    ALREADY_GRANTED="The organization holds the one instance that the definition allows.",
    INACTIVE="The organization is archived, or the definition, facet or plan is deactivated.",
    INVALID_STATE="What is stored does not allow this.",
    VERSION_CONFLICT="`expectedRowVersion` is stale.",
    IDEMPOTENCY_CONFLICT="The idempotency key was used with other input.",
    NOT_ENTITLED="No entitlement in force has the limit.",
    LIMIT_EXCEEDED="Too little quantity is left, or too few seats.",
)
declare_enum(
    Role,
    "Role",
    "What a key may do. Each role includes those before it.",
    READ="Query, check and subscribe.",
    METER="Consume, return, reserve, commit and release.",
    WRITE="Manage organizations, tokens and entitlements; adjust and reverse.",
    ADMIN="Manage the catalog, keys and webhooks.",
)
declare_enum(
    ModelType,
    "ModelType",
    "What kind of thing a definition is. A label only: the rules are the same for all.",
    FEATURE="Access to a part of the product.",
    SUBSCRIPTION="Recurring access.",
    LICENSE="A right of use, often by the seat.",
    SERVICE_CONTRACT="Support or services.",
    CREDIT_PACK="A prepaid quantity.",
)
declare_enum(
    TermUnit,
    "TermUnit",
    "A unit of the local calendar.",
    DAY="A calendar day.",
    WEEK="Seven calendar days.",
    MONTH="A calendar month, clamped to the month's last day.",
    YEAR="Twelve calendar months.",
    MINUTE="Sixty elapsed seconds. For `resetEvery` only.",
    HOUR="Sixty elapsed minutes. For `resetEvery` only.",
)
declare_enum(
    FeatureType,
    "FeatureType",
    "What kind of value a feature has.",
    BOOLEAN="On or off.",
    NUMBER="An amount that is not used up, such as participants in a call.",
    TEXT="One text, such as a support tier.",
    LIST="A set of texts, such as regions.",
    METERED="An amount that is consumed. Plans give it as a limit.",
)
declare_enum(
    Combine,
    "Combine",
    "How an add-on's amount meets its base's.",
    ADD="It goes on top.",
    RAISE_TO="The highest counts.",
)
declare_enum(
    RenewalMode,
    "RenewalMode",
    "How an entitlement gets its next period.",
    NONE="It cannot be renewed.",
    MANUAL="`entitlement.renewal_due` is emitted, and someone calls `renewEntitlement`.",
    AUTOMATIC="The next period is issued `leadDays` before the end, until it is cancelled.",
    EXTERNAL="As MANUAL, where another system such as billing makes the call.",
)
declare_enum(
    LimitFamily,
    "LimitFamily",
    "How a limit is used up.",
    BALANCE="One pool for the entitlement's life.",
    QUOTA="Refills at each `resetEvery` boundary, else with each period.",
    CAPACITY="Held at once, and given back with `returnQuantity`.",
)
declare_enum(
    Status,
    "EntitlementStatus",
    "What has been done to an entitlement, whatever the date.",
    ACTIVE="Neither suspended nor revoked. It may still be expired: see `effectiveState`.",
    SUSPENDED="Paused until it is resumed.",
    REVOKED="Ended for good.",
)
declare_enum(
    State,
    "EffectiveState",
    "Where an entitlement stands at an instant. ACTIVE and IN_GRACE are in force.",
    SCHEDULED="It has not started.",
    ACTIVE="It is within a period.",
    IN_GRACE="It has ended, but its grace days are running.",
    EXPIRED="It has ended, or was cancelled before it started.",
    SUSPENDED="It is paused.",
    REVOKED="It was ended for good.",
)
declare_enum(
    SourceType,
    "SourceType",
    "Where a grant or a ledger row came from.",
    API="An application's call. The default.",
    MANUAL="A person's decision.",
    AUTOMATION="A rule, such as a grant to each new organization.",
    IMPORT="An imported file.",
    BILLING="A billing system.",
)
declare_enum(
    PeriodStatus,
    "PeriodStatus",
    "Where a period stands now.",
    UPCOMING="It has not begun.",
    CURRENT="It is running.",
    ENDED="It is over.",
    VOIDED="It was issued, then withdrawn.",
)
declare_enum(
    Action,
    "EntitlementAction",
    "Something that can be done to an entitlement.",
    RENEW="`renewEntitlement`",
    SUSPEND="`suspendEntitlement`",
    RESUME="`resumeEntitlement`",
    CANCEL="`cancelEntitlement`",
    REVOKE="`revokeEntitlement`",
    SET_FACETS="`setFacetValues`",
    ATTACH="`addBeneficiary` and `addCoveredResource`",
    CONSUME="`consumeQuantity`",
    RESERVE="`reserveQuantity`",
    ADJUST="`adjustQuantity`",
    DETACH="`removeBeneficiary` and `removeCoveredResource`",
    CHANGE_PLAN="`changePlan`",
    SET_QUANTITY="`setQuantity`",
    OVERRIDE="`setOverride` and `removeOverride`",
    EXTEND="`extendEntitlement`",
    CANCEL_SCHEDULED_CHANGE="`cancelScheduledChange`",
)
declare_enum(
    OverrideMode,
    "OverrideMode",
    "How an override meets the plan's value.",
    SET="It replaces it, and may lower it.",
    AT_LEAST="It puts a floor under it.",
)
declare_enum(
    SyncStatus,
    "SyncStatus",
    "Where a subscription stands in a billing system.",
    ACTIVE="It has access to the period's end, and any grace after it.",
    SUSPENDED="It has no access for now.",
    CANCELLED="It has access to the period's end, and no grace.",
    ENDED="Its access stops at `asOf`.",
)
declare_enum(
    Timing,
    "Timing",
    "When a change takes effect.",
    NOW="At once.",
    PERIOD_END="When the next period starts, however that is issued.",
)
declare_enum(
    UsageOnChange,
    "UsageOnChange",
    "What a change of plan does to usage. Capacity in use always stays.",
    CARRY="What was used in the present windows still counts.",
    RESTART="Quota windows start afresh. On leaving a trial, balances do too.",
)
declare_enum(
    Reason,
    "AccessReason",
    "Why access was allowed or denied. A denial is that of the instance that came closest.",
    GRANTED="Allowed.",
    IN_GRACE="Allowed, but the term has ended.",
    UNKNOWN_ORGANIZATION="No organization within the caller's reach has that id.",
    ORGANIZATION_ARCHIVED="The organization is archived.",
    UNKNOWN_DEFINITION="No definition has that name. A bound caller gets NOT_GRANTED instead.",
    NOT_GRANTED="The organization never had it, or has the feature as off.",
    NOT_STARTED="It starts later.",
    EXPIRED="Its term and grace are over.",
    SUSPENDED="It is suspended.",
    REVOKED="It was revoked.",
    FACET_MISMATCH="It lacks a facet value that was asked for.",
    NOT_A_BENEFICIARY="It does not cover the beneficiary.",
    RESOURCE_NOT_COVERED="It does not cover the resource.",
    LIMIT_EXCEEDED="The quantity could not be consumed, or is more than a NUMBER allows.",
    UNKNOWN_FEATURE="No feature has that key. A bound caller gets NOT_GRANTED instead.",
    DORMANT="Its plan's `onlyWith` or `onlyWithout` is not met. Any other cause is named first.",
)
declare_enum(
    Operation,
    "LedgerOperation",
    "What a ledger row did.",
    CONSUME="Added to `used`.",
    REVERSE="Took all or part of one CONSUME or COMMIT row off `used`.",
    RETURN="Took capacity off `used`.",
    ADJUST="Changed `granted`. Its quantity may be negative.",
    RESERVE="Added to `reserved`.",
    COMMIT="Moved a quantity from `reserved` to `used`.",
    RELEASE="Took a quantity off `reserved`, by a call or by expiry.",
)
declare_enum(
    ReservationStatus,
    "ReservationStatus",
    "Where a reservation stands. It leaves HELD exactly once.",
    HELD="The quantity is set aside.",
    COMMITTED="It was charged, in whole or in part.",
    RELEASED="It was freed by a call.",
    EXPIRED="It was freed when its time ran out.",
)
declare_enum(
    Interval,
    "UsageInterval",
    "The width of a bucket of usage.",
    DAY="A calendar day.",
    MONTH="A calendar month.",
)
declare_enum(
    DeliveryStatus,
    "WebhookDeliveryStatus",
    "Where a webhook delivery stands.",
    PENDING="It has not been accepted yet, and will be tried.",
    SUCCEEDED="The receiver answered 2xx.",
    FAILED="Its tries are used up, or the receiver answered 410.",
)
declare_enum(
    Direction,
    "OrderDirection",
    "Which way a list is sorted.",
    ASC="Lowest first.",
    DESC="Highest first.",
)
declare_enum(
    organizations.OrderField,
    "OrganizationOrderField",
    "What organizations can be sorted by.",
    CREATED_AT="When it was created.",
    NAME="Its name, without regard to case.",
)
declare_enum(
    lists.OrderField,
    "EntitlementOrderField",
    "What entitlements can be sorted by.",
    ISSUED_AT="When it was granted.",
    START_DATE="Its first day.",
    END_DATE="Its last day. No end counts as later than any day.",
)

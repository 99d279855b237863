// What the server said, as JavaScript values. Amounts stay text, which is exact.

import {
  type GrantbookError,
  LimitExceeded,
  NotEntitled,
  Refusal,
  UnknownFeature,
} from "./errors.js";
import { type Data, dateOf } from "./values.js";

/** An unlimited number is Infinity. */
export type Value = boolean | number | string | readonly string[];

export interface Warning {
  readonly code: string;
  readonly message: string;
}

/** `granted` and `available` are null if it is unlimited. */
export interface Balance {
  readonly granted: string | null;
  readonly used: string;
  readonly reserved: string;
  readonly available: string | null;
  readonly resetsAt: Date | null;
}

export interface Answer {
  readonly key: string;
  readonly allowed: boolean;
  readonly reason: string;
  readonly message: string;
  /** Null if nothing in force gives the feature. */
  readonly value: Value | null;
  /** The exact text of `value`, if that is a finite number. */
  readonly amount: string | null;
  readonly balance: Balance | null;
  /** The most that a consume of a metered feature would get. Null for no bound. */
  readonly spendable: string | null;
  /** The server could not be asked, so this is what it last said, or else the fallback. */
  readonly isStale: boolean;
  /** For a yes, from when it is a no unless somebody writes. Null if nothing is due to end it. */
  readonly allowedUntil: Date | null;
}

/** What an action took from a limit that pays for it, such as credits, and what is left. */
export interface Cost {
  readonly key: string;
  readonly quantity: string;
  readonly balance: Balance | null;
}

export interface Organization {
  readonly id: string;
  readonly name: string;
  readonly externalId: string | null;
  readonly timeZone: string;
}

export interface Receipt {
  readonly balance: Balance | null;
  readonly costs: readonly Cost[];
  readonly ledgerEntryIds: readonly string[];
  readonly warnings: readonly Warning[];
}

export interface Entitlement {
  readonly id: string;
  readonly organizationId: string;
  readonly definition: string;
  readonly plan: string | null;
  readonly state: string;
  readonly isInForce: boolean;
  readonly quantity: number;
  /** As YYYY-MM-DD. */
  readonly startDate: string;
  /** The last day that it covers. */
  readonly endDate: string | null;
  readonly endsAt: Date | null;
  /** Of the write that returned it. */
  readonly warnings: readonly Warning[];
}

export interface Plan {
  readonly id: string;
  readonly name: string;
  readonly definition: string;
  readonly description: string | null;
  /** The vendor's own JSON, such as a price label. */
  readonly metadata: unknown;
  /** For an add-on, the definition that it is added onto. */
  readonly baseDefinition: string | null;
  /** `name` is for people. It is the key if the catalog gives no name. */
  readonly features: readonly { key: string; name: string; value: Value }[];
}

export function planOf({ entitlementDefinition, addOn, features, limits, ...same }: Data): Plan {
  const line = ({ key, feature, value, quantity }: Data) => ({
    key,
    name: feature.name ?? key,
    value: value ? featureValue(value) : Number(quantity ?? Infinity),
  });
  return {
    ...(same as Plan),
    definition: entitlementDefinition.name,
    baseDefinition: addOn?.baseDefinition.name ?? null,
    features: [...features, ...limits].map(line),
  };
}

/** One group's usage. What it lacks, or is not grouped by, is null. */
export interface UsageRow {
  readonly startDate: string;
  readonly endDate: string;
  readonly used: string;
  readonly member: readonly [type: string, id: string] | null;
  readonly action: string | null;
  readonly attributes: Readonly<Record<string, string | null>>;
}

export function usageRowOf({
  node: { beneficiary, actionKey, attributes, ...same },
}: Data): UsageRow {
  return {
    ...same,
    member: beneficiary && [beneficiary.entityType, beneficiary.entityId],
    action: actionKey,
    attributes: Object.fromEntries(attributes.map(({ key, value }: Data) => [key, value])),
  };
}

/** The closed account of one window. `newOverage` is what to bill. */
export interface Statement {
  readonly id: string;
  readonly cursor: string;
  readonly organizationId: string;
  readonly organizationExternalId: string | null;
  readonly entitlementId: string;
  readonly plan: string | null;
  readonly key: string;
  readonly windowId: string;
  readonly startsAt: Date;
  readonly endsAt: Date;
  readonly granted: string | null;
  readonly used: string;
  readonly carriedOver: string;
  readonly expired: string;
  readonly overage: string;
  readonly newOverage: string;
  readonly correctsId: string | null;
  readonly issuedAt: Date;
}

export function statementOf({ cursor, node }: Data): Statement {
  const { organization, entitlement, plan, limitKey, corrects, ...same } = node;
  return {
    ...same,
    cursor,
    organizationId: organization.id,
    organizationExternalId: organization.externalId,
    entitlementId: entitlement.id,
    plan: plan?.name ?? null,
    key: limitKey,
    startsAt: new Date(node.startsAt),
    endsAt: new Date(node.endsAt),
    correctsId: corrects?.id ?? null,
    issuedAt: new Date(node.issuedAt),
  };
}

export interface Token {
  readonly token: string;
  readonly expiresAt: Date;
}

/** Frozen, since every caller gets the same object. */
export function answerOf({
  key,
  allowed,
  reason,
  message,
  value,
  balance,
  spendable,
}: Data): Answer {
  return Object.freeze({
    key,
    allowed,
    reason,
    message,
    value: value && featureValue(value),
    amount: value?.number ?? null,
    balance: balanceOf(balance ?? null),
    spendable,
    isStale: false,
    allowedUntil: null,
  });
}

function featureValue({ isUnlimited, number, list, text, enabled }: Data): Value {
  if (isUnlimited) return Infinity;
  return number === null ? (Object.freeze(list) ?? text ?? enabled) : Number(number);
}

export const isOn = (value: Value | null) => Boolean(Array.isArray(value) ? value.length : value);

export function unavailable(key: string, value: Value | null): Answer {
  return {
    key,
    allowed: isOn(value),
    reason: "UNAVAILABLE",
    message: `Grantbook cannot be reached, and has not answered for '${key}' before.`,
    value,
    amount: Number.isFinite(value) ? String(value) : null,
    balance: null,
    spendable: null,
    isStale: true,
    allowedUntil: null,
  };
}

function balanceOf(shown: Data | null): Balance | null {
  return shown && Object.freeze({ ...(shown as Balance), resetsAt: dateOf(shown.resetsAt) });
}

export function receiptOf({ balance, costs, ledgerEntries, warnings }: Data): Receipt {
  const costOf = (each: Data) => ({
    key: each.limitKey,
    quantity: each.quantity,
    balance: balanceOf(each.balance),
  });
  const ledgerEntryIds = ledgerEntries.map((each: Data) => each.id);
  return { balance: balanceOf(balance), costs: costs.map(costOf), ledgerEntryIds, warnings };
}

export function entitlementOf({ entitlementInstance, warnings = [] }: Data): Entitlement {
  const { runtime, entitlementDefinition, ...same } = entitlementInstance;
  return {
    ...same,
    definition: entitlementDefinition.name,
    plan: runtime.plan?.name ?? null,
    state: runtime.effectiveState,
    quantity: runtime.quantity,
    endsAt: dateOf(runtime.endsAt),
    warnings,
  };
}

const REFUSALS: Record<string, typeof Refusal> = {
  LIMIT_EXCEEDED: LimitExceeded,
  NOT_ENTITLED: NotEntitled,
};

/** What a mutation's payload says went wrong, if anything. */
export function errorIn({ userErrors: [first], warnings, refusal }: Data): GrantbookError | null {
  if (!first) return null;
  const unknown = warnings?.find((each: Warning) => each.code === "UNKNOWN_FEATURE");
  if (unknown) return new UnknownFeature(unknown.code, unknown.message);
  return Object.assign(new (REFUSALS[first.code] ?? Refusal)(first.code, first.message), {
    field: first.field ?? [],
    available: refusal?.available ?? null,
    hasRoomAt: dateOf(refusal?.hasRoomAt),
    holdStatus: refusal?.reservation?.status ?? null,
  });
}

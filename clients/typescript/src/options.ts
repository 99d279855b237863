// What a client and its calls can be told.

import type { Value } from "./answers.js";
import type { GrantbookError } from "./errors.js";
import type { Store } from "./store.js";
import type { Attributes, Data, Entity } from "./values.js";

export interface Options {
  /**
   * Where unsent usage and the last answers survive a restart: see `grantbook-client/node`. By
   * default Node keeps usage alone, in a folder that the client picks. False keeps nothing on disk.
   */
  store?: Store | false;
  /** By key, the value to give if the server is down and there is no copy. Else that is a denial. */
  fallback?: Readonly<Record<string, Value>>;
  /** Called for usage that was refused or could not be kept. */
  onLostUsage?: (lost: LostUsage) => unknown;
  /** How long a check waits for the server, and how late a reply to `changes` may be. Default 2. */
  timeoutSeconds?: number;
  /** How long a write may take, with its retries. Default 10. */
  writeTimeoutSeconds?: number;
  /** How long the server may hold a request for changes. Default 25. */
  waitSeconds?: number;
  /** How old an answer may be in an outage. Default 86,400. */
  maxStaleSeconds?: number;
  /** Default 10,000. */
  maxCopies?: number;
  /** Records that wait in memory. Default 100,000. */
  maxQueued?: number;
}

/** Usage that will not be charged. `input` is the record or commit as it was to be sent. */
export interface LostUsage {
  input: Data;
  error: GrantbookError;
}

export interface Who {
  member?: Entity;
  resource?: Entity;
}

export interface WriteOptions {
  idempotencyKey?: string;
}

export interface UsageOptions extends WriteOptions {
  member?: Entity;
}

export interface ConsumeOptions extends UsageOptions {
  attributes?: Attributes;
}

export interface TrackOptions extends ConsumeOptions {
  at?: Date;
}

export interface ReserveOptions extends ConsumeOptions {
  ttlSeconds?: number;
}

export interface GaugeOptions extends WriteOptions {
  asOf?: Date | string;
}

export interface CapOptions extends UsageOptions {
  every?: readonly [count: number, unit: "MINUTE" | "HOUR" | "DAY" | "WEEK" | "MONTH" | "YEAR"];
  rolling?: boolean;
  /** Bounds only the usage that has this value. */
  attribute?: readonly [key: string, value: string];
  /** Refuses nothing, and only sends `cap.reached`. */
  alert?: boolean;
}

export interface ReportOptions {
  interval?: "DAY" | "MONTH";
  groupBy?: readonly ("BENEFICIARY" | "ACTION")[];
  groupByAttributes?: readonly string[];
  member?: Entity;
  attributes?: Attributes;
}

export interface StatementOptions {
  key?: string;
  /** The `cursor` of the last statement that was read. */
  after?: string;
}

export interface RenewOptions extends WriteOptions {
  /** A "YYYY-MM-DD" is the last day covered, and a Date the instant when it ends. */
  end?: Date | string;
}

export interface GrantOptions extends RenewOptions {
  plan?: string;
  quantity?: number;
  start?: Date | string;
  members?: readonly Entity[];
  resources?: readonly Entity[];
  facets?: Readonly<Record<string, readonly string[]>>;
  parentId?: string;
  notes?: string;
}

export interface RevokeOptions extends WriteOptions {
  reason?: string;
  endAddOns?: boolean;
}

export interface CancelOptions extends WriteOptions {
  reason?: string;
}

export interface QuantityOptions extends WriteOptions {
  when?: "NOW" | "PERIOD_END";
}

export interface ChangePlanOptions extends RenewOptions, QuantityOptions {
  quantity?: number;
  keepPeriod?: boolean;
  endAddOns?: boolean;
}

/** By default a token shows the organization's answers and totals, and no person. */
export interface TokenOptions {
  /** The person who is signed in. The token shows what is theirs, and can check nobody else. */
  member?: Who["member"];
  /** Shows every person in the organization. */
  isAdmin?: boolean;
  ttlSeconds?: number;
}

export interface OrganizationOptions {
  externalId?: string;
  timeZone?: string;
}

export interface Subscription {
  externalId: string;
  status: "ACTIVE" | "SUSPENDED" | "CANCELLED" | "ENDED";
  asOf: Date | string;
  periodStartsAt?: Date | string;
  periodEndsAt: Date | string | null;
  plan?: string;
  quantity?: number;
  /** For each definition, its quantity, or its plan and its quantity. */
  addOns?: Readonly<Record<string, number | readonly [plan: string, quantity: number]>>;
  /** All that it covers. An empty list covers every resource. Left out, they stay as they are. */
  resources?: readonly Entity[];
}

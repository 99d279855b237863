// The server behind a fake. It knows no plans or dates: an organization has what it was told.

import { isOn, type Value } from "./answers.js";
import { inBackground } from "./clock.js";
import { GrantbookError, Unavailable } from "./errors.js";
import type { Transport } from "./transport.js";
import { type Data, randomHex, textOf, unitsOf } from "./values.js";

export class Metered {
  constructor(readonly units: bigint | null) {}
}

export type Given = Value | Metered;
export type Features = Readonly<Record<string, Readonly<Record<string, Given>>>>;
/** With no beneficiary and no attribute, it is all of the organization's. */
type Place = { organizationId: string; limitKey: string } & Partial<{
  beneficiary: Data;
  attribute: Data;
  attributes: Data[];
}>;
/** Caps are by window. No time passes here, so no window ends. */
type Total = { used: bigint; reserved: bigint; caps: Map<string, bigint> };

const ON_ENTITLEMENTS = [
  ...["Grant", "Renew", "Revoke", "Cancel", "Sync"],
  ...["ChangePlan", "SetQuantity", "AddMember", "RemoveMember"],
];

const nameOf = (place: Place) =>
  JSON.stringify([place.organizationId, place.limitKey, place.beneficiary, place.attribute]);

export class FakeServer implements Transport {
  readonly calls: [string, Data][] = [];
  isDown = false;
  readonly #features = new Map<string, Map<string, Given>>();
  readonly #totals = new Map<string, Total>();
  readonly #holds = new Map<string, { place: Place; held: bigint; status: string }>();
  readonly #earlier = new Map<string, [units: bigint, holdId: string]>();

  constructor(features: Features) {
    for (const [organization, given] of Object.entries(features)) {
      this.#features.set(organization, new Map(Object.entries(given)));
    }
  }

  set(organization: string, key: string, value: Given) {
    this.#features.set(organization, new Map(this.#features.get(organization)).set(key, value));
  }

  used(organizationId: string, limitKey: string) {
    return this.#total({ organizationId, limitKey }).used;
  }

  async send(query: string, variables: Data): Promise<Data> {
    const name = /^\s*\w+ (\w+)/.exec(query)?.[1] ?? "";
    if (name === "Changes") {
      const ms = variables.waitSeconds * 1e3;
      if (ms) await new Promise((done) => inBackground(setTimeout(done, ms)));
      return { changes: { cursor: "", asOf: now(), organizations: [] } };
    }
    if (this.isDown) throw new Unavailable("DOWN", "The fake is down.");
    if (name === "AdvanceClock") {
      throw new GrantbookError("INVALID_STATE", "No time passes in a fake. Use a sandbox.");
    }
    if (name === "Snapshot") {
      return { snapshots: variables.inputs.map((each: Place) => this.#snapshot(each)) };
    }
    if (name === "Plans" || name === "Offers") return { plans: [], checkFeature: { offers: [] } };
    if (name === "UsageReport" || name === "Statements")
      return { page: { edges: [], pageInfo: {} } };
    // As the server would get it, without the fields that are undefined.
    const wanted = JSON.parse(JSON.stringify(variables.input ?? variables));
    if (wanted.records?.length !== 0) this.calls.push([name, wanted]);
    return { [name]: this.#reply(name, wanted) };
  }

  #total(place: Place): Total {
    const total = this.#totals.get(nameOf(place)) ?? { used: 0n, reserved: 0n, caps: new Map() };
    this.#totals.set(nameOf(place), total);
    return total;
  }

  /** The organization's, then the member's and each attribute's. */
  #totalsOf({ organizationId, limitKey, beneficiary, attributes = [] }: Place): Total[] {
    const labels = [{}, { beneficiary }, ...attributes.map((attribute) => ({ attribute }))];
    return [...new Set(labels.map((each) => this.#total({ organizationId, limitKey, ...each })))];
  }

  #keys() {
    return [...new Set([...this.#features.values()].flatMap((given) => [...given.keys()]))].sort();
  }

  #terms({ organizationId, limitKey }: Place) {
    return this.#features.get(organizationId)?.get(limitKey) ?? null;
  }

  #balance(place: Place) {
    const terms = this.#terms(place);
    if (!(terms instanceof Metered)) return null;
    const [[{ used, reserved }], { units }] = [this.#totalsOf(place), terms];
    return {
      granted: units === null ? null : textOf(units),
      used: textOf(used),
      reserved: textOf(reserved),
      available: units === null ? null : textOf(units - used - reserved),
      resetsAt: null,
    };
  }

  #spendable(place: Place): string | null {
    const { units } = this.#terms(place) as Metered;
    const rooms = this.#totalsOf(place).flatMap(({ used, reserved, caps }, n) =>
      [...caps.values(), ...(n || units === null ? [] : [units])].map((b) => b - used - reserved),
    );
    if (!rooms.length) return null;
    return textOf(rooms.sort((a, b) => Number(a - b))[0]).replace(/^-.*/, "0");
  }

  #snapshot(asked: Place): Data {
    const answers = this.#keys().map((limitKey) => this.#answer({ ...asked, limitKey }));
    const unmetered = answers.filter((each) => !each.balance);
    const metered = answers.filter((each) => each.balance);
    const digest = JSON.stringify(unmetered);
    return { asOf: now(), digest, group: "", endings: [], unmetered, metered };
  }

  #answer(place: Place): Data {
    const [terms, balance] = [this.#terms(place), this.#balance(place)];
    const given = terms instanceof Metered ? Number(balance?.granted ?? Infinity) : terms;
    const spendable = balance && this.#spendable(place);
    let reason = balance || isOn(given) ? "GRANTED" : "NOT_GRANTED";
    if (spendable === "0") reason = "LIMIT_EXCEEDED";
    if (!this.#features.has(place.organizationId)) reason = "UNKNOWN_ORGANIZATION";
    const value = {
      enabled: isOn(given),
      isUnlimited: given === Infinity,
      number: balance?.granted ?? (Number.isFinite(given) ? String(given) : null),
      text: typeof given === "string" ? given : null,
      list: Array.isArray(given) ? [...given] : null,
    };
    const said = { key: place.limitKey, allowed: reason === "GRANTED", reason, message: reason };
    return { ...said, value: given === null ? null : value, balance, spendable };
  }

  #reply(name: string, wanted: Data & Place): Data | null {
    if (name === "RecordUsage") {
      return payload({ results: wanted.records.map((each: Place) => this.#once(name, each)) });
    }
    if (["Consume", "Return", "Reserve", "SetUsage"].includes(name))
      return this.#once(name, wanted);
    if (name === "SetCap") {
      const window = JSON.stringify([wanted.every, !wanted.isRolling, !wanted.isAlert]);
      if (wanted.quantity === null || wanted.isAlert) this.#total(wanted).caps.delete(window);
      else this.#total(wanted).caps.set(window, unitsOf(wanted.quantity));
      return this.#receipt(wanted, "");
    }
    if (["Extend", "Commit", "Release"].includes(name)) return this.#settle(name, wanted);
    if (ON_ENTITLEMENTS.includes(name)) {
      return payload({ entitlementInstance: entitlement(wanted, name !== "Revoke") });
    }
    if (name === "CreateOrganization") {
      const knownAs = wanted.externalId ? `external:${wanted.externalId}` : wanted.id;
      if (this.#features.has(knownAs)) return refused("ALREADY_EXISTS");
      this.#features.set(knownAs, new Map());
      return payload({ organization: { externalId: null, timeZone: "UTC", ...wanted } });
    }
    if (name === "CreateToken") return payload({ token: "fake-token", expiresAt: now(15) });
    if (name === "InstanceByName") return null;
    throw new GrantbookError("BAD_REQUEST", "The fake runs no GraphQL of your own.");
  }

  #once(name: string, wanted: Data & Place): Data {
    const [units, attempt] = [
      unitsOf(wanted.quantity),
      name + nameOf(wanted) + wanted.idempotencyKey,
    ];
    let earlier = this.#earlier.get(attempt);
    if (!earlier) {
      const refusal = this.#refusal(name, wanted, units);
      if (refusal) return refusal;
      earlier = [units, this.#meter(name, wanted, units)];
      this.#earlier.set(attempt, earlier);
    }
    return earlier[0] === units
      ? this.#receipt(wanted, earlier[1])
      : refused("IDEMPOTENCY_CONFLICT");
  }

  #refusal(name: string, place: Place, units: bigint): Data | undefined {
    if (!this.#features.has(place.organizationId)) return refused("NOT_FOUND");
    if (!this.#balance(place)) {
      const message = `No feature has the key '${place.limitKey}'.`;
      const isKnown = this.#keys().includes(place.limitKey);
      const warnings = isKnown ? [] : [{ code: "UNKNOWN_FEATURE", message }];
      return { ...refused("NOT_ENTITLED", "0"), warnings };
    }
    const left = this.#spendable(place);
    if (["Consume", "Reserve"].includes(name) && left !== null && unitsOf(left) < units) {
      return refused("LIMIT_EXCEEDED", left);
    }
    const isTooMuch = name === "Return" && units > this.#total(place).used;
    return isTooMuch ? refused("INVALID_INPUT") : undefined;
  }

  /** Returns the id of the hold, if it makes one. */
  #meter(name: string, place: Place, units: bigint): string {
    const change = { Return: -units, SetUsage: units - this.#total(place).used }[name] ?? units;
    for (const total of this.#totalsOf(place)) {
      total[name === "Reserve" ? "reserved" : "used"] += change;
    }
    if (name !== "Reserve") return "";
    const id = randomHex();
    this.#holds.set(id, { place, held: units, status: "HELD" });
    return id;
  }

  #settle(name: string, { reservationId: id, quantity }: Data): Data {
    const hold = this.#holds.get(id);
    if (hold?.status !== "HELD") return refused("INVALID_STATE");
    if (name !== "Extend") {
      hold.status = name === "Commit" ? "COMMITTED" : "RELEASED";
      for (const total of this.#totalsOf(hold.place)) {
        total.reserved -= hold.held;
        if (name === "Commit") total.used += quantity ? unitsOf(quantity) : hold.held;
      }
    }
    return this.#receipt(hold.place, id);
  }

  #receipt(place: Place, id: string): Data {
    const reservation = { id, status: this.#holds.get(id)?.status, expiresAt: now(15) };
    return payload({ balance: this.#balance(place), ledgerEntries: [], costs: [], reservation });
  }
}

const now = (minutes = 0) => new Date(Date.now() + minutes * 60_000).toISOString();
const payload = (fields: Data): Data => ({ userErrors: [], warnings: [], ...fields });
const refused = (code: string, available: string | null = null) =>
  payload({ userErrors: [{ code, message: code }], refusal: { available } });

function entitlement(wanted: Data, isInForce: boolean): Data {
  return {
    id: wanted.entitlementId ?? randomHex(),
    organizationId: wanted.organizationId ?? "",
    isInForce,
    startDate: now().slice(0, 10),
    endDate: null,
    entitlementDefinition: { name: wanted.entitlementDefinitionName ?? "" },
    runtime: {
      effectiveState: isInForce ? "ACTIVE" : "REVOKED",
      quantity: wanted.quantity ?? 1,
      plan: { name: wanted.planName },
    },
  };
}

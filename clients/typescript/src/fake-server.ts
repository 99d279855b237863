// It knows no plans, members or dates: an organization has what it was told to have.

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
type Pool = { used: bigint; reserved: bigint };

export class FakeServer {
  readonly calls: [string, Data][] = [];
  isDown = false;
  readonly #features = new Map<string, Map<string, Given>>();
  readonly #pools = new Map<string, Pool>();
  readonly #holds = new Map<string, [organization: string, key: string, held: bigint]>();

  constructor(features: Features) {
    for (const [organization, given] of Object.entries(features)) {
      this.#features.set(organization, new Map(Object.entries(given)));
    }
  }

  set(organization: string, key: string, value: Given) {
    this.#features.set(organization, new Map(this.#features.get(organization)).set(key, value));
  }

  pool(organization: string, key: string): Pool {
    const place = JSON.stringify([organization, key]);
    const pool = this.#pools.get(place) ?? { used: 0n, reserved: 0n };
    this.#pools.set(place, pool);
    return pool;
  }

  readonly send: Transport = async (query, variables) => {
    const name = /^\s*\w+ (\w+)/.exec(query)?.[1] ?? "";
    if (name === "Changes") {
      const ms = variables.waitSeconds * 1e3;
      if (ms) await new Promise((done) => inBackground(setTimeout(done, ms)));
      return { changes: { cursor: "", asOf: now(), organizations: [] } };
    }
    if (this.isDown) throw new Unavailable("DOWN", "The fake is down.");
    if (name === "Snapshot") {
      const features = this.#keys().map((key) => this.#answer(variables.organizationId, key));
      return { snapshot: { asOf: now(), features } };
    }
    if (name === "Plans" || name === "Offers") return { plans: [], checkFeature: { offers: [] } };
    // As the server would get it, without the fields that are undefined.
    const wanted = JSON.parse(JSON.stringify(variables.input ?? variables));
    this.calls.push([name, wanted]);
    return { [name]: this.#reply(name, wanted) };
  };

  #keys() {
    return [...new Set([...this.#features.values()].flatMap((given) => [...given.keys()]))].sort();
  }

  #balance(organization: string, key: string) {
    const terms = this.#features.get(organization)?.get(key);
    if (!(terms instanceof Metered)) return null;
    const [{ used, reserved }, { units }] = [this.pool(organization, key), terms];
    return {
      granted: units === null ? null : textOf(units),
      used: textOf(used),
      reserved: textOf(reserved),
      available: units === null ? null : textOf(units - used - reserved),
      resetsAt: null,
    };
  }

  #answer(organization: string, key: string): Data {
    const terms = this.#features.get(organization)?.get(key) ?? null;
    const balance = this.#balance(organization, key);
    const given = terms instanceof Metered ? Number(balance?.granted ?? Infinity) : terms;
    const spendable = spendableOf(balance);
    let reason = balance || isOn(given) ? "GRANTED" : "NOT_GRANTED";
    if (spendable === "0") reason = "LIMIT_EXCEEDED";
    if (!this.#features.has(organization)) reason = "UNKNOWN_ORGANIZATION";
    const value = {
      enabled: isOn(given),
      isUnlimited: given === Infinity,
      number: balance?.granted ?? (Number.isFinite(given) ? String(given) : null),
      text: typeof given === "string" ? given : null,
      list: Array.isArray(given) ? [...given] : null,
    };
    const said = { key, allowed: reason === "GRANTED", reason, message: reason };
    return { ...said, value: given === null ? null : value, balance, spendable };
  }

  #reply(name: string, wanted: Data): Data | null {
    if (name === "RecordUsage") {
      return payload({ results: wanted.records.map((each: Data) => this.#meter(name, each)) });
    }
    if (["Consume", "Return", "Reserve", "SetUsage"].includes(name))
      return this.#meter(name, wanted);
    if (name === "SetCap") return this.#quantities(wanted.organizationId, wanted.limitKey, "");
    if (["Extend", "Commit", "Release"].includes(name)) return this.#settle(name, wanted);
    if (["Grant", "Renew", "Revoke", "Sync"].includes(name)) {
      return payload({ entitlementInstance: entitlement(wanted, name !== "Revoke") });
    }
    if (name === "CreateToken") return payload({ token: "fake-token", expiresAt: now(15) });
    if (name === "InstanceByName") return null;
    throw new GrantbookError("BAD_REQUEST", "The fake runs no GraphQL of your own.");
  }

  #meter(name: string, { organizationId: organization, limitKey: key, quantity }: Data): Data {
    const [balance, units] = [this.#balance(organization, key), unitsOf(quantity)];
    if (!balance) {
      const unknown = { code: "UNKNOWN_FEATURE", message: `No feature has the key '${key}'.` };
      return {
        ...refused("NOT_ENTITLED", "0"),
        warnings: this.#keys().includes(key) ? [] : [unknown],
      };
    }
    const left = spendableOf(balance);
    if (["Consume", "Reserve"].includes(name) && left !== null && unitsOf(left) < units) {
      return refused("LIMIT_EXCEEDED", left);
    }
    const [pool, id] = [this.pool(organization, key), randomHex()];
    if (name === "Return" && units > pool.used) return refused("INVALID_INPUT", left);
    if (name === "Reserve") {
      this.#holds.set(id, [organization, key, units]);
      pool.reserved += units;
    } else if (name === "SetUsage") pool.used = units;
    else pool.used += name === "Return" ? -units : units;
    return this.#quantities(organization, key, id);
  }

  #settle(name: string, { reservationId: id, quantity }: Data): Data {
    const hold = this.#holds.get(id);
    if (!hold) return refused("INVALID_STATE", null);
    const [organization, key, held] = hold;
    const pool = this.pool(organization, key);
    if (name === "Commit") pool.used += quantity ? unitsOf(quantity) : held;
    if (name !== "Extend") {
      this.#holds.delete(id);
      pool.reserved -= held;
    }
    return this.#quantities(organization, key, id);
  }

  #quantities(organization: string, key: string, id: string): Data {
    const reservation = { id, status: "HELD", expiresAt: now(15) };
    return payload({ balance: this.#balance(organization, key), ledgerEntries: [], reservation });
  }
}

const now = (minutes = 0) => new Date(Date.now() + minutes * 60_000).toISOString();
const payload = (fields: Data): Data => ({ userErrors: [], warnings: [], ...fields });
const refused = (code: string, available: string | null) =>
  payload({ userErrors: [{ code, message: code }], refusal: { available } });
const spendableOf = (balance: { available: string | null } | null) =>
  balance?.available?.replace(/^-.*/, "0") ?? null;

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

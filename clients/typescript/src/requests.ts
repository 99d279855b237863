// The requests that always go to the server: retried with one key, and then reflected in checks.

import { errorIn } from "./answers.js";
import type { Changes } from "./changes.js";
import type { Checks } from "./checks.js";
import { elapsed, sleep } from "./clock.js";
import { type Mark, namesOf } from "./copies.js";
import { GrantbookError, Refusal, Unavailable } from "./errors.js";
import { type Operation, operations } from "./operations.js";
import { runLater } from "./steps.js";
import { type Transport, UNREACHABLE } from "./transport.js";
import type { Outbox } from "./usage.js";
import { type Data, type Entity, instant, newKey } from "./values.js";

const PAUSES_SECONDS = [0.1, 0.4, 1];
// The server's own timeout comes first.
const LONG_SECONDS = 600;
// These never turn a yes into a no for whom they name.
const GIVING = ["Grant", "Renew", "AddMember"];

export class Requests {
  #isClosed = false;
  readonly #pending = new Set<Promise<unknown>>();

  constructor(
    private readonly transport: Transport,
    private readonly checks: Checks,
    private readonly changes: Changes,
    private readonly outbox: Outbox,
    private readonly seconds: number,
  ) {}

  assertOpen() {
    if (this.#isClosed) throw new GrantbookError("CLOSED", "This client has been closed.");
  }

  /** Waits for the calls under way, since a commit among them may yet be queued. */
  async close() {
    this.#isClosed = true;
    await Promise.allSettled(this.#pending);
  }

  /** A write to quantities. */
  meter(operation: Operation, organization: string, wanted: Data) {
    const isCharge = ["Consume", "Return", "Reserve"].includes(operation);
    const input = {
      ...wanted,
      idempotencyKey: wanted.idempotencyKey || newKey(),
      isKeyShared: (isCharge && Boolean(wanted.idempotencyKey)) || undefined,
    };
    const names = new Set(namesOf(organization));
    const mark: Mark = { names, isUsageOnly: operation !== "SetCap" };
    return this.run(async () => {
      try {
        const payload = await this.write(operation, input);
        if (isCharge && operation !== "Return" && isSpent(payload)) mark.spentKey = wanted.limitKey;
        return payload;
      } catch (error) {
        if (operation === "Commit" && error instanceof Unavailable) {
          this.outbox.add([{ operation, input, organization }]);
        }
        throw error;
      } finally {
        this.checks.wrote(mark);
      }
    });
  }

  /** A write to an entitlement. */
  change(operation: Operation, input: Data, member?: Entity) {
    return this.run(async () => {
      const names = new Set(namesOf(input.organizationId));
      const payload = await this.write(operation, input).catch((error) => {
        this.changed({ names });
        throw error;
      });
      for (const name of namesOf(payload.entitlementInstance?.organizationId)) names.add(name);
      this.changed({ names, takesAway: !GIVING.includes(operation), member });
      await this.checks.settleDoubts(names);
      return payload;
    });
  }

  graphql(query: string, variables: Data) {
    return this.run(async () => {
      try {
        const how = { seconds: this.seconds, onPrimary: true };
        return await this.transport.send(query, variables, how);
      } finally {
        if (query.includes("mutation")) this.changed({ names: null });
      }
    });
  }

  advanceClock(to: Date | string | { days?: number; seconds?: number }) {
    return this.run(async () => {
      // Usage that arrived afterwards would be late, or too old to count.
      if (!(await this.outbox.flush())) {
        throw new Unavailable(UNREACHABLE, "Usage is still waiting, so the clock was not moved.");
      }
      if (typeof to === "object" && !(to instanceof Date)) {
        const { changes } = await this.retrying("Changes", { waitSeconds: 0 });
        const seconds = (to.days ?? 0) * 86_400 + (to.seconds ?? 0);
        to = new Date(Date.parse(changes.asOf) + seconds * 1e3);
      }
      try {
        const how = { seconds: LONG_SECONDS, onPrimary: true };
        const input = { to: instant(to) };
        const { advanceClock } = await this.transport.send(operations.AdvanceClock, { input }, how);
        const error = errorIn(advanceClock);
        if (error) throw error;
        await runLater(this.changes.greet(true));
        return new Date(advanceClock.now);
      } finally {
        this.changed({ names: null });
      }
    });
  }

  changed(mark: Mark) {
    this.checks.wrote(mark);
    this.outbox.epoch++;
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    this.assertOpen();
    const result = work();
    this.#pending.add(result);
    return result.finally(() => this.#pending.delete(result));
  }

  async write(operation: Operation, input: Data): Promise<Data> {
    try {
      const [payload] = Object.values(await this.retrying(operation, { input }));
      const error = errorIn(payload);
      if (error) throw error;
      return payload;
    } catch (error) {
      if (error instanceof Unavailable) error.idempotencyKey = input.idempotencyKey ?? null;
      throw error;
    }
  }

  /** Reads every page of a list, which may be an organization's. */
  edges(operation: Operation, variables: Data): Promise<Data[]> {
    return this.run(async () => {
      const found: Data[] = [];
      for (let { after } = variables; ; ) {
        const { organization, page = organization?.page } = await this.retrying(operation, {
          ...variables,
          after,
        });
        if (!page) throw new Refusal("NOT_FOUND", `No organization has the id '${variables.id}'.`);
        found.push(...page.edges);
        if (!page.pageInfo.hasNextPage) return found;
        after = page.pageInfo.endCursor;
      }
    });
  }

  /** Tries again while the server is unavailable, within the time that a write may take. */
  async retrying(operation: Operation, variables: Data): Promise<Data> {
    const endsAt = elapsed() + this.seconds;
    const attempt = (seconds: number) =>
      this.transport.send(operations[operation], variables, { seconds, onPrimary: true });
    for (const pause of PAUSES_SECONDS) {
      try {
        return await attempt(this.seconds / 2);
      } catch (error) {
        if (!(error instanceof Unavailable)) throw error;
        if (elapsed() + pause + this.seconds / 2 > endsAt) break;
        await sleep(pause * (0.5 + Math.random() / 2));
      }
    }
    return attempt(Math.max(endsAt - elapsed(), 0.1));
  }
}

/** Whether it left nothing, of its own limit or of the one that paid. */
const isSpent = (payload: Data) =>
  (payload.costs.length ? payload.costs : [payload]).every(
    (each: Data) => each.balance?.available === "0",
  );

// Sends batches of usage to the server, and says which of their items it refused.

import { errorIn } from "./answers.js";
import { type ServerClock, secondsOf } from "./clock.js";
import { type Mark, namesOf } from "./copies.js";
import { GrantbookError, KeyRefused, Refusal, Unavailable } from "./errors.js";
import { instantOf } from "./journal.js";
import { log } from "./log.js";
import { operations } from "./operations.js";
import type { Steps } from "./steps.js";
import type { Item } from "./store.js";
import { request, type Transport } from "./transport.js";
import type { Data } from "./values.js";

export const MOST_RECORDS = 1_000;

export type Refused = Map<Item, GrantbookError>;
export type SecondsFor = (count: number) => number;

/** The usage was tracked for another database than the one that answers now. */
export class WrongDatabase extends Error {}

/** Usage from before the server's first reply has the local time, which may be wrong. */
export function redate(items: Item[], clock: ServerClock): boolean {
  const local = items.filter((item) => item.isLocalTime && clock.isSet);
  const corrected = (instant: string) =>
    instantOf((clock.now() - Math.max(Date.now() / 1e3 - secondsOf(instant), 0)) * 1e3);
  for (const item of local) {
    item.input.occurredAt = corrected(item.input.occurredAt);
    item.lastCallAt &&= corrected(item.lastCallAt);
    item.isLocalTime = false;
  }
  return local.length > 0;
}

export class Delivery {
  /** How many requests have been answered, so that a client that closes can tell slow from stuck. */
  progress = 0;

  constructor(
    private readonly transport: Transport,
    private readonly wrote: (mark: Mark) => void,
    private readonly signal: AbortSignal,
  ) {}

  *send(items: Item[], origin: string | undefined, secondsFor: SecondsFor): Steps<Refused> {
    const refused: Refused = new Map();
    const post = (operation: Item["operation"], some: Item[]) =>
      this.#post(operation, some, origin, secondsFor(some.length), refused);
    const records = items.filter((item) => item.operation === "RecordUsage");
    // Even with no records, the first request shows that this is the right database.
    for (let start = 0; start < (records.length || 1); start += MOST_RECORDS) {
      const some = records.slice(start, start + MOST_RECORDS);
      yield* post("RecordUsage", some);
      // A grant may have come between a sum's first call and its last.
      const forLater = some.filter((item) => mayFitLater(item, refused.get(item)));
      for (const item of forLater) {
        refused.delete(item);
        item.input = { ...item.input, occurredAt: item.lastCallAt };
      }
      if (forLater.length) yield* post("RecordUsage", forLater);
    }
    for (const item of items) if (item.operation === "Commit") yield* post("Commit", [item]);
    return refused;
  }

  /** One commit, or any number of records. */
  *#post(
    operation: Item["operation"],
    items: Item[],
    origin: string | undefined,
    seconds: number,
    refused: Refused,
  ): Steps<void> {
    const records = items.map((item) => item.input);
    const input = operation === "Commit" ? records[0] : { records, origin };
    let payload: Data;
    try {
      const how = { seconds, signal: this.signal };
      const data: Data = yield request(this.transport, operations[operation], { input }, how);
      this.progress++;
      [payload] = Object.values(data);
      const error = errorIn(payload);
      if (error instanceof Refusal && error.field.at(-1) === "origin") throw new WrongDatabase();
      if (error) throw error;
    } catch (error) {
      const mayPass = error instanceof Unavailable || error instanceof KeyRefused;
      if (mayPass || !(error instanceof GrantbookError) || !items.length) throw error;
      // Too large a request, or one item that spoils it, must not hold up the rest for ever.
      const half = items.length >> 1;
      if (!half) return void refused.set(items[0], error);
      yield* this.#post(operation, items.slice(0, half), origin, seconds, refused);
      return yield* this.#post(operation, items.slice(half), origin, seconds, refused);
    }
    const owners = items.flatMap((item) => namesOf(item.organization ?? item.input.organizationId));
    this.wrote({ names: new Set(owners), isUsageOnly: true });
    for (const [n, item] of items.entries()) {
      const error = payload.results?.[n] && errorIn(payload.results[n]);
      if (error && !wasChargedBefore(item, error)) refused.set(item, error);
    }
  }
}

const mayFitLater = ({ input, lastCallAt }: Item, error?: GrantbookError) =>
  error?.code === "NOT_ENTITLED" && secondsOf(lastCallAt ?? "") > secondsOf(input.occurredAt);

/** A key counts once. A repeat has another time, and to call it lost would get it rebilled. */
function wasChargedBefore({ input }: Item, error: GrantbookError) {
  const isRepeat = error.code === "IDEMPOTENCY_CONFLICT";
  if (isRepeat && input.isKeyShared) {
    log.warn(`Usage is skipped, since its key has been charged: ${JSON.stringify(input)}`);
  }
  return isRepeat;
}

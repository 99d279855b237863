// Usage on its way to the server: summed for a second, stored, and sent until it has arrived.

import { errorIn } from "./answers.js";
import type { Checks } from "./checks.js";
import { elapsed, inBackground, type ServerClock, secondsOf } from "./clock.js";
import { namesOf } from "./copies.js";
import { GrantbookError, KeyRefused, Unavailable } from "./errors.js";
import { callBack, log } from "./log.js";
import { operations } from "./operations.js";
import type { TrackOptions } from "./options.js";
import type { Settings } from "./settings.js";
import type { Item } from "./store.js";
import type { Transport } from "./transport.js";
import { type Data, entity, newKey, textOf } from "./values.js";

const MOST_RECORDS = 1_000;
const TICK_SECONDS = 1;
// Another process's file is left to it for this long.
const ORPHAN_SECONDS = 10;

/** With no name, it is only in memory. */
type Batch = { name?: string; items: Item[] };

const running = new Set<Outbox>();
function giveUpAll() {
  for (const outbox of running) outbox.giveUp();
}

export class Outbox {
  readonly #open = new Map<string, { units: bigint; input: Data; isLocalTime: boolean }>();
  readonly #inMemory: Item[] = [];
  #ownFiles = new Set<string>();
  #lastFlush = Promise.resolve(true);
  #flushes = 0;
  #isFailing = false;
  #timer?: ReturnType<typeof setInterval>;

  constructor(
    private readonly send: Transport,
    private readonly checks: Checks,
    private readonly clock: ServerClock,
    private readonly settings: Settings,
  ) {
    if (!settings.store) return;
    inBackground(this.#start());
    void this.flush();
  }

  track(organizationId: string, limitKey: string, units: bigint, options: TrackOptions) {
    const { member, idempotencyKey, at } = options;
    const beneficiary = entity(member);
    const isLocalTime = !at && !this.clock.isSet;
    const ms = at?.getTime() ?? (isLocalTime ? Date.now() : Math.ceil(this.clock.now() * 1e3));
    const second = Math.floor(ms / 1e3);
    const use = JSON.stringify([
      organizationId,
      limitKey,
      member,
      second,
      isLocalTime,
      idempotencyKey,
    ]);
    const earlier = this.#open.get(use);
    if (!earlier) {
      const occurredAt = new Date(ms).toISOString();
      const input = { organizationId, limitKey, beneficiary, idempotencyKey, occurredAt };
      this.#open.set(use, { units, input, isLocalTime });
      this.#start().ref?.();
    } else if (!idempotencyKey) earlier.units += units;
  }

  add(items: Item[]) {
    const { store, maxQueued } = this.settings;
    this.#start().ref?.();
    try {
      if (store) return void this.#ownFiles.add(store.addUsage(items));
    } catch (error) {
      log.error(`Usage cannot be stored, so it waits in memory: ${error}`);
    }
    const room = Math.max(maxQueued - this.#inMemory.length, 0);
    this.#inMemory.push(...items.slice(0, room));
    const full = new GrantbookError("QUEUE_FULL", "Too much usage is waiting for the server.");
    for (const item of items.slice(room)) this.#report(item, full);
  }

  /** Whether all has arrived. */
  flush(ofOthers = true): Promise<boolean> {
    this.seal();
    this.#flushes++;
    this.#lastFlush = this.#lastFlush.then(async () => {
      try {
        while (this.#inMemory.length) {
          await this.#deliver([{ items: this.#inMemory.slice(0, MOST_RECORDS) }]);
        }
        await this.#deliverFiles(ofOthers);
        this.#isFailing = false;
      } catch (error) {
        if (!this.#isFailing) log.warn(`Usage cannot be sent for now, and is kept: ${error}`);
        this.#isFailing = true;
      }
      this.#flushes--;
      return !this.#isFailing;
    });
    return this.#lastFlush;
  }

  /** For a client that is closing. What is in the store is left for the next. */
  giveUp() {
    this.seal();
    clearInterval(this.#timer);
    running.delete(this);
    if (!running.size) globalThis.process?.off?.("exit", giveUpAll);
    const closed = new GrantbookError("CLOSED", "The client closed before the server had this.");
    for (const item of this.#inMemory.splice(0)) this.#report(item, closed);
  }

  /** The timer keeps Node running only until new usage has had one try. */
  #start() {
    if (this.#timer) return this.#timer;
    if (!running.size) globalThis.process?.on?.("exit", giveUpAll);
    running.add(this);
    this.#timer = setInterval(() => {
      // Also during a flush, so that a server that hangs cannot keep usage off the disk.
      this.seal();
      if (this.#flushes) return;
      inBackground(this.#timer);
      void this.flush(false);
    }, TICK_SECONDS * 1e3);
    return this.#timer;
  }

  /** Gives what was tracked its idempotency keys, and stores it. */
  seal() {
    const items = [...this.#open.values()].map(
      ({ units, input, isLocalTime }): Item => ({
        operation: "RecordUsage",
        input: {
          ...input,
          quantity: textOf(units),
          idempotencyKey: input.idempotencyKey || newKey(),
        },
        isLocalTime,
      }),
    );
    this.#open.clear();
    while (items.length) this.add(items.splice(0, MOST_RECORDS));
  }

  async #deliverFiles(ofOthers: boolean) {
    const { store } = this.settings;
    if (!store) return;
    const names = store.usageNames();
    this.#ownFiles = new Set(names.filter((name) => this.#ownFiles.has(name)));
    const group: Batch[] = [];
    for (const name of names) {
      if (ofOthers || this.#ownFiles.has(name) || store.ageSeconds(name) > ORPHAN_SECONDS) {
        const items = store.usage(name);
        const count = group.reduce((sum, each) => sum + each.items.length, items.length);
        if (count > MOST_RECORDS) await this.#deliver(group.splice(0));
        group.push({ name, items });
      }
    }
    await this.#deliver(group);
  }

  async #deliver(batches: Batch[]) {
    for (const batch of batches) await this.#date(batch);
    const all = batches.flatMap((batch) => batch.items);
    const refused = new Map<Item, GrantbookError>();
    await this.#post(
      all.filter((item) => item.operation === "RecordUsage"),
      refused,
    );
    for (const item of all) if (item.operation === "Commit") await this.#post([item], refused);
    for (const { name, items } of batches) {
      if (!name) this.#inMemory.splice(0, items.length);
      else if (!this.settings.store?.dropUsage(name)) continue;
      for (const item of items) {
        const error = refused.get(item);
        if (error) this.#report(item, error);
      }
    }
  }

  /** Usage from before the server's first reply has the local time, which may be wrong. */
  async #date({ name, items }: Batch) {
    const undated = items.filter((item) => item.isLocalTime);
    if (!undated.length) return;
    while (!this.clock.isSet) {
      const [sentAt, seconds] = [elapsed(), this.settings.timeoutSeconds];
      const { changes } = await this.send(operations.Changes, { waitSeconds: 0 }, { seconds });
      this.clock.note(changes.asOf, sentAt);
    }
    for (const item of undated) {
      const age = Math.max(Date.now() / 1e3 - secondsOf(item.input.occurredAt), 0);
      item.input.occurredAt = new Date(Math.ceil((this.clock.now() - age) * 1e3)).toISOString();
      item.isLocalTime = false;
    }
    if (name) this.settings.store?.addUsage(items, name);
  }

  /** One commit, or any number of records. */
  async #post(items: Item[], refused: Map<Item, GrantbookError>): Promise<void> {
    if (!items.length) return;
    const [{ operation }, records] = [items[0], items.map((item) => item.input)];
    const input = operation === "Commit" ? records[0] : { records };
    const seconds = this.settings.writeTimeoutSeconds;
    let payload: Data;
    try {
      [payload] = Object.values(await this.send(operations[operation], { input }, { seconds }));
      const error = errorIn(payload);
      if (error) throw error;
    } catch (error) {
      const mayPass = error instanceof Unavailable || error instanceof KeyRefused;
      if (mayPass || !(error instanceof GrantbookError)) throw error;
      // Too large a request, or one item that spoils it, must not hold up the rest for ever.
      const half = items.length >> 1;
      if (!half) return void refused.set(items[0], error);
      await this.#post(items.slice(0, half), refused);
      return this.#post(items.slice(half), refused);
    }
    const owners = items.flatMap((item) => namesOf(item.organization ?? item.input.organizationId));
    this.checks.wrote(owners, true);
    for (const [n, item] of items.entries()) {
      const error = payload.results?.[n] && errorIn(payload.results[n]);
      if (error && !wasChargedBefore(item, error)) refused.set(item, error);
    }
  }

  #report({ input }: Item, error: GrantbookError) {
    log.error(`Usage is lost, ${error.code}: ${error.message} ${JSON.stringify(input)}`);
    void callBack(this.settings.onLostUsage, { input, error });
  }
}

/** A key counts once. A repeat has another time, and to call it lost would get it rebilled. */
function wasChargedBefore({ input }: Item, error: GrantbookError) {
  if (error.code !== "IDEMPOTENCY_CONFLICT") return false;
  log.warn(`Usage is skipped, since its key has been charged: ${JSON.stringify(input)}`);
  return true;
}

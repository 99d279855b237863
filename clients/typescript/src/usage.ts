// Usage on its way to the server: logged at once, summed each second, and kept until it arrives.

import type { Changes } from "./changes.js";
import { elapsed, inBackground, type ServerClock } from "./clock.js";
import {
  type Delivery,
  MOST_RECORDS,
  type Refused,
  redate,
  type SecondsFor,
  WrongDatabase,
} from "./delivery.js";
import { GrantbookError } from "./errors.js";
import { platform } from "./host.js";
import { lineOf, sumsOf, type Use } from "./journal.js";
import { callBack, log } from "./log.js";
import type { TrackOptions } from "./options.js";
import type { Settings } from "./settings.js";
import { runLater, runNow, type Steps } from "./steps.js";
import { type Folder, type Item, idOf, originOf } from "./store.js";
import { attributesOf, entity, randomHex } from "./values.js";

const TICK_SECONDS = 1;
// In an outage a log is summed once it is this long, so files stay few and small.
const MOST_LOG_BYTES = 1 << 20;
// A process that is ending waits this long for a server that makes no progress, and only once.
const PATIENCE_SECONDS = 3;
const HOPELESS_SECONDS = 10;

/** With no name, it is only in memory. */
type Batch = { name?: string; origin?: string; items: Item[] };

export class Outbox {
  /** Calls on either side of the client's own change are not summed together. */
  epoch = 0;
  /** The lines that no disk took. */
  #unwritten: string[] = [];
  readonly #inMemory = new Set<Batch>();
  /** In an outage only these files are tried, so a tick costs the same however many wait. */
  #stuck: string[] = [];
  readonly #foreign = new Set<string | undefined>();
  #lastFlush = Promise.resolve(true);
  #flushes = 0;
  #isFailing = false;
  #isDiskFailing = false;
  #hasTrackedThisTick = false;
  #hopelessUntil = -Infinity;
  #timer?: ReturnType<typeof setInterval>;

  constructor(
    private readonly delivery: Delivery,
    private readonly changes: Changes,
    private readonly clock: ServerClock,
    private readonly folder: Folder | undefined,
    private origin: string,
    private readonly canSendAtExit: boolean,
    private readonly settings: Settings,
  ) {
    changes.onDatabase = (databaseId, isFirstReply) => {
      this.origin = databaseId;
      this.#foreign.clear();
      if (isFirstReply) folder?.relabelLog(databaseId);
      else folder?.endLog();
    };
    if (folder) this.#start();
    if (this.#hasWork()) this.#noteWork();
  }

  track(organization: string, key: string, quantity: string, options: TrackOptions) {
    const { member, idempotencyKey, at } = options;
    const isLocalTime = !at && !this.clock.isSet;
    const ms = at?.getTime() ?? (isLocalTime ? Date.now() : Math.ceil(this.clock.now() * 1e3));
    if (Number.isNaN(ms)) throw new RangeError("at is an invalid Date.");
    const [who, callersKey] = [entity(member) ?? null, idempotencyKey || null];
    const use: Use = [organization, key, who, callersKey, isLocalTime, this.epoch];
    const attributes = attributesOf(options.attributes);
    if (attributes) use.push(attributes);
    this.#write(lineOf(use, quantity, ms));
    if (!this.#hasTrackedThisTick) this.#noteWork();
  }

  #write(line: string) {
    if (this.folder && !(this.#isDiskFailing && this.#unwritten.length)) {
      try {
        this.folder.append(line, this.origin);
        this.#isDiskFailing = false;
        return;
      } catch (error) {
        if (!this.#isDiskFailing) {
          log.error(`Usage cannot be stored, so it waits in memory: ${error}`);
        }
        this.#isDiskFailing = true;
      }
    }
    this.#unwritten.push(line);
  }

  add(items: Item[]) {
    try {
      if (!this.folder) this.#keepInMemory(items);
      else runNow(this.folder.saveBatch(this.folder.newName(this.origin, "json"), items));
    } catch {
      this.#keepInMemory(items);
    }
    this.#noteWork();
  }

  /** Whether all has arrived, what other processes have tracked too. */
  flush(): Promise<boolean> {
    return this.#inTurn(true, () => this.settings.writeTimeoutSeconds);
  }

  /** Sends what it can. What is on disk is left for the next process. */
  async close() {
    const flushing = this.flush().then(() => true);
    for (let seen = -1; seen !== this.delivery.progress; ) {
      seen = this.delivery.progress;
      let timer: ReturnType<typeof setTimeout> | undefined;
      const patience = new Promise((done) => {
        timer = setTimeout(done, PATIENCE_SECONDS * 1e3);
      });
      if (await Promise.race([flushing, patience]).finally(() => clearTimeout(timer))) break;
    }
    this.#giveUp();
  }

  readonly #beforeLeaving = (isLast: boolean) => {
    this.#hasTrackedThisTick = false;
    const began = elapsed();
    if (this.canSendAtExit && began >= this.#hopelessUntil) {
      const hasArrived = runNow(this.#send(true, () => PATIENCE_SECONDS));
      if (!hasArrived && elapsed() - began > 1) this.#hopelessUntil = elapsed() + HOPELESS_SECONDS;
    }
    if (isLast) this.#giveUp();
  };

  #giveUp() {
    this.#sumUnwritten();
    this.folder?.endLog();
    clearInterval(this.#timer);
    platform.host?.forget(this.#beforeLeaving);
    const closed = new GrantbookError("CLOSED", "The client closed before the server had this.");
    for (const { items } of this.#inMemory) for (const item of items) this.#report(item, closed);
    this.#inMemory.clear();
  }

  #noteWork() {
    this.#hasTrackedThisTick = true;
    platform.host?.beforeLeaving(this.#beforeLeaving);
    // With no way to send at exit, the timer keeps Node running until the usage has had one try.
    if (!this.canSendAtExit) this.#start().ref?.();
    else this.#start();
    // The first reply says which database this is, so it is asked for at once.
    if (!this.clock.isSet && !this.#flushes && !this.#isFailing) void this.#sendBriefly();
  }

  #start() {
    this.#timer ??= inBackground(setInterval(() => this.#tick(), TICK_SECONDS * 1e3));
    return this.#timer;
  }

  async #tick() {
    this.#hasTrackedThisTick = false;
    this.#sumUnwritten();
    const [name, size = 0] = (await this.folder?.syncLog()) ?? [];
    if (name && this.#isFailing && size > MOST_LOG_BYTES) {
      this.folder?.endLog();
      await runLater(this.#load(name)).catch(() => {});
    }
    if (this.#flushes) return;
    inBackground(this.#timer);
    void this.#sendBriefly();
  }

  /** Nobody waits for this try, but an exit would have to. */
  #sendBriefly() {
    const { timeoutSeconds } = this.settings;
    return this.#inTurn(false, (count) => timeoutSeconds * (1 + (4 * count) / MOST_RECORDS));
  }

  #inTurn(ofAll: boolean, secondsFor: SecondsFor): Promise<boolean> {
    this.#flushes++;
    this.#lastFlush = this.#lastFlush
      .then(() => runLater(this.#send(ofAll, secondsFor)))
      .finally(() => this.#flushes--);
    return this.#lastFlush;
  }

  #sumUnwritten() {
    const lines = this.#unwritten.join("");
    this.#unwritten = [];
    if (lines) this.#keepInMemory(sumsOf(lines, randomHex()));
  }

  #keepInMemory(items: Item[]) {
    let room = this.settings.maxQueued;
    for (const batch of this.#inMemory) room = Math.max(room - batch.items.length, 0);
    if (room) this.#inMemory.add({ origin: this.origin, items: items.slice(0, room) });
    const full = new GrantbookError("QUEUE_FULL", "Too much usage is waiting for the server.");
    for (const item of items.slice(room)) this.#report(item, full);
  }

  #hasWork() {
    try {
      return this.#names(true).length > 0;
    } catch {
      return false;
    }
  }

  #names(ofAll: boolean): string[] {
    const { folder } = this;
    return (folder?.usageNames() ?? []).filter(
      (name) =>
        !this.#foreign.has(originOf(name)) &&
        (ofAll || folder?.isOwn(name) || folder?.isOrphan(name)),
    );
  }

  *#send(ofAll: boolean, secondsFor: SecondsFor): Steps<boolean> {
    this.#sumUnwritten();
    try {
      if (!(this.#isFailing || this.#inMemory.size || this.#names(ofAll).length)) return true;
      yield* this.changes.greet();
      yield* this.#sendFiles(this.#stuck, secondsFor);
      while (this.#inMemory.size) yield* this.#deliver(this.#firstInMemory(), secondsFor);
      const names = this.#names(ofAll);
      this.folder?.endLog();
      yield* this.#sendFiles(names, secondsFor);
      this.#isFailing = false;
    } catch (error) {
      if (!this.#isFailing) log.warn(`Usage cannot be sent for now, and is kept: ${error}`);
      this.#isFailing = true;
    }
    return !this.#isFailing;
  }

  #firstInMemory(): Batch[] {
    const group: Batch[] = [];
    let count = 0;
    for (const batch of this.#inMemory) {
      if (count >= MOST_RECORDS || batch.origin !== (group[0] ?? batch).origin) break;
      redate(batch.items, this.clock);
      group.push(batch);
      count += batch.items.length;
    }
    return group;
  }

  *#sendFiles(names: string[], secondsFor: SecondsFor): Steps<void> {
    for (const origin of new Set(names.map(originOf))) {
      const waiting = names.filter((name) => originOf(name) === origin).reverse();
      while (waiting.length && !this.#foreign.has(origin)) {
        const group: Batch[] = [];
        for (let count = 0; count < MOST_RECORDS && waiting.length; ) {
          const batch = yield* this.#load(waiting.pop() as string);
          if (batch.items.length) group.push(batch);
          count += batch.items.length;
        }
        this.#stuck = group.map((batch) => batch.name as string);
        if (group.length) yield* this.#deliver(group, secondsFor);
        this.#stuck = [];
      }
    }
  }

  /** A log becomes a batch, whose contents and keys are stored before it is first sent. */
  *#load(name: string): Steps<Batch> {
    const [folder, batchName] = [this.folder as Folder, name.replace(/log$/, "json")];
    const isLog = name !== batchName;
    const found = isLog ? folder.sealedLines(name) : folder.batch(name);
    let items: Item[];
    let isRedated: boolean;
    try {
      items = typeof found === "string" ? sumsOf(found, idOf(name)) : found;
      isRedated = redate(items, this.clock);
    } catch (error) {
      folder.setAside(name, error);
      return { items: [] };
    }
    try {
      if (items.length && (isLog || isRedated)) yield* folder.saveBatch(batchName, items);
      if (isLog || !items.length) folder.drop(name);
      return { name: batchName, origin: originOf(name), items };
    } catch {
      // On a full disk the file stays as it is, and gives the same keys if it is read again.
      return { name, origin: originOf(name), items };
    }
  }

  *#deliver(batches: Batch[], secondsFor: SecondsFor): Steps<void> {
    const [{ name, origin }, all] = [batches[0], batches.flatMap((batch) => batch.items)];
    let refused: Refused;
    try {
      refused = yield* this.delivery.send(all, origin || undefined, secondsFor);
    } catch (error) {
      if (!(error instanceof WrongDatabase)) throw error;
      yield* this.changes.greet(true);
      if (name) {
        log.warn(`Usage for another database or organization stays on disk: ${origin}`);
        return void this.#foreign.add(origin);
      }
      const wrong = new GrantbookError(
        "WRONG_DATABASE",
        "Another database answers at the URL now.",
      );
      refused = new Map(all.map((item) => [item, wrong]));
    }
    for (const batch of batches) {
      if (!(batch.name ? this.folder?.drop(batch.name) : this.#inMemory.delete(batch))) continue;
      for (const item of batch.items) {
        const error = refused.get(item);
        if (error) this.#report(item, error);
      }
    }
  }

  #report({ input }: Item, error: GrantbookError) {
    log.error(`Usage is lost, ${error.code}: ${error.message} ${JSON.stringify(input)}`);
    void callBack(this.settings.onLostUsage, { input, error });
  }
}

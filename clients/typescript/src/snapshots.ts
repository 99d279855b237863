// Reads snapshots, many in one request. Waiting for a turn is never taken for an outage.

import { type Changes, PAUSE_SECONDS } from "./changes.js";
import { elapsed, type ServerClock } from "./clock.js";
import {
  type Copies,
  type Copy,
  type Mark,
  type Subject,
  scopeOf,
  sharing,
  Table,
} from "./copies.js";
import { GrantbookError, KeyRefused, Unavailable } from "./errors.js";
import { log } from "./log.js";
import { operations } from "./operations.js";
import type { Settings } from "./settings.js";
import type { Folder } from "./store.js";
import { isUnreachable, type Transport } from "./transport.js";
import { type Data, entity } from "./values.js";

const MOST_IN_REQUEST = 100;
const MOST_REQUESTS = 2;
const RECENT_TABLES = 20;

/** Null if the server did not answer. */
type Outcome = Copy | Error | null;

class Read {
  finish!: (outcome: Outcome) => void;
  readonly outcome = new Promise<Outcome>((resolve) => {
    this.finish = resolve;
  });
  isAwaited = false;
  /** Once it has set out, the marks that its copy would have got, had it been here. */
  marks: Mark[] = [];

  constructor(
    readonly scope: string,
    readonly subject: Subject,
  ) {}
}

export class Snapshots {
  /** The cursor covers the writes that ended before it was asked for. */
  wroteAt = -Infinity;
  // Those that a check waits for go first.
  readonly #awaited = new Map<string, Read>();
  readonly #background = new Map<string, Read>();
  readonly #onTheirWay = new Map<string, Read>();
  readonly #marksOnTheWay = new Set<Mark[]>();
  readonly #sharedTable = sharing<Table>(1_000);
  #recentTables: Table[] = [];
  #senders = 0;

  constructor(
    private readonly transport: Transport,
    private readonly copies: Copies,
    private readonly changes: Changes,
    private readonly clock: ServerClock,
    private readonly folder: Folder | undefined,
    private readonly closed: AbortSignal,
    private readonly settings: Settings,
  ) {
    changes.onMark = (mark) => this.mark(mark);
    changes.onThaw = () => this.#markThoseOnTheirWay({ names: null });
  }

  mark(mark: Mark) {
    this.#markThoseOnTheirWay(mark);
    for (const copy of this.copies.of(mark.names).filter((each) => each.mark(mark))) {
      if (copy.isInDoubt) this.folder?.dropAnswers(copy.scope);
      if (elapsed() >= this.changes.pausedUntil) this.#ask(copy.subject, false);
    }
  }

  #markThoseOnTheirWay(mark: Mark) {
    for (const marks of this.#marksOnTheWay) marks.push(mark);
  }

  /** Null if the server did not answer. */
  async read(subject: Subject): Promise<Copy | null> {
    const read = this.#ask(subject, true);
    // One that set out before this check will do only if nothing has changed since.
    const hadMarks = read.marks.length > 0;
    let outcome = await read.outcome;
    if (hadMarks && !(outcome instanceof Error) && outcome?.balances.until === -Infinity) {
      outcome = await this.#ask(subject, true).outcome;
    }
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  #ask(subject: Subject, isAwaited: boolean): Read {
    const scope = scopeOf(subject.organization, subject);
    let read = this.#onTheirWay.get(scope) ?? this.#awaited.get(scope);
    if (!read) {
      read = this.#background.get(scope) ?? new Read(scope, subject);
      this.#background.delete(scope);
      (isAwaited ? this.#awaited : this.#background).set(scope, read);
      if (this.#senders < MOST_REQUESTS) void this.#keepReading();
    }
    read.isAwaited ||= isAwaited;
    return read;
  }

  #take(most: number): Read[] {
    const taken: Read[] = [];
    for (const queue of [this.#awaited, this.#background]) {
      for (const [scope, read] of queue) {
        if (taken.length === most) break;
        taken.push(read);
        queue.delete(scope);
      }
    }
    return taken;
  }

  async #keepReading() {
    this.#senders++;
    try {
      await this.changes.start();
      while (this.#awaited.size + this.#background.size && !this.closed.aborted) {
        await this.#read(this.#take(MOST_IN_REQUEST));
      }
    } catch (error) {
      this.#fail(this.#take(Infinity), error as Error);
    } finally {
      this.#senders--;
    }
  }

  #fail(reads: Read[], error: Error) {
    const isOutage = error instanceof Unavailable;
    if (isOutage && reads.length && !this.closed.aborted) {
      log.warn(`A check could not ask Grantbook: ${error.message}`);
    }
    const isDown = isUnreachable(error) || (isOutage && error.code === "UNAVAILABLE");
    if (isDown) {
      this.changes.pausedUntil = Math.max(this.changes.pausedUntil, elapsed() + PAUSE_SECONDS);
    }
    for (const read of isDown ? [...reads, ...this.#take(Infinity)] : reads) {
      this.#onTheirWay.delete(read.scope);
      read.finish(isOutage ? null : error);
    }
  }

  async #read(reads: Read[]) {
    const marks: Mark[] = [];
    this.#marksOnTheWay.add(marks);
    const known = new Map(this.#recentTables.map((table) => [table.digest, table]));
    for (const read of reads) {
      read.marks = marks;
      this.#onTheirWay.set(read.scope, read);
      const table = this.copies.find(read.subject.organization, read.subject)?.table;
      if (table?.digest) known.set(table.digest, table);
    }
    const isFollowed = this.changes.cursor !== null;
    try {
      const snapshots = await this.#request(reads, [...known.keys()]);
      for (const [n, read] of reads.entries()) this.#keep(read, snapshots[n], known, isFollowed);
    } catch (error) {
      const mayPass = error instanceof Unavailable || error instanceof KeyRefused;
      const half = reads.length >> 1;
      // Too large a reply, or one bad id, must not fail the other checks.
      if (error instanceof GrantbookError && !mayPass && half) {
        await Promise.all([this.#read(reads.slice(0, half)), this.#read(reads.slice(half))]);
      } else this.#fail(reads, error as Error);
    } finally {
      this.#marksOnTheWay.delete(marks);
    }
  }

  async #request(reads: Read[], knownDigests: string[]): Promise<Data[]> {
    const inputs = reads.map(({ subject }) => ({
      organizationId: subject.organization,
      beneficiary: entity(subject.member),
      resource: entity(subject.resource),
    }));
    const asked = { inputs, after: this.changes.cursor, knownDigests };
    const seconds = this.settings.timeoutSeconds * (1 + (reads.length - 1) / MOST_IN_REQUEST);
    const onPrimary = this.wroteAt >= this.changes.cursorAskedAt;
    for (let mayRetry = true; ; mayRetry = false) {
      const sentAt = elapsed();
      try {
        const how = { seconds, onPrimary, signal: this.closed };
        const { snapshots } = await this.transport.send(operations.Snapshot, asked, how);
        this.clock.note(snapshots.at(-1).asOf, sentAt);
        this.changes.beat();
        return snapshots;
      } catch (error) {
        // A connection that had gone stale, or a freeze of this process, is no outage.
        const took = elapsed() - sentAt;
        const hasTimedOut = took > seconds * 0.9 && took < seconds + 1;
        if (!(error instanceof Unavailable) || !mayRetry || hasTimedOut) throw error;
      }
    }
  }

  #keep(read: Read, snapshot: Data, known: Map<string, Table>, isFollowed: boolean) {
    const { digest, unmetered, metered } = snapshot;
    let table = known.get(digest);
    if (!table) {
      table = this.#sharedTable(digest, () => new Table(digest, unmetered, Boolean(this.folder)));
      known.set(digest, table);
      this.#recentTables = [table, ...this.#recentTables].slice(0, RECENT_TABLES);
    }
    const copy = this.copies.add(read.subject, snapshot, table);
    copy.isUsed = read.isAwaited;
    this.#onTheirWay.delete(read.scope);
    const ours = read.marks.filter(({ names }) => !names || copy.names.some((n) => names.has(n)));
    if (ours.filter((mark) => copy.mark(mark)).length) this.#ask(copy.subject, false);
    if (this.changes.isCutOff || !isFollowed) copy.mark({ names: null });
    // A token that does not know the organization may be that of one which the page has left.
    if (this.transport.tokens && !copy.isKnown) copy.until = -Infinity;
    read.finish(copy);
    if (!this.folder || copy.isInDoubt) return;
    try {
      if (copy.scope !== read.scope) this.folder.dropAnswers(read.scope);
      const features = [...table.shown, ...metered];
      this.folder.saveAnswers(copy.scope, { ...snapshot, features, metered: [], unmetered: [] });
    } catch (error) {
      log.error(`Answers cannot be stored, so they will not survive a restart: ${error}`);
    }
  }
}

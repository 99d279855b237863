// Follows the server's word of changes, and says for how long the copies can be trusted.

import { elapsed, inBackground, type ServerClock, sleep } from "./clock.js";
import { type Copies, type Mark, namesOf } from "./copies.js";
import { GrantbookError, KeyRefused, Unavailable } from "./errors.js";
import { log } from "./log.js";
import { operations } from "./operations.js";
import type { Settings } from "./settings.js";
import { runLater, type Steps } from "./steps.js";
import { takeSlot } from "./tabs.js";
import { isUnreachable, request, type Transport } from "./transport.js";
import type { Data } from "./values.js";

export const PAUSE_SECONDS = 1;
const BEAT_SECONDS = 1;
// With no beat for this long, the process was frozen and nobody was listening.
const FROZEN_SECONDS = 2.5;
// How often a tab asks, if it may not wait.
const POLL_SECONDS = 2;

export class Changes {
  onMark = (_: Mark) => {};
  onThaw = () => {};
  /** Called when an answer may have changed. */
  onChange = () => {};
  /** It is also told whether the server has answered from the first request on. */
  onDatabase = (_databaseId: string, _isFirstReply: boolean) => {};
  cursor: string | null = null;
  /** `changes` has failed twice running, so a copy is given at once, as stale. */
  isCutOff = false;
  // These are by `elapsed`. Until `pausedUntil`, no check waits for the server.
  heardAt = -Infinity;
  pausedUntil = -Infinity;
  cursorAskedAt = -Infinity;
  #trustedUntil = -Infinity;
  #thawedAt = -Infinity;
  #beatAt = Infinity;
  #databaseId?: string;
  #hasFailed = false;
  #pulse?: ReturnType<typeof setInterval>;
  #firstReply?: Promise<void>;
  #longWait?: AbortController;

  constructor(
    private readonly transport: Transport,
    private readonly copies: Copies,
    private readonly clock: ServerClock,
    private readonly closed: AbortSignal,
    private readonly settings: Settings,
  ) {
    closed.addEventListener("abort", () => {
      clearInterval(this.#pulse);
      this.#longWait?.abort();
      copies.trustedUntil = this.#trustedUntil = -Infinity;
    });
  }

  /** Learns the server's time and its database, for a client that follows no changes. */
  *greet(again = false): Steps<void> {
    if (again) yield* this.#ask(null, 0, this.closed);
    while (!this.clock.isSet) yield* this.#ask(null, 0, this.closed);
  }

  /** Takes a cursor before the first snapshot, so that no change can fall between them. */
  async start() {
    if (!this.#pulse) {
      this.#pulse = inBackground(setInterval(() => this.beat(), BEAT_SECONDS * 1e3));
      this.#firstReply = this.#hear(0, this.closed);
      void this.#follow();
    }
    try {
      await this.#firstReply;
    } catch (error) {
      // With only its primary down, the server may still answer from a replica.
      if (!(error instanceof Unavailable) || isUnreachable(error)) throw error;
    }
  }

  /** After a freeze, what waits in the sockets is old, so only a new reply is trusted. */
  beat() {
    const now = elapsed();
    if (now - this.#beatAt > FROZEN_SECONDS) {
      this.#thawedAt = now;
      this.#trustedUntil = -Infinity;
      this.onThaw();
      this.#longWait?.abort();
    }
    this.#beatAt = now;
    this.copies.trustedUntil = Math.min(this.#trustedUntil, now + FROZEN_SECONDS);
  }

  /** A new token may be another organization's, of which the open wait would say nothing. */
  startOver() {
    this.onMark({ names: null });
    this.#longWait?.abort();
  }

  async #follow() {
    for (let failures = 0; !this.closed.aborted; ) {
      let pause = 0;
      try {
        if (this.#firstReply) await this.#firstReply;
        else if (!(await this.#hearNext())) pause = POLL_SECONDS;
        failures = 0;
      } catch (error) {
        if (this.closed.aborted) return;
        this.#doubt(error, ++failures);
        if (failures > 1) pause = PAUSE_SECONDS * (0.25 + 0.75 * Math.random());
      }
      this.#firstReply = undefined;
      if (failures <= 2) this.onChange();
      if (pause) await sleep(pause);
    }
  }

  /** False if this tab could not wait, and must pause before it asks again. */
  async #hearNext(): Promise<boolean> {
    const { waitSeconds } = this.settings;
    const release = await takeSlot();
    // After a failure or a freeze, a long wait would outlast the trust that is left.
    const mayWait = release && elapsed() + waitSeconds < this.#trustedUntil;
    const wait = new AbortController();
    this.#longWait = mayWait ? wait : undefined;
    try {
      await this.#hear(mayWait ? waitSeconds : 0, mayWait ? wait.signal : this.closed);
    } catch (error) {
      if (!wait.signal.aborted) throw error;
    } finally {
      release?.();
    }
    return Boolean(release);
  }

  /** After one failure, each check asks for itself. After two, none waits for that. */
  #doubt(error: unknown, failures: number) {
    this.copies.trustedUntil = this.#trustedUntil = -Infinity;
    this.isCutOff = error instanceof Unavailable && failures > 1;
    this.pausedUntil = isUnreachable(error) && failures > 1 ? Infinity : -Infinity;
    if (!(error instanceof GrantbookError)) {
      log.error(`A change could not be handled, so all is read again: ${error}`);
      this.cursor = null;
    } else if (failures === 2) {
      log.warn(`Grantbook's changes cannot be followed: ${error.message}`);
    }
  }

  *#ask(after: string | null, waitSeconds: number, signal: AbortSignal): Steps<Data> {
    const [sentAt, seconds] = [elapsed(), waitSeconds + this.settings.timeoutSeconds];
    const asked = { after, waitSeconds };
    let changes: Data;
    try {
      ({ changes } = yield request(this.transport, operations.Changes, asked, { seconds, signal }));
    } catch (error) {
      if (error instanceof KeyRefused && !this.#databaseId) this.#noteDatabase(error.databaseId);
      this.#hasFailed = true;
      throw error;
    }
    this.clock.note(changes.asOf, sentAt);
    this.#noteDatabase(changes.databaseId);
    return changes;
  }

  #noteDatabase(databaseId?: string | null) {
    if (!databaseId || databaseId === this.#databaseId) return;
    const isFirstReply = !this.#databaseId && !this.#hasFailed;
    this.#databaseId = databaseId;
    this.onDatabase(databaseId, isFirstReply);
  }

  async #hear(waitSeconds: number, signal: AbortSignal) {
    const sentAt = elapsed();
    const changes = await runLater(this.#ask(this.cursor, waitSeconds, signal));
    if (this.closed.aborted) return;
    this.beat();
    const isEverything = changes.isEverything || this.cursor === null;
    this.cursor = changes.cursor;
    this.cursorAskedAt = sentAt;
    this.isCutOff = false;
    this.pausedUntil = -Infinity;
    if (isEverything || changes.isAllUsage)
      this.onMark({ names: null, isUsageOnly: !isEverything });
    for (const isUsageOnly of [true, false]) {
      const names = (changes.organizations as Data[])
        .filter((each) => each.isUsageOnly === isUsageOnly)
        .flatMap((each) => namesOf(each.id, each.externalId));
      if (names.length) this.onMark({ names: new Set(names), isUsageOnly });
    }
    if (sentAt < this.#thawedAt) return;
    this.heardAt = Math.min(elapsed(), sentAt + waitSeconds);
    this.#trustedUntil = this.heardAt + this.settings.waitSeconds + this.settings.timeoutSeconds;
    this.beat();
  }
}

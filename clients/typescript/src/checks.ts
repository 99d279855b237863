// Keeps the copies current: reads snapshots, follows `changes`, and rides out an outage.

import { type Answer, unavailable } from "./answers.js";
import { elapsed, type ServerClock, sleep } from "./clock.js";
import { type Copies, Copy, type Names, namesOf, scopeOf } from "./copies.js";
import { GrantbookError, Unavailable, UnknownFeature } from "./errors.js";
import { log } from "./log.js";
import { operations } from "./operations.js";
import type { Who } from "./options.js";
import type { Settings } from "./settings.js";
import { isUnreachable, type Transport } from "./transport.js";
import { type Data, entity } from "./values.js";

const PAUSE_SECONDS = 1;
const TIDY_SECONDS = 600;

/** Those that a snapshot on its way would have got, had it been here. */
type Marks = [names: Names, isUsageOnly: boolean][];

export class Checks {
  /** Called when an answer may have changed. */
  onChange = () => {};
  readonly #flights = new Map<string, { copy: Promise<Copy | null>; marks: Marks }>();
  readonly #closing = new AbortController();
  #cursor: string | null = null;
  #hasStarted = false;
  #firstReply?: Promise<void>;
  /** `changes` has failed twice running, so a copy is given at once, as stale. */
  #isCutOff = false;
  // These are by `elapsed`. Until `pausedUntil`, no check waits for the server.
  #heardAt = -Infinity;
  #pausedUntil = -Infinity;
  #tidiedAt = -Infinity;
  // The cursor covers the writes that ended before it was asked for.
  #wroteAt = -Infinity;
  #cursorAskedAt = -Infinity;

  constructor(
    private readonly send: Transport,
    private readonly copies: Copies,
    private readonly clock: ServerClock,
    private readonly settings: Settings,
  ) {}

  /** For a check that the copies could not answer. */
  async read(organization: string, key: string, who?: Who): Promise<Answer> {
    const scope = scopeOf(organization, who);
    if (this.copies.secondsLeft(scope) > 0 && !this.copies.byScope.get(scope)?.answer(key)) {
      throw unknown(key);
    }
    const last = this.#isCutOff ? this.#lastAnswer(scope, organization, key) : undefined;
    if (last) return last;
    const copy = elapsed() >= this.#pausedUntil && (await this.#fetch(scope, organization, who));
    if (copy) return copy.answer(key) ?? Promise.reject(unknown(key));
    const { fallback = {} } = this.settings;
    const value = Object.hasOwn(fallback, key) ? fallback[key] : null;
    return this.#lastAnswer(scope, organization, key) ?? unavailable(key, value);
  }

  /** So that the next answer includes this client's own write. */
  wrote(names: string[] | null, isUsageOnly: boolean) {
    this.#wroteAt = elapsed();
    this.#mark(names && new Set(names), isUsageOnly);
    this.onChange();
  }

  close() {
    this.#tidy();
    this.#closing.abort();
    this.copies.trustedUntil = -Infinity;
  }

  #mark(names: Names, isUsageOnly: boolean) {
    this.copies.mark(names, isUsageOnly);
    for (const { marks } of this.#flights.values()) marks.push([names, isUsageOnly]);
  }

  #lastAnswer(scope: string, organization: string, key: string): Answer | undefined {
    const copy = this.copies.byScope.get(scope) ?? this.#storedCopy(scope, organization);
    const answer = copy?.answer(key);
    if (!copy || !answer) return undefined;
    const knownAt = copy.markedAt < Infinity ? copy.markedAt : this.#heardAt;
    const isTooOld = elapsed() - knownAt > this.settings.maxStaleSeconds;
    return isTooOld ? undefined : { ...answer, isStale: true };
  }

  #storedCopy(scope: string, organization: string): Copy | undefined {
    if (!this.settings.store) return undefined;
    try {
      const [snapshot, ageSeconds] = this.settings.store.answers(scope);
      const copy = new Copy(organization, snapshot);
      copy.mark(false);
      copy.markedAt -= ageSeconds;
      this.copies.put(scope, copy);
      return copy;
    } catch {
      return undefined;
    }
  }

  /** Null if the server did not answer. */
  async #fetch(scope: string, organization: string, who?: Who): Promise<Copy | null> {
    let flight = this.#flights.get(scope);
    if (flight) {
      // It set out before this check, so it will do only if nothing has changed since.
      const hadMarks = flight.marks.length > 0;
      const copy = await flight.copy;
      if (!copy || !(hadMarks && copy.meteredUntil === -Infinity)) return copy;
      flight = this.#flights.get(scope);
    }
    if (!flight) {
      const marks: Marks = [];
      const asked = {
        organizationId: organization,
        beneficiary: entity(who?.member),
        resource: entity(who?.resource),
      };
      flight = { marks, copy: this.#fly(scope, asked, marks) };
      this.#flights.set(scope, flight);
    }
    return flight.copy;
  }

  async #fly(scope: string, asked: Data, marks: Marks): Promise<Copy | null> {
    let snapshot: Data;
    let after: string | null;
    try {
      await this.#start();
      marks.length = 0;
      after = this.#cursor;
      const sentAt = elapsed();
      const how = {
        seconds: this.settings.timeoutSeconds,
        onPrimary: this.#wroteAt >= this.#cursorAskedAt,
      };
      ({ snapshot } = await this.send(operations.Snapshot, { ...asked, after }, how));
      this.clock.note(snapshot.asOf, sentAt);
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      log.warn(`A check could not ask Grantbook: ${error.message}`);
      if (isUnreachable(error) || error.code === "UNAVAILABLE") {
        this.#pausedUntil = Math.max(this.#pausedUntil, elapsed() + PAUSE_SECONDS);
      }
      return null;
    } finally {
      this.#flights.delete(scope);
    }
    const copy = new Copy(asked.organizationId, snapshot);
    for (const [names, isUsageOnly] of marks) {
      if (!names || copy.names.some((name) => names.has(name))) copy.mark(isUsageOnly);
    }
    if (this.#isCutOff || after === null) copy.mark(false);
    this.copies.put(scope, copy);
    try {
      this.settings.store?.saveAnswers(scope, snapshot);
    } catch (error) {
      log.error(`Answers cannot be stored, so they will not survive a restart: ${error}`);
    }
    return copy;
  }

  /** Takes a cursor before the first snapshot, so that no change can fall between them. */
  async #start() {
    if (!this.#hasStarted) {
      this.#hasStarted = true;
      this.#firstReply = this.#askForChanges(0);
      void this.#follow();
    }
    try {
      await this.#firstReply;
    } catch (error) {
      // With only its primary down, the server may still answer from a replica.
      if (!(error instanceof Unavailable) || isUnreachable(error)) throw error;
    }
  }

  async #follow() {
    const { signal } = this.#closing;
    const { waitSeconds } = this.settings;
    for (let failures = 0; !signal.aborted; ) {
      // After a failure or a freeze, a long wait would outlast the trust that is left.
      const mayWait = elapsed() + waitSeconds < this.copies.trustedUntil;
      try {
        await (this.#firstReply ?? this.#askForChanges(mayWait ? waitSeconds : 0));
        failures = 0;
        if (elapsed() - this.#tidiedAt > TIDY_SECONDS) this.#tidy();
      } catch (error) {
        if (signal.aborted) return;
        this.#doubt(error, ++failures);
      }
      this.#firstReply = undefined;
      if (failures <= 2) this.onChange();
      if (failures > 1) await sleep(PAUSE_SECONDS * (0.25 + 0.75 * Math.random()));
    }
  }

  /** After one failure, each check asks for itself. After two, none waits for that. */
  #doubt(error: unknown, failures: number) {
    this.copies.trustedUntil = -Infinity;
    this.#isCutOff = error instanceof Unavailable && failures > 1;
    this.#pausedUntil = isUnreachable(error) && failures > 1 ? Infinity : -Infinity;
    if (!(error instanceof GrantbookError)) {
      log.error(`A change could not be handled, so all is read again: ${error}`);
      this.#cursor = null;
    } else if (failures === 2) {
      log.warn(`Grantbook's changes cannot be followed: ${error.message}`);
    }
  }

  async #askForChanges(waitSeconds: number) {
    const { waitSeconds: usual, timeoutSeconds: grace } = this.settings;
    const [sentAt, { signal }] = [elapsed(), this.#closing];
    const asked = { after: this.#cursor, waitSeconds };
    const { changes } = await this.send(operations.Changes, asked, {
      seconds: waitSeconds + grace,
      signal,
    });
    if (signal.aborted) return;
    this.clock.note(changes.asOf, sentAt);
    if (changes.isEverything || this.#cursor === null) this.#mark(null, false);
    else if (changes.isAllUsage) this.#mark(null, true);
    for (const isUsageOnly of [true, false]) {
      const names = (changes.organizations as Data[])
        .filter((each) => each.isUsageOnly === isUsageOnly)
        .flatMap((each) => namesOf(each.id, each.externalId));
      if (names.length) this.#mark(new Set(names), isUsageOnly);
    }
    this.#cursor = changes.cursor;
    this.#cursorAskedAt = sentAt;
    this.#isCutOff = false;
    this.#pausedUntil = -Infinity;
    // If this process was frozen meanwhile, the reply is older than it seems.
    this.#heardAt = Math.min(elapsed(), sentAt + waitSeconds);
    this.copies.trustedUntil = this.#heardAt + usual + grace;
  }

  #tidy() {
    this.#tidiedAt = elapsed();
    try {
      this.settings.store?.tidy(
        [...this.copies.byScope.keys()].filter((scope) => this.copies.secondsLeft(scope) > 0),
        this.settings.maxStaleSeconds,
      );
    } catch (error) {
      log.error(`The store cannot be tidied: ${error}`);
    }
  }
}

const unknown = (key: string) =>
  new UnknownFeature("UNKNOWN_FEATURE", `No feature has the key '${key}'.`);

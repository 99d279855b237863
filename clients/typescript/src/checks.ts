// Answers a check that memory could not: from the server or, in an outage, from what is known.

import { type Answer, unavailable } from "./answers.js";
import type { Changes } from "./changes.js";
import { elapsed, inBackground, type ServerClock } from "./clock.js";
import { type Copies, type Copy, type Mark, type Subject, scopeOf, Table } from "./copies.js";
import { UnknownFeature } from "./errors.js";
import type { Tokens } from "./keys.js";
import { log } from "./log.js";
import type { Who } from "./options.js";
import type { Settings } from "./settings.js";
import type { Snapshots } from "./snapshots.js";
import type { Folder } from "./store.js";
import { type Data, entity } from "./values.js";

const TIDY_SECONDS = 600;
// How long an organization that even a new token does not know is believed to be unknown.
const UNKNOWN_SECONDS = 5;

export class Checks {
  readonly #unknownUntil = new Map<string, number>();
  readonly #tidying?: ReturnType<typeof setInterval>;

  constructor(
    private readonly snapshots: Snapshots,
    private readonly copies: Copies,
    private readonly changes: Changes,
    private readonly clock: ServerClock,
    private readonly folder: Folder | undefined,
    private readonly tokens: Tokens | undefined,
    private readonly settings: Settings,
  ) {
    if (folder) this.#tidying = inBackground(setInterval(() => this.#tidy(), TIDY_SECONDS * 1e3));
  }

  async read(organization: string, key: string, who?: Who): Promise<Answer> {
    const subject = { organization, member: who?.member, resource: who?.resource };
    // In an outage too, a mistake must not pass for a denial.
    for (const named of [subject.member, subject.resource]) entity(named);
    this.changes.beat();
    const held = this.copies.find(organization, who);
    if (this.copies.secondsLeft(held) > 0 && !held?.entry(key)) throw unknown(key);
    const last = this.changes.isCutOff ? this.#lastAnswer(subject, key) : undefined;
    if (last) return last;
    const copy = elapsed() >= this.changes.pausedUntil && (await this.#fetch(subject, held));
    if (copy) return copy.entry(key)?.answer ?? Promise.reject(unknown(key));
    const { fallback = {} } = this.settings;
    const value = Object.hasOwn(fallback, key) ? fallback[key] : null;
    return this.#lastAnswer(subject, key) ?? unavailable(key, value);
  }

  /** So that the next answer includes this client's own write. */
  wrote(mark: Mark) {
    this.snapshots.wroteAt = elapsed();
    this.snapshots.mark(mark);
    this.changes.onChange();
  }

  /** Waits to learn what a write has left, so that an outage right after it denies no more. */
  async settleDoubts(names: Set<string>) {
    const doubted = this.copies.of(names).filter((copy) => copy.isInDoubt);
    const patience = new Promise((done) => {
      if (doubted.length) inBackground(setTimeout(done, this.settings.timeoutSeconds * 1e3));
    });
    const reads = doubted.map((copy) => this.snapshots.read(copy.subject));
    await Promise.race([Promise.allSettled(reads), patience]);
  }

  close() {
    clearInterval(this.#tidying);
    this.#tidy();
  }

  async #fetch(subject: Subject, held?: Copy): Promise<Copy | null> {
    if (held?.isForEveryone && subject.member != null) {
      // One read serves all members, unless their answers have come to differ.
      const shared = await this.#fetch(held.subject);
      if (!shared || shared.isForEveryone) return shared;
    }
    const copy = await this.snapshots.read(subject);
    const isSettled = elapsed() < (this.#unknownUntil.get(subject.organization) ?? -Infinity);
    if (!this.tokens || !copy || copy.isKnown || isSettled) return copy;
    // A page that has switched to another organization needs that one's token.
    this.tokens.drop();
    const again = await this.snapshots.read(subject);
    if (!again?.isKnown) this.#unknownUntil.set(subject.organization, elapsed() + UNKNOWN_SECONDS);
    return again;
  }

  #lastAnswer(subject: Subject, key: string): Answer | undefined {
    const copy = this.copies.find(subject.organization, subject) ?? this.#storedCopy(subject);
    const answer = copy?.entry(key)?.answer;
    if (!copy || !answer) return undefined;
    if (answer.allowed && (copy.isInDoubt || copy.balances.spentKeys.includes(key))) {
      const message = `Grantbook cannot be reached, and this client may have taken '${key}' away.`;
      return { ...unavailable(key, null), message };
    }
    if (answer.allowedUntil && this.clock.now() * 1e3 >= answer.allowedUntil.getTime()) {
      return { ...unavailable(key, null), reason: "EXPIRED", message: `'${key}' has expired.` };
    }
    const markedAt = Math.min(copy.markedAt, answer.balance ? copy.balances.markedAt : Infinity);
    const knownAt = markedAt < Infinity ? markedAt : this.changes.heardAt;
    const isTooOld = elapsed() - knownAt > this.settings.maxStaleSeconds;
    return isTooOld ? undefined : { ...answer, isStale: true };
  }

  #storedCopy(subject: Subject): Copy | undefined {
    const { organization, resource } = subject;
    for (const stored of [subject, { organization, resource }]) {
      try {
        if (this.folder && !this.copies.find(organization, stored)) {
          this.#restore(this.folder, stored);
        }
      } catch {}
    }
    return this.copies.find(organization, subject);
  }

  #restore(folder: Folder, subject: Subject) {
    const [saved, ageSeconds] = folder.answers(scopeOf(subject.organization, subject));
    const features: Data[] = saved.features;
    const metered = features.filter((each) => each.balance);
    const unmetered = features.filter((each) => !each.balance);
    // It joins no group, whose balances may be newer.
    const snapshot = { endings: [], ...saved, metered, group: saved.group === null ? null : "" };
    const copy = this.copies.add(subject, snapshot, new Table("", unmetered, false));
    copy.mark({ names: null });
    copy.markedAt -= ageSeconds;
  }

  #tidy() {
    if (this.changes.cursor === null || this.changes.isCutOff) return;
    const current = this.copies.of(null).filter((copy) => this.copies.secondsLeft(copy) > 0);
    try {
      const scopes = current.map((copy) => copy.scope);
      this.folder?.tidy(scopes, this.settings.maxStaleSeconds);
    } catch (error) {
      log.error(`The store cannot be tidied: ${error}`);
    }
  }
}

const unknown = (key: string) =>
  new UnknownFeature("UNKNOWN_FEATURE", `No feature has the key '${key}'.`);

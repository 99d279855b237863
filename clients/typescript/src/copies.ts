// The snapshots that a client holds. A change marks one to be read again, and never deletes it.

import { type Answer, answerOf } from "./answers.js";
import { elapsed, roughlyElapsed, type ServerClock, secondsOf } from "./clock.js";
import type { Who } from "./options.js";
import type { Data } from "./values.js";

const EXTERNAL = "external:";

/** Null stands for all organizations. */
export type Names = ReadonlySet<string> | null;

/** Names an organization, alone or with a member and a resource. */
export function scopeOf(organization: string, who?: Who): string {
  if (who?.resource == null) {
    if (who?.member == null) return organization;
    // The usual case, for which JSON would take most of a check's time.
    if (typeof who.member === "string")
      return `${organization.length}:${organization}${who.member}`;
  }
  return JSON.stringify([organization, who.member, who.resource]);
}

/** What an organization goes by. The first may be a GUID in any case, or `external:...`. */
export function namesOf(id?: string | null, externalId?: string | null): string[] {
  const names = externalId == null ? [] : [EXTERNAL + externalId];
  if (id) names.push(id.startsWith(EXTERNAL) ? id : id.toLowerCase());
  return names;
}

interface Entry {
  readonly id: number;
  readonly answer: Answer;
  promise: Promise<Answer> | undefined;
}
type Table = ReadonlyMap<string, Entry>;

let lastId = 0;
const entryOf = (shown: Data): Entry => ({
  id: ++lastId,
  answer: answerOf(shown),
  promise: undefined,
});
const tableOf = (entries: Entry[]): Table =>
  new Map(entries.map((each) => [each.answer.key, each]));

/** Gives the same object for the same text, and remembers at most `most`. */
function sharing<T>(most: number) {
  const known = new Map<string, T>();
  return (text: string, make: () => T): T => {
    if (!known.has(text)) {
      if (known.size >= most) known.clear();
      known.set(text, make());
    }
    return known.get(text) as T;
  };
}

// Customers on one plan have the same answers, which then take no memory of their own.
const sharedEntry = sharing<Entry>(20_000);
const sharedTable = sharing<Table>(1_000);

export class Copy {
  readonly metered: Table;
  readonly unmetered: Table;
  readonly names: string[];
  // By the server's clock, until when each kind of answer holds.
  until: number;
  meteredUntil: number;
  /** By `elapsed`, when it was first known to be out of date. */
  markedAt = Infinity;
  isUsed = false;

  constructor(organization: string, snapshot: Data) {
    const features: Data[] = snapshot.features;
    const plain = features
      .filter((each) => !each.balance)
      .map((each) => sharedEntry(JSON.stringify(each), () => entryOf(each)));
    this.unmetered = sharedTable(plain.map((each) => each.id).join(), () => tableOf(plain));
    this.metered = tableOf(features.filter((each) => each.balance).map(entryOf));
    const said = namesOf(snapshot.organizationId, snapshot.externalId);
    this.names = [...new Set([...namesOf(organization), ...said])];
    this.until = this.meteredUntil = snapshot.validUntil
      ? secondsOf(snapshot.validUntil)
      : Infinity;
  }

  answer(key: string): Answer | undefined {
    return (this.unmetered.get(key) ?? this.metered.get(key))?.answer;
  }

  mark(isUsageOnly: boolean) {
    this.meteredUntil = -Infinity;
    if (isUsageOnly) return;
    this.until = -Infinity;
    this.markedAt = Math.min(this.markedAt, elapsed());
  }
}

export class Copies {
  /** By `elapsed`, until when the server is trusted to have told of every change. */
  trustedUntil = -Infinity;
  readonly byScope = new Map<string, Copy>();
  readonly #byName = new Map<string, Set<Copy>>();

  constructor(
    private readonly clock: ServerClock,
    private readonly most: number,
  ) {}

  /** The answer, if it can be given with no I/O. */
  fresh(scope: string, key: string): Entry | undefined {
    const copy = this.byScope.get(scope);
    const now = roughlyElapsed();
    if (copy === undefined || now >= this.trustedUntil) return undefined;
    copy.isUsed = true;
    const entry = copy.unmetered.get(key);
    if (entry !== undefined) return now + this.clock.offset < copy.until ? entry : undefined;
    return now + this.clock.offset < copy.meteredUntil ? copy.metered.get(key) : undefined;
  }

  /** How long its unmetered answers hold if nothing is written. -Infinity if it is in doubt. */
  secondsLeft(scope: string): number {
    const copy = this.byScope.get(scope);
    return copy && elapsed() < this.trustedUntil ? copy.until - this.clock.now() : -Infinity;
  }

  put(scope: string, copy: Copy) {
    this.#drop(scope);
    for (const [oldest, its] of this.byScope) {
      if (this.byScope.size < this.most) break;
      // The oldest goes, unless it was used since it last came up.
      this.#drop(oldest);
      if (its.isUsed) this.#add(oldest, its);
      its.isUsed = false;
    }
    this.#add(scope, copy);
  }

  mark(names: Names, isUsageOnly: boolean) {
    const groups = names ? [...names].map((name) => this.#byName.get(name)) : [this.byScope];
    for (const group of groups) for (const copy of group?.values() ?? []) copy.mark(isUsageOnly);
  }

  #add(scope: string, copy: Copy) {
    this.byScope.set(scope, copy);
    for (const name of copy.names) {
      this.#byName.set(name, (this.#byName.get(name) ?? new Set<Copy>()).add(copy));
    }
  }

  #drop(scope: string) {
    const copy = this.byScope.get(scope);
    if (!copy) return;
    this.byScope.delete(scope);
    for (const name of copy.names) {
      const named = this.#byName.get(name);
      if (named?.delete(copy) && !named.size) this.#byName.delete(name);
    }
  }
}

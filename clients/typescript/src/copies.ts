// The snapshots that a client holds. A change marks one to be read again, and never deletes it.

import { type Answer, answerOf } from "./answers.js";
import { elapsed, roughlyElapsed, type ServerClock, secondsOf } from "./clock.js";
import type { Who } from "./options.js";
import { type Data, type Entity, entity } from "./values.js";

const EXTERNAL = "external:";

/** An organization, alone or with a member and a resource. */
export interface Subject extends Who {
  organization: string;
}

/** Word that some answers may have changed. */
export interface Mark {
  /** Null stands for every organization. */
  names: ReadonlySet<string> | null;
  isUsageOnly?: boolean;
  // Set if it is the client's own write, and may have taken a yes away: from one member or from
  // all, or by spending the last of a key.
  takesAway?: boolean;
  member?: Entity;
  spentKey?: string;
}

/** A subject as text. */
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
  readonly answer: Answer;
  promise: Promise<Answer> | undefined;
}

const entryOf = (answer: Answer): Entry => ({ answer, promise: undefined });

/** Gives the same object for the same text, and remembers at most `most`. */
export function sharing<T>(most: number) {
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
const sharedKeys = sharing<ReadonlySet<string>>(1_000);

/** The unmetered answers with one digest. `shown` is kept only if they are to be stored. */
export class Table {
  readonly entries = new Map<string, Entry>();
  readonly shown: Data[];

  constructor(
    readonly digest: string,
    shown: Data[],
    keepsShown: boolean,
  ) {
    for (const each of shown) {
      const entry = sharedEntry(JSON.stringify(each), () => entryOf(answerOf(each)));
      this.entries.set(each.key, entry);
    }
    this.shown = keepsShown ? shown : [];
  }
}

/** The metered answers, which members of one group share, so that one read renews them all. */
class Balances {
  entries = new Map<string, Entry>();
  until = -Infinity;
  markedAt = Infinity;
  isUsed = false;
  spentKeys: string[] = [];
}

export class Copy {
  readonly scope: string;
  readonly names: string[];
  readonly isKnown: boolean;
  readonly isForEveryone: boolean;
  readonly unmetered: Map<string, Entry>;
  /** By the server's clock, until when its answers hold. */
  until: number;
  /** By `elapsed`, when it was first known to be out of date. */
  markedAt = Infinity;
  isUsed = false;
  isInDoubt = false;
  readonly #endings: [Date, ReadonlySet<string>][];

  constructor(
    readonly subject: Subject,
    snapshot: Data,
    readonly table: Table,
    readonly balances: Balances,
    readonly group?: string,
  ) {
    this.scope = scopeOf(subject.organization, subject);
    const said = namesOf(snapshot.organizationId, snapshot.externalId);
    this.names = [...new Set([...namesOf(subject.organization), ...said])];
    this.isKnown = Boolean(snapshot.organizationId);
    this.isForEveryone = snapshot.group === null;
    this.#endings = snapshot.endings.map(({ allowedUntil, keys }: Data) => [
      new Date(allowedUntil),
      sharedKeys(JSON.stringify(keys), () => new Set(keys)),
    ]);
    // An answer with an end is this organization's own, so it is made when it is first wanted.
    this.unmetered = this.#endings.length ? new Map() : table.entries;
    this.until = snapshot.validUntil ? secondsOf(snapshot.validUntil) : Infinity;
    const metered = (snapshot.metered as Data[]).map((each) => this.#withEnd(answerOf(each)));
    const entries = new Map(metered.map((each) => [each.answer.key, each]));
    Object.assign(balances, new Balances(), { entries, until: this.until });
  }

  #withEnd(answer: Answer): Entry {
    const [allowedUntil] = this.#endings.find(([, keys]) => keys.has(answer.key)) ?? [];
    return entryOf(allowedUntil ? Object.freeze({ ...answer, allowedUntil }) : answer);
  }

  entry(key: string): Entry | undefined {
    const shared = this.table.entries.get(key);
    if (!shared) return this.balances.entries.get(key);
    if (!this.unmetered.has(key)) this.unmetered.set(key, this.#withEnd(shared.answer));
    return this.unmetered.get(key);
  }

  /** Whether it should be read again now, and not at its next check. */
  mark({ isUsageOnly, takesAway, member, spentKey = "" }: Mark): boolean {
    const [{ balances }, now] = [this, elapsed()];
    const isSpent = balances.entries.has(spentKey) && !balances.spentKeys.includes(spentKey);
    const isDue = balances.isUsed || isSpent;
    if (isSpent) balances.spentKeys.push(spentKey);
    balances.isUsed = false;
    balances.until = -Infinity;
    balances.markedAt = Math.min(balances.markedAt, now);
    if (isUsageOnly) return isDue;
    this.until = -Infinity;
    this.markedAt = Math.min(this.markedAt, now);
    const [named, own] = [member, this.subject.member].map((each) => JSON.stringify(entity(each)));
    if (takesAway && (!named || named === own)) this.isInDoubt = true;
    return this.isUsed || this.isInDoubt;
  }
}

export class Copies {
  /** By `elapsed`, until when the server is trusted to have told of every change. */
  trustedUntil = -Infinity;
  readonly #byScope = new Map<string, Copy>();
  readonly #byName = new Map<string, Set<Copy>>();

  constructor(
    private readonly clock: ServerClock,
    private readonly most: number,
  ) {}

  /** The answer, if it can be given with no I/O. */
  fresh(organization: string, key: string, who?: Who): Entry | undefined {
    const copy = this.find(organization, who);
    const now = roughlyElapsed();
    if (copy === undefined || now >= this.trustedUntil) return undefined;
    copy.isUsed = true;
    if (now + this.clock.offset >= copy.until) return undefined;
    const entry = copy.unmetered.get(key);
    if (entry !== undefined) return entry;
    if (copy.table.entries.has(key)) return copy.entry(key);
    if (now + this.clock.offset >= copy.balances.until) return undefined;
    copy.balances.isUsed = true;
    return copy.balances.entries.get(key);
  }

  /** The organization's own copy serves its members, if they all have the same answers. */
  find(organization: string, who?: Who): Copy | undefined {
    const own = this.#byScope.get(scopeOf(organization, who));
    if (own !== undefined || who?.member == null) return own;
    const { member, resource } = who;
    const shared = this.#byScope.get(resource ? scopeOf(organization, { resource }) : organization);
    return shared?.isForEveryone && entity(member) ? shared : undefined;
  }

  /** How long its unmetered answers hold if nothing is written. -Infinity if it is in doubt. */
  secondsLeft(copy?: Copy): number {
    return copy && elapsed() < this.trustedUntil ? copy.until - this.clock.now() : -Infinity;
  }

  /** With no names, all of them. */
  of(names: Mark["names"]): Copy[] {
    if (!names) return [...this.#byScope.values()];
    return [...new Set([...names].flatMap((name) => [...(this.#byName.get(name) ?? [])]))];
  }

  add(asked: Subject, snapshot: Data, table: Table): Copy {
    const { organization, member, resource } = asked;
    this.#drop(scopeOf(organization, asked));
    const subject = snapshot.group === null ? { organization, resource } : asked;
    const isInGroup = member != null && snapshot.group;
    const group = isInGroup ? JSON.stringify([organization, resource, snapshot.group]) : undefined;
    const [alike] = (group && this.#byName.get(group)) || [];
    const copy = new Copy(subject, snapshot, table, alike?.balances ?? new Balances(), group);
    this.#drop(copy.scope);
    for (const oldest of this.#byScope.values()) {
      if (this.#byScope.size < this.most) break;
      // The oldest goes, unless it was used since it last came up.
      this.#drop(oldest.scope);
      if (oldest.isUsed) this.#put(oldest);
      oldest.isUsed = false;
    }
    this.#put(copy);
    return copy;
  }

  #put(copy: Copy) {
    this.#byScope.set(copy.scope, copy);
    for (const name of listedUnder(copy)) {
      this.#byName.set(name, (this.#byName.get(name) ?? new Set<Copy>()).add(copy));
    }
  }

  #drop(scope: string) {
    const copy = this.#byScope.get(scope);
    if (!copy) return;
    this.#byScope.delete(scope);
    for (const name of listedUnder(copy)) {
      const named = this.#byName.get(name);
      if (named?.delete(copy) && !named.size) this.#byName.delete(name);
    }
  }
}

const listedUnder = ({ names, group }: Copy) => (group ? [...names, group] : names);

// What a caller passes, as the server wants it, and the reverse.

// biome-ignore lint/suspicious/noExplicitAny: JSON, whose shape the schema gives.
export type Data = Record<string, any>;
export type Amount = number | string | bigint;
/** A type and an id. A bare id is of the type "user". */
export type Entity = string | readonly [type: string, id: string];
/** A value that is null or undefined is left out. */
export type Attributes = Readonly<Record<string, string | null | undefined>>;

const MOST_ATTRIBUTES = 10;
const LONGEST_ATTRIBUTE = 200;
const ONE = 1_000_000_000n;
const DECIMAL = /^(\d{1,20})(?:\.(\d{1,9})0*)?$/;

/** In billionths. A number is rounded to the server's nine places; text must fit as it is. */
export function unitsOf(amount: Amount): bigint {
  if (Number.isSafeInteger(amount) && (amount as number) >= 0) return BigInt(amount) * ONE;
  const parts =
    DECIMAL.exec(String(amount)) ?? (typeof amount === "number" && DECIMAL.exec(amount.toFixed(9)));
  if (!parts) {
    throw new RangeError(`An amount has no sign, and up to 20 digits and 9 places: not ${amount}.`);
  }
  return BigInt(parts[1] + (parts[2] ?? "").padEnd(9, "0"));
}

export function textOf(units: bigint): string {
  if (units < 0n) return `-${textOf(-units)}`;
  return `${units / ONE}.${String(units % ONE).padStart(9, "0")}`.replace(/\.?0*$/, "");
}

export const exact = (amount: Amount) => textOf(unitsOf(amount));

export function entity(given: Entity | null | undefined) {
  if (given == null) return undefined;
  const [entityType, entityId] = Array.isArray(given) ? given : ["user", given];
  if (typeof entityType !== "string" || typeof entityId !== "string") {
    throw new TypeError("A member or a resource is a string, or a [type, id] of strings.");
  }
  return { entityType, entityId };
}

/** They are checked here, since tracked usage that the server refuses later is lost. */
export function attributesOf(given: Attributes | undefined): Data[] | undefined {
  if (!given) return undefined;
  const kept = Object.entries(given).filter(([, value]) => value != null);
  if (kept.length > MOST_ATTRIBUTES) {
    throw new RangeError(`There are ${kept.length} attributes; the most is ${MOST_ATTRIBUTES}.`);
  }
  for (const text of kept.flat()) {
    if (typeof text !== "string") {
      throw new TypeError(`An attribute's key and value are strings, and ${text} is not.`);
    }
    if (!text.trim() || [...text.trim()].length > LONGEST_ATTRIBUTE) {
      throw new RangeError(
        `An attribute's key and value have 1 to ${LONGEST_ATTRIBUTE} characters.`,
      );
    }
  }
  return kept.length ? kept.sort().map(([key, value]) => ({ key, value })) : undefined;
}

/** An invalid Date throws here, where JSON would make it null. */
export const instant = (when: Date | string | null | undefined) =>
  when instanceof Date ? when.toISOString() : (when ?? undefined);

export const dateOf = (text: string | null) => (text ? new Date(text) : null);

// Web Crypto is not a global in Node 18, and has no randomUUID on a page served without TLS.
export function randomHex(): string {
  const bytes =
    globalThis.crypto?.getRandomValues(new Uint8Array(16)) ??
    Uint8Array.from({ length: 16 }, () => Math.random() * 256);
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export const newKey = () => `client:${randomHex()}`;

export const newId = () => randomHex().replace(/(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");

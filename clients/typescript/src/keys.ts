// What a request is signed with: a fixed key, or a token that is fetched and renewed.

import { elapsed, inBackground, type ServerClock } from "./clock.js";

/** An API key, or a function that fetches an organization token from your own backend. */
export type Key = string | (() => Promise<string | { token: string; expiresAt?: Date | string }>);

const EARLY_SECONDS = 60;
// A fetch that hangs for this long no longer holds up the next.
const PATIENCE_SECONDS = 10;

export const isKey = (key: unknown): key is string =>
  typeof key === "string" && /^[!-~]+$/.test(key);

export class Tokens {
  /** Called when a token replaces an earlier one. */
  onRenewed = () => {};
  #last?: string;
  #held?: { token: string; expiresAt: number; fetchedAt: number };
  #fetching?: Promise<string>;

  constructor(
    private readonly source: Exclude<Key, string>,
    private readonly clock: ServerClock,
  ) {}

  async get(): Promise<string> {
    if (!this.#held) return this.#renew();
    const { token, expiresAt, fetchedAt } = this.#held;
    const age = elapsed() - fetchedAt;
    const left = this.clock.isSet ? expiresAt - this.clock.now() : Infinity;
    if (left <= 0) return this.#renew();
    // It still works, so no request waits for the next, or fails with it.
    if (left < Math.min(EARLY_SECONDS, age / 2)) this.#renew().catch(() => {});
    return token;
  }

  /** So that the next request fetches another. */
  drop(token = this.#held?.token) {
    if (this.#held?.token === token) this.#held = undefined;
  }

  #renew(): Promise<string> {
    if (this.#fetching) return this.#fetching;
    const fetching = this.#fetch();
    const forget = () => {
      clearTimeout(timer);
      if (this.#fetching === fetching) this.#fetching = undefined;
    };
    const timer = inBackground(setTimeout(forget, PATIENCE_SECONDS * 1e3));
    fetching.then(forget, forget);
    this.#fetching = fetching;
    return fetching;
  }

  async #fetch(): Promise<string> {
    const got = await this.source.call(undefined);
    const { token, expiresAt } = typeof got === "string" ? { token: got, expiresAt: null } : got;
    if (!isKey(token)) throw new TypeError("the key function gave no token");
    const ends = expiresAt ? new Date(expiresAt).getTime() / 1e3 : expiryIn(token);
    // A sandbox's clock runs ahead of the real time that its tokens go by.
    const seemsOver = this.clock.isSet && ends <= this.clock.now();
    this.#held = { token, expiresAt: seemsOver ? Infinity : ends, fetchedAt: elapsed() };
    if (this.#last && this.#last !== token) this.onRenewed();
    this.#last = token;
    return token;
  }
}

/** A token that does not say is used until it is refused. */
function expiryIn(token: string): number {
  try {
    const claims = token.split(".")[1].replaceAll("-", "+").replaceAll("_", "/");
    return JSON.parse(atob(claims)).exp ?? Infinity;
  } catch {
    return Infinity;
  }
}

// performance.now() may stop while a machine sleeps, and Date.now() can be set. So a leap of the
// second past the first counts as time slept. If it was in fact set, answers are only read early.

const LEAP_MS = 1_000;
const USUAL_DELAY_SECONDS = 0.05;

let wall = Date.now();
let lead = wall - performance.now();
let slept = 0;
let leaptAt = -Infinity;
let latest = 0;

/** Seconds from a fixed point. It never goes back, and goes on while the machine sleeps. */
export function elapsed(): number {
  wall = Date.now();
  const steady = performance.now();
  const leap = wall - steady - lead;
  lead = wall - steady;
  if (leap > LEAP_MS) slept += leap;
  latest = (steady + slept) / 1e3;
  if (leap > LEAP_MS) leaptAt = latest;
  return latest;
}

/** The same to within a millisecond, for one clock read. */
export const roughlyElapsed = () => (Date.now() === wall ? latest : elapsed());

export const secondsOf = (instant: string) => Date.parse(instant) / 1e3;

export const sleep = (seconds: number) => new Promise((done) => setTimeout(done, seconds * 1e3));

/** So that the timer does not keep Node running. A browser's is a plain number. */
export function inBackground<T>(timer: T): T {
  (timer as { unref?(): void }).unref?.();
  return timer;
}

export class ServerClock {
  /** What to add to `elapsed()`. The local clock stands in until the server has answered. */
  offset = Date.now() / 1e3 - elapsed();
  #askedAt = -Infinity;

  now() {
    return elapsed() + this.offset;
  }

  /** After a leap, only the server can say whether that time really passed. */
  get isSet() {
    roughlyElapsed();
    return this.#askedAt > -Infinity && this.#askedAt >= leaptAt;
  }

  /**
   * The server read its clock between `sentAt` and now. A reply that was long on its way
   * therefore corrects only what it proves wrong. Of what is left, ahead is the safe side.
   */
  note(asOf: string, sentAt: number) {
    const said = secondsOf(asOf);
    const least = said - Math.max(elapsed() - USUAL_DELAY_SECONDS, sentAt);
    const isFirst = this.#askedAt === -Infinity;
    this.offset = isFirst ? least : Math.min(Math.max(this.offset, least), said - sentAt);
    this.#askedAt = Math.max(this.#askedAt, sentAt);
  }
}

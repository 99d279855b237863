import type { Answer } from "./answers.js";
import { inBackground } from "./clock.js";
import { callBack } from "./log.js";

const RETRY_SECONDS = 1;

export type Listener = (answer: Answer | Error) => unknown;

interface Source {
  peek(): Answer | undefined;
  check(): Promise<Answer>;
  secondsLeft(): number;
}

/** Tells a listener of one answer, each time that it differs from the last. */
export class Watch {
  #told?: string;
  #timer?: ReturnType<typeof setTimeout>;
  #isReading = false;
  #isOutrun = false;
  #hasStopped = false;

  constructor(
    private readonly source: Source,
    private readonly listener: Listener,
  ) {}

  async look() {
    this.#isOutrun = this.#isReading;
    if (this.#isReading || this.#hasStopped) return;
    clearTimeout(this.#timer);
    this.#isReading = true;
    const outcome: Answer | Error =
      this.source.peek() ?? (await this.source.check().catch((error) => error));
    const isError = outcome instanceof Error;
    const text = isError ? String(outcome) : JSON.stringify(outcome);
    if (text !== this.#told && !this.#hasStopped) void callBack(this.listener, outcome);
    this.#told = text;
    this.#isReading = false;
    if (this.#hasStopped) return;
    // Nothing is sent when `validUntil` passes, or when a failed read would now succeed.
    const left = isError || outcome.isStale ? -Infinity : this.source.secondsLeft();
    const seconds = left === -Infinity ? RETRY_SECONDS : Math.min(Math.max(left, 0.1), 60);
    this.#timer = inBackground(setTimeout(() => this.look(), this.#isOutrun ? 0 : seconds * 1e3));
  }

  stop() {
    this.#hasStopped = true;
    clearTimeout(this.#timer);
  }
}

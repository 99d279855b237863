import { type Receipt, receiptOf } from "./answers.js";
import { GrantbookError, Refusal, Unavailable } from "./errors.js";
import type { Operation } from "./operations.js";
import { type Amount, type Data, exact } from "./values.js";

type Write = (operation: Operation, input: Data) => Promise<Data>;

/** A quantity that is set aside. */
export class Hold {
  readonly id: string;
  expiresAt: Date;
  readonly #write: Write;
  #hasEnded = false;

  constructor(reservation: Data, write: Write) {
    this.id = reservation.id;
    this.expiresAt = new Date(reservation.expiresAt);
    this.#write = (operation, input) => write(operation, { reservationId: this.id, ...input });
  }

  /**
   * Charges what the work cost: by default all that was held, and more if need be.
   * Null means that the server could not be reached, and the commit is queued like usage.
   */
  async commit(quantity?: Amount): Promise<Receipt | null> {
    if (this.#hasEnded) {
      throw new GrantbookError("INVALID_STATE", "This hold was already committed or released.");
    }
    const input = { quantity: quantity == null ? undefined : exact(quantity), allowExcess: true };
    this.#hasEnded = true;
    try {
      return receiptOf(await this.#write("Commit", input));
    } catch (error) {
      if (error instanceof Unavailable) return null;
      throw error;
    }
  }

  /** Makes it last that long from now. Throws if the customer may no longer have it. */
  async extend(ttlSeconds?: number): Promise<Date> {
    const { reservation } = await this.#write("Extend", { ttlSeconds });
    this.expiresAt = new Date(reservation.expiresAt);
    return this.expiresAt;
  }

  /** A hold that cannot be released runs out by itself, or has already. */
  async release(): Promise<void> {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    try {
      await this.#write("Release", {});
    } catch (error) {
      if (!(error instanceof Unavailable || error instanceof Refusal)) throw error;
    }
  }
}

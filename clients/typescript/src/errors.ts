/** Every error of the client has the server's code, or one of its own. */
export class GrantbookError extends Error {
  // Written out in each class, since a minifier renames classes.
  override name = "GrantbookError";

  constructor(
    readonly code: string,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** The server did not answer. A write may have been made: repeat it with `idempotencyKey`. */
export class Unavailable extends GrantbookError {
  override name = "Unavailable";
  idempotencyKey: string | null = null;
}

/** The key is wrong or revoked, or lacks the role. */
export class KeyRefused extends GrantbookError {
  override name = "KeyRefused";
  /** Of the database that refused it, if that said. */
  databaseId: string | null = null;
}

/** The catalog has no such key. */
export class UnknownFeature extends GrantbookError {
  override name = "UnknownFeature";
}

/** The server declined a write, and changed nothing. */
export class Refusal extends GrantbookError {
  override name = "Refusal";
  field: readonly string[] = [];
  /** The most that would be given now. */
  available: string | null = null;
  /** When a refill will make room. */
  hasRoomAt: Date | null = null;
  /** The status of a hold that has ended. */
  holdStatus: string | null = null;
}

export class LimitExceeded extends Refusal {
  override name = "LimitExceeded";
}

export class NotEntitled extends Refusal {
  override name = "NotEntitled";
}

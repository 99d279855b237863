import type { Data } from "./values.js";

/** A usage record or a commit. The Python client stores the same. */
export interface Item {
  operation: "RecordUsage" | "Commit";
  input: Data;
  isLocalTime?: boolean;
  organization?: string;
}

/** Synchronous, so that usage can be stored while the process exits. */
export interface Store {
  /** Returns the batch's name, once it is durable. A name that is given is replaced. */
  addUsage(items: Item[], name?: string): string;
  /** Oldest first. */
  usageNames(): string[];
  ageSeconds(name: string): number;
  /** Empty if another process has sent it. */
  usage(name: string): Item[];
  /** False if another process came first. */
  dropUsage(name: string): boolean;
  saveAnswers(scope: string, snapshot: Data): void;
  /** A snapshot, and how long ago it was last known to be current. Throws if there is none. */
  answers(scope: string): [snapshot: Data, ageSeconds: number];
  /** Notes that some answers still hold, and deletes those that are too old to give. */
  tidy(current: string[], maxAgeSeconds: number): void;
}

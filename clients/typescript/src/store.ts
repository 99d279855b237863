// Usage is in files named `<time>-<process>.<origin>.log` or `.json`: a log of calls, or a batch of
// records with their keys. The origin says which database it is for.

import type { Steps } from "./steps.js";
import type { Data } from "./values.js";

/** A usage record or a commit. The Python client stores the same. */
export interface Item {
  operation: "RecordUsage" | "Commit";
  input: Data;
  isLocalTime?: boolean;
  lastCallAt?: string;
  organization?: string;
}

/** What `folderStore` gives. */
export interface Store {
  /** @internal */
  open(): Folder;
  readonly path: string;
}

/** One client's hold on a store. */
export interface Folder {
  /** Adds a line to this client's log, and throws if the disk does not take it. */
  append(line: string, origin: string): void;
  endLog(): void;
  relabelLog(origin: string): void;
  /** Gives the log's name and size, if it had grown since the last call. */
  syncLog(): Promise<[name: string, size: number] | undefined>;
  newName(origin: string, kind: "log" | "json"): string;
  /** Oldest first. */
  usageNames(): string[];
  isOwn(name: string): boolean;
  isOrphan(name: string): boolean;
  /** Ends a log, and gives what came before the first seal. Empty if it has been sent. */
  sealedLines(name: string): string;
  saveBatch(name: string, items: Item[]): Steps<void>;
  /** Empty if another process has sent it. */
  batch(name: string): Item[];
  setAside(name: string, cause: unknown): void;
  /** False if another process came first. */
  drop(name: string): boolean;
  saveAnswers(scope: string, snapshot: Data): void;
  dropAnswers(scope: string): void;
  /** A snapshot, and how long ago it was last known to be current. Throws if there is none. */
  answers(scope: string): [snapshot: Data, ageSeconds: number];
  /** Notes that some answers still hold, and deletes those that are too old to give. */
  tidy(current: string[], maxAgeSeconds: number): void;
}

export const idOf = (name: string) => name.split(".")[0];

/** 0.3.0 named none. */
export const originOf = (name: string) => /^[^.]*\.([^.]*)\./.exec(name)?.[1];

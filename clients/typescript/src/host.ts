// What only Node can do. Its entry fills this in, so a browser's bundle imports nothing of Node's.

import type { Store } from "./store.js";

export interface Post {
  url: string;
  headers: Record<string, string>;
  body: string;
  seconds: number;
}

export interface Host {
  sha256(text: string): string;
  /** Private to this user and this server. Undefined if there is no disk to write to. */
  defaultStore(endpoint: string): Store | undefined;
  /** Blocks the thread until the reply has come, since a process that exits awaits nothing. */
  postNow(post: Post): [status: number, text: string];
  /** Has `work` called before the process ends. Call it whenever usage waits. */
  beforeLeaving(work: (isLast: boolean) => void): void;
  forget(work: (isLast: boolean) => void): void;
}

export const platform: { host?: Host } = {};

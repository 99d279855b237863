import type { Options } from "./options.js";

const DEFAULTS = {
  timeoutSeconds: 2,
  writeTimeoutSeconds: 10,
  waitSeconds: 25,
  maxStaleSeconds: 86_400,
  maxCopies: 10_000,
  maxQueued: 100_000,
};

export type Settings = Options & typeof DEFAULTS;

export function settingsOf(options: Options): Settings {
  if (typeof options.store === "string") {
    throw new TypeError('store must be folderStore(path), from "grantbook-client/node".');
  }
  const given = Object.entries(options).filter(([, value]) => value != null);
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

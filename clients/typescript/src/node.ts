// A file appears whole, by a rename, so processes share the folder without locks. Two may send
// the same usage, and the server's idempotency keys then charge it once.

import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { log } from "./log.js";
import type { Item, Store } from "./store.js";
import { randomHex } from "./values.js";

/** A folder in which usage and answers survive a restart. Python clients can share it. */
export function folderStore(path: string): Store {
  const [usage, answers] = [resolve(path, "usage"), resolve(path, "answers")];
  for (const each of [usage, answers]) fs.mkdirSync(each, { recursive: true, mode: 0o700 });
  const answersOf = (scope: string) =>
    join(answers, createHash("sha256").update(JSON.stringify(scope)).digest("hex"));
  let lastNanoseconds = 0n;

  return {
    addUsage(items, name) {
      const now = BigInt(Date.now()) * 1_000_000n;
      // Names sort by age, also within a millisecond.
      lastNanoseconds = now > lastNanoseconds ? now : lastNanoseconds + 1n;
      name ??= `${String(lastNanoseconds).padStart(20, "0")}-${randomHex()}.json`;
      write(join(usage, name), items, true);
      return name;
    },
    usageNames: () =>
      fs
        .readdirSync(usage)
        .filter((name) => name.endsWith(".json"))
        .sort(),
    ageSeconds(name) {
      const written = /^(\d+)-/.exec(name);
      return written ? Math.abs(Date.now() / 1e3 - Number(written[1]) / 1e9) : Infinity;
    },
    usage(name) {
      const file = join(usage, name);
      const text = ifThere(() => fs.readFileSync(file, "utf8")) ?? "[]";
      try {
        const items: Item[] = JSON.parse(text);
        const known = ["RecordUsage", "Commit"];
        if (items.every((item) => known.includes(item.operation) && item.input)) return items;
        throw new Error("it holds something other than usage");
      } catch (error) {
        log.error(`${file} is damaged, and is set aside as .damaged: ${error}`);
        ifThere(() => fs.renameSync(file, file.replace(/json$/, "damaged")));
        return [];
      }
    },
    dropUsage: (name) => ifThere(() => fs.unlinkSync(join(usage, name))) !== null,
    saveAnswers: (scope, snapshot) => write(answersOf(scope), snapshot, false),
    answers: (scope) => [
      JSON.parse(fs.readFileSync(answersOf(scope), "utf8")),
      age(answersOf(scope)),
    ],
    tidy(current, maxAgeSeconds) {
      const now = new Date();
      for (const scope of current) ifThere(() => fs.utimesSync(answersOf(scope), now, now));
      const parts = filesIn(usage).filter((file) => file.endsWith(".part"));
      for (const file of [...filesIn(answers), ...parts]) {
        ifThere(() => age(file) > Math.max(maxAgeSeconds, 3_600) && fs.unlinkSync(file));
      }
    },
  };
}

const filesIn = (folder: string) => fs.readdirSync(folder).map((name) => join(folder, name));
const age = (file: string) => (Date.now() - fs.statSync(file).mtimeMs) / 1e3;

/** Null if another process has removed the file. */
function ifThere<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if ((error as { code?: string }).code === "ENOENT") return null;
    throw error;
  }
}

function write(file: string, content: unknown, durably: boolean) {
  const part = join(dirname(file), `${randomHex()}.part`);
  try {
    fs.writeFileSync(part, JSON.stringify(content));
    if (durably) sync(part, "r+");
    fs.renameSync(part, file);
  } finally {
    fs.rmSync(part, { force: true });
  }
  if (durably && process.platform !== "win32") sync(dirname(file), "r");
}

function sync(path: string, flags: string) {
  const descriptor = fs.openSync(path, flags);
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

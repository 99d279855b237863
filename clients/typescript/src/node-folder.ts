// Processes share the folder without locks. Any of them may end any log, by appending a seal, and
// a writer whose line lands after the seal writes it again in a new log. Two may send the same
// batch, and the server's idempotency keys then charge it once.

import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { log } from "./log.js";
import type { Step, Steps } from "./steps.js";
import { type Folder, type Item, idOf } from "./store.js";
import { type Data, randomHex } from "./values.js";

const SEAL = "\nsealed\n";
// A file is left to the process that made it for this long.
const ORPHAN_SECONDS = 3;

export const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");

export class DiskFolder implements Folder {
  readonly #usage: string;
  readonly #answers: string;
  readonly #process = randomHex();
  #log?: { name: string; descriptor: number; size: number; syncedSize: number };

  constructor(path: string) {
    [this.#usage, this.#answers] = [join(path, "usage"), join(path, "answers")];
  }

  create() {
    for (const each of [this.#usage, this.#answers]) {
      fs.mkdirSync(each, { recursive: true, mode: 0o700 });
    }
  }

  newName(origin: string, kind: string) {
    this.create();
    const time = `${Date.now()}000000`.padStart(20, "0");
    return `${time}-${this.#process}${randomHex().slice(0, 8)}.${origin}.${kind}`;
  }

  append(line: string, origin: string) {
    const bytes = Buffer.from(line);
    try {
      while (!this.#appendOnce(bytes, origin));
    } catch (error) {
      this.endLog();
      throw error;
    }
  }

  /** False if another process had ended the log. */
  #appendOnce(line: Buffer, origin: string): boolean {
    if (!this.#log) {
      const name = this.newName(origin, "log");
      const descriptor = fs.openSync(join(this.#usage, name), "a+");
      this.#log = { name, descriptor, size: 0, syncedSize: 0 };
    }
    const { descriptor, size: start } = this.#log;
    if (fs.writeSync(descriptor, line) < line.length) throw new Error("the disk is full");
    this.#log.size += line.length;
    const { size, nlink } = fs.fstatSync(descriptor);
    const isLast = size === this.#log.size;
    if (isLast && nlink) return true;
    const found = Buffer.alloc(line.length);
    fs.readSync(descriptor, found, 0, line.length, start);
    this.endLog();
    return !isLast && found.equals(line);
  }

  endLog() {
    if (this.#log) fs.closeSync(this.#log.descriptor);
    this.#log = undefined;
  }

  relabelLog(origin: string) {
    if (!this.#log) return;
    const [old, name] = [this.#log.name, `${idOf(this.#log.name)}.${origin}.log`];
    try {
      fs.renameSync(join(this.#usage, old), join(this.#usage, name));
      this.#log.name = name;
    } catch {
      this.endLog();
    }
  }

  async syncLog(): Promise<[string, number] | undefined> {
    if (!this.#log || this.#log.size === this.#log.syncedSize) return undefined;
    const { name, size } = this.#log;
    this.#log.syncedSize = size;
    for (const path of [join(this.#usage, name), this.#usage]) {
      await sync(path)
        .later()
        .catch(() => {});
    }
    return [name, size];
  }

  usageNames() {
    const names = ifThere(() => fs.readdirSync(this.#usage)) ?? [];
    return names.filter((name) => /\.(json|log)$/.test(name)).sort();
  }

  isOwn(name: string) {
    return name.includes(this.#process);
  }

  isOrphan(name: string) {
    return !(Math.abs(Date.now() / 1e3 - Number(name.split("-")[0]) / 1e9) <= ORPHAN_SECONDS);
  }

  sealedLines(name: string) {
    const flags = fs.constants.O_RDWR | fs.constants.O_APPEND;
    const descriptor = ifThere(() => fs.openSync(join(this.#usage, name), flags));
    if (descriptor === null) return "";
    try {
      const isIdle = Date.now() - fs.fstatSync(descriptor).mtimeMs > ORPHAN_SECONDS * 1e3;
      try {
        fs.writeSync(descriptor, SEAL);
      } catch {}
      const bytes = Buffer.alloc(fs.fstatSync(descriptor).size);
      const read = fs.readSync(descriptor, bytes, 0, bytes.length, 0);
      const [lines, after] = bytes.toString("utf8", 0, read).split(SEAL, 2);
      // A full disk takes no seal, but then it takes no more lines either.
      if (after !== undefined || isIdle || this.isOwn(name)) return lines;
      throw new Error(`${name} cannot be sealed yet`);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  *saveBatch(name: string, items: Item[]): Steps<void> {
    const part = partBeside(join(this.#usage, name));
    try {
      fs.writeFileSync(part, JSON.stringify(items));
      yield sync(part);
      fs.renameSync(part, join(this.#usage, name));
    } finally {
      fs.rmSync(part, { force: true });
    }
    yield sync(this.#usage);
  }

  batch(name: string) {
    const text = ifThere(() => fs.readFileSync(join(this.#usage, name), "utf8")) ?? "[]";
    try {
      const items: Item[] = JSON.parse(text);
      const known = ["RecordUsage", "Commit"];
      if (items.every((item) => known.includes(item.operation) && item.input)) return items;
      throw new Error("it holds something other than usage");
    } catch (error) {
      this.setAside(name, error);
      return [];
    }
  }

  setAside(name: string, cause: unknown) {
    const file = join(this.#usage, name);
    log.error(`${file} is damaged, and is set aside as .damaged: ${cause}`);
    ifThere(() => fs.renameSync(file, file.replace(/\w+$/, "damaged")));
  }

  drop(name: string) {
    return ifThere(() => fs.unlinkSync(join(this.#usage, name))) !== null;
  }

  #answersOf(scope: string) {
    return join(this.#answers, sha256(JSON.stringify(scope)));
  }

  saveAnswers(scope: string, snapshot: Data) {
    const part = partBeside(this.#answersOf(scope));
    try {
      fs.writeFileSync(part, JSON.stringify(snapshot));
      fs.renameSync(part, this.#answersOf(scope));
    } finally {
      fs.rmSync(part, { force: true });
    }
  }

  dropAnswers(scope: string) {
    try {
      fs.unlinkSync(this.#answersOf(scope));
    } catch {}
  }

  answers(scope: string): [Data, number] {
    const file = this.#answersOf(scope);
    return [JSON.parse(fs.readFileSync(file, "utf8")), age(file)];
  }

  tidy(current: string[], maxAgeSeconds: number) {
    const now = new Date();
    for (const scope of current) ifThere(() => fs.utimesSync(this.#answersOf(scope), now, now));
    const parts = filesIn(this.#usage).filter((file) => file.endsWith(".part"));
    for (const file of [...filesIn(this.#answers), ...parts]) {
      ifThere(() => age(file) > Math.max(maxAgeSeconds, 3_600) && fs.unlinkSync(file));
    }
  }
}

const filesIn = (folder: string) => fs.readdirSync(folder).map((name) => join(folder, name));
const age = (file: string) => (Date.now() - fs.statSync(file).mtimeMs) / 1e3;
/** A file appears whole, by a rename. */
const partBeside = (file: string) => join(dirname(file), `${randomHex()}.part`);

/** Null if another process has removed the file. */
function ifThere<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as { code?: string }).code ?? "")) return null;
    throw error;
  }
}

function sync(path: string): Step {
  // Windows syncs only a file, and only one that is open for writing.
  const isWindows = process.platform === "win32";
  const [flags, isSkipped] = [isWindows ? "r+" : "r", isWindows && path.endsWith("usage")];
  return {
    async later() {
      if (isSkipped) return;
      const file = await fs.promises.open(path, flags);
      await file.sync().finally(() => file.close());
    },
    now() {
      if (isSkipped) return;
      const descriptor = fs.openSync(path, flags);
      try {
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    },
  };
}

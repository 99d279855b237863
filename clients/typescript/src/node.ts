import * as fs from "node:fs";
import { homedir, tmpdir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { platform } from "./host.js";
import { DiskFolder, sha256 } from "./node-folder.js";
import { beforeLeaving, forget, postNow } from "./node-leaving.js";
import type { Store } from "./store.js";

const NAME = "grantbook-client";

const storeAt = (path: string): Store => ({ path, open: () => new DiskFolder(path) });

/** A folder in which usage and answers survive a restart. Python clients can share it. */
export function folderStore(path: string): Store {
  new DiskFolder(resolve(path)).create();
  return storeAt(resolve(path));
}

function defaultStore(endpoint: string): Store | undefined {
  const user = process.getuid?.() ?? 0;
  const places = [
    () => join(process.env.XDG_STATE_HOME || join(homedir(), ".local", "state"), NAME),
    () => join(tmpdir(), `${NAME}-${user}`),
  ];
  for (const place of places) {
    try {
      const folder = place();
      if (!isAbsolute(folder)) continue;
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      fs.accessSync(folder, fs.constants.W_OK);
      // Another user could have made it first, to read usage or to plant some.
      if (fs.lstatSync(folder).uid !== user) continue;
      return storeAt(join(folder, sha256(endpoint).slice(0, 16)));
    } catch {}
  }
  return undefined;
}

platform.host = { sha256, defaultStore, postNow, beforeLeaving, forget };

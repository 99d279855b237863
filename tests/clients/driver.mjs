// Runs the TypeScript client for the scenarios, as driver.py runs the Python one.
import { createInterface } from "node:readline";
import { Client } from "grantbook-client";
import { folderStore } from "grantbook-client/node";

const [, url, key, { store, ...options }] = JSON.parse(process.argv[2]);
const holds = new Map();
const lost = [];
const client = new Client(url, key, {
  ...options,
  ...(store && { store: folderStore(store) }),
  onLostUsage: (each) => lost.push(each.error.code),
});

async function run(hold, name, given, options) {
  if (name === "lost") return lost;
  const rest = Object.keys(options).length ? [options] : [];
  const result = await (hold ? holds.get(hold) : client)[name](...given, ...rest);
  if (name !== "reserve") return result ?? null;
  holds.set(result.id, result);
  return { id: result.id };
}

for await (const line of createInterface({ input: process.stdin })) {
  const [number, ...call] = JSON.parse(line);
  run(...call)
    .then(
      (result) => ({ result }),
      ({ name, message, code, available = null }) => ({
        error: code ? { name, code, available } : { name: message },
      }),
    )
    .then((outcome) => console.log(JSON.stringify([number, outcome])));
}
await client.close();

// Runs the TypeScript client for the scenarios, as driver.py runs the Python one.
import { createInterface } from "node:readline";
import { Client } from "grantbook-client";
import { folderStore } from "grantbook-client/node";
import { FakeClient, metered } from "grantbook-client/testing";

const [, url, key, { store, ...options }] = JSON.parse(process.argv[2]);
const holds = new Map();
const lost = [];
const settings = {
  ...options,
  store: store && folderStore(store),
  onLostUsage: (each) => lost.push(each.error.code),
};
const told = () =>
  Object.entries(key).map(([name, value]) => [name, value.map ? metered(...value) : value]);
const client = url
  ? new Client(url, key, settings)
  : new FakeClient({ "external:acme": Object.fromEntries(told()) }, settings);

async function checkAtOnce(organizations, key) {
  const answers = await Promise.all(organizations.map((each) => client.check(each, key)));
  return [...new Set(answers.map((each) => each.reason + (each.isStale ? "?" : "")))].sort();
}

async function run(hold, name, given, options) {
  if (name === "lost") return lost;
  if (name === "checkAtOnce") return checkAtOnce(...given);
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

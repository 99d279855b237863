// Microseconds for a check from memory: the TypeScript client's, and flagd's.
import { FlagdCore } from "@openfeature/flagd-core";
import { Client } from "../../clients/typescript/dist/index.js";

const [url, key, rounds] = process.argv.slice(2);
const CALLS = 1_000_000;
const flag = {
  state: "ENABLED",
  variants: { on: true, off: false },
  defaultVariant: "off",
  targeting: { if: [{ "==": [{ var: "plan" }, "pro"] }, "on", "off"] },
};
const flags = Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`f${n}`, flag]));
const flagd = new FlagdCore();
flagd.setConfigurations(JSON.stringify({ flags }));
const context = { targetingKey: "0", plan: "pro" };
const client = new Client(url, key);
await client.check("external:0", "f1");

// Each has a loop of its own, so that the compiler treats all alike.
const loops = {
  async check(allowed = 0) {
    for (let n = 0; n < CALLS; n++) allowed += (await client.check("external:0", "f1")).allowed;
    return allowed;
  },
  peek(allowed = 0) {
    for (let n = 0; n < CALLS; n++) allowed += client.peek("external:0", "f1").allowed;
    return allowed;
  },
  flagd(allowed = 0) {
    for (let n = 0; n < CALLS; n++) {
      allowed += flagd.resolveBooleanEvaluation("f1", false, context).value;
    }
    return allowed;
  },
};
const times = { check: [], peek: [], flagd: [] };
for (let round = 0; round <= rounds; round++) {
  for (const [name, loop] of Object.entries(loops)) {
    const began = performance.now();
    if ((await loop()) !== CALLS) throw new Error(`${name} denied a check.`);
    if (round) times[name].push(((performance.now() - began) * 1000) / CALLS);
    // Lets the client hear from the server.
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
const median = (name) => times[name].sort((a, b) => a - b)[rounds >> 1];
const theirs = median("flagd");
console.log(JSON.stringify({ check: [median("check"), theirs], peek: [median("peek"), theirs] }));
await client.close();

// Run by tests/external/test_typescript_package.py, which gives it a server and a catalog.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "grantbook-client";

const { GRANTBOOK_URL: url, GRANTBOOK_KEY: key } = process.env;
const backend = new Client(url, key);
const acme = "external:acme";

async function until(isDone) {
  for (let tries = 0; !(await isDone()); tries++) {
    assert.ok(tries < 400, `Never: ${isDone}`);
    await sleep(50);
  }
}

function browser(t, fetchToken) {
  const client = new Client(url, fetchToken, { waitSeconds: 1, timeoutSeconds: 10 });
  t.after(() => client.close());
  return client;
}

test("a watch follows a grant, its end and a revoke, while tokens come and go", async (t) => {
  const seen = [];
  let tokens = 0;
  const client = browser(t, async () => {
    tokens++;
    return (await backend.createToken(acme, { ttlSeconds: 2 })).token;
  });
  await Promise.all([
    client.check(acme, "credits"),
    client.check(acme, "credits", { member: "ann" }),
  ]);
  assert.equal(tokens, 1);
  client.watch(acme, "credits", (answer) =>
    seen.push(answer.isStale === false ? answer.allowed : answer),
  );
  await backend.grant(acme, "Pro", { plan: "Standard", end: new Date(Date.now() + 4_000) });
  await until(() => seen.length === 3);
  const { id } = await backend.grant(acme, "Pro", { plan: "Standard" });
  await until(() => seen.length === 4);
  await backend.revoke(id, { reason: "Refunded" });
  await until(() => seen.length === 5);
  assert.deepEqual(seen, [false, true, false, true, false]);
  assert.ok(tokens > 1);
});

test("a refused token is replaced, and a failure to get one is an outage", async (t) => {
  const spare = ["refused"];
  const client = browser(t, async () => spare.pop() ?? backend.createToken(acme));
  assert.equal((await client.check(acme, "credits")).isStale, false);
  const failing = browser(t, () => Promise.reject(new Error("signed out")));
  assert.equal((await failing.check(acme, "credits")).reason, "UNAVAILABLE");
  await assert.rejects(browser(t, async () => "refused").check(acme, "credits"), {
    name: "KeyRefused",
  });
});

test("the server takes every kind of write", async (t) => {
  t.after(() => backend.close());
  const { id } = await backend.grant(acme, "Pro", { plan: "Standard", end: "2090-01-31" });
  assert.equal((await backend.renew(id, { end: "2091-01-31" })).endDate, "2091-01-31");
  assert.equal((await backend.instanceByName(acme, "Pro")).id, id);
  await backend.consume(acme, "credits", "1.5", { member: "ann" });
  await backend.withHold(acme, "credits", 5, async (hold) => {
    await hold.extend(60);
    await hold.commit(2);
  });
  await backend.withHold(acme, "credits", 5, () => {});
  backend.track(acme, "credits", 0.25);
  assert.equal(await backend.flush(), true);
  assert.equal((await backend.check(acme, "credits")).spendable, "6.25");
  await assert.rejects(backend.consume(acme, "credits", 7), {
    name: "LimitExceeded",
    available: "6.25",
  });
  const times = { asOf: new Date(), periodStartsAt: new Date(), periodEndsAt: null };
  const subscription = { externalId: "sub_1", status: "ACTIVE", plan: "Standard", ...times };
  assert.equal((await backend.sync(acme, "Pro", subscription)).plan, "Standard");
});

// Run by tests/external/test_typescript_package.py, against the packed package.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { test } from "node:test";
import { folderStore } from "grantbook-client/node";
import { useFeature } from "grantbook-client/react";
import { FakeClient, metered } from "grantbook-client/testing";
import { Component, createElement } from "react";
import renderer from "react-test-renderer";

const acme = (options) =>
  new FakeClient({ acme: { sso: true, seats: Infinity, credits: metered(100) } }, options);

test("answers come from what the fake was told", async () => {
  const fake = acme();
  assert.equal(fake.peek("acme", "sso"), undefined);
  assert.equal((await fake.check("acme", "seats")).value, Infinity);
  assert.equal(fake.peek("acme", "sso").allowed, true);
  assert.equal(fake.check("acme", "sso"), fake.check("acme", "sso"));
  assert.equal((await fake.check("other", "sso")).reason, "UNKNOWN_ORGANIZATION");
  await assert.rejects(fake.check("acme", "typo"), { name: "UnknownFeature" });
  await assert.rejects(fake.consume("acme", "typo", 1), { name: "UnknownFeature" });
  fake.set("acme", "sso", false);
  assert.equal((await fake.check("acme", "sso")).allowed, false);
  await fake.close();
  await assert.rejects(fake.check("acme", "sso"), { code: "CLOSED" });
});

test("amounts are exact, and a hold is released unless it was committed", async () => {
  const fake = acme();
  for (const amount of [0.1, "0.2", 10n]) fake.track("acme", "credits", amount);
  for (const amount of [-1, NaN, "", "0.0000000001", 1e20]) {
    assert.throws(() => fake.track("acme", "credits", amount), RangeError);
  }
  assert.equal(await fake.used("acme", "credits"), "10.3");
  await assert.rejects(fake.consume("acme", "credits", 90), {
    name: "LimitExceeded",
    available: "89.7",
  });
  await assert.rejects(
    fake.withHold("acme", "credits", 50, () => assert.fail("failed")),
    /failed/,
  );
  await fake.withHold("acme", "credits", 50, (hold) => hold.commit(9.7));
  assert.equal((await fake.check("acme", "credits")).spendable, "80");
  assert.deepEqual(
    fake.calls.slice(-4).map(([name]) => name),
    ["Reserve", "Release", "Reserve", "Commit"],
  );
});

test("an outage gives last answers and fallbacks, and queues a commit", async () => {
  const fake = acme({ fallback: { seats: 3 } });
  await fake.check("acme", "sso");
  const hold = await fake.reserve("acme", "credits", 5);
  fake.setDown();
  const [last, fallback] = [await fake.check("acme", "sso"), await fake.check("new", "seats")];
  assert.deepEqual([last.allowed, last.isStale], [true, true]);
  assert.deepEqual([fallback.value, fallback.reason], [3, "UNAVAILABLE"]);
  await assert.rejects(fake.consume("acme", "credits", 1), { idempotencyKey: /^client:/ });
  assert.equal(await hold.commit(), null);
  fake.setDown(false);
  assert.equal(await fake.used("acme", "credits"), "5");
});

test("no copy is fresh after a sleep, and a clock that is set does not misdate usage", async () => {
  const [fake, now] = [acme(), Date.now];
  await fake.check("acme", "sso");
  Date.now = () => now() + 3_600_000;
  assert.equal(fake.peek("acme", "sso"), undefined);
  Date.now = now;
  assert.equal(fake.peek("acme", "sso"), undefined);
  fake.track("acme", "credits");
  await fake.flush();
  assert.ok(Math.abs(Date.parse(fake.calls[0][1].records[0].occurredAt) - now()) < 5_000);
});

test("usage that waits at exit is stored, or else reported", async () => {
  const exit = (options) => {
    const script = `import { FakeClient } from "grantbook-client/testing";
      import { folderStore } from "grantbook-client/node";
      new FakeClient({}, ${options}).track("acme", "credits", 7);
      process.exit();`;
    return String(spawnSync(process.execPath, ["--input-type=module", "-e", script]).stderr);
  };
  assert.match(exit("{}"), /Usage is lost, CLOSED/);
  const folder = mkdtempSync("store-");
  assert.equal(exit(`{ store: folderStore("${folder}") }`), "");
  assert.equal(await acme({ store: folderStore(folder) }).used("acme", "credits"), "7");
});

class Boundary extends Component {
  state = {};
  static getDerivedStateFromError = (error) => ({ error });
  render = () => this.state.error?.name ?? this.props.children;
}

const Gate = ({ fake, name }) => String(useFeature(fake, "acme", name, { member: "ann" })?.allowed);

test("the hook renders each change, and throws to the boundary", async () => {
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  const fake = acme();
  const page = (name) => createElement(Boundary, null, createElement(Gate, { fake, name }));
  let shown;
  renderer.act(() => {
    shown = renderer.create(page("sso"));
  });
  const after = async (step) => {
    await renderer.act(async () => step());
    await renderer.act(() => new Promise((done) => setTimeout(done, 20)));
    return shown.toJSON();
  };
  assert.equal(shown.toJSON(), "undefined");
  assert.equal(await after(() => {}), "true");
  assert.equal(await after(() => fake.set("acme", "sso", false)), "false");
  assert.equal(await after(() => shown.update(page("typo"))), "UnknownFeature");
});

// Only type-checked, in a project that has the packed package and no types for Node.

import { type Answer, Client, LimitExceeded } from "grantbook-client";
import { folderStore } from "grantbook-client/node";
import { useFeature } from "grantbook-client/react";
import { FakeClient, metered } from "grantbook-client/testing";

const client = new Client("http://localhost", "key", { store: folderStore("store") });
export const browser = new Client("/", () => client.createToken("external:acme"));
export const fake: Client = new FakeClient({ acme: { credits: metered(1n), regions: ["eu"] } });
export const useSso = (): Answer | undefined =>
  useFeature(client, "acme", "sso", { member: "ann" });
export const left = (error: unknown) => error instanceof LimitExceeded && error.available?.length;
export const id: string = await client.withHold("acme", "credits", "2.5", async (hold) => hold.id);
// @ts-expect-error A store is not a path.
new Client("http://localhost", "key", { store: "store" });

// Subscribes to each payload that it reads, and prints what happens. Both are lines of JSON.
import { createInterface } from "node:readline";
import { createClient } from "graphql-ws";
import WebSocket from "ws";

const { GRANTBOOK_URL, GRANTBOOK_KEY } = process.env;
const say = (kind, detail = null) => console.log(JSON.stringify([kind, detail]));

// The client's own rules for retrying are left as they are.
const client = createClient({
  url: `${GRANTBOOK_URL.replace("http", "ws")}/graphql`,
  webSocketImpl: WebSocket,
  connectionParams: { authorization: `Bearer ${GRANTBOOK_KEY}` },
  lazy: false,
  onNonLazyError: (error) => say("gave up", error.code),
  on: { connected: () => say("connected"), closed: (event) => say("closed", event.code) },
});

for await (const line of createInterface({ input: process.stdin })) {
  client.subscribe(JSON.parse(line), {
    next: (result) => say("next", result),
    error: (error) => say("error", error.code ?? error),
    complete: () => say("complete"),
  });
}

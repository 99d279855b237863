// What "grantbook-client" is in Node: the same client, with a disk and a way to send at exit.

import "./node.js";

export * from "./index.js";

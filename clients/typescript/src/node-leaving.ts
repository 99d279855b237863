// Sends usage before the process ends, since a container's disk ends with it.

import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Post } from "./host.js";

const SIGNALS = ["SIGTERM", "SIGINT"] as const;
const START_SECONDS = 1;
// It is text, so that a bundler need not know of it.
const POSTER = `
require("node:worker_threads").parentPort.on("message", async ({ post, port, done }) => {
  const { url, headers, body, seconds } = post;
  try {
    const signal = AbortSignal.timeout(Math.ceil(seconds * 1e3));
    const reply = await fetch(url, { method: "POST", headers, body, signal, redirect: "manual" });
    port.postMessage([reply.status, await reply.text()]);
  } catch (error) {
    port.postMessage(String(error.cause?.message || error.message));
  }
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});`;

const waiting = new Set<(isLast: boolean) => void>();
let poster: Worker | undefined;

export function postNow(post: Post): [status: number, text: string] {
  poster ??= new Worker(POSTER, { eval: true, execArgv: [], env: withoutPreloads() });
  poster.unref();
  const { port1, port2: port } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  poster.postMessage({ post, port, done }, [port]);
  Atomics.wait(done, 0, 0, (post.seconds + START_SECONDS) * 1e3);
  const reply = receiveMessageOnPort(port1)?.message ?? `no answer in ${post.seconds} seconds`;
  port1.close();
  if (typeof reply === "string") throw new Error(reply);
  return reply;
}

const withoutPreloads = () => ({ ...process.env, NODE_OPTIONS: "" });

function onExit() {
  for (const work of waiting) work(true);
}

/** It has stepped aside by the time that the host's own listeners run, so they see no change. */
function onSignal(signal: NodeJS.Signals) {
  process.off(signal, onSignal);
  const isUnheard = process.listenerCount(signal) === 0;
  for (const work of waiting) work(false);
  if (isUnheard) process.kill(process.pid, signal);
}

export function beforeLeaving(work: (isLast: boolean) => void) {
  if (!process.listeners("exit").includes(onExit)) process.on("exit", onExit);
  waiting.add(work);
  for (const signal of SIGNALS) {
    const place = process.listeners(signal).indexOf(onSignal);
    if (place !== 0) process.prependListener(signal, onSignal);
    if (place > 0) process.off(signal, onSignal);
  }
}

export function forget(work: (isLast: boolean) => void) {
  waiting.delete(work);
}

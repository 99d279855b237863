// Sends one GraphQL request, and turns whatever goes wrong into one of our errors.

import { elapsed, type ServerClock } from "./clock.js";
import { GrantbookError, KeyRefused, Unavailable } from "./errors.js";
import { type Host, platform } from "./host.js";
import { isKey, type Key, Tokens } from "./keys.js";
import type { Step } from "./steps.js";
import type { Data } from "./values.js";

export const UNREACHABLE = "UNREACHABLE";

export interface Sending {
  seconds: number;
  onPrimary?: boolean;
  signal?: AbortSignal;
}

export interface Transport {
  /** Gives the reply's data. */
  send(query: string, variables: Data, how: Sending): Promise<Data>;
  /** The same by blocking, where the host can. */
  sendNow?(query: string, variables: Data, how: Sending): Data;
  tokens?: Tokens;
}

export const request = (
  through: Transport,
  query: string,
  variables: Data,
  how: Sending,
): Step => ({
  later: () => through.send(query, variables, how),
  now: () => through.sendNow?.(query, variables, how),
});

export const isUnreachable = (error: unknown) =>
  error instanceof Unavailable && error.code === UNREACHABLE;

export const endpointOf = (url: string) =>
  `${url.replace(/\/+$/, "").replace(/\/graphql$/, "")}/graphql`;

const bodyOf = (query: string, variables: Data) =>
  JSON.stringify({ query, variables }, (_, v) => (typeof v === "bigint" ? String(v) : v));

const headersOf = (token: string, { onPrimary }: Sending) => ({
  authorization: `Bearer ${token}`,
  "content-type": "application/json",
  ...(onPrimary && { "x-read-after": "primary" }),
});

/** What a request throws is an outage, even if the key function threw one of our errors. */
function outage(cause: unknown) {
  const { cause: inner, message } = Object(cause);
  const why = inner?.message || message || cause;
  return new Unavailable(UNREACHABLE, `Grantbook cannot be reached: ${why}`, { cause });
}

function dataOf(outcome: Data | GrantbookError): Data {
  if (outcome instanceof GrantbookError) throw outcome;
  return outcome;
}

export function httpTransport(given: string, key: Key, clock: ServerClock): Transport {
  if (typeof given !== "string" || !("location" in globalThis || /^https?:\/\//.test(given))) {
    throw new TypeError(`url must start with http:// or https://, and is '${given}'.`);
  }
  if (typeof key !== "function" && !isKey(key)) {
    throw new TypeError("key must be an API key or a token, with no spaces, or a function.");
  }
  const [url, { host }] = [endpointOf(given), platform];
  const tokens = typeof key === "function" ? new Tokens(key, clock) : undefined;

  async function post(
    body: string,
    how: Sending,
    signal: AbortSignal,
    mayRenew = true,
  ): Promise<Data> {
    const token = tokens ? await tokens.get() : (key as string);
    const headers = headersOf(token, how);
    const reply = await fetch(url, { method: "POST", body, headers, signal, redirect: "manual" });
    const outcome = outcomeOf(reply.status, await reply.text());
    if (tokens && outcome instanceof KeyRefused && outcome.code === "UNAUTHENTICATED") {
      tokens.drop(token);
      if (mayRenew) return post(body, how, signal, false);
    }
    return outcome;
  }

  function sendNow(query: string, variables: Data, how: Sending) {
    const [body, headers] = [bodyOf(query, variables), headersOf(key as string, how)];
    let reply: [number, string];
    try {
      reply = (host as Host).postNow({ url, body, headers, seconds: how.seconds });
    } catch (error) {
      throw outage(error);
    }
    return dataOf(outcomeOf(...reply));
  }

  return {
    tokens,
    sendNow: host && !tokens ? sendNow : undefined,
    async send(query, variables, how) {
      const body = bodyOf(query, variables);
      return dataOf(await within(how, (signal) => post(body, how, signal)).catch(outage));
    },
  };
}

function within<T>({ seconds, signal }: Sending, work: (signal: AbortSignal) => Promise<T>) {
  return new Promise<T>((resolve, reject) => {
    const [request, endsAt] = [new AbortController(), elapsed() + seconds];
    let timer: ReturnType<typeof setTimeout>;
    const giveUp = () => {
      tidy();
      reject(new Error(`no answer in ${seconds} seconds`));
      request.abort();
    };
    const tidy = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", giveUp);
    };
    // Timers stop while a machine sleeps, so one long timer would wait on a dead connection.
    const look = () => {
      const left = endsAt - elapsed();
      if (left > 0) timer = setTimeout(look, Math.min(left, 1) * 1e3);
      else giveUp();
    };
    if (signal?.aborted) return giveUp();
    signal?.addEventListener("abort", giveUp);
    look();
    work(request.signal).then(resolve, reject).finally(tidy);
  });
}

function outcomeOf(status: number, text: string): Data | GrantbookError {
  let reply: Data | undefined;
  try {
    reply = JSON.parse(text);
  } catch {}
  const first = reply?.errors?.[0];
  if (!first && reply?.data && typeof reply.data === "object") return reply.data;
  const code = first?.extensions?.code;
  // A proxy speaks for a server that is down, with any status.
  if (!code) return new Unavailable(UNREACHABLE, `The reply, a ${status}, is not Grantbook's.`);
  if (code === "UNAUTHENTICATED" || code === "FORBIDDEN") {
    const { databaseId = null } = first.extensions;
    return Object.assign(new KeyRefused(code, first.message), { databaseId });
  }
  const isPassing =
    status >= 500 || status === 429 || code === "UNAVAILABLE" || code === "INTERNAL_SERVER_ERROR";
  return new (isPassing ? Unavailable : GrantbookError)(code, first.message);
}

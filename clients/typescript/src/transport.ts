// Sends one GraphQL request, and turns whatever goes wrong into one of our errors.

import { elapsed, type ServerClock } from "./clock.js";
import { GrantbookError, KeyRefused, Unavailable } from "./errors.js";
import { isKey, type Key, Tokens } from "./keys.js";
import type { Data } from "./values.js";

export const UNREACHABLE = "UNREACHABLE";

export interface Sending {
  seconds: number;
  onPrimary?: boolean;
  signal?: AbortSignal;
}

/** Gives the reply's data. */
export type Transport = (query: string, variables: Data, how: Sending) => Promise<Data>;

export const isUnreachable = (error: unknown) =>
  error instanceof Unavailable && error.code === UNREACHABLE;

export function httpTransport(url: string, key: Key, clock: ServerClock): Transport {
  if (typeof url !== "string" || !("location" in globalThis || /^https?:\/\//.test(url))) {
    throw new TypeError(`url must start with http:// or https://, and is '${url}'.`);
  }
  if (typeof key !== "function" && !isKey(key)) {
    throw new TypeError("key must be an API key or a token, with no spaces, or a function.");
  }
  const endpoint = `${url.replace(/\/+$/, "").replace(/\/graphql$/, "")}/graphql`;
  const tokens = typeof key === "function" ? new Tokens(key, clock) : undefined;

  async function post(
    body: string,
    how: Sending,
    signal: AbortSignal,
    mayRenew = true,
  ): Promise<Data> {
    const token = tokens ? await tokens.get() : (key as string);
    const headers = {
      authorization: `Bearer ${token}`,
      "content-type": "application/json",
      ...(how.onPrimary && { "x-read-after": "primary" }),
    };
    const response = await fetch(endpoint, {
      method: "POST",
      body,
      headers,
      signal,
      redirect: "manual",
    });
    const outcome = outcomeOf(response.status, await response.text());
    if (tokens && outcome instanceof KeyRefused && outcome.code === "UNAUTHENTICATED") {
      tokens.refuse(token);
      if (mayRenew) return post(body, how, signal, false);
    }
    return outcome;
  }

  return async (query, variables, how) => {
    const body = JSON.stringify({ query, variables }, (_, v) =>
      typeof v === "bigint" ? String(v) : v,
    );
    // What `post` throws is an outage, even if the key function threw one of our errors.
    const outcome = await within(how, (signal) => post(body, how, signal)).catch((cause) => {
      const why = cause?.cause?.message || cause?.message || cause;
      return new Unavailable(UNREACHABLE, `Grantbook cannot be reached: ${why}`, { cause });
    });
    if (outcome instanceof GrantbookError) throw outcome;
    return outcome;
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
  if (code === "UNAUTHENTICATED" || code === "FORBIDDEN")
    return new KeyRefused(code, first.message);
  const isPassing =
    status >= 500 || status === 429 || code === "UNAVAILABLE" || code === "INTERNAL_SERVER_ERROR";
  return new (isPassing ? Unavailable : GrantbookError)(code, first.message);
}

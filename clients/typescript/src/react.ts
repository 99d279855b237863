"use client";

import { useMemo, useSyncExternalStore } from "react";
import type { Answer } from "./answers.js";
import type { Client } from "./client.js";
import type { Who } from "./options.js";

/**
 * The answer, or undefined while it first loads and on the server. The component renders again
 * when it changes. An error, such as an unknown key, goes to the nearest error boundary.
 */
export function useFeature(
  client: Client,
  organization: string,
  key: string,
  who?: Who,
): Answer | undefined {
  // As text, since `who` is often a new object at each render.
  const whoText = JSON.stringify({ member: who?.member, resource: who?.resource });
  const { subscribe, get } = useMemo(() => {
    const asker: Who = JSON.parse(whoText);
    let latest: Answer | Error | undefined = client.peek(organization, key, asker);
    const subscribe = (render: () => void) => {
      const listener = (outcome: Answer | Error) => {
        latest = outcome;
        render();
      };
      return client.watch(organization, key, listener, asker);
    };
    return { subscribe, get: () => latest };
  }, [client, organization, key, whoText]);
  const outcome = useSyncExternalStore(subscribe, get, () => undefined);
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

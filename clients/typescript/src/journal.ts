// Each call of `track` as a line of a log, and the sums that those lines come to. Whoever reads a
// log finds the same sums under the same keys, in either language.

import type { Item } from "./store.js";
import { type Data, textOf, unitsOf } from "./values.js";

// A line is what calls must share to be summed, then the quantity and the time in milliseconds.
// One that was cut short lacks its semicolon, and the next begins on a line of its own.
const LINE = /^(\[.*\]) ([0-9.]+) (-?[0-9]+);$/s;

export type Use = [
  organization: string,
  key: string,
  member: Data | null,
  callersKey: string | null,
  isLocalTime: boolean,
  epoch: number,
  attributes?: Data[],
];

export const lineOf = (use: Use, quantity: string, ms: number) =>
  `\n${JSON.stringify(use)} ${quantity} ${ms};`;

export const instantOf = (ms: number) => new Date(Math.ceil(ms)).toISOString();

/** One record for each second's calls that are alike. A caller's key is counted once. */
export function sumsOf(lines: string, logId: string): Item[] {
  const calls = new Map<string, RegExpExecArray[]>();
  for (const line of lines.split("\n")) {
    const call = LINE.exec(line);
    const name = call && call[1] + call[3].slice(0, -3);
    if (name && !calls.get(name)?.push(call)) calls.set(name, [call]);
  }
  return [...calls.values()].map((alike, number) => {
    const [organizationId, limitKey, member, callersKey, isLocalTime, , attributes]: Use =
      JSON.parse(alike[0][1]);
    const counted = callersKey ? alike.slice(0, 1) : alike;
    const input = {
      organizationId,
      limitKey,
      quantity: textOf(counted.reduce((total, call) => total + unitsOf(call[2]), 0n)),
      beneficiary: member ?? undefined,
      attributes,
      idempotencyKey: callersKey ?? `client:${logId}:${number}`,
      isKeyShared: callersKey ? true : undefined,
      occurredAt: instantOf(Number(counted[0][3])),
    };
    const lastCallAt = instantOf(Number(counted[counted.length - 1][3]));
    return { operation: "RecordUsage", input, isLocalTime, lastCallAt };
  });
}

// Writes src/operations.ts from the operations that both clients share.

import { readFileSync, writeFileSync } from "node:fs";

const definitions = new Map();
for (const text of readFileSync("operations.graphql", "utf8").trim().split("\n\n")) {
  definitions.set(/^\w+ (\w+)/.exec(text)[1], text.replace(/\s+/g, " "));
}

const operations = {};
for (const [name, text] of definitions) {
  const used = new Set([name]);
  for (const each of used) {
    for (const [, fragment] of definitions.get(each).matchAll(/\.\.\.(\w+)/g)) used.add(fragment);
  }
  if (!text.startsWith("fragment")) {
    operations[name] = [...used].map((each) => definitions.get(each)).join(" ");
  }
}

writeFileSync(
  "src/operations.ts",
  `export const operations = ${JSON.stringify(operations, null, 2)};
export type Operation = keyof typeof operations;
`,
);

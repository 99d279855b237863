export type {
  Answer,
  Balance,
  Cost,
  Entitlement,
  Organization,
  Plan,
  Receipt,
  Statement,
  Token,
  UsageRow,
  Value,
  Warning,
} from "./answers.js";
export { Client } from "./client.js";
export * from "./errors.js";
export type { Hold } from "./hold.js";
export type { Key } from "./keys.js";
export type * from "./options.js";
export type { Store } from "./store.js";
export type { Amount, Attributes, Entity } from "./values.js";

import { Client, TRANSPORT } from "./client.js";
import { FakeServer, type Features, type Given, Metered } from "./fake-server.js";
import type { Options } from "./options.js";
import { type Amount, type Data, textOf, unitsOf } from "./values.js";

export type { Features, Metered };

/** A metered feature, with how much is granted. Null or Infinity is unlimited. */
export const metered = (granted: Amount | null) =>
  new Metered(granted === null || granted === Infinity ? null : unitsOf(granted));

/**
 * For your own unit tests. It is the real client, over a server that is a few maps.
 *
 *     new FakeClient({ "external:acme": { sso: true, credits: metered(100) } })
 */
export class FakeClient extends Client {
  private readonly server: FakeServer;

  /** `features` has each organization's values by key. A key that none has is unknown. */
  constructor(features: Features = {}, options: Options = {}) {
    const server = new FakeServer(features);
    super("", "", { writeTimeoutSeconds: 0, ...options, [TRANSPORT]: server } as Options);
    this.server = server;
  }

  set(organization: string, key: string, value: Given): void {
    this.server.set(organization, key, value);
    this.checks.wrote({ names: null });
  }

  /** An outage: checks give stale answers or fallbacks, and writes throw Unavailable. */
  setDown(isDown = true): void {
    this.server.isDown = isDown;
    this.checks.wrote({ names: null });
  }

  /** What has been consumed, committed and tracked. */
  async used(organization: string, key: string): Promise<string> {
    await this.flush();
    return textOf(this.server.used(organization, key));
  }

  /** The name and the input of each write, such as ["Grant", {...}]. A grant gives nothing. */
  get calls(): [name: string, input: Data][] {
    return this.server.calls;
  }
}

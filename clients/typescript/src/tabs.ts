// A browser has six HTTP/1.1 connections to a host for all its tabs, and a long wait takes one.

const SLOTS = ["grantbook-wait-1", "grantbook-wait-2"];

/** The function that gives the slot back, or undefined if other tabs have them all. */
export async function takeSlot(): Promise<(() => void) | undefined> {
  if (!("location" in globalThis)) return () => {};
  for (const slot of SLOTS) {
    const release = await new Promise<(() => void) | undefined>((taken, failed) => {
      const hold = (lock: unknown) =>
        lock ? new Promise<void>((done) => taken(() => done())) : taken(undefined);
      navigator.locks.request(slot, { ifAvailable: true }, hold).catch(failed);
      // A page that is served without TLS has no locks, and so never waits.
    }).catch(() => undefined);
    if (release) return release;
  }
  return undefined;
}

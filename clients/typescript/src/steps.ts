// Work that is written once, and run either with promises or, as the process exits, by blocking.

export interface Step {
  later(): Promise<unknown>;
  now(): unknown;
}

// biome-ignore lint/suspicious/noExplicitAny: each step gives back its own kind of value.
export type Steps<T> = Generator<Step, T, any>;

export async function runLater<T>(steps: Steps<T>): Promise<T> {
  let next = steps.next();
  while (!next.done) {
    next = await next.value.later().then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
  }
  return next.value;
}

export function runNow<T>(steps: Steps<T>): T {
  let next = steps.next();
  while (!next.done) {
    let value: unknown;
    try {
      value = next.value.now();
    } catch (error) {
      next = steps.throw(error);
      continue;
    }
    next = steps.next(value);
  }
  return next.value;
}

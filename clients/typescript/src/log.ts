export const log = {
  warn: (message: string) => console.warn(`grantbook: ${message}`),
  error: (message: string) => console.error(`grantbook: ${message}`),
};

/** Calls the vendor's code, whose failure must not stop the client. */
export async function callBack<T>(callback: ((value: T) => unknown) | undefined, value: T) {
  try {
    await callback?.(value);
  } catch (error) {
    console.error("grantbook: A callback failed.", error);
  }
}

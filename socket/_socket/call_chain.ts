/**
 * Tells whether a call comes from within some async work, by the async stack. `AsyncLocalStorage`
 * would tell it too, but on Node 20 and 22 it slows every promise in the process.
 */

const MAX_FRAMES = 256;

/** Awaits `work` in a function of the given name, which `callerNames` then finds. */
export function runAs(name: string, work: () => unknown): Promise<void> {
  return {
    async [name](): Promise<void> {
      await work();
    },
  }[name]();
}

/** The functions that have called the caller, or await it. It is empty if the engine does not say. */
export function callerNames(): unknown[] {
  const changes = {
    stackTraceLimit: MAX_FRAMES,
    prepareStackTrace: (_: Error, sites: { getFunctionName(): unknown }[]) =>
      sites.map((site) => site.getFunctionName()),
  };
  const before = Object.keys(changes).map((key) => [key, Reflect.get(Error, key)] as const);
  try {
    for (const [key, value] of Object.entries(changes)) Reflect.set(Error, key, value);
    const names: unknown = new Error().stack;
    return Array.isArray(names) ? names : [];
  } finally {
    for (const [key, value] of before) Reflect.set(Error, key, value);
  }
}

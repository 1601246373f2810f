/** Tells within which piece of named async work a call is made. */

import { isDeno } from "../../_internal/runtime.ts";

interface Storage {
  run<T>(name: string, work: () => T): T;
  getStore(): string | undefined;
}

const MAX_FRAMES = 256;
/** `null` on Node before 24, where it would slow every promise in the process. */
let storage: Storage | null | undefined;

function makeStorage(): Storage | null {
  const cheap = isDeno || process.versions.bun || parseInt(process.versions.node) >= 24;
  return cheap
    ? new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)<string>()
    : null;
}

/** Runs `work` under a name that `enclosingNames` then finds. */
export function runAs(name: string, work: () => unknown): Promise<void> {
  if (storage === undefined) storage = makeStorage();
  if (storage) return storage.run(name, async () => void await work());
  // Otherwise the name is found as that of a function in the async stack.
  return {
    async [name](): Promise<void> {
      await work();
    },
  }[name]();
}

/** The names under which the caller runs, among others that mean nothing. */
export function enclosingNames(): unknown[] {
  if (storage !== null) return [storage?.getStore()];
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

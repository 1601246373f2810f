/** Deno frees an address a while after its socket closes. Whatever claims one waits for that. */

const underWay = /* @__PURE__ */ new Set<Promise<void>>();

/** Notes that an address is free once `done` settles. The result never rejects. */
export function freeing(done: Promise<unknown>): Promise<void> {
  const forget = (): void => void underWay.delete(noted);
  const noted: Promise<void> = done.then(forget, forget);
  underWay.add(noted);
  return noted;
}

export async function allFreed(): Promise<void> {
  await Promise.all(underWay);
}

/** Resolves after a turn of the event loop. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => process.getBuiltinModule("node:timers").setImmediate(resolve));
}

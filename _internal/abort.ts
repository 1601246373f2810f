/**
 * Runs actions on abort, through one listener a signal. A listener an action would take quadratic
 * time, since `addEventListener` searches for a duplicate, and Node warns at the eleventh.
 */

const actionsBySignal = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

function runActions(this: AbortSignal): void {
  for (const action of actionsBySignal.get(this)!) action();
}

/** Runs `action` when `signal` aborts. Returns a function that cancels this. */
export function onAbort(signal: AbortSignal, action: () => void): () => void {
  const actions = actionsBySignal.get(signal) ?? new Set();
  // Adding the same listener again does nothing.
  signal.addEventListener("abort", runActions);
  actionsBySignal.set(signal, actions.add(action));
  return () => {
    actions.delete(action);
    if (!actions.size) signal.removeEventListener("abort", runActions);
  };
}

/** Throws the reason of a signal that has aborted. Some stand-ins for the DOM lack the method. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw signal.reason;
}

/** Keeps Deno alive while no descriptor is left. It panics if it must then set something up. */

import { isDeno } from "../../_internal/runtime.ts";

declare const Deno: {
  addSignalListener(signal: string, listener: () => void): void;
  removeSignalListener(signal: string, listener: () => void): void;
};

/** A listener that lacks descriptors says so far more often than this. */
const MEMORY = 1000;
const MAX_CAUSES = 16;
let starvedAt = -Infinity;

let prepared = false;
let canFormatStacks = false;

/** Has Deno do now what it would otherwise do on first need, when a crowd may hold every descriptor. */
export function prepareForStarvation(): void {
  if (prepared) return;
  prepared = true;
  try {
    // It sets up its handling of signals half a second after it starts. This one means nothing.
    const ignore = (): void => {};
    Deno.addSignalListener("SIGURG", ignore);
    Deno.removeSignalListener("SIGURG", ignore);
  } catch {
    // Windows has no such signal, and no such fault.
  }
  try {
    // To format a stack it then compiles the TypeScript again, and its first `if` opens a file.
    const compiler: object = process.getBuiltinModule("node:module");
    (compiler as { stripTypeScriptTypes(code: string): string }).stripTypeScriptTypes("if (0);");
    canFormatStacks = true;
  } catch {
    // Older versions lack the function, and are left to `printable`.
  }
}

export function noteStarvation(): void {
  starvedAt = performance.now();
}

/** Where formatting a stack could panic, takes it off the error before anyone can print it. */
export function printable<T>(error: T): T {
  if (!isDeno || canFormatStacks) return error;
  const chain: Error[] = [];
  for (let each: unknown = error; each instanceof Error; each = each.cause) {
    if (chain.push(each) === MAX_CAUSES) break;
  }
  const starved = performance.now() - starvedAt < MEMORY ||
    chain.some((each) => /too many open files/i.test(each.message));
  if (starved) {
    for (const each of chain) Reflect.set(each, "stack", `${each.name}: ${each.message}`);
  }
  return error;
}

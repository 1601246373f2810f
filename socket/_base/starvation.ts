/**
 * Deno opens a file to format a stack, and panics if no descriptor is left. So while there is none,
 * errors lose their stacks before anyone can print them.
 */

import { isDeno } from "../../_internal/runtime.ts";

/** A listener that lacks descriptors says so far more often than this. */
const MEMORY = 1000;
const MAX_CAUSES = 16;
let starvedAt = -Infinity;

export function noteStarvation(): void {
  starvedAt = performance.now();
}

export function printable<T>(error: T): T {
  const chain: Error[] = [];
  for (let each: unknown = error; isDeno && each instanceof Error; each = each.cause) {
    if (chain.push(each) === MAX_CAUSES) break;
  }
  const starved = performance.now() - starvedAt < MEMORY ||
    chain.some((each) => /too many open files/i.test(each.message));
  if (starved) {
    for (const each of chain) Reflect.set(each, "stack", `${each.name}: ${each.message}`);
  }
  return error;
}

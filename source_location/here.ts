import { callerAt, nowhere } from "./_stack.ts";
import type { SourceLocation } from "./source_location.ts";

/**
 * The file, line, column and function of this call.
 *
 * @example
 * ```ts
 * import { here } from "@xtl/xtl/source_location";
 * import assert from "node:assert/strict";
 *
 * function start() {
 *   return here();
 * }
 * assert.equal(start().functionName, "start");
 * ```
 */
export function here(depth?: 0): SourceLocation;
/**
 * The location `depth` calls further up, or `undefined` if the stack is not that deep: `here(1)` is
 * where the current function was called. Built-in functions such as `Array.map` are not counted.
 */
export function here(depth: number): SourceLocation | undefined;
export function here(depth = 0): SourceLocation | undefined {
  if (!Number.isInteger(depth) || depth < 0) {
    throw new RangeError(`Cannot find caller: depth ${String(depth)} is not a whole number from 0`);
  }
  // Not a call in tail position, for which JavaScriptCore would drop the frame of `here`.
  return callerAt(here, depth) ?? (depth === 0 ? nowhere() : undefined);
}

/** Checks on what callers pass, for those whom the compiler does not stop. */

import { kindOf } from "../../_internal/kind_of.ts";
import type { Pattern } from "../types.ts";
import { quoteShort } from "./display.ts";

function show(value: unknown): string {
  if (typeof value === "string") return quoteShort(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return `an instance of ${value.constructor?.name ?? "Object"}`;
}

/** The error for an argument that is not `wanted`. An action reads as in "build and()". */
export function wrongType(action: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`Cannot ${action}: expected ${wanted}, got ${show(value)}`);
}

/** Whether a pattern is a string or a RegExp, of any realm, and no rule. */
export function isBare(pattern: Pattern): pattern is string | RegExp {
  return typeof pattern === "string" || !("~kept" in pattern);
}

export function checkPattern(action: string, value: Pattern): Pattern {
  if (typeof value === "string") return value;
  if (typeof value === "object" && value !== null && "~kept" in value) return value;
  if (kindOf(value) === "RegExp") return value;
  const hint = " (use lazy() for a rule that is defined later)";
  const early = value === undefined || typeof value === "function";
  throw wrongType(action, `a string, a RegExp or a rule${early ? hint : ""}`, value);
}

export function checkString(action: string, value: string): string {
  if (typeof value !== "string") throw wrongType(action, "a string", value);
  return value;
}

export function checkFunction<F>(action: string, value: F): F {
  if (typeof value !== "function") throw wrongType(action, "a function", value);
  return value;
}

/** Accepts an index into `text`, or its length. */
export function checkOffset(action: string, text: string | Uint8Array, offset: number): number {
  if (Number.isInteger(offset) && offset >= 0 && offset <= text.length) return offset;
  throw new RangeError(
    `Cannot ${action}: the offset must be a whole number from 0 to ${text.length}, got ${
      show(offset)
    }`,
  );
}

/** Accepts a whole number from `least` up, and `Infinity`. */
export function checkCount(action: string, name: string, value: number, least: number): number {
  if ((Number.isInteger(value) || value === Infinity) && value >= least) return value;
  throw new RangeError(
    `Cannot ${action}: ${name} must be a whole number of at least ${least}, got ${show(value)}`,
  );
}

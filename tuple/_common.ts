import { mismatch } from "../_internal/kind_of.ts";

/**
 * Any tuple or array.
 * @internal
 */
export type Tuple = readonly unknown[];

/**
 * Whether the length is one known number: `IsFixed<[1, 2?]>` is `false`.
 * @internal
 */
export type IsFixed<T extends Tuple> = number extends T["length"] ? false
  : T["length"] extends Required<T>["length"] ? true
  : false;

/**
 * The positions of a tuple: `Positions<["a", "b"]>` is `0 | 1`.
 * @internal
 */
export type Positions<T extends Tuple> = keyof T extends infer K
  ? K extends `${infer N extends number}` ? N : never
  : never;

/** Refuses what is not an array, since a string would pass for a tuple of its characters. */
export function checkTuple(action: string, value: unknown): void {
  if (!Array.isArray(value)) throw mismatch(action, "an array", value);
}

/** Equality as `Map` has it: NaN equals NaN, and 0 equals -0. */
export function same(a: unknown, b: unknown): boolean {
  return a === b || (a !== a && b !== b);
}

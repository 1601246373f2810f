/** Numbers and booleans, to and from C. */

import type { ScalarName } from "../_c/words.ts";
import { type Primitive, rangeOf } from "../_runtime/primitives.ts";
import { expected, Misfit } from "./misfit.ts";

type Value = number | bigint;

export function isWide(name: ScalarName): boolean {
  return name.endsWith("64_t") || name.endsWith("long");
}

/** Makes the function that checks a value and gives it the form in which it travels. */
export function scalarToC(name: ScalarName, primitive: Primitive): (value: unknown) => Value {
  if (name === "bool") {
    return (value) => {
      if (typeof value !== "boolean") throw expected("a boolean", value);
      return value ? 1 : 0;
    };
  }
  if (primitive[0] === "f") {
    return (value) => {
      if (typeof value !== "number") throw expected("a number", value);
      return value;
    };
  }
  const wide = isWide(name);
  const [min, max] = rangeOf(primitive);
  const [low, high] = [Number(min), Number(max)];
  const form: (value: Value) => Value = primitive.endsWith("64") ? BigInt : Number;
  return (value) => {
    if (typeof value === "number") {
      if (Number.isSafeInteger(value) && value >= low && value <= high) return form(value + 0);
      if (!Number.isInteger(value)) throw new Misfit("range", `must be an integer, not ${value}`);
    } else if (wide && typeof value === "bigint") {
      if (value >= min && value <= max) return form(value);
    } else throw expected(wide ? "a bigint or a number" : "a number", value);
    throw new Misfit(
      "range",
      value >= min && value <= max
        ? `must be a bigint, since ${value} is too large for a number to be exact`
        : `is out of range: ${value} is not from ${min} to ${max}`,
    );
  };
}

/** Makes the function that gives a value from C its documented form. */
export function scalarFromC(name: ScalarName, primitive: Primitive): (raw: never) => unknown {
  if (name === "bool") return (raw: number) => raw !== 0;
  if (primitive === "u64") return (raw: bigint | null) => raw ?? 0n;
  if (primitive === "i64") {
    return (raw: bigint | null) => raw === null ? 0n : BigInt.asIntN(64, raw);
  }
  return isWide(name) ? BigInt : (raw: number) => raw;
}

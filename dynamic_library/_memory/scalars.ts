/** Numbers and booleans, to and from C. */

import type { ScalarName } from "../_c/words.ts";
import type { Primitive } from "../_runtime/backend.ts";
import { expected, Misfit } from "./misfit.ts";

type Value = number | bigint;

/** The least and greatest value of an integer type. */
export function rangeOf(primitive: Primitive): [bigint, bigint] {
  const count = 1n << BigInt(primitive.slice(1));
  return primitive[0] === "u" ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}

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

interface Access {
  /** The class of typed array that holds such values. */
  array: string;
  get(view: DataView, at: number): Value;
  set(view: DataView, at: number, value: never): void;
}

// Every supported platform is little-endian.
export const ACCESS: Record<Primitive, Access> = {
  i8: { array: "Int8Array", get: (v, at) => v.getInt8(at), set: (v, at, x) => v.setInt8(at, x) },
  u8: { array: "Uint8Array", get: (v, at) => v.getUint8(at), set: (v, at, x) => v.setUint8(at, x) },
  i16: {
    array: "Int16Array",
    get: (v, at) => v.getInt16(at, true),
    set: (v, at, x) => v.setInt16(at, x, true),
  },
  u16: {
    array: "Uint16Array",
    get: (v, at) => v.getUint16(at, true),
    set: (v, at, x) => v.setUint16(at, x, true),
  },
  i32: {
    array: "Int32Array",
    get: (v, at) => v.getInt32(at, true),
    set: (v, at, x) => v.setInt32(at, x, true),
  },
  u32: {
    array: "Uint32Array",
    get: (v, at) => v.getUint32(at, true),
    set: (v, at, x) => v.setUint32(at, x, true),
  },
  i64: {
    array: "BigInt64Array",
    get: (v, at) => v.getBigInt64(at, true),
    set: (v, at, x) => v.setBigInt64(at, x, true),
  },
  u64: {
    array: "BigUint64Array",
    get: (v, at) => v.getBigUint64(at, true),
    set: (v, at, x) => v.setBigUint64(at, x, true),
  },
  f32: {
    array: "Float32Array",
    get: (v, at) => v.getFloat32(at, true),
    set: (v, at, x) => v.setFloat32(at, x, true),
  },
  f64: {
    array: "Float64Array",
    get: (v, at) => v.getFloat64(at, true),
    set: (v, at, x) => v.setFloat64(at, x, true),
  },
};

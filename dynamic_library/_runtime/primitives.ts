/** The machine's own kinds of number. */

export type Primitive =
  | "i8"
  | "u8"
  | "i16"
  | "u16"
  | "i32"
  | "u32"
  | "i64"
  | "u64"
  | "f32"
  | "f64";

/** The least and greatest value of an integer type. */
export function rangeOf(primitive: Primitive): [bigint, bigint] {
  const count = 1n << BigInt(primitive.slice(1));
  return primitive[0] === "u" ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}

interface Access {
  /** The class of typed array that holds such values. */
  array: string;
  get(view: DataView, at: number): number | bigint;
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

/** Codecs for numbers. */

import type { Codec } from "../types.ts";
import type { ByteSink, ByteSource } from "./buffers.ts";
import { Misfit, WireCodec } from "./wire_codec.ts";

type Integer = `${"Int" | "Uint"}${8 | 16 | 32}` | `Big${"Int" | "Uint"}64`;

/** The codecs that can hold a length, with the greatest that each holds. */
export const LENGTH_LIMITS: WeakMap<object, number> = /* @__PURE__ */ new WeakMap();

export function show(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "object" && value !== null) {
    return Array.isArray(value) ? "an array" : "an object";
  }
  return typeof value === "string" || typeof value === "function"
    ? `a ${typeof value}`
    : String(value);
}

function scalar<T>(
  type: Integer | `Float${32 | 64}`,
  size: number,
  little: boolean,
  check: (value: T) => void,
): WireCodec<T> {
  const write = DataView.prototype[`set${type}`] as (at: number, value: T, little: boolean) => void;
  const read = DataView.prototype[`get${type}`] as (at: number, little: boolean) => T;
  const put = (sink: ByteSink, value: T): void => {
    check(value);
    const at = sink.reserve(size);
    write.call(sink.view, at, value, little);
  };
  const get = (source: ByteSource): T => read.call(source.view, (source.at += size) - size, little);
  return new WireCodec(size, put, get);
}

function integer<T extends number | bigint>(type: Integer, little: boolean): Codec<T> {
  const bits = Number(/\d+/.exec(type));
  const [kind, convert] = bits === 64 ? ["bigint", BigInt] : ["number", Number];
  const lowest = type.includes("Uint") ? 0n : -(2n ** BigInt(bits - 1));
  const [min, max] = [convert(lowest), convert(lowest + 2n ** BigInt(bits) - 1n)];
  const wanted = `a ${bits === 64 ? "bigint" : "whole number"} from ${min} to ${max}`;
  const codec = scalar<T>(type, bits / 8, little, (value) => {
    // deno-lint-ignore valid-typeof
    if (typeof value !== kind) throw new Misfit(TypeError, wanted, show(value));
    if (!(value >= min && value <= max) || (bits < 64 && !Number.isInteger(value))) {
      throw new Misfit(RangeError, wanted, show(value));
    }
  });
  if (min === 0) LENGTH_LIMITS.set(codec, max as number);
  return codec;
}

function float(bits: 32 | 64, little: boolean): Codec<number> {
  return scalar<number>(`Float${bits}`, bits / 8, little, (value) => {
    if (typeof value !== "number") throw new Misfit(TypeError, "a number", show(value));
    if (bits === 32 && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
      throw new Misfit(RangeError, "a number in the range of a 32-bit float", show(value));
    }
  });
}

/** An unsigned byte. */
export const u8: Codec<number> = /* @__PURE__ */ integer("Uint8", false);
/** A signed byte. */
export const i8: Codec<number> = /* @__PURE__ */ integer("Int8", false);
/** An unsigned 16-bit integer, big-endian. */
export const u16be: Codec<number> = /* @__PURE__ */ integer("Uint16", false);
/** An unsigned 16-bit integer, little-endian. */
export const u16le: Codec<number> = /* @__PURE__ */ integer("Uint16", true);
/** A signed 16-bit integer, big-endian. */
export const i16be: Codec<number> = /* @__PURE__ */ integer("Int16", false);
/** A signed 16-bit integer, little-endian. */
export const i16le: Codec<number> = /* @__PURE__ */ integer("Int16", true);
/** An unsigned 32-bit integer, big-endian. */
export const u32be: Codec<number> = /* @__PURE__ */ integer("Uint32", false);
/** An unsigned 32-bit integer, little-endian. */
export const u32le: Codec<number> = /* @__PURE__ */ integer("Uint32", true);
/** A signed 32-bit integer, big-endian. */
export const i32be: Codec<number> = /* @__PURE__ */ integer("Int32", false);
/** A signed 32-bit integer, little-endian. */
export const i32le: Codec<number> = /* @__PURE__ */ integer("Int32", true);
/** An unsigned 64-bit integer, big-endian. */
export const u64be: Codec<bigint> = /* @__PURE__ */ integer("BigUint64", false);
/** An unsigned 64-bit integer, little-endian. */
export const u64le: Codec<bigint> = /* @__PURE__ */ integer("BigUint64", true);
/** A signed 64-bit integer, big-endian. */
export const i64be: Codec<bigint> = /* @__PURE__ */ integer("BigInt64", false);
/** A signed 64-bit integer, little-endian. */
export const i64le: Codec<bigint> = /* @__PURE__ */ integer("BigInt64", true);
/** An IEEE 754 32-bit float, big-endian. */
export const f32be: Codec<number> = /* @__PURE__ */ float(32, false);
/** An IEEE 754 32-bit float, little-endian. */
export const f32le: Codec<number> = /* @__PURE__ */ float(32, true);
/** An IEEE 754 64-bit float, big-endian. */
export const f64be: Codec<number> = /* @__PURE__ */ float(64, false);
/** An IEEE 754 64-bit float, little-endian. */
export const f64le: Codec<number> = /* @__PURE__ */ float(64, true);

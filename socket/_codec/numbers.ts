/** Codecs for numbers. */

import type { Codec } from "../types.ts";
import type { ByteSink, ByteSource } from "./buffers.ts";
import { probed } from "./layout.ts";
import { malformed, Misfit, show, WireCodec } from "./wire_codec.ts";

type Integer = `${"Int" | "Uint"}${8 | 16 | 32}` | `Big${"Int" | "Uint"}64`;

/** The greatest length that a codec holds. It is 0 for a number that is no length as it stands. */
export const LENGTH_LIMITS: WeakMap<object, number> = /* @__PURE__ */ new WeakMap();

/** The codecs that take a `bigint`. */
export const BIGINTS: WeakSet<object> = /* @__PURE__ */ new WeakSet();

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

/** Makes a codec of whole numbers from one that takes the check of their range. */
function ranged<T extends number | bigint>(
  bits: number,
  signed: boolean,
  make: (check: (value: T) => void) => Codec<T>,
): Codec<T> {
  const [kind, convert] = bits === 64 ? ["bigint", BigInt] : ["number", Number];
  const lowest = signed ? -(2n ** BigInt(bits - 1)) : 0n;
  const [min, max] = [convert(lowest), convert(lowest + 2n ** BigInt(bits) - 1n)];
  const wanted = `a ${bits === 64 ? "bigint" : "whole number"} from ${min} to ${max}`;
  const codec = make((value) => {
    // deno-lint-ignore valid-typeof
    if (typeof value !== kind) throw new Misfit(TypeError, wanted, show(value));
    if (!(value >= min && value <= max) || (bits < 64 && !Number.isInteger(value))) {
      throw new Misfit(RangeError, wanted, show(value));
    }
  });
  LENGTH_LIMITS.set(codec, min === 0 ? max as number : 0);
  if (bits === 64) BIGINTS.add(codec);
  return codec;
}

function integer<T extends number | bigint>(type: Integer, little: boolean): Codec<T> {
  const bits = Number(/\d+/.exec(type));
  return ranged<T>(bits, !type.includes("Uint"), (check) => scalar(type, bits / 8, little, check));
}

function integer24(signed: boolean, little: boolean): Codec<number> {
  const [high, low] = little ? [2, 0] : [0, 2];
  return ranged<number>(24, signed, (check) =>
    new WireCodec<number>(3, (sink, value) => {
      check(value);
      const at = sink.reserve(3);
      sink.bytes[at + high] = value >> 16;
      sink.bytes[at + 1] = value >> 8;
      sink.bytes[at + low] = value;
    }, (source) => {
      const { bytes } = source, at = (source.at += 3) - 3;
      const top = bytes[at + high] << 24 | bytes[at + 1] << 16 | bytes[at + low] << 8;
      return signed ? top >> 8 : top >>> 8;
    }));
}

/** Enough for 64 bits. Shorter values may be padded to it. */
const MAX_VARINT = 10;

function varintSize(bytes: Uint8Array, at: number): number | undefined {
  for (let size = 1; size <= MAX_VARINT; size++) {
    if (at + size > bytes.length) return undefined;
    if (bytes[at + size - 1] < 0x80) return size;
  }
  throw malformed(`a varint is longer than ${MAX_VARINT} bytes`);
}

function putByte(sink: ByteSink, byte: number): void {
  const at = sink.reserve(1);
  sink.bytes[at] = byte;
}

function smallVarint(check: (value: number) => void): Codec<number> {
  return new WireCodec<number>(probed(1, varintSize), (sink, value) => {
    check(value);
    for (; value >= 0x80; value = Math.floor(value / 0x80)) putByte(sink, value % 0x80 | 0x80);
    putByte(sink, value);
  }, (source) => {
    let value = 0;
    for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 0x80) {
      value += ((byte = source.bytes[source.at++]) & 0x7f) * scale;
    }
    if (value <= Number.MAX_SAFE_INTEGER) return value;
    throw malformed("a varint is too large for a number; use codec.varint64");
  });
}

function largeVarint(check: (value: bigint) => void): Codec<bigint> {
  return new WireCodec<bigint>(probed(1, varintSize), (sink, value) => {
    check(value);
    for (; value >= 0x80n; value >>= 7n) putByte(sink, Number(value & 0x7fn) | 0x80);
    putByte(sink, Number(value));
  }, (source) => {
    let value = 0n;
    for (let shift = 0n, byte = 0x80; byte >= 0x80; shift += 7n) {
      value |= BigInt((byte = source.bytes[source.at++]) & 0x7f) << shift;
    }
    if (value >> 64n === 0n) return value;
    throw malformed("a varint has more than 64 bits");
  });
}

function float(bits: 32 | 64, little: boolean): Codec<number> {
  const codec = scalar<number>(`Float${bits}`, bits / 8, little, (value) => {
    if (typeof value !== "number") throw new Misfit(TypeError, "a number", show(value));
    if (bits === 32 && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
      throw new Misfit(RangeError, "a number in the range of a 32-bit float", show(value));
    }
  });
  LENGTH_LIMITS.set(codec, 0);
  return codec;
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
/** An unsigned 24-bit integer, big-endian. */
export const u24be: Codec<number> = /* @__PURE__ */ integer24(false, false);
/** An unsigned 24-bit integer, little-endian. */
export const u24le: Codec<number> = /* @__PURE__ */ integer24(false, true);
/** A signed 24-bit integer, big-endian. */
export const i24be: Codec<number> = /* @__PURE__ */ integer24(true, false);
/** A signed 24-bit integer, little-endian. */
export const i24le: Codec<number> = /* @__PURE__ */ integer24(true, true);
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
/** An unsigned integer of up to 53 bits, seven a byte with the lowest first, as in Protobuf and MQTT. */
export const varint: Codec<number> = /* @__PURE__ */ ranged(53, false, smallVarint);
/** A {@linkcode varint} of up to 64 bits. */
export const varint64: Codec<bigint> = /* @__PURE__ */ ranged(64, false, largeVarint);

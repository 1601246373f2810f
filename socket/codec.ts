/**
 * Codecs: how values are laid out as bytes, with the type inferred.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const point = codec.struct({ x: codec.i16be, name: codec.string(codec.u8) });
 * assert.deepEqual([...point.encode({ x: -2, name: "é" })], [0xff, 0xfe, 2, 0xc3, 0xa9]);
 * ```
 *
 * @module
 */

import { isBytes } from "../_internal/kind_of.ts";
import { fault } from "./_base/faults.ts";
import { type ByteSink, type ByteSource, fromUtf8, toUtf8 } from "./_codec/buffers.ts";
import { LENGTH_LIMITS, show, u32be, u8 } from "./_codec/numbers.ts";
import { type Layout, minSize, Misfit, WireCodec, wireOf } from "./_codec/wire_codec.ts";
import type { Bytes, Codec } from "./types.ts";

export {
  f32be,
  f32le,
  f64be,
  f64le,
  i16be,
  i16le,
  i32be,
  i32le,
  i64be,
  i64le,
  i8,
  u16be,
  u16le,
  u32be,
  u32le,
  u64be,
  u64le,
  u8,
} from "./_codec/numbers.ts";

/** The value of a codec: `Infer<typeof u8>` is `number`. */
export type Infer<C> = C extends Codec<infer T> ? T : never;

/** An exact length, or the unsigned codec of up to 32 bits that writes the length first. */
export type Length = number | Codec<number>;

/** One byte: 0 or 1. */
export const bool: Codec<boolean> = /* @__PURE__ */ convert(u8, {
  encode(value: boolean): number {
    if (typeof value !== "boolean") throw new Misfit(TypeError, "a boolean", show(value));
    return Number(value);
  },
  decode(byte): boolean {
    if (byte > 1) throw fault("EBADMSG", "decode value", `a boolean is 0 or 1, and not ${byte}`);
    return byte === 1;
  },
});

/** Bytes, by default after their number as `u32be`. */
export function bytes(length: Length = u32be): Codec<Bytes> {
  const { layout, putLength, getLength } = counted("bytes", length, 1);
  return new WireCodec(layout, (sink, value) => {
    if (!isBytes(value)) throw new Misfit(TypeError, "a Uint8Array", show(value));
    putLength(sink, value.length);
    sink.append(value);
  }, (source) => source.take(getLength(source)));
}

/** A string in UTF-8, by default after its number of bytes as `u32be`. */
export function string(length: Length = u32be): Codec<string> {
  return convert(bytes(length), {
    encode(value: string): Bytes {
      if (typeof value !== "string") throw new Misfit(TypeError, "a string", show(value));
      const encoded = toUtf8(value);
      if (!encoded) throw new Misfit(RangeError, "well-formed text", "a lone surrogate");
      return encoded;
    },
    decode: (encoded) => fromUtf8("decode value", encoded),
  });
}

/** Items in order, by default after their number as `u32be`. */
export function array<T>(item: Codec<T>, length: Length = u32be): Codec<T[]> {
  const wire = wireOf("build array codec", item);
  // Otherwise four bytes from a peer could ask for billions of items.
  if (minSize(wire.layout) === 0) {
    throw new RangeError("Cannot build array codec: its items take no bytes");
  }
  const { layout, putLength, getLength } = counted("items", length, wire.layout);
  return new WireCodec<T[]>(layout, (sink, value) => {
    if (!Array.isArray(value)) throw new Misfit(TypeError, "an array", show(value));
    putLength(sink, value.length);
    let i = 0;
    try {
      for (; i < value.length; i++) wire.put(sink, value[i]);
    } catch (error) {
      throw within(`[${i}]`, error);
    }
  }, (source) => {
    const items: T[] = [];
    for (let left = getLength(source); left > 0; left--) items.push(wire.get(source));
    return items;
  });
}

/** Fields in the order written, with no names and no padding. */
export function struct<T extends object>(
  fields: { readonly [K in keyof T]: Codec<T[K]> },
): Codec<T> {
  const action = "build struct codec";
  const entries = Object.entries(fields as Record<string, Codec<unknown>>).map(([name, field]) => {
    // JavaScript moves a key like "1" to the front, whatever order it was written in.
    if (/^\d+$|^__proto__$/.test(name)) {
      throw new RangeError(`Cannot ${action}: a field cannot be named "${name}"`);
    }
    return { name, wire: wireOf(action, field) };
  });
  const parts = entries.map(({ wire }) => wire.layout);
  const min = parts.reduce((sum: number, part) => sum + minSize(part), 0);
  return new WireCodec<T>(
    parts.every((part) => typeof part === "number") ? min : { min, parts },
    (sink, value) => {
      if (typeof value !== "object" || value === null) {
        throw new Misfit(
          TypeError,
          "an object",
          show(value),
        );
      }
      for (const { name, wire } of entries) {
        try {
          wire.put(sink, value[name as keyof T]);
        } catch (error) {
          throw within(`.${name}`, error);
        }
      }
    },
    (source) => {
      const value: Record<string, unknown> = {};
      for (const { name, wire } of entries) value[name] = wire.get(source);
      return value as T;
    },
  );
}

/**
 * A codec for your own type, in terms of another.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const date = codec.convert(codec.f64be, { decode: (ms) => new Date(ms), encode: (d) => d.getTime() });
 * assert.deepEqual(date.decode(date.encode(new Date(5))), new Date(5));
 * ```
 */
export function convert<Wire, T>(
  base: Codec<Wire>,
  { decode, encode }: { readonly decode: (wire: Wire) => T; readonly encode: (value: T) => Wire },
): Codec<T> {
  const { layout, put, get } = wireOf("convert codec", base);
  return new WireCodec<T>(
    layout,
    (sink, value) => put(sink, encode(value)),
    (source) => decode(get(source)),
  );
}

function within(step: string, error: unknown): unknown {
  if (error instanceof Misfit) error.path = step + error.path;
  return error;
}

interface Counted {
  readonly layout: Layout;
  putLength(sink: ByteSink, length: number): void;
  getLength(source: ByteSource): number;
}

function counted(unit: string, length: Length, item: Layout): Counted {
  if (typeof length === "number" && Number.isSafeInteger(length) && length >= 0) {
    const min = length * minSize(item);
    return {
      layout: typeof item === "number" ? min : { min, count: length, item },
      putLength(_, actual) {
        if (actual !== length) {
          throw new Misfit(RangeError, `exactly ${length} ${unit}`, `${actual}`);
        }
      },
      getLength: () => length,
    };
  }
  const max = LENGTH_LIMITS.get(length as object);
  if (max === undefined) {
    throw new TypeError(
      "Cannot build codec: a length is a whole number, or an unsigned codec of up to 32 bits",
    );
  }
  const count = length as WireCodec<number>;
  return {
    layout: { min: minSize(count.layout), count, item },
    putLength(sink, actual) {
      if (actual > max) throw new Misfit(RangeError, `at most ${max} ${unit}`, `${actual}`);
      count.put(sink, actual);
    },
    getLength: count.get,
  };
}

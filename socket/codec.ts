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
import { ByteSource, fromUtf8, toUtf8 } from "./_codec/buffers.ts";
import { framed, holderOf } from "./_codec/extents.ts";
import { endless, Gauge, inTurn, isOpen, minSize } from "./_codec/layout.ts";
import { u32be, u8 } from "./_codec/numbers.ts";
import {
  badSize,
  converted,
  malformed,
  Misfit,
  show,
  WireCodec,
  wireOf,
  within,
} from "./_codec/wire_codec.ts";
import type { Bytes, Codec, Framing } from "./types.ts";

export { type Cases, dependent, union, type Variant } from "./_codec/choices.ts";
export { lengthField, nullable, padded, rest, until } from "./_codec/extents.ts";
export {
  f32be,
  f32le,
  f64be,
  f64le,
  i16be,
  i16le,
  i24be,
  i24le,
  i32be,
  i32le,
  i64be,
  i64le,
  i8,
  u16be,
  u16le,
  u24be,
  u24le,
  u32be,
  u32le,
  u64be,
  u64le,
  u8,
  varint,
  varint64,
} from "./_codec/numbers.ts";

/** The value of a codec: `Infer<typeof u8>` is `number`. */
export type Infer<C> = C extends Codec<infer T> ? T : never;

/** An exact length, or the codec that writes the length first. */
export type Length = number | Codec<number>;

/** One byte: 0 or 1. */
export const bool: Codec<boolean> = /* @__PURE__ */ convert(u8, {
  encode(value: boolean): number {
    if (typeof value !== "boolean") throw new Misfit(TypeError, "a boolean", show(value));
    return Number(value);
  },
  decode(byte): boolean {
    if (byte > 1) throw malformed(`a boolean is 0 or 1, and not ${byte}`);
    return byte === 1;
  },
});

/** Bytes, by default after their number as `u32be`. */
export function bytes(length: Framing = u32be): Codec<Bytes> {
  return holderOf(length).bytes;
}

/** A string in UTF-8, by default after its number of bytes as `u32be`. */
export function string(length: Framing = u32be): Codec<string> {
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
export function array<T>(item: Codec<T>, length: Framing = u32be): Codec<T[]> {
  const wire = wireOf("build array codec", item);
  // Otherwise four bytes from a peer could ask for billions of items.
  if (minSize(wire.layout) === 0 && !isOpen(wire.layout)) {
    throw badSize(new RangeError("Cannot build array codec: its items take no bytes"));
  }
  if (isOpen(wire.layout)) {
    throw new TypeError("Cannot build array codec: an item takes all the bytes");
  }
  return holderOf(length).items(wire);
}

/**
 * A value that fills a run of bytes, by default after their number as `u32be`.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const ports = codec.sized(codec.array(codec.u16be, codec.rest), codec.varint);
 * assert.deepEqual([...ports.encode([80, 443])], [4, 0, 80, 1, 187]);
 * ```
 */
export function sized<T>(item: Codec<T>, length: Framing = u32be): Codec<T> {
  return framed(wireOf("build sized codec", item), length);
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
  const greedy = entries.slice(0, -1).find(({ wire }) => isOpen(wire.layout));
  if (greedy) {
    throw new TypeError(
      `Cannot ${action}: "${greedy.name}" takes all the bytes, and is not last; put it in codec.sized`,
    );
  }
  return new WireCodec<T>(
    inTurn(entries.map(({ wire }) => wire.layout)),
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
  return converted(wireOf("convert codec", base), encode, decode);
}

/**
 * The value with which `bytes` begin and the number of bytes that it takes, or `undefined` if they
 * end within it.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(codec.decodePrefix(codec.varint, Uint8Array.of(172, 2, 9)), { value: 300, length: 2 });
 * assert.equal(codec.decodePrefix(codec.varint, Uint8Array.of(172)), undefined);
 * ```
 *
 * @throws {SocketError} With code `EBADMSG`, if no value begins that way.
 */
export function decodePrefix<T>(
  codec: Codec<T>,
  bytes: Uint8Array,
): { value: T; length: number } | undefined {
  const { layout, get } = wireOf("decode a prefix", codec);
  if (isOpen(layout)) throw endless();
  if (!isBytes(bytes)) throw new TypeError("Cannot decode a prefix: expected a Uint8Array");
  const gauge = new Gauge(layout, false);
  if (!gauge.advance(bytes)) return undefined;
  return { value: get(new ByteSource(bytes.subarray(0, gauge.size))), length: gauge.size };
}

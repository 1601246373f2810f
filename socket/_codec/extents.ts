/** The ways in which a format says where bytes, text or a list end. */

import { isBytes } from "../../_internal/kind_of.ts";
import type { Bytes, Codec, Extent, Framing } from "../types.ts";
import { type ByteSink, ByteSource, find, startsAt, toBytes } from "./buffers.ts";
import { headed, inTurn, isOpen, type Layout, probed, repeated } from "./layout.ts";
import { BIGINTS, LENGTH_LIMITS } from "./numbers.ts";
import { badSize, malformed, Misfit, REST, show, WireCodec, wireOf, within } from "./wire_codec.ts";

/** What a framing is at run time: how it holds bytes, and how it holds items. */
interface Holder {
  readonly bytes: WireCodec<Bytes>;
  items<T>(item: WireCodec<T>): WireCodec<T[]>;
}

export function holderOf(framing: Framing): Holder {
  if (typeof framing === "object" && framing !== null && "extent" in framing) {
    return framing as unknown as Holder;
  }
  const count = typeof framing === "number" && Number.isSafeInteger(framing) && framing >= 0
    ? framing
    : countOf(framing as Codec<number>);
  return counted(count);
}

function extent(name: Extent["extent"], holder: Holder): Extent {
  return { ...holder, extent: name };
}

/** A value of `item` that fills the bytes of a framing. */
export function framed<T>(item: WireCodec<T>, framing: Framing): WireCodec<T> {
  const { layout, put, get } = holderOf(framing).bytes;
  return new WireCodec<T>(layout, (sink, value) => {
    // The length comes first and may vary in size, so the value goes in and comes out again.
    const before = sink.size;
    item.putWhole(sink, value);
    const bytes = sink.since(before).slice();
    sink.size = before;
    put(sink, bytes);
  }, (source) => item.readFrom(get(source), source.depth));
}

function bytesCodec(
  layout: Layout,
  put: WireCodec<Bytes>["put"],
  get: WireCodec<Bytes>["get"],
): WireCodec<Bytes> {
  return new WireCodec<Bytes>(layout, (sink, value) => {
    if (!isBytes(value)) throw new Misfit(TypeError, "a Uint8Array", show(value));
    put(sink, value);
  }, get);
}

function checkArray(value: unknown): void {
  if (!Array.isArray(value)) throw new Misfit(TypeError, "an array", show(value));
}

/** Puts the items, and notes in `starts` the size of the sink before each. */
function putItems<T>(sink: ByteSink, item: WireCodec<T>, items: T[], starts?: number[]): void {
  let i = 0;
  try {
    for (; i < items.length; i++) {
      starts?.push(sink.size);
      item.put(sink, items[i]);
    }
  } catch (error) {
    throw within(`[${i}]`, error);
  }
}

function countOf(codec: Codec<number>): WireCodec<number> {
  const max = LENGTH_LIMITS.get(codec);
  if (max) return codec as WireCodec<number>;
  if (max === undefined && typeof codec?.decode === "function") return lengthOn(codec, false);
  const error = new TypeError(
    "Cannot build codec: a length is a whole number, or an unsigned codec of up to 32 bits" +
      (max === 0 ? "; pass a signed or wider one through codec.lengthField" : ""),
  );
  throw typeof codec === "number" ? badSize(error) : error;
}

function counted(count: number | WireCodec<number>): Holder {
  const exact = typeof count === "number";
  const max = exact ? count : LENGTH_LIMITS.get(count)!;
  const getCount = exact ? () => count : count.get;
  const layoutOf = (item: Layout): Layout =>
    exact ? repeated(item, count) : headed(count.layout, (head) => repeated(item, getCount(head)));
  const putCount = (sink: ByteSink, actual: number, unit: string): void => {
    if (exact ? actual !== max : actual > max) {
      throw new Misfit(RangeError, `${exact ? "exactly" : "at most"} ${max} ${unit}`, `${actual}`);
    }
    if (!exact) count.put(sink, actual);
  };
  return {
    bytes: bytesCodec(layoutOf(1), (sink, value) => {
      putCount(sink, value.length, "bytes");
      sink.append(value);
    }, (source) => source.take(getCount(source))),
    items: <T>(item: WireCodec<T>) =>
      new WireCodec<T[]>(layoutOf(item.layout), (sink, value) => {
        checkArray(value);
        putCount(sink, value.length, "items");
        putItems(sink, item, value);
      }, (source) => {
        const items: T[] = [];
        for (let left = getCount(source); left > 0; left--) items.push(item.get(source));
        return items;
      }),
  };
}

/**
 * A length on the wire of any integer codec, signed and 64-bit ones too. With `inclusive` it counts
 * its own bytes as well. One that comes to less than 0 is `EBADMSG`.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const text = codec.string(codec.lengthField(codec.i16be, { inclusive: true }));
 * assert.deepEqual([...text.encode("a")], [0, 3, 97]);
 * ```
 */
export function lengthField(
  base: Codec<number> | Codec<bigint>,
  options: { readonly inclusive?: boolean } = {},
): Codec<number> {
  return lengthOn(base, options.inclusive ?? false);
}

function lengthOn(base: Codec<number> | Codec<bigint>, inclusive: boolean): WireCodec<number> {
  const action = "build length field";
  const { layout, put, get } = wireOf(action, base as Codec<number | bigint>);
  if (isOpen(layout) || (inclusive && typeof layout !== "number")) {
    throw new TypeError(
      `Cannot ${action}: its codec must have a ${inclusive ? "fixed" : "known"} size`,
    );
  }
  const own = inclusive ? layout as number : 0;
  const toWire = BIGINTS.has(base) ? BigInt : Number;
  const codec = new WireCodec<number>(layout, (sink, length) => {
    const before = sink.size;
    try {
      put(sink, toWire(length + own));
      // A conversion that rounds would put every later byte out of step.
      if (Number(get(new ByteSource(sink.since(before)))) === length + own) return;
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
    }
    throw new Misfit(RangeError, "a length that its field can hold", `${length}`);
  }, (source) => {
    const length = Number(get(source)) - own;
    if (Number.isInteger(length) && length >= 0) return length;
    throw malformed(`a length of ${length + own} is not possible`);
  });
  LENGTH_LIMITS.set(codec, Infinity);
  return codec;
}

/**
 * A value after its length in bytes, or `null` as a length of -1, as in PostgreSQL and Kafka.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const column = codec.nullable(codec.string(codec.rest), codec.i16be);
 * assert.deepEqual([...column.encode(null), ...column.encode("a")], [255, 255, 0, 1, 97]);
 * ```
 */
export function nullable<T>(item: Codec<T>, length: Codec<number>): Codec<T | null> {
  const action = "build nullable codec";
  const [signed, count] = [wireOf(action, length), lengthOn(length, false)];
  const present = framed(wireOf(action, item), count);
  /** Moves past the length only if it stands for `null`. */
  const skipNull = (source: ByteSource): boolean => {
    const { at } = source;
    if (signed.get(source) === -1) return true;
    source.at = at;
    return false;
  };
  return new WireCodec<T | null>(
    headed(signed.layout, (head) => skipNull(head) ? 0 : count.get(head)),
    (sink, value) => value === null ? signed.put(sink, -1) : present.put(sink, value),
    (source) => skipNull(source) ? null : present.get(source),
  );
}

/** Items, and then `closing`. `ends` tells whether that, and not an item, stands at a position. */
function itemsUntil<T>(
  item: WireCodec<T>,
  closing: Uint8Array,
  ends: (bytes: Uint8Array, at: number) => boolean,
): WireCodec<T[]> {
  const look = (bytes: Uint8Array, at: number): Layout => ends(bytes, at) ? closing.length : more;
  const layout = probed(closing.length, look, closing.length === 0);
  const more = inTurn([item.layout, layout]);
  return new WireCodec<T[]>(layout, (sink, value) => {
    const starts: number[] = [];
    checkArray(value);
    putItems(sink, item, value, starts);
    sink.append(closing);
    const early = starts.findIndex((start) => ends(sink.since(start), 0));
    if (early < 0) return;
    const wanted = "an item that does not begin with the terminator";
    throw within(`[${early}]`, new Misfit(RangeError, wanted, "one that does"));
  }, (source) => {
    const items: T[] = [];
    while (!ends(source.bytes, source.at)) items.push(item.get(source));
    source.at += closing.length;
    return items;
  });
}

/** All that is left of a message, a datagram or a `sized` value. */
export const rest: Extent = /* @__PURE__ */ (() =>
  extent("rest", {
    bytes: bytesCodec(REST, (sink, value) => sink.append(value), (all) => all.take(all.left)),
    items: (item) => itemsUntil(item, new Uint8Array(0), (bytes, at) => at === bytes.length),
  }))();

/**
 * Up to a terminator, which is no part of the value: a byte, bytes or text. A list ends where the
 * terminator stands in place of an item.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const names = codec.array(codec.string(codec.until(0)), codec.until(0));
 * assert.deepEqual([...names.encode(["a", "b"])], [97, 0, 98, 0, 0]);
 * ```
 */
export function until(terminator: number | string | Uint8Array): Extent {
  const action = "build terminator";
  const end = markOf(action, terminator);
  if (end.length === 0) throw new RangeError(`Cannot ${action}: it is empty`);
  const layout = probed(end.length, (bytes, at, seen) => {
    const found = find(bytes, end, Math.max(at, seen - end.length + 1));
    return found < 0 ? undefined : found + end.length - at;
  });
  return extent("until", {
    bytes: bytesCodec(layout, (sink, value) => {
      const before = sink.size;
      sink.append(value);
      sink.append(end);
      const found = find(sink.since(before), end, 0);
      if (found === value.length) return;
      throw new Misfit(RangeError, "no terminator within it", `one at byte ${found}`);
    }, (source) => {
      const value = source.take(find(source.bytes, end, source.at) - source.at);
      source.at += end.length;
      return value;
    }),
    items: (item) => itemsUntil(item, end, (bytes, at) => startsAt(bytes, end, at)),
  });
}

/**
 * Exactly `size` bytes, of which `fill` takes those that the value leaves. The default is NUL, the
 * first of which ends the value, as in C. Any other is trimmed from the end.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([...codec.string(codec.padded(3, " ")).encode("a")], [97, 32, 32]);
 * ```
 */
export function padded(size: number, fill: number | string = 0): Extent {
  const action = "build padded field";
  const mark = markOf(action, fill);
  if (!Number.isSafeInteger(size) || size < 0 || mark.length !== 1) {
    const state = "it takes a whole number of bytes, and one byte to fill";
    throw badSize(new RangeError(`Cannot ${action}: ${state}`));
  }
  const [byte] = mark;
  const lengthOf = (field: Uint8Array): number => {
    if (byte !== 0) return field.findLastIndex((each) => each !== byte) + 1;
    const nul = field.indexOf(0);
    return nul < 0 ? field.length : nul;
  };
  return extent("padded", {
    bytes: bytesCodec(size, (sink, value) => {
      if (value.length > size) {
        throw new Misfit(RangeError, `at most ${size} bytes`, `${value.length}`);
      }
      if (lengthOf(value) < value.length) {
        throw new Misfit(RangeError, "no padding of its own", `some at byte ${lengthOf(value)}`);
      }
      const at = sink.reserve(size);
      sink.bytes.fill(byte, at, at + size).set(value, at);
    }, (source) => {
      const field = source.take(size);
      return field.subarray(0, lengthOf(field));
    }),
    items() {
      throw new TypeError("Cannot build array codec: padding is for bytes and strings");
    },
  });
}

function markOf(action: string, mark: number | string | Uint8Array): Uint8Array {
  if (typeof mark !== "number") return Uint8Array.from(toBytes(action, mark));
  if (mark === (mark & 0xff)) return Uint8Array.of(mark);
  throw new RangeError(`Cannot ${action}: ${mark} is not a byte`);
}

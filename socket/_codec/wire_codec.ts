/** What a codec is at run time, whether it is ours or a user's. */

import { isBytes } from "../../_internal/kind_of.ts";
import { fault } from "../_base/faults.ts";
import type { Bytes, Codec } from "../types.ts";
import { ByteSink, ByteSource } from "./buffers.ts";
import { endless, Gauge, type Layout, probed } from "./layout.ts";

/** Thrown by `put` for a value that does not fit. Containers add to the path on the way out. */
export class Misfit {
  path = "";
  readonly kind: typeof TypeError | typeof RangeError;
  readonly wanted: string;
  readonly got: string;

  constructor(kind: Misfit["kind"], wanted: string, got: string) {
    this.kind = kind;
    this.wanted = wanted;
    this.got = got;
  }
}

export function within(step: string, error: unknown): unknown {
  if (error instanceof Misfit) error.path = step + error.path;
  return error;
}

export function show(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "object" && value !== null) {
    return Array.isArray(value) ? "an array" : "an object";
  }
  return typeof value === "string" || typeof value === "function"
    ? `a ${typeof value}`
    : String(value);
}

export function malformed(state: string): Error {
  return fault("EBADMSG", "decode value", state);
}

/** The errors for a size that no codec can have. In `dependent`, the peer may have given it. */
export const BAD_SIZES: WeakSet<object> = /* @__PURE__ */ new WeakSet();

export function badSize(error: Error): Error {
  BAD_SIZES.add(error);
  return error;
}

export class WireCodec<T> implements Codec<T> {
  readonly layout: Layout;
  readonly put: (sink: ByteSink, value: T) => void;
  /** Reads a value that a `Gauge` has found to be whole. */
  readonly get: (source: ByteSource) => T;

  constructor(layout: Layout, put: WireCodec<T>["put"], get: WireCodec<T>["get"]) {
    this.layout = layout;
    this.put = put;
    this.get = get;
  }

  /** Like `put`, for a value that is all of a message or a frame. */
  putWhole(sink: ByteSink, value: T): void {
    const outer = sink.openEnd;
    sink.openEnd = undefined;
    this.put(sink, value);
    if ((sink.openEnd ?? sink.size) !== sink.size) throw endless();
    sink.openEnd = outer;
  }

  /** Like `putWhole`, with errors for users. */
  writeTo(sink: ByteSink, value: T): void {
    try {
      this.putWhole(sink, value);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      throw new error.kind(
        `Cannot encode value${error.path}: expected ${error.wanted}, got ${error.got}`,
      );
    }
  }

  /** The value that is all of `bytes`, inside `depth` others. */
  readFrom(bytes: Uint8Array, depth: number): T {
    const gauge = new Gauge(this.layout, true);
    const whole = gauge.advance(bytes);
    if (whole && gauge.size === bytes.length) return this.get(new ByteSource(bytes, depth));
    throw malformed(
      `it takes ${whole ? "" : "at least "}${gauge.size} bytes, and there are ${bytes.length}`,
    );
  }

  readonly encode = (value: unknown): Bytes => {
    const sink = new ByteSink();
    this.writeTo(sink, value as T);
    return sink.take().slice();
  };

  readonly decode = (bytes: Uint8Array): T => this.readFrom(bytes, 0);
}

/** The layout of all the bytes that are left. */
export const REST: Layout = /* @__PURE__ */ probed(0, (bytes, at) => bytes.length - at, true);

/** `value` as a codec, or `undefined` if it is none. */
export function asWire(value: unknown): WireCodec<unknown> | undefined {
  if (value instanceof WireCodec) return value;
  const { encode, decode } = (value ?? {}) as Partial<Codec<unknown>>;
  if (typeof encode === "function" && typeof decode === "function") {
    return adapt(value as Codec<unknown>);
  }
}

export function wireOf<T>(action: string, codec: Codec<T>): WireCodec<T> {
  const wire = asWire(codec);
  if (wire) return wire as WireCodec<T>;
  throw new TypeError(`Cannot ${action}: expected a codec`);
}

function adapt(own: Codec<unknown>): WireCodec<unknown> {
  const measure = (bytes: Uint8Array, at: number): number | undefined => {
    const size = own.measure?.(bytes.subarray(at));
    if (size === undefined || (Number.isInteger(size) && size > 0)) return size;
    throw malformed(`its codec measures it as ${show(size)} bytes`);
  };
  return new WireCodec(own.measure ? probed(1, measure) : REST, (sink, value) => {
    const bytes: unknown = own.encode(value);
    if (!isBytes(bytes)) {
      throw new Misfit(TypeError, "a Uint8Array from its codec", show(bytes));
    }
    const size = own.measure ? own.measure(bytes) ?? bytes.length : bytes.length;
    if (size !== bytes.length) {
      throw new Misfit(RangeError, `the ${size} bytes that its codec measures`, `${bytes.length}`);
    }
    sink.append(bytes);
  }, (source) => own.decode(source.take(measure(source.bytes, source.at) ?? source.left)));
}

/** A codec of `T` on the wire of `base`. */
export function converted<Wire, T>(
  { layout, put, get }: WireCodec<Wire>,
  encode: (value: T) => Wire,
  decode: (wire: Wire) => T,
): WireCodec<T> {
  return new WireCodec<T>(
    layout,
    (sink, value) => put(sink, encode(value)),
    (source) => decode(get(source)),
  );
}

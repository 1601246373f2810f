/** What a codec is at run time, and how to find where a value ends before all of it has arrived. */

import { fault } from "../_base/faults.ts";
import type { Bytes, Codec } from "../types.ts";
import { ByteSink, ByteSource } from "./buffers.ts";

/** The size of a value: a number of bytes, parts in turn, or a count and then that many items. */
export type Layout =
  | number
  | { readonly min: number; readonly parts: readonly Layout[] }
  | { readonly min: number; readonly count: WireCodec<number> | number; readonly item: Layout };

export function minSize(layout: Layout): number {
  return typeof layout === "number" ? layout : layout.min;
}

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

export class WireCodec<T> implements Codec<T> {
  readonly layout: Layout;
  readonly put: (sink: ByteSink, value: T) => void;
  readonly get: (source: ByteSource) => T;

  constructor(layout: Layout, put: WireCodec<T>["put"], get: WireCodec<T>["get"]) {
    this.layout = layout;
    this.put = put;
    this.get = get;
  }

  /** Like `put`, with errors for users. */
  writeTo(sink: ByteSink, value: T): void {
    try {
      this.put(sink, value);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      throw new error.kind(
        `Cannot encode value${error.path}: expected ${error.wanted}, got ${error.got}`,
      );
    }
  }

  readonly encode = (value: unknown): Bytes => {
    const sink = new ByteSink();
    this.writeTo(sink, value as T);
    return sink.take().slice();
  };

  readonly decode = (bytes: Uint8Array): T => {
    const gauge = new Gauge(this.layout);
    const whole = gauge.advance(bytes);
    if (whole && gauge.size === bytes.length) return this.get(new ByteSource(bytes));
    throw fault(
      "EBADMSG",
      "decode value",
      `it takes ${whole ? "" : "at least "}${gauge.size} bytes, and there are ${bytes.length}`,
    );
  };
}

export function wireOf<T>(action: string, codec: Codec<T>): WireCodec<T> {
  if (codec instanceof WireCodec) return codec;
  throw new TypeError(`Cannot ${action}: expected a codec`);
}

/** Measures one value. It keeps its place between calls, so the work is linear however bytes arrive. */
export class Gauge {
  /** The size of the value once it is whole, and until then the least that it can be. */
  size: number;
  #at = 0;
  /** What is left to measure, last first, each with the number of times that it repeats. */
  readonly #layouts: Layout[];
  readonly #repeats = [1];

  constructor(layout: Layout) {
    this.size = minSize(layout);
    this.#layouts = [layout];
  }

  /** Whether `bytes`, which begin with the value, hold all of it. */
  advance(bytes: Uint8Array): boolean {
    const layouts = this.#layouts, repeats = this.#repeats;
    let source: ByteSource | undefined;
    // With the least size at hand, so is the next count.
    while (this.size <= bytes.length && layouts.length > 0) {
      const layout = layouts.pop()!;
      const times = repeats.pop()!;
      if (typeof layout === "number" || times === 0) {
        this.#at += minSize(layout) * times;
        continue;
      }
      if (times > 1) this.#later(layout, times - 1);
      if ("parts" in layout) {
        for (let i = layout.parts.length - 1; i >= 0; i--) this.#later(layout.parts[i], 1);
      } else if (typeof layout.count === "number") {
        this.#later(layout.item, layout.count);
      } else {
        (source ??= new ByteSource(bytes)).at = this.#at;
        const count = layout.count.get(source);
        this.#at = source.at;
        this.size += count * minSize(layout.item);
        this.#later(layout.item, count);
      }
    }
    return this.size <= bytes.length;
  }

  #later(layout: Layout, times: number): void {
    this.#layouts.push(layout);
    this.#repeats.push(times);
  }
}

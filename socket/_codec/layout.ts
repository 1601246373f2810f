/** How to find where a value ends, before all of it has arrived. */

import { fault } from "../_base/faults.ts";
import { ByteSource } from "./buffers.ts";

/** Only a format that holds itself leaves more to measure later than this. */
const MAX_PENDING = 1 << 14;

/** The size of a value: a number of bytes, or a way to find out that takes at least `min`. */
export type Layout = number | Parts | Repeat | Dependent | Probe;

interface Node {
  readonly min: number;
  /** Whether it runs to the end of whatever holds it. */
  readonly open: boolean;
}

interface Parts extends Node {
  readonly kind: "parts";
  readonly parts: readonly Layout[];
}

interface Repeat extends Node {
  readonly kind: "repeat";
  readonly count: number;
  readonly item: Layout;
}

/** A head, and then what its value calls for. */
interface Dependent extends Node {
  readonly kind: "dependent" | "after head";
  readonly head: Layout;
  readonly body: (source: ByteSource) => Layout;
}

/** Looks at the bytes from `at`, and gives the layout there, or `undefined` if it needs more. */
type Look = (bytes: Uint8Array, at: number, seen: number) => Layout | undefined;

interface Probe extends Node {
  readonly kind: "probe";
  readonly look: Look;
}

export function minSize(layout: Layout): number {
  return typeof layout === "number" ? layout : layout.min;
}

export function isOpen(layout: Layout): boolean {
  return typeof layout !== "number" && layout.open;
}

export function inTurn(parts: readonly Layout[]): Layout {
  const min = parts.reduce((sum: number, part) => sum + minSize(part), 0);
  if (parts.every((part) => typeof part === "number")) return min;
  return { kind: "parts", min, open: parts.some(isOpen), parts };
}

export function repeated(item: Layout, count: number): Layout {
  const min = count * minSize(item);
  return typeof item === "number" ? min : { kind: "repeat", min, open: false, count, item };
}

/** `body` reads the head from the source, and gives the layout of what follows it. */
export function headed(head: Layout, body: Dependent["body"], open = false): Layout {
  return { kind: "dependent", min: minSize(head), open, head, body };
}

/** `look` has `min` bytes at hand. It saw those before `seen` the last time that it asked for more. */
export function probed(min: number, look: Look, open = false): Layout {
  return { kind: "probe", min, open, look };
}

/** Measures one value. It keeps its place between calls, so the work is linear however bytes arrive. */
export class Gauge {
  /** The size of the value once it is whole, and until then the least that it can be. */
  size: number;
  /** The bytes that are measured, and the least that the layouts still to come take. */
  #least: number;
  #at = 0;
  #seen = 0;
  readonly #framed: boolean;
  /** What is left to measure, last first, each with its repeats or, after a head, where that began. */
  readonly #layouts: Layout[];
  readonly #numbers = [1];

  /** With `framed`, no more bytes will come, and so a value may run to their end. */
  constructor(layout: Layout, framed: boolean) {
    this.size = this.#least = minSize(layout);
    this.#layouts = [layout];
    this.#framed = framed;
  }

  /** Whether `bytes`, which begin with the value, hold all of it. */
  advance(bytes: Uint8Array): boolean {
    const layouts = this.#layouts, numbers = this.#numbers;
    let source: ByteSource | undefined;
    // With the least size at hand, so is whatever the next step reads.
    while (this.#least <= bytes.length && layouts.length > 0) {
      const layout = layouts.pop()!;
      const times = numbers.pop()!;
      if (typeof layout === "number") {
        this.#at += layout;
        continue;
      }
      if (layout.kind === "after head") {
        (source ??= new ByteSource(bytes)).at = times;
        this.#insert(layout.body(source), 0);
        continue;
      }
      if (times === 0) continue;
      if (times > 1) this.#later(layout, times - 1);
      if (layout.kind === "parts") {
        for (let i = layout.parts.length - 1; i >= 0; i--) this.#later(layout.parts[i], 1);
      } else if (layout.kind === "repeat") {
        this.#later(layout.item, layout.count);
      } else if (layout.kind === "probe") {
        if (!this.#probe(layout, bytes)) return false;
      } else if (typeof layout.head === "number") {
        (source ??= new ByteSource(bytes)).at = this.#at;
        this.#at += layout.head;
        this.#insert(layout.body(source), 0);
      } else {
        this.#later({ ...layout, kind: "after head" }, this.#at);
        this.#later(layout.head, 1);
      }
    }
    return (this.size = this.#least) <= bytes.length;
  }

  #probe(probe: Probe, bytes: Uint8Array): boolean {
    if (probe.open && !this.#framed) throw endless();
    const found = probe.look(bytes, this.#at, this.#seen);
    if (found === undefined) {
      this.#later(probe, 1);
      this.#seen = bytes.length;
      this.size = bytes.length + 1;
      return false;
    }
    this.#seen = 0;
    this.#insert(found, probe.min);
    return true;
  }

  /** Measures `layout` next, in place of what was reckoned as `reckoned` bytes. */
  #insert(layout: Layout, reckoned: number): void {
    this.#least += minSize(layout) - reckoned;
    this.#later(layout, 1);
    if (this.#layouts.length > MAX_PENDING) {
      throw fault("EBADMSG", "decode value", "it nests too deep");
    }
  }

  #later(layout: Layout, number: number): void {
    this.#layouts.push(layout);
    this.#numbers.push(number);
  }
}

/** The error for a codec that takes all the bytes, where more may follow. */
export function endless(): TypeError {
  return new TypeError(
    "Cannot find the end of a value: its codec takes all the bytes; " +
      "put it in a message or in codec.sized, or give your own codec a measure",
  );
}

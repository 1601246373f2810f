/** Groups the code points into classes, so that no set of a grammar tells two of a class apart. */

import { type CharSet, fromRanges, MAX_CODE_POINT } from "../_core/char_set.ts";

/** The code points that have a table. */
const TABLED = 256;

export class Alphabet {
  /** One member of each class. */
  readonly samples: number[] = [];
  /** The classes of the code points that are most used. */
  readonly table: Int32Array;
  /** The first code point of each range, and the class of that range. */
  readonly #bounds: Int32Array;
  readonly #classes: Int32Array;

  constructor(sets: Iterable<CharSet>) {
    const all = [...new Set(sets)];
    const edges = new Set([0]);
    for (const set of all) set.forEach((bound, i) => edges.add(bound + i % 2));
    edges.delete(MAX_CODE_POINT + 1);
    const bounds = this.#bounds = Int32Array.from(edges).sort();
    // Each set splits the classes that it touches.
    const classes = this.#classes = new Int32Array(bounds.length);
    let count = 1;
    for (const set of all) {
      const parts = new Map<number, number>();
      for (let i = 0; i < set.length; i += 2) {
        for (let range = this.#rangeOf(set[i]); bounds[range] <= set[i + 1]; range++) {
          if (!parts.has(classes[range])) parts.set(classes[range], count++);
          classes[range] = parts.get(classes[range])!;
        }
      }
    }
    const dense = new Map<number, number>();
    classes.forEach((id, range) => {
      if (!dense.has(id)) dense.set(id, this.samples.push(bounds[range]) - 1);
      classes[range] = dense.get(id)!;
    });
    this.table = new Int32Array(TABLED).map((_, code) => classes[this.#rangeOf(code)]);
  }

  classOf(code: number): number {
    return code < TABLED ? this.table[code] : this.#classes[this.#rangeOf(code)];
  }

  /** The members of the classes that pass a test. */
  setOf(includes: (id: number) => boolean): CharSet {
    const ranges: [number, number][] = [];
    this.#bounds.forEach((low, range) => {
      const end = this.#bounds[range + 1] ?? MAX_CODE_POINT + 1;
      if (includes(this.#classes[range])) ranges.push([low, end - 1]);
    });
    return fromRanges(ranges);
  }

  #rangeOf(code: number): number {
    const bounds = this.#bounds;
    let low = 0, high = bounds.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (bounds[middle] <= code) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

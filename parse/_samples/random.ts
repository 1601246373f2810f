/** Random choices that are the same for a seed on every runtime. */

/** A counter with an odd stride, whose values are scrambled. It uses whole numbers alone. */
export class Random {
  #counter: number;

  /** `seed` is a safe integer. */
  constructor(seed: number) {
    this.#counter = scramble((seed | 0) ^ scramble(Math.floor(seed / 2 ** 32)));
  }

  /** A whole number from 0 up to, and not including, `limit`. */
  below(limit: number): number {
    this.#counter = (this.#counter + 0x9e3779b9) | 0;
    return Math.floor(scramble(this.#counter) / 2 ** 32 * limit);
  }

  /** True once in `times`. */
  oneIn(times: number): boolean {
    return this.below(times) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: Iterable<T>): T[] {
    const result: T[] = [];
    for (const item of items) {
      const place = this.below(result.length + 1);
      result.push(result[place]);
      result[place] = item;
    }
    return result;
  }
}

function scramble(value: number): number {
  value = Math.imul(value ^ value >>> 16, 0x85ebca6b);
  value = Math.imul(value ^ value >>> 13, 0xc2b2ae35);
  return (value ^ value >>> 16) >>> 0;
}

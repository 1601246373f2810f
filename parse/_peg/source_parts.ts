/**
 * The parts of generated source. Whatever comes from a grammar enters it as a number or as an index
 * into an array of constants, and never as text.
 */

import { type CharSet, has, MAX_UNIT, rangesOf, tableOf } from "../_core/char_set.ts";

export class Constants {
  readonly values: unknown[] = [];
  readonly #names = new Map<unknown, string>();
  /** A table has a byte for every UTF-16 unit, so a test needs no range check. */
  readonly #tables = new Map<string, Uint8Array>();

  /** The name under which generated code finds a value. */
  nameOf(value: unknown): string {
    if (value === undefined) return "undefined";
    if (!this.#names.has(value)) this.#names.set(value, `k${this.values.push(value) - 1}`);
    return this.#names.get(value)!;
  }

  /** Binds each name to its value in the array `K`. */
  declarations(): string {
    return this.values.map((_, i) => `const k${i} = K[${i}];`).join("\n");
  }

  /** A condition that holds when variable `c`, a unit or -1 for the end, is in `set`. */
  test(set: CharSet, c: string): string {
    return isSimple(set) ? compare(set, c) : `(${c} >= 0 && ${this.testUnit(set, c)})`;
  }

  /** The same, for a variable that cannot be -1. */
  testUnit(set: CharSet, c: string): string {
    if (isSimple(set)) return compare(set, c);
    const key = set.join();
    if (!this.#tables.has(key)) this.#tables.set(key, tableOf(set, MAX_UNIT + 1));
    return `(${this.nameOf(this.#tables.get(key))}[${c}] === 1)`;
  }

  /** The same, for a variable that holds a code point or -1. */
  testCodePoint(set: CharSet, c: string): string {
    if (isSimple(set)) return compare(set, c);
    return `(${c} > ${MAX_UNIT} ? ${this.nameOf(has)}(${this.nameOf(set)}, ${c}) : ${
      this.test(set, c)
    })`;
  }
}

/** Whether comparisons beat a table. */
function isSimple(set: CharSet): boolean {
  return set.length <= 4;
}

function compare(set: CharSet, c: string): string {
  const within = ([low, high]: [number, number]): string =>
    low === high ? `${c} === ${low}` : `${c} >= ${low} && ${c} <= ${high}`;
  return `(${rangesOf(set).map(within).join(" || ") || "false"})`;
}

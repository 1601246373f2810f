import { CONTENTS } from "../_internal/contents.ts";
import type { Tuple } from "./_common.ts";
import { copyOf, Trie } from "./_trie.ts";

/**
 * A set of tuples, compared as `equals` does. It keeps insertion order and copies each tuple.
 *
 * @example
 * ```ts
 * import { TupleSet } from "@xtl/xtl/tuple";
 * import assert from "node:assert/strict";
 *
 * const visited = new TupleSet([[0, 0], [0, 1], [0, 0]]);
 * assert.equal(visited.size, 2);
 * assert.ok(visited.has([0, 1]));
 * ```
 */
export class TupleSet<Key extends Tuple | [] = Tuple> {
  declare private readonly [CONTENTS]: Trie<Readonly<Key>, undefined>;

  /** Starts with the given tuples. */
  constructor(tuples?: Iterable<Key> | null);
  /** Starts with the given readonly tuples. */
  constructor(tuples?: Iterable<Readonly<Key>> | null);
  constructor(tuples?: Iterable<Readonly<Key>> | null) {
    this[CONTENTS] = new Trie();
    for (const tuple of tuples ?? []) this.add(tuple);
  }

  /** Adds a tuple, unless an equal one is present. */
  add(key: Readonly<Key>): this {
    this[CONTENTS].set(key, undefined);
    return this;
  }

  /** The number of tuples. */
  get size(): number {
    return this[CONTENTS].entries.size;
  }

  /** Whether an equal tuple is present. */
  has(key: Readonly<Key>): boolean {
    return this[CONTENTS].find(key) !== undefined;
  }

  /** Removes a tuple, and returns whether it was present. */
  delete(key: Readonly<Key>): boolean {
    return this[CONTENTS].delete(key);
  }

  /** Removes everything. */
  clear(): void {
    this[CONTENTS].clear();
  }

  /** Copies of the tuples, in insertion order. */
  *keys(): IterableIterator<Readonly<Key>> {
    for (const { key } of this[CONTENTS].entries) yield copyOf(key);
  }

  /** The same as `keys()`. */
  values(): IterableIterator<Readonly<Key>> {
    return this.keys();
  }

  /** Each tuple paired with itself, as `Set` does. */
  *entries(): IterableIterator<[Readonly<Key>, Readonly<Key>]> {
    for (const key of this) yield [key, key];
  }

  /** The same as `keys()`. */
  [Symbol.iterator](): IterableIterator<Readonly<Key>> {
    return this.keys();
  }

  /** Calls a function for each tuple, in insertion order. */
  forEach(
    visit: (value: Readonly<Key>, key: Readonly<Key>, set: this) => void,
    thisArg?: unknown,
  ): void {
    for (const key of this) visit.call(thisArg, key, key, this);
  }

  /** The tuples, for `JSON.stringify`. The constructor takes them back. */
  toJSON(): unknown {
    return [...this];
  }

  /** `"Set"`, by which Jest and Vitest compare it as one: in any order. */
  get [Symbol.toStringTag](): string {
    return "Set";
  }

  /** Shows the contents in a console or a failed test. */
  [/* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom")](): unknown {
    return new Set(this);
  }
}

import { CONTENTS } from "../_internal/contents.ts";
import type { Tuple } from "./_common.ts";
import { copyOf, Trie } from "./_trie.ts";

/**
 * A map whose keys are tuples, compared as `equals` does. It keeps insertion order and copies each
 * key, so a later change to the array has no effect.
 *
 * @example
 * ```ts
 * import { TupleMap } from "@xtl/xtl/tuple";
 * import assert from "node:assert/strict";
 *
 * const board = new TupleMap<[x: number, y: number], string>();
 * board.set([1, 2], "rook");
 * assert.equal(board.get([1, 2]), "rook");
 * ```
 */
export class TupleMap<Key extends Tuple | [] = Tuple, Value = unknown> {
  declare private readonly [CONTENTS]: Trie<Readonly<Key>, Value>;

  /** Starts with the given pairs of key and value. */
  constructor(entries?: Iterable<readonly [Key, Value]> | null);
  /** Starts with the given pairs, whose keys are readonly. */
  constructor(entries?: Iterable<readonly [Readonly<Key>, Value]> | null);
  constructor(entries?: Iterable<readonly [Readonly<Key>, Value]> | null) {
    this[CONTENTS] = new Trie();
    for (const [key, value] of entries ?? []) this.set(key, value);
  }

  /** The value for a key, or `undefined`. */
  get(key: Readonly<Key>): Value | undefined {
    return this[CONTENTS].find(key)?.value;
  }

  /** Stores a value. A key that is present keeps its place in the order. */
  set(key: Readonly<Key>, value: Value): this {
    this[CONTENTS].set(key, value);
    return this;
  }

  /** The number of entries. */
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

  /** The values, in insertion order. */
  *values(): IterableIterator<Value> {
    for (const { value } of this[CONTENTS].entries) yield value;
  }

  /** The pairs of key and value, in insertion order. */
  *entries(): IterableIterator<[Readonly<Key>, Value]> {
    for (const { key, value } of this[CONTENTS].entries) yield [copyOf(key), value];
  }

  /** The same as `entries()`. */
  [Symbol.iterator](): IterableIterator<[Readonly<Key>, Value]> {
    return this.entries();
  }

  /** Calls a function for each entry, in insertion order. */
  forEach(visit: (value: Value, key: Readonly<Key>, map: this) => void, thisArg?: unknown): void {
    for (const [key, value] of this) visit.call(thisArg, value, key, this);
  }

  /** The pairs of key and value, for `JSON.stringify`. The constructor takes them back. */
  toJSON(): unknown {
    return [...this];
  }

  /** `"Map"`, by which Jest and Vitest compare it as one: in any order. */
  get [Symbol.toStringTag](): string {
    return "Map";
  }

  /** Shows the contents in a console or a failed test. */
  [/* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom")](): unknown {
    return new Map(this);
  }
}
